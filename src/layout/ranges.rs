//! The automatic ranges of a plot's axes, and round numbers.

use glam::DVec3;
use rayon::prelude::*;

use crate::base::Bounds;
use crate::scene::{Axes, AxesStyle, BoundsAccuracy, Object, Outline, Shape, snapped};

/// A graph keeps the whole x range that the user chose, as long as this much of it is shown.
const MIN_SHOWN_OF_GRAPH: f64 = 0.8;

/// A label this near a 2D plot, as a fraction of the plot's size, is not clipped.
pub const LABEL_REACH: f64 = 0.1;

pub fn is_graph(object: &Object) -> bool {
    matches!(&object.shape, Shape::Outlined(it) if matches!(it.outline.unclipped(), Outline::Graph(_)))
}

/// Returns the box of the given ranges that objects are clipped to. It is infinite along the other
/// axes.
///
/// `page_axes` are those of a 2D plot, which does not clip in depth. 3D axes through the origin do
/// not clip at all.
pub fn clip_region(axes: &Axes, page_axes: Option<[usize; 2]>) -> Bounds {
    let mut region = Bounds::EVERYTHING;
    for (axis, settings) in axes.axes.iter().enumerate() {
        let clips = page_axes.map_or(axes.style == AxesStyle::Box, |it| it.contains(&axis));
        if let Some([low, high]) = settings.range.filter(|_| clips) {
            (region.min[axis], region.max[axis]) = (low, high);
        }
    }
    region
}

/// Returns the bounds of what `region` leaves of `objects`, whose own bounds are `whole`.
pub fn shown_bounds(
    objects: &[&Object],
    whole: Bounds,
    region: Bounds,
    page_axes: Option<[usize; 2]>,
) -> Bounds {
    let is_on_page = |axis: &usize| page_axes.is_none_or(|it| it.contains(axis));
    let automatic = (0..3).filter(is_on_page).filter(|&axis| region.min[axis].is_infinite());
    if region == Bounds::EVERYTHING || automatic.clone().count() == 0 {
        return whole;
    }
    let bounds_of = |object: &&Object| match (&object.shape, page_axes) {
        (Shape::Label(_) | Shape::Annotation(_), None) => object.bounds(BoundsAccuracy::Framing),
        (Shape::Label(_), Some(_)) => {
            object.bounds_within(region.expanded(LABEL_REACH * region.size()))
        }
        _ => object.bounds_within(region),
    };
    let union = |objects: Vec<_>| {
        objects
            .into_par_iter()
            .map(|(object, _)| bounds_of(object))
            .reduce(|| Bounds::EMPTY, Bounds::union)
    };
    let (inside, mut cut): (Vec<_>, Vec<_>) = (objects.par_iter().with_min_len(256))
        .map(|object| (object, object.bounds(BoundsAccuracy::Framing)))
        .partition(|&(_, bounds)| region.union(bounds) == region);
    let inside = union(inside);
    // Cutting an object is slow, and most could not widen a range anyway.
    let range = |bounds: Bounds, axis: usize| [bounds.min[axis], bounds.max[axis]];
    cut.retain(|&(_, bounds)| {
        automatic.clone().any(|axis| range(inside.union(bounds), axis) != range(inside, axis))
    });
    let mut shown = inside.union(union(cut));
    if shown.is_empty() {
        return shown;
    }
    for axis in automatic.clone() {
        let is_chosen = axis == 0
            && shown.size().x >= MIN_SHOWN_OF_GRAPH * whole.size().x
            && objects.iter().any(|object| is_graph(object));
        // More may be shown of a pole than `whole` holds.
        let kept = if is_chosen { shown.union(whole) } else { shown };
        [shown.min[axis], shown.max[axis]] = snapped(range(kept, axis), range(whole, axis));
    }
    let mut changed = automatic.filter(|&axis| range(shown, axis) != range(whole, axis));
    if changed.next().is_some() { shown } else { whole }
}

/// Returns 1, 2 and 5 times the powers of ten in increasing order, starting at `min_step` or above.
pub fn nice_steps(min_step: f64) -> impl Iterator<Item = f64> {
    let first = libm::log10(min_step.max(1e-300)).floor() as i32;
    let steps =
        (first..first + 4).flat_map(|power| [1, 2, 5].map(|digit| format!("{digit}e{power}")));
    steps.filter_map(|step| step.parse().ok()).filter(move |&step| step >= min_step)
}

/// Returns the ranges of `axes` for objects within `bounds`.
///
/// A 2D plot leaves a margin around the objects, except along x if it has a graph, whose range the
/// user chose.
pub fn axis_ranges(axes: &Axes, bounds: Bounds, is_planar: bool, has_graph: bool) -> Bounds {
    let bounds =
        if bounds.is_empty() { Bounds { min: DVec3::ZERO, max: DVec3::ONE } } else { bounds };
    let bounds =
        if axes.style == AxesStyle::Origin { bounds.including(DVec3::ZERO) } else { bounds };
    let longest = Some(bounds.size().max_element()).filter(|&it| it > 0.0).unwrap_or(2.0);
    let range = |axis: usize| {
        let (low, high) = (bounds.min[axis], bounds.max[axis]);
        let length = high - low;
        if length <= (1e-12 * low.abs()).max(1e-100) {
            let half = (longest / 2.0).max(1e-3 * low.abs());
            return if axes.style == AxesStyle::Origin {
                [low, low + half]
            } else {
                [low - half, low + half]
            };
        }
        match axes.style {
            AxesStyle::Origin if is_planar => [low - 0.05 * length, high + 0.1 * length],
            AxesStyle::Origin => {
                [low - if low < 0.0 { 0.12 * length } else { 0.0 }, high + 0.22 * length]
            }
            AxesStyle::Box if is_planar && !(axis == 0 && has_graph) => {
                [low - 0.05 * length, high + 0.05 * length]
            }
            AxesStyle::Box => {
                // An end that falls just short of a round number is extended to it.
                let step = nice_steps(length / 10.0).next().unwrap_or(length);
                let outward = |end: f64| {
                    Some((end / step).ceil() * step)
                        .filter(|it| it - end < 0.02 * length)
                        .unwrap_or(end)
                };
                [-outward(-low), outward(high)]
            }
        }
    };
    let ranges = [0, 1, 2].map(|axis| axes.axes[axis].range.unwrap_or_else(|| range(axis)));
    Bounds { min: ranges.map(|range| range[0]).into(), max: ranges.map(|range| range[1]).into() }
}
