//! The colour of a triangle. What its pixels have in common is worked out once.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8};
use glam::{DVec2, DVec3, DVec4, Mat3, Vec3, Vec3Swizzles};

use super::lanes::Vec3x8;
use super::lighting::Lighting;
use super::material::Paint;
use super::sheet::Sheet;
use crate::camera::Projector;
use crate::color::Color;
use crate::surface::Normals;

/// Weights are raised to this, which takes a place outside a triangle to its rim.
const LEAST_WEIGHT: f32 = 1e-20;

/// A triangle, ready to be shaded.
pub enum Facet<'a> {
    /// All of it is this sRGB colour.
    Even(Vec3),
    Graded(Gradient<'a>),
}

/// Values at the corners of a triangle, each a column, and how to interpolate them.
pub struct Gradient<'a> {
    /// From (x, y, 1), relative to the facet's origin, to a multiple of the weight of each corner.
    weights: Mat3,
    tint: Tint<'a>,
    relief: Option<Relief<'a>>,
}

enum Tint<'a> {
    Colors(Mat3),
    Ramp { colors: &'a [Color], values: Vec3 },
}

/// The shape of a lit triangle, in view coordinates.
struct Relief<'a> {
    lighting: &'a Lighting,
    normals: Mat3,
    positions: Mat3,
}

impl Sheet {
    /// The shaded colour of a triangle at a place on the page, or at its rim if that is outside.
    pub fn color_at(&self, triangle: usize, at: DVec2, lighting: &Lighting) -> Color {
        let rgb = dispatch!(Level::baseline(), simd => {
            match self.facet(simd, triangle, at, lighting) {
                Facet::Even(rgb) => rgb,
                Facet::Graded(gradient) => {
                    let zero = f32x8::splat(simd, 0.0);
                    gradient.colors(zero, zero).lane(0)
                }
            }
        });
        Color { rgb, alpha: self.alpha_at(triangle, at) }
    }

    /// The alpha of [`Self::color_at`].
    pub fn alpha_at(&self, triangle: usize, at: DVec2) -> f32 {
        let Paint::Ramp { colors, value } = &self.material.paint else {
            return self.material.opacity;
        };
        let corners = self.positions(triangle);
        let weights = self.weights(triangle, corners, at).z_axis.max(Vec3::splat(LEAST_WEIGHT));
        let value = ramp_values(*value, corners).dot(weights) / weights.element_sum();
        Color::along(colors, value).alpha * self.material.opacity
    }

