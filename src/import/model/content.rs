//! What a model file holds, whatever its format.

use std::sync::Arc;

use glam::DVec3;

use crate::base::error::Diagnostic;
use crate::geometry::mesh::Mesh;

/// An sRGB colour.
pub type Rgb = [u8; 3];

/// A model in its file's own coordinates, all finite. It has a triangle, a line or a point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// Welded, and empty if the file has only lines or points.
    pub mesh: Arc<Mesh>,
    /// Polylines of two or more points.
    pub lines: Vec<Vec<DVec3>>,
    pub points: Vec<DVec3>,
    /// One for each point, or none at all.
    pub point_colors: Vec<Rgb>,
    pub up: UpAxis,
    /// What the file has that is not drawn.
    pub warnings: Vec<Diagnostic>,
}

/// The axis that points up, by the convention of a format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UpAxis {
    Y,
    #[default]
    Z,
}
