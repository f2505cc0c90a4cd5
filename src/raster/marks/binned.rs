//! Marks, cut into pieces and sorted into bands.

use std::ops::Range;

use glam::DVec2;

use super::legs::{segment, segment_count};
use super::stroker::reach;
use crate::drawing::{Mark, Marks};
use crate::geometry::Rect;
use crate::raster::band::Band;
use crate::raster::bins::Bins;
use crate::raster::window::Window;

const MARKS_IN_CHUNK: usize = 2048;

/// Long lines are cut up so that a band need not look at all of them.
const SEGMENTS_IN_PIECE: usize = 32;

pub struct BinnedMarks<'a> {
    pub(super) marks: &'a Marks,
    pub(super) bins: Bins<Piece>,
}

/// Some segments of a stroke or a fill, or the whole of another mark.
#[derive(Clone, Default)]
pub struct Piece {
    pub mark: u32,
    /// Which of [`Marks::lines`], or which polygon of a fill.
    pub line: u32,
    pub segments: Range<u32>,
    /// How far into the dash pattern its first point lies.
    pub phase: f64,
}

impl<'a> BinnedMarks<'a> {
    pub fn new(marks: &'a Marks, clip: Window) -> Self {
        let bins = Bins::new(marks.items.len(), MARKS_IN_CHUNK, clip, |chunk, lists| {
            let mut sorter = Sorter { clip, lists };
            chunk.for_each(|mark| sorter.add_mark(marks, mark));
        });
        Self { marks, bins }
    }
}

struct Sorter<'a> {
    clip: Window,
    lists: &'a mut [Vec<Piece>],
}

impl Sorter<'_> {
    fn add_mark(&mut self, marks: &Marks, mark: usize) {
        let whole = Piece { mark: mark as u32, ..Piece::default() };
        match &marks.items[mark] {
            Mark::Stroke(stroke) => {
                let reach = reach(&stroke.pen);
                for (index, line) in stroke.lines.clone().zip(&marks.lines[stroke.lines.clone()]) {
                    let points = &marks.points[line.points.clone()];
                    let mut phase = line.phase;
                    for (segments, bounds) in pieces(points, line.closed) {
                        let piece = Piece { line: index as u32, segments, phase, ..whole };
                        self.add(bounds.min.y - reach, bounds.max.y + reach, &piece);
                        if stroke.pen.dash.is_some() {
                            let segments = piece.segments.map(|index| segment(points, index));
                            phase = segments.fold(phase, |sum, [from, to]| sum + from.distance(to));
                        }
                    }
                }
            }
            Mark::Fill(fill) => {
                for (line, points) in (0..).zip(fill.contours.iter()) {
                    for (segments, bounds) in pieces(points, true) {
                        self.add(bounds.min.y, bounds.max.y, &Piece { line, segments, ..whole });
                    }
                }
            }
            Mark::Label(label) if !label.block.ink.is_empty() => {
                let corners = label.block.ink.corners().into_iter();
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

    fn add(&mut self, bottom: f64, top: f64, piece: &Piece) {
        let rows = (bottom as i32).max(self.clip.min.y)..(top as i32).min(self.clip.max.y - 1) + 1;
        if !rows.is_empty() {
            self.lists[Band::holding(rows)].iter_mut().for_each(|list| list.push(piece.clone()));
        }
    }
}

/// The segments of each piece of a polyline, and their bounds.
fn pieces(points: &[DVec2], closed: bool) -> impl Iterator<Item = (Range<u32>, Rect)> {
    let count = segment_count(points, closed);
    (0..count).step_by(SEGMENTS_IN_PIECE).map(move |start| {
        let end = count.min(start + SEGMENTS_IN_PIECE as u32);
        let bounds: Rect = points[start as usize..end as usize].iter().copied().collect();
        (start..end, bounds.including(segment(points, end - 1)[1]))
    })
}
