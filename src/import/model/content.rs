//! The contents of a model file, independent of its format.

use std::sync::Arc;

use glam::DVec3;

use crate::base::error::Diagnostic;
use crate::geometry::mesh::Mesh;

/// An sRGB colour.
pub type Rgb = [u8; 3];

/// A model in its file's own coordinates, all finite. It has at least one triangle, line or
/// point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// The welded faces. Empty if the file has only lines or points.
    pub mesh: Arc<Mesh>,
    /// Polylines of two or more points.
    pub lines: Vec<Vec<DVec3>>,
    pub points: Vec<DVec3>,
    /// One colour for each of `points`, or empty.
    pub point_colors: Vec<Rgb>,
    pub up: UpAxis,
    /// Warnings about parts of the file that are not drawn.
    pub warnings: Vec<Diagnostic>,
}

/// The axis that points up, by the convention of a format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum UpAxis {
    Y,
    #[default]
    Z,
}
