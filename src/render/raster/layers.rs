//! Bins the layers of a display list, and paints them in order on one band.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use super::band::{Band, composite};
use super::marks::{BinnedMarks, MarkPainter};
use super::pixel_rect::PixelRect;
use super::round_clip::OutsideCircle;
use super::triangles::{BinnedTriangles, TrianglePainter};
use crate::base::Rect;
use crate::render::display_list::{DisplayList, Layer, LayerContent};

/// A display list whose layers have been binned by band.
pub struct BinnedDisplayList<'a> {
    pub display_list: &'a DisplayList,
    /// The layers that are not clipped away entirely, each with its clip rectangle.
    layers: Vec<(PixelRect, BinnedLayer<'a>)>,
}

enum BinnedLayer<'a> {
    Marks(BinnedMarks<'a>),
    Triangles(BinnedTriangles<'a>),
    RoundClip { bounds: Rect, layer: Box<Self> },
    Magnified { page: BinnedDisplayList<'a>, zoom: i32 },
}

impl<'a> BinnedDisplayList<'a> {
    pub fn new(level: Level, display_list: &'a DisplayList) -> Self {
        let bin = |layer: &'a Layer| {
            let clip = PixelRect::from_rect(layer.clip).intersection(page_rect(display_list, 1));
            (!clip.is_empty()).then(|| bin_content(level, &layer.content, clip))
        };
        Self { display_list, layers: display_list.layers.par_iter().filter_map(bin).collect() }
    }
}

/// Returns the part of `clip` that `content` may paint, and the content binned.
fn bin_content(
    level: Level,
    content: &LayerContent,
    clip: PixelRect,
) -> (PixelRect, BinnedLayer<'_>) {
    match content {
        LayerContent::Marks(marks) => (clip, BinnedLayer::Marks(BinnedMarks::new(marks, clip))),
        LayerContent::Surfaces(meshes) => {
            (clip, BinnedLayer::Triangles(BinnedTriangles::new(level, meshes, clip)))
        }
        LayerContent::RoundClip { bounds, content } => {
            let (clip, layer) = bin_content(level, content, clip);
            (clip, BinnedLayer::RoundClip { bounds: *bounds, layer: Box::new(layer) })
        }
        LayerContent::Magnified { display_list, zoom } => {
            let page = BinnedDisplayList::new(level, display_list);
            let magnified = BinnedLayer::Magnified { page, zoom: *zoom as i32 };
            (clip.intersection(page_rect(display_list, *zoom)), magnified)
        }
    }
}

/// The bounds of a display list's page after magnification by `zoom`.
fn page_rect(display_list: &DisplayList, zoom: u32) -> PixelRect {
    PixelRect::of_rows(display_list.size * zoom, 0..i32::MAX)
}

/// One thread's scratch buffers, which are reused from band to band.
#[derive(Default)]
pub struct BandPainter {
    pub band: Band,
    marks: MarkPainter,
    /// Created on first use, because its tile buffers are large.
    triangles: Option<TrianglePainter>,
    /// Paints the unmagnified pixels of a magnified layer.
    source_painter: Option<Box<BandPainter>>,
}

impl BandPainter {
    /// Paints `rows` of the page into [`Self::band`]. The rows must all lie in one band.
    pub fn paint(&mut self, level: Level, page: &BinnedDisplayList, rows: Range<i32>) {
        let DisplayList { size, background, antialias, .. } = *page.display_list;
        let rows = PixelRect::of_rows(size, rows);
        self.band.clear(rows, background);
        for (clip, layer) in &page.layers {
            let window = clip.intersection(rows);
            if !window.is_empty() {
                self.paint_layer(level, layer, window, antialias);
            }
        }
    }

    fn paint_layer(
        &mut self,
        level: Level,
        layer: &BinnedLayer,
        window: PixelRect,
        antialias: bool,
    ) {
        match layer {
            BinnedLayer::Marks(marks) => {
                self.marks.paint(level, marks, window, antialias, &mut self.band);
            }
            BinnedLayer::Triangles(triangles) => {
                let painter = self.triangles.get_or_insert_default();
                painter.paint(level, triangles, window, antialias, &mut self.band);
            }
            BinnedLayer::RoundClip { bounds, layer } => {
                let outside = OutsideCircle::save(&mut self.band, window, *bounds, antialias);
                self.paint_layer(level, layer, window, antialias);
                outside.restore(&mut self.band);
            }
            BinnedLayer::Magnified { page, zoom } => {
                dispatch!(level, simd => self.magnify(simd, page, *zoom, window));
            }
        }
    }

    /// Composites `page` over the band, enlarged by `zoom` with nearest-neighbour sampling.
    #[inline(always)]
    fn magnify<S: Simd>(
        &mut self,
        simd: S,
        page: &BinnedDisplayList,
        zoom: i32,
        window: PixelRect,
    ) {
        let painter = self.source_painter.get_or_insert_default();
        // The source rows also lie in a single band, because the zoom is an integer.
        painter.paint(simd.level(), page, window.min.y / zoom..(window.max.y - 1) / zoom + 1);
        for y in window.rows() {
            let (source, row) = (painter.band.row(y / zoom), self.band.row(y));
            for x in window.columns() {
                composite(simd, source[(x / zoom) as usize], &mut row[x as usize]);
            }
        }
    }
}
