//! Sorting things into the bands that they touch, in parallel and in order.

use std::ops::Range;

use rayon::prelude::*;

use super::band::Band;
use super::pixel_rect::PixelRect;

/// For each chunk of the input, a list for each band.
pub struct BandBins<T>(Vec<Vec<Vec<T>>>);

impl<T: Send> BandBins<T> {
    /// Has `sort` add each `chunk` of `count` things to the lists of the bands up to `clip`'s top.
    pub fn new(
        count: usize,
        chunk: usize,
        clip: PixelRect,
        bin: impl Fn(Range<usize>, &mut [Vec<T>]) + Sync,
    ) -> Self {
        let bin_chunk = |index: usize| {
            let mut lists: Vec<_> = Band::indices_for(0..clip.max.y).map(|_| Vec::new()).collect();
            bin(index * chunk..count.min((index + 1) * chunk), &mut lists);
            lists
        };
        Self((0..count.div_ceil(chunk)).into_par_iter().map(bin_chunk).collect())
    }

    /// The lists of the band that `window` lies in, in the order of the input.
    pub fn lists(&self, window: PixelRect) -> impl Iterator<Item = &[T]> {
        let band = Band::indices_for(window.rows()).start;
        self.0.iter().map(move |lists| lists[band].as_slice())
    }
}
