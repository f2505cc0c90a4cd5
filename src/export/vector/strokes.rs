//! Lowers strokes, including those with a cap at only one end.
//!
//! Where hidden-line removal has cut a line, the cut end must have no cap. But an SVG or PDF path
//! has one cap style for all its ends and dashes. So a cut line is drawn with butt caps, and the
//! caps of its uncut ends are added as separate geometry.

use glam::DVec2;

use super::dash::{self, DashPosition};
use super::fit;
use super::item::{VectorItem, VectorStroke};
use super::path::{MAX_MERGED_ELEMENTS, MIN_SEGMENT_LENGTH, PathElement, VectorPath};
use crate::base::color::Color;
use crate::base::{Rect, unit_vector};
use crate::render::display_list::{LineCap, Marks, Pen, StrokeMark, StrokePolyline};

/// A longer polyline is drawn in pieces, and a longer path is not extended. This keeps the data of
/// an SVG path within the 10 MB that libxml2 allows an attribute.
const MAX_PATH_POINTS: usize = 50_000;

/// The number of points that consecutive pieces of a polyline share, so that no seam shows.
const PIECE_OVERLAP: usize = 64;

/// A square-capped line within this many pixels is drawn as a longer one with butt caps. Rounding
/// its ends would otherwise turn the square visibly.
const MIN_SQUARE_CAPPED_EXTENT: f64 = 1.0;

/// The angle between the points of a round cap that is drawn as a fill.
const CAP_STEP_DEGREES: usize = 5;

/// Appends the items that draw `stroke`. Its parts are painted opaque and made translucent as a
/// group, so that the stroke is no darker where they overlap.
pub fn lower(stroke: &StrokeMark, marks: &Marks, items: &mut Vec<VectorItem<'_>>) {
    let color = stroke.pen.color;
    let mut pen = Pen { color: Color { alpha: 1.0, ..color }, ..stroke.pen.clone() };
    if pen.cap != LineCap::Butt {
        pen.dash = pen.dash.as_deref().map(dash::lengthen_dots);
    } else if pen.dash.as_ref().is_some_and(|dash| dash.iter().step_by(2).all(|&on| on == 0.0)) {
        // Dots without caps are invisible, but Cairo would draw a speck at each join.
        return;
    }
    let mut parts = StrokeParts { pen, solid: Default::default(), items: vec![] };
    for line in &marks.lines[stroke.lines.clone()] {
        let points = &marks.points[line.points.clone()];
        if points.len() > MAX_PATH_POINTS {
            parts.add_in_pieces(points, line);
        } else {
            parts.add(points, line);
        }
    }
    parts.flush();
    let mut parts = parts.items;
    match &mut parts[..] {
        [] => {}
        // A single path does not blend with itself, so it needs no group.
        [VectorItem::Stroke(only)] if color.alpha < 1.0 => {
            only.pen.color = color;
            items.append(&mut parts);
        }
        _ => {
            for part in VectorItem::with_opacity(parts, color.alpha) {
                push_merging(part, items);
            }
        }
    }
}

/// Appends `item`, merging it into the last item if both are strokes of the same style. A stroke
/// must be opaque, since merging would change how its overlaps blend.
fn push_merging<'a>(item: VectorItem<'a>, items: &mut Vec<VectorItem<'a>>) {
    match (items.last_mut(), item) {
        (Some(VectorItem::Stroke(last)), VectorItem::Stroke(mut next))
            if (&last.pen, last.dash_offset) == (&next.pen, next.dash_offset)
                && last.path.0.len() < MAX_MERGED_ELEMENTS =>
        {
            last.path.0.append(&mut next.path.0);
        }
        (_, item) => items.push(item),
    }
}

/// Collects the opaque geometry of one stroke.
struct StrokeParts {
    pen: Pen,
    /// Undashed subpaths, indexed by the [`LineCap`] that they are drawn with.
    solid: [VectorPath; 3],
    /// Finished paths, and caps that are drawn as fills.
    items: Vec<VectorItem<'static>>,
}

