//! Shades a triangle. Setup is done once per triangle, and then points are shaded eight at a time.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};
use glam::{DVec2, DVec3, DVec4, Mat3, Vec3, Vec3Swizzles};

use super::vec3x8::Vec3x8;
use crate::base::color::Color;
use crate::geometry::camera::Projector;
use crate::render::display_list::{Lighting, ProjectedMesh, SurfacePaint};

/// Barycentric weights are clamped to this, which moves a point outside a triangle onto its
/// boundary.
const MIN_WEIGHT: f32 = 1e-20;

/// A triangle that is set up for shading.
pub enum TriangleShader<'a> {
    /// The whole triangle has this sRGB colour.
    Constant(Vec3),
    Interpolated(Interpolants<'a>),
}

/// A triangle's values for perspective-correct interpolation. A matrix of values has one column for
/// each corner.
pub struct Interpolants<'a> {
    /// Maps (x, y, 1), relative to the shader's origin, to unnormalised barycentric weights.
    weights: Mat3,
    albedo: Albedo<'a>,
    lighting_inputs: Option<LightingInputs<'a>>,
}

/// The surface colour before lighting.
enum Albedo<'a> {
    Colors(Mat3),
    Ramp { colors: &'a [Color], values: Vec3 },
}

/// The lights, and a lit triangle's normals and positions in view coordinates.
struct LightingInputs<'a> {
    lighting: &'a Lighting,
    normals: Mat3,
    positions: Mat3,
}

impl ProjectedMesh {
    /// Returns the shaded colour of a triangle at a page position. A position outside the triangle
    /// is moved onto its boundary.
    pub fn color_at(&self, triangle: usize, at: DVec2, lighting: &Lighting) -> Color {
        let rgb = dispatch!(Level::baseline(), simd => {
            match self.shader(simd, triangle, at, lighting) {
                TriangleShader::Constant(rgb) => rgb,
                TriangleShader::Interpolated(interpolants) => {
                    let zero = f32x8::splat(simd, 0.0);
                    interpolants.colors(zero, zero).lane(0)
                }
            }
        });
        Color { rgb, alpha: self.alpha_at(triangle, at) }
    }

    /// Returns the alpha of [`Self::color_at`], without computing the colour.
    pub fn alpha_at(&self, triangle: usize, at: DVec2) -> f32 {
        let SurfacePaint::Ramp { colors, value } = &self.material.paint else {
            return self.material.opacity;
        };
        let corners = self.positions(triangle);
        let weights = self.weights(triangle, corners, at).z_axis.max(Vec3::splat(MIN_WEIGHT));
        let value = ramp_values(*value, corners).dot(weights) / weights.element_sum();
        Color::sample_gradient(colors, value).alpha * self.material.opacity
    }

