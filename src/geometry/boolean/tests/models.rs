//! Models that are not one tidy shell.

use std::sync::Arc;

use glam::DVec3;

use super::solids::*;
use crate::geometry::boolean::{CsgTree, is_orientable};
use crate::geometry::mesh::{Mesh, weld};
use crate::geometry::surface::Surface;

/// A cube, with the triangles that `is_reversed` picks wound inward.
fn cube(center: DVec3, side: f64, is_reversed: fn(usize) -> bool) -> Mesh {
    let cube = Surface::cuboid(center, DVec3::splat(side)).unwrap().tessellate(&view(O, 1.0));
    let wind = |(index, &[a, b, c]): (usize, &[u32; 3])| {
        if is_reversed(index) { [a, c, b] } else { [a, b, c] }
    };
    Mesh::new(cube.positions.clone(), cube.triangles.iter().enumerate().map(wind).collect())
}

fn model(shells: &[Mesh]) -> Surface {
    let mut mesh = Mesh::default();
    for shell in shells {
        let first = mesh.positions.len() as u32;
        mesh.positions.extend(&shell.positions);
        mesh.append_triangles(shell, &Vec::from_iter(first..mesh.positions.len() as u32));
    }
    Surface::mesh(Arc::new(weld(mesh)))
}

fn lower_half(shells: &[Mesh]) -> CsgTree {
    difference([leaf(Ok(model(shells))), block([-9.0, -9.0, 0.0], [9.0; 3])])
}

#[test]
fn winding_does_not_matter() {
    for is_reversed in [|_| true, |index| index % 3 == 0, |index| index > 2] {
        assert_measures(lower_half(&[cube(O, 2.0, is_reversed)]), [4.0, 16.0, 20.0]);
    }
}

#[test]
fn overlapping_shells_are_united() {
    let shells = [cube(O, 2.0, |_| false), cube(X, 2.0, |_| true)];
    assert_measures(lower_half(&shells), [6.0, 22.0, 24.0]);
}

#[test]
fn a_shell_wound_against_the_one_around_it_is_a_cavity() {
    let shells = [cube(O, 1.0, |_| true), cube(O, 2.0, |_| false), cube(O, 0.5, |_| false)];
    assert_eq!(volume(lower_half(&shells), 1.0), (8.0 - 1.0 + 0.125) / 2.0);
}

#[test]
fn shells_may_share_an_edge_or_a_face() {
    for offset in [X + Y, X] {
        let shells = [cube(O, 1.0, |_| false), cube(offset, 1.0, |_| false)];
        assert!((volume(lower_half(&shells), 1.0) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn a_model_in_single_precision_is_flush_with_a_box() {
    let mut rounded = cube(0.1 * Z, 0.4, |_| false);
    rounded.positions.iter_mut().for_each(|point| *point = point.as_vec3().as_dvec3());
    let drilled = difference([leaf(Ok(model(&[rounded]))), block([-0.1; 3], [0.1, 0.1, 0.3])]);
    let area = closed_mesh(&drilled.into_surface(), &view(O, 1.0)).integrals().area.faceted;
    assert!((area - 1.2).abs() < 1e-6, "{area}");
}

#[test]
fn a_projective_plane_has_no_inside() {
    let positions = vec![X, Y, Z, -X, -Y, -Z];
    let fan = [[0, 1, 2], [0, 2, 3], [0, 3, 4], [0, 4, 5], [0, 5, 1]];
    let band = [[1, 2, 4], [2, 3, 5], [3, 4, 1], [4, 5, 2], [5, 1, 3]];
    let plane = Surface::mesh(Arc::new(Mesh::new(positions, [fan, band].concat())));
    assert!(plane.find_opening().is_none() && !is_orientable(&plane));
    assert!(is_orientable(&model(&[cube(O, 1.0, |index| index < 5)])));
}
