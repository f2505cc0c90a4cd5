use glam::{DQuat, DVec3};
use proptest::prelude::*;

use super::{Bvh, Ray};
use crate::base::testing::seeded;
use crate::base::{Bounds, unit_vector};

type Triangle = [DVec3; 3];

fn tree(triangles: &[Triangle]) -> Bvh {
    Bvh::new(triangles.iter().map(|&corners| Bounds::from_iter(corners)), 4)
}

/// Returns the distance and index of the nearest triangle, and the number of triangles tested.
fn cast(bvh: &Bvh, triangles: &[Triangle], ray: &Ray) -> (Option<(f64, usize)>, usize) {
    let mut tests = 0;
    let hit = bvh.nearest_hit(ray, f64::INFINITY, |index, _| {
        tests += 1;
        Some((ray.intersect_triangle(triangles[index])?.0, index))
    });
    (hit, tests)
}

/// Solves origin + t × direction = a + u (b − a) + v (c − a) by inverting the matrix.
fn solve([a, b, c]: Triangle, origin: DVec3, direction: DVec3) -> Option<f64> {
    let matrix = glam::DMat3::from_cols(b - a, c - a, -direction.normalize());
    let DVec3 { x: u, y: v, z: t } = matrix.inverse() * (origin - a);
    (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && t >= 0.0).then_some(t)
}

/// Returns two triangles for each cell of a square grid, whose vertices `point` places.
fn grid(cells: u32, point: impl Fn(u32, u32) -> DVec3) -> Vec<Triangle> {
    let cell = |index: u32| {
        let (i, j) = (index % cells, index / cells);
        let [a, b, c, d] = [point(i, j), point(i + 1, j), point(i + 1, j + 1), point(i, j + 1)];
        [[a, b, c], [a, c, d]]
    };
    (0..cells * cells).flat_map(cell).collect()
}

fn vector(size: f64) -> impl Strategy<Value = DVec3> {
    [-size..size, -size..size, -size..size].prop_map(DVec3::from)
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn the_nearest_hit_is_that_of_brute_force(
        soup in prop::collection::vec((vector(4.0), vector(2.0), vector(2.0)), 1..200),
        origins in prop::collection::vec(vector(6.0), 16),
    ) {
        let triangles = Vec::from_iter(soup.iter().map(|&(a, b, c)| [a, a + b, a + c]));
        let bvh = tree(&triangles);
        for (k, &origin) in origins.iter().enumerate() {
            // Every other ray is aimed at a triangle, so that many of them hit.
            let [a, b, c] = triangles[k % triangles.len()];
            let direction = if k % 2 == 0 { (a + b + c) / 3.0 - origin } else { a };
            let hits = triangles.iter().enumerate();
            let hits = hits.filter_map(|(index, &it)| Some((solve(it, origin, direction)?, index)));
            let expected = hits.min_by(|a, b| a.0.total_cmp(&b.0));
            let (found, _) = cast(&bvh, &triangles, &Ray::new(origin, direction).unwrap());
            prop_assert_eq!(found.map(|hit| hit.1), expected.map(|hit| hit.1));
            prop_assert!(found.zip(expected).is_none_or(|(a, b)| (a.0 - b.0).abs() < 1e-9));
        }
    }

    #[test]
    fn no_ray_escapes_a_closed_mesh_through_an_edge_or_a_vertex(
        turn in prop_oneof![Just(DVec3::ZERO), vector(3.0)],
        center in prop_oneof![vector(1.0), vector(1e6)],
        inside in prop_oneof![Just(DVec3::ZERO), vector(0.5)],
        along in 0.0..1.0,
    ) {
        let sphere = grid(8, |i, j| {
            let [around, up] = [45.0 * f64::from(i % 8), 22.5 * f64::from(j)].map(unit_vector);
            center + DQuat::from_scaled_axis(turn) * (around * up.y).extend(up.x)
        });
        let (bvh, origin) = (tree(&sphere), center + inside);
        for target in sphere.iter().flat_map(|&[a, b, c]| [a, a.lerp(b, along), a.lerp(c, along)]) {
            let (hit, _) = cast(&bvh, &sphere, &Ray::new(origin, target - origin).unwrap());
            prop_assert!(hit.is_some_and(|(t, _)| (t - origin.distance(target)).abs() < 1e-8));
        }
    }
}

