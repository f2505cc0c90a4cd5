//! Splits the profile curve of a swept surface into smooth segments, each of which sweeps one
//! patch.

use std::sync::Arc;

use glam::DVec3;

use super::error::{SurfaceArgument, SurfaceError};
use super::flatness::PROBE_PARAMETER;
use crate::base::Bounds;
use crate::geometry::curve::Curve;

/// Unit tangents that differ by more than this form a corner.
const CORNER_THRESHOLD: f64 = 1e-4;

/// The approximate angle, in radians, that a curve may turn between two breaks.
const MAX_TURN: f64 = 0.5;

/// The most breaks that subdivision may produce, unless the curve has nearly that many pieces
/// already.
const MAX_BREAKS: usize = 1 << 14;

/// A part of a curve that contains no corner.
#[derive(Clone)]
pub struct ProfileSegment {
    curve: Arc<dyn Curve>,
    /// Increasing parameters, including both ends, between which the curve turns by about
    /// [`MAX_TURN`] at most.
    pub breaks: Vec<f64>,
}

impl ProfileSegment {
    pub fn range(&self) -> [f64; 2] {
        [self.breaks[0], self.breaks[self.breaks.len() - 1]]
    }

    /// Evaluates the curve at `t`. If the curve jumps at the segment's end, this is the limit from
    /// inside the segment.
    pub fn point(&self, t: f64) -> DVec3 {
        let end = self.range()[1];
        self.curve.eval(if t == end && t < *self.curve.domain().end() { t.next_down() } else { t })
    }

    /// Returns the unit tangent at `t`, taken from inside the segment, or NaN where there is none.
    pub fn tangent(&self, t: f64) -> DVec3 {
        tangent_within(&*self.curve, self.range(), t)
    }

    /// Returns the points at the breaks and midway between them.
    pub fn samples(&self) -> impl Iterator<Item = DVec3> {
        let inner = self.breaks.windows(2).flat_map(|ends| [ends[0], ends[0].midpoint(ends[1])]);
        inner.chain([self.range()[1]]).map(|t| self.point(t))
    }
}

/// The smooth segments of a curve, in order.
pub struct Profile {
    pub segments: Vec<ProfileSegment>,
    pub bounds: Bounds,
}

impl Profile {
    /// Splits `curve` at its corners. `around` is the number of cells that the surface will have
    /// for each piece of the curve, for checking the triangle limit.
    pub fn new(curve: &Arc<dyn Curve>, around: usize) -> Result<Self, SurfaceError> {
        let breakpoints = curve.breakpoints();
        SurfaceArgument::Curve.require_within_limit([breakpoints.len(), around])?;
        let max_depth = (MAX_BREAKS / breakpoints.len()).max(2).ilog2();
        let (mut segments, mut arrival) = (Vec::<ProfileSegment>::new(), (DVec3::NAN, DVec3::NAN));
        let pieces = breakpoints
            .windows(2)
            .map(|ends| ProfileSegment { curve: curve.clone(), breaks: ends.into() });
        let starts = pieces
            .flat_map(|piece| [piece.breaks[0]].into_iter().chain(find_corners(&piece, max_depth)));
        let joints: Vec<f64> = starts.chain(breakpoints.last().copied()).collect();
        for &[start, end] in joints.array_windows() {
            let mut piece = ProfileSegment { curve: curve.clone(), breaks: vec![start, end] };
            let first = piece.point(start);
            if [PROBE_PARAMETER, 0.5, 1.0].iter().all(|t| {
                piece.point(start + t * (end - start)).distance(first) <= rounding_error(first)
            }) {
                continue;
            }
            let departure = piece.tangent(start);
            let is_smooth = arrival.1.distance(departure) < CORNER_THRESHOLD
                && arrival.0.distance(first)
                    <= 1e-9 * first.distance(piece.point(end)) + rounding_error(first);
            arrival = (piece.point(end), piece.tangent(end));
            let mut breaks = Vec::new();
            divide(&piece, [start, end], max_depth, 0, &mut breaks);
            match segments.last_mut().filter(|segment| is_smooth && segment.range()[1] == start) {
                Some(segment) => segment.breaks.extend(breaks),
                None => {
                    piece.breaks.splice(1.., breaks);
                    segments.push(piece);
                }
            }
        }
        let bounds = segments
            .iter()
            .flat_map(ProfileSegment::samples)
            .filter(|point| point.is_finite())
            .collect();
        Ok(Self { segments, bounds })
    }