impl StrokeParts {
    /// Adds a long polyline as overlapping pieces, which are cut where they meet.
    fn add_in_pieces(&mut self, points: &[DVec2], line: &StrokePolyline) {
        // A dash pattern does not continue past the start of a loop, so it cannot overlap there.
        let wrapped = if self.pen.dash.is_some() { 1 } else { PIECE_OVERLAP };
        let points = [points, if line.closed { &points[..wrapped] } else { &[] }].concat();
        let (mut start, mut dash_offset) = (0, line.dash_offset);
        loop {
            let end = points.len().min(start + MAX_PATH_POINTS);
            let is_joint = [start > 0, end < points.len()];
            let cut = [0, 1].map(|side| is_joint[side] || line.closed || line.cut[side]);
            let piece = StrokePolyline { closed: false, cut, dash_offset, ..line.clone() };
            self.add(&points[start..end], &piece);
            if end == points.len() {
                break;
            }
            dash_offset += length(&points[start..=end - PIECE_OVERLAP]);
            start = end - PIECE_OVERLAP;
        }
    }

    /// Adds one polyline, solid or dashed.
    fn add(&mut self, points: &[DVec2], line: &StrokePolyline) {
        let cut = if line.closed || self.pen.cap == LineCap::Butt { [false; 2] } else { line.cut };
        let Some(dash) = self.pen.dash.clone() else {
            return self.add_solid(points, line.closed, cut);
        };
        let total = length(points);
        let first = DashPosition::at_distance(&dash, line.dash_offset);
        // A polyline that fits within its first dash is solid.
        let is_dot = total < 2.0 * MIN_SEGMENT_LENGTH;
        if first.is_dash && (is_dot || total <= first.until_end && !line.closed) {
            return self.add_solid(points, false, cut);
        } else if is_dot {
            return;
        }
        // A dash that is cut becomes a separate solid piece. The remaining dashes form one dashed
        // path, which starts or ends in the middle of the adjacent gap.
        let last = DashPosition::at_distance(&dash, line.dash_offset + total);
        let (mut from, mut to) = (0.0, total);
        if cut[0] && first.is_dash {
            let first_dash = sub_polyline(points, 0.0, first.until_end);
            self.add_solid(&first_dash, false, [true, false]);
            from = first.until_end + first.neighbours[1] / 2.0;
        }
        // So does a dash that starts at the very end, whose caps would depend on a reader's rounding.
        let is_marginal = |distance| {
            distance < MIN_SEGMENT_LENGTH && !line.closed && self.pen.cap != LineCap::Butt
        };
        if last.is_dash && (cut[1] || is_marginal(last.since_start)) {
            if last.since_start > 0.0 {
                let last_dash = sub_polyline(points, total - last.since_start, total);
                self.add_solid(&last_dash, false, [false, cut[1]]);
            }
            to = total - last.since_start - last.neighbours[0] / 2.0;
        } else if !last.is_dash && is_marginal(last.until_end) {
            to = total - last.since_start / 2.0;
        }
        if from < to {
            let mut path = VectorPath::default();
            fit::polyline(&sub_polyline(points, from, to), line.closed, &mut path);
            let dash_offset = (line.dash_offset + from) % dash.iter().sum::<f64>();
            let stroke = VectorStroke { path, pen: self.pen.clone(), dash_offset };
            push_merging(VectorItem::Stroke(stroke), &mut self.items);
        }
    }

