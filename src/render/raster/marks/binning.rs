//! Splits marks into pieces and bins the pieces by band.

use std::ops::Range;

use glam::DVec2;

use super::stroke_segments::{segment_count, segment_ends};
use super::stroker::stroke_extent;
use crate::base::Rect;
use crate::render::display_list::{Mark, Marks};
use crate::render::raster::band::Band;
use crate::render::raster::bins::BandBins;
use crate::render::raster::pixel_rect::PixelRect;

/// The number of marks that one parallel job bins.
const MARKS_PER_CHUNK: usize = 2048;

/// Long polylines are split into pieces of this many segments, so that a band visits only the
/// pieces that overlap it.
const SEGMENTS_PER_PIECE: usize = 32;

/// A layer of marks, with the pieces that overlap each band.
pub struct BinnedMarks<'a> {
    pub(super) marks: &'a Marks,
    pub(super) bins: BandBins<MarkPiece>,
}

/// Consecutive segments of one polyline of a stroke or fill, or the whole of any other mark.
#[derive(Clone, Default)]
pub struct MarkPiece {
    /// An index into [`Marks::items`].
    pub mark: u32,
    /// For a stroke, an index into [`Marks::lines`]. For a fill, the index of a polygon.
    pub line: u32,
    pub segments: Range<u32>,
    /// The distance into the dash pattern at the piece's first point.
    pub dash_offset: f64,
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

/// Bins one chunk of marks, into one list per band.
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
                    let mut dash_offset = line.dash_offset;
                    for (segments, bounds) in pieces(points, line.closed) {
                        let piece =
                            MarkPiece { line: index as u32, segments, dash_offset, ..whole };
                        self.add(bounds.min.y - extent, bounds.max.y + extent, &piece);
                        if stroke.pen.dash.is_some() {
                            let segments = piece.segments.map(|index| segment_ends(points, index));
                            dash_offset = segments
                                .fold(dash_offset, |sum, [from, to]| sum + from.distance(to));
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

    /// Adds `piece` to every band that overlaps `bottom..=top` within the clip rectangle.
    fn add(&mut self, bottom: f64, top: f64, piece: &MarkPiece) {
        let rows = (bottom as i32).max(self.clip.min.y)..(top as i32).min(self.clip.max.y - 1) + 1;
        if !rows.is_empty() {
            self.lists[Band::indices_for(rows)]
                .iter_mut()
                .for_each(|list| list.push(piece.clone()));
        }
    }
}

/// Splits a polyline into pieces, and returns the segment indices and bounding box of each.
fn pieces(points: &[DVec2], closed: bool) -> impl Iterator<Item = (Range<u32>, Rect)> {
    let count = segment_count(points, closed);
    (0..count).step_by(SEGMENTS_PER_PIECE).map(move |start| {
        let end = count.min(start + SEGMENTS_PER_PIECE as u32);
        let bounds: Rect = points[start as usize..end as usize].iter().copied().collect();
        (start..end, bounds.including(segment_ends(points, end - 1)[1]))
    })
}
