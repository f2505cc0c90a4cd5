use glam::{DQuat, DVec3, dvec3};
use proptest::prelude::*;

use super::*;
use crate::base::testing::seeded;
use crate::base::unit_vector;
use crate::geometry::mesh::{Mesh, weld};

const ACCURACY: Accuracy = Accuracy { relative: 1e-4, absolute: 1e-6, threshold: 1e-6 };

type Triangle = [DVec3; 3];

fn surface(triangles: impl IntoIterator<Item = Triangle>) -> SimplexSet {
    let positions = Vec::from_iter(triangles.into_iter().flatten());
    let indices = (0..positions.len() as u32 / 3).map(|it| [3 * it, 3 * it + 1, 3 * it + 2]);
    let triangles = indices.collect();
    let mesh = weld(Mesh::new(positions, triangles));
    SimplexSet::new(&mesh.positions, &mesh.triangles, [], 1e-6)
}

fn loose(simplices: impl IntoIterator<Item = Simplex>) -> SimplexSet {
    SimplexSet::new(&[], &[], simplices, 0.0)
}

/// A parallelogram of `n` by `n` cells.
fn grid(origin: DVec3, [u, v]: [DVec3; 2], n: u32) -> Vec<Triangle> {
    let at = |i: u32, j: u32| origin + (u * f64::from(i) + v * f64::from(j)) / f64::from(n);
    let cell = |(i, j)| {
        [[at(i, j), at(i + 1, j), at(i + 1, j + 1)], [at(i, j), at(i + 1, j + 1), at(i, j + 1)]]
    };
    (0..n * n).map(|index| (index % n, index / n)).flat_map(cell).collect()
}

fn rectangle([left, right]: [f64; 2], n: u32) -> Vec<Triangle> {
    grid(DVec3::X * left, [DVec3::X * (right - left), DVec3::Y], n)
}

/// The cube from -1 to 1. Its top comes last.
fn cube(n: u32) -> Vec<Triangle> {
    let face = |index: usize| {
        let [normal, u, v] = [0, 1, 2].map(|step| DVec3::AXES[(index / 2 + step) % 3]);
        grid(normal * [-1.0, 1.0][index % 2] - u - v, [2.0 * u, 2.0 * v], n)
    };
    (0..6).flat_map(face).collect()
}

fn mapped(triangles: Vec<Triangle>, map: impl Fn(DVec3) -> DVec3) -> SimplexSet {
    surface(triangles.into_iter().map(|triangle| triangle.map(&map)))
}

fn on_circle(index: u32, count: u32) -> DVec3 {
    unit_vector(360.0 * f64::from(index % count) / f64::from(count)).extend(0.0)
}

/// A regular polygon, cut into triangles from its vertex `apex`.
fn fan(count: u32, apex: u32) -> Vec<Triangle> {
    (1..count - 1).map(|k| [0, k, k + 1].map(|it| on_circle(apex + it, count))).collect()
}

/// The unit polygon with a hole of radius `inner`.
fn ring(count: u32, inner: f64) -> Vec<Triangle> {
    let sector = |k| {
        let (a, b) = (on_circle(k, count), on_circle(k + 1, count));
        [[a, b, b * inner], [a, b * inner, a * inner]]
    };
    (0..count).flat_map(sector).collect()
}

fn area(simplices: &[Simplex]) -> f64 {
    simplices.iter().map(|simplex| simplex.vector_area().length()).sum()
}

#[track_caller]
fn assert_distance(a: &SimplexSet, b: &SimplexSet, expected: f64) {
    for sets in [[a, b], [b, a]] {
        let found = hausdorff(sets, ACCURACY).distance;
        let is_close = found <= expected + 1e-9 && found >= expected * (1.0 - 1e-4) - 2e-6;
        assert!(is_close, "{found} is not {expected}");
    }
}

