//! Records clips and maps on an outline, and flattens what they leave of it for a view.

use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4};

use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::curve::{Curve, PiecewiseBezier};
use crate::geometry::region::ClipRegion;
use crate::geometry::sampling::{
    BoxMetric, Branch, ErrorMetric, Sampling, clip_area, clip_branch, clip_polygon_to_plane,
    join_at_seam, sample_formula, sample_implicit, sample_smooth,
};
use crate::render::display_list::FillRule;
use crate::scene::object::Outlined;
use crate::scene::outline::{ModifiedOutline, Outline, OutlinePart};

/// What runs to infinity is cut where its weight falls to this fraction of the largest.
const MIN_WEIGHT: f64 = 1e-7;

impl ModifiedOutline {
    /// Removes what is outside `region` from an outline. One that is wholly inside stays as it is.
    pub(super) fn clip(outlined: &mut Outlined, region: &ClipRegion) {
        let is_inside = !matches!(outlined.outline, Outline::Modified(_))
            && !outlined.outline.is_sampled()
            && region.classify(outlined.hull()) == Some(true);
        if !is_inside {
            let modified = Self::of(outlined);
            let parts = std::mem::take(&mut modified.parts).into_iter();
            let clip = |part: OutlinePart| {
                let region = region.preimage(part.map);
                modified.restricted(part, region)
            };
            modified.parts = parts.filter_map(clip).collect();
        }
    }

    /// Applies `matrix` to an outline. `horizon` becomes its [`Self::horizon`].
    pub(super) fn map(outlined: &mut Outlined, matrix: DMat4, is_one_sided: bool, horizon: DVec4) {
        let modified = Self::of(outlined);
        let signs = if is_one_sided { &[1.0][..] } else { &[1.0, -1.0] };
        let side = |part: &OutlinePart, sign: f64| {
            let map = matrix * part.map * sign;
            let largest = Some(modified.largest_weight(map)).filter(|&it| it > 0.0)?;
            let finite = ClipRegion::HalfSpace(map.row(3) - DVec4::W * MIN_WEIGHT * largest);
            modified.restricted(OutlinePart { map, ..part.clone() }, finite)
        };
        let parts = modified.parts.iter();
        let parts = parts.flat_map(|part| signs.iter().filter_map(|&sign| side(part, sign)));
        modified.parts = parts.collect();
        modified.map = Some(modified.map.map_or(matrix, |earlier| matrix * earlier));
        modified.horizon = horizon;
    }

    /// Makes the outline of `outlined` a modified one if it is not yet, and returns it for a change.
    fn of(outlined: &mut Outlined) -> &mut Self {
        if !matches!(outlined.outline, Outline::Modified(_)) {
            outlined.outline = Outline::Modified(Arc::new(Self {
                source: outlined.outline.clone(),
                source_bounds: outlined.hull(),
                fill_rule: outlined.fill.and(Some(outlined.fill_rule)),
                is_closed: outlined.is_closed,
                has_arrow: outlined.stroke.as_ref().is_some_and(|it| it.arrow.is_some()),
                parts: vec![OutlinePart { regions: Vec::new(), map: DMat4::IDENTITY }],
                map: None,
                horizon: DVec4::W,
                framed_weight: None,
                extent: Arc::default(),
            }));
        }
        let Outline::Modified(modified) = &mut outlined.outline else { unreachable!() };
        let modified = Arc::make_mut(modified);
        modified.extent = Arc::default();
        modified
    }

    /// Returns what `region` leaves of `part`, or `None` if that is sure to be nothing.
    fn restricted(&self, mut part: OutlinePart, region: ClipRegion) -> Option<OutlinePart> {
        // The bounds of a sampled curve leave out the ends of its poles.
        match region.classify(self.source_bounds).filter(|_| !self.source.is_sampled()) {
            Some(is_inside) => is_inside.then_some(part),
            None => {
                part.regions.push(region);
                Some(part)
            }
        }
    }

    /// Returns the largest size of the weight that `map` gives within the bounds of the source.
    fn largest_weight(&self, map: DMat4) -> f64 {
        let weights = self.source_bounds.corners().map(|it| map.row(3).dot(it.extend(1.0)).abs());
        if self.source_bounds.is_empty() { 0.0 } else { weights.into_iter().fold(0.0, f64::max) }
    }

    /// Whether the clips keep `point`, which is in the coordinates of the source.
    pub fn keeps(&self, point: DVec3) -> bool {
        self.parts.iter().any(|part| part.regions.iter().all(|region| region.contains(point)))
    }

    /// Returns the polylines of its stroke, within the projector's tolerance where they are visible.
    pub fn lines(&self, projector: &Projector) -> Sampling {
        let mut all = Sampling { branches: Vec::new(), is_undersampled: false };
        for part in &self.parts {
            let metric = self.metric(part, projector);
            let source = self.sample_source(&metric);
            all.is_undersampled |= source.is_undersampled;
            for branch in source.branches {
                let mut kept = self.clip_line(branch, part, &metric);
                kept.iter_mut().for_each(|branch| part.map_points(&mut branch.points));
                all.branches.extend(kept);
            }
        }
        all
    }

