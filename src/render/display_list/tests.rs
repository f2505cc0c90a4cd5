use std::sync::Arc;

use glam::{DMat4, DVec2, DVec3, DVec4, Vec3, Vec3Swizzles};

use super::{Light, LightSource, Lighting, ProjectedMesh, ShadingMaterial, SurfacePaint};
use crate::base::color::{Color, linear_to_srgb};
use crate::base::{Rect, unit_vector};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{Mesh, Normals};

const REGION: Rect = Rect::new(DVec2::splat(-100.0), DVec2::splat(100.0));

/// An eye at the origin that looks down z, with a focal length of 100 pixels.
fn perspective() -> Projector {
    let matrix = DMat4::from_cols(DVec4::X * 100.0, DVec4::Y * 100.0, -DVec4::W, DVec4::Z * 100.0);
    Projector { matrix, region: REGION, tolerance: 0.1, measures_depth: true }
}

fn face(corners: &[[f64; 3]]) -> Mesh {
    let mut mesh =
        Mesh { positions: corners.iter().map(|&p| p.into()).collect(), ..Mesh::default() };
    mesh.add_face(&Vec::from_iter(0..corners.len() as u32), &[]);
    mesh
}

fn sheet(
    mesh: Mesh,
    normals: Option<Normals>,
    to_view: DMat4,
    paint: SurfacePaint,
    lit: bool,
) -> ProjectedMesh {
    let projector = Projector { matrix: perspective().matrix * to_view, ..perspective() };
    let deviation = (0..mesh.triangles.len()).map(|index| index as f32).collect();
    let material = ShadingMaterial { paint, opacity: 1.0, lit, is_flat_fill: false };
    ProjectedMesh::new(Arc::new(mesh), normals, deviation, &projector, to_view, material)
}

fn white_light(source: LightSource) -> Lighting {
    Lighting::new(DVec4::W, vec![Light { source, color: Color::WHITE, intensity: 1.0 }])
}

fn assert_grey(color: Color, expected: f64) {
    assert!(color.rgb.abs_diff_eq(Vec3::splat(expected as f32), 1e-3), "{color:?} {expected}");
}

/// A floor one unit below the eye, from behind it to ten units ahead, that whitens with distance.
fn floor() -> ProjectedMesh {
    let corners = [[-1.0, -1.0, 5.0], [1.0, -1.0, 5.0], [1.0, -1.0, -10.0], [-1.0, -1.0, -10.0]];
    let ramp =
        SurfacePaint::Ramp { colors: [Color::BLACK, Color::WHITE].into(), value: DVec4::Z * -0.1 };
    sheet(face(&corners), None, DMat4::IDENTITY, ramp, false)
}

#[test]
fn a_floor_under_the_eye_is_cut_at_the_guard_band() {
    let floor = floor();
    let triangles = 0..floor.mesh.triangles.len();
    let areas = triangles.map(|triangle| {
        let [a, b, c] = floor.corners(triangle).map(DVec3::xy);
        (b - a).perp_dot(c - a) / 2.0
    });
    // It fills the quarter of the page below the horizon, but for the tip beyond its far end.
    let half_width = 100.0 + ProjectedMesh::GUARD_BAND;
    assert!((areas.sum::<f64>() - (half_width * half_width - 100.0)).abs() < 1e-3);
    assert_eq!(floor.deviation.len(), floor.mesh.triangles.len());
    assert_eq!((floor.deviation.first(), floor.deviation.last()), (Some(&0.0), Some(&1.0)));
    for (&position, &page) in floor.mesh.positions.iter().zip(&floor.page) {
        assert!(perspective().project(position).unwrap().abs_diff_eq(page, 1e-6));
    }
}

