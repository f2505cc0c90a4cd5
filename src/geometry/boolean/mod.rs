//! The union, difference and intersection of closed surfaces.

use glam::DAffine3;

use super::surface::Surface;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    /// The first operand less the others.
    Difference,
    Intersection,
}

/// A tree of operations on solids.
#[derive(Clone, Debug)]
pub enum CsgTree {
    /// A closed surface, with its transform into the coordinates of the result.
    Leaf(Surface, DAffine3),
    Node(Operation, Vec<CsgTree>),
}

impl CsgTree {
    /// Returns the surface of the result, whose bounds are empty if nothing is left. Its parts are
    /// those of each leaf in turn, depth first.
    pub fn into_surface(self) -> Surface {
        todo!()
    }
}
