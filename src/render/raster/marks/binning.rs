//! Marks, cut into pieces and sorted into bands.

use std::ops::Range;

use glam::DVec2;

use super::stroke_segments::{segment_count, segment_ends};
use super::stroker::stroke_extent;
use crate::base::Rect;
use crate::render::display_list::{Mark, Marks};
use crate::render::raster::band::Band;
use crate::render::raster::bins::BandBins;
use crate::render::raster::pixel_rect::PixelRect;

const MARKS_PER_CHUNK: usize = 2048;

/// Long lines are cut up so that a band need not look at all of them.
const SEGMENTS_PER_PIECE: usize = 32;

pub struct BinnedMarks<'a> {
    pub(super) marks: &'a Marks,
    pub(super) bins: BandBins<MarkPiece>,
}

/// Some segments of a stroke or a fill, or the whole of another mark.
#[derive(Clone, Default)]
pub struct MarkPiece {
    pub mark: u32,
    /// Which of [`Marks::lines`], or which polygon of a fill.
    pub line: u32,
    pub segments: Range<u32>,
    /// How far into the dash pattern its first point lies.
    pub phase: f64,
}

impl<'a> BinnedMarks<'a> {
    pub fn new(marks: &'a Marks, clip: PixelRect) -> Self {
        let bins = BandBins::new(marks.items.len(), MARKS_PER_CHUNK, clip, |chunk, lists| {
            let mut binner = MarkBinner { clip, lists };
            chunk.for_each(|mark| binner.add_mark(marks, mark));
        });
        Self { marks, bins }
    }
}

struct MarkBinner<'a> {
    clip: PixelRect,
    lists: &'a mut [Vec<MarkPiece>],
}

impl MarkBinner<'_> {
    fn add_mark(&mut self, marks: &Marks, mark: usize) {
        let whole = MarkPiece { mark: mark as u32, ..MarkPiece::default() };
        match &marks.items[mark] {
            Mark::Stroke(stroke) => {
                let extent = stroke_extent(&stroke.pen);
                for (index, line) in stroke.lines.clone().zip(&marks.lines[stroke.lines.clone()]) {
                    let points = &marks.points[line.points.clone()];
                    let mut phase = line.dash_offset;
                    for (segments, bounds) in pieces(points, line.closed) {
                        let piece = MarkPiece { line: index as u32, segments, phase, ..whole };
                        self.add(bounds.min.y - extent, bounds.max.y + extent, &piece);
                        if stroke.pen.dash.is_some() {
                            let segments = piece.segments.map(|index| segment_ends(points, index));
                            phase = segments.fold(phase, |sum, [from, to]| sum + from.distance(to));
                        }
                    }
                }
            }
            Mark::Fill(fill) => {
                for (line, points) in (0..).zip(fill.contours.iter()) {
                    for (segments, bounds) in pieces(points, true) {
                        self.add(
                            bounds.min.y,
                            bounds.max.y,
                            &MarkPiece { line, segments, ..whole },
                        );
                    }
                }
            }
            Mark::Label(label) if !label.block.ink_bounds.is_empty() => {
                let corners = label.block.ink_bounds.corners().into_iter();
                let bounds: Rect = corners.map(|at| label.transform.transform_point2(at)).collect();
                if bounds.overlaps(self.clip.to_rect()) {
                    self.add(bounds.min.y, bounds.max.y, &whole);
                }
            }
            Mark::Label(_) => {}
            Mark::Pixels(pixels) => {
                if let (Some(first), Some(last)) = (pixels.spans.first(), pixels.spans.last()) {
                    self.add(first.y.into(), last.y.into(), &whole);
                }
            }
        }
    }

    fn add(&mut self, bottom: f64, top: f64, piece: &MarkPiece) {
        let rows = (bottom as i32).max(self.clip.min.y)..(top as i32).min(self.clip.max.y - 1) + 1;
        if !rows.is_empty() {
            self.lists[Band::indices_for(rows)]
                .iter_mut()
                .for_each(|list| list.push(piece.clone()));
        }
    }
}

/// The segments of each piece of a polyline, and their bounds.
fn pieces(points: &[DVec2], closed: bool) -> impl Iterator<Item = (Range<u32>, Rect)> {
    let count = segment_count(points, closed);
    (0..count).step_by(SEGMENTS_PER_PIECE).map(move |start| {
        let end = count.min(start + SEGMENTS_PER_PIECE as u32);
        let bounds: Rect = points[start as usize..end as usize].iter().copied().collect();
        (start..end, bounds.including(segment_ends(points, end - 1)[1]))
    })
}
