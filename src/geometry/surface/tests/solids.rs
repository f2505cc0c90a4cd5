use std::f64::consts::PI;

use glam::{DVec2, DVec3};
use proptest::prelude::*;

use super::measures::*;
use crate::base::testing::seeded;
use crate::geometry::curve::testing::point;
use crate::geometry::surface::{Surface, SurfaceArgument};

const O: DVec3 = DVec3::ZERO;

#[test]
fn solids_are_closed_and_have_their_areas_and_volumes() {
    assert_solid(Surface::cuboid(DVec3::X, DVec3::new(1.0, 2.0, 3.0)), [22.0, 6.0]);
    assert_solid(Surface::sphere(DVec3::X, 3.0), [36.0 * PI, 36.0 * PI]);
    assert_solid(Surface::cylinder(DVec3::X, 1.0, 3.0), [8.0 * PI, 3.0 * PI]);
    assert_solid(Surface::cone(DVec3::X, 3.0, 4.0), [24.0 * PI, 12.0 * PI]);
    assert_solid(Surface::torus(DVec3::X, 2.0, 0.5), [4.0 * PI * PI, PI * PI]);
}

#[test]
fn bounds_are_exact() {
    let center = DVec3::new(1e8, 2.0, -3.0);
    for (surface, size) in [
        (Surface::sphere(center, 2.0), [4.0; 3]),
        (Surface::cone(center, 1.0, 5.0), [2.0, 2.0, 5.0]),
        (Surface::torus(center, 2.0, 0.5), [5.0, 5.0, 1.0]),
    ] {
        let bounds = surface.unwrap().bounds();
        assert_eq!((bounds.center(), bounds.size().to_array()), (center, size));
    }
}

#[test]
fn normals_are_correct_at_poles_and_apexes() {
    let ball = Surface::sphere(O, 1.0).unwrap().tessellate(&parallel(OBLIQUE, DVec3::Z, 1e4));
    assert!(corners(&ball).all(|(point, normal)| point.distance(normal) < 2e-4));
    let cone = Surface::cone(O, 3.0, 4.0).unwrap().tessellate(&default_view());
    assert!(corners(&cone).any(|(point, _)| point.z == 2.0));
    assert!(corners(&cone).all(|(_, normal)| (normal.z - 0.6).abs() < 1e-4 || normal.z == -1.0));
}

#[test]
fn triangle_count_depends_on_the_visible_part() {
    let (ball, spot) = (Surface::sphere(O, 1.0).unwrap(), DVec3::new(0.6, -0.48, 0.64));
    let rod = Surface::cylinder(O, 1.0, 2.0).unwrap();
    for (surface, projector, max_triangles) in [
        (&ball, parallel(OBLIQUE, O, 3.0), 200),
        (&ball, parallel(OBLIQUE, spot, 3e8), 3000),
        (&ball, parallel(spot.any_orthonormal_vector(), spot, 3e8), 12_000),
        (&ball, perspective(0.3 * spot, -spot, 2000.0), 60_000),
        (&ball, perspective(spot, -spot, 2000.0), 90_000),
        (&rod, parallel(OBLIQUE, O, 300.0), 2000),
        (&rod, parallel(OBLIQUE, DVec3::new(0.6, -0.8, 0.1), 3e8), 4000),
        (&rod, perspective(0.3 * spot, -spot, 2000.0), 9000),
    ] {
        let mesh = surface.tessellate(&projector);
        assert!(
            mesh.triangles.len() < max_triangles,
            "{} is past {max_triangles}",
            mesh.triangles.len()
        );
        assert!(is_watertight(&mesh));
    }
}

#[test]
fn size_errors_name_their_argument() {
    assert_eq!(faulty_argument(Surface::sphere(O, 0.0)), SurfaceArgument::Radius);
    assert_eq!(faulty_argument(Surface::cone(O, 1.0, -1.0)), SurfaceArgument::Height);
    assert_eq!(faulty_argument(Surface::torus(O, 1.0, f64::NAN)), SurfaceArgument::TubeRadius);
    assert_eq!(faulty_argument(Surface::cuboid(O, DVec3::X)), SurfaceArgument::Size);
    assert_eq!(Surface::cuboid(O, DVec3::new(1.0, 0.0, 1.0)).unwrap().triangle_count(), 2);
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_sphere_is_within_the_tolerance_at_any_zoom(eye in point(), spot in point(), zoom in -1.0..8.0) {
        let scale = libm::exp10(zoom);
        let projector = parallel(eye, 2.0 * spot.normalize(), scale);
        let tessellation = Surface::sphere(O, 2.0).unwrap().tessellate(&projector);
        prop_assert!(is_watertight(&tessellation));
        prop_assert!(worst_error(&tessellation, &projector, |point| point.length() - 2.0) * scale <= 0.101);
    }

    #[test]
    fn a_torus_is_within_the_tolerance(eye in point(), tube in 0.05..1.9, scale in 1.0..60.0) {
        let projector = parallel(eye, O, scale);
        let tessellation = Surface::torus(O, 2.0, tube).unwrap().tessellate(&projector);
        let distance = |p: DVec3| DVec2::new(p.truncate().length() - 2.0, p.z).length() - tube;
        prop_assert!(worst_error(&tessellation, &projector, distance) * scale <= 0.101);
    }

    #[test]
    fn framing_points_reach_the_outline(heading in point()) {
        let ball = Surface::sphere(DVec3::ONE, 2.0).unwrap();
        let reach = |&point: &DVec3| (point - 1.0).dot(heading.normalize());
        let farthest = ball.framing_points().iter().map(reach).fold(0.0, f64::max);
        prop_assert!((1.96..=2.0).contains(&farthest));
    }
}
