use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4, Vec3Swizzles};

use super::testing::{floor, perspective, project};
use super::{NormalSource, ProjectedMesh, SurfacePaint};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::testing::{assert_attributes_match_positions, attributed_grid};
use crate::geometry::mesh::{Mesh, Normals};

#[test]
fn a_floor_under_the_eye_is_cut_at_the_guard_band() {
    let floor = floor();
    let triangles = 0..floor.mesh.triangles.len();
    let areas = triangles.map(|triangle| {
        let [a, b, c] = floor.corners(triangle).map(DVec3::xy);
        (b - a).perp_dot(c - a) / 2.0
    });
    // It fills the quarter of the page below the horizon, but for the tip beyond its far end.
    let half_width = 100.0 + ProjectedMesh::GUARD_BAND;
    assert!((areas.sum::<f64>() - (half_width * half_width - 100.0)).abs() < 1e-3);
    for (&position, &page) in floor.mesh.positions.iter().zip(&floor.page) {
        assert!(perspective().project(position).unwrap().abs_diff_eq(page, 1e-6));
    }
}

#[test]
fn clipping_at_the_eye_carries_stored_and_generated_normals_alike() {
    // The grid is a narrow strip 0.1 below the eye, from 1.3 behind it to 2.7 in front of it.
    let origin = DVec4::new(0.0, -0.1, 1.3, 1.0);
    let to_view = DMat4::from_cols(DVec4::X * 0.001, -DVec4::Z, DVec4::Y, origin);
    let clip = |mesh, normals| project(mesh, normals, to_view, SurfacePaint::VertexColors, true);
    let grid = attributed_grid(|| DVec3::ZERO);
    let stored = clip(grid.clone(), NormalSource::Mesh);
    // It is cut at the distance at which it leaves the bottom of the guard band.
    let near = 0.1 * 100.0 / (100.0 + ProjectedMesh::GUARD_BAND);
    assert!((assert_attributes_match_positions(&stored.mesh) - 4.0 * (2.7 - near)).abs() < 1e-9);

    let normals = NormalSource::Generated(grid.normals.clone());
    let generated = clip(Mesh { normals: Normals::default(), ..grid }, normals);
    assert_eq!(generated.normals(), Some(&stored.mesh.normals));
}

#[test]
fn a_mesh_inside_the_guard_band_is_not_copied() {
    let (floor, matrix) = (floor(), DMat4::IDENTITY);
    let projector = Projector { matrix, ..perspective() };
    let projected = ProjectedMesh::new(
        floor.mesh.clone(),
        NormalSource::Faces,
        &projector,
        matrix,
        floor.material,
    );
    assert!(Arc::ptr_eq(&projected.mesh, &floor.mesh));
}