    /// Adds an undashed polyline. `cut` tells whether its start and its end are cut, and so have no
    /// cap.
    fn add_solid(&mut self, points: &[DVec2], closed: bool, cut: [bool; 2]) {
        let ends = [endpoint_and_tangent(points.iter()), endpoint_and_tangent(points.iter().rev())];
        let [Some(start), Some(end)] = ends else {
            return if cut != [true; 2] {
                self.add_dot(points[0], self.pen.cap)
            };
        };
        let (cap, radius) = (self.pen.cap, self.pen.width / 2.0);
        if cut == [false; 2] {
            let extent = Rect::from_iter(points.iter().copied()).size().max_element();
            return if extent < MIN_SEGMENT_LENGTH && (closed || cap == LineCap::Round) {
                self.add_dot(points[0], LineCap::Round);
            } else if extent < MIN_SQUARE_CAPPED_EXTENT && !closed && cap == LineCap::Square {
                let [before, after] = [start, end].map(|(at, outward)| [at + outward * radius]);
                let extended = [&before, points, &after].concat();
                fit::polyline(&extended, false, self.solid_path(LineCap::Butt));
            } else {
                fit::polyline(points, closed, self.solid_path(cap));
            };
        }
        let mut points = points.to_vec();
        if let Some(side) = cut.iter().position(|cut| !cut) {
            let (at, outward) = [start, end][side];
            let length = length(&points);
            match cap {
                LineCap::Square => points.insert(side * points.len(), at + outward * radius),
                _ if length >= radius => self.add_dot(at, cap),
                // A full dot would extend past the cut, so fill a semicircle instead, joined to the
                // cut end.
                _ => {
                    let degrees = (-90..=90).step_by(CAP_STEP_DEGREES).map(f64::from);
                    let semicircle = degrees.map(|angle| unit_vector(angle) * radius);
                    let outline = semicircle.chain([DVec2::NEG_X * length]);
                    let outline: Vec<_> =
                        outline.map(|offset| at + outward.rotate(offset)).collect();
                    self.items
                        .push(VectorItem::fill(fit::polygons([&outline[..]]), self.pen.color));
                }
            }
        }
        fit::polyline(&points, false, self.solid_path(LineCap::Butt));
    }

    /// Adds the dot that two caps would draw on a line of zero length.
    fn add_dot(&mut self, at: DVec2, cap: LineCap) {
        let (cap, half_length) = match cap {
            LineCap::Butt => return,
            // A short line takes a fifth of the bytes of a circle. It is diagonal, because Poppler
            // snaps a horizontal one to its pixels.
            LineCap::Round => (cap, DVec2::splat(MIN_SEGMENT_LENGTH / 2.0)),
            LineCap::Square => (LineCap::Butt, DVec2::X * self.pen.width / 2.0),
        };
        let (from, to) = (at - half_length, at + half_length);
        self.solid_path(cap).0.extend([PathElement::MoveTo(from), PathElement::LineTo(to)]);
    }

    /// The path to which an undashed subpath with `cap` is to be appended.
    fn solid_path(&mut self, cap: LineCap) -> &mut VectorPath {
        if self.solid[cap as usize].0.len() > MAX_PATH_POINTS {
            self.flush();
        }
        &mut self.solid[cap as usize]
    }

    /// Moves the undashed subpaths to `items`.
    fn flush(&mut self) {
        for cap in [LineCap::Butt, LineCap::Round, LineCap::Square] {
            let path = std::mem::take(&mut self.solid[cap as usize]);
            if !path.0.is_empty() {
                let pen = Pen { cap, dash: None, ..self.pen.clone() };
                self.items.push(VectorItem::Stroke(VectorStroke { path, pen, dash_offset: 0.0 }));
            }
        }
    }
}

/// Returns the first point and the unit tangent there that points away from the line, or `None` if
/// all points coincide.
fn endpoint_and_tangent<'a>(mut points: impl Iterator<Item = &'a DVec2>) -> Option<(DVec2, DVec2)> {
    let end = *points.next()?;
    Some((end, points.find_map(|point| (end - point).try_normalize())?))
}

fn length(points: &[DVec2]) -> f64 {
    points.windows(2).map(|ends| ends[0].distance(ends[1])).sum()
}

/// Returns the part of a polyline between the arc lengths `from` and `to`. The result has at least
/// one point.
fn sub_polyline(points: &[DVec2], from: f64, to: f64) -> Vec<DVec2> {
    let (mut part, mut start) = (Vec::new(), 0.0);
    for ends in points.windows(2) {
        let length = ends[0].distance(ends[1]);
        let at = |distance: f64| ends[0].lerp(ends[1], ((distance - start) / length).min(1.0));
        if length > 0.0 && from < start + length && start <= to {
            if part.is_empty() {
                part.push(at(from.max(start)));
            }
            part.push(at(to));
        }
        start += length;
    }
    if part.is_empty() { points[points.len() - 1..].to_vec() } else { part }
}
