//! The comparison of two images, which supplies both the statistics and the difference image.

use std::io::{self, Write};
use std::path::Path;

use super::classify::{ClassifiedRow, PixelClass, classify_rows};
use super::diff_image::DiffImage;
use super::pixels::{Image, U8_TO_U16};
use super::ssim::ssim;
use super::statistics::Statistics;
use super::tolerance::{Region, Tolerance};
use crate::base::error::Result;
use crate::base::limits;
use crate::export::image::write_atomically;

/// A comparison of two images, aligned at their top left corners.
#[derive(Debug)]
pub struct Diff<'a> {
    images: [&'a Image; 2],
    tolerance: Tolerance,
    rows: Vec<ClassifiedRow>,
}

impl<'a> Diff<'a> {
    /// Compares every pixel of `actual` with the same pixel of `expected`.
    pub fn new(expected: &'a Image, actual: &'a Image, tolerance: &Tolerance) -> Self {
        let images = [expected, actual];
        Self { images, tolerance: tolerance.clone(), rows: classify_rows(images, tolerance) }
    }

    /// Whether the images are the same size and differ by no more than the tolerance.
    pub fn is_match(&self) -> bool {
        self.basic_statistics().is_match()
    }

    /// Computes all the statistics. This costs more than [`Self::is_match`], mostly for SSIM.
    pub fn statistics(&self) -> Statistics {
        let (basic, [a, b]) = (self.basic_statistics(), self.images);
        let squared_error: f64 = self.rows.iter().map(|row| row.squared_error).sum();
        let (psnr, ssim) = match basic.max_delta {
            _ if a.size() != b.size() => None,
            0 => Some((f64::INFINITY, 1.0)),
            _ => {
                let psnr = 10.0 * libm::log10((a.width * a.height) as f64 / squared_error);
                Some((psnr, ssim(self.images, &self.rows)))
            }
        }
        .unzip();
        Statistics { psnr, ssim, bounds: self.bounds(), ..basic }
    }

    /// Writes a PNG that shows the difference over a pale grey copy of the expected image.
    ///
    /// Different pixels are red inside a violet outline, tolerated ones are amber, ignored regions
    /// are blue, and areas that only one image covers are pink.
    pub fn save_picture(&self, path: impl AsRef<Path>) -> Result<()> {
        Ok(write_atomically(path.as_ref(), |out| self.write_picture(out))?)
    }

    pub(crate) fn write_picture(&self, out: impl Write) -> io::Result<()> {
        // The union of a wide image and a tall one can be far larger than either.
        let [[a, b], [c, d]] = self.images.map(|image| image.size().map(u64::from));
        if a.max(c) * b.max(d) > limits::CANVAS_SIDE.max.pow(2) {
            return Err(io::Error::other(
                "the area that the two images cover is too large to draw",
            ));
        }
        DiffImage::new(self.images, &self.rows, &self.tolerance).write_png(out)
    }

    /// The statistics that need no further pass over the pixels. They are enough to decide a match.
    fn basic_statistics(&self) -> Statistics {
        let [a, b] = self.images;
        let [pixels, other_pixels] = self.images.map(|image| (image.width * image.height) as u64);
        let shared_pixels = (a.width.min(b.width) * self.rows.len()) as u64;
        let different: u64 = self.rows.iter().map(|row| row.different_pixels).sum();
        let max_delta = self.rows.iter().map(|row| row.max_delta).max().unwrap_or(0);
        Statistics {
            sizes: self.images.map(Image::size),
            different_pixels: different + pixels + other_pixels - 2 * shared_pixels,
            allowed_pixels: self.tolerance.max_pixels.to_count(pixels),
            max_delta: max_delta.div_ceil(U8_TO_U16) as u8,
            psnr: None,
            ssim: None,
            bounds: None,
        }
    }

    fn bounds(&self) -> Option<Region> {
        let is_different = |class: &PixelClass| *class == PixelClass::Different;
        let row_boxes = self.rows.iter().enumerate().filter_map(|(y, row)| {
            let left = row.classes.iter().position(is_different)?;
            Some([left, y, row.classes.iter().rposition(is_different)? + 1, y + 1])
        });
        // The parts of each image that lie outside the other, as [left, top, right, bottom].
        let [a, b] = self.images;
        let beyond = [(a, b), (b, a)].into_iter().flat_map(|(image, other)| {
            [
                [other.width, 0, image.width, image.height],
                [0, other.height, image.width, image.height],
            ]
        });
        let boxes = row_boxes
            .chain(beyond.filter(|[left, top, right, bottom]| left < right && top < bottom));
        let [left, top, right, bottom] = boxes
            .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])?
            .map(|edge| edge as u32);
        Some(Region { x: left, y: top, width: right - left, height: bottom - top })
    }
}

#[cfg(test)]
mod tests {
    use image::{Rgba, RgbaImage};
    use proptest::prelude::*;

    use super::super::pixels::ChannelData;
    use super::*;

    fn measure(a: &RgbaImage, b: &RgbaImage, tolerance: &Tolerance) -> Statistics {
        Diff::new(&a.clone().into(), &b.clone().into(), tolerance).statistics()
    }

    fn pattern(width: u32, height: u32) -> RgbaImage {
        RgbaImage::from_fn(width, height, |x, y| {
            Rgba([(x * 3) as u8, (x * y) as u8, (y * y + x) as u8, 255])
        })
    }

