//! Sharing the bands among threads, and handing on their bytes.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use fearless_simd::{Level, dispatch};
use image::RgbaImage;
use rayon::prelude::*;

use super::band::Band;
use super::page::{Page, Painter};
use super::window::Window;
use crate::drawing::Drawing;

/// A slab has at least this many pixels for each thread, so that they seldom wait for one another.
/// More would cost more in fresh memory than it saved.
const SLAB_PIXELS: usize = 1 << 18;

/// Paints a drawing, and gives it to `sink` in slabs of straight-alpha RGBA8 rows, top first.
///
/// Only one slab is in memory at a time. The first error from `sink` stops the work. The bytes
/// depend on neither `level` nor the number of threads, though the height of a slab may.
pub fn rasterize<E>(
    drawing: &Drawing,
    level: Level,
    mut sink: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    let Some(mut crew) = Crew::new(drawing, level) else { return Ok(()) };
    let width = drawing.size.x as usize;
    let bands_in_slab =
        SLAB_PIXELS.div_ceil(width * Band::HEIGHT as usize).max(4) * crew.painters.len();
    let length = |bands: Range<usize>| {
        let rows = Band::rows_of(bands.start).start..Band::rows_of(bands.end).start;
        4 * width * Window::of_rows(drawing.size, rows).rows().len()
    };
    let mut slab = vec![0; length(0..bands_in_slab)];
    for first in crew.bands().step_by(bands_in_slab).rev() {
        let bands = first..crew.bands().end.min(first + bands_in_slab);
        let bytes = &mut slab[..length(bands.clone())];
        crew.paint(bands, bytes);
        sink(bytes)?;
    }
    Ok(())
}

/// Paints a whole drawing, with the best instructions that the processor has.
pub fn to_image(drawing: &Drawing) -> RgbaImage {
    let mut image = RgbaImage::new(drawing.size.x, drawing.size.y);
    if let Some(mut crew) = Crew::new(drawing, Level::new()) {
        crew.paint(crew.bands(), &mut image);
    }
    image
}

/// A painter for each thread, and the page that they work on.
struct Crew<'a> {
    page: Page<'a>,
    level: Level,
    painters: Vec<Painter>,
}

impl<'a> Crew<'a> {
    /// Nothing if the page has no pixels.
    fn new(drawing: &'a Drawing, level: Level) -> Option<Self> {
        let painters = (0..rayon::current_num_threads()).map(|_| Painter::default()).collect();
        (drawing.size.min_element() > 0).then(|| Self {
            page: Page::new(level, drawing),
            level,
            painters,
        })
    }

    fn bands(&self) -> Range<usize> {
        Band::holding(0..self.page.drawing.size.y as i32)
    }

    fn paint(&mut self, bands: Range<usize>, bytes: &mut [u8]) {
        let width = self.page.drawing.size.x as usize;
        let queue = Mutex::new(bands.zip(bytes.rchunks_mut(4 * width * Band::HEIGHT as usize)));
        let take = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        self.painters.par_iter_mut().for_each(|painter| {
            while let Some((band, bytes)) = take() {
                painter.paint(self.level, &self.page, Band::rows_of(band));
                dispatch!(self.level, simd => painter.band.write_bytes(simd, width, bytes));
            }
        });
    }
}
