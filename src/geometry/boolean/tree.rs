//! The expression that a boolean evaluates, over numbered leaves.

use std::ops::Range;

use glam::{DAffine3, DMat4};

use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::surface::Surface;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    /// The first operand less the others.
    Difference,
    Intersection,
}

/// A closed surface, placed in the coordinates of the result.
#[derive(Clone, Debug)]
pub struct Leaf {
    pub surface: Surface,
    pub transform: DAffine3,
    /// The number in the result of the surface's part 0.
    pub first_part: usize,
}

impl Leaf {
    /// Returns the one among `leaves` that a part of the result belongs to.
    pub fn with_part(leaves: &[Self], part: usize) -> Option<&Self> {
        leaves[..leaves.partition_point(|leaf| leaf.first_part <= part)].last()
    }

    /// Returns the numbers of its parts in the result.
    pub fn parts(&self) -> Range<usize> {
        self.first_part..self.first_part + self.surface.part_count()
    }

    /// Returns a box around the leaf, which is loose if it is rotated.
    pub fn hull(&self) -> Bounds {
        transformed_bounds(self.surface.bounds(), self.transform)
    }

    /// Returns the projector for the surface's own coordinates.
    pub fn local_projector(&self, projector: &Projector) -> Projector {
        Projector { matrix: projector.matrix * DMat4::from(self.transform), ..*projector }
    }
}

#[derive(Clone, Debug)]
pub enum Expression {
    /// The index of a leaf.
    Leaf(usize),
    Node(Operation, Vec<Expression>),
}

impl Expression {
    /// Makes a node, merging into it any children of the same kind. Solids that are apart can then
    /// be handled at once, however they were grouped.
    pub fn node(operation: Operation, children: impl IntoIterator<Item = Self>) -> Self {
        let mut merged = Vec::new();
        for (index, child) in children.into_iter().enumerate() {
            let is_cutter = operation == Operation::Difference && index > 0;
            let mergeable = if is_cutter { Operation::Union } else { operation };
            match child {
                Self::Node(kind, inner) if kind == mergeable && !inner.is_empty() => {
                    merged.extend(inner);
                }
                child => merged.push(child),
            }
        }
        Self::Node(operation, merged)
    }

    /// Returns a box that contains the result.
    pub fn hull(&self, leaves: &[Leaf]) -> Bounds {
        let (operation, children) = match self {
            Self::Leaf(leaf) => return leaves[*leaf].hull(),
            Self::Node(operation, children) => (operation, children),
        };
        let mut hulls = children.iter().map(|child| child.hull(leaves));
        let hull = match operation {
            Operation::Union => hulls.reduce(Bounds::union),
            Operation::Difference => hulls.next(),
            Operation::Intersection => hulls.reduce(Bounds::intersection),
        };
        hull.filter(|hull| !hull.is_empty()).unwrap_or(Bounds::EMPTY)
    }
}

/// Returns the box around the transformed corners of `bounds`.
pub fn transformed_bounds(bounds: Bounds, transform: DAffine3) -> Bounds {
    if bounds.is_empty() {
        return Bounds::EMPTY;
    }
    bounds.corners().into_iter().map(|corner| transform.transform_point3(corner)).collect()
}
