//! Lowers strokes, including those with a cap at only one end.
//!
//! Where hidden-line removal has cut a line, the cut end must have no cap. But an SVG or PDF path
//! has one cap style for all its ends and dashes. So a cut line is drawn with butt caps, and the
//! caps of its uncut ends are added as separate geometry.

use glam::DVec2;

use super::fit;
use super::item::{VectorItem, VectorStroke};
use super::path::{PathElement, VectorPath};
use crate::base::color::Color;
use crate::base::unit_vector;
use crate::render::display_list::{LineCap, Marks, Pen, StrokeMark, StrokePolyline};

/// Consecutive strokes of the same style are merged into one path until it has this many elements.
/// Viewers are slow on longer paths.
const MAX_PATH_ELEMENTS: usize = 2000;

/// The angle between the points of a round cap that is drawn as a fill.
const CAP_STEP_DEGREES: usize = 5;

/// Appends the items that draw `stroke`. Its parts are painted opaque and made translucent as a
/// group, so that the stroke is no darker where they overlap.
pub fn lower(stroke: &StrokeMark, marks: &Marks, items: &mut Vec<VectorItem<'_>>) {
    let color = stroke.pen.color;
    let pen = Pen { color: Color { alpha: 1.0, ..color }, ..stroke.pen.clone() };
    let mut parts = StrokeParts {
        pen,
        capped: VectorPath::default(),
        butt_capped: VectorPath::default(),
        items: vec![],
    };
    for line in &marks.lines[stroke.lines.clone()] {
        parts.add(&marks.points[line.points.clone()], line);
    }
    let mut parts = parts.finish();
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
                && last.path.0.len() < MAX_PATH_ELEMENTS =>
        {
            last.path.0.append(&mut next.path.0);
        }
        (_, item) => items.push(item),
    }
}

/// Collects the opaque geometry of one stroke.
struct StrokeParts {
    pen: Pen,
    /// Undashed subpaths that are drawn with the pen's cap.
    capped: VectorPath,
    /// Undashed subpaths that are drawn with butt caps.
    butt_capped: VectorPath,
    /// Dashed paths, and caps that are drawn as fills.
    items: Vec<VectorItem<'static>>,
}

impl StrokeParts {
    /// Adds one polyline, solid or dashed.
    fn add(&mut self, points: &[DVec2], line: &StrokePolyline) {
        let cut = if line.closed || self.pen.cap == LineCap::Butt { [false; 2] } else { line.cut };
        let Some(dash) = self.pen.dash.clone() else {
            return self.add_solid(points, line.closed, cut);
        };
        let total = length(points);
        let first = DashPosition::at_distance(&dash, line.dash_offset);
        // A polyline that fits within its first dash is solid.
        if first.is_dash && total <= first.until_end && (!line.closed || total == 0.0) {
            return self.add_solid(points, false, cut);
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
        if cut[1] && last.is_dash {
            let last_dash = sub_polyline(points, total - last.since_start, total);
            self.add_solid(&last_dash, false, [false, true]);
            to = total - last.since_start - last.neighbours[0] / 2.0;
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
                self.add_dot(points[0])
            };
        };
        if cut == [false; 2] {
            return fit::polyline(points, closed, &mut self.capped);
        }
        let radius = self.pen.width / 2.0;
        let mut points = points.to_vec();
        if let Some(side) = cut.iter().position(|cut| !cut) {
            let (at, outward) = [start, end][side];
            let length = length(&points);
            match self.pen.cap {
                LineCap::Square => points.insert(side * points.len(), at + outward * radius),
                _ if length >= radius => self.add_dot(at),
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
        fit::polyline(&points, false, &mut self.butt_capped);
    }

    /// Adds the dot that the pen's caps draw on a zero-length line.
    fn add_dot(&mut self, at: DVec2) {
        let (path, half_length) = match self.pen.cap {
            LineCap::Butt => return,
            LineCap::Round => (&mut self.capped, DVec2::ZERO),
            // PDF draws no square cap on a zero-length line, so draw the square as a short line.
            LineCap::Square => (&mut self.butt_capped, DVec2::X * self.pen.width / 2.0),
        };
        let (from, to) = (at - half_length, at + half_length);
        path.0.extend([PathElement::MoveTo(from), PathElement::LineTo(to)]);
    }

    fn finish(mut self) -> Vec<VectorItem<'static>> {
        for (path, cap) in [(self.butt_capped, LineCap::Butt), (self.capped, self.pen.cap)] {
            if !path.0.is_empty() {
                let pen = Pen { cap, dash: None, ..self.pen.clone() };
                self.items.push(VectorItem::Stroke(VectorStroke { path, pen, dash_offset: 0.0 }));
            }
        }
        self.items
    }
}

/// A position in a dash pattern, relative to the interval (dash or gap) that contains it.
struct DashPosition {
    is_dash: bool,
    /// The distance from the start of the interval.
    since_start: f64,
    /// The distance to the end of the interval.
    until_end: f64,
    /// The lengths of the previous and the next interval.
    neighbours: [f64; 2],
}

impl DashPosition {
    fn at_distance(dash: &[f64], distance: f64) -> Self {
        let (mut since_start, mut index) = (distance % dash.iter().sum::<f64>(), 0);
        while since_start > 0.0 && since_start >= dash[index] && index + 1 < dash.len() {
            since_start -= dash[index];
            index += 1;
        }
        let neighbours = [dash.len() - 1, 1].map(|step| dash[(index + step) % dash.len()]);
        Self {
            is_dash: index % 2 == 0,
            since_start,
            until_end: dash[index] - since_start,
            neighbours,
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
