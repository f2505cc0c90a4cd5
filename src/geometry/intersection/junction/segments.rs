//! Loose segments: which parts of them repeat other lines, and how they join.

use glam::DVec3;

use super::view::View;
use crate::geometry::bvh::Bvh;
use crate::geometry::intersection::tolerances::box_around;
use crate::geometry::mesh::{EdgeChain, join_segments, order_chains};

/// Two lines are the same where they are within this many tolerances of a mesh: each may be off by
/// one, and neither is exact.
pub const CURVED_DISTANCE: f64 = 3.0;

/// The same for a line on flat faces, which is exact.
pub const FLAT_DISTANCE: f64 = 0.1;

/// They must also be nearly parallel, with at least this cosine between them.
const MIN_COSINE: f64 = 0.9;

/// Ends within this many pixels are one point.
const WELD_DISTANCE: f64 = 0.01;

pub type Segment = [DVec3; 2];

pub struct SegmentSet {
    segments: Vec<Segment>,
    bvh: Bvh,
}

impl SegmentSet {
    pub fn new(segments: Vec<Segment>) -> Self {
        Self { bvh: Bvh::new(segments.iter().map(|&ends| box_around(ends, 0.0)), 4), segments }
    }

    /// Returns the parts of `segment` that lie along none of these.
    pub fn subtract_from(&self, segment: Segment, view: &View) -> Vec<Segment> {
        self.subtract_some_from(segment, view, CURVED_DISTANCE, |_| true)
    }

    /// Returns the parts of `segment` that are not within so many `tolerances` of a mesh from a
    /// segment whose index `counts`.
    pub fn subtract_some_from(
        &self,
        segment @ [start, end]: Segment,
        view: &View,
        tolerances: f64,
        counts: impl Fn(usize) -> bool,
    ) -> Vec<Segment> {
        let distance = tolerances * view.tolerance(start).min(view.tolerance(end));
        let near = self.bvh.overlapping(box_around(segment, distance)).into_iter();
        let covered = near.filter(|&index| counts(index));
        let mut covered =
            Vec::from_iter(covered.filter_map(|it| overlap(segment, self.segments[it], distance)));
        if covered.is_empty() {
            return vec![segment];
        }
        covered.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let (mut parts, mut reached) = (Vec::new(), 0.0_f64);
        for [from, to] in covered.into_iter().chain([[1.0; 2]]) {
            if (from - reached) * start.distance(end) > distance {
                parts.push([start.lerp(end, reached), start.lerp(end, from)]);
            }
            reached = reached.max(to);
        }
        parts
    }
}

/// Returns the fractions of the first segment between which it runs within `distance` of the second.
fn overlap([start, end]: Segment, [from, to]: Segment, distance: f64) -> Option<[f64; 2]> {
    let (step, axis) = (end - start, (to - from).try_normalize()?);
    if step.dot(axis).abs() <= MIN_COSINE * step.length() {
        return None;
    }
    let [first, last] = [from, to].map(|it| (it - start).dot(axis) / step.dot(axis));
    let (mut low, mut high) = (first.min(last).max(0.0), first.max(last).min(1.0));
    let [offset, drift] = [start - from, step].map(|it| it.reject_from_normalized(axis));
    if drift.length() > 1e-6 * distance {
        let nearest = -offset.dot(drift) / drift.length_squared();
        let room = distance * distance - (offset + nearest * drift).length_squared();
        let half = room.max(0.0).sqrt() / drift.length();
        (low, high) = (low.max(nearest - half), high.min(nearest + half));
    } else if offset.length() > distance {
        return None;
    }
    (low < high).then_some([low, high])
}

/// Returns the two points of each segment as indices of `segments.as_flattened()`, where ends that
/// nearly coincide have the same index.
pub fn weld(segments: &[Segment], view: &View) -> Vec<[u32; 2]> {
    /// No plane of a typical model is perpendicular to this, so few ends are level along it.
    const SWEEP: DVec3 = DVec3::new(0.48, 0.6, 0.64);
    let ends = segments.as_flattened();
    let mut order = Vec::from_iter((0..ends.len()).map(|end| (ends[end].dot(SWEEP), end)));
    order.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut links, mut distinct) = (vec![[0; 2]; segments.len()], Vec::<(f64, usize)>::new());
    for (level, end) in order {
        let reach = WELD_DISTANCE * view.pixel(ends[end]);
        let mut near = distinct.iter().rev().take_while(|it| level - it.0 <= reach).map(|it| it.1);
        let same = near.find(|&other| ends[other].distance(ends[end]) <= reach);
        links[end / 2][end % 2] = same.unwrap_or(end) as u32;
        distinct.extend(same.is_none().then_some((level, end)));
    }
    links
}

/// Joins segments into chains. One that is given twice is used once.
pub fn join(segments: &[Segment], view: &View) -> Vec<EdgeChain> {
    let mut links = weld(segments, view);
    links.retain(|[a, b]| a != b);
    links.iter_mut().for_each(|link| link.sort_unstable());
    links.sort_unstable();
    links.dedup();
    let mut chains = join_segments(segments.as_flattened(), &links, false);
    order_chains(&mut chains);
    chains
}