#[test]
fn boxes_are_as_far_apart_as_their_corners() {
    let offset = dvec3(0.03, 0.04, 0.12);
    assert_distance(&surface(cube(1)), &mapped(cube(5), |it| it + offset), 0.13);
    assert_distance(&surface(cube(4)), &mapped(cube(3), |it| it * 1.5), 0.75_f64.sqrt());
    assert_distance(&surface(cube(7)), &surface(cube(5)), 0.0);
}

#[test]
fn concentric_spheres_differ_by_their_radii() {
    let sphere = |radius: f64| mapped(cube(6), |it| it.normalize() * radius);
    assert_distance(&sphere(1.0), &sphere(1.25), 0.25);
}

#[test]
fn the_farthest_point_may_be_inside_a_triangle() {
    let (closed, open) = (surface(cube(1)), surface(cube(1)[..10].to_vec()));
    assert_distance(&closed, &open, 1.0);
    assert!(hausdorff([&open, &closed], ACCURACY).point.abs_diff_eq(DVec3::Z, 1e-3));
    let apothem = 0.3 * unit_vector(180.0 / 48.0).x;
    assert_distance(&surface(fan(48, 5)), &surface(ring(48, 0.3)), apothem);
    let slotted = [rectangle([0.0, 0.3], 3), rectangle([0.3002, 1.0], 4)].concat();
    assert_distance(&surface(rectangle([0.0, 1.0], 1)), &surface(slotted), 1e-4);
}

#[test]
fn fans_of_one_disc_are_the_same_surface_after_rounding() {
    let turn = DQuat::from_xyzw(0.1, 0.5, 0.3, 0.8).normalize();
    let disc = |apex| mapped(fan(300, apex), |it| (turn * it).as_vec3().as_dvec3());
    assert!(hausdorff([&disc(0), &disc(77)], ACCURACY).distance < 2e-7);
}

#[test]
fn points_and_segments_are_measured_too() {
    let corners = [DVec3::ZERO, DVec3::X, dvec3(1.0, 1.0, 0.0), DVec3::Y];
    let points = loose(corners.map(Simplex::Point));
    let sides = loose([0, 1, 2, 3].map(|k| Simplex::Segment([corners[k], corners[(k + 1) % 4]])));
    let square = surface(rectangle([0.0, 1.0], 1));
    assert_distance(&points, &square, 0.5_f64.sqrt());
    assert_distance(&sides, &square, 0.5);
    assert_distance(&points, &sides, 0.5);
}

#[test]
fn a_loose_accuracy_still_tells_the_side_of_the_threshold() {
    let slotted = surface([rectangle([0.0, 0.3], 1), rectangle([0.32, 1.0], 1)].concat());
    let accuracy = Accuracy { absolute: 0.1, threshold: 0.0099, ..ACCURACY };
    assert!(hausdorff([&surface(rectangle([0.0, 1.0], 1)), &slotted], accuracy).distance > 0.0099);
}

#[test]
fn the_far_part_of_a_filled_hole_is_the_hole() {
    let (disc, holed) = (surface(fan(48, 5)), surface(ring(48, 0.3)));
    let Partition { near, far } = partition(&disc, &holed, 1e-6, |_| 1e-3);
    let whole = area(disc.simplices());
    assert!((area(&far) / whole - 0.09).abs() < 1e-4, "{}", area(&far) / whole);
    assert!((area(&near) + area(&far) - whole).abs() < 1e-9);
    assert!(far.len() < 1000, "{}", far.len());
    assert_eq!(partition(&holed, &disc, 1e-6, |_| 1e-3).far, []);
}

#[test]
fn the_near_part_around_a_point_is_a_disc() {
    let point = loose([Simplex::Point(dvec3(0.5, 0.4, 0.4))]);
    let Partition { near, .. } =
        partition(&surface(rectangle([0.0, 1.0], 1)), &point, 0.5, |_| 1e-3);
    assert!((area(&near) - 0.09 * std::f64::consts::PI).abs() < 1e-3, "{}", area(&near));
}

