//! What a boolean answers as a surface.

use std::f64::consts::{PI, SQRT_2};
use std::sync::Arc;

use glam::{DAffine3, DMat4, DVec3};

use super::solids::*;
use crate::geometry::boolean::CsgTree;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::EdgeSelection;

fn drilled_plate() -> CsgTree {
    difference([block([-2.0, -2.0, 0.0], [2.0, 2.0, 1.0]), rod(O, Z, 1.0)])
}

#[test]
fn faces_keep_their_parts_and_a_hole_faces_inward() {
    let tree = union([ball(9.0 * X, 1.0), placed(drilled_plate(), DAffine3::IDENTITY)]);
    let surface = tree.into_surface();
    let mesh = closed_mesh(&surface, &view(O, 50.0));
    assert_eq!(surface.part_count(), 3);
    assert!((0..3).all(|part| mesh.object_ids.contains(&part)));
    for triangle in (0..mesh.triangles.len()).filter(|&it| mesh.object_ids[it] == 2) {
        for (corner, normal) in mesh.corners(triangle).iter().zip(mesh.normals.triangle(triangle)) {
            assert!(normal.as_dvec3().distance(-corner.with_z(0.0)) < 0.02, "{normal} at {corner}");
        }
    }
}

#[test]
fn a_result_of_flat_faces_is_computed_once() {
    let surface = difference([block([0.0; 3], [2.0; 3]), block([1.0; 3], [3.0; 3])]).into_surface();
    let [near, far] = [1.0, 500.0].map(|scale| surface.tessellate(&view(O, scale)));
    assert!(surface.is_faceted() && Arc::ptr_eq(&near, &far) && near.normals.is_empty());
}

#[test]
fn bounds_are_those_of_what_is_left() {
    let lens = intersection([ball(-0.8 * X, 1.0), ball(0.8 * X, 1.0)]).into_surface().bounds();
    assert!(lens.max.abs_diff_eq(DVec3::new(0.2, 0.6, 0.6), 0.01), "{lens:?}");
    let cap = difference([ball(O, 1.0), block([-2.0; 3], [2.0, 2.0, 0.8])]).into_surface().bounds();
    assert!(cap.min.abs_diff_eq(DVec3::new(-0.6, -0.6, 0.8), 0.01), "{cap:?}");
    assert!(difference([ball(O, 1.0), ball(O, 2.0)]).into_surface().bounds().is_empty());
    assert!(intersection([ball(O, 1.0), ball(3.0 * X, 1.0)]).into_surface().bounds().is_empty());
}

#[test]
fn size_and_position_do_not_matter() {
    for (size, shift) in [(1e-30, 0.0), (1e30, 0.0), (1.0, 1e9), (1e-3, 1e5)] {
        let transform = DAffine3::from_translation(DVec3::splat(shift))
            * DAffine3::from_scale(DVec3::splat(size))
            * oblique();
        let matrix = view(O, 100.0).matrix * DMat4::from(transform.inverse());
        let surface = placed(drilled_plate(), transform).into_surface();
        let sums = closed_mesh(&surface, &Projector { matrix, ..view(O, 100.0) }).integrals();
        let found = [sums.volume.faceted / (size * size * size), sums.area.faceted / (size * size)];
        assert!(
            (found[0] - (16.0 - PI)).abs() < 0.01 && (found[1] - 48.0).abs() < 0.01,
            "{found:?}"
        );
    }
}

#[test]
fn a_zoom_is_round_and_costs_what_is_visible() {
    let (target, scale) = (DVec3::new(0.6, 0.8, 1.0), 1e6);
    let (surface, projector) = (drilled_plate().into_surface(), view(target, scale));
    let mesh = closed_mesh(&surface, &projector);
    assert!(mesh.triangles.len() < 1000, "{}", mesh.triangles.len());
    let chains = creases(&surface, &mesh, &projector);
    let middles = chains.iter().flat_map(|it| it.segments()).map(|[a, b]| a.midpoint(b));
    let near = Vec::from_iter(middles.filter(|middle| middle.distance(target) * scale < 900.0));
    assert!(!near.is_empty());
    assert!(near.iter().all(|middle| (middle.truncate().length() - 1.0).abs() * scale < 0.15));
}

#[test]
fn the_result_does_not_depend_on_the_number_of_threads() {
    let dents = (0..25).map(|k| ball(DVec3::new(f64::from(k % 5), f64::from(k / 5), 0.9), 0.6));
    let tray = difference([block([-1.0, -1.0, 0.0], [5.0, 5.0, 1.0]), union(dents)]).into_surface();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| closed_mesh(&tray, &view(O, 20.0)))
    });
    assert!(one == three);
}

#[test]
fn isolines_are_trimmed_to_the_faces_that_remain() {
    let dome = difference([ball(O, 1.0), block([-2.0; 3], [2.0, 2.0, 0.5])]).into_surface();
    let length_of = |strips| length(&dome.isolines(&view(O, 100.0), strips).chains);
    // Each meridian keeps 60°, and of the parallels only that at 45° is left.
    assert!((length_of([6, 0]) / (2.0 * PI) - 1.0).abs() < 0.005);
    assert!((length_of([0, 4]) / (PI * SQRT_2) - 1.0).abs() < 0.005);
}

#[test]
fn all_edges_add_the_rulings_of_a_hole_once() {
    let (surface, projector) = (drilled_plate().into_surface(), view(O, 100.0));
    let mut chains = surface.edges(&surface.tessellate(&projector), &projector, EdgeSelection::All);
    chains.retain(|chain| !chain.is_silhouette);
    assert!((length(&chains) - (36.0 + 4.0 * PI + 24.0)).abs() < 0.1, "{}", length(&chains));
}

#[test]
fn a_face_may_have_many_holes() {
    let hole = |k: u32| {
        let [x, y] = [k % 34, k / 34].map(f64::from);
        block([x + 0.25, y + 0.25, 0.0], [x + 0.75, y + 0.75, 1.0])
    };
    let plate = difference([block([0.0; 3], [34.0, 30.0, 1.0]), union((0..1020).map(hole))]);
    assert!((volume(plate, 1.0) - 765.0).abs() < 1e-9);
}
