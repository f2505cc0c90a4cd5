//! Painting the layers of a drawing on one band.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use super::band::{Band, composite};
use super::marks::{BinnedMarks, MarkPainter};
use super::surfaces::{BinnedSurfaces, SurfacePainter};
use super::window::Window;
use crate::drawing::{Content, Drawing, Layer};

/// A drawing whose layers have been sorted into bands.
pub struct Page<'a> {
    pub drawing: &'a Drawing,
    layers: Vec<(Window, Binned<'a>)>,
}

enum Binned<'a> {
    Marks(BinnedMarks<'a>),
    Surfaces(BinnedSurfaces<'a>),
    Cells { page: Page<'a>, zoom: i32 },
}

impl<'a> Page<'a> {
    pub fn new(level: Level, drawing: &'a Drawing) -> Self {
        let bin = |layer: &'a Layer| {
            let clip = Window::from_rect(layer.clip).intersection(whole(drawing, 1));
            let binned = match &layer.content {
                _ if clip.is_empty() => return None,
                Content::Marks(marks) => Binned::Marks(BinnedMarks::new(marks, clip)),
                Content::Surfaces(all) => Binned::Surfaces(BinnedSurfaces::new(level, all, clip)),
                Content::Cells { drawing, zoom } => {
                    let cells =
                        Binned::Cells { page: Page::new(level, drawing), zoom: *zoom as i32 };
                    return Some((clip.intersection(whole(drawing, *zoom)), cells));
                }
            };
            Some((clip, binned))
        };
        Self { drawing, layers: drawing.layers.par_iter().filter_map(bin).collect() }
    }
}

/// All the pixels of a magnified drawing.
fn whole(drawing: &Drawing, zoom: u32) -> Window {
    Window::of_rows(drawing.size * zoom, 0..i32::MAX)
}

/// One thread's buffers, which it keeps from band to band.
#[derive(Default)]
pub struct Painter {
    pub band: Band,
    marks: MarkPainter,
    surfaces: Option<SurfacePainter>,
    cells: Option<Box<Painter>>,
}

impl Painter {
    /// Paints some rows of a page, all in the same band, on [`Self::band`].
    pub fn paint(&mut self, level: Level, page: &Page, rows: Range<i32>) {
        let Drawing { size, background, antialias, .. } = *page.drawing;
        let rows = Window::of_rows(size, rows);
        self.band.clear(rows, background);
        for (clip, layer) in &page.layers {
            let window = clip.intersection(rows);
            match layer {
                _ if window.is_empty() => {}
                Binned::Marks(marks) => {
                    self.marks.paint(level, marks, window, antialias, &mut self.band);
                }
                Binned::Surfaces(surfaces) => {
                    let painter = self.surfaces.get_or_insert_default();
                    painter.paint(level, surfaces, window, antialias, &mut self.band);
                }
                Binned::Cells { page, zoom } => {
                    dispatch!(level, simd => self.magnify(simd, page, *zoom, window));
                }
            }
        }
    }

    #[inline(always)]
    fn magnify<S: Simd>(&mut self, simd: S, page: &Page, zoom: i32, window: Window) {
        let inner = self.cells.get_or_insert_default();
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