#[test]
fn a_slightly_moved_face_is_far_as_a_whole() {
    let taller = mapped(cube(1), |it| it.with_z(if it.z > 0.0 { 1.0001 } else { it.z }));
    let Partition { far, .. } = partition(&surface(cube(1)), &taller, 1e-6, |_| 1e-3);
    assert!((area(&far) - 4.0).abs() < 1e-3 && far.len() < 20, "{} {}", area(&far), far.len());
}

/// The greatest distance from a lattice of points on `from` to `to`, with no tree and no bounds.
fn sampled_distance(from: &SimplexSet, to: &SimplexSet, steps: u32) -> f64 {
    let mut farthest = 0.0_f64;
    for simplex in from.simplices() {
        let &[a, b, c] = simplex.corners() else { unreachable!() };
        for (i, j) in (0..=steps).flat_map(|i| (0..=steps - i).map(move |j| (i, j))) {
            let point = a + ((b - a) * f64::from(i) + (c - a) * f64::from(j)) / f64::from(steps);
            let distances = to.simplices().iter().map(|it| it.distance_squared(point));
            farthest = farthest.max(distances.fold(f64::INFINITY, f64::min));
        }
    }
    farthest.sqrt()
}

/// Asserts that the distance is that of the point which was found, and that no sample is farther.
fn assert_no_sample_is_farther(a: &SimplexSet, b: &SimplexSet, steps: u32) {
    let found = hausdorff([a, b], ACCURACY);
    let sampled = sampled_distance(a, b, steps).max(sampled_distance(b, a, steps));
    assert!(sampled <= found.distance * (1.0 + 1e-4) + 2e-6, "{sampled} {found:?}");
    let point = loose([Simplex::Triangle([found.point; 3])]);
    let [to_a, to_b] = [a, b].map(|set| sampled_distance(&point, set, 1));
    assert!(to_a.min(to_b) < 1e-9 && (to_a.max(to_b) - found.distance).abs() < 1e-9);
}

fn any_point() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-1.0..1.0).prop_map(DVec3::from)
}

proptest! {
    #![proptest_config(seeded(32))]

    #[test]
    fn no_point_of_a_triangle_is_nearer_than_its_nearest(
        corners in prop::array::uniform3(any_point()),
        point in any_point(),
    ) {
        let nearest = Simplex::Triangle(corners).nearest_point(point);
        // The condition for the projection onto a convex set.
        prop_assert!(corners.iter().all(|&it| (it - nearest).dot(point - nearest) < 1e-12));
        let part = |k: usize| Simplex::Triangle([nearest, corners[k], corners[(k + 1) % 3]]);
        prop_assert!(area(&[0, 1, 2].map(part)) < area(&[Simplex::Triangle(corners)]) + 1e-12);
    }

    #[test]
    fn random_triangles_agree_with_brute_force(
        a in prop::collection::vec(prop::array::uniform3(any_point()), 1..8),
        b in prop::collection::vec(prop::array::uniform3(any_point()), 1..8),
    ) {
        assert_no_sample_is_farther(&surface(a), &surface(b), 16);
    }

    #[test]
    fn flat_faces_with_random_holes_agree_with_brute_force(
        holes in prop::collection::vec(0..72_usize, 1..12),
        cells in 1..5_u32,
    ) {
        let kept = rectangle([0.0, 1.0], 6).into_iter().enumerate();
        let holed = surface(kept.filter(|(index, _)| !holes.contains(index)).map(|it| it.1));
        let whole = surface(rectangle([0.0, 1.0], cells));
        assert_no_sample_is_farther(&whole, &holed, 5);
        let missing = 1.0 - area(holed.simplices());
        prop_assert!((area(&partition(&whole, &holed, 1e-6, |_| 1e-3).far) - missing).abs() < 1e-3);
    }
}
