//! Asks for finer meshes where two surfaces cross at a shallow angle.
//!
//! An error in either mesh moves the line between them by that error over the angle. Where the
//! angle falls to zero, as where the ellipses of a Steinmetz solid cross, the lines would not meet.

use super::source::Region;
use crate::base::Bounds;

/// The angle, in radians, below which the line between two meshes is visibly ragged.
pub const SHALLOW_ANGLE: f64 = 0.3;

/// A small place where two regions cross at less than [`SHALLOW_ANGLE`].
#[derive(Clone, Copy, Debug)]
pub struct ShallowCrossing {
    pub regions: [Region; 2],
    pub bounds: Bounds,
    pub angle: f64,
}
