//! The points in which curves meet other curves or surfaces.
//!
//! Each is a minimum of the distance from the curve to the target, which covers both crossing and
//! touching. It is bracketed by subdivision, and found by bisection of the distance's derivative.

use std::sync::Arc;

use glam::DVec3;

use super::budget::IntersectionBudget;
use super::face_set::{Face, FaceSet, PlacedSurface};
use super::scaling::balancing_scale;
use super::spans::{Span, rough_bounds};
use super::tolerances::Tolerances;
use crate::base::error::Diagnostic;
use crate::base::{Bounds, nearest_on_segment};
use crate::geometry::bvh::Bvh;
use crate::geometry::curve::Curve;

/// Below this sine of its angle to the target, a curve may be touching it nearby.
const SHALLOW_SINE: f64 = 4e-3;

/// Below this sine, a curve runs along the target.
const PARALLEL_SINE: f64 = 3e-5;

/// The most times that a span is halved to match the size of a target.
const MAX_SPAN_SPLITS: u32 = 40;

/// The most times that it is then halved to separate the minima of the distance.
const MAX_SEARCH_DEPTH: u32 = 12;

#[derive(Clone, Debug, PartialEq)]
pub enum CurveIntersection {
    /// In order along the first curves. A point that they pass twice is listed once.
    Points(Vec<DVec3>),
    /// They have a whole stretch in common.
    Overlap,
}

pub fn intersect_curves(
    curves: &[Arc<dyn Curve>],
    others: &[Arc<dyn Curve>],
    budget: &IntersectionBudget,
) -> Result<CurveIntersection, Diagnostic> {
    let scale = balancing_scale([curves, others].map(rough_bounds));
    let [spans, targets] = [curves, others].map(|curves| Span::cover(curves, scale, budget));
    let mut search = Search::new([bounds_of(&spans), bounds_of(&targets)], budget);
    let bvh = Bvh::new(targets.iter().map(|it| it.bounds(search.tolerance)), 1);
    for span in spans.iter().take_while(|_| !budget.is_exhausted()) {
        for target in bvh.overlapping(span.bounds(0.0)).into_iter().map(|it| &targets[it]) {
            let (bounds, width) = (target.bounds(search.tolerance), target.length());
            search.visit(span, &Target { shape: TargetShape::Span(target), bounds, width }, 0);
        }
    }
    search.finish(scale)
}

pub fn intersect_curves_with_surfaces(
    curves: &[Arc<dyn Curve>],
    surfaces: &[PlacedSurface],
    budget: &IntersectionBudget,
) -> Result<CurveIntersection, Diagnostic> {
    let scale = balancing_scale([rough_bounds(curves), PlacedSurface::bounds_of(surfaces)]);
    let (spans, surfaces) =
        (Span::cover(curves, scale, budget), &PlacedSurface::scaled(surfaces, scale));
    let bounds = [bounds_of(&spans), PlacedSurface::bounds_of(surfaces)];
    let (faces, mut search) = (FaceSet::new(surfaces, bounds, budget), Search::new(bounds, budget));
    for span in spans.iter().take_while(|_| !budget.is_exhausted()) {
        for index in faces.elements_in(span.bounds(search.tolerance)) {
            let element = &faces.elements()[index];
            let [shortest, longest] = element.triangle.side_range();
            let target = Target {
                shape: TargetShape::Face(faces.face(faces.face_id(index))),
                bounds: element.bounds(search.tolerance),
                width: if element.is_flat() { longest / 4.0 } else { shortest.max(1e-3 * longest) },
            };
            search.visit(span, &target, 0);
        }
    }
    search.finish(scale)
}

fn bounds_of(spans: &[Span]) -> Bounds {
    spans.iter().map(|span| span.bounds(0.0)).fold(Bounds::EMPTY, Bounds::union)
}

/// A small part of what the curves are intersected with.
struct Target<'a> {
    shape: TargetShape<'a>,
    bounds: Bounds,
    /// A length over which it is nearly flat or straight.
    width: f64,
}

enum TargetShape<'a> {
    Span(&'a Span<'a>),
    Face(Face<'a>),
}

/// A point of a curve, as seen from the target's nearest tangent line or plane.
#[derive(Clone, Copy)]
struct Sample {
    t: f64,
    point: DVec3,
    /// From that line or plane to the point.
    offset: DVec3,
    /// The derivative of the offset by arc length. Its length is the sine of the curve's angle to
    /// the target.
    slope: DVec3,
}

impl Sample {
    fn is_approaching(&self) -> bool {
        self.offset.dot(self.slope) < 0.0
    }
}

/// A point on both, with its place along the curves.
struct Hit {
    place: (usize, f64),
    point: DVec3,
    /// Within this distance, another hit cannot be told from this one.
    radius: f64,
    /// The lowest is kept of those that cannot be told apart.
    error: f64,
}

struct Search<'a> {
    /// The distance within which the curve meets a target. It allows for a curve that is itself an
    /// intersection.
    tolerance: f64,
    size: f64,
    budget: &'a IntersectionBudget,
    hits: Vec<Hit>,
    is_overlapping: bool,
}

impl<'a> Search<'a> {
    fn new(bounds: [Bounds; 2], budget: &'a IntersectionBudget) -> Self {
        let Tolerances { accuracy, size, .. } = Tolerances::new(bounds);
        Self { tolerance: 8.0 * accuracy, size, budget, hits: Vec::new(), is_overlapping: false }
    }

