//! Tests of surface export, against ray casting and against the rasterizer.

use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3, DVec4, Vec3Swizzles, Vec4};
use proptest::prelude::*;

use super::bsp::partition;
use super::face::BspFace;
use super::line::SplitLine;
use crate::base::color::Color;
use crate::base::testing::seeded;
use crate::base::unit_vector;
use crate::export::vector::testing::{BLUE, PAGE, RED, page, render_with_resvg, svg_of};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{Mesh, Normals};
use crate::render::display_list::{
    DisplayList, LayerContent, Lighting, MeshGroup, NormalSource, ProjectedMesh, ShadingMaterial,
    SurfacePaint,
};
use crate::render::raster;

fn unlit(color: Color, opacity: f32) -> ShadingMaterial {
    ShadingMaterial {
        paint: SurfacePaint::Solid(color),
        opacity,
        lit: false,
        is_flat_fill: false,
        is_turned_away: false,
        occludes: None,
    }
}

fn lit(opacity: f32) -> ShadingMaterial {
    ShadingMaterial { lit: true, ..unlit(Color::DEFAULT_SOLID, opacity) }
}

fn project(mesh: Mesh, normals: Option<Normals>, material: ShadingMaterial) -> ProjectedMesh {
    let matrix = DMat4::IDENTITY;
    let projector = Projector { matrix, region: PAGE, tolerance: 0.1, measures_depth: true };
    let normals = normals.map_or(NormalSource::Faces, NormalSource::Generated);
    ProjectedMesh::new(Arc::new(mesh), normals, &projector, matrix, material)
}

/// A ball of radius 30 in the middle of the page, with `2 * rings * rings` quadrilaterals.
fn ball(rings: u32, is_smooth: bool, material: ShadingMaterial) -> ProjectedMesh {
    let (mut mesh, mut vectors, around) = (Mesh::default(), Vec::new(), 2 * rings);
    for (ring, step) in (0..=rings).flat_map(|ring| (0..around).map(move |step| (ring, step))) {
        let [down, along] =
            [ring, step].map(|k| unit_vector(180.0 * f64::from(k) / f64::from(rings)));
        let normal = DMat4::from_rotation_x(1.0).transform_vector3((along * down.y).extend(down.x));
        mesh.positions.push(DVec3::new(48.0, 48.0, 0.0) + 30.0 * normal);
        vectors.push(normal.as_vec3());
        if ring > 0 {
            let [a, b] = [step, (step + 1) % around].map(|step| ring * around + step);
            mesh.triangles.extend([[a, b, b - around], [a, b - around, a - around]]);
        }
    }
    let normals = is_smooth.then(|| Normals::per_vertex(vectors, &mesh.triangles));
    project(mesh, normals, material)
}

/// A quadrilateral that passes through the ball: behind it on the left, in front on the right.
fn tilted_quad(opacity: f32) -> ProjectedMesh {
    let corners = [[4.0, 30.0], [92.0, 34.0], [92.0, 60.0], [4.0, 56.0]];
    let positions = corners.map(|[x, y]| DVec3::new(x, y, x - 40.0)).into();
    let mesh = Mesh { positions, triangles: vec![[0, 1, 2], [0, 2, 3]], ..Mesh::default() };
    project(mesh, None, ShadingMaterial { is_flat_fill: true, ..unlit(RED, opacity) })
}

fn scene(meshes: Vec<ProjectedMesh>) -> DisplayList {
    page(LayerContent::Surfaces(MeshGroup { meshes, lighting: Lighting::studio(DVec4::Z) }))
}

/// Asserts that the SVG embeds `images` images and matches the rasterizer's output, on both a white
/// and a transparent background.
#[track_caller]
fn assert_matches(meshes: Vec<ProjectedMesh>, images: usize) {
    for background in [Color::WHITE, Color::TRANSPARENT] {
        let list = DisplayList { background, ..scene(meshes.clone()) };
        assert_eq!(svg_of(&list).matches("<image").count(), images);
        let (actual, expected) = (render_with_resvg(&list, 4), raster::to_image(&list));
        let mut total = 0.0;
        for (x, y, pixel) in expected.enumerate_pixels() {
            let pixel = Vec4::from(pixel.0.map(f32::from));
            let parts = (0..16).map(|k| actual.get_pixel(4 * x + k % 4, 4 * y + k / 4).0);
            let mean = parts.map(|part| Vec4::from(part.map(f32::from))).sum::<Vec4>() / 16.0;
            let expected = (pixel * pixel.w / 255.0).with_w(pixel.w);
            let error = (mean - expected).abs().max_element();
            // At an edge, the rasterizer's coverage can be off by two of its eight samples.
            assert!(error < 72.0, "{mean} and {expected} at {x}, {y}");
            total += error;
        }
        assert!(total < 96.0 * 96.0, "the mean error is {}", total / (96.0 * 96.0));
    }
}

#[test]
fn flat_shaded_and_unlit_meshes_become_polygons() {
    for (ball_opacity, quad_opacity) in [(1.0, 1.0), (1.0, 0.5), (0.5, 1.0), (0.4, 0.6)] {
        assert_matches(vec![ball(8, false, lit(ball_opacity)), tilted_quad(quad_opacity)], 0);
    }
    assert_matches(vec![ball(60, true, unlit(BLUE, 1.0)), tilted_quad(0.5)], 0);
}

