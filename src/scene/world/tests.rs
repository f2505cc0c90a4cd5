use std::sync::Arc;

use glam::{DAffine3, DQuat, DVec3};
use proptest::prelude::*;

use super::{World, WorldSolid};
use crate::base::testing::seeded;
use crate::geometry::bvh::Ray;
use crate::geometry::surface::Surface;
use crate::scene::object::{Object, Shape};
use crate::scene::solid::Solid;

fn object(surface: Surface, transform: DAffine3) -> Object {
    let (material, edges, stroke) = (None, None, None);
    let solid = Solid {
        surface,
        has_fixed_mesh: false,
        material,
        edges,
        isolines: [0; 2],
        stroke,
        hatch: None,
        finish: Default::default(),
        is_inside_out: false,
        parts: Vec::new(),
        has_given_color_range: false,
        part: Default::default(),
    };
    Object { transform: Some(Arc::new(transform)), ..Shape::Solid(Box::new(solid)).into() }
}

fn vector(low: f64, high: f64) -> impl Strategy<Value = DVec3> {
    [low..high, low..high, low..high].prop_map(DVec3::from)
}

/// Any rotation and translation, after a stretch that may also be a reflection.
fn transform() -> impl Strategy<Value = DAffine3> {
    let parts = (vector(0.3, 2.0), any::<bool>(), vector(-3.0, 3.0), vector(-4.0, 4.0));
    parts.prop_map(|(scale, is_mirrored, turn, shift)| {
        let scale = if is_mirrored { -scale } else { scale };
        DAffine3::from_scale_rotation_translation(scale, DQuat::from_scaled_axis(turn), shift)
    })
}

/// Returns the distance at which a ray enters the transformed unit cube, by the slab method.
fn enter_cube(transform: DAffine3, ray: &Ray) -> Option<f64> {
    let origin = transform.inverse().transform_point3(ray.point(0.0));
    let direction = transform.inverse().transform_vector3(ray.direction());
    let [a, b] = [-0.5, 0.5].map(|side| (side - origin) / direction);
    let entry = a.min(b).max_element();
    (entry <= a.max(b).min_element()).then_some(entry)
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_ray_meets_the_nearest_of_many_boxes(
        transforms in prop::collection::vec(transform(), 1..40),
        targets in prop::collection::vec(vector(-4.0, 4.0), 24),
    ) {
        let cube = Surface::cuboid(DVec3::ZERO, DVec3::ONE).unwrap();
        let objects = Vec::from_iter(transforms.iter().map(|&it| object(cube.clone(), it)));
        let world = World::new(objects.iter(), 1e-3);
        let origin = DVec3::new(9.0, -11.0, 7.0);
        for target in targets.into_iter().chain([transforms[0].translation]) {
            let ray = Ray::new(origin, target - origin).unwrap();
            let hits = transforms.iter().enumerate();
            let hits = hits.filter_map(|(index, &it)| Some((enter_cube(it, &ray)?, index)));
            let expected = hits.min_by(|a, b| a.0.total_cmp(&b.0));
            let found = world.cast_ray(&ray);
            prop_assert_eq!(found.map(|hit| hit.object_index), expected.map(|hit| hit.1));
            prop_assert!(found.zip(expected).is_none_or(|(a, b)| (a.distance - b.0).abs() < 1e-9));
        }
    }

    #[test]
    fn an_ellipsoid_is_within_the_tolerance_and_faces_outward(transform in transform()) {
        let sphere = object(Surface::sphere(DVec3::ZERO, 1.0).unwrap(), transform);
        let tolerance = 0.01;
        let mesh = WorldSolid::new(&sphere).unwrap().mesh(tolerance);
        let inverse = transform.inverse();
        for triangle in 0..mesh.triangles.len() {
            let corners @ [a, b, c] = mesh.corners(triangle);
            let face = (b - a).cross(c - a).normalize();
            // The ellipsoid reaches this far past the triangle's plane.
            let reach = (transform.matrix3.transpose() * face).length();
            let gap = reach - face.dot(a - transform.translation);
            prop_assert!(gap <= tolerance && gap <= 1.001 * f64::from(mesh.deviation[triangle]));
            for (corner, normal) in corners.into_iter().zip(mesh.normals.triangle(triangle)) {
                let gradient = inverse.matrix3.transpose() * inverse.transform_point3(corner);
                prop_assert!(gradient.normalize().abs_diff_eq(normal.as_dvec3(), 1e-5));
            }
        }
    }
}

#[test]
fn only_the_solids_that_a_ray_reaches_are_tessellated() {
    let sphere = |k: u32| {
        let center = DVec3::new(f64::from(k % 10), f64::from(k / 10), 0.0) * 4.0;
        object(Surface::sphere(center, 1.0).unwrap(), DAffine3::IDENTITY)
    };
    let objects: Vec<_> = (0..100).map(sphere).collect();
    let world = World::new(objects.iter(), 1e-3);
    assert_eq!(world.mesh_count(), 0);
    let hit = world.cast_ray(&Ray::new(DVec3::new(8.0, 12.0, 5.0), DVec3::NEG_Z).unwrap());
    assert_eq!(hit.map(|hit| hit.object_index), Some(32));
    assert_eq!(world.mesh_count(), 1);
}
