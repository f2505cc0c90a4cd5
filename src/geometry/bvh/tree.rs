//! The hierarchy and its traversal.

use super::build::{MAX_DEPTH, Node, NodeKind, Primitive, build};
use super::ray::Ray;
use crate::base::Bounds;

/// A binary tree of axis-aligned boxes over numbered primitives.
#[derive(Debug, PartialEq)]
pub struct Bvh {
    pub(super) nodes: Vec<Node>,
    /// The primitives' indices, ordered so that each leaf is a range.
    pub(super) indices: Vec<u32>,
}

impl Bvh {
    /// Builds the tree from the bounds of each primitive. Empty and infinite bounds are left out.
    ///
    /// A ray that enters a leaf tests all its primitives, so `max_leaf_size` should be 1 for those
    /// that are costly to test.
    pub fn new(bounds: impl IntoIterator<Item = Bounds>, max_leaf_size: usize) -> Self {
        let all = (0..).zip(bounds).map(|(index, bounds)| Primitive { index, bounds });
        let mut primitives: Vec<_> = all.filter(|it| it.bounds.is_finite()).collect();
        let mut nodes = Vec::new();
        if !primitives.is_empty() {
            build(&mut primitives, 0, 0, max_leaf_size, &mut nodes);
        }
        Self { nodes, indices: primitives.iter().map(|primitive| primitive.index).collect() }
    }

    /// Returns the nearest hit with a ray parameter t of at most `t_max`.
    ///
    /// `intersect(index, t_max)` tests one primitive, and returns t and any details of the hit. Of
    /// two hits at the same t, that of the higher index wins, as the later object does in a
    /// picture.
    pub fn nearest_hit<H>(
        &self,
        ray: &Ray,
        t_max: f64,
        mut intersect: impl FnMut(usize, f64) -> Option<(f64, H)>,
    ) -> Option<(f64, H)> {
        let margin = ray.rounding_margin(self.nodes.first()?.bounds);
        let mut nearest: Option<(u32, H)> = None;
        let hit_primitive = |index: u32, t_max: f64| {
            let (t, hit) = intersect(index as usize, t_max)?;
            let wins_tie = nearest.as_ref().is_none_or(|(best, _)| index > *best);
            (t < t_max || (t == t_max && wins_tie)).then(|| {
                nearest = Some((index, hit));
                t
            })
        };
        let box_entry = |bounds| ray.box_entry(bounds, margin);
        let t = self.visit_nearest_first(t_max, box_entry, |t, t_max| t > t_max, hit_primitive);
        nearest.map(|(_, hit)| (t, hit))
    }

    /// Searches by branch and bound, and returns the last `limit`. The tree must not be empty.
    ///
    /// A box is skipped if it has no `box_distance`, or if that `is_beyond` the limit. `visit` is
    /// given a primitive and the limit, and returns a new limit if the primitive is the best so far.
    pub(super) fn visit_nearest_first(
        &self,
        mut limit: f64,
        box_distance: impl Fn(Bounds) -> Option<f64>,
        is_beyond: impl Fn(f64, f64) -> bool,
        mut visit: impl FnMut(u32, f64) -> Option<f64>,
    ) -> f64 {
        let entry = |node: usize| (node, box_distance(self.nodes[node].bounds));
        // The nodes still to visit, each with the distance of its box.
        let (mut stack, mut height) = ([entry(0); MAX_DEPTH + 1], 1);
        while height > 0 {
            height -= 1;
            let (node, distance) = stack[height];
            if distance.is_none_or(|distance| is_beyond(distance, limit)) {
                continue;
            }
            match self.nodes[node].kind {
                NodeKind::Inner { second_offset } => {
                    let (a, b) = (entry(node + 1), entry(node + second_offset as usize));
                    // The nearer child goes on top, since it may rule out the other.
                    (stack[height], stack[height + 1]) = if a.1 < b.1 { (b, a) } else { (a, b) };
                    height += 2;
                }
                NodeKind::Leaf { start, count } => {
                    for &index in &self.indices[start as usize..][..count as usize] {
                        limit = visit(index, limit).unwrap_or(limit);
                    }
                }
            }
        }
        limit
    }
}
