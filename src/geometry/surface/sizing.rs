//! Asks for finer cells where a surface is going to be cut.
//!
//! A mesh that is a distance d from its surface, and is cut at an angle θ, gets a rim that is
//! d / sin θ from the true one.

use std::fmt;
use std::sync::Arc;

use glam::{DMat4, DVec3, Vec4Swizzles};

use super::flatness::CellSamples;
use crate::base::Bounds;
use crate::geometry::region::ClipRegion;

/// The least factor at a plane. It bounds the work along a tangent, where θ is zero.
const MIN_FACTOR: f64 = 1.0 / 64.0;

/// The factor along the rim of a formula, whose angle is not known.
const FORMULA_FACTOR: f64 = 1.0 / 8.0;

/// Returns the factor on the tolerance for a cell with these bounds.
pub type SizingFunction = Arc<dyn Fn(Bounds) -> f64 + Send + Sync>;

/// A rule that lowers the tolerance of some cells.
#[derive(Clone)]
pub enum Sizing {
    /// Along the border of a region.
    Section(ClipRegion),
    /// By a function, whose coordinates the matrix maps to.
    Function(SizingFunction, DMat4),
}

impl Sizing {
    pub fn preimage(&self, matrix: DMat4) -> Self {
        match self {
            Self::Section(region) => Self::Section(region.preimage(matrix)),
            Self::Function(function, own) => Self::Function(function.clone(), *own * matrix),
        }
    }

    /// Returns a factor of at most 1. Angles are measured with the axes multiplied by `scales`.
    pub fn factor(&self, cell: &CellSamples, scales: DVec3) -> f64 {
        match self {
            Self::Section(ClipRegion::HalfSpace(plane)) => {
                let is_beyond =
                    |sign: f64| cell.map(|it| sign * plane.dot(it.extend(1.0))).is_negative();
                if is_beyond(1.0) || is_beyond(-1.0) {
                    return 1.0;
                }
                let [[a, _, b], _, [c, _, d]] = cell.grid;
                let normal = ((d - a) * scales).cross((b - c) * scales).normalize_or_zero();
                normal.cross((plane.xyz() / scales).normalize_or_zero()).length().max(MIN_FACTOR)
            }
            Self::Section(region) => match region.classify(cell.points().collect()) {
                Some(_) => 1.0,
                None => FORMULA_FACTOR,
            },
            Self::Function(function, matrix) => {
                function(cell.points().map(|point| matrix.project_point3(point)).collect())
            }
        }
    }
}

impl fmt::Debug for Sizing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Section(region) => region.fmt(formatter),
            Self::Function(..) => formatter.write_str("Function"),
        }
    }
}