    /// Sets up a triangle for shading at positions relative to `origin`. Those are in single
    /// precision, so `origin` should be near them.
    #[inline(always)]
    pub fn shader<'a, S: Simd>(
        &'a self,
        simd: S,
        triangle: usize,
        origin: DVec2,
        lighting: &'a Lighting,
    ) -> TriangleShader<'a> {
        let lit = self.material.lit;
        let corners = self.positions(triangle);
        let albedo = match &self.material.paint {
            SurfacePaint::Solid(color) if !lit => return TriangleShader::Constant(color.rgb),
            SurfacePaint::Solid(color)
                if self.normals().is_none() && !lighting.has_point_lights() =>
            {
                let normal = self.face_normal(corners, lighting);
                let albedo = lighting.lift_black(color.rgb);
                return TriangleShader::Constant(lighting.shade_face(simd, albedo, normal));
            }
            SurfacePaint::Solid(color) => {
                Albedo::Colors(columns([lighting.lift_black(color.rgb); 3]))
            }
            SurfacePaint::VertexColors => {
                let rgb = |bytes| Color::from_bytes(bytes).rgb;
                Albedo::Colors(columns(map3(self.mesh.colors[triangle], rgb)))
            }
            SurfacePaint::Ramp { colors, value } => {
                Albedo::Ramp { colors, values: ramp_values(*value, corners) }
            }
        };
        let lighting_inputs =
            if lit { Some(self.lighting_inputs(triangle, corners, lighting)) } else { None };
        TriangleShader::Interpolated(Interpolants {
            weights: self.weights(triangle, corners, origin),
            albedo,
            lighting_inputs,
        })
    }

    #[inline(always)]
    fn positions(&self, triangle: usize) -> [DVec3; 3] {
        map3(self.mesh.triangles[triangle], |vertex| self.mesh.positions[vertex as usize])
    }

    /// Returns the map from (x, y, 1), relative to `origin`, to barycentric coordinates on the
    /// page, each divided by its corner's w for perspective correction.
    #[inline(always)]
    fn weights(&self, triangle: usize, corners: [DVec3; 3], origin: DVec2) -> Mat3 {
        let [a, b, c] = map3(self.corners(triangle), |corner| corner.xy() - origin);
        let area = (b - a).perp_dot(c - a);
        if area.abs() < 1e-12 {
            return columns([Vec3::ZERO, Vec3::ZERO, Vec3::ONE]);
        }
        let distance = |corner: DVec3| self.w_row.dot(corner.extend(1.0)).max(Projector::MIN_W);
        let distances = DVec3::from(map3(corners, distance));
        let scales = distances.min_element() / (distances * area);
        let planes = [
            DVec3::new(b.y - c.y, c.y - a.y, a.y - b.y),
            DVec3::new(c.x - b.x, a.x - c.x, b.x - a.x),
            DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b)),
        ];
        columns(map3(planes, |plane| (plane * scales).as_vec3()))
    }

    /// Returns the unit normal on the side of the triangle that faces the eye, in view coordinates.
    #[inline(always)]
    fn face_normal(&self, [a, b, c]: [DVec3; 3], lighting: &Lighting) -> Vec3 {
        let normal =
            self.to_view.transform_vector3(b - a).cross(self.to_view.transform_vector3(c - a));
        let facing = normal.dot(lighting.toward_eye(self.to_view.transform_point3(a)));
        let length = normal.length_squared().sqrt().copysign(facing);
        if length.is_normal() { (normal * length.recip()).as_vec3() } else { Vec3::Z }
    }

    #[inline(always)]
    fn lighting_inputs<'a>(
        &self,
        triangle: usize,
        corners: [DVec3; 3],
        lighting: &'a Lighting,
    ) -> LightingInputs<'a> {
        let face = self.face_normal(corners, lighting);
        let mut normals = columns([face; 3]);
        if let Some(smooth) = self.normals() {
            normals = self.normal_to_view * columns(smooth.triangle(triangle));
            // The face normal decides which side is visible, because near a silhouette a smooth
            // normal may point away from the eye.
            normals *= (normals * Vec3::ONE).dot(face).signum();
        }
        let mut positions = Mat3::ZERO;
        if lighting.has_point_lights() {
            positions = columns(map3(corners, |p| self.to_view.transform_point3(p).as_vec3()));
        }
        LightingInputs { lighting, normals, positions }
    }
}

impl Interpolants<'_> {
    /// Returns the sRGB colours at eight positions, relative to the shader's origin.
    #[inline(always)]
    pub fn colors<S: Simd>(&self, x: f32x8<S>, y: f32x8<S>) -> Vec3x8<S> {
        let simd = x.token();
        let Vec3x8 { x, y, z } = Vec3x8 { x, y, z: 1.0.simd_into(simd) }.transformed(&self.weights);
        let (x, y, z) = (x.max(MIN_WEIGHT), y.max(MIN_WEIGHT), z.max(MIN_WEIGHT));
        let weights = Vec3x8 { x, y, z } * (x + y + z).recip();
        let albedo = match &self.albedo {
            Albedo::Colors(colors) => weights.transformed(colors),
            Albedo::Ramp { colors, values } => {
                let values = weights.dot(Vec3x8::splat(simd, *values));
                let mut albedo = Vec3x8::splat(simd, Vec3::ZERO);
                for lane in 0..8 {
                    let rgb = Color::sample_gradient(colors, values[lane]).rgb;
                    [albedo.x[lane], albedo.y[lane], albedo.z[lane]] = rgb.to_array();
                }
                albedo
            }
        };
        let Some(LightingInputs { lighting, normals, positions }) = &self.lighting_inputs else {
            return albedo;
        };
        let normal = weights.transformed(normals).normalize();
        lighting.shade(albedo, normal, weights.transformed(positions))
    }
}

/// Like [`array::map`], but always inlined.
#[inline(always)]
fn map3<T, U>([a, b, c]: [T; 3], function: impl Fn(T) -> U) -> [U; 3] {
    [function(a), function(b), function(c)]
}

#[inline(always)]
fn columns([a, b, c]: [Vec3; 3]) -> Mat3 {
    Mat3::from_cols(a, b, c)
}

#[inline(always)]
fn ramp_values(value: DVec4, corners: [DVec3; 3]) -> Vec3 {
    map3(corners, |corner| value.dot(corner.extend(1.0)) as f32).into()
}
