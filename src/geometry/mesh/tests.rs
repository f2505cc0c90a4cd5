//! Attributes must follow their triangles through every edit.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec3};
use proptest::collection::vec;
use proptest::prelude::*;

use super::attribute::{Diagonals, PerCorner};
use super::origins::TriangleOrigins;
use super::testing::{GRID_SIZE, assert_attributes_match_positions, attributed_grid};
use super::{Mesh, clip_mesh, weld};
use crate::base::Rect;
use crate::base::testing::seeded;
use crate::geometry::camera::Projector;

const SQUARES: usize = (GRID_SIZE * GRID_SIZE) as usize;

fn grid() -> Mesh {
    attributed_grid(|| DVec3::ZERO)
}

fn plain_grid() -> Mesh {
    let Mesh { positions, triangles, .. } = grid();
    Mesh::new(positions, triangles)
}

/// Appends `second` to `first`, which has the same positions.
fn joined(mut first: Mesh, second: &Mesh) -> Mesh {
    first.append_triangles(second, &Vec::from_iter(0..second.positions.len() as u32));
    first
}

#[test]
fn welding_merges_drops_and_renumbers() {
    let [o, x, y, z] = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
    let mesh = Mesh {
        positions: vec![x * 9.0, o, x, y, -o, z, x],
        triangles: vec![[1, 2, 3], [0, 2, 6], [4, 5, 6]],
        colors: PerCorner(vec![[[1; 3]; 3], [[2; 3]; 3], [[3; 3]; 3]]),
        ..Mesh::default()
    };
    let expected = Mesh {
        positions: vec![o, x, y, z],
        triangles: vec![[0, 1, 2], [0, 3, 1]],
        colors: PerCorner(vec![[[1; 3]; 3], [[3; 3]; 3]]),
        ..Mesh::default()
    };
    assert_eq!(weld(mesh), expected);
}

#[test]
fn attributes_survive_welding_that_drops_a_triangle() {
    let mut mesh = grid();
    mesh.triangles[5][0] = mesh.triangles[5][1];
    let mesh = weld(mesh);
    assert_eq!(mesh.positions.len(), 25);
    assert_eq!(assert_attributes_match_positions(&mesh), 15.5);
}

#[test]
fn attributes_survive_reordering() {
    let mesh = grid().back_faces_first(DVec4::Z);
    assert_eq!(assert_attributes_match_positions(&mesh), 16.0);
    // Every third square faces down.
    assert!(mesh.object_ids[..12].iter().all(|square| square % 3 == 0));
}

#[test]
fn attributes_survive_appending() {
    let reordered = grid().back_faces_first(DVec4::Z);
    assert_eq!(assert_attributes_match_positions(&joined(grid(), &reordered)), 32.0);
}

#[test]
fn appending_pads_an_attribute_that_one_mesh_lacks() {
    let count = 2 * SQUARES as u32;
    let halves = [0..count, count..2 * count].map(Vec::from_iter);
    for (mesh, [full, padded]) in
        [(joined(grid(), &plain_grid()), [0, 1]), (joined(plain_grid(), &grid()), [1, 0])]
    {
        let half = |k: usize| mesh.select_triangles(&halves[k], mesh.positions.clone());
        assert_eq!(assert_attributes_match_positions(&half(full)), 16.0);
        let padded = half(padded);
        for triangle in 0..count as usize {
            assert_eq!(padded.normals.triangle(triangle), [Vec3::ZERO; 3]);
            assert_eq!((padded.colors[triangle], padded.deviation[triangle]), ([[0; 3]; 3], 0.0));
            assert!((0..3).all(|side| !padded.diagonals.contains(triangle, side)));
        }
    }
}

#[test]
fn absent_attributes_allocate_nothing() {
    let mut mesh = joined(plain_grid(), &plain_grid());
    mesh.add_polygon(&[0, 0, 1]);
    let mesh = weld(mesh).back_faces_first(DVec4::Z);
    // One attribute of each kind of storage.
    assert_eq!([mesh.normals.values.capacity(), mesh.normals.corners.capacity()], [0; 2]);
    assert_eq!([mesh.colors.capacity(), mesh.deviation.capacity()], [0; 2]);
    assert_eq!(mesh.diagonals, Diagonals::default());
}

#[test]
fn removing_unused_vertices_keeps_the_order() {
    let positions = (0..5).map(|k| DVec3::splat(k.into())).collect();
    let mut mesh = Mesh::new(positions, vec![[4, 1, 3]]);
    mesh.remove_unused_vertices();
    assert_eq!(mesh.positions, [1.0, 3.0, 4.0].map(DVec3::splat));
    assert_eq!(mesh.triangles, [[2, 0, 1]]);
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn attributes_survive_seam_closing(noise in vec(-1e-8..1e-8, 4 * SQUARES)) {
        let mut noise = noise.into_iter();
        let mesh = weld(attributed_grid(|| DVec3::splat(noise.next().unwrap())));
        prop_assert_eq!(mesh.positions.len(), 25);
        prop_assert!((assert_attributes_match_positions(&mesh) - 16.0).abs() < 1e-6);
    }

    #[test]
    fn attributes_and_shared_vertices_survive_clipping(
        min in [0.1..1.9, 0.1..1.9],
        max in [2.1..3.9, 2.1..3.9],
    ) {
        let (matrix, region) = (DMat4::IDENTITY, Rect::new(DVec2::from(min), DVec2::from(max)));
        let view = Projector { matrix, region, tolerance: 0.1, measures_depth: true };
        let mesh = clip_mesh(&weld(grid()), &view, &view).mesh;
        let area = assert_attributes_match_positions(&mesh);
        prop_assert!((area - region.size().element_product()).abs() < 1e-9);
        prop_assert_eq!(mesh.positions.len(), weld(mesh.clone()).positions.len());
    }

    #[test]
    fn attributes_survive_splitting_each_triangle(u in 0.1..0.4_f32, v in 0.1..0.4_f32) {
        let (source, inner) = (grid(), Vec3::new(u, v, 1.0 - u - v));
        let (mut origins, mut positions) = (TriangleOrigins::default(), Vec::new());
        for triangle in 0..source.triangles.len() {
            let [a, b, c] = source.corners(triangle);
            for side in 0..3 {
                let corners = [Vec3::AXES[side], Vec3::AXES[(side + 1) % 3], inner];
                origins.push(triangle, corners);
                positions.extend(corners.map(DVec3::from).map(|w| a * w.x + b * w.y + c * w.z));
            }
        }
        let triangles = Vec::from_iter(0..positions.len() as u32).as_chunks().0.to_vec();
        let mesh = Mesh { positions, triangles, ..origins.transfer_all(&source) };
        prop_assert!((assert_attributes_match_positions(&mesh) - 16.0).abs() < 1e-5);
        prop_assert_eq!(origins.transfer(&source.normals), mesh.normals);
    }
}
