//! The lighting model: Lambertian diffuse reflection, and an optional Blinn-Phong highlight.
//!
//! Surfaces cast no shadows. The highlight uses a fixed half vector, so nothing depends on the
//! direction from which a point is seen. Under directional lights a planar face therefore has one
//! colour, however it is triangulated.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use glam::{DVec3, Vec3, Vec4Swizzles};

use super::gamma::{decode, encode};
use super::vec3x8::Vec3x8;
use crate::render::display_list::Lighting;

/// The fraction by which the centre of the highlight is blended toward white.
const GLOSS: f32 = 0.07;

impl Lighting {
    /// Whether the light on a surface depends on its position, and not only on its normal.
    pub(super) fn has_point_lights(&self) -> bool {
        !self.point_lights.is_empty()
    }

    /// Brightens a very dark sRGB colour toward the black level. Other colours are unchanged.
    #[inline(always)]
    pub(super) fn lift_black(&self, albedo: Vec3) -> Vec3 {
        albedo + (self.black_level - 0.7 * albedo.max_element()).max(0.0)
    }

    #[inline(always)]
    pub(super) fn toward_eye(&self, from: DVec3) -> DVec3 {
        self.eye.xyz() - from * self.eye.w
    }

    /// Lights an sRGB `albedo` at a unit `normal`, and returns sRGB. Only point lights use
    /// `position`.
    #[inline(always)]
    pub(super) fn shade<S: Simd>(
        &self,
        albedo: Vec3x8<S>,
        normal: Vec3x8<S>,
        position: Vec3x8<S>,
    ) -> Vec3x8<S> {
        let (light, gloss) = self.light(normal, position);
        Vec3x8 {
            x: reflect(albedo.x, light.x, gloss),
            y: reflect(albedo.y, light.y, gloss),
            z: reflect(albedo.z, light.z, gloss),
        }
    }

    /// Like [`Self::shade`], for one flat face with no point lights. The three channels are
    /// computed in the lanes of one vector.
    #[inline(always)]
    pub(super) fn shade_face<S: Simd>(&self, simd: S, albedo: Vec3, normal: Vec3) -> Vec3 {
        let (light, gloss) =
            self.light(Vec3x8::splat(simd, normal), Vec3x8::splat(simd, Vec3::ZERO));
        let channels = |color: Vec3| [color.x, color.y, color.z, 0.0, 0.0, 0.0, 0.0, 0.0];
        let (albedo, light) =
            (channels(albedo).simd_into(simd), channels(light.lane(0)).simd_into(simd));
        Vec3::from_slice(reflect(albedo, light, gloss).as_slice())
    }

    /// Returns the linear light that falls on a surface, and the strength of the highlight.
    #[inline(always)]
    fn light<S: Simd>(&self, normal: Vec3x8<S>, position: Vec3x8<S>) -> (Vec3x8<S>, f32x8<S>) {
        let simd = normal.x.token();
        let mut light = Vec3x8::splat(simd, self.ambient);
        for &(direction, color) in &self.directional_lights {
            let cosine = normal.dot(Vec3x8::splat(simd, direction));
            light = light + Vec3x8::splat(simd, color) * cosine.max(0.0);
        }
        for &(source, color) in &self.point_lights {
            let direction = (Vec3x8::splat(simd, source) - position).normalize();
            light = light + Vec3x8::splat(simd, color) * normal.dot(direction).max(0.0);
        }
        // The specular exponent is 32. The lower bound keeps the power from being subnormal, which
        // is slow.
        let mut gloss = normal.dot(Vec3x8::splat(simd, self.half_vector)).max(0.25);
        for _ in 0..5 {
            gloss *= gloss;
        }
        (light, gloss * GLOSS)
    }
}

/// Lights one sRGB channel, and blends it toward white by `gloss`.
#[inline(always)]
fn reflect<S: Simd>(albedo: f32x8<S>, light: f32x8<S>, gloss: f32x8<S>) -> f32x8<S> {
    encode(decode(albedo) * (light - gloss) + gloss)
}
