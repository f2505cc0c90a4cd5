//! Centre lines.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use super::projection::CanvasProjection;
use crate::layout::guides::primitives::segments;
use crate::render::display_list::Pen;
use crate::scene::{Object, RoundFeature, StrokeStyle};

/// How far a centre line runs past the outline, and past that of a very small hole.
const OVERRUN: f64 = 8.0;
const MIN_OVERRUN: f64 = 3.5;

/// The parts of a chain line whose width is at most 1. Long dashes stretch to fit.
const LONG_DASH: f64 = 22.0;
const GAP: f64 = 3.0;
const SHORT_DASH: f64 = 2.5;

/// One centre line on the page.
#[derive(Clone, Copy)]
pub struct CenterLine<'a> {
    pub ends: [DVec2; 2],
    pub style: &'a StrokeStyle,
    pub has_own_dash: bool,
}

impl CenterLine<'_> {
    pub fn drawn(self) -> Object {
        let Self { ends, style, has_own_dash } = self;
        if has_own_dash { segments([ends], style) } else { chain_line(ends, style) }
    }
}

/// Removes each line that lies within another, as the axes of holes do that are behind each other.
/// They would fill each other's gaps. The rest end up in order of falling length.
pub fn drop_covered<T>(lines: &mut Vec<(T, CenterLine)>) {
    let length = |line: &CenterLine| line.ends[0].distance(line.ends[1]).round() as u64;
    lines.sort_by_key(|(_, line)| std::cmp::Reverse(length(line)));
    // The spans that are kept on each straight line, by its rounded direction and offset.
    let mut kept = BTreeMap::<_, Vec<[f64; 2]>>::new();
    lines.retain(|(_, line)| {
        let mut ends = line.ends;
        ends.sort_by(|a, b| (a.x + 0.618 * a.y).total_cmp(&(b.x + 0.618 * b.y)));
        let along = (ends[1] - ends[0]).normalize_or_zero();
        // Lines often lie on half pixels, so the offset is not rounded there.
        let key = [500.0 * along.x, 500.0 * along.y, along.perp_dot(ends[0]) + 0.123];
        let spans = kept.entry(key.map(|it| it.round() as i64)).or_default();
        let [start, end] = ends.map(|it| it.dot(along));
        let is_covered = spans.iter().any(|&[low, high]| low < start + 1.0 && end - 1.0 < high);
        spans.extend((!is_covered).then_some([start, end]));
        !is_covered
    });
}

/// Returns the centre lines of `round`: a cross on the end that is nearer the eye, unless that is
/// seen edge-on, and the axis, unless that is seen end-on.
pub fn center_lines(round: &RoundFeature, projection: CanvasProjection) -> Vec<[DVec2; 2]> {
    let through = |center: DVec3, direction: DVec3, reach: f64| {
        let outward = projection.direction(center, direction.normalize())?;
        let [start, end] = projection.segment([-reach, reach].map(|it| center + it * direction))?;
        let overrun = (MIN_OVERRUN + 0.15 * start.distance(end)).min(OVERRUN) * outward;
        Some([start - overrun, end + overrun])
    };
    let (normal, is_edge_on) = (round.normal(), projection.is_edge_on(round));
    let mut lines = Vec::new();
    if round.half_length > 0.0 {
        lines.extend(through(round.center, normal, round.half_length));
    } else if is_edge_on {
        lines.extend(through(round.center, normal, round.radius));
    }
    if !is_edge_on && (round.radius > 0.0 || lines.is_empty()) {
        let near = round.ends()[usize::from(normal.dot(projection.toward_eye(round.center)) > 0.0)];
        lines.extend(round.axes.iter().filter_map(|&it| through(near.center, it, round.radius)));
    }
    lines
}

/// Makes a chain line with a long dash in its middle and at each end, so that centre lines cross
/// on dashes. One that is too short for that is continuous.
fn chain_line(ends: [DVec2; 2], style: &StrokeStyle) -> Object {
    let unit = style.pen.width.max(1.0);
    let (length, between) = (ends[0].distance(ends[1]) / unit, 2.0 * GAP + SHORT_DASH);
    let pairs = (((length + between) / (LONG_DASH + between) - 1.0) / 2.0).round().max(1.0);
    let long = (length - 2.0 * pairs * between) / (2.0 * pairs + 1.0);
    let dash = (long > LONG_DASH / 2.0).then(|| [long, GAP, SHORT_DASH, GAP].map(|it| it * unit));
    let pen = Pen { dash: dash.map(Into::into), ..style.pen.clone() };
    segments([ends], &StrokeStyle { pen, ..*style })
}