#[test]
fn interpolation_is_in_perspective() {
    let (floor, at) = (floor(), DVec2::new(3.0, -25.0));
    let holds = |&triangle: &usize| {
        let corners = floor.corners(triangle).map(|corner| corner.xy() - at);
        (0..3).all(|k| corners[k].perp_dot(corners[(k + 1) % 3]) > 0.0)
    };
    let triangle = (0..floor.mesh.triangles.len()).find(holds).unwrap();
    assert_grey(floor.color_at(triangle, at, &Lighting::studio(DVec4::W)), 0.4);
}

#[test]
fn both_sides_follow_lamberts_law_under_any_transform() {
    let lighting = white_light(LightSource::Directional(DVec3::Z * 3.0));
    let back = DMat4::from_translation(DVec3::Z * -9.0);
    // The plane z = x, stretched along z so that the cosine is a half, then mirrored or flattened.
    let root = 3.0_f64.sqrt();
    for (scale, cosine) in
        [([1.0, 1.0, root], 0.5), ([1.0, -1.0, root], 0.5), ([2.0, 1.0, 0.0], 1.0)]
    {
        let normals = Normals { vectors: vec![Vec3::new(1.0, 0.0, -1.0)], corners: vec![[0; 3]] };
        for normals in [None, Some(normals)] {
            let mesh = face(&[[-1.0, -1.0, -1.0], [1.0, -1.0, 1.0], [0.0, 1.0, 0.0]]);
            let to_view = back * DMat4::from_scale(scale.into());
            let sheet = sheet(mesh, normals, to_view, SurfacePaint::Solid(Color::WHITE), true);
            assert_grey(sheet.color_at(0, DVec2::ZERO, &lighting), linear_to_srgb(cosine));
        }
    }
}

#[test]
fn a_lamp_lights_a_face_unevenly() {
    let wall = face(&[[-9.0, -9.0, -10.0], [9.0, -9.0, -10.0], [0.0, 9.0, -10.0]]);
    let wall = sheet(wall, None, DMat4::IDENTITY, SurfacePaint::Solid(Color::WHITE), true);
    let lighting = white_light(LightSource::Point(DVec3::Z * -7.0));
    assert_grey(wall.color_at(0, DVec2::ZERO, &lighting), 1.0);
    assert_grey(wall.color_at(0, DVec2::Y * 40.0, &lighting), linear_to_srgb(0.6));
}

/// The grey level, in bytes, of a face under the studio's lights.
fn studio_grey(paint: Color, normal: DVec3) -> f32 {
    let (across, up) = normal.normalize().any_orthonormal_pair();
    let corners = [across, up, -up].map(|corner| (corner - DVec3::Z * 9.0).to_array());
    let sheet = sheet(face(&corners), None, DMat4::IDENTITY, SurfacePaint::Solid(paint), true);
    sheet.color_at(0, DVec2::ZERO, &Lighting::studio(DVec4::Z)).rgb.x * 255.0
}

#[test]
fn the_studio_tells_the_faces_of_a_cube_apart() {
    for (turn, elevation) in [(45.0, 35.3), (32.0, 24.0), (58.0, 24.0), (25.0, 18.0), (65.0, 35.0)]
    {
        let ([cos, sin], tilt) = (unit_vector(turn).to_array(), unit_vector(elevation));
        let side = |x: f64, ahead: f64| DVec3::new(x, -ahead * tilt.y, ahead * tilt.x);
        let normals = [DVec3::new(0.0, tilt.x, tilt.y), side(-cos, sin), side(sin, cos)];
        for (paint, step) in [(Color::WHITE, 20.0), (Color::BLACK, 5.0)] {
            let [top, left, right] = normals.map(|normal| studio_grey(paint, normal));
            assert!(top > left + step && left > right + step, "{top} {left} {right}");
        }
    }
}

#[test]
fn the_studio_keeps_white_from_both_paper_and_gloom() {
    for step in 0..41 * 41 {
        let normal = DVec3::new((step % 41 - 20).into(), (step / 41 - 20).into(), 8.0);
        let grey = studio_grey(Color::WHITE, normal);
        assert!((125.0..247.0).contains(&grey), "{grey}");
    }
}
