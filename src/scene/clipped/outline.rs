//! Measures the part of a line, a curve or a fill that is in a volume.

use glam::DVec3;

use crate::base::Bounds;
use crate::geometry::curve::Curve;
use crate::geometry::expr::{FormulaCurve, Interval};
use crate::geometry::sampling::sample_formula_for_bounds;
use crate::geometry::surface::ClipVolume;
use crate::scene::object::{Outlined, bounding_polylines};
use crate::scene::outline::Outline;

/// The most intervals that are tested to find where a formula's curve enters a volume.
const MAX_INTERVAL_TESTS: usize = 1024;

/// Returns points that span the part of an outline, and of its fill, that is in `volume`.
pub fn outline_within(outlined: &Outlined, volume: &ClipVolume) -> Vec<DVec3> {
    match (&outlined.outline, outlined.is_area()) {
        (Outline::Graph(curve) | Outline::Parametric(curve), false) => {
            let Some(part) = part_within(curve, volume, false) else { return Vec::new() };
            let points = lines_within(&sample_formula_for_bounds(&part), volume);
            // The volume may hold only the ends of poles, which the samples leave out.
            let ends = part.range.into_iter().map(|t| part.eval(t)).filter(|end| end.is_finite());
            if points.is_empty() { ends.collect() } else { points }
        }
        (outline, false) => lines_within(&bounding_polylines(outline), volume),
        (outline, true) => {
            polygons(outline, volume).into_iter().flat_map(|it| volume.clip_polygon(it)).collect()
        }
    }
}

fn lines_within(lines: &[Vec<DVec3>], volume: &ClipVolume) -> Vec<DVec3> {
    let segments = lines.iter().flat_map(|line| line.array_windows());
    segments.filter_map(|&ends| volume.clip_segment(ends)).flatten().collect()
}

/// Returns the polygons of the area of `outline`, or at least those parts that are in `volume`.
fn polygons(outline: &Outline, volume: &ClipVolume) -> Vec<Vec<DVec3>> {
    let mut lines = match outline {
        Outline::Graph(curve) => {
            part_within(curve, volume, true).iter().flat_map(sample_formula_for_bounds).collect()
        }
        _ => bounding_polylines(outline),
    };
    for line in &mut lines {
        if let [first, .., last] = line[..] {
            line.extend(outline.closing_corners([last, first]));
        }
    }
    lines
}

/// Returns `curve` from where it first enters `volume` to where it last leaves it. The accuracy of
/// its samples, and the height at which they cut off poles, then suit the part that is shown.
///
/// If it `reaches_x_axis`, the area under it counts too.
fn part_within(
    curve: &FormulaCurve,
    volume: &ClipVolume,
    reaches_x_axis: bool,
) -> Option<FormulaCurve> {
    let is_outside = |[a, b]: [f64; 2]| {
        let ranges =
            curve.coordinates.each_ref().map(|it| it.bounds([Interval::new(a.min(b), a.max(b))]));
        let bounds =
            Bounds { min: ranges.map(|it| it.low).into(), max: ranges.map(|it| it.high).into() };
        let with_baseline = bounds.including(bounds.min.with_y(0.0));
        bounds.is_empty() || volume.excludes(if reaches_x_axis { with_baseline } else { bounds })
    };
    let [start, end] = curve.range;
    let range = [first_inside([start, end], is_outside)?, first_inside([end, start], is_outside)?];
    (range[0] < range[1]).then(|| FormulaCurve { range, ..curve.clone() })
}

/// Returns the first parameter on the way from one of `ends` to the other that `is_outside` cannot
/// rule out, by bisection.
fn first_inside(ends: [f64; 2], is_outside: impl Fn([f64; 2]) -> bool) -> Option<f64> {
    let resolution = 1e-14 * (ends[1] - ends[0]).abs();
    let mut pending = vec![ends];
    for _ in 0..MAX_INTERVAL_TESTS {
        let [from, to] = pending.pop()?;
        let middle = from.midpoint(to);
        if is_outside([from, to]) {
            continue;
        } else if (to - from).abs() <= resolution || [from, to].contains(&middle) {
            return Some(from);
        }
        pending.extend([[middle, to], [from, middle]]);
    }
    pending.pop().map(|[from, _]| from)
}
