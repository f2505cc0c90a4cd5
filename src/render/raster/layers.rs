//! Painting the layers of a drawing on one band.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use super::band::{Band, composite};
use super::marks::{BinnedMarks, MarkPainter};
use super::pixel_rect::PixelRect;
use super::triangles::{BinnedSurfaces, SurfacePainter};
use crate::render::display_list::{DisplayList, Layer, LayerContent};

/// A drawing whose layers have been sorted into bands.
pub struct BinnedDisplayList<'a> {
    pub display_list: &'a DisplayList,
    layers: Vec<(PixelRect, BinnedLayer<'a>)>,
}

enum BinnedLayer<'a> {
    Marks(BinnedMarks<'a>),
    Surfaces(BinnedSurfaces<'a>),
    Cells { page: BinnedDisplayList<'a>, zoom: i32 },
}

impl<'a> BinnedDisplayList<'a> {
    pub fn new(level: Level, drawing: &'a DisplayList) -> Self {
        let bin = |layer: &'a Layer| {
            let clip = PixelRect::from_rect(layer.clip).intersection(page_rect(drawing, 1));
            let binned = match &layer.content {
                _ if clip.is_empty() => return None,
                LayerContent::Marks(marks) => BinnedLayer::Marks(BinnedMarks::new(marks, clip)),
                LayerContent::Surfaces(all) => {
                    BinnedLayer::Surfaces(BinnedSurfaces::new(level, all, clip))
                }
                LayerContent::Magnified { display_list: drawing, zoom } => {
                    let cells = BinnedLayer::Cells {
                        page: BinnedDisplayList::new(level, drawing),
                        zoom: *zoom as i32,
                    };
                    return Some((clip.intersection(page_rect(drawing, *zoom)), cells));
                }
            };
            Some((clip, binned))
        };
        Self { display_list: drawing, layers: drawing.layers.par_iter().filter_map(bin).collect() }
    }
}

/// All the pixels of a magnified drawing.
fn page_rect(drawing: &DisplayList, zoom: u32) -> PixelRect {
    PixelRect::of_rows(drawing.size * zoom, 0..i32::MAX)
}

/// One thread's buffers, which it keeps from band to band.
#[derive(Default)]
pub struct BandPainter {
    pub band: Band,
    marks: MarkPainter,
    surfaces: Option<SurfacePainter>,
    cell_painter: Option<Box<BandPainter>>,
}

impl BandPainter {
    /// Paints some rows of a page, all in the same band, on [`Self::band`].
    pub fn paint(&mut self, level: Level, page: &BinnedDisplayList, rows: Range<i32>) {
        let DisplayList { size, background, antialias, .. } = *page.display_list;
        let rows = PixelRect::of_rows(size, rows);
        self.band.clear(rows, background);
        for (clip, layer) in &page.layers {
            let window = clip.intersection(rows);
            match layer {
                _ if window.is_empty() => {}
                BinnedLayer::Marks(marks) => {
                    self.marks.paint(level, marks, window, antialias, &mut self.band);
                }
                BinnedLayer::Surfaces(surfaces) => {
                    let painter = self.surfaces.get_or_insert_default();
                    painter.paint(level, surfaces, window, antialias, &mut self.band);
                }
                BinnedLayer::Cells { page, zoom } => {
                    dispatch!(level, simd => self.magnify(simd, page, *zoom, window));
                }
            }
        }
    }

    #[inline(always)]
    fn magnify<S: Simd>(
        &mut self,
        simd: S,
        page: &BinnedDisplayList,
        zoom: i32,
        window: PixelRect,
    ) {
        let inner = self.cell_painter.get_or_insert_default();
        // The rows of one band shrink to rows of one band, because the zoom is a whole number.
        inner.paint(simd.level(), page, window.min.y / zoom..(window.max.y - 1) / zoom + 1);
        for y in window.rows() {
            let (cells, row) = (inner.band.row(y / zoom), self.band.row(y));
            for x in window.columns() {
                composite(simd, cells[(x / zoom) as usize], &mut row[x as usize]);
            }
        }
    }
}
