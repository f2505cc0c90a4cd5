//! Perceptual colour difference: the HyAB distance (Abasi, Amani Tehran and Fairchild, 2019) in
//! OKLab (Ottosson, 2020), with Ottosson's toe-corrected lightness.

use std::sync::LazyLock;

use glam::{DMat3, DVec3};

use super::pixels::{BACKDROPS, Rgba16, U8_TO_U16, composite_over, is_opaque};
use crate::base::color::srgb_to_linear;

const LINEAR_RGB_TO_LMS: DMat3 = DMat3::from_cols(
    DVec3::new(0.412_221_470_8, 0.211_903_498_2, 0.088_302_461_9),
    DVec3::new(0.536_332_536_3, 0.680_699_545_1, 0.281_718_837_6),
    DVec3::new(0.051_445_992_9, 0.107_396_956_6, 0.629_978_700_5),
);
const LMS_TO_OKLAB: DMat3 = DMat3::from_cols(
    DVec3::new(0.210_454_255_3, 1.977_998_495_1, 0.025_904_037_1),
    DVec3::new(0.793_617_785_0, -2.428_592_205_0, 0.782_771_766_2),
    DVec3::new(-0.004_072_046_8, 0.450_593_709_9, -0.808_675_766_0),
);

/// The linear value of each 8-bit sRGB level.
static SRGB_TO_LINEAR: LazyLock<[f64; 256]> =
    LazyLock::new(|| std::array::from_fn(|level| srgb_to_linear(level as f64 / 255.0)));

/// Computes perceptual distances. It caches the OKLab coordinates of recent colours, because a
/// figure has few colours and each conversion takes three cube roots.
#[derive(Default)]
pub struct ColorDistance {
    /// A direct-mapped cache of opaque pixels and their OKLab coordinates, allocated on first use.
    cache: Vec<(Rgba16, DVec3)>,
}

impl ColorDistance {
    const CACHE_BITS: u32 = 12;

    /// The distance between two pixels, on a scale where black to white is 1.
    ///
    /// Translucent pixels are composited over black and over white, and the larger distance counts.
    pub fn distance(&mut self, a: Rgba16, b: Rgba16) -> f64 {
        let distance_over = |&backdrop: &f64| {
            let delta = self.cached_oklab(a, backdrop) - self.cached_oklab(b, backdrop);
            delta.x.abs() + (delta.y * delta.y + delta.z * delta.z).sqrt()
        };
        let backdrops = if is_opaque(a) && is_opaque(b) { &BACKDROPS[..1] } else { &BACKDROPS };
        // The matrices are rounded, so without this factor white would be just over 1 from black.
        backdrops.iter().map(distance_over).fold(0.0, f64::max) * (1.0 - 1e-7)
    }

    fn cached_oklab(&mut self, pixel: Rgba16, backdrop: f64) -> DVec3 {
        if !is_opaque(pixel) {
            return oklab(pixel, backdrop);
        }
        if self.cache.is_empty() {
            self.cache = vec![Default::default(); 1 << Self::CACHE_BITS];
        }
        let hash = bytemuck::cast::<Rgba16, u64>(pixel).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = &mut self.cache[(hash >> (64 - Self::CACHE_BITS)) as usize];
        if slot.0 != pixel {
            *slot = (pixel, oklab(pixel, backdrop));
        }
        slot.1
    }
}

fn oklab(pixel: Rgba16, backdrop: f64) -> DVec3 {
    let linear = if is_opaque(pixel) && pixel.iter().all(|sample| sample % U8_TO_U16 == 0) {
        std::array::from_fn(|channel| SRGB_TO_LINEAR[usize::from(pixel[channel] / U8_TO_U16)])
    } else {
        composite_over(pixel, backdrop).map(srgb_to_linear)
    };
    let lms = LINEAR_RGB_TO_LMS * DVec3::from(linear);
    let oklab = LMS_TO_OKLAB * lms.map(|response| libm::cbrtf(response as f32).into());
    oklab.with_x(toe(oklab.x))
}

/// Ottosson's toe function, which adjusts the dark end of OKLab's lightness to match CIELAB's.
fn toe(lightness: f64) -> f64 {
    const K1: f64 = 0.206;
    const K2: f64 = 0.03;
    let scaled = lightness * (1.0 + K1) / (1.0 + K2);
    (scaled - K1 + ((scaled - K1) * (scaled - K1) + 4.0 * K2 * scaled).sqrt()) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL: u16 = u16::MAX;
    const WHITE: Rgba16 = [FULL; 4];
    const BLACK: Rgba16 = [0, 0, 0, FULL];

    #[test]
    fn black_white_and_transparent_are_each_one_apart() {
        for (a, b) in [(BLACK, WHITE), (WHITE, [0; 4]), (BLACK, [0; 4])] {
            assert!((0.999_999..=1.0).contains(&ColorDistance::default().distance(a, b)));
        }
    }

    #[test]
    fn the_cache_returns_the_computed_coordinates() {
        let mut distance = ColorDistance::default();
        for pixel in (0..6000).map(|step| [step % 3000 * 20, 7, step % 2, FULL]) {
            assert_eq!(distance.cached_oklab(pixel, 1.0), oklab(pixel, 0.0));
        }
    }

    #[test]
    fn red_has_its_published_coordinates() {
        let red = DVec3::new(toe(0.627_955), 0.224_863, 0.125_846);
        assert!(oklab([FULL, 0, 0, FULL], 0.0).abs_diff_eq(red, 1e-5));
        assert!(oklab([FULL - 1, 0, 0, FULL], 0.0).abs_diff_eq(red, 1e-4));
        // The toe puts the middle of its scale at a luminance of 0.18419.
        assert!((toe(libm::cbrt(0.184_19)) - 0.5).abs() < 2e-4);
    }
}
