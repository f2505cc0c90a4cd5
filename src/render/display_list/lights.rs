//! Lights, in view coordinates: x to the right, y up and z toward the eye.

use glam::{DVec3, DVec4, Vec3};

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
    /// A light at infinity, in this direction from the scene.
    Directional(DVec3),
    /// A light at this position. It does not fade with distance.
    Point(DVec3),
}

/// A set of lights, prepared for shading. Colours are linear, and multiplied by intensity.
#[derive(Clone, Debug)]
pub struct Lighting {
    pub(in crate::render) eye: DVec4,
    pub(in crate::render) ambient: Vec3,
    /// Unit directions and colours.
    pub(in crate::render) directional_lights: Vec<(Vec3, Vec3)>,
    /// Positions and colours.
    pub(in crate::render) point_lights: Vec<(Vec3, Vec3)>,
    /// The normal at which the highlight is brightest, or zero for no highlight.
    pub(in crate::render) half_vector: Vec3,
    /// The sRGB level to which black surfaces are raised before they are lit.
    pub(in crate::render) black_level: f32,
}

impl Lighting {
    /// Prepares `lights`. `eye` is homogeneous: a direction if the projection is parallel.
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
                LightSource::Point(position) => point_lights.push((position.as_vec3(), color)),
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

    /// The default lighting: a key light from the upper left, a fill light from the right, and a
    /// soft highlight.
    ///
    /// The lights sum to less than one at every normal, so that a white solid stands out from white
    /// paper. The darkest colours are raised to dark grey, so that a black solid still shows its
    /// faces.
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
}
