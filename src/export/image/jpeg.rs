//! JPEG, encoded by the `image` crate from a view that holds one strip of the image at a time.

use std::cell::{Cell, RefCell};
use std::io::{self, Write};
use std::time::Duration;

use glam::UVec2;
use image::codecs::jpeg::{JpegEncoder, PixelDensity};
use image::{GenericImageView, ImageError, Rgb};

use super::stream::{RowSource, STRIP_HEIGHT_MULTIPLE};
use crate::base::Stopwatch;
use crate::base::parallel::WorkerPool;

/// A high quality, because lines and text show ringing artefacts at the usual settings for
/// photographs.
const JPEG_QUALITY: u8 = 92;

/// The approximate number of pixels in a strip.
const STRIP_PIXELS: u32 = 1 << 23;

/// Writes a JPEG whose rows are produced on demand, so that the whole image need not fit in memory.
/// The format has no alpha channel, so the image is composited over white.
///
/// `source` is called once per thread. Returns the time spent on encoding, which excludes the time
/// spent producing pixels.
pub fn stream_jpeg<R: RowSource>(
    out: impl Write,
    size: UVec2,
    dpi: f64,
    source: impl Fn() -> R + Sync,
) -> io::Result<Duration> {
    let strip_height = STRIP_PIXELS.div_ceil(size.x).next_multiple_of(STRIP_HEIGHT_MULTIPLE);
    let (start, view) = (Stopwatch::start(), StripView::new(size, strip_height, source));
    encode(out, &view, dpi)?;
    Ok(start.elapsed().saturating_sub(view.painting.get()))
}

fn encode(
    out: impl Write,
    image: &impl GenericImageView<Pixel = Rgb<u8>>,
    dpi: f64,
) -> io::Result<()> {
    let mut encoder = JpegEncoder::new_with_quality(out, JPEG_QUALITY);
    encoder.set_pixel_density(PixelDensity::dpi((dpi.round() as u16).max(1)));
    encoder.encode_image(image).map_err(to_io_error)
}

/// An image that paints the strip around a pixel when that pixel is read.
///
/// The encoder reads blocks of 8×8 pixels from the top down, so each strip is painted once if its
/// height is a multiple of 8.
struct StripView<S, R> {
    size: UVec2,
    strip_height: u32,
    source: S,
    workers: RefCell<WorkerPool<R>>,
    /// The first row of `pixels`, which are empty until one is read.
    top: Cell<u32>,
    pixels: RefCell<Vec<[u8; 4]>>,
    painting: Cell<Duration>,
}

impl<S: Fn() -> R + Sync, R: RowSource> StripView<S, R> {
    fn new(size: UVec2, strip_height: u32, source: S) -> Self {
        let (top, pixels, painting) = Default::default();
        let workers = RefCell::new(WorkerPool::new());
        Self { size, strip_height, source, workers, top, pixels, painting }
    }

    #[cold]
    fn paint_strip_around(&self, y: u32) {
        let (start, top) = (Stopwatch::start(), y - y % self.strip_height);
        let (width, bottom) = (self.size.x as usize, self.size.y.min(top + self.strip_height));
        let mut pixels = self.pixels.borrow_mut();
        pixels.resize(width * (bottom - top) as usize, [0; 4]);
        // The rasterizer's bands are aligned to the bottom of the image.
        let band = |y: &u32| (self.size.y - 1 - y) / STRIP_HEIGHT_MULTIPLE;
        let (rows, mut rest) = (Vec::from_iter(top..bottom), &mut pixels[..]);
        let jobs: Vec<_> = (rows.chunk_by(|a, b| band(a) == band(b)))
            .map(|rows| {
                let pixels;
                (pixels, rest) = std::mem::take(&mut rest).split_at_mut(width * rows.len());
                (rows[0]..rows[0] + rows.len() as u32, pixels)
            })
            .collect();
        self.workers.borrow_mut().for_each(jobs.into_iter(), &self.source, |paint, job| {
            paint(job.0, job.1.as_flattened_mut());
        });
        self.top.set(top);
        self.painting.set(self.painting.get() + start.elapsed());
    }
}

impl<S: Fn() -> R + Sync, R: RowSource> GenericImageView for StripView<S, R> {
    type Pixel = Rgb<u8>;

    fn dimensions(&self) -> (u32, u32) {
        self.size.into()
    }

    #[inline]
    fn get_pixel(&self, x: u32, y: u32) -> Rgb<u8> {
        let pixel = || {
            let row = y.checked_sub(self.top.get())? as usize;
            self.pixels.borrow().get(row * self.size.x as usize + x as usize).copied()
        };
        Rgb(over_white(pixel().unwrap_or_else(|| {
            self.paint_strip_around(y);
            pixel().expect("the pixel is within the image")
        })))
    }
}

/// Composites a straight-alpha pixel over white, rounding to nearest.
#[inline]
pub(super) fn over_white([r, g, b, alpha]: [u8; 4]) -> [u8; 3] {
    [r, g, b].map(|channel| 255 - ((u16::from(255 - channel) * u16::from(alpha) + 127) / 255) as u8)
}

pub(super) fn to_io_error(error: ImageError) -> io::Error {
    match error {
        ImageError::IoError(cause) => cause,
        other => io::Error::other(other),
    }
}

#[cfg(test)]
mod tests {
    use std::ops::Range;
    use std::sync::atomic::{AtomicUsize, Ordering};

    use image::RgbImage;

    use super::*;

    #[test]
    fn jpeg_is_composited_over_white() {
        let mut bytes = Vec::new();
        let blue = |_: Range<u32>, rgba: &mut [u8]| rgba.as_chunks_mut().0.fill([0, 0, 255, 51]);
        stream_jpeg(&mut bytes, UVec2::splat(9), 96.0, || blue).unwrap();
        let got = image::load_from_memory(&bytes).unwrap().into_rgb8()[(4, 4)].0;
        assert!(got.iter().zip([204, 204, 255]).all(|(a, b)| a.abs_diff(b) <= 2), "{got:?}");
    }

    #[test]
    fn strips_give_the_bytes_of_the_whole_image_and_each_row_is_painted_once() {
        let image = RgbImage::from_fn(21, 157, |x, y| Rgb([(x * y) as u8, y as u8, 9 * x as u8]));
        let rows_painted = AtomicUsize::new(0);
        let copy = |rows: Range<u32>, rgba: &mut [u8]| {
            rows_painted.fetch_add(rows.len(), Ordering::Relaxed);
            let pixels = image.pixels().skip(21 * rows.start as usize);
            for (to, &Rgb([r, g, b])) in rgba.as_chunks_mut().0.iter_mut().zip(pixels) {
                *to = [r, g, b, 255];
            }
        };
        let (mut whole, mut in_strips) = (Vec::new(), Vec::new());
        encode(&mut whole, &image, 96.0).unwrap();
        encode(&mut in_strips, &StripView::new(UVec2::new(21, 157), 64, || copy), 96.0).unwrap();
        assert!(whole == in_strips);
        assert_eq!(rows_painted.into_inner(), 157);
    }
}
