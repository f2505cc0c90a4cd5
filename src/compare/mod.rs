//! Comparison of two images pixel by pixel, with [`Diff`], or of two models, with [`ModelDiff`].
//!
//! Renders are reproducible, so the comparison is exact unless a [`Tolerance`] says otherwise. Two
//! versions of a figure mostly agree, so the work after decoding is proportional to the change:
//! equal rows are skipped, and SSIM is computed only near pixels that differ.
//!
//! ```
//! use image::{Rgba, RgbaImage};
//! use kampyle::compare::{Diff, Image, Tolerance};
//!
//! let before = RgbaImage::from_pixel(40, 30, Rgba([255; 4]));
//! let mut after = before.clone();
//! after.put_pixel(7, 5, Rgba([250, 255, 255, 255]));
//!
//! let (before, after) = (Image::from(before), Image::from(after));
//! let statistics = Diff::new(&before, &after, &Tolerance::default()).statistics();
//! assert_eq!((statistics.different_pixels, statistics.max_delta), (1, 5));
//! ```

mod antialias;
mod classify;
mod comparator;
mod decode;
mod diff;
mod diff_image;
mod model;
mod perceptual;
mod pixels;
mod ssim;
mod statistics;
mod tolerance;

pub use diff::Diff;
pub(crate) use model::{Changes, Viewpoint};
pub use model::{Model, ModelDiff, ModelStatistics};
pub use pixels::Image;
pub use statistics::Statistics;
pub use tolerance::{MaxPixels, Region, Tolerance};