    /// `pattern(90, 70)` with a patch shifted and given `alpha`. The patch touches four SSIM tiles.
    fn patched(alpha: u8) -> RgbaImage {
        let mut image = pattern(90, 70);
        for (x, y) in (20..45).flat_map(|x| (30..40).map(move |y| (x, y))) {
            image[(x, y)] = image[(x + 1, y)];
            image[(x, y)][3] = alpha;
        }
        image
    }

    #[test]
    fn psnr_and_ssim_are_those_of_scikit_image() {
        // From scikit-image, on the six channels of each image over black and over white.
        for (alpha, psnr, ssim) in
            [(255, 28.049587218, 0.988700095), (100, 22.803100639, 0.953131241)]
        {
            let found = measure(&pattern(90, 70), &patched(alpha), &Tolerance::default());
            assert!((found.psnr.unwrap() - psnr).abs() < 1e-8, "{found}");
            assert!((found.ssim.unwrap() - ssim).abs() < 1e-8, "{found}");
        }
    }

    #[test]
    fn an_image_smaller_than_the_window_is_one_window() {
        // With no variance, only the means are left: (2ab + C1) / (a² + b² + C1).
        let [a, b] = [51, 102].map(|v| RgbaImage::from_pixel(3, 2, Rgba([v, v, v, 255])));
        let ssim = measure(&a, &b, &Tolerance::default()).ssim.unwrap();
        assert!((ssim - 0.1601 / 0.2001).abs() < 1e-12);
    }

    #[test]
    fn an_ignored_region_affects_no_statistic() {
        let mut changed = pattern(90, 70);
        changed[(19, 35)][0] += 2;
        let mut both = patched(100);
        both[(19, 35)][0] += 2;
        let ignore = vec![Region { x: 20, y: 30, width: u32::MAX, height: 10 }];
        assert_eq!(
            measure(&pattern(90, 70), &both, &Tolerance { ignore, ..Tolerance::default() }),
            measure(&pattern(90, 70), &changed, &Tolerance::default())
        );
    }

    #[test]
    fn transparent_pixels_have_no_colour_but_differ_from_white() {
        let [white, clear_white, clear_black, faint] =
            [[255; 4], [255, 255, 255, 0], [0; 4], [255, 0, 0, 1]]
                .map(|pixel| RgbaImage::from_pixel(1, 1, Rgba(pixel)));
        let loose = Tolerance { perceptual: Some(0.9), ignore_aa: true, ..Tolerance::default() };
        assert!(measure(&clear_white, &clear_black, &Tolerance::default()).is_match());
        assert!(!measure(&white, &clear_white, &loose).is_match());
        assert_eq!(measure(&clear_black, &faint, &Tolerance::default()).max_delta, 1);
    }

    #[test]
    fn the_lowest_bit_of_a_16_bit_channel_counts() {
        let narrow = Image::from(RgbaImage::from_pixel(1, 1, Rgba([1, 2, 3, 255])));
        for (blue, different) in [(771, 0), (772, 1)] {
            let samples = ChannelData::U16(vec![257, 514, blue, 65_535]);
            let wide = Image { width: 1, height: 1, samples };
            let found = Diff::new(&narrow, &wide, &Tolerance::default()).statistics();
            assert_eq!((found.different_pixels, found.max_delta), (different, different as u8));
        }
    }

    #[test]
    fn different_sizes_never_match() {
        let anything = Tolerance { max_pixels: "100%".parse().unwrap(), ..Tolerance::default() };
        let found = measure(&pattern(10, 8), &pattern(12, 8), &anything);
        assert!(!found.is_match());
        assert_eq!((found.different_pixels, found.bounds), (16, "10,0,2,8".parse().ok()));
        assert_eq!(found.to_string(), "the sizes differ: 10x8 and 12x8");
    }

    #[test]
    fn a_picture_past_the_largest_canvas_is_refused() {
        let [wide, tall] = [(32_768, 1), (1, 40_000)].map(|(x, y)| pattern(x, y).into());
        assert!(Diff::new(&wide, &tall, &Tolerance::default()).write_picture(io::sink()).is_err());
    }

    proptest! {
        #![proptest_config(crate::base::testing::seeded(64))]

        #[test]
        fn counts_and_bounds_are_those_of_brute_force(
            edits in prop::collection::vec((0..70_u32, 0..9_u32, 0..3_usize, any::<u8>()), 0..12),
            tolerance in 0..100_u8,
        ) {
            let (a, mut b) = (pattern(70, 9), pattern(70, 9));
            edits.into_iter().for_each(|(x, y, channel, value)| b[(x, y)][channel] = value);
            let (xs, ys): (Vec<u32>, Vec<u32>) = a
                .enumerate_pixels()
                .filter(|&(x, y, p)| (0..4).any(|c| p[c].abs_diff(b[(x, y)][c]) > tolerance))
                .map(|(x, y, _)| (x, y))
                .unzip();
            let span = |all: &[u32]| Some(*all.iter().min()?..all.iter().max()? + 1);

            let found = measure(&a, &b, &Tolerance { tolerance, ..Tolerance::default() });
            prop_assert_eq!(found.different_pixels, xs.len() as u64);
            prop_assert_eq!(found.bounds.map(|b| b.x..b.x + b.width), span(&xs));
            prop_assert_eq!(found.bounds.map(|b| b.y..b.y + b.height), span(&ys));
        }
    }
}
