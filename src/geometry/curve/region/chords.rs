//! Polygons that stand in for closed plane curves, to find their crossings and winding numbers.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use crate::base::error::Diagnostic;
use crate::base::{Bounds, limits, nearest_on_segment};
use crate::geometry::curve::Curve;

/// How many chords stand in for a piece of a curve that is not straight.
const CHORDS_PER_PIECE: usize = 32;

/// Points closer than this, as a fraction of the size of the curves, count as one.
pub const TOLERANCE: f64 = 1e-9;

pub struct Chord {
    /// The index of its curve.
    pub curve: usize,
    pub range: [f64; 2],
    pub ends: [DVec2; 2],
}

impl Chord {
    fn parameter(&self, fraction: f64) -> f64 {
        self.range[0] + fraction * (self.range[1] - self.range[0])
    }
}

/// Curves and their chords, in coordinates of their plane in which they are about one unit across.
pub struct Chords<'a> {
    pub curves: &'a [Arc<dyn Curve>],
    /// In order along each curve in turn.
    pub chords: Vec<Chord>,
    origin: DVec3,
    axes: [DVec3; 2],
}

impl<'a> Chords<'a> {
    /// Fails unless the curves span one plane.
    pub fn new(curves: &'a [Arc<dyn Curve>]) -> Result<Self, Diagnostic> {
        let stops = Vec::from_iter(curves.iter().map(|curve| chord_parameters(&**curve)));
        let points = curves.iter().zip(&stops).flat_map(|(it, ts)| ts.iter().map(|&t| it.eval(t)));
        let (origin, axes) = common_plane(&Vec::from_iter(points)).ok_or_else(|| {
            Diagnostic::error("these outlines do not enclose an area in one plane")
                .with_help("sweep each of them on its own")
        })?;
        let mut this = Self { curves, chords: Vec::new(), origin, axes };
        for (curve, stops) in stops.iter().enumerate() {
            for &range in stops.array_windows() {
                let ends = range.map(|t| this.point(curve, t));
                this.chords.extend((ends[0] != ends[1]).then_some(Chord { curve, range, ends }));
            }
        }
        Ok(this)
    }

    pub fn flatten(&self, vector: DVec3) -> DVec2 {
        DVec2::from(self.axes.map(|axis| axis.dot(vector)))
    }

    pub fn point(&self, curve: usize, t: f64) -> DVec2 {
        self.flatten(self.curves[curve].eval(t) - self.origin)
    }

    fn velocity(&self, curve: usize, t: f64) -> DVec2 {
        self.flatten(self.curves[curve].derivative(t, 1))
    }

    /// Counts how often the chords go anticlockwise round `point`.
    pub fn winding_number(&self, point: DVec2) -> i32 {
        let crossing = |&Chord { ends: [a, b], .. }: &Chord| {
            let is_left = (b - a).perp_dot(point - a) > 0.0;
            match (a.y <= point.y, b.y <= point.y) {
                (true, false) => i32::from(is_left),
                (false, true) => -i32::from(!is_left),
                _ => 0,
            }
        };
        self.chords.iter().map(crossing).sum()
    }

    /// Returns, for each curve, the parameters at which it meets itself or another, in no order.
    pub fn crossings(&self) -> Result<Vec<Vec<f64>>, Diagnostic> {
        let left = |chord: &Chord| chord.ends[0].x.min(chord.ends[1].x);
        let mut order = Vec::from_iter(self.chords.iter().enumerate());
        order.sort_by(|a, b| left(a.1).total_cmp(&left(b.1)));
        let (mut crossings, mut count) = (vec![Vec::new(); self.curves.len()], 0);
        for (place, &(index, first)) in order.iter().enumerate() {
            let right = first.ends[0].x.max(first.ends[1].x) + TOLERANCE;
            for &(other, second) in order[place + 1..].iter().take_while(|it| left(it.1) <= right) {
                if first.curve == second.curve && index.abs_diff(other) == 1 {
                    continue;
                }
                for [s, t] in self.meetings(first, second) {
                    crossings[first.curve].push(s);
                    crossings[second.curve].push(t);
                    count += 1;
                }
            }
            limits::PROFILE_CROSSINGS.check(count)?;
        }
        Ok(crossings)
    }

