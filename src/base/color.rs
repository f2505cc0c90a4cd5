//! Colours. They are stored, interpolated and composited in sRGB, not in linear light.

/// An sRGB colour with straight (not premultiplied) alpha, each channel from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Color {
    pub rgb: glam::Vec3,
    pub alpha: f32,
}

impl Color {
    pub const BLACK: Self = Self::from_bytes([0; 3]);
    pub const WHITE: Self = Self::from_bytes([255; 3]);
    pub const TRANSPARENT: Self = Self { alpha: 0.0, ..Self::BLACK };

    /// The fill of a solid that has no colour of its own.
    pub const DEFAULT_SOLID: Self = Self::from_bytes([0x8f, 0xb4, 0xd9]);

    /// An opaque colour.
    pub const fn from_bytes([r, g, b]: [u8; 3]) -> Self {
        let rgb = glam::Vec3::new(r as f32 / 255.0, g as f32 / 255.0, b as f32 / 255.0);
        Self { rgb, alpha: 1.0 }
    }

    /// Samples a gradient whose stops are evenly spaced from 0 to 1. `colors` must not be empty.
    ///
    /// `value` is clamped to that range, and NaN counts as 0.
    #[inline(always)]
    pub fn sample_gradient(colors: &[Self], value: f32) -> Self {
        let last = colors.len() as u32 - 1;
        let position = if value > 0.0 { value.min(1.0) * last as f32 } else { 0.0 };
        let index = position as u32;
        let (low, high) = (colors[index as usize], colors[(index + 1).min(last) as usize]);
        let t = position - index as f32;
        Self { rgb: low.rgb.lerp(high.rgb, t), alpha: low.alpha + (high.alpha - low.alpha) * t }
    }

    /// Red, green and blue, rounded to bytes.
    pub fn to_bytes(self) -> [u8; 3] {
        self.rgb.to_array().map(|channel| (channel * 255.0 + 0.5) as u8)
    }
}

/// Converts an sRGB channel to linear light (IEC 61966-2-1).
pub fn srgb_to_linear(encoded: f64) -> f64 {
    if encoded <= 0.04045 { encoded / 12.92 } else { libm::pow((encoded + 0.055) / 1.055, 2.4) }
}

/// Converts linear light to an sRGB channel. This is the inverse of [`srgb_to_linear`].
pub fn linear_to_srgb(linear: f64) -> f64 {
    if linear <= 0.003_130_8 {
        linear * 12.92
    } else {
        1.055 * libm::pow(linear, 1.0 / 2.4) - 0.055
    }
}
