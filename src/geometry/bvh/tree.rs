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
        mut t_max: f64,
        mut intersect: impl FnMut(usize, f64) -> Option<(f64, H)>,
    ) -> Option<(f64, H)> {
        let margin = ray.rounding_margin(self.nodes.first()?.bounds);
        let entry = |node: usize| (node, ray.box_entry(self.nodes[node].bounds, margin));
        let mut nearest: Option<(u32, H)> = None;
        // The nodes still to visit, each with the t at which the ray enters it.
        let (mut stack, mut height) = ([entry(0); MAX_DEPTH + 1], 1);
        while height > 0 {
            height -= 1;
            let (node, t_entry) = stack[height];
            if t_entry.is_none_or(|t| t > t_max) {
                continue;
            }
            match self.nodes[node].kind {
                NodeKind::Inner { second_offset } => {
                    let (a, b) = (entry(node + 1), entry(node + second_offset as usize));
                    // The nearer child goes on top, since a hit in it may rule out the other.
                    (stack[height], stack[height + 1]) = if a.1 < b.1 { (b, a) } else { (a, b) };
                    height += 2;
                }
                NodeKind::Leaf { start, count } => {
                    for &index in &self.indices[start as usize..][..count as usize] {
                        let Some((t, hit)) = intersect(index as usize, t_max) else { continue };
                        let wins_tie = nearest.as_ref().is_none_or(|(best, _)| index > *best);
                        if t < t_max || (t == t_max && wins_tie) {
                            (t_max, nearest) = (t, Some((index, hit)));
                        }
                    }
                }
            }
        }
        nearest.map(|(_, hit)| (t_max, hit))
    }
}