    /// Returns the distance within which two points of the profile count as one.
    pub fn tolerance(&self) -> f64 {
        1e-8 * self.bounds.size().max_element() + rounding_error(self.bounds.center())
    }

    /// Whether `second` starts where `first` ends.
    pub fn meet(&self, first: &ProfileSegment, second: &ProfileSegment) -> bool {
        first.point(first.range()[1]).distance(second.point(second.range()[0])) <= self.tolerance()
    }

    pub fn is_closed(&self) -> bool {
        let following = self.segments.iter().cycle().skip(1);
        self.segments.iter().zip(following).all(|(segment, next)| self.meet(segment, next))
    }
}

fn rounding_error(point: DVec3) -> f64 {
    8.0 * f64::EPSILON * point.abs().max_element()
}

fn tangent_within(curve: &dyn Curve, [start, end]: [f64; 2], t: f64) -> DVec3 {
    // Step slightly inside the range. A curve's derivative may vanish at its end, and at a
    // breakpoint it could be that of the neighbouring piece.
    let inset = (1e-10 * (end - start)).max(2.0 * f64::EPSILON * start.abs().max(end.abs()));
    let t = t.max(start + inset).min(end - inset);
    curve.derivative(t, 1).try_normalize().or_else(|| curve.tangent(t)).unwrap_or(DVec3::NAN)
}

/// Finds the parameters inside one piece at which the tangent jumps: cusps, and the corners of a
/// formula.
fn find_corners(piece: &ProfileSegment, max_depth: u32) -> Vec<f64> {
    let mut breaks = vec![piece.breaks[0]];
    divide(piece, piece.range(), max_depth, 0, &mut breaks);
    let probe = |t: f64| (t, piece.tangent(t));
    let probes: Vec<_> = breaks.array_windows().map(|[a, b]| probe(a.midpoint(*b))).collect();
    let is_sharp = |[a, b]: &[(f64, DVec3); 2]| a.1.distance(b.1) > 1.5 * MAX_TURN;
    let narrow = |mut ends: [(f64, DVec3); 2]| {
        for _ in 0..40 {
            let middle = probe(ends[0].0.midpoint(ends[1].0));
            ends[usize::from(middle.1.distance(ends[0].1) > middle.1.distance(ends[1].1))] = middle;
        }
        ends
    };
    let candidates = probes.array_windows().copied().filter(is_sharp);
    candidates.map(narrow).filter(is_sharp).map(|[_, (t, _)]| t).collect()
}

/// Appends the breaks of `piece` after `start`, up to and including `end`, by recursive
/// subdivision.
fn divide(
    piece: &ProfileSegment,
    [start, end]: [f64; 2],
    max_depth: u32,
    depth: u32,
    breaks: &mut Vec<f64>,
) {
    /// How many times a piece with undefined points is halved to find where it is defined.
    const SEARCH_DEPTH: u32 = 6;
    let points = [0.0, PROBE_PARAMETER, 0.5, 0.87, 1.0]
        .map(|t| piece.point((start + t * (end - start)).min(end)));
    let directions = [0, 1, 2, 3].map(|k| (points[k + 1] - points[k]).normalize_or_zero());
    let turn: f64 = directions.array_windows().map(|[a, b]| a.distance(*b)).sum();
    // Halve every curved piece at least once. Its interior break tells it apart from another piece
    // with the same ends.
    let is_curved = turn > if depth == 0 { 1e-7 } else { MAX_TURN };
    let has_gap = depth < SEARCH_DEPTH && points.iter().any(|point| !point.is_finite());
    if depth < max_depth && (is_curved || has_gap) {
        let middle = start.midpoint(end);
        divide(piece, [start, middle], max_depth, depth + 1, breaks);
        divide(piece, [middle, end], max_depth, depth + 1, breaks);
    } else {
        breaks.push(end);
    }
}
