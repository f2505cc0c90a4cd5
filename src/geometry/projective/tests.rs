use std::f64::consts::PI;

use glam::{DMat4, DVec3, DVec4, Vec3Swizzles};

use super::{Flattening, ProjectiveImage};
use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::section::tests::{
    area, assert_near, cuboid, edge_length, mesh_of, model, volume,
};
use crate::geometry::surface::Surface;

fn image(surface: &Surface, matrix: DMat4) -> Surface {
    Surface::derived(ProjectiveImage::new(surface.clone(), matrix, Flattening::Merged).unwrap())
}

/// The map that divides by `w`.
fn dividing_by(w: [f64; 4]) -> DMat4 {
    DMat4::from_cols(DVec4::X, DVec4::Y, DVec4::Z, w.into()).transpose()
}

/// The shadow on z = 0 of a light at this height over the origin.
fn shadow(height: f64) -> DMat4 {
    DMat4::from_scale(DVec3::new(1.0, 1.0, 0.0)) * dividing_by([0.0, 0.0, -1.0 / height, 1.0])
}

#[test]
fn a_cube_becomes_a_frustum_that_faces_outward() {
    let cube = cuboid([0.0, 0.0, 0.5], [2.0, 2.0, 1.0]);
    for mirror in [1.0, -1.0] {
        let matrix =
            DMat4::from_scale(DVec3::new(mirror, 1.0, 1.0)) * dividing_by([0.0, 0.0, 1.0, 1.0]);
        assert_near(volume(&image(&cube, matrix)), 0.5 / 3.0 * (4.0 + 2.0 + 1.0), 1e-12);
    }
}

#[test]
fn a_sphere_becomes_an_ellipsoid_with_its_normals_and_within_the_tolerance() {
    let egg = image(&Surface::sphere(DVec3::ZERO, 1.0).unwrap(), dividing_by([0.0, 0.0, 0.8, 1.0]));
    let (center, radii) = (DVec3::Z * -0.8 / 0.36, DVec3::new(1.0 / 0.6, 1.0 / 0.6, 1.0 / 0.36));
    assert!(egg.bounds().size().abs_diff_eq(2.0 * radii, 0.02));
    let mesh = egg.tessellate(&Projector::around(egg.bounds(), 1e-3));
    for triangle in 0..mesh.triangles.len() {
        let corners = mesh.corners(triangle).map(|corner| (corner - center) / radii);
        for (corner, normal) in corners.iter().zip(mesh.normals.triangle(triangle)) {
            assert!((corner / radii).normalize().distance(normal.as_dvec3()) < 0.01);
        }
        let middle = corners.into_iter().sum::<DVec3>() / 3.0;
        let distance = (1.0 - middle.length()) / (middle / radii).length();
        assert!(distance < 2e-3 * radii.z && distance <= f64::from(mesh.deviation[triangle]) * 1.5);
    }
}

#[test]
fn what_reaches_infinity_is_framed_nearby_and_has_no_other_branch() {
    let ball = Surface::sphere(DVec3::ZERO, 1.0).unwrap();
    for slope in [1.0, 2.0] {
        let sheet = image(&ball, dividing_by([0.0, 0.0, slope, 1.0]));
        let drawn = Bounds::from_iter(mesh_of(&sheet).positions.clone());
        assert!(sheet.has_poles() && sheet.find_opening().is_some());
        assert!(drawn.size().max_element() < 4.1 && sheet.bounds().size().max_element() < 4.1);
        assert_near(drawn.max.z, 1.0 / (1.0 + slope), 2e-3);
    }
    assert!(
        ProjectiveImage::new(ball, dividing_by([0.0, 0.0, 1.0, -2.0]), Flattening::Merged)
            .is_none()
    );
}

#[test]
fn a_shadow_is_one_layer_with_only_an_outline() {
    let straight_down = DMat4::from_scale(DVec3::new(1.0, 1.0, 0.0));
    let bars = model(&[
        cuboid([0.0, 0.0, 1.0], [3.0, 1.0, 1.0]),
        cuboid([0.0, 0.0, 3.0], [1.0, 3.0, 1.0]),
    ]);
    let radius = 5.0 / 8.0_f64.sqrt();
    for (solid, matrix, expected, tolerance) in [
        (Surface::mesh(bars.into()), straight_down, [5.0, 12.0], 1e-9),
        (cuboid([0.0, 0.0, 1.0], [2.0; 3]), shadow(4.0), [16.0, 16.0], 1e-9),
        (Surface::torus(DVec3::Z, 2.0, 1.0).unwrap(), straight_down, [8.0 * PI, 8.0 * PI], 2e-3),
        (Surface::cylinder(DVec3::Z, 1.0, 1.0).unwrap(), straight_down, [PI, 2.0 * PI], 2e-3),
        (
            Surface::sphere(2.0 * DVec3::Z, 1.0).unwrap(),
            shadow(5.0),
            [PI * radius * radius, 2.0 * PI * radius],
            2e-3,
        ),
    ] {
        let flat = image(&solid, matrix);
        assert_near(area(&flat), expected[0], tolerance);
        assert_near(edge_length(&flat), expected[1], tolerance);
        assert!(
            mesh_of(&flat).positions.iter().all(|point| point.z == 0.0 && point.xy().is_finite())
        );
    }
}

#[test]
fn a_map_onto_a_line_leaves_no_face() {
    let line = image(&cuboid([0.0; 3], [1.0; 3]), DMat4::from_scale(DVec3::X));
    assert!(mesh_of(&line).triangles.is_empty());
}

#[test]
fn a_wire_cube_keeps_its_twelve_edges() {
    let cube = cuboid([0.0, 0.0, 1.0], [2.0; 3]);
    let wires = ProjectiveImage::new(cube, shadow(4.0), Flattening::Layered).unwrap();
    assert_near(edge_length(&Surface::derived(wires)), 8.0 + 16.0 + 4.0 * 2.0_f64.sqrt(), 1e-12);
}
