//! Carries attributes over to a mesh that was cut from another.

use glam::Vec3;

use super::attribute::Attribute;
use super::triangle_mesh::Mesh;

/// Records which part of which source triangle each triangle of a derived mesh is.
///
/// Code that cuts a mesh fills this in as it emits triangles, and need not know what attributes
/// there are.
#[derive(Debug, Default)]
pub struct TriangleOrigins {
    /// The source triangle of each new triangle.
    sources: Vec<u32>,
    /// The new triangles that are only parts of their sources, with the barycentric coordinates
    /// of their corners.
    parts: Vec<(u32, [Vec3; 3])>,
}

impl TriangleOrigins {
    /// Records the next triangle. `corners` are barycentric coordinates in the triangle `source`,
    /// so [`Vec3::AXES`] stands for all of it.
    pub(super) fn push(&mut self, source: usize, corners: [Vec3; 3]) {
        if corners != Vec3::AXES {
            self.parts.push((self.sources.len() as u32, corners));
        }
        self.sources.push(source as u32);
    }

    /// Returns one attribute of the derived mesh, given that of the source.
    pub fn transfer<A: Attribute>(&self, source: &A) -> A {
        let mut attribute = source.select(&self.sources);
        for &(triangle, corners) in &self.parts {
            attribute.interpolate(triangle as usize, corners);
        }
        attribute
    }

    /// Returns every attribute of the derived mesh, in a mesh with no positions or triangles.
    pub(super) fn transfer_all(&self, source: &Mesh) -> Mesh {
        let mut mesh = source.select_attributes(&self.sources);
        for &(triangle, corners) in &self.parts {
            mesh.interpolate_attributes(triangle as usize, corners);
        }
        mesh
    }
}

impl Mesh {
    /// Returns the attributes of parts of its triangles, in a mesh with no positions or triangles.
    /// Each part is a triangle, and the barycentric coordinates in it of the part's corners.
    pub(in crate::geometry) fn attributes_of_parts(
        &self,
        parts: impl IntoIterator<Item = (usize, [Vec3; 3])>,
    ) -> Self {
        let mut origins = TriangleOrigins::default();
        parts.into_iter().for_each(|(source, corners)| origins.push(source, corners));
        origins.transfer_all(self)
    }
}
