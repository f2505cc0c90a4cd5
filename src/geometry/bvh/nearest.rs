//! The search for the nearest primitive, by branch and bound.

use super::build::{MAX_DEPTH, NodeKind};
use super::tree::Bvh;
use crate::base::Bounds;

impl Bvh {
    /// Returns the primitive with the least `distance`, and that distance.
    ///
    /// `box_distance` must not exceed the distance of any primitive in the box. Either function may
    /// return `None` to leave out what it is given.
    pub fn nearest(
        &self,
        box_distance: impl Fn(Bounds) -> Option<f64>,
        distance: impl Fn(usize) -> Option<f64>,
    ) -> Option<(usize, f64)> {
        self.nodes.first()?;
        let entry =
            |node: usize| (node, box_distance(self.nodes[node].bounds).unwrap_or(f64::INFINITY));
        let (mut nearest, mut least) = (None, f64::INFINITY);
        let (mut stack, mut height) = ([entry(0); MAX_DEPTH + 1], 1);
        while height > 0 {
            height -= 1;
            let (node, lower_bound) = stack[height];
            if lower_bound >= least {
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
                        if let Some(found) = distance(index as usize).filter(|&it| it < least) {
                            (nearest, least) = (Some(index as usize), found);
                        }
                    }
                }
            }
        }
        Some((nearest?, least))
    }
}
