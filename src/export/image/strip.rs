//! Some rows of a PNG, filtered and compressed by themselves.
//!
//! A strip refers to nothing outside itself and ends on a whole byte, so strips can be made in any
//! order and joined. zlib-rs uses vector instructions only to compare and to sum bytes, and its
//! hash functions are the same on every processor.

use zlib_rs::adler32::adler32;
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

use super::filter::{PngFilter, StripFilterer};

const RAW_DEFLATE_WINDOW_BITS: i32 = -15;

/// What ends a stream of strips, since none of them does.
pub const EMPTY_LAST_BLOCK: [u8; 2] = [0x03, 0x00];

/// How hard to work at making a PNG small. The pixels are the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Compression {
    /// A few milliseconds for a typical figure.
    #[default]
    Fast,
    /// A smaller file, in many times as long.
    Small,
}

#[derive(Default)]
pub struct DeflatedStrip {
    pub deflated: Vec<u8>,
    /// The Adler-32 sum and the number of the bytes that it inflates to.
    pub checksum: u32,
    pub inflated_length: u64,
}

/// One thread's buffers, which it keeps from strip to strip.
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

    /// Takes whole RGBA rows.
    pub fn compress(&mut self, rows: &[u8]) -> DeflatedStrip {
        let mut attempt =
            |filter| self.deflater.deflate(self.filterer.apply(filter, rows), self.compression);
        let first = attempt(PngFilter::Paeth);
        let others: &[PngFilter] = match self.compression {
            Compression::Fast => &[],
            Compression::Small => &[PngFilter::None, PngFilter::Sub, PngFilter::Up],
        };
        others.iter().fold(first, |best, &filter| {
            std::cmp::min_by_key(best, attempt(filter), |strip| strip.deflated.len())
        })
    }
}

#[derive(Default)]
struct Deflater {
    /// Only this one is used again: a search for repeats might see what an earlier strip had left.
    rle_stream: Option<Deflate>,
    output: Vec<u8>,
}

impl Deflater {
    fn deflate(&mut self, filtered: &[u8], compression: Compression) -> DeflatedStrip {
        let new = |level, strategy| {
            let window_bits = RAW_DEFLATE_WINDOW_BITS;
            Deflate::new_with_config(DeflateConfig {
                level,
                window_bits,
                strategy,
                ..DeflateConfig::default()
            })
        };
        let stream = match compression {
            Compression::Small => &mut new(8, Strategy::Default),
            Compression::Fast if is_noise(filtered) => &mut new(0, Strategy::Default),
            // Filtering leaves runs of zeros and noise, so a search for longer repeats finds little.
            Compression::Fast => self.rle_stream.get_or_insert_with(|| new(1, Strategy::Rle)),
        };
        let bound = zlib_rs::compress_bound(filtered.len()) + 16;
        if self.output.len() < bound {
            // Unlike `resize`, this touches no page before it is needed.
            self.output = vec![0; bound];
        }
        stream
            .compress(filtered, &mut self.output[..bound], DeflateFlush::SyncFlush)
            .expect("a new stream with room for its output cannot fail");
        let deflated = self.output[..stream.total_out() as usize].to_vec();
        stream.reset();
        DeflatedStrip {
            deflated,
            checksum: adler32(1, filtered),
            inflated_length: filtered.len() as u64,
        }
    }
}

/// Whether compressing `bytes` would save under a tenth, going by the entropy of a sample.
fn is_noise(bytes: &[u8]) -> bool {
    // A stride that is prime to the size of a pixel meets every channel.
    let sample = bytes.iter().step_by(61);
    let (total, mut counts) = (sample.len() as f64, [0_u32; 256]);
    sample.for_each(|&byte| counts[usize::from(byte)] += 1);
    let probabilities =
        counts.into_iter().filter(|&count| count > 0).map(|count| f64::from(count) / total);
    probabilities.map(|p| -p * libm::log2(p)).sum::<f64>() > 0.9 * 8.0
}

#[test]
fn only_bytes_of_nearly_eight_bits_are_noise() {
    let counting =
        |modulus: usize| (0..1 << 17).map(|index| (index % modulus) as u8).collect::<Vec<_>>();
    assert!(is_noise(&counting(256)));
    assert!(!is_noise(&counting(128)));
}

#[test]
fn a_strip_of_noise_is_stored_and_reads_back() {
    let filtered: Vec<u8> = (0..200_000_u32).map(|index| (index % 251) as u8).collect();
    let mut stream = Deflater::default().deflate(&filtered, Compression::Fast).deflated;
    stream.extend(EMPTY_LAST_BLOCK);
    let (mut read, config) =
        (vec![0; filtered.len()], zlib_rs::InflateConfig { window_bits: RAW_DEFLATE_WINDOW_BITS });
    assert!(stream.len() > filtered.len());
    assert!(*zlib_rs::decompress_slice(&mut read, &stream, config).0 == filtered);
}
