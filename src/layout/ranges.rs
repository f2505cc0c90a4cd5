//! The automatic ranges of a plot's axes, and round numbers.

use glam::DVec3;

use crate::base::Bounds;
use crate::scene::{Axes, AxesStyle};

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
