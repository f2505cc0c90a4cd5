//! Measures what clips and maps leave of an outline, for framing it.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DVec3, DVec4};

use crate::base::{Bounds, get_or_compute};
use crate::geometry::expr::Formula;
use crate::geometry::region::ClipRegion;
use crate::geometry::sampling::{BoxMetric, Branch, clip_area_for_bounds, sample_formula};
use crate::scene::object::{BoundsAccuracy, Object, Outlined, Shape, polylines_at};
use crate::scene::outline::{ModifiedOutline, Outline, OutlineExtent, OutlinePart};

/// A figure counts as running to infinity if its weight falls below this fraction of the largest.
const VANISHING_WEIGHT: f64 = 1e-4;

/// Of a figure that runs to infinity, the part with at least this fraction of its largest weight is
/// framed. The magnification of a projective map is inverse to the weight.
const FRAMED_WEIGHT: f64 = 0.2;

/// What is left is measured again finely if it is this many times smaller than the whole.
const REMEASURE_RATIO: f64 = 8.0;

/// A pole is framed up to a clip that is at most this many times the size of the curve away.
const MAX_POLE_REACH: f64 = 1e6;

impl Object {
    /// Whether a projective map sends part of its outline to infinity, so that its bounds hold only
    /// the nearer part.
    pub fn runs_to_infinity(&self) -> bool {
        matches!(&self.shape, Shape::Outlined(Outlined { outline: Outline::Modified(it), .. })
            if it.framed_weight.or_else(|| framed_weight(it.extent().weights)).is_some())
    }
}

impl ModifiedOutline {
    /// Returns the lines and polygons whose bounds are framed.
    pub(in crate::scene) fn extent(&self) -> &OutlineExtent {
        get_or_compute(&self.extent, || self.measure(BoundsAccuracy::Framing))
    }

    pub(in crate::scene) fn measure(&self, accuracy: BoundsAccuracy) -> OutlineExtent {
        let mut kept = self.clip_parts(&self.parts, accuracy);
        let size = Bounds::from_iter(kept.iter().flat_map(OutlineExtent::points)).size();
        let is_small = size.cmple(self.source_bounds.size() / REMEASURE_RATIO).all();
        let accuracy = match accuracy {
            BoundsAccuracy::Framing if is_small && !self.source.is_sampled() => {
                kept = self.clip_parts(&self.parts, BoundsAccuracy::Fine);
                BoundsAccuracy::Fine
            }
            accuracy => accuracy,
        };
        let weights = self.parts.iter().zip(&kept).flat_map(|(part, kept)| {
            kept.points().map(|point| part.map.row(3).dot(point.extend(1.0)))
        });
        let weights = range_of(weights);
        if let Some(weight) = self.framed_weight.or_else(|| framed_weight(weights)) {
            let mut parts = self.parts.clone();
            for part in &mut parts {
                part.regions.push(ClipRegion::HalfSpace(part.map.row(3) - DVec4::W * weight));
            }
            kept = self.clip_parts(&parts, accuracy);
        }
        let mut all = OutlineExtent { weights, ..OutlineExtent::default() };
        for (part, mut kept) in self.parts.iter().zip(kept) {
            kept.lines.iter_mut().chain(&mut kept.polygons).for_each(|it| part.map_points(it));
            all.lines.extend(kept.lines);
            all.polygons.extend(kept.polygons);
        }
        all
    }

    /// Returns what is left of each of `parts`, in the coordinates of the source.
    fn clip_parts(&self, parts: &[OutlinePart], accuracy: BoundsAccuracy) -> Vec<OutlineExtent> {
        let trimmed = polylines_at(&self.source, accuracy);
        let with_poles = self.polylines_with_poles();
        let cells = if accuracy == BoundsAccuracy::Fine { 1 << 12 } else { 1 << 8 };
        let clip = |part: &OutlinePart| {
            let source = with_poles.as_ref().filter(|lines| self.cuts_off_poles(lines, part));
            let source = source.unwrap_or(&trimmed);
            let polygons = self.fill_rule.map(|_| {
                self.clip_fill(source.clone(), part, |polygons, is_even_odd, region| {
                    clip_area_for_bounds(polygons, is_even_odd, region, cells)
                })
            });
            OutlineExtent {
                lines: source.iter().flat_map(|line| self.kept_lines(line, part)).collect(),
                polygons: polygons.unwrap_or_default(),
                ..OutlineExtent::default()
            }
        };
        parts.iter().map(clip).collect()
    }

    fn kept_lines(&self, line: &[DVec3], part: &OutlinePart) -> Vec<Vec<DVec3>> {
        let line = Branch { points: line.to_vec(), is_terminal: [true; 2] };
        let kept = self.clip_line(line, part, &BoxMetric(self.source_bounds));
        kept.into_iter().map(|branch| branch.points).collect()
    }

    /// Returns polylines that follow the source all the way up its poles, if it may have any.
    fn polylines_with_poles(&self) -> Option<Vec<Vec<DVec3>>> {
        let (Outline::Graph(curve) | Outline::Parametric(curve)) = &self.source else {
            return None;
        };
        let can_break = curve.coordinates.iter().any(Formula::can_break);
        can_break.then(|| sample_formula(curve, &BoxMetric(self.source_bounds)).into_polylines())
    }

    /// Whether `part` keeps no end of `lines` that is up a pole, and no cut that is nearly as far.
    fn cuts_off_poles(&self, lines: &[Vec<DVec3>], part: &OutlinePart) -> bool {
        let is_within = |reach: f64, point: DVec3| {
            self.source_bounds.expanded(reach * self.source_bounds.size()).clamp(point) == point
        };
        lines.iter().all(|line| {
            let mut ends = [line[0], line[line.len() - 1]].into_iter();
            let kept = self.kept_lines(line, part).concat();
            ends.all(|end| is_within(1e-3, end) || !kept.contains(&end))
                && kept.iter().all(|&point| is_within(MAX_POLE_REACH, point))
        })
    }
}

/// Makes the outlines among `objects` that have gone through the same map count as one figure, if
/// that runs to infinity.
///
/// By itself, a cell of a grid that is next to the plane at infinity would be framed, however far
/// away its image is.
pub fn frame_together(objects: &mut [Object]) {
    let mut figures = BTreeMap::<_, Vec<_>>::new();
    for object in objects {
        if let Shape::Outlined(Outlined { outline: Outline::Modified(it), .. }) = &mut object.shape
            && it.horizon != DVec4::W
        {
            figures.entry(it.horizon.to_array().map(f64::to_bits)).or_default().push(it);
        }
    }
    for outlines in figures.into_values().filter(|outlines| outlines.len() > 1) {
        let ranges = outlines.iter().map(|it| it.extent().weights);
        let weights = range_of(ranges.filter(|[low, high]| low <= high).flatten());
        let Some(weight) = framed_weight(weights) else { continue };
        for outline in outlines.into_iter().map(Arc::make_mut) {
            (outline.framed_weight, outline.extent) = (Some(weight), Arc::default());
        }
    }
}

/// Returns the least weight that is framed of a figure with these, or `None` if it is bounded.
fn framed_weight([lowest, highest]: [f64; 2]) -> Option<f64> {
    (lowest < VANISHING_WEIGHT * highest).then_some(FRAMED_WEIGHT * highest)
}

fn range_of(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::MAX, f64::MIN], |[low, high], it| [low.min(it), high.max(it)])
}

impl OutlineExtent {
    pub(in crate::scene) fn points(&self) -> impl Iterator<Item = DVec3> {
        self.lines.iter().chain(&self.polygons).flatten().copied()
    }
}
