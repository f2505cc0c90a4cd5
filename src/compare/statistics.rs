//! The statistics of a comparison, as text and as JSON.

use std::fmt;

use serde_json::{Value, json};

use super::tolerance::Region;

/// How two images differ. Every statistic treats ignored regions as unchanged.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The width and height of each image.
    pub sizes: [[u32; 2]; 2],
    /// The number of pixels that differ by more than the tolerance or exist in only one image.
    pub different_pixels: u64,
    /// The largest `different_pixels` that still counts as a match.
    pub allowed_pixels: u64,
    /// The largest change in any channel, tolerated or not, out of 255 and rounded up.
    pub max_delta: u8,
    /// The peak signal-to-noise ratio in decibels: infinite for equal images, and `None` for
    /// different sizes.
    pub psnr: Option<f64>,
    /// The mean structural similarity: 1 for equal images, and `None` for different sizes.
    pub ssim: Option<f64>,
    /// The bounding box of the different pixels, or `None` if there are none.
    pub bounds: Option<Region>,
}

impl Statistics {
    /// Whether the images are the same size and differ by no more than the tolerance.
    pub fn is_match(&self) -> bool {
        self.sizes[0] == self.sizes[1] && self.different_pixels <= self.allowed_pixels
    }

    /// A JSON object with a key for each field, and `match`. An infinite PSNR becomes `null`.
    pub fn to_json(&self) -> Value {
        json!({
            "match": self.is_match(),
            "sizes": self.sizes,
            "different_pixels": self.different_pixels,
            "allowed_pixels": self.allowed_pixels,
            "max_delta": self.max_delta,
            "psnr": self.psnr,
            "ssim": self.ssim,
            "bounds": self.bounds.map(|b| [b.x, b.y, b.width, b.height]),
        })
    }
}

/// A one-line summary.
impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { different_pixels, allowed_pixels, max_delta, .. } = self;
        let [[width, height], [other_width, other_height]] = self.sizes;
        let (Some(psnr), Some(ssim)) = (self.psnr, self.ssim) else {
            return write!(
                f,
                "the sizes differ: {width}x{height} and {other_width}x{other_height}"
            );
        };
        if *max_delta == 0 {
            return write!(f, "no pixel differs");
        }
        let pixels = u64::from(width) * u64::from(height);
        write!(f, "{different_pixels} of {pixels} pixels differ ({allowed_pixels} allowed)")?;
        if let Some(Region { x, y, width, height }) = self.bounds {
            write!(f, " within {x},{y},{width},{height}")?;
        }
        write!(f, "; largest change {max_delta}, PSNR {psnr:.2} dB, SSIM {ssim:.5}")
    }
}