    /// Returns the parameters at which the curves of two chords meet: the ends of either that lie on
    /// the other, or else their crossing.
    fn meetings(&self, first: &Chord, second: &Chord) -> Vec<[f64; 2]> {
        let ([a, b], [c, d]) = (first.ends, second.ends);
        if a.y.min(b.y) > c.y.max(d.y) + TOLERANCE || c.y.min(d.y) > a.y.max(b.y) + TOLERANCE {
            return Vec::new();
        }
        let touch = |chord: &Chord, other: &Chord, end: usize| {
            let (point, [from, to]) = (chord.ends[end], other.ends);
            let fraction = nearest_on_segment(point.extend(0.0), from.extend(0.0), to.extend(0.0));
            let is_near = from.lerp(to, fraction).distance(point) <= TOLERANCE;
            is_near.then(|| [chord.range[end], self.nearest(other, fraction, point)])
        };
        let touches = [0, 1].into_iter().flat_map(|end| {
            [touch(first, second, end), touch(second, first, end).map(|[t, s]| [s, t])]
        });
        let touches = Vec::from_iter(touches.flatten());
        let determinant = (b - a).perp_dot(d - c);
        let fractions = [d - c, b - a].map(|direction| (c - a).perp_dot(direction) / determinant);
        if touches.is_empty() && fractions.iter().all(|it| (0.0..=1.0).contains(it)) {
            return vec![self.polish([first, second], fractions)];
        }
        touches
    }

    /// Returns the parameter of the curve's point that is nearest to `point`, by Gauss-Newton steps.
    fn nearest(&self, chord: &Chord, fraction: f64, point: DVec2) -> f64 {
        (0..8).fold(chord.parameter(fraction), |t, _| {
            let velocity = self.velocity(chord.curve, t);
            let step = (point - self.point(chord.curve, t)).dot(velocity) / velocity.dot(velocity);
            if step.is_finite() { (t + step).clamp(chord.range[0], chord.range[1]) } else { t }
        })
    }

    /// Moves from the crossing of two chords to that of their curves, by Newton's method.
    fn polish(&self, chords: [&Chord; 2], fractions: [f64; 2]) -> [f64; 2] {
        let mut at = [0, 1].map(|k| chords[k].parameter(fractions[k]));
        for _ in 0..40 {
            let gap = self.point(chords[1].curve, at[1]) - self.point(chords[0].curve, at[0]);
            let [u, v] = [0, 1].map(|k| self.velocity(chords[k].curve, at[k]));
            let steps = [v, u].map(|direction| gap.perp_dot(direction) / u.perp_dot(v));
            if gap.length() < 1e-15 || !steps.iter().all(|step| step.is_finite()) {
                break;
            }
            at = [0, 1].map(|k| {
                let reach = chords[k].range[1] - chords[k].range[0];
                let (start, end) = self.curves[chords[k].curve].domain().into_inner();
                (at[k] + steps[k].clamp(-reach, reach)).clamp(start, end)
            });
        }
        at
    }
}

fn chord_parameters(curve: &dyn Curve) -> Vec<f64> {
    let breakpoints = curve.breakpoints();
    let inner = breakpoints.array_windows().flat_map(|&[start, end]| {
        let at = move |fraction: f64| start + fraction * (end - start);
        let [first, near, far, last] = [0.0, 0.3, 0.6, 1.0].map(|it| curve.eval(at(it)));
        let is_in_line = |point: DVec3| {
            (point - first).cross(last - first).length() < TOLERANCE * first.distance_squared(last)
        };
        let count = if is_in_line(near) && is_in_line(far) { 1 } else { CHORDS_PER_PIECE };
        (0..count).map(move |step| at(step as f64 / count as f64))
    });
    inner.chain(breakpoints.last().copied()).collect()
}

/// Returns a point of the plane of `points`, and two axes that measure in units of their size.
fn common_plane(points: &[DVec3]) -> Option<(DVec3, [DVec3; 2])> {
    let (origin, size) =
        (*points.first()?, Bounds::from_iter(points.iter().copied()).size().length());
    let offsets = || points.iter().map(|&point| (point - origin) / size);
    let longest = |a: DVec3, b: DVec3| if b.length_squared() > a.length_squared() { b } else { a };
    let u = offsets().reduce(longest)?.try_normalize()?;
    let v = offsets().map(|it| it.reject_from_normalized(u)).reduce(longest)?.try_normalize()?;
    offsets().all(|it| it.dot(u.cross(v)).abs() <= 1e-6).then_some((origin, [u / size, v / size]))
}
