use glam::{DVec2, DVec3, DVec4, Vec3Swizzles};
use image::RgbaImage;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::base::color::Color;
use crate::base::testing::seeded;
use crate::render::display_list::{DisplayList, Lighting, ProjectedMesh, SurfacePaint};
use crate::render::raster::testing::*;
use crate::render::raster::to_image;

fn paint(meshes: Vec<ProjectedMesh>) -> RgbaImage {
    to_image(&display_list(surfaces(meshes)))
}

/// Triangulates a plane that extends past the page, as an irregular grid of cells about `step`
/// pixels wide.
fn plane(step: f64, depth: impl Fn(DVec2) -> f64) -> Vec<[DVec3; 3]> {
    let corner = |i: i32, j: i32| {
        let jitter = DVec2::new(f64::from(i * j % 3), f64::from((i + j * j) % 3)) / 8.0;
        let at = (DVec2::new(i.into(), j.into()) + jitter - 1.0) * step;
        at.extend(depth(at))
    };
    let count = (160.0 / step) as i32 + 3;
    let cells = (0..count * count).map(|index| (index % count, index / count));
    let halves = |(i, j)| {
        let [a, b, c, d] = [corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)];
        [[a, b, c], [a, d, c]]
    };
    cells.flat_map(halves).collect()
}

#[track_caller]
fn assert_all(image: &RgbaImage, expected: [u8; 4]) {
    pixel_coordinates().for_each(|(x, y)| assert_eq!(pixel(image, x, y), expected, "at {x}, {y}"));
}

#[test]
fn triangles_of_any_size_neither_overlap_nor_leave_seams() {
    for step in [0.9, 4.0, 19.0, 64.0, 700.0] {
        for (alpha, byte) in [(1.0, 255), (0.4, 102)] {
            let meshes = vec![projected_mesh(&plane(step, |at| at.x), Color { alpha, ..RED })];
            for antialias in [true, false] {
                let image =
                    to_image(&DisplayList { antialias, ..display_list(surfaces(meshes.clone())) });
                assert_all(&image, [255, 0, 0, byte]);
            }
        }
    }
}

#[test]
fn later_coplanar_mesh_wins() {
    for (slope, offset) in [(0.0, 0.0), (0.37, -900.0), (55.5, 3.0), (1.3, 1e9)] {
        let depth = |at: DVec2| offset + slope * (at.x - 0.71 * at.y);
        for [first, second] in [[3.3, 410.0], [410.0, 3.3], [17.0, 23.0]] {
            let pair = |below: f32, above: f32| {
                let below = projected_mesh(&plane(first, depth), Color { alpha: below, ..RED });
                paint(vec![
                    below,
                    projected_mesh(&plane(second, depth), Color { alpha: above, ..BLUE }),
                ])
            };
            assert_all(&pair(1.0, 1.0), [0, 0, 255, 255]);
            assert_all(&pair(0.4, 1.0), [0, 0, 255, 255]);
            assert_all(&pair(1.0, 0.4), [153, 0, 102, 255]);
            assert_all(&pair(0.6, 0.6), [73, 0, 182, 214]);
        }
    }
}

#[test]
fn planes_intersect_accurately_at_large_depths() {
    for offset in [0.0, -1e9] {
        let rising = projected_mesh(&plane(50.0, |at| offset + at.x - 70.5), RED);
        let image = paint(vec![rising, projected_mesh(&plane(31.0, |_| offset), BLUE)]);
        for y in 0..SIZE.y {
            assert_eq!([69, 70, 71].map(|x| pixel(&image, x, y)[0]), [0, 128, 255]);
        }
    }
}

#[test]
fn pixels_are_shaded_at_their_centres() {
    let corners = [[-300.0, -9.0, 0.0], [400.0, -9.0, 90.0], [70.0, 400.0, 0.0]].map(DVec3::from);
    let mut mesh = projected_mesh(&[corners], RED);
    let colors = [RED, Color { alpha: 0.5, ..Color::WHITE }, BLUE].into();
    (mesh.material.paint, mesh.material.lit) =
        (SurfacePaint::Ramp { colors, value: DVec4::X / 150.0 }, true);
    let (image, lighting) = (paint(vec![mesh.clone()]), Lighting::studio(DVec4::Z));
    for (x, y) in pixel_coordinates() {
        let color = mesh.color_at(0, DVec2::new(x.into(), y.into()) + 0.5, &lighting);
        let found = glam::Vec4::from(pixel(&image, x, y).map(f32::from));
        assert!(found.abs_diff_eq(color.rgb.extend(color.alpha) * 255.0, 0.51), "at {x}, {y}");
    }
}

/// A vertex on the subpixel grid, so that snapping does not change which samples are covered.
fn corner() -> impl Strategy<Value = DVec3> {
    (-9_000..47_000, -9_000..35_000, -50.0..50.0)
        .prop_map(|(x, y, z)| DVec3::new(f64::from(x) / 256.0, f64::from(y) / 256.0, z))
}

fn color() -> impl Strategy<Value = Color> {
    let alpha = prop_oneof![1 => Just(1.0_f32), 4 => 0.1_f32..0.9];
    (any::<[u8; 3]>(), alpha).prop_map(|(bytes, alpha)| Color { alpha, ..Color::from_bytes(bytes) })
}

/// The reference colour at a point: the triangles there, sorted by depth and blended over white.
fn ray_cast(triangles: &[([DVec3; 3], Color)], at: DVec2) -> glam::Vec3 {
    let hit = |&(corners, color): &([DVec3; 3], Color)| {
        let [a, b, c] = corners.map(|corner| corner.xy() - at);
        let areas = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
        let weights = areas / areas.element_sum();
        let depth = weights.dot(corners.map(|corner| corner.z).into());
        (weights.min_element() > 0.0).then_some((depth, color))
    };
    let mut hits: Vec<_> = triangles.iter().filter_map(hit).collect();
    hits.sort_by(|a, b| a.0.total_cmp(&b.0));
    hits.iter().fold(glam::Vec3::ONE, |below, (_, color)| below.lerp(color.rgb, color.alpha))
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn every_sample_blends_in_order_of_depth(triangles in vec(([corner(), corner(), corner()], color()), 1..40)) {
        let meshes = triangles.iter().map(|&(corners, color)| projected_mesh(&[corners], color)).collect();
        let image = to_image(&DisplayList { background: Color::WHITE, ..display_list(surfaces(meshes)) });
        let samples = [[9, 5], [7, 11], [13, 9], [5, 3], [3, 13], [1, 7], [11, 15], [15, 1]];
        let is_wrong = |&(x, y): &(u32, u32)| {
            let positions = samples.map(|[i, j]| glam::UVec2::new(16 * x + i, 16 * y + j).as_dvec2() / 16.0);
            let expected = positions.map(|at| ray_cast(&triangles, at)).iter().sum::<glam::Vec3>() * (255.0 / 8.0);
            !glam::Vec4::from(pixel(&image, x, y).map(f32::from)).truncate().abs_diff_eq(expected, 0.6)
        };
        // Near the intersection of two triangles, a few samples fall within the depth tolerance.
        let wrong = pixel_coordinates().filter(is_wrong).count();
        prop_assert!(wrong <= 2 * triangles.len(), "{wrong}");
    }
}
