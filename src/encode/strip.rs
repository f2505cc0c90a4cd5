//! The zlib stream of a PNG, made in bands that are filtered and compressed in parallel.
//!
//! Each band is deflated by itself and ends on a whole byte, so the bands can be joined. Their
//! height follows from the width alone, which keeps the stream the same however the rows arrive
//! and however many threads there are. zlib-rs uses vector instructions only to compare and to sum
//! bytes, and its hash functions are the same on every processor.

use std::io;

use rayon::prelude::*;
use zlib_rs::adler32::{adler32, adler32_combine};
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

use super::filter::{Filter, filter_rows};

const BAND_PIXELS: usize = 1 << 17;
const RAW_STREAM: i32 = -15;
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
const EMPTY_LAST_BLOCK: [u8; 2] = [0x03, 0x00];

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

/// Compresses the rows of one image as they arrive.
pub struct Bands {
    is_opaque: bool,
    compression: Compression,
    /// RGBA bytes still to arrive.
    awaited: usize,
    /// The last row of the last band.
    above: Vec<u8>,
    /// Rows that do not yet fill a band.
    pending: Vec<u8>,
    /// The checksum so far, once the stream has begun.
    checksum: Option<u32>,
}

struct Band {
    deflated: Vec<u8>,
    checksum: u32,
    filtered_length: u64,
}

impl Bands {
    /// Neither side may be zero.
    pub fn new(width: u32, height: u32, is_opaque: bool, compression: Compression) -> Self {
        let above = vec![0; width as usize * 4];
        let awaited = above.len() * height as usize;
        Self { is_opaque, compression, awaited, above, pending: Vec::new(), checksum: None }
    }

    pub fn is_complete(&self) -> bool {
        self.awaited == 0
    }

    /// Takes the next rows, and returns the pieces of the stream that they complete.
    pub fn push(&mut self, rows: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        let stride = self.above.len();
        if rows.len() > self.awaited || !rows.len().is_multiple_of(stride) {
            return Err(io::Error::other("the rows do not fit the image"));
        }
        self.awaited -= rows.len();

        // Only rows of a band that spans two calls are copied.
        let full = BAND_PIXELS.div_ceil(stride / 4) * stride;
        let (head, body) = rows.split_at(((full - self.pending.len()) % full).min(rows.len()));
        self.pending.extend_from_slice(head);
        if !self.is_complete() && !self.pending.len().is_multiple_of(full) {
            return Ok(Vec::new());
        }
        let left_over = if self.is_complete() { 0 } else { body.len() % full };
        let (body, tail) = body.split_at(body.len() - left_over);
        let first = std::mem::replace(&mut self.pending, tail.to_vec());

        let mut above = &self.above[..];
        let mut jobs = Vec::new();
        for rows in first.chunks(full).chain(body.chunks(full)) {
            jobs.push((above, rows));
            above = &rows[rows.len() - stride..];
        }
        let jobs = jobs.into_par_iter().with_max_len(1);
        let bands: Vec<Band> = jobs.map(|(above, rows)| self.compress(above, rows)).collect();
        self.above = above.to_vec();
        Ok(self.join(bands))
    }

    fn compress(&self, above: &[u8], rows: &[u8]) -> Band {
        let filter_rows = if self.is_opaque { filter_rows::<3> } else { filter_rows::<4> };
        let attempt = |filter| Band::new(&filter_rows(filter, above, rows), self.compression);
        match self.compression {
            Compression::Fast => attempt(Filter::Paeth),
            Compression::Small => [Filter::None, Filter::Sub, Filter::Up]
                .into_iter()
                .map(attempt)
                .fold(attempt(Filter::Paeth), |best, band| {
                    std::cmp::min_by_key(best, band, |band| band.deflated.len())
                }),
        }
    }

    /// Adds the stream's header and trailer where they fall.
    fn join(&mut self, bands: Vec<Band>) -> Vec<Vec<u8>> {
        let mut pieces = Vec::new();
        for Band { mut deflated, checksum, filtered_length } in bands {
            self.checksum = Some(match self.checksum {
                Some(before) => adler32_combine(before, checksum, filtered_length),
                None => {
                    deflated.splice(..0, ZLIB_HEADER);
                    checksum
                }
            });
            pieces.push(deflated);
        }
        if let (0, Some(last), Some(checksum)) = (self.awaited, pieces.last_mut(), self.checksum) {
            last.extend(EMPTY_LAST_BLOCK);
            last.extend(checksum.to_be_bytes());
        }
        pieces
    }
}

impl Band {
    fn new(filtered: &[u8], compression: Compression) -> Self {
        let (level, strategy) = match compression {
            Compression::Small => (8, Strategy::Default),
            Compression::Fast if is_noise(filtered) => (0, Strategy::Default),
            // Filtering leaves runs of zeros and noise, so a search for longer repeats finds little.
            Compression::Fast => (1, Strategy::Rle),
        };
        let config =
            DeflateConfig { level, window_bits: RAW_STREAM, strategy, ..DeflateConfig::default() };
        let mut deflate = Deflate::new_with_config(config);
        let mut deflated = vec![0; zlib_rs::compress_bound(filtered.len()) + 16];
        deflate
            .compress(filtered, &mut deflated, DeflateFlush::SyncFlush)
            .expect("a new stream with room for its output cannot fail");
        let deflated = deflated[..deflate.total_out() as usize].to_vec();
        Self { deflated, checksum: adler32(1, filtered), filtered_length: filtered.len() as u64 }
    }
}

/// Whether compressing `bytes` would save under a tenth, going by the entropy of a sample.
fn is_noise(bytes: &[u8]) -> bool {
    // A stride that is prime to the size of a pixel meets every channel.
    let sample = bytes.iter().step_by(61);
    let (total, mut counts) = (sample.len() as f64, [0_u32; 256]);
    sample.for_each(|&byte| counts[usize::from(byte)] += 1);
    let shares =
        counts.into_iter().filter(|&count| count > 0).map(|count| f64::from(count) / total);
    shares.map(|share| -share * libm::log2(share)).sum::<f64>() > 0.9 * 8.0
}

#[test]
fn only_bytes_of_nearly_eight_bits_are_noise() {
    let counting =
        |modulus: usize| (0..1 << 17).map(|index| (index % modulus) as u8).collect::<Vec<_>>();
    assert!(is_noise(&counting(256)));
    assert!(!is_noise(&counting(128)));
}

#[test]
fn a_band_of_noise_is_stored_and_reads_back() {
    let filtered: Vec<u8> = (0..200_000_u32).map(|index| (index % 251) as u8).collect();
    let stream =
        [Band::new(&filtered, Compression::Fast).deflated, EMPTY_LAST_BLOCK.into()].concat();
    let (mut read, config) =
        (vec![0; filtered.len()], zlib_rs::InflateConfig { window_bits: RAW_STREAM });
    assert!(stream.len() > filtered.len());
    assert!(*zlib_rs::decompress_slice(&mut read, &stream, config).0 == filtered);
}
