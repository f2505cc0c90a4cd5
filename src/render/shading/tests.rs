use glam::{DMat4, DVec2, DVec3, DVec4, Vec3, Vec3Swizzles};

use crate::base::color::{Color, linear_to_srgb};
use crate::base::unit_vector;
use crate::geometry::mesh::{Mesh, Normals};
use crate::render::display_list::testing::{face, floor, project};
use crate::render::display_list::{Light, LightSource, Lighting, NormalSource, SurfacePaint};

fn white_light(source: LightSource) -> Lighting {
    Lighting::new(DVec4::W, vec![Light { source, color: Color::WHITE, intensity: 1.0 }])
}

fn assert_grey(color: Color, expected: f64) {
    assert!(color.rgb.abs_diff_eq(Vec3::splat(expected as f32), 1e-3), "{color:?} {expected}");
}

#[test]
fn interpolation_is_perspective_correct() {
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
        let normals = Normals { values: vec![Vec3::new(1.0, 0.0, -1.0)], corners: vec![[0; 3]] };
        let flat = face(&[[-1.0, -1.0, -1.0], [1.0, -1.0, 1.0], [0.0, 1.0, 0.0]]);
        let smooth = Mesh { normals: normals.clone(), ..flat.clone() };
        for (mesh, normals) in [
            (flat.clone(), NormalSource::Faces),
            (flat, NormalSource::Generated(normals)),
            (smooth, NormalSource::Mesh),
        ] {
            let to_view = back * DMat4::from_scale(scale.into());
            let projected =
                project(mesh, normals, to_view, SurfacePaint::Solid(Color::WHITE), true);
            assert_grey(projected.color_at(0, DVec2::ZERO, &lighting), linear_to_srgb(cosine));
        }
    }
}

#[test]
fn a_point_light_lights_a_face_unevenly() {
    let wall = face(&[[-9.0, -9.0, -10.0], [9.0, -9.0, -10.0], [0.0, 9.0, -10.0]]);
    let wall = project(
        wall,
        NormalSource::Faces,
        DMat4::IDENTITY,
        SurfacePaint::Solid(Color::WHITE),
        true,
    );
    let lighting = white_light(LightSource::Point(DVec3::Z * -7.0));
    assert_grey(wall.color_at(0, DVec2::ZERO, &lighting), 1.0);
    assert_grey(wall.color_at(0, DVec2::Y * 40.0, &lighting), linear_to_srgb(0.6));
}

/// The grey level, in bytes, of a face under the studio's lights.
fn studio_grey(paint: Color, normal: DVec3) -> f32 {
    let (across, up) = normal.normalize().any_orthonormal_pair();
    let corners = [across, up, -up].map(|corner| (corner - DVec3::Z * 9.0).to_array());
    let projected = project(
        face(&corners),
        NormalSource::Faces,
        DMat4::IDENTITY,
        SurfacePaint::Solid(paint),
        true,
    );
    projected.color_at(0, DVec2::ZERO, &Lighting::studio(DVec4::Z)).rgb.x * 255.0
}

#[test]
fn studio_lighting_distinguishes_the_faces_of_a_cube() {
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
fn studio_lighting_shades_white_neither_white_nor_dark() {
    for step in 0..41 * 41 {
        let normal = DVec3::new((step % 41 - 20).into(), (step / 41 - 20).into(), 8.0);
        let grey = studio_grey(Color::WHITE, normal);
        assert!((125.0..247.0).contains(&grey), "{grey}");
    }
}
