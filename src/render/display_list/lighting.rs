//! Lights, in view coordinates: x to the right, y up and z toward the eye.
//!
//! Surfaces are matt (Lambert's law) and cast no shadows. Nothing depends on the angle from which
//! a point is seen, so under distant lights a plane face has one colour, however it is cut up.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use glam::{DVec3, DVec4, Vec3, Vec4Swizzles};

use super::gamma::{decode, encode};
use super::vec3x8::Vec3x8;
use crate::base::color::{Color, srgb_to_linear};

#[derive(Clone, Copy, Debug)]
pub struct Light {
    pub source: LightSource,
    pub color: Color,
    pub intensity: f32,
}

#[derive(Clone, Copy, Debug)]
pub enum LightSource {
    Ambient,
    /// The way toward a distant light.
    Directional(DVec3),
    /// A lamp that does not fade with distance.
    Point(DVec3),
}

/// Lights, ready to shade with. Their colours are in linear light and include their intensity.
#[derive(Clone, Debug)]
pub struct Lighting {
    eye: DVec4,
    ambient: Vec3,
    /// Unit directions and colours.
    directional_lights: Vec<(Vec3, Vec3)>,
    /// Positions and colours.
    point_lights: Vec<(Vec3, Vec3)>,
    /// The normal at which a highlight is brightest. Zero for no highlight.
    half_vector: Vec3,
    /// How bright black paint is taken to be, in sRGB.
    black_level: f32,
}

impl Lighting {
    /// How far toward white the middle of the highlight goes.
    const GLOSS: f32 = 0.07;

    /// `eye` is homogeneous: a direction if the projection is parallel.
    pub fn new(eye: DVec4, lights: Vec<Light>) -> Self {
        let (mut ambient, mut directional_lights, mut point_lights) =
            (Vec3::ZERO, Vec::new(), Vec::new());
        for light in lights {
            let color = light.color.rgb.map(|channel| srgb_to_linear(channel.into()) as f32)
                * light.intensity;
            match light.source {
                LightSource::Ambient => ambient += color,
                LightSource::Directional(direction) => {
                    directional_lights.push((direction.normalize_or_zero().as_vec3(), color))
                }
                LightSource::Point(light_position) => {
                    point_lights.push((light_position.as_vec3(), color))
                }
            }
        }
        Self {
            eye,
            ambient,
            directional_lights,
            point_lights,
            half_vector: Vec3::ZERO,
            black_level: 0.0,
        }
    }

    /// The default rig: a key light from the upper left, a fill from the right and a soft highlight.
    ///
    /// The lights never sum to one, so that a white solid stands out from white paper, and
    /// the darkest paints are lifted to charcoal, so that a black solid still shows its faces.
    pub fn studio(eye: DVec4) -> Self {
        let key = DVec3::new(-0.42, 0.68, 0.6).normalize();
        let fill = DVec3::new(0.5, -0.4, 0.75);
        let rig = [
            (LightSource::Ambient, 0.22),
            (LightSource::Directional(key), 0.7),
            (LightSource::Directional(fill), 0.1),
        ];
        let lights =
            rig.map(|(source, intensity)| Light { source, color: Color::WHITE, intensity });
        let half_vector = (key + DVec3::Z).normalize().as_vec3();
        Self { half_vector, black_level: 0.25, ..Self::new(eye, lights.into()) }
    }

    /// Whether the light on a surface depends on its position, and not only on its normal.
    pub fn has_point_lights(&self) -> bool {
        !self.point_lights.is_empty()
    }

    /// The colour that a solid's paint is lit as.
    #[inline(always)]
    pub fn lift_black(&self, albedo: Vec3) -> Vec3 {
        albedo + (self.black_level - 0.7 * albedo.max_element()).max(0.0)
    }

    #[inline(always)]
    pub fn toward_eye(&self, from: DVec3) -> DVec3 {
        self.eye.xyz() - from * self.eye.w
    }

    /// The sRGB colour of `paint` on a surface with a unit `normal`. Only lamps need `position`.
    #[inline(always)]
    pub fn shade<S: Simd>(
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

    /// The same for one face, if there are no lamps. Its channels share a vector.
    #[inline(always)]
    pub fn shade_face<S: Simd>(&self, simd: S, albedo: Vec3, normal: Vec3) -> Vec3 {
        let (light, gloss) =
            self.light(Vec3x8::splat(simd, normal), Vec3x8::splat(simd, Vec3::ZERO));
        let channels = |color: Vec3| [color.x, color.y, color.z, 0.0, 0.0, 0.0, 0.0, 0.0];
        let (albedo, light) =
            (channels(albedo).simd_into(simd), channels(light.lane(0)).simd_into(simd));
        Vec3::from_slice(reflect(albedo, light, gloss).as_slice())
    }

    /// The light that falls on a surface, and the strength of its highlight.
    #[inline(always)]
    fn light<S: Simd>(&self, normal: Vec3x8<S>, position: Vec3x8<S>) -> (Vec3x8<S>, f32x8<S>) {
        let simd = normal.x.token();
        let mut light = Vec3x8::splat(simd, self.ambient);
        for &(direction, color) in &self.directional_lights {
            let cosine = normal.dot(Vec3x8::splat(simd, direction));
            light = light + Vec3x8::splat(simd, color) * cosine.max(0.0);
        }
        for &(light_position, color) in &self.point_lights {
            let direction = (Vec3x8::splat(simd, light_position) - position).normalize();
            light = light + Vec3x8::splat(simd, color) * normal.dot(direction).max(0.0);
        }
        // The floor keeps the 32nd power from being subnormal, which is slow.
        let mut gloss = normal.dot(Vec3x8::splat(simd, self.half_vector)).max(0.25);
        for _ in 0..5 {
            gloss *= gloss;
        }
        (light, gloss * Self::GLOSS)
    }
}

/// One channel of lit paint, taken a share `gloss` of the way to white.
#[inline(always)]
fn reflect<S: Simd>(albedo: f32x8<S>, light: f32x8<S>, gloss: f32x8<S>) -> f32x8<S> {
    encode(decode(albedo) * (light - gloss) + gloss)
}
