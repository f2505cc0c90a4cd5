//! Between sRGB and linear light, fast enough for every pixel.

use std::sync::LazyLock;

use glam::Vec3;

use crate::color::{from_linear, to_linear};

/// From sRGB to linear light.
pub static DECODE: LazyLock<Table<256>> = LazyLock::new(|| Table::new(to_linear));

/// From linear light to sRGB. It is steep near black, so it needs the more steps.
pub static ENCODE: LazyLock<Table<1024>> = LazyLock::new(|| Table::new(from_linear));

/// A function from 0 to 1 as straight pieces, each a start and a rise. The last is just the end.
pub struct Table<const N: usize>([[f32; 2]; N]);

impl<const N: usize> Table<N> {
    const LAST: f32 = (N - 1) as f32;

    fn new(function: fn(f64) -> f64) -> Self {
        let values: [f32; N] = std::array::from_fn(|k| function(k as f64 / (N - 1) as f64) as f32);
        Self(std::array::from_fn(|k| [values[k], values[(k + 1).min(N - 1)] - values[k]]))
    }

    /// The function of each channel, which is first clamped.
    #[inline]
    pub fn apply(&self, color: Vec3) -> Vec3 {
        color.map(|channel| {
            let place = channel.clamp(0.0, 1.0) * Self::LAST;
            let piece = place as u16;
            let [start, rise] = self.0[usize::from(piece) % N];
            start + rise * (place - f32::from(piece))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_are_within_a_tenth_of_a_byte() {
        for step in 0..=20_000 {
            let value = f64::from(step) / 20_000.0;
            let color = Vec3::splat(value as f32);
            let errors = [
                f64::from(ENCODE.apply(color).x) - from_linear(value),
                from_linear(DECODE.apply(color).x.into()) - value,
            ];
            assert!(errors.iter().all(|error| error.abs() < 0.1 / 255.0), "{errors:?} at {value}");
        }
    }
}
