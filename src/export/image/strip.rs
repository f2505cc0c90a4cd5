//! Filtering and compression of one strip: a range of PNG rows that is encoded independently.
//!
//! A strip has no back-references outside itself and ends on a byte boundary (a sync flush), so
//! strips can be compressed in any order and concatenated. The output is the same on every
//! processor: zlib-rs uses SIMD only for comparisons and checksums, and its hash functions do not
//! vary.

use zlib_rs::adler32::adler32;
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

use super::filter::{PngFilter, StripFilterer};

/// A 32 KiB window. The negative sign tells zlib to omit its header and checksum.
const RAW_DEFLATE_WINDOW_BITS: i32 = -15;

/// An empty DEFLATE block with the final bit set. It ends the stream, since no strip does.
pub const EMPTY_LAST_BLOCK: [u8; 2] = [0x03, 0x00];

/// The Adler-32 checksum of no bytes.
pub const ADLER32_INITIAL: u32 = 1;

/// Bytes added to zlib's output bound, which does not allow for a sync flush.
const SYNC_FLUSH_MARGIN: usize = 16;

/// The trade-off between encoding time and PNG file size. The pixels are the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compression {
    /// Takes a few milliseconds for a typical figure.
    #[default]
    Fast,
    /// Gives a smaller file, but takes many times as long.
    Small,
}

/// A compressed strip, with the values needed to compute the checksum of the whole stream.
#[derive(Default)]
pub struct DeflatedStrip {
    pub deflated: Vec<u8>,
    /// The Adler-32 checksum of the uncompressed bytes.
    pub checksum: u32,
    pub inflated_length: u64,
}

/// Compresses strips on one thread, reusing its buffers between them.
pub struct StripCompressor {
    compression: Compression,
    filterer: StripFilterer,
    deflater: Deflater,
}

impl StripCompressor {
    pub fn new(width: u32, is_opaque: bool, compression: Compression) -> Self {
        let filterer = StripFilterer::new(width as usize, is_opaque);
        Self { compression, filterer, deflater: Deflater::default() }
    }

    /// Filters and compresses whole RGBA rows.
    ///
    /// [`Compression::Fast`] uses the Paeth filter. [`Compression::Small`] tries four filters and
    /// keeps the smallest result.
    pub fn compress(&mut self, rows: &[u8]) -> DeflatedStrip {
        let mut compress_with =
            |filter| self.deflater.deflate(self.filterer.apply(filter, rows), self.compression);
        let first = compress_with(PngFilter::Paeth);
        let others: &[PngFilter] = match self.compression {
            Compression::Fast => &[],
            Compression::Small => &[PngFilter::None, PngFilter::Sub, PngFilter::Up],
        };
        others.iter().fold(first, |best, &filter| {
            std::cmp::min_by_key(best, compress_with(filter), |strip| strip.deflated.len())
        })
    }
}

#[derive(Default)]
struct Deflater {
    /// The run-length compressor, the only one that is reused. A compressor that searches for
    /// matches might see data left by an earlier strip, and the output would depend on scheduling.
    rle_stream: Option<Deflate>,
    output: Vec<u8>,
}

impl Deflater {
    fn deflate(&mut self, filtered: &[u8], compression: Compression) -> DeflatedStrip {
        let new_stream = |level, strategy| {
            let window_bits = RAW_DEFLATE_WINDOW_BITS;
            Deflate::new_with_config(DeflateConfig {
                level,
                window_bits,
                strategy,
                ..DeflateConfig::default()
            })
        };
        let stream = match compression {
            Compression::Small => &mut new_stream(8, Strategy::Default),
            // Level 0 stores the bytes uncompressed.
            Compression::Fast if is_noise(filtered) => &mut new_stream(0, Strategy::Default),
            // Filtered rows are mostly runs of zeros and noise, so searching for longer matches
            // gains little over run-length encoding.
            Compression::Fast => {
                self.rle_stream.get_or_insert_with(|| new_stream(1, Strategy::Rle))
            }
        };
        let bound = zlib_rs::compress_bound(filtered.len()) + SYNC_FLUSH_MARGIN;
        if self.output.len() < bound {
            // Unlike `resize`, a new zeroed allocation touches no memory page until it is written.
            self.output = vec![0; bound];
        }
        stream
            .compress(filtered, &mut self.output[..bound], DeflateFlush::SyncFlush)
            .expect("a new stream with room for its output cannot fail");
        let deflated = self.output[..stream.total_out() as usize].to_vec();
        stream.reset();
        DeflatedStrip {
            deflated,
            checksum: adler32(ADLER32_INITIAL, filtered),
            inflated_length: filtered.len() as u64,
        }
    }
}

/// Whether compressing `bytes` would save less than 10%, estimated from the Shannon entropy of a
/// sample.
fn is_noise(bytes: &[u8]) -> bool {
    /// Coprime to the pixel size, so that the sample includes every channel.
    const SAMPLE_STRIDE: usize = 61;
    const MIN_NOISE_BITS_PER_BYTE: f64 = 0.9 * 8.0;
    let sample = bytes.iter().step_by(SAMPLE_STRIDE);
    let (total, mut counts) = (sample.len() as f64, [0_u32; 256]);
    sample.for_each(|&byte| counts[usize::from(byte)] += 1);
    let probabilities =
        counts.into_iter().filter(|&count| count > 0).map(|count| f64::from(count) / total);
    probabilities.map(|p| -p * libm::log2(p)).sum::<f64>() > MIN_NOISE_BITS_PER_BYTE
}

#[test]
fn only_entropy_near_eight_bits_per_byte_is_noise() {
    let counting =
        |modulus: usize| (0..1 << 17).map(|index| (index % modulus) as u8).collect::<Vec<_>>();
    assert!(is_noise(&counting(256)));
    assert!(!is_noise(&counting(128)));
}

#[test]
fn a_noisy_strip_is_stored_uncompressed_and_round_trips() {
    let filtered: Vec<u8> = (0..200_000_u32).map(|index| (index % 251) as u8).collect();
    let mut stream = Deflater::default().deflate(&filtered, Compression::Fast).deflated;
    stream.extend(EMPTY_LAST_BLOCK);
    let (mut read, config) =
        (vec![0; filtered.len()], zlib_rs::InflateConfig { window_bits: RAW_DEFLATE_WINDOW_BITS });
    assert!(stream.len() > filtered.len());
    assert!(*zlib_rs::decompress_slice(&mut read, &stream, config).0 == filtered);
}
