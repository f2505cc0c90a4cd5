//! The framing of panels that are drawn to a given scale, or that the canvas fits together.
//!
//! Two views stand *in line* if they are side by side, or one above the other, and show the same
//! direction of the world along the side that their cells share. They are then framed as one along
//! that side, so a point of the part is level in both, as in a multi-view drawing. With a shared
//! fit, panels with the same view are framed as one along both sides, wherever they stand.

use glam::{DVec2, Vec4Swizzles};

use super::plot::Plot;
use crate::base::Rect;
use crate::geometry::camera::{Aspect, Lens, PaddedBounds, ViewportMapping};
use crate::scene::Fit;

/// A panel that takes part.
struct Member<'a> {
    /// Its index among the plots.
    index: usize,
    plot: &'a Plot<'a>,
    /// Its scale, if it is given.
    scale: Option<f64>,
    /// Its bounds, on a projection plane that has the world's origin at its own.
    bounds: Vec<PaddedBounds>,
    /// The union of those.
    whole: Rect,
    /// Where the world's origin lies on the plot's projection plane.
    origin: DVec2,
}

/// Returns the mapping of each plot that takes part. `bounds` gives the space that a plot needs.
pub fn aligned_mappings<'a>(
    plots: &'a [Plot<'a>],
    bounds: impl Fn(usize) -> &'a [PaddedBounds],
    fit: Fit,
) -> Vec<Option<ViewportMapping>> {
    let first_scale = plots.iter().find_map(|plot| plot.camera.scale());
    let members = plots.iter().enumerate().filter(|(_, plot)| takes_part(plot, fit));
    let members: Vec<_> = members
        .filter_map(|(index, plot)| Member::new(index, plot, bounds(index), first_scale))
        .collect();
    let [across, up] = [0, 1].map(|axis| AxisGroups::new(&members, axis, fit));
    let framed: Vec<_> = (members.iter().enumerate())
        .map(|(index, member)| {
            let mut bounds = member.bounds.clone();
            bounds.extend([&across, &up].into_iter().flat_map(|it| it.bounds(index, member)));
            let area = Rect::from_ranges(across.rooms[index], up.rooms[index]);
            (translated(&bounds, member.origin), area)
        })
        .collect();

    let shared_scale = |aspect: Aspect| {
        // A panel that shows a single point, such as a note, has no size to fit.
        let counts = |member: &Member| {
            member.plot.camera.aspect == aspect && member.whole.min != member.whole.max
        };
        let counted = members.iter().zip(&framed).filter(|(member, _)| counts(member));
        let fits = counted.map(|(_, (bounds, area))| ViewportMapping::fit(bounds, *area, aspect));
        fits.map(|it| it.scale).reduce(DVec2::min).unwrap_or(DVec2::ONE)
    };
    let [equal, stretched] = [Aspect::Equal, Aspect::Stretch].map(shared_scale);
    let mut mappings = vec![None; plots.len()];
    for (member, (bounds, area)) in members.iter().zip(&framed) {
        let shared = if member.plot.camera.aspect == Aspect::Equal { equal } else { stretched };
        let scale = member.scale.map_or(shared, DVec2::splat);
        mappings[member.index] = Some(ViewportMapping::centered(bounds, *area, scale));
    }
    mappings
}

/// Whether a plot's camera leaves its position open, and the scene asks for it to be aligned.
fn takes_part(Plot { camera, view, .. }: &Plot, fit: Fit) -> bool {
    match camera.lens {
        Some(Lens::Scale(_)) => camera.target.is_none(),
        Some(_) => false,
        None => fit == Fit::Shared && view.window.is_none(),
    }
}

impl<'a> Member<'a> {
    /// Returns `None` if the plot is empty. One with no scale takes `default_scale` if it can.
    fn new(
        index: usize,
        plot: &'a Plot<'a>,
        bounds: &[PaddedBounds],
        default_scale: Option<f64>,
    ) -> Option<Self> {
        let camera = &plot.camera;
        let is_true_to_scale = camera.aspect == Aspect::Equal && camera.proportions.is_none();
        let scale = camera.scale().or(default_scale.filter(|_| is_true_to_scale));
        let origin = plot.view.to_plane.w_axis.xy();
        let bounds = translated(bounds, -origin);
        let whole = bounds.iter().map(|it| it.plane).reduce(Rect::union)?;
        Some(Self { index, plot, scale, bounds, whole, origin })
    }

