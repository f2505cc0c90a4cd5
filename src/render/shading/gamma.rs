//! Conversion between sRGB and linear light, fast enough for every pixel.
//!
//! The power functions are polynomial fits, which vectorise better than tables and round
//! identically on every processor. Both directions are accurate to a twentieth of an 8-bit step.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

/// Converts sRGB values between 0 and 1 to linear light.
#[inline(always)]
pub fn decode<S: Simd>(encoded: f32x8<S>) -> f32x8<S> {
    const CURVE: [f32; 6] =
        [0.078_679_69, -0.285_537_93, 0.647_924_66, 0.526_349, 0.031_783_026, 0.000_954_844_7];
    encoded.simd_le(0.04045).select(encoded * (1.0 / 12.92), polynomial(CURVE, encoded))
}

/// Clamps linear light to between 0 and 1, and converts it to sRGB.
#[inline(always)]
pub fn encode<S: Simd>(light: f32x8<S>) -> f32x8<S> {
    const CURVE: [f32; 5] = [0.076_492_5, -0.323_431_67, 1.112_089_6, 0.199_953_62, -0.065_081_31];
    let light = light.max(0.0).min(1.0);
    light.simd_le(0.003_130_8).select(light * 12.92, polynomial(CURVE, light.sqrt().sqrt()))
}

/// Evaluates a polynomial by Horner's rule. The highest power's coefficient comes first.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(coefficients: [f32; N], x: f32x8<S>) -> f32x8<S> {
    let mut sum = f32x8::splat(x.token(), coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum * x + coefficient;
    }
    sum
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};

    use super::*;
    use crate::base::color::linear_to_srgb;

    #[test]
    fn fits_are_within_a_twentieth_of_a_byte() {
        for step in 0..=20_000 {
            let value = f64::from(step) / 20_000.0;
            let [encoded, decoded] = dispatch!(Level::new(), simd => {
                let lanes = f32x8::splat(simd, value as f32);
                [encode(lanes)[0], decode(lanes)[0]].map(f64::from)
            });
            let errors = [encoded - linear_to_srgb(value), linear_to_srgb(decoded) - value];
            assert!(errors.iter().all(|error| error.abs() < 0.05 / 255.0), "{errors:?} at {value}");
        }
    }
}
