//! Lights, in view coordinates: x to the right, y up and z toward the eye.
//!
//! Surfaces are matt (Lambert's law) and cast no shadows. Nothing depends on the angle from which
//! a point is seen, so under distant lights a plane face has one colour, however it is cut up.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use glam::{DVec3, DVec4, Vec3, Vec4Swizzles};

use super::gamma::{decode, encode};
use super::lanes::Vec3x8;
use crate::color::{Color, to_linear};

#[derive(Clone, Copy, Debug)]
pub struct Light {
    pub source: Source,
    pub color: Color,
    pub intensity: f32,
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    Ambient,
    /// The way toward a distant light.
    Direction(DVec3),
    /// A lamp that does not fade with distance.
    Position(DVec3),
}

/// Lights, ready to shade with. Their colours are in linear light and include their intensity.
#[derive(Clone, Debug)]
pub struct Lighting {
    eye: DVec4,
    ambient: Vec3,
    /// Unit directions and colours.
    distant: Vec<(Vec3, Vec3)>,
    /// Positions and colours.
    lamps: Vec<(Vec3, Vec3)>,
    /// The normal at which a highlight is brightest. Zero for no highlight.
    highlight: Vec3,
}

impl Lighting {
    /// How far toward white the middle of the highlight goes.
    const GLOSS: f32 = 0.07;

    /// `eye` is homogeneous: a direction if the projection is parallel.
    pub fn new(eye: DVec4, lights: Vec<Light>) -> Self {
        let (mut ambient, mut distant, mut lamps) = (Vec3::ZERO, Vec::new(), Vec::new());
        for light in lights {
            let color =
                light.color.rgb.map(|channel| to_linear(channel.into()) as f32) * light.intensity;
            match light.source {
                Source::Ambient => ambient += color,
                Source::Direction(way) => distant.push((way.normalize_or_zero().as_vec3(), color)),
                Source::Position(place) => lamps.push((place.as_vec3(), color)),
            }
        }
        Self { eye, ambient, distant, lamps, highlight: Vec3::ZERO }
    }

    /// The default rig: a key light from the upper left, a fill from the right and a soft highlight.
    ///
    /// The lights never sum to one, so that a white solid stands out from white paper.
    pub fn studio(eye: DVec4) -> Self {
        let key = DVec3::new(-0.48, 0.62, 0.62).normalize();
        let fill = DVec3::new(0.6, -0.2, 0.77);
        let rig = [
            (Source::Ambient, 0.27),
            (Source::Direction(key), 0.6),
            (Source::Direction(fill), 0.16),
        ];
        let lights =
            rig.map(|(source, intensity)| Light { source, color: Color::WHITE, intensity });
        Self { highlight: (key + DVec3::Z).normalize().as_vec3(), ..Self::new(eye, lights.into()) }
    }

    /// Whether the light on a surface depends on its position, and not only on its normal.
    pub(super) fn has_lamps(&self) -> bool {
        !self.lamps.is_empty()
    }

    pub(super) fn toward_eye(&self, from: DVec3) -> DVec3 {
        self.eye.xyz() - from * self.eye.w
    }

    /// The sRGB colour of `paint` on a surface with a unit `normal`. Only lamps need `position`.
    #[inline(always)]
    pub(super) fn shade<S: Simd>(
        &self,
        paint: Vec3x8<S>,
        normal: Vec3x8<S>,
        position: Vec3x8<S>,
    ) -> Vec3x8<S> {
        let simd = paint.x.token();
        let mut light = Vec3x8::splat(simd, self.ambient);
        for &(way, color) in &self.distant {
            let cosine = normal.dot(Vec3x8::splat(simd, way));
            light = light + Vec3x8::splat(simd, color) * cosine.max(0.0);
        }
        for &(place, color) in &self.lamps {
            let way = (Vec3x8::splat(simd, place) - position).normalize();
            light = light + Vec3x8::splat(simd, color) * normal.dot(way).max(0.0);
        }
        // The floor keeps the 32nd power from being subnormal, which is slow.
        let mut gloss = normal.dot(Vec3x8::splat(simd, self.highlight)).max(0.25);
        for _ in 0..5 {
            gloss *= gloss;
        }
        gloss *= Self::GLOSS;
        Vec3x8 {
            x: reflect(paint.x, light.x, gloss),
            y: reflect(paint.y, light.y, gloss),
            z: reflect(paint.z, light.z, gloss),
        }
    }
}

/// One channel of lit paint, taken a share `gloss` of the way to white.
#[inline(always)]
fn reflect<S: Simd>(paint: f32x8<S>, light: f32x8<S>, gloss: f32x8<S>) -> f32x8<S> {
    encode(decode(paint) * (light - gloss) + gloss)
}
