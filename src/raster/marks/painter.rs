//! Painting each kind of mark on a band.

use std::hint::black_box;
use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use glam::DVec2;

use super::binned::{BinnedMarks, Piece};
use super::coverage::Coverage;
use super::dash::Pattern;
use super::edges::Edges;
use super::legs::{Legs, segment};
use super::stroker::{Stroker, reach};
use super::tangle::overlaps;
use super::windings::Sampler;
use crate::color::Color;
use crate::drawing::{FillRule, Mark, Marks, Pen, Pixels};
use crate::geometry::Rect;
use crate::raster::band::{Band, Ink};
use crate::raster::window::Window;

/// How far the outline of a glyph may stray, in pixels. Small text shows a coarser one as thinning.
const GLYPH_TOLERANCE: f64 = 0.02;

#[derive(Default)]
pub struct MarkPainter {
    pattern: Pattern,
    legs: Legs,
    edges: Edges,
    coverage: Coverage,
}

impl MarkPainter {
    /// Paints the part of the marks that is in `window`, which lies within the band.
    pub fn paint(
        &mut self,
        level: Level,
        BinnedMarks { marks, bins }: &BinnedMarks,
        window: Window,
        antialias: bool,
        band: &mut Band,
    ) {
        let everywhere = window.to_rect();
        let fill = |painter: &mut Self, rule, overlaps, color, band: &mut Band| {
            let Self { coverage, edges, .. } = painter;
            let rows = edges.rows_of(if antialias { overlaps } else { everywhere });
            let sampler = Sampler { rule, antialias, rows };
            dispatch!(level, simd => coverage.fill(simd, edges, &sampler, color, band));
            edges.clear(window);
        };
        let by_mark = |list| {
            prefetch(marks, list);
            <[Piece]>::chunk_by(list, |a, b| a.mark == b.mark)
        };
        self.edges.clear(window);
        for pieces in bins.lists(window).flat_map(by_mark) {
            match &marks.items[pieces[0].mark as usize] {
                Mark::Stroke(stroke) => {
                    let overlaps = self.add_stroke(level, marks, &stroke.pen, pieces);
                    fill(self, FillRule::NonZero, overlaps, stroke.pen.color, band);
                }
                Mark::Fill(shape) => {
                    for Piece { line, segments, .. } in pieces {
                        self.add_segments(shape.contours.polygon(*line as usize), segments.clone());
                    }
                    fill(self, shape.rule, everywhere, shape.color, band);
                }
                Mark::Label(label) => {
                    for layer in label.block.outline(label.transform, GLYPH_TOLERANCE) {
                        for polygon in layer.contours.iter() {
                            self.add_segments(polygon, 0..polygon.len() as u32);
                        }
                        let faded =
                            |own: Color| Color { alpha: own.alpha * label.color.alpha, ..own };
                        fill(
                            self,
                            FillRule::NonZero,
                            everywhere,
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

    /// Says where the outline may overlap itself.
    fn add_stroke(&mut self, level: Level, marks: &Marks, pen: &Pen, pieces: &[Piece]) -> Rect {
        let pattern = pen.dash.as_ref().map(|lengths| {
            self.pattern.set(lengths);
            &self.pattern
        });
        let view = self.edges.view().expanded(reach(pen));
        let mut stroker = Stroker::new(pen, &mut self.edges);
        let is_one_line = pieces[0].line == pieces[pieces.len() - 1].line;
        let mut tangle = view;
        for pieces in pieces.chunk_by(|a, b| a.line == b.line) {
            let line = &marks.lines[pieces[0].line as usize];
            let points = &marks.points[line.points.clone()];
            let pieces = pieces.iter().map(|piece| (piece.segments.clone(), piece.phase));
            let legs = self.legs.find(line, points, pieces, pattern, view);
            if is_one_line {
                tangle = dispatch!(level, simd => overlaps(simd, legs, reach(pen)));
            }
            stroker.add(legs);
        }
        tangle.union(stroker.folds)
    }

    fn add_segments(&mut self, polygon: &[DVec2], segments: Range<u32>) {
        for [from, to] in segments.map(|index| segment(polygon, index)) {
            self.edges.add(from, to);
        }
    }
}

/// Reads what the pieces will need. The marks of a band are scattered in memory, and a loop that
/// does nothing else lets the processor wait for many of them at once.
fn prefetch(marks: &Marks, pieces: &[Piece]) {
    for piece in pieces {
        if let Mark::Stroke(stroke) = &marks.items[piece.mark as usize] {
            black_box((stroke.pen.width, stroke.pen.color.alpha));
            let points = &marks.points[marks.lines[piece.line as usize].points.clone()];
            for line_of_cache in [0, 4, 8, 12, 16, 20] {
                black_box(
                    points[(piece.segments.start + line_of_cache).min(piece.segments.end - 1)
                        as usize]
                        .x,
                );
            }
        }
    }
}

#[inline(always)]
fn paint_pixels<S: Simd>(simd: S, pixels: &Pixels, window: Window, band: &mut Band) {
    let ink = Ink::new(simd, pixels.color);
    let [first, end] =
        [window.min.y, window.max.y].map(|y| pixels.spans.partition_point(|span| span.y < y));
    for span in &pixels.spans[first..end] {
        let (start, end) = (span.x.start.max(window.min.x), span.x.end.min(window.max.x));
        if start < end {
            ink.paint_span(&mut band.row(span.y)[start as usize..end as usize], 1.0);
        }
    }
}
