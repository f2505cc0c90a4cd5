//! What sampling a curve for a picture gives.

use glam::DVec3;

/// The polylines that stand for a curve in one view.
#[derive(Clone, Debug)]
pub struct Sampling {
    pub branches: Vec<Branch>,
    /// Whether the budget ran out before every visible part was within the tolerance.
    pub is_undersampled: bool,
}

/// A connected part of a curve.
#[derive(Clone, Debug)]
pub struct Branch {
    pub points: Vec<DVec3>,
    /// Whether the curve stops at the first point, and at the last. If not, it goes on across a pole
    /// or a jump.
    pub is_terminal: [bool; 2],
}

impl Sampling {
    pub fn into_polylines(self) -> Vec<Vec<DVec3>> {
        self.branches.into_iter().map(|branch| branch.points).collect()
    }
}
