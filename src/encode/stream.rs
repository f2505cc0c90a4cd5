//! The zlib stream of a PNG, made in strips on every thread.
//!
//! Each thread asks for the pixels of a strip and compresses them while they are in its cache, so
//! the picture as a whole is never in memory. The height of a strip follows from the format alone,
//! which keeps the stream the same however many threads there are.

use std::io;
use std::ops::Range;
use std::time::{Duration, Instant};

use zlib_rs::adler32::adler32_combine;

use super::format::PngFormat;
use super::strip::{Compression, Compressor, EMPTY_LAST_BLOCK, Strip};
use crate::crew::Crew;

const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];

/// Strips are counted from the bottom in steps of this many rows, as the rasterizer's bands are.
const STEP: u32 = 32;

/// The threads stop to have their strips written after about this many pixels.
const PIXELS_IN_ROUND: usize = 1 << 24;

/// Fills a buffer with the RGBA8 pixels of some rows, counted from the top.
pub trait Rows: FnMut(Range<u32>, &mut [u8]) + Send {}

impl<F: FnMut(Range<u32>, &mut [u8]) + Send> Rows for F {}

struct Worker<R> {
    source: R,
    pixels: Vec<u8>,
    compressor: Compressor,
}

/// Gives the pieces of the stream to `write`, in order. `source` is called once for each thread.
///
/// Returns the part of its time that was not spent on getting pixels.
pub fn compress<R: Rows>(
    format: PngFormat,
    source: impl Fn() -> R + Sync,
    mut write: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<Duration> {
    let PngFormat { width, height, is_opaque, compression, .. } = format;
    let (strip_height, stride) = (strip_height(format), 4 * width as usize);
    let ends = (1..=height).rev().step_by(strip_height as usize);
    let mut strips: Vec<_> = ends.map(|end| end.saturating_sub(strip_height)..end).collect();
    strips.reverse();

    let new_worker = || Worker {
        source: source(),
        pixels: vec![0; stride * strip_height.min(height) as usize],
        compressor: Compressor::new(width, is_opaque, compression),
    };
    let (mut crew, mut checksum, mut encoding) = (Crew::new(), 1, Duration::ZERO);
    let strips_in_round = PIXELS_IN_ROUND / (width as usize * strip_height as usize);
    for round in strips.chunks(strips_in_round.max(4 * crew.size())) {
        let (start, mut made) = (Instant::now(), Vec::<Made>::new());
        made.resize_with(round.len(), Made::default);
        crew.share(round.iter().zip(&mut made), new_worker, |worker, (rows, made)| {
            *made = worker.make(rows.clone(), stride);
        });
        let painting: Duration = made.iter().map(|made| made.painting).sum();
        let busy: Duration = made.iter().map(|made| made.busy).sum();
        let painting = start.elapsed().mul_f64(painting.div_duration_f64(busy).min(1.0));

        for (rows, Made { strip, .. }) in round.iter().zip(made) {
            let Strip { mut deflated, checksum: own, length } = strip;
            checksum = adler32_combine(checksum, own, length);
            if rows.start == 0 {
                deflated.splice(..0, ZLIB_HEADER);
            }
            if rows.end == height {
                deflated.extend(EMPTY_LAST_BLOCK.into_iter().chain(checksum.to_be_bytes()));
            }
            write(&deflated)?;
        }
        encoding += start.elapsed().saturating_sub(painting);
    }
    Ok(encoding)
}

/// Low strips share the work evenly, but each starts its codes and its search for repeats afresh.
fn strip_height(format: PngFormat) -> u32 {
    let least_pixels: u32 = match format.compression {
        Compression::Fast => 1 << 14,
        Compression::Small => 1 << 18,
    };
    least_pixels.div_ceil(format.width).next_multiple_of(STEP)
}

/// A strip, and how long its thread took over it.
#[derive(Default)]
struct Made {
    strip: Strip,
    painting: Duration,
    /// Painting and compressing together.
    busy: Duration,
}

impl<R: Rows> Worker<R> {
    fn make(&mut self, rows: Range<u32>, stride: usize) -> Made {
        let (start, pixels) = (Instant::now(), &mut self.pixels[..stride * rows.len()]);
        (self.source)(rows, pixels);
        let painting = start.elapsed();
        Made { strip: self.compressor.compress(pixels), painting, busy: start.elapsed() }
    }
}
