//! Parallel binning of primitives by band, which preserves their painting order.

use std::ops::Range;

use rayon::prelude::*;

use super::band::Band;
use super::pixel_rect::PixelRect;

/// The primitives that overlap each band, indexed by input chunk and then by band.
pub struct BandBins<T>(Vec<Vec<Vec<T>>>);

impl<T: Send> BandBins<T> {
    /// Bins `count` primitives in parallel, `chunk_size` at a time.
    ///
    /// `bin` receives the indices of one chunk and a list for each band, from the bottom of the
    /// page to the top of `clip`.
    pub fn new(
        count: usize,
        chunk_size: usize,
        clip: PixelRect,
        bin: impl Fn(Range<usize>, &mut [Vec<T>]) + Sync,
    ) -> Self {
        let bin_chunk = |index: usize| {
            let mut lists: Vec<_> = Band::indices_for(0..clip.max.y).map(|_| Vec::new()).collect();
            bin(index * chunk_size..count.min((index + 1) * chunk_size), &mut lists);
            lists
        };
        Self((0..count.div_ceil(chunk_size)).into_par_iter().map(bin_chunk).collect())
    }

    /// The lists of the band that contains `window`, one per chunk, in input order.
    pub fn lists(&self, window: PixelRect) -> impl Iterator<Item = &[T]> {
        let band = Band::indices_for(window.rows()).start;
        self.0.iter().map(move |lists| lists[band].as_slice())
    }
}