    /// Searches the parts of `span` that are near `target`, each no longer than that is wide.
    fn visit(&mut self, span: &Span, target: &Target, splits: u32) -> Option<()> {
        self.budget.spend(2);
        let is_done = self.is_overlapping || self.budget.is_exhausted();
        if is_done || span.bounds(0.0).intersection(target.bounds).is_empty() {
            return None;
        } else if span.length() > target.width && splits < MAX_SPAN_SPLITS {
            for half in span.halves() {
                self.visit(&half, target, splits + 1);
            }
            return None;
        }
        let [start, end] = span.range.map(|t| self.sample(span, target, t));
        let ends = [start?, end?];
        if ends.iter().all(|it| it.slope.length() < PARALLEL_SINE) {
            let middle = self.sample(span, target, span.parameter(0.5))?;
            self.is_overlapping = self.is_on(target, &middle);
        }
        self.bracket(span, target, ends, 0)
    }

    /// Looks for minima of the distance between two samples.
    fn bracket(
        &mut self,
        span: &Span,
        target: &Target,
        [mut low, mut high]: [Sample; 2],
        depth: u32,
    ) -> Option<()> {
        let bend = low.slope.distance(high.slope) * low.point.distance(high.point);
        let nearest = nearest_on_segment(DVec3::ZERO, low.offset, high.offset);
        if low.offset.lerp(high.offset, nearest).length() > self.tolerance + bend {
            return None;
        }
        if bend > low.offset.distance(high.offset) / 4.0 + 1e-6 * self.tolerance
            && depth < MAX_SEARCH_DEPTH
        {
            let middle = self.sample(span, target, low.t.midpoint(high.t))?;
            self.bracket(span, target, [low, middle], depth + 1);
            return self.bracket(span, target, [middle, high], depth + 1);
        }
        if low.is_approaching() && !high.is_approaching() {
            for _ in 0..f64::MANTISSA_DIGITS {
                let middle = self.sample(span, target, low.t.midpoint(high.t))?;
                *(if middle.is_approaching() { &mut low } else { &mut high }) = middle;
            }
        }
        let found = if low.offset.length() < high.offset.length() { low } else { high };
        if self.is_on(target, &found) {
            self.record(span, target, found);
        }
        None
    }

    fn record(&mut self, span: &Span, target: &Target, found: Sample) {
        let touch = self.touching_point(span, target, found);
        let Sample { t, point, offset, slope } = touch.unwrap_or(found);
        let radius = (self.tolerance / slope.length()).min(SHALLOW_SINE * self.size);
        let error = if touch.is_some() { -1.0 / slope.length() } else { offset.length() };
        self.hits.push(Hit { place: (span.curve_index, t), point, radius: 2.0 * radius, error });
    }

    /// Returns the point near `found` where the curve is parallel to the target, if they touch there.
    ///
    /// The distance has a double root, which gives only half the digits. Newton's method on the
    /// slope gives them all.
    fn touching_point(&self, span: &Span, target: &Target, mut found: Sample) -> Option<Sample> {
        let spacing = 1e-4 * (span.range[1] - span.range[0]);
        for _ in 0..32 {
            if found.slope.length() > SHALLOW_SINE {
                return None;
            }
            let probe = |offset: f64| self.sample(span, target, span.clamp(found.t + offset));
            let (before, after) = (probe(-spacing)?, probe(spacing)?);
            let rate = (after.slope - before.slope) / (after.t - before.t);
            let step = -found.slope.dot(rate) / rate.length_squared();
            match probe(step).filter(|next| next.slope.length() < found.slope.length()) {
                Some(next) if step.is_finite() && self.is_on(target, &next) => found = next,
                _ => break,
            }
        }
        (found.slope.length() < PARALLEL_SINE).then_some(found)
    }

    fn sample(&self, span: &Span, target: &Target, t: f64) -> Option<Sample> {
        self.budget.spend(8);
        let (point, tangent) = (span.point(t), span.tangent(t));
        let [offset, slope] = match target.shape {
            TargetShape::Span(other) => {
                let nearest = other.nearest(point);
                let along = other.tangent(nearest);
                [point - other.point(nearest), tangent].map(|it| it.reject_from_normalized(along))
            }
            TargetShape::Face(face) => {
                let foot = face.foot(point, self.budget)?;
                [point - foot.point, tangent].map(|it| it.project_onto_normalized(foot.normal))
            }
        };
        offset.is_finite().then_some(Sample { t, point, offset, slope })
    }

    /// Whether `sample` is on the target itself, and not on its continuation.
    fn is_on(&self, target: &Target, &Sample { point, offset, .. }: &Sample) -> bool {
        let overshoot = || match target.shape {
            TargetShape::Span(other) => Some(point - other.point(other.nearest(point))),
            TargetShape::Face(face) => Some(face.overshoot(point, face.foot(point, self.budget)?)),
        };
        offset.length() <= self.tolerance
            && overshoot().is_some_and(|it| it.length() <= self.tolerance)
    }

    /// Returns the points, with their coordinates divided by `scale`.
    fn finish(mut self, scale: DVec3) -> Result<CurveIntersection, Diagnostic> {
        if self.is_overlapping {
            return Ok(CurveIntersection::Overlap);
        }
        self.hits.sort_by(|a, b| a.error.total_cmp(&b.error));
        let order =
            |a: &Hit, b: &Hit| a.place.0.cmp(&b.place.0).then(a.place.1.total_cmp(&b.place.1));
        let mut kept = Vec::<Hit>::new();
        for hit in self.hits.into_iter().take_while(|_| !self.budget.is_exhausted()) {
            self.budget.spend(kept.len() / 16);
            match kept
                .iter_mut()
                .find(|it| it.point.distance(hit.point) <= it.radius.max(hit.radius))
            {
                Some(same) if order(&hit, same).is_lt() => same.place = hit.place,
                Some(_) => {}
                None => kept.push(hit),
            }
        }
        self.budget.check()?;
        kept.sort_by(order);
        Ok(CurveIntersection::Points(kept.iter().map(|hit| hit.point / scale).collect()))
    }
}