    /// Whether each point of the world is equally far along the page's `axis` in both.
    fn shares_axis(&self, other: &Self, axis: usize) -> bool {
        let (a, b) = (self.plot, other.plot);
        let [own, others] = [a, b].map(|plot| plot.view.to_plane.row(axis).xyz());
        let is_same_direction = match a.camera.is_parallel() && b.camera.is_parallel() {
            true => own.distance(others) <= 1e-9 * own.length(),
            false => a.view.to_plane == b.view.to_plane,
        };
        is_same_direction && self.scale == other.scale && a.camera.aspect == b.camera.aspect
    }

    fn is_in_line(&self, other: &Self, axis: usize) -> bool {
        let holds_center = |a: Rect, b: Rect, axis: usize| {
            a.min[axis] < b.center()[axis] && b.center()[axis] < a.max[axis]
        };
        let (a, b) = (self.plot.area, other.plot.area);
        let is_level = |axis| holds_center(a, b, axis) && holds_center(b, a, axis);
        // Views that have no coordinate in common are of different parts.
        let (own, others) = (self.whole, other.whole);
        let overlaps = own.min[axis] <= others.max[axis] && others.min[axis] <= own.max[axis];
        is_level(axis) && !is_level(1 - axis) && overlaps && self.shares_axis(other, axis)
    }
}

/// The members that are framed as one along an axis of the page.
struct AxisGroups {
    axis: usize,
    /// For each member, the first member of its group.
    leaders: Vec<usize>,
    /// For each leader, the bounds of its whole group.
    bounds: Vec<Vec<PaddedBounds>>,
    /// For each member, the range of the page that it has in common with those in line.
    rooms: Vec<[f64; 2]>,
}

impl AxisGroups {
    fn new(members: &[Member], axis: usize, fit: Fit) -> Self {
        let mut leaders = first_matches(members, |a, b| a.is_in_line(b, axis));
        let mut areas = Vec::from_iter(members.iter().map(|member| member.plot.area));
        for (member, &leader) in members.iter().zip(&leaders) {
            areas[leader] = areas[leader].intersection(member.plot.area);
        }
        let rooms = leaders.iter().map(|&it| [areas[it].min[axis], areas[it].max[axis]]).collect();

        if fit == Fit::Shared {
            let same_views =
                first_matches(members, |a, b| a.shares_axis(b, 0) && a.shares_axis(b, 1));
            for (index, first) in same_views.into_iter().enumerate() {
                let (a, b) = (leaders[index], leaders[first]);
                leaders.iter_mut().filter(|it| **it == a.max(b)).for_each(|it| *it = a.min(b));
            }
        }
        let mut bounds = vec![Vec::new(); members.len()];
        for (member, &leader) in members.iter().zip(&leaders) {
            bounds[leader].extend(&member.bounds);
        }
        bounds.iter_mut().for_each(PaddedBounds::merge);
        Self { axis, leaders, bounds, rooms }
    }

    /// Returns the bounds of a member's group along the axis. They add nothing to the member's own
    /// along the other.
    fn bounds(&self, index: usize, member: &Member) -> impl Iterator<Item = PaddedBounds> {
        let (own, axis) = (member.bounds[0], self.axis);
        let mixed = move |mut own: Rect, other: Rect| {
            (own.min[axis], own.max[axis]) = (other.min[axis], other.max[axis]);
            own
        };
        self.bounds[self.leaders[index]].iter().map(move |other| PaddedBounds {
            plane: mixed(own.plane, other.plane),
            padding: mixed(own.padding, other.padding),
        })
    }
}

/// Sorts `items` into groups, each of which `matches` its first. Returns that first for each item.
pub fn first_matches<T>(items: &[T], matches: impl Fn(&T, &T) -> bool) -> Vec<usize> {
    let mut firsts = Vec::with_capacity(items.len());
    for (index, item) in items.iter().enumerate() {
        let first = (0..index).find(|&it| firsts[it] == it && matches(&items[it], item));
        firsts.push(first.unwrap_or(index));
    }
    firsts
}

fn translated(bounds: &[PaddedBounds], offset: DVec2) -> Vec<PaddedBounds> {
    bounds.iter().map(|it| PaddedBounds { plane: it.plane.translated(offset), ..*it }).collect()
}