    /// Returns the polygons of its fill as the branches of a sampling, as for [`Self::lines`].
    pub fn polygons(&self, projector: &Projector) -> Sampling {
        let mut all = Sampling { branches: Vec::new(), is_undersampled: false };
        for part in &self.parts {
            let metric = self.metric(part, projector);
            let source = self.sample_source(&metric);
            all.is_undersampled |= source.is_undersampled;
            let cut = |polygons: &[Vec<DVec3>], is_even_odd, region: &ClipRegion| {
                let (kept, is_undersampled) = clip_area(polygons, is_even_odd, region, &metric.0);
                all.is_undersampled |= is_undersampled;
                kept
            };
            for mut points in self.clip_fill(source.into_polylines(), part, cut) {
                part.map_points(&mut points);
                all.branches.push(Branch { points, is_terminal: [false; 2] });
            }
        }
        all
    }

    /// Measures errors of the source on the page, and also against its own size. A projection can
    /// make a curve look straight, but a clip must still find where it bends.
    fn metric(&self, part: &OutlinePart, projector: &Projector) -> (Projector, BoxMetric) {
        let matrix = projector.matrix * part.map / self.largest_weight(part.map).max(1e-300);
        (Projector { matrix, ..*projector }, BoxMetric(self.source_bounds))
    }

    /// Returns the polylines of the source, in its own coordinates. A loop repeats its first point.
    fn sample_source(&self, metric: &impl ErrorMetric) -> Sampling {
        let of_lines = |lines: Vec<Vec<DVec3>>| {
            let branches =
                lines.into_iter().map(|points| Branch { points, is_terminal: [true; 2] });
            Sampling { branches: branches.collect(), is_undersampled: false }
        };
        match &self.source {
            Outline::Lagrange(curve) => sample_smooth(&**curve, metric),
            Outline::Newton(curve) => sample_smooth(&**curve, metric),
            Outline::Graph(curve) | Outline::Parametric(curve) => sample_formula(curve, metric),
            Outline::Implicit(curve) => sample_implicit(&curve.0, curve.1, metric),
            exact => of_lines(exact.polylines_by(|curve| sample_bezier(curve, metric))),
        }
    }

    /// Returns what the regions of `part` leave of the stroke along one line of the source.
    pub(super) fn clip_line(
        &self,
        mut line: Branch,
        part: &OutlinePart,
        metric: &impl ErrorMetric,
    ) -> Vec<Branch> {
        let [first, last] = [line.points[0], line.points[line.points.len() - 1]];
        if self.is_closed {
            line.points.extend(self.source.closing_corners([last, first]));
            line.points.push(first);
            line.points.dedup();
        } else if metric.distance(first, last) < 1e-5 {
            line.points.pop();
            line.points.push(first);
        }
        let mut kept = vec![line];
        for region in &part.regions {
            kept = kept.iter().flat_map(|branch| clip_branch(branch, region, metric)).collect();
        }
        if !self.has_arrow {
            join_at_seam(&mut kept);
        }
        kept
    }

    /// Returns what the regions of `part` leave of the area within the `lines` of the source. `cut`
    /// does the work of [`clip_area`] for the regions that are formulas.
    pub(super) fn clip_fill(
        &self,
        mut lines: Vec<Vec<DVec3>>,
        part: &OutlinePart,
        mut cut: impl FnMut(&[Vec<DVec3>], bool, &ClipRegion) -> Vec<Vec<DVec3>>,
    ) -> Vec<Vec<DVec3>> {
        for line in &mut lines {
            if let [first, .., last] = line[..] {
                line.extend(self.source.closing_corners([last, first]));
            }
        }
        // Planes come first, since they keep the area clear of the plane at infinity.
        let mut formulas = Vec::new();
        for region in &part.regions {
            match *region {
                ClipRegion::HalfSpace(plane) => {
                    lines.iter_mut().for_each(|line| *line = clip_polygon_to_plane(line, plane));
                }
                _ => formulas.push(region),
            }
        }
        for region in formulas {
            lines = cut(&lines, self.fill_rule == Some(FillRule::EvenOdd), region);
        }
        lines.retain(|polygon| polygon.len() > 2);
        lines
    }
}

impl OutlinePart {
    pub(super) fn map_points(&self, points: &mut [DVec3]) {
        points.iter_mut().for_each(|point| *point = self.map.project_point3(*point));
    }
}

impl Outlined {
    /// Returns a box that holds it, but for the ends of any poles.
    fn hull(&self) -> Bounds {
        let mut hull = Bounds::EMPTY;
        self.visit_hull_points(|point| hull = hull.including(point));
        hull
    }
}

/// Samples each piece of `curve` by itself. A point that is not finite marks a jump between two.
fn sample_bezier(curve: &PiecewiseBezier, metric: &impl ErrorMetric) -> Vec<DVec3> {
    let (mut points, mut end) = (Vec::new(), None);
    for (controls, start) in curve.pieces().zip(curve.breakpoints()) {
        let piece = curve.piece_at(start);
        let samples = match piece.degree() {
            1 => piece.control_points(),
            _ => sample_smooth(&piece, metric).into_polylines().concat(),
        };
        let is_joined = end == controls.first();
        points.extend((!is_joined && end.is_some()).then_some(DVec3::NAN));
        points.extend(samples.into_iter().skip(usize::from(is_joined)));
        end = controls.last();
    }
    points
}
