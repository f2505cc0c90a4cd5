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
    /// How bright black paint is taken to be, in sRGB.
    black: f32,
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
        Self { eye, ambient, distant, lamps, highlight: Vec3::ZERO, black: 0.0 }
    }

    /// The default rig: a key light from the upper left, a fill from the right and a soft highlight.
    ///
    /// The lights never sum to one, so that a white solid stands out from white paper, and
    /// the darkest paints are lifted to charcoal, so that a black solid still shows its faces.
    pub fn studio(eye: DVec4) -> Self {
        let key = DVec3::new(-0.42, 0.68, 0.6).normalize();
        let fill = DVec3::new(0.5, -0.4, 0.75);
        let rig = [
            (Source::Ambient, 0.22),
            (Source::Direction(key), 0.7),
            (Source::Direction(fill), 0.1),
        ];
        let lights =
            rig.map(|(source, intensity)| Light { source, color: Color::WHITE, intensity });
        let highlight = (key + DVec3::Z).normalize().as_vec3();
        Self { highlight, black: 0.25, ..Self::new(eye, lights.into()) }
    }

    /// Whether the light on a surface depends on its position, and not only on its normal.
    pub(super) fn has_lamps(&self) -> bool {
        !self.lamps.is_empty()
    }

    /// The colour that a solid's paint is lit as.
    #[inline(always)]
    pub(super) fn lift(&self, paint: Vec3) -> Vec3 {
        paint + (self.black - 0.7 * paint.max_element()).max(0.0)
    }

    #[inline(always)]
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
        let (light, gloss) = self.light(normal, position);
        Vec3x8 {
            x: reflect(paint.x, light.x, gloss),
            y: reflect(paint.y, light.y, gloss),
            z: reflect(paint.z, light.z, gloss),
        }
    }

    /// The same for one face, if there are no lamps. Its channels share a vector.
    #[inline(always)]
    pub(super) fn shade_face<S: Simd>(&self, simd: S, paint: Vec3, normal: Vec3) -> Vec3 {
        let (light, gloss) =
            self.light(Vec3x8::splat(simd, normal), Vec3x8::splat(simd, Vec3::ZERO));
        let channels = |color: Vec3| [color.x, color.y, color.z, 0.0, 0.0, 0.0, 0.0, 0.0];
        let (paint, light) =
            (channels(paint).simd_into(simd), channels(light.lane(0)).simd_into(simd));
        Vec3::from_slice(reflect(paint, light, gloss).as_slice())
    }

    /// The light that falls on a surface, and the strength of its highlight.
    #[inline(always)]
    fn light<S: Simd>(&self, normal: Vec3x8<S>, position: Vec3x8<S>) -> (Vec3x8<S>, f32x8<S>) {
        let simd = normal.x.token();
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
        (light, gloss * Self::GLOSS)
    }
}

/// One channel of lit paint, taken a share `gloss` of the way to white.
#[inline(always)]
fn reflect<S: Simd>(paint: f32x8<S>, light: f32x8<S>, gloss: f32x8<S>) -> f32x8<S> {
    encode(decode(paint) * (light - gloss) + gloss)
}