#[test]
fn a_hit_has_its_distance_and_barycentric_coordinates() {
    let triangle = [DVec3::ZERO, DVec3::X * 4.0, DVec3::Y * 2.0];
    let hit = |origin: [f64; 3], direction| {
        Ray::new(origin.into(), direction).unwrap().intersect_triangle(triangle)
    };
    let weights = DVec3::new(0.25, 0.25, 0.5);
    assert_eq!(hit([1.0, 1.0, 3.0], DVec3::Z * -1e300), Some((3.0, weights)));
    assert_eq!(hit([1.0, 1.0, -2.0], DVec3::Z * 1e-300), Some((2.0, weights)));
    assert_eq!(hit([1.0, 1.0, 3.0], DVec3::Z), None, "behind the origin");
    assert_eq!(hit([-1.0, 1.0, 0.0], DVec3::X), None, "edge-on");
}

#[test]
fn the_side_of_an_edge_is_exact_where_its_products_round_to_the_same_number() {
    // The edge misses the z axis by about 1e-32, since (1 + e)(1 − e) is not quite 1.
    let (e, ray) = (f64::EPSILON, Ray::new(DVec3::NEG_Z, DVec3::Z).unwrap());
    let (a, b) = (DVec3::new(1.0 + e, 1.0, 0.0), DVec3::new(-1.0, e - 1.0, 0.0));
    let hits = [DVec3::X, DVec3::Y].map(|c| ray.intersect_triangle([a, b, c]).is_some());
    assert_eq!(hits, [true, false]);
}

#[test]
fn a_ray_tests_few_triangles_in_a_tree_that_is_the_same_on_any_number_of_threads() {
    let terrain = grid(64, |i, j| DVec3::new(i.into(), j.into(), (i * j % 3).into()));
    let [serial, parallel] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| tree(&terrain))
    });
    assert!(serial == parallel);
    for (index, &[a, b, c]) in terrain.iter().enumerate().step_by(97) {
        let ray = Ray::new(((a + b + c) / 3.0).with_z(9.0), DVec3::NEG_Z).unwrap();
        let (hit, tests) = cast(&parallel, &terrain, &ray);
        assert!(hit.is_some_and(|hit| hit.1 == index) && tests <= 12, "{hit:?} in {tests} tests");
    }
}

#[test]
fn degenerate_input_still_gives_the_nearest_hit() {
    let wall = |x: f64| [[x, -1.0, -1.0], [x, 1.0, -1.0], [x, 0.0, 1.0]].map(DVec3::from);
    let ray = Ray::new(DVec3::ZERO, DVec3::X).unwrap();
    let hit = |triangles: Vec<Triangle>| cast(&tree(&triangles), &triangles, &ray).0;
    assert_eq!(hit(Vec::new()), None);
    assert_eq!(hit(vec![wall(f64::INFINITY), wall(f64::NAN), wall(2.0)]), Some((2.0, 2)));
    assert_eq!(hit(vec![wall(2.0); 100]), Some((2.0, 99)), "the last of equals wins");
    // Each SAH split peels off one of these, which would make a tree 190 levels deep.
    assert_eq!(hit((0..190).map(|k| wall(libm::ldexp(1.0, 5 * k))).collect()), Some((1.0, 0)));
}

#[test]
fn a_ray_needs_a_direction_and_finite_numbers() {
    let (zero, x) = (DVec3::ZERO, DVec3::X);
    for (origin, direction) in [(x, zero), (x, DVec3::INFINITY), (x, DVec3::NAN), (DVec3::NAN, x)] {
        assert!(Ray::new(origin, direction).is_none());
    }
}
