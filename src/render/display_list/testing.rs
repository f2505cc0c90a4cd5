//! Projected meshes for the tests of clipping and shading.

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec4};

use super::{NormalSource, ProjectedMesh, ShadingMaterial, SurfacePaint};
use crate::base::Rect;
use crate::base::color::Color;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;

const REGION: Rect = Rect::new(DVec2::splat(-100.0), DVec2::splat(100.0));

/// An eye at the origin that looks down z, with a focal length of 100 pixels.
pub fn perspective() -> Projector {
    let matrix = DMat4::from_cols(DVec4::X * 100.0, DVec4::Y * 100.0, -DVec4::W, DVec4::Z * 100.0);
    Projector { matrix, region: REGION, tolerance: 0.1, measures_depth: true }
}

pub fn face(corners: &[[f64; 3]]) -> Mesh {
    let mut mesh =
        Mesh { positions: corners.iter().map(|&p| p.into()).collect(), ..Mesh::default() };
    mesh.add_polygon(&Vec::from_iter(0..corners.len() as u32));
    mesh
}

pub fn project(
    mesh: Mesh,
    normals: NormalSource,
    to_view: DMat4,
    paint: SurfacePaint,
    lit: bool,
) -> ProjectedMesh {
    let projector = Projector { matrix: perspective().matrix * to_view, ..perspective() };
    let material = ShadingMaterial {
        paint,
        opacity: 1.0,
        lit,
        is_flat_fill: false,
        is_turned_away: false,
        occludes: None,
    };
    ProjectedMesh::new(Arc::new(mesh), normals, &projector, to_view, material)
}

/// A floor one unit below the eye, from behind it to ten units ahead, that whitens with distance.
pub fn floor() -> ProjectedMesh {
    let corners = [[-1.0, -1.0, 5.0], [1.0, -1.0, 5.0], [1.0, -1.0, -10.0], [-1.0, -1.0, -10.0]];
    let ramp =
        SurfacePaint::Ramp { colors: [Color::BLACK, Color::WHITE].into(), value: DVec4::Z * -0.1 };
    project(face(&corners), NormalSource::Faces, DMat4::IDENTITY, ramp, false)
}
