//! Finds a clear place for the text of a linear dimension.

use glam::DVec2;

use super::convex::Convex;
use super::linear::{EXTENSION_OVERRUN, Linear};
use super::obstacles::{ObstacleKind, Obstacles};
use super::rows::{overlap, span};
use crate::layout::guides::primitives::{segments, text};
use crate::scene::{Label, Object};

/// The gap between a text and its line, in ems.
const TEXT_GAP: f64 = 0.3;

/// How close a text may come to any other line or text, in CSS pixels.
pub const CLEARANCE: f64 = 1.5;

/// What each departure from the middle of the upper side costs.
const OFF_CENTER_COST: f64 = 10.0;
const OUTSIDE_COST: f64 = 15.0;
const RAISED_COST: f64 = 30.0;
const BELOW_COST: f64 = 25.0;
const ON_SURFACE_COST: f64 = 40.0;

/// Returns the text of `linear`, with the line that leads to it if it is outside the extension
/// lines. Returns `None` if no place along the line is clear.
pub fn place_text(linear: &Linear, all: &[Linear], obstacles: &Obstacles) -> Option<Vec<Object>> {
    let label = linear.annotation.label.as_ref()?;
    let (reading, middle) = (reading_direction(linear.along), linear.middle());
    let (half_length, half_width) = (linear.length() / 2.0, label.box_size().x / 2.0);
    let slack = half_length - half_width - 2.0 * CLEARANCE;
    let arrow = linear.outside_arrow().map_or(0.0, |arrow| arrow.length);
    let beyond = half_length + arrow + half_width + TEXT_GAP * label.size;

    // Each as a shift along the line, an extra distance from it, and a cost.
    let mut places = vec![(0.0, 0.0, 0.0), (0.0, EXTENSION_OVERRUN, RAISED_COST)];
    for step in (1..=6).map(f64::from) {
        for (sign, bias) in [(1.0, 0.0), (-1.0, 0.5)] {
            if slack > 0.0 {
                places.push((sign * slack * step / 6.0, 0.0, OFF_CENTER_COST * step / 6.0 + bias));
            }
            let shift = sign * (beyond + (step - 1.0) * label.size / 2.0);
            places.push((shift, 0.0, OUTSIDE_COST + 3.0 * step + bias));
        }
    }
    let evaluate = |(shift, raise, cost): (f64, f64, f64), side: f64| {
        let placed = beside_line(label, middle + reading * shift, reading, side, raise);
        let shape = Convex::of_label(&placed, CLEARANCE);
        let mut cost = cost + obstacles.overflow_cost(shape.bounds) / 10.0;
        cost += if side < 0.0 { BELOW_COST } else { 0.0 };
        for kind in obstacles.under(&shape) {
            match kind {
                ObstacleKind::Surface => cost += ON_SURFACE_COST,
                ObstacleKind::Interior => {}
                ObstacleKind::Curve | ObstacleKind::Line | ObstacleKind::Text => return None,
            }
        }
        // It would be read as the text of another dimension if it were beside or beyond that one's
        // line, or in the place above that line.
        let center = middle.dot(reading);
        let claimed =
            [center + (shift - half_width).min(0.0), center + (shift + half_width).max(0.0)];
        let is_misleading = |other: &Linear| {
            let height = (other.middle() - middle).dot(reading.perp());
            let is_beside = height.abs() < 1.0 && shift.abs() > half_length;
            let is_above = side < 0.0 && (-2.5 * label.size..-1.0).contains(&height);
            (is_beside || is_above)
                && other.along.dot(reading).abs() > 0.99
                && overlap(span(other, reading), claimed)
        };
        let is_own = |other: &Linear| std::ptr::eq(other, linear);
        all.iter().all(|it| is_own(it) || !is_misleading(it)).then_some((cost, shift, placed))
    };
    let clear = places.into_iter().flat_map(|it| [evaluate(it, 1.0), evaluate(it, -1.0)]).flatten();
    let (_, shift, placed) = clear.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let mut objects = vec![text(placed)];
    if let Some(style) = linear.annotation.stroke.as_ref().filter(|_| shift.abs() > half_length) {
        let (start, end) = (half_length + 2.0 * arrow, shift.abs() + half_width);
        let ends = [start, end.max(start)].map(|it| middle + reading * shift.signum() * it);
        objects.push(segments([ends], style));
    }
    Some(objects)
}

/// Sets `label` along a line through `point`, above it if `side` is 1 and below it if -1.
pub fn beside_line(label: &Label, point: DVec2, reading: DVec2, side: f64, raise: f64) -> Label {
    let (ink, center) = (label.em_bounds(), label.block.anchor_bounds.center().y);
    // A descender may take part of the gap, so that most texts of a row share a baseline.
    let reach = if side > 0.0 { center - ink.min.y } else { ink.max.y - center };
    let distance = (label.box_size().y / 2.0 + TEXT_GAP * label.size)
        .max(reach * label.size + CLEARANCE + 0.5);
    let position = (point + reading.perp() * side * (distance + raise)).extend(0.0);
    Label { position, baseline_direction: reading, ..label.clone() }
}

/// Returns `along` or its opposite, whichever lets text be read from the bottom or the right of the
/// page. Text that is nearly upright always runs upward.
pub fn reading_direction(along: DVec2) -> DVec2 {
    along * if along.x.abs() < 0.25 { along.y.signum() } else { along.x.signum() }
}