#[test]
fn a_smooth_mesh_becomes_one_image_among_polygons() {
    for (ball_opacity, quad_opacity) in [(1.0, 1.0), (1.0, 0.5), (0.6, 1.0), (0.6, 0.6)] {
        assert_matches(vec![ball(16, true, lit(ball_opacity)), tilted_quad(quad_opacity)], 1);
    }
}

#[test]
fn no_seam_where_a_polygon_passes_in_front_of_an_image() {
    let meshes = vec![ball(16, true, lit(1.0)), tilted_quad(1.0)];
    let image =
        render_with_resvg(&DisplayList { background: Color::TRANSPARENT, ..scene(meshes) }, 1);
    assert!((32..64).all(|y| image.get_pixel(70, y)[3] == 255));
    assert!((68..90).all(|x| image.get_pixel(x, 48).0 == [255, 0, 0, 255]));
}

#[test]
fn a_fallback_image_is_cropped_and_has_print_resolution() {
    use base64::Engine;
    let text = svg_of(&scene(vec![ball(16, true, lit(1.0))]));
    assert!(text.contains(r#"<image x="18" y="18" width="60" height="60""#));
    let data = text.split("base64,").nth(1).unwrap().split('"').next().unwrap();
    let png = base64::engine::general_purpose::STANDARD.decode(data).unwrap();
    assert_eq!(image::load_from_memory(&png).unwrap().width(), 60 * 384 / 96);
}

#[test]
fn meshes_of_one_colour_become_at_most_a_silhouette() {
    let meshes = vec![ball(60, true, unlit(Color::WHITE, 1.0))];
    let list = scene(meshes.clone());
    assert_eq!(svg_of(&list), svg_of(&scene(Vec::new())));
    assert!(svg_of(&DisplayList { background: Color::TRANSPARENT, ..list }).len() < 4000);
    assert_matches(meshes, 0);
}

#[test]
fn no_seams_between_flat_shaded_faces() {
    for (opacity, alpha) in [(1.0, 255), (0.5, 191)] {
        let meshes = vec![ball(12, false, lit(opacity))];
        let image =
            render_with_resvg(&DisplayList { background: Color::TRANSPARENT, ..scene(meshes) }, 1);
        let inside =
            image.enumerate_pixels().filter(|(x, y, _)| x.abs_diff(48).max(y.abs_diff(48)) < 19);
        assert!(inside.map(|(_, _, pixel)| pixel[3].abs_diff(alpha)).max().unwrap() <= 1);
    }
}

/// The reference result: the premultiplied colour at a point, found by compositing the triangles
/// that cover it from back to front.
fn cast_ray(triangles: &[([DVec3; 3], Color)], at: DVec2) -> Vec4 {
    let hits = triangles.iter().filter_map(|&(corners, color)| {
        let [a, b, c] = corners.map(|corner| corner.xy() - at);
        let weights = DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b));
        let weights = weights / weights.element_sum();
        let depth = weights.dot(corners.map(|corner| corner.z).into());
        weights.cmpgt(DVec3::ZERO).all().then_some(((depth * 1e6).round() as i64, color))
    });
    let mut hits: Vec<_> = hits.collect();
    hits.sort_by_key(|hit| hit.0);
    hits.iter()
        .fold(Vec4::ZERO, |behind, (_, front)| behind.lerp(front.rgb.extend(1.0), front.alpha))
}

/// A random triangle. Integer coordinates produce shared corners and edges, and a common plane
/// produces depth ties.
fn triangle() -> impl Strategy<Value = ([DVec3; 3], Color)> {
    let corners = prop::array::uniform3(prop::array::uniform3(-1..14));
    let alpha = prop::sample::select(vec![0.3, 1.0]);
    (corners, any::<bool>(), any::<[u8; 3]>(), alpha).prop_map(|(corners, is_tied, rgb, alpha)| {
        let corners = corners.map(|corner| DVec3::from(corner.map(f64::from)) * 8.0);
        let tied = corners.map(|corner| corner.with_z(corner.x / 3.0 + corner.y / 7.0));
        (if is_tied { tied } else { corners }, Color { alpha, ..Color::from_bytes(rgb) })
    })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn cells_tile_the_page_and_match_ray_casting(triangles in prop::collection::vec(triangle(), 1..16)) {
        let faces = triangles.iter().enumerate();
        let faces = faces.filter_map(|(index, &(corners, color))| BspFace::new(corners, Some(color), index));
        let cells = partition(&faces.collect::<Vec<_>>(), PAGE).unwrap();
        for step in 1..200 {
            // The R2 low-discrepancy sequence.
            let at = (DVec2::new(0.754_877_666, 0.569_840_291) * f64::from(step)).fract() * 96.0;
            let containing = cells.iter().filter(|cell| {
                let mut sides = cell.corners.iter().zip(cell.corners.iter().cycle().skip(1));
                sides.all(|(&from, &to)| SplitLine::between(from, to).signed_distance(at) >= 0.0)
            });
            let colors: Vec<_> = containing.map(|cell| cell.appearance.color).collect();
            prop_assert_eq!(colors.len(), 1);
            let color = colors[0].rgb.extend(1.0) * colors[0].alpha;
            prop_assert!(color.abs_diff_eq(cast_ray(&triangles, at), 0.002), "{color} at {at}");
        }
    }
}
