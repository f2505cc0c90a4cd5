//! The zlib stream of a PNG, made in strips on every thread.
//!
//! Each thread asks for the pixels of a strip and compresses them while they are in its cache, so
//! the picture as a whole is never in memory. The height of a strip follows from the format alone,
//! which keeps the stream the same however many threads there are.

use std::io;
use std::ops::Range;
use std::time::{Duration, Instant};

use zlib_rs::adler32::adler32_combine;

use super::png_format::PngFormat;
use super::strip::{Compression, DeflatedStrip, EMPTY_LAST_BLOCK, StripCompressor};
use crate::base::parallel::WorkerPool;

const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];

/// Strips are counted from the bottom in steps of this many rows, as the rasterizer's bands are.
const STRIP_HEIGHT_MULTIPLE: u32 = 32;

/// The threads stop to have their strips written after about this many pixels.
const PIXELS_PER_BATCH: usize = 1 << 24;

/// Fills a buffer with the RGBA8 pixels of some rows, counted from the top.
pub trait RowSource: FnMut(Range<u32>, &mut [u8]) + Send {}

impl<F: FnMut(Range<u32>, &mut [u8]) + Send> RowSource for F {}

struct StripWorker<R> {
    source: R,
    pixels: Vec<u8>,
    compressor: StripCompressor,
}

/// Gives the pieces of the stream to `write`, in order. `source` is called once for each thread.
///
/// Returns the part of its time that was not spent on getting pixels.
pub fn compress<R: RowSource>(
    format: PngFormat,
    source: impl Fn() -> R + Sync,
    mut write: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<Duration> {
    let PngFormat { width, height, is_opaque, compression, .. } = format;
    let (strip_height, stride) = (strip_height(format), 4 * width as usize);
    let ends = (1..=height).rev().step_by(strip_height as usize);
    let mut strips: Vec<_> = ends.map(|end| end.saturating_sub(strip_height)..end).collect();
    strips.reverse();

    let new_worker = || StripWorker {
        source: source(),
        pixels: vec![0; stride * strip_height.min(height) as usize],
        compressor: StripCompressor::new(width, is_opaque, compression),
    };
    let (mut pool, mut checksum, mut encoding) = (WorkerPool::new(), 1, Duration::ZERO);
    let strips_per_batch = PIXELS_PER_BATCH / (width as usize * strip_height as usize);
    for batch in strips.chunks(strips_per_batch.max(4 * pool.size())) {
        let (start, mut results) = (Instant::now(), Vec::<TimedStrip>::new());
        results.resize_with(batch.len(), TimedStrip::default);
        pool.for_each(batch.iter().zip(&mut results), new_worker, |worker, (rows, results)| {
            *results = worker.encode(rows.clone(), stride);
        });
        let painting: Duration = results.iter().map(|results| results.painting).sum();
        let busy: Duration = results.iter().map(|results| results.busy).sum();
        let painting = start.elapsed().mul_f64(painting.div_duration_f64(busy).min(1.0));

        for (rows, TimedStrip { strip, .. }) in batch.iter().zip(results) {
            let DeflatedStrip { mut deflated, checksum: strip_checksum, inflated_length: length } =
                strip;
            checksum = adler32_combine(checksum, strip_checksum, length);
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
    let min_pixels: u32 = match format.compression {
        Compression::Fast => 1 << 14,
        Compression::Small => 1 << 18,
    };
    min_pixels.div_ceil(format.width).next_multiple_of(STRIP_HEIGHT_MULTIPLE)
}

/// A strip, and how long its thread took over it.
#[derive(Default)]
struct TimedStrip {
    strip: DeflatedStrip,
    painting: Duration,
    /// Painting and compressing together.
    busy: Duration,
}

impl<R: RowSource> StripWorker<R> {
    fn encode(&mut self, rows: Range<u32>, stride: usize) -> TimedStrip {
        let (start, pixels) = (Instant::now(), &mut self.pixels[..stride * rows.len()]);
        (self.source)(rows, pixels);
        let painting = start.elapsed();
        TimedStrip { strip: self.compressor.compress(pixels), painting, busy: start.elapsed() }
    }
}
