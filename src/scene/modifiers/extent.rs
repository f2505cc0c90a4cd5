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
use crate::scene::transformed_curve::{VANISHING_WEIGHT, weight_range};

/// Of a figure that runs to infinity, the part with at least this fraction of its largest weight is
/// framed. The magnification of a projective map is inverse to the weight.
const FRAMED_WEIGHT: f64 = 0.2;

/// In how many cells the rim of a fill is traced for [`BoundsAccuracy::Framing`].
const FRAMING_CELLS: usize = 1 << 7;

/// The same for [`BoundsAccuracy::Fine`].
const FINE_CELLS: usize = 1 << 12;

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

    /// Returns a copy whose bounds reach as far as it is drawn, if it runs to infinity.
    pub(in crate::scene) fn with_far_parts(&self) -> Option<Self> {
        let mut whole = self.runs_to_infinity().then(|| self.clone())?;
        if let Shape::Outlined(Outlined { outline: Outline::Modified(it), .. }) = &mut whole.shape {
            set_framed_weight(it, 0.0);
        }
        Some(whole)
    }
}

impl ModifiedOutline {
    /// Returns the lines and polygons whose bounds are framed.
    pub(in crate::scene) fn extent(&self) -> &OutlineExtent {
        get_or_compute(&self.extent, || self.measure(BoundsAccuracy::Framing))
    }

    pub(in crate::scene) fn measure(&self, accuracy: BoundsAccuracy) -> OutlineExtent {
        let cells = if accuracy == BoundsAccuracy::Fine { FINE_CELLS } else { FRAMING_CELLS };
        let mut source = polylines_at(&self.source, accuracy);
        let mut kept = self.clip_parts(&source, &self.parts, cells);
        let size = Bounds::from_iter(kept.iter().flat_map(OutlineExtent::points)).size();
        let is_small = size.cmple(self.source_bounds.size() / REMEASURE_RATIO).all();
        let is_coarse = accuracy != BoundsAccuracy::Fine
            && !(self.source.is_sampled() || self.source.is_straight());
        if is_small && is_coarse && !self.parts.is_empty() {
            source = polylines_at(&self.source, BoundsAccuracy::Fine);
            kept = self.clip_parts(&source, &self.parts, cells);
        }
        let weights = self.parts.iter().zip(&kept).flat_map(|(part, kept)| {
            kept.points().map(|point| part.map.row(3).dot(point.extend(1.0)))
        });
        let weights = weight_range(weights);
        if let Some(weight) = self.framed_weight.or_else(|| framed_weight(weights)) {
            let mut parts = self.parts.clone();
            for part in &mut parts {
                part.regions.push(ClipRegion::HalfSpace(part.map.row(3) - DVec4::W * weight));
            }
            kept = self.clip_parts(&source, &parts, cells);
        }
        let mut all = OutlineExtent { weights, ..OutlineExtent::default() };
        for (part, mut kept) in self.parts.iter().zip(kept) {
            kept.lines.iter_mut().chain(&mut kept.polygons).for_each(|it| part.map_points(it));
            all.lines.extend(kept.lines);
            all.polygons.extend(kept.polygons);
        }
        all
    }

    /// Returns what is left of each of `parts`, in the coordinates of the source. `trimmed` follows
    /// the source, but for the ends of its poles.
    fn clip_parts(
        &self,
        trimmed: &[Vec<DVec3>],
        parts: &[OutlinePart],
        cells: usize,
    ) -> Vec<OutlineExtent> {
        let with_poles = self.polylines_with_poles();
        let clip = |part: &OutlinePart| {
            let source = with_poles.as_deref().filter(|lines| self.cuts_off_poles(lines, part));
            let source = source.unwrap_or(trimmed);
            let polygons = self.fill_rule.map(|_| {
                self.clip_fill(source.to_vec(), part, |polygons, is_even_odd, region| {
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
        let weights = weight_range(ranges.filter(|[low, high]| low <= high).flatten());
        let Some(weight) = framed_weight(weights) else { continue };
        outlines.into_iter().for_each(|outline| set_framed_weight(outline, weight));
    }
}

fn set_framed_weight(outline: &mut Arc<ModifiedOutline>, weight: f64) {
    let outline = Arc::make_mut(outline);
    (outline.framed_weight, outline.extent) = (Some(weight), Arc::default());
}

/// Returns the least weight that is framed of a figure with these, or `None` if it is bounded.
fn framed_weight([lowest, highest]: [f64; 2]) -> Option<f64> {
    (lowest < VANISHING_WEIGHT * highest).then_some(FRAMED_WEIGHT * highest)
}

impl OutlineExtent {
    pub(in crate::scene) fn points(&self) -> impl Iterator<Item = DVec3> {
        self.lines.iter().chain(&self.polygons).flatten().copied()
    }
}
