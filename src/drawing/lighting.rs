//! Lights, in view coordinates: x to the right, y up and z toward the eye.
//!
//! Surfaces are matt (Lambert's law) and cast no shadows. Nothing depends on the angle from which
//! a point is seen, so under distant lights a plane face has one colour, however it is cut up.

use glam::{DVec3, DVec4, Vec3, Vec4Swizzles};

use super::gamma::{DECODE, ENCODE};
use crate::color::Color;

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
            let color = DECODE.apply(light.color.rgb) * light.intensity;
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

    /// The sRGB colour of `paint` on a surface with a unit `normal`. Only lamps ask its `position`.
    #[inline]
    pub(super) fn shade(&self, paint: Vec3, normal: Vec3, position: impl Fn() -> Vec3) -> Vec3 {
        let lamps = self.lamps.iter();
        let lamps = lamps.map(|&(place, color)| ((place - position()).normalize_or_zero(), color));
        let lights = self.distant.iter().copied().chain(lamps);
        let light =
            lights.fold(self.ambient, |sum, (way, color)| sum + color * normal.dot(way).max(0.0));
        // The floor keeps the 32nd power from being subnormal, which is slow.
        let gloss = (0..5).fold(normal.dot(self.highlight).max(0.25), |power, _| power * power);
        let paint = DECODE.apply(paint);
        ENCODE.apply(paint * light + (1.0 - paint) * (gloss * Self::GLOSS))
    }
}
