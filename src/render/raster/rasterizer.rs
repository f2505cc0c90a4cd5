//! The bytes of a drawing's pixels, for any of its rows.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use image::RgbaImage;

use super::band::Band;
use super::layers::{BandPainter, BinnedDisplayList};
use crate::base::parallel::WorkerPool;
use crate::render::display_list::DisplayList;

/// A drawing that is ready to be painted, by several threads at once.
pub struct Rasterizer<'a> {
    binned: BinnedDisplayList<'a>,
    level: Level,
}

impl<'a> Rasterizer<'a> {
    /// The pixels do not depend on `level`.
    pub fn new(drawing: &'a DisplayList, level: Level) -> Self {
        Self { binned: BinnedDisplayList::new(level, drawing), level }
    }

    /// A function for one thread, which fills a buffer with the straight-alpha RGBA8 pixels of some
    /// rows, counted from the top. It paints whole bands, so it is best asked for those.
    pub fn row_painter(&self) -> impl FnMut(Range<u32>, &mut [u8]) + Send {
        let (size, mut painter) = (self.binned.display_list.size, BandPainter::default());
        move |rows, mut bytes| {
            let (width, wanted) = (size.x as usize, size.y - rows.end..size.y - rows.start);
            let wanted = wanted.start as i32..wanted.end as i32;
            for band in Band::indices_for(wanted.clone()).rev().map(Band::rows_of) {
                let rows = band.start.max(wanted.start)..band.end.min(wanted.end);
                let band_bytes;
                (band_bytes, bytes) = bytes.split_at_mut(4 * width * rows.len());
                painter.paint(self.level, &self.binned, band);
                dispatch!(self.level, simd => painter.band.write_rgba8(simd, width, rows, band_bytes));
            }
        }
    }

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

/// Paints a whole drawing, with the best instructions that the processor has.
pub fn to_image(drawing: &DisplayList) -> RgbaImage {
    Rasterizer::new(drawing, Level::new()).to_image()
}
