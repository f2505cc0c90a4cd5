//! Paints each kind of mark on a band.

use std::hint::black_box;
use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use glam::DVec2;

use super::binning::{BinnedMarks, MarkPiece};
use super::dash::DashIntervals;
use super::edges::PathEdges;
use super::fill::EdgeFiller;
use super::self_overlap::self_overlap_bounds;
use super::stroke_segments::{StrokeSegmenter, segment_ends};
use super::stroker::{Stroker, stroke_extent};
use super::winding_samples::WindingSampler;
use crate::base::Rect;
use crate::base::color::Color;
use crate::render::display_list::{FillRule, Mark, Marks, Pen, PixelMark};
use crate::render::raster::band::{Band, SolidPaint};
use crate::render::raster::pixel_rect::PixelRect;

/// The flattening tolerance for glyph outlines, in pixels. A coarser one visibly thins small text.
const GLYPH_TOLERANCE: f64 = 0.02;

/// The points of a piece that [`prefetch`] reads: one in each 64-byte cache line.
const PREFETCH_OFFSETS: [u32; 6] = [0, 4, 8, 12, 16, 20];

/// One thread's scratch buffers for painting marks.
#[derive(Default)]
pub struct MarkPainter {
    dashes: DashIntervals,
    segmenter: StrokeSegmenter,
    edges: PathEdges,
    filler: EdgeFiller,
}

impl MarkPainter {
    /// Paints the marks, clipped to `window`, which must lie within `band`.
    pub fn paint(
        &mut self,
        level: Level,
        BinnedMarks { marks, bins }: &BinnedMarks,
        window: PixelRect,
        antialias: bool,
        band: &mut Band,
    ) {
        let whole_window = window.to_rect();
        // Fills and then clears the collected edges. Winding numbers are sampled in the rows of
        // `overlaps`, or in every row if antialiasing is off.
        let fill = |painter: &mut Self, rule, overlaps, color, band: &mut Band| {
            let Self { filler, edges, .. } = painter;
            let rows = edges.rows_of(if antialias { overlaps } else { whole_window });
            let sampler = WindingSampler { rule, antialias, rows };
            dispatch!(level, simd => filler.fill(simd, edges, &sampler, color, band));
            edges.clear(window);
        };
        let by_mark = |list| {
            prefetch(marks, list);
            <[MarkPiece]>::chunk_by(list, |a, b| a.mark == b.mark)
        };
        self.edges.clear(window);
        for pieces in bins.lists(window).flat_map(by_mark) {
            match &marks.items[pieces[0].mark as usize] {
                Mark::Stroke(stroke) => {
                    let overlaps = self.add_stroke(level, marks, &stroke.pen, pieces);
                    fill(self, FillRule::NonZero, overlaps, stroke.pen.color, band);
                }
                Mark::Fill(shape) => {
                    for MarkPiece { line, segments, .. } in pieces {
                        self.add_polygon_edges(
                            shape.contours.polygon(*line as usize),
                            segments.clone(),
                        );
                    }
                    fill(self, shape.rule, whole_window, shape.color, band);
                }
                Mark::Label(label) => {
                    for layer in label.block.flatten(label.transform, GLYPH_TOLERANCE) {
                        for polygon in layer.contours.iter() {
                            self.add_polygon_edges(polygon, 0..polygon.len() as u32);
                        }
                        let faded =
                            |own: Color| Color { alpha: own.alpha * label.color.alpha, ..own };
                        fill(
                            self,
                            FillRule::NonZero,
                            whole_window,
                            layer.color.map_or(label.color, faded),
                            band,
                        );
                    }
                }
                Mark::Pixels(pixels) => {
                    dispatch!(level, simd => paint_pixels(simd, pixels, window, band));
                }
            }
        }
    }

    /// Adds the edges of a stroke's outline, and returns a rectangle outside which the outline does
    /// not overlap itself.
    fn add_stroke(&mut self, level: Level, marks: &Marks, pen: &Pen, pieces: &[MarkPiece]) -> Rect {
        let pattern = pen.dash.as_ref().map(|lengths| {
            self.dashes.set(lengths);
            &self.dashes
        });
        let cull_rect = self.edges.window_rect().expanded(stroke_extent(pen));
        let mut stroker = Stroker::new(pen, &mut self.edges);
        let is_one_line = pieces[0].line == pieces[pieces.len() - 1].line;
        let mut self_overlap = cull_rect;
        for pieces in pieces.chunk_by(|a, b| a.line == b.line) {
            let line = &marks.lines[pieces[0].line as usize];
            let points = &marks.points[line.points.clone()];
            let pieces = pieces.iter().map(|piece| (piece.segments.clone(), piece.dash_offset));
            let segments = self.segmenter.split(line, points, pieces, pattern, cull_rect);
            if is_one_line {
                let extent = stroke_extent(pen);
                self_overlap =
                    dispatch!(level, simd => self_overlap_bounds(simd, segments, extent));
            }
            stroker.add(segments);
        }
        self_overlap.union(stroker.inner_join_overlaps)
    }

    /// Adds a range of a polygon's sides as edges.
    fn add_polygon_edges(&mut self, polygon: &[DVec2], segments: Range<u32>) {
        for [from, to] in segments.map(|index| segment_ends(polygon, index)) {
            self.edges.add(from, to);
        }
    }
}

/// Loads the data that `pieces` will need into the cache. The marks of a band are scattered in
/// memory, and a loop that does nothing else lets the processor overlap many cache misses.
fn prefetch(marks: &Marks, pieces: &[MarkPiece]) {
    for piece in pieces {
        if let Mark::Stroke(stroke) = &marks.items[piece.mark as usize] {
            black_box((stroke.pen.width, stroke.pen.color.alpha));
            let points = &marks.points[marks.lines[piece.line as usize].points.clone()];
            for offset in PREFETCH_OFFSETS {
                black_box(
                    points[(piece.segments.start + offset).min(piece.segments.end - 1) as usize].x,
                );
            }
        }
    }
}

/// Paints the spans of a pixel mark at full coverage.
#[inline(always)]
fn paint_pixels<S: Simd>(simd: S, pixels: &PixelMark, window: PixelRect, band: &mut Band) {
    let paint = SolidPaint::new(simd, pixels.color);
    let [first, end] =
        [window.min.y, window.max.y].map(|y| pixels.spans.partition_point(|span| span.y < y));
    for span in &pixels.spans[first..end] {
        let (start, end) = (span.x.start.max(window.min.x), span.x.end.min(window.max.x));
        if start < end {
            paint.paint_span(&mut band.row(span.y)[start as usize..end as usize], 1.0);
        }
    }
}
