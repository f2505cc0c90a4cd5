//! JPEG, encoded in parallel strips so that the whole image need not fit in memory.
//!
//! The `image` crate encodes each strip as a file of its own. Their scans are then joined with
//! restart markers, at which a decoder resets its state just as at the start of a file. So the pixels
//! are those of the image encoded whole.

use std::io::{self, Write};
use std::ops::Range;
use std::time::Duration;

use glam::UVec2;
use image::codecs::jpeg::{JpegEncoder, PixelDensity};
use image::{ImageError, RgbImage};
use rayon::prelude::*;

use super::stream::{RowSource, STRIP_HEIGHT_MULTIPLE};
use crate::base::Stopwatch;
use crate::base::parallel::WorkerPool;

/// A high quality, because lines and text show ringing artefacts at the usual settings for
/// photographs.
const JPEG_QUALITY: u8 = 92;

/// The side of a minimum coded unit (MCU). The encoder does not subsample the chroma.
const MCU_SIDE: u32 = 8;

/// The approximate number of pixels in a strip. Its count of MCUs must fit in 16 bits.
const STRIP_PIXELS: u32 = 1 << 21;

/// How many strips are painted and then encoded at once.
const STRIPS_PER_BATCH: u32 = 8;

/// The most pixels that [`stream_jpeg`] holds, at 4 bytes each and at 3 more while they are encoded.
pub const JPEG_BATCH_PIXELS: u64 = (STRIP_PIXELS * STRIPS_PER_BATCH) as u64;

const START_OF_FRAME: u8 = 0xc0;
const FIRST_RESTART: u8 = 0xd0;
const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];
const START_OF_SCAN: u8 = 0xda;
const DEFINE_RESTART_INTERVAL: u8 = 0xdd;

/// Writes a JPEG whose rows are produced on demand. The format has no alpha channel, so the image is
/// composited over white.
///
/// `source` is called once per thread. Returns the time spent on encoding, which excludes the time
/// spent producing pixels.
pub fn stream_jpeg<R: RowSource>(
    out: impl Write,
    size: UVec2,
    dpi: f64,
    source: impl Fn() -> R + Sync,
) -> io::Result<Duration> {
    let strip_height = STRIP_PIXELS.div_ceil(size.x).next_multiple_of(MCU_SIDE);
    write_strips(out, size, dpi, strip_height, source)
}

fn write_strips<R: RowSource>(
    mut out: impl Write,
    size: UVec2,
    dpi: f64,
    strip_height: u32,
    source: impl Fn() -> R + Sync,
) -> io::Result<Duration> {
    let (mut workers, mut encoding) = (WorkerPool::new(), Duration::ZERO);
    let (mut pixels, batch_height) = (Vec::new(), STRIPS_PER_BATCH * strip_height);
    for top in (0..size.y).step_by(batch_height as usize) {
        let rows = top..size.y.min(top + batch_height);
        pixels.resize(size.x as usize * rows.len(), [0; 4]);
        let bands = split_into_bands(rows, &mut pixels, size).into_iter();
        workers.for_each(bands, &source, |paint, (rows, bytes)| paint(rows, bytes));

        let start = Stopwatch::start();
        let strips = pixels.par_chunks(size.x as usize * strip_height as usize);
        let files: Vec<_> = strips.map(|strip| encode(strip, size.x, dpi)).collect();
        for (index, file) in (top / strip_height..).zip(files) {
            let file = file?;
            let scan_header = find_segment(&file, START_OF_SCAN);
            if index == 0 {
                write_header(&mut out, &file[..scan_header.start], size, strip_height)?;
                out.write_all(&file[scan_header.clone()])?;
            } else {
                out.write_all(&[0xff, FIRST_RESTART + ((index - 1) % 8) as u8])?;
            }
            out.write_all(&file[scan_header.end..file.len() - END_OF_IMAGE.len()])?;
        }
        encoding += start.elapsed();
    }
    out.write_all(&END_OF_IMAGE).map(|()| encoding)
}

/// Divides `rows` and their `pixels` at the boundaries of the rasterizer's bands, which are aligned
/// to the bottom of the image.
fn split_into_bands(
    mut rows: Range<u32>,
    pixels: &mut [[u8; 4]],
    size: UVec2,
) -> Vec<(Range<u32>, &mut [u8])> {
    let (mut bands, mut rest) = (Vec::new(), pixels.as_flattened_mut());
    while !rows.is_empty() {
        let end = rows.end.min(rows.start + (size.y - 1 - rows.start) % STRIP_HEIGHT_MULTIPLE + 1);
        let bytes;
        (bytes, rest) = rest.split_at_mut(4 * size.x as usize * (end - rows.start) as usize);
        bands.push((rows.start..end, bytes));
        rows.start = end;
    }
    bands
}

/// Encodes whole rows as a complete file.
fn encode(pixels: &[[u8; 4]], width: u32, dpi: f64) -> io::Result<Vec<u8>> {
    let opaque = Vec::from_iter(pixels.iter().map(|&pixel| over_white(pixel))).into_flattened();
    let image = RgbImage::from_raw(width, pixels.len() as u32 / width, opaque);
    let mut file = Vec::new();
    let mut encoder = JpegEncoder::new_with_quality(&mut file, JPEG_QUALITY);
    encoder.set_pixel_density(PixelDensity::dpi((dpi.round() as u16).max(1)));
    encoder.encode_image(&image.expect("the rows are whole")).map_err(to_io_error)?;
    Ok(file)
}

/// Writes the segments that precede the first strip's scan, adapted to the whole image.
fn write_header(
    out: &mut impl Write,
    segments: &[u8],
    size: UVec2,
    strip_height: u32,
) -> io::Result<()> {
    let mut header = segments.to_vec();
    // The height follows the marker, the length and the precision.
    let height_at = find_segment(segments, START_OF_FRAME).start + 5;
    header[height_at..][..2].copy_from_slice(&(size.y as u16).to_be_bytes());
    if size.y > strip_height {
        let mcus = size.x.div_ceil(MCU_SIDE) * (strip_height / MCU_SIDE);
        header.extend([0xff, DEFINE_RESTART_INTERVAL, 0, 4]);
        header.extend((mcus as u16).to_be_bytes());
    }
    out.write_all(&header)
}

/// The bytes of the first segment that has this `marker`, which must be in the file's header.
fn find_segment(file: &[u8], marker: u8) -> Range<usize> {
    // The two bytes that start a file have no length after them.
    let mut start = 2;
    loop {
        let end = start + 2 + usize::from(u16::from_be_bytes([file[start + 2], file[start + 3]]));
        if file[start + 1] == marker {
            return start..end;
        }
        start = end;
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
    fn strips_give_the_pixels_of_the_whole_image() {
        let size = UVec2::new(21, 157);
        let color = |index: u32| [(index * index / 7) as u8, index as u8, (index / 21) as u8, 255];
        let pixels: Vec<_> = (0..size.element_product()).map(color).collect();
        let copy = |rows: Range<u32>, bytes: &mut [u8]| {
            bytes.copy_from_slice(
                pixels[21 * rows.start as usize..21 * rows.end as usize].as_flattened(),
            );
        };
        let in_strips = |height| {
            let mut file = Vec::new();
            write_strips(&mut file, size, 96.0, height, || copy).unwrap();
            file
        };
        let whole = encode(&pixels, size.x, 96.0).unwrap();
        assert!(in_strips(160) == whole);
        let decode = |file: &[u8]| image::load_from_memory(file).unwrap().into_rgb8();
        for height in [8, 16, 152] {
            assert!(decode(&in_strips(height)) == decode(&whole), "{height}");
        }
    }
}