    /// Prepares to shade a triangle at places measured from `origin`, which should be near them.
    #[inline(always)]
    pub fn facet<'a, S: Simd>(
        &'a self,
        simd: S,
        triangle: usize,
        origin: DVec2,
        lighting: &'a Lighting,
    ) -> Facet<'a> {
        let lit = self.material.lit;
        let corners = self.positions(triangle);
        let tint = match &self.material.paint {
            Paint::Solid(color) if !lit => return Facet::Even(color.rgb),
            Paint::Solid(color) if self.normals.is_none() && !lighting.has_lamps() => {
                let normal = self.face_normal(corners, lighting);
                return Facet::Even(lighting.shade_face(simd, lighting.lift(color.rgb), normal));
            }
            Paint::Solid(color) => Tint::Colors(columns([lighting.lift(color.rgb); 3])),
            Paint::Corners => Tint::Colors(columns(each(self.mesh.colors[triangle], |bytes| {
                Color::from_bytes(bytes).rgb
            }))),
            Paint::Ramp { colors, value } => {
                Tint::Ramp { colors, values: ramp_values(*value, corners) }
            }
        };
        let relief = if lit { Some(self.relief(triangle, corners, lighting)) } else { None };
        Facet::Graded(Gradient { weights: self.weights(triangle, corners, origin), tint, relief })
    }

    #[inline(always)]
    fn positions(&self, triangle: usize) -> [DVec3; 3] {
        each(self.mesh.triangles[triangle], |vertex| self.mesh.positions[vertex as usize])
    }

    /// From (x, y, 1), relative to `origin`, to barycentric coordinates on the page, each divided
    /// by its corner's distance from the eye.
    #[inline(always)]
    fn weights(&self, triangle: usize, corners: [DVec3; 3], origin: DVec2) -> Mat3 {
        let [a, b, c] = each(self.corners(triangle), |corner| corner.xy() - origin);
        let area = (b - a).perp_dot(c - a);
        if area.abs() < 1e-12 {
            return columns([Vec3::ZERO, Vec3::ZERO, Vec3::ONE]);
        }
        let distance = |corner: DVec3| self.weight.dot(corner.extend(1.0)).max(Projector::NEAR);
        let distances = DVec3::from(each(corners, distance));
        let scales = distances.min_element() / (distances * area);
        let planes = [
            DVec3::new(b.y - c.y, c.y - a.y, a.y - b.y),
            DVec3::new(c.x - b.x, a.x - c.x, b.x - a.x),
            DVec3::new(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b)),
        ];
        columns(each(planes, |plane| (plane * scales).as_vec3()))
    }

    /// The unit normal of the side that faces the eye, in view coordinates.
    #[inline(always)]
    fn face_normal(&self, [a, b, c]: [DVec3; 3], lighting: &Lighting) -> Vec3 {
        let normal =
            self.to_view.transform_vector3(b - a).cross(self.to_view.transform_vector3(c - a));
        let facing = normal.dot(lighting.toward_eye(self.to_view.transform_point3(a)));
        let length = normal.length_squared().sqrt().copysign(facing);
        if length.is_normal() { (normal * length.recip()).as_vec3() } else { Vec3::Z }
    }

    #[inline(always)]
    fn relief<'a>(
        &self,
        triangle: usize,
        corners: [DVec3; 3],
        lighting: &'a Lighting,
    ) -> Relief<'a> {
        let face = self.face_normal(corners, lighting);
        let mut normals = columns([face; 3]);
        if let Some(Normals { vectors, corners }) = &self.normals {
            normals =
                self.normal_to_view * columns(each(corners[triangle], |k| vectors[k as usize]));
            // The face decides which side is seen: near a silhouette, a normal may point away.
            normals *= (normals * Vec3::ONE).dot(face).signum();
        }
        let mut positions = Mat3::ZERO;
        if lighting.has_lamps() {
            positions = columns(each(corners, |p| self.to_view.transform_point3(p).as_vec3()));
        }
        Relief { lighting, normals, positions }
    }
}

impl Gradient<'_> {
    /// The sRGB colours at eight places, measured from the facet's origin.
    #[inline(always)]
    pub fn colors<S: Simd>(&self, x: f32x8<S>, y: f32x8<S>) -> Vec3x8<S> {
        let simd = x.token();
        let Vec3x8 { x, y, z } = Vec3x8 { x, y, z: 1.0.simd_into(simd) }.transformed(&self.weights);
        let (x, y, z) = (x.max(LEAST_WEIGHT), y.max(LEAST_WEIGHT), z.max(LEAST_WEIGHT));
        let weights = Vec3x8 { x, y, z } * (x + y + z).recip();
        let paint = match &self.tint {
            Tint::Colors(colors) => weights.transformed(colors),
            Tint::Ramp { colors, values } => {
                let values = weights.dot(Vec3x8::splat(simd, *values));
                let mut paint = Vec3x8::splat(simd, Vec3::ZERO);
                for lane in 0..8 {
                    let rgb = Color::along(colors, values[lane]).rgb;
                    [paint.x[lane], paint.y[lane], paint.z[lane]] = rgb.to_array();
                }
                paint
            }
        };
        let Some(Relief { lighting, normals, positions }) = &self.relief else { return paint };
        let normal = weights.transformed(normals).normalize();
        lighting.shade(paint, normal, weights.transformed(positions))
    }
}

/// [`array::map`], but sure to be inlined.
#[inline(always)]
fn each<T, U>([a, b, c]: [T; 3], function: impl Fn(T) -> U) -> [U; 3] {
    [function(a), function(b), function(c)]
}

#[inline(always)]
fn columns([a, b, c]: [Vec3; 3]) -> Mat3 {
    Mat3::from_cols(a, b, c)
}

#[inline(always)]
fn ramp_values(value: DVec4, corners: [DVec3; 3]) -> Vec3 {
    each(corners, |corner| value.dot(corner.extend(1.0)) as f32).into()
}
