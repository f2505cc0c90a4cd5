//! The rasterizer's entry points: RGBA8 pixels for a range of rows, or for a whole page.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use image::RgbaImage;

use super::band::Band;
use super::layers::{BandPainter, BinnedDisplayList};
use crate::base::parallel::WorkerPool;
use crate::render::display_list::DisplayList;

/// A binned display list, from which several threads can paint rows at once.
pub struct Rasterizer<'a> {
    binned: BinnedDisplayList<'a>,
    level: Level,
}

impl<'a> Rasterizer<'a> {
    /// Bins `display_list`. The SIMD `level` affects only the speed, never the pixels.
    pub fn new(display_list: &'a DisplayList, level: Level) -> Self {
        Self { binned: BinnedDisplayList::new(level, display_list), level }
    }

    /// Returns a closure that fills a buffer with a range of rows, as straight-alpha RGBA8. Rows
    /// are counted from the top of the page.
    ///
    /// The closure owns its scratch buffers, so each thread needs its own. It always paints whole
    /// bands, so ranges that are aligned to bands waste no work.
    pub fn row_painter(&self) -> impl FnMut(Range<u32>, &mut [u8]) + Send {
        let (size, mut painter) = (self.binned.display_list.size, BandPainter::default());
        move |rows, mut bytes| {
            // Bands count their rows from the bottom of the page.
            let (width, wanted) = (size.x as usize, size.y - rows.end..size.y - rows.start);
            let wanted = wanted.start as i32..wanted.end as i32;
            for band in Band::indices_for(wanted.clone()).rev().map(Band::rows_of) {
                let rows = band.start.max(wanted.start)..band.end.min(wanted.end);
                let out;
                (out, bytes) = bytes.split_at_mut(4 * width * rows.len());
                painter.paint(self.level, &self.binned, band);
                dispatch!(self.level, simd => painter.band.write_rgba8(simd, width, rows, out));
            }
        }
    }

    /// Paints the whole page, with the bands shared among the worker threads.
    pub fn to_image(&self) -> RgbaImage {
        let [width, height] = self.binned.display_list.size.to_array();
        let mut image = RgbaImage::new(width, height);
        let bands = image.rchunks_mut((4 * width as usize * Band::HEIGHT as usize).max(1));
        let ends = (1..=height).rev().step_by(Band::HEIGHT as usize);
        let rows = ends.map(|end| end.saturating_sub(Band::HEIGHT as u32)..end);
        let (jobs, new_painter) = (rows.zip(bands), || self.row_painter());
        WorkerPool::new().for_each(jobs, new_painter, |paint, (rows, bytes)| paint(rows, bytes));
        image
    }
}

/// Paints a whole display list at the best SIMD level that the processor supports.
pub fn to_image(display_list: &DisplayList) -> RgbaImage {
    Rasterizer::new(display_list, Level::new()).to_image()
}
