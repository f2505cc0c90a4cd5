use std::sync::Arc;

use super::normals::Normals;
use super::triangle_mesh::Mesh;

/// The triangles that stand for a surface in one view, in the object's coordinates.
#[derive(Clone, Debug, Default)]
pub struct Tessellation {
    pub mesh: Arc<Mesh>,
    /// The normals of the true surface. A faceted one has none: see [`Mesh::smooth_normals`].
    pub normals: Option<Normals>,
    /// For each triangle, how far the true surface may lie from it along its normal, as judged
    /// from samples. Empty for a faceted surface.
    pub deviation: Vec<f32>,
}
