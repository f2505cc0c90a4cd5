//! Strokes whose ends differ. A path has one cap for all its ends and dashes, so a line that is
//! cut is drawn with butt caps, and is given back the caps that it should have as separate parts.

use glam::DVec2;

use super::fit;
use super::item::{Item, Stroke};
use super::path::{Path, Segment};
use crate::color::Color;
use crate::drawing::{self, Cap, Line, Marks, Pen};
use crate::geometry::direction;

/// Strokes that look alike share a path until it has this many segments: viewers slow down on
/// longer ones.
const LONGEST_PATH: usize = 2000;

pub fn lower(stroke: &drawing::Stroke, marks: &Marks, items: &mut Vec<Item<'_>>) {
    let color = stroke.pen.color;
    let pen = Pen { color: Color { alpha: 1.0, ..color }, ..stroke.pen.clone() };
    let mut parts = Parts { pen, capped: Path::default(), butted: Path::default(), rest: vec![] };
    for line in &marks.lines[stroke.lines.clone()] {
        parts.add(&marks.points[line.points.clone()], line);
    }
    let mut parts = parts.finish();
    match &mut parts[..] {
        [] => {}
        [Item::Stroke(only)] if color.alpha < 1.0 => {
            only.pen.color = color;
            items.append(&mut parts);
        }
        _ => Item::faded(parts, color.alpha).into_iter().for_each(|part| push(part, items)),
    }
}

/// Adds an opaque item, to the path of the last if they look alike.
fn push<'a>(item: Item<'a>, items: &mut Vec<Item<'a>>) {
    match (items.last_mut(), item) {
        (Some(Item::Stroke(last)), Item::Stroke(mut next))
            if (&last.pen, last.phase) == (&next.pen, next.phase)
                && last.path.0.len() < LONGEST_PATH =>
        {
            last.path.0.append(&mut next.path.0);
        }
        (_, item) => items.push(item),
    }
}

/// The opaque parts of one stroke.
struct Parts {
    pen: Pen,
    /// Solid, with the pen's cap.
    capped: Path,
    /// Solid, with no caps.
    butted: Path,
    rest: Vec<Item<'static>>,
}

impl Parts {
    fn add(&mut self, points: &[DVec2], line: &Line) {
        let cut = if line.closed || self.pen.cap == Cap::Butt { [false; 2] } else { line.cut };
        let Some(dash) = self.pen.dash.clone() else {
            return self.add_solid(points, line.closed, cut);
        };
        let total = length(points);
        let first = Place::in_pattern(&dash, line.phase);
        if first.is_drawn && total <= first.after && (!line.closed || total == 0.0) {
            return self.add_solid(points, false, cut);
        }
        // A dash that is cut goes by itself. The others start and end in the middle of a gap.
        let last = Place::in_pattern(&dash, line.phase + total);
        let (mut from, mut to) = (0.0, total);
        if cut[0] && first.is_drawn {
            self.add_solid(&between(points, 0.0, first.after), false, [true, false]);
            from = first.after + first.gaps[1] / 2.0;
        }
        if cut[1] && last.is_drawn {
            self.add_solid(&between(points, total - last.before, total), false, [false, true]);
            to = total - last.before - last.gaps[0] / 2.0;
        }
        if from < to {
            let mut path = Path::default();
            fit::polyline(&between(points, from, to), line.closed, &mut path);
            let phase = (line.phase + from) % dash.iter().sum::<f64>();
            push(Item::Stroke(Stroke { path, pen: self.pen.clone(), phase }), &mut self.rest);
        }
    }

    fn add_solid(&mut self, points: &[DVec2], closed: bool, cut: [bool; 2]) {
        let ends = [end_of(points.iter()), end_of(points.iter().rev())];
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
                Cap::Square => points.insert(side * points.len(), at + outward * radius),
                _ if length >= radius => self.add_dot(at),
                // A whole dot would reach past the cut.
                _ => {
                    let turns = (-18..=18).map(|step| direction(f64::from(5 * step)) * radius);
                    let rim = turns.chain([DVec2::NEG_X * length]);
                    let rim: Vec<_> = rim.map(|offset| at + outward.rotate(offset)).collect();
                    self.rest.push(Item::fill(fit::polygons([&rim[..]]), self.pen.color));
                }
            }
        }
        fit::polyline(&points, false, &mut self.butted);
    }

    fn add_dot(&mut self, at: DVec2) {
        let (path, reach) = match self.pen.cap {
            Cap::Butt => return,
            Cap::Round => (&mut self.capped, DVec2::ZERO),
            // PDF draws no square cap on a line of no length.
            Cap::Square => (&mut self.butted, DVec2::X * self.pen.width / 2.0),
        };
        path.0.extend([Segment::Move(at - reach), Segment::Line(at + reach)]);
    }

    fn finish(mut self) -> Vec<Item<'static>> {
        for (path, cap) in [(self.butted, Cap::Butt), (self.capped, self.pen.cap)] {
            if !path.0.is_empty() {
                let pen = Pen { cap, dash: None, ..self.pen.clone() };
                self.rest.push(Item::Stroke(Stroke { path, pen, phase: 0.0 }));
            }
        }
        self.rest
    }
}

/// A place in a dash or a gap.
struct Place {
    is_drawn: bool,
    /// The distance back to its start.
    before: f64,
    /// The distance on to its end.
    after: f64,
    /// The lengths that come before and after it in the pattern.
    gaps: [f64; 2],
}

impl Place {
    fn in_pattern(dash: &[f64], distance: f64) -> Self {
        let (mut before, mut index) = (distance % dash.iter().sum::<f64>(), 0);
        while before > 0.0 && before >= dash[index] && index + 1 < dash.len() {
            before -= dash[index];
            index += 1;
        }
        let gaps = [dash.len() - 1, 1].map(|step| dash[(index + step) % dash.len()]);
        Self { is_drawn: index % 2 == 0, before, after: dash[index] - before, gaps }
    }
}

/// The first point, and the way out of the line there. Nothing if all the points are the same.
fn end_of<'a>(mut points: impl Iterator<Item = &'a DVec2>) -> Option<(DVec2, DVec2)> {
    let end = *points.next()?;
    Some((end, points.find_map(|point| (end - point).try_normalize())?))
}

fn length(points: &[DVec2]) -> f64 {
    points.windows(2).map(|ends| ends[0].distance(ends[1])).sum()
}

/// The part of a polyline between two distances along it. It has at least one point.
fn between(points: &[DVec2], from: f64, to: f64) -> Vec<DVec2> {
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
