//! A mesh with what is known of the surface that it stands for.

use std::sync::Arc;

use glam::Vec3;

use crate::surface::Mesh;

pub struct Skin {
    pub mesh: Arc<Mesh>,
    pub normals: Option<Normals>,
    pub deviation: Vec<f32>,
}

/// Unit normals, and which of them each corner of each triangle has.
#[derive(Clone, Debug)]
pub struct Normals {
    pub vectors: Vec<Vec3>,
    pub corners: Vec<[u32; 3]>,
}
