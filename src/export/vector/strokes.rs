//! Strokes whose ends differ. A path has one cap for all its ends and dashes, so a line that is
//! cut is drawn with butt caps, and is given back the caps that it should have as separate parts.

use glam::DVec2;

use super::fit;
use super::item::{VectorItem, VectorStroke};
use super::path::{PathElement, VectorPath};
use crate::base::color::Color;
use crate::base::unit_vector;
use crate::render::display_list::{self, LineCap, Marks, Pen, StrokePolyline};

/// Strokes that look alike share a path until it has this many segments: viewers slow down on
/// longer ones.
const MAX_PATH_ELEMENTS: usize = 2000;

pub fn lower(stroke: &display_list::StrokeMark, marks: &Marks, items: &mut Vec<VectorItem<'_>>) {
    let color = stroke.pen.color;
    let pen = Pen { color: Color { alpha: 1.0, ..color }, ..stroke.pen.clone() };
    let mut parts = StrokeParts {
        pen,
        capped: VectorPath::default(),
        butted: VectorPath::default(),
        items: vec![],
    };
    for line in &marks.lines[stroke.lines.clone()] {
        parts.add(&marks.points[line.points.clone()], line);
    }
    let mut parts = parts.finish();
    match &mut parts[..] {
        [] => {}
        [VectorItem::Stroke(only)] if color.alpha < 1.0 => {
            only.pen.color = color;
            items.append(&mut parts);
        }
        _ => VectorItem::with_opacity(parts, color.alpha)
            .into_iter()
            .for_each(|part| push_merging(part, items)),
    }
}

/// Adds an opaque item, to the path of the last if they look alike.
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

/// The opaque parts of one stroke.
struct StrokeParts {
    pen: Pen,
    /// Solid, with the pen's cap.
    capped: VectorPath,
    /// Solid, with no caps.
    butted: VectorPath,
    items: Vec<VectorItem<'static>>,
}

impl StrokeParts {
    fn add(&mut self, points: &[DVec2], line: &StrokePolyline) {
        let cut = if line.closed || self.pen.cap == LineCap::Butt { [false; 2] } else { line.cut };
        let Some(dash) = self.pen.dash.clone() else {
            return self.add_solid(points, line.closed, cut);
        };
        let total = length(points);
        let first = DashPosition::at_distance(&dash, line.dash_offset);
        if first.is_dash && total <= first.until_end && (!line.closed || total == 0.0) {
            return self.add_solid(points, false, cut);
        }
        // A dash that is cut goes by itself. The others start and end in the middle of a gap.
        let last = DashPosition::at_distance(&dash, line.dash_offset + total);
        let (mut from, mut to) = (0.0, total);
        if cut[0] && first.is_dash {
            self.add_solid(&sub_polyline(points, 0.0, first.until_end), false, [true, false]);
            from = first.until_end + first.neighbours[1] / 2.0;
        }
        if cut[1] && last.is_dash {
            self.add_solid(
                &sub_polyline(points, total - last.since_start, total),
                false,
                [false, true],
            );
            to = total - last.since_start - last.neighbours[0] / 2.0;
        }
        if from < to {
            let mut path = VectorPath::default();
            fit::polyline(&sub_polyline(points, from, to), line.closed, &mut path);
            let phase = (line.dash_offset + from) % dash.iter().sum::<f64>();
            push_merging(
                VectorItem::Stroke(VectorStroke {
                    path,
                    pen: self.pen.clone(),
                    dash_offset: phase,
                }),
                &mut self.items,
            );
        }
    }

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
                // A whole dot would reach past the cut.
                _ => {
                    let turns = (-18..=18).map(|step| unit_vector(f64::from(5 * step)) * radius);
                    let rim = turns.chain([DVec2::NEG_X * length]);
                    let rim: Vec<_> = rim.map(|offset| at + outward.rotate(offset)).collect();
                    self.items.push(VectorItem::fill(fit::polygons([&rim[..]]), self.pen.color));
                }
            }
        }
        fit::polyline(&points, false, &mut self.butted);
    }

    fn add_dot(&mut self, at: DVec2) {
        let (path, half_length) = match self.pen.cap {
            LineCap::Butt => return,
            LineCap::Round => (&mut self.capped, DVec2::ZERO),
            // PDF draws no square cap on a line of no length.
            LineCap::Square => (&mut self.butted, DVec2::X * self.pen.width / 2.0),
        };
        path.0
            .extend([PathElement::MoveTo(at - half_length), PathElement::LineTo(at + half_length)]);
    }

    fn finish(mut self) -> Vec<VectorItem<'static>> {
        for (path, cap) in [(self.butted, LineCap::Butt), (self.capped, self.pen.cap)] {
            if !path.0.is_empty() {
                let pen = Pen { cap, dash: None, ..self.pen.clone() };
                self.items.push(VectorItem::Stroke(VectorStroke { path, pen, dash_offset: 0.0 }));
            }
        }
        self.items
    }
}

/// A place in a dash or a gap.
struct DashPosition {
    is_dash: bool,
    /// The distance back to its start.
    since_start: f64,
    /// The distance on to its end.
    until_end: f64,
    /// The lengths that come before and after it in the pattern.
    neighbours: [f64; 2],
}

impl DashPosition {
    fn at_distance(dash: &[f64], distance: f64) -> Self {
        let (mut before, mut index) = (distance % dash.iter().sum::<f64>(), 0);
        while before > 0.0 && before >= dash[index] && index + 1 < dash.len() {
            before -= dash[index];
            index += 1;
        }
        let gaps = [dash.len() - 1, 1].map(|step| dash[(index + step) % dash.len()]);
        Self {
            is_dash: index % 2 == 0,
            since_start: before,
            until_end: dash[index] - before,
            neighbours: gaps,
        }
    }
}

/// The first point, and the way out of the line there. Nothing if all the points are the same.
fn endpoint_and_tangent<'a>(mut points: impl Iterator<Item = &'a DVec2>) -> Option<(DVec2, DVec2)> {
    let end = *points.next()?;
    Some((end, points.find_map(|point| (end - point).try_normalize())?))
}

fn length(points: &[DVec2]) -> f64 {
    points.windows(2).map(|ends| ends[0].distance(ends[1])).sum()
}

/// The part of a polyline between two distances along it. It has at least one point.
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
