//! The zlib stream of a PNG, compressed in parallel strips.
//!
//! Each thread requests the pixels of a strip and compresses them while they are still in its
//! cache, so the whole image is never in memory. The strip height depends only on the
//! [`PngFormat`], so the stream is the same for any number of threads.

use std::io;
use std::ops::Range;
use std::time::Duration;

use zlib_rs::adler32::adler32_combine;

use super::png_format::PngFormat;
use super::strip::{
    ADLER32_INITIAL, Compression, DeflatedStrip, EMPTY_LAST_BLOCK, StripCompressor,
};
use crate::base::Stopwatch;
use crate::base::parallel::WorkerPool;

/// Declares DEFLATE with a 32 KiB window and no preset dictionary.
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];

/// Strip heights are multiples of this, and strips are aligned to the bottom of the image, so that
/// their boundaries coincide with those of the rasterizer's bands.
pub const STRIP_HEIGHT_MULTIPLE: u32 = 32;

/// The approximate number of pixels compressed between writes. This bounds the memory held by
/// finished strips.
const PIXELS_PER_BATCH: usize = 1 << 24;

/// A batch has at least this many strips per thread, so that the load stays balanced.
const MIN_STRIPS_PER_THREAD: usize = 4;

/// A callback that fills a buffer with the RGBA8 pixels of a range of rows. Row 0 is the top row.
pub trait RowSource: FnMut(Range<u32>, &mut [u8]) + Send {}

impl<F: FnMut(Range<u32>, &mut [u8]) + Send> RowSource for F {}

/// The per-thread state for producing and compressing strips.
struct StripWorker<R> {
    source: R,
    pixels: Vec<u8>,
    compressor: StripCompressor,
}

/// Compresses an image and passes the zlib stream to `write`, one strip at a time and in order.
///
/// `source` is called once per thread. Returns the time spent on encoding, which excludes the time
/// spent producing pixels.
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
    let (mut pool, mut checksum, mut encoding) =
        (WorkerPool::new(), ADLER32_INITIAL, Duration::ZERO);
    let strips_per_batch = PIXELS_PER_BATCH / (width as usize * strip_height as usize);
    for batch in strips.chunks(strips_per_batch.max(MIN_STRIPS_PER_THREAD * pool.size())) {
        let (start, mut results) = (Stopwatch::start(), Vec::<TimedStrip>::new());
        results.resize_with(batch.len(), TimedStrip::default);
        pool.for_each(batch.iter().zip(&mut results), new_worker, |worker, (rows, result)| {
            *result = worker.encode(rows.clone(), stride);
        });
        // Painting and compression overlap across threads, so divide the batch's wall-clock time
        // between them in proportion to their thread time.
        let painting: Duration = results.iter().map(|result| result.painting).sum();
        let busy: Duration = results.iter().map(|result| result.busy).sum();
        // Without a clock the ratio is 0 / 0, and `min` replaces that NaN.
        let painting = start.elapsed().mul_f64(painting.div_duration_f64(busy).min(1.0));

        for (rows, TimedStrip { strip, .. }) in batch.iter().zip(results) {
            checksum = adler32_combine(checksum, strip.checksum, strip.inflated_length);
            let mut deflated = strip.deflated;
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

/// The number of rows in a strip. Short strips balance the load better, but compress worse, because
/// each starts with new Huffman codes and an empty match window.
fn strip_height(format: PngFormat) -> u32 {
    let min_pixels: u32 = match format.compression {
        Compression::Fast => 1 << 14,
        Compression::Small => 1 << 18,
    };
    min_pixels.div_ceil(format.width).next_multiple_of(STRIP_HEIGHT_MULTIPLE)
}

/// A compressed strip and the time its thread spent on it.
#[derive(Default)]
struct TimedStrip {
    strip: DeflatedStrip,
    painting: Duration,
    /// The time spent on both painting and compressing.
    busy: Duration,
}

impl<R: RowSource> StripWorker<R> {
    fn encode(&mut self, rows: Range<u32>, stride: usize) -> TimedStrip {
        let (start, pixels) = (Stopwatch::start(), &mut self.pixels[..stride * rows.len()]);
        (self.source)(rows, pixels);
        let painting = start.elapsed();
        TimedStrip { strip: self.compressor.compress(pixels), painting, busy: start.elapsed() }
    }
}
