//! What is left of an object once the ranges that are given to axes have cut it.
//!
//! A `region` is a box in the world whose sides are infinite where no range is given.

use std::borrow::Cow;

use glam::{DAffine3, DMat4, DVec2, DVec3};

use super::object::{BoundsAccuracy, Object, Outlined, Shape, bounding_polylines};
use super::outline::Outline;
use super::solid::{BaseColor, ColorScale, Solid, SolidPart};
use crate::base::{Bounds, Rect, get_or_compute};
use crate::geometry::camera::Projector;
use crate::geometry::expr::{FormulaCurve, Interval};
use crate::geometry::sampling::sample_formula_for_bounds;
use crate::geometry::surface::{ClipVolume, Surface};

/// The error in the extent of a part, as a fraction of its size.
const ACCURACY: f64 = 1e-3;

/// The most times that a surface is tessellated, each time at the scale of the last result.
const MAX_TESSELLATIONS: usize = 3;

/// The most intervals that are tested to find where a formula's curve enters a region.
const MAX_INTERVAL_TESTS: usize = 1024;

impl Object {
    /// Returns the bounds of the part that is in `region`.
    pub fn bounds_within(&self, region: Bounds) -> Bounds {
        let bounds = self.bounds(BoundsAccuracy::Framing);
        if !self.is_cut(bounds, region) {
            return bounds;
        }
        let (transform, volume) = (self.transform(), self.volume(bounds, region));
        let to_world = |point| region.clamp(transform.transform_point3(point));
        match &self.shape {
            Shape::Solid(solid) => self.solid_part(solid, region).bounds,
            Shape::Outlined(it) => outline_within(it, &volume).into_iter().map(to_world).collect(),
            _ => {
                let mut inside = Bounds::EMPTY;
                self.visit_bounding_points(BoundsAccuracy::Framing, |point| {
                    inside =
                        if region.clamp(point) == point { inside.including(point) } else { inside }
                });
                inside
            }
        }
    }

    /// Returns its colour scale. An automatic range is fitted to the part that is in `region`.
    pub fn color_scale_within(&self, region: Bounds) -> Option<Cow<'_, ColorScale>> {
        let (Shape::Solid(solid), scale) = (&self.shape, self.color_scale()?) else { return None };
        let is_fitted = !solid.has_given_color_range
            && region != Bounds::EVERYTHING
            && self.is_cut(self.bounds(BoundsAccuracy::Framing), region);
        let values = is_fitted.then(|| self.solid_part(solid, region).color_values);
        Some(match values.filter(|[low, high]| low <= high) {
            Some(values) => {
                let range = ColorScale::range_over(snapped(values, scale.range));
                Cow::Owned(ColorScale { range, ..scale.clone() })
            }
            None => Cow::Borrowed(scale),
        })
    }

    /// Returns the box in its own coordinates that its transform maps to `world`, if there is one.
    pub fn local_box(&self, world: Bounds) -> Option<Bounds> {
        let DAffine3 { matrix3, translation } = self.transform();
        let mut local = Bounds::EVERYTHING;
        for row in 0..3 {
            for column in (0..3).filter(|&column| matrix3.col(column)[row] != 0.0) {
                let [a, b] = [world.min, world.max]
                    .map(|end| (end[row] - translation[row]) / matrix3.col(column)[row]);
                (local.min[column], local.max[column]) = (a.min(b), a.max(b));
            }
        }
        self.is_axis_aligned().then_some(local)
    }

    /// Whether `region` changes what is seen of it. Its `bounds` leave out the ends of any poles.
    fn is_cut(&self, bounds: Bounds, region: Bounds) -> bool {
        let has_poles = matches!(&self.shape, Shape::Solid(solid) if solid.surface.has_poles());
        has_poles || (!bounds.is_empty() && bounds.intersection(widened(region, bounds)) != bounds)
    }

    /// Returns `region` in its own coordinates.
    fn volume(&self, bounds: Bounds, region: Bounds) -> ClipVolume {
        ClipVolume::new(widened(region, bounds), self.transform())
    }

    fn solid_part(&self, solid: &Solid, region: Bounds) -> SolidPart {
        match *get_or_compute(&solid.part, || self.measure_solid(solid, region)) {
            part if part.region == region => part,
            _ => self.measure_solid(solid, region),
        }
    }

    fn measure_solid(&self, solid: &Solid, region: Bounds) -> SolidPart {
        let (transform, local) = (self.transform(), self.local_box(region));
        let restricted = local.and_then(|local| solid.surface.restricted_to(local));
        let surface = restricted.as_ref().unwrap_or(&solid.surface);
        // A pole runs up to a range that is given, and otherwise to the bounds of its surface.
        let (own, given) = (surface.bounds(), local.unwrap_or(Bounds::EVERYTHING));
        let limits = Bounds {
            min: DVec3::select(given.min.is_finite_mask(), given.min, own.min),
            max: DVec3::select(given.max.is_finite_mask(), given.max, own.max),
        };
        let cut = surface.pole_cut(limits);
        let reach = Bounds {
            min: DVec3::select(cut.min.is_finite_mask(), cut.min, own.min),
            max: DVec3::select(cut.max.is_finite_mask(), cut.max, own.max),
        };
        let hull = Bounds::from_iter(reach.corners().map(|it| transform.transform_point3(it)));
        let volume =
            self.volume(hull, region).intersection(&ClipVolume::new(cut, DAffine3::IDENTITY));
        let points =
            surface_within(surface, transform, &volume, hull.intersection(widened(region, hull)));
        let axis = match solid.material.as_ref().map(|material| &material.base_color) {
            Some(BaseColor::Scale(scale)) => scale.axis,
            _ => DVec3::ZERO,
        };
        SolidPart {
            region,
            bounds: points.iter().map(|&it| region.clamp(transform.transform_point3(it))).collect(),
            color_values: ColorScale::values_of(&points, axis),
        }
    }
}

/// Returns `range` with each end moved to that of `exact`, if they differ only by [`ACCURACY`].
pub fn snapped(range: [f64; 2], exact: [f64; 2]) -> [f64; 2] {
    let tolerance = 2.0 * ACCURACY * (range[1] - range[0]);
    [0, 1].map(
        |end| if (range[end] - exact[end]).abs() <= tolerance { exact[end] } else { range[end] },
    )
}

/// Returns `region` with a margin that keeps what lies exactly in a side, for an object of `bounds`.
fn widened(region: Bounds, bounds: Bounds) -> Bounds {
    let size = bounds.size().min(region.size()).max(DVec3::ZERO);
    region.expanded(1e-9 * size + 4.0 * f64::EPSILON * region.clamp(bounds.center()).abs())
}

/// Returns points that span the part of `surface` in `volume`. That part lies in the box `frame`,
/// once `transform` is applied.
fn surface_within(
    surface: &Surface,
    transform: DAffine3,
    volume: &ClipVolume,
    mut frame: Bounds,
) -> Vec<DVec3> {
    let mut points = Vec::new();
    for _ in 0..MAX_TESSELLATIONS {
        if frame.is_empty() {
            break;
        }
        let scales =
            frame.size().map(|size| if size > 0.0 { (ACCURACY * size).recip() } else { 1.0 });
        let projector = Projector {
            matrix: DMat4::from_scale(scales)
                * DMat4::from_translation(-frame.center())
                * DMat4::from(transform),
            region: Rect::new(DVec2::ZERO, DVec2::ZERO).expanded(ACCURACY.recip()),
            tolerance: 1.0,
            measures_depth: true,
        };
        points.clone_from(
            &volume.clip_mesh(surface.tessellate_within(&projector, volume).mesh).positions,
        );
        let found = Bounds::from_iter(points.iter().map(|&it| transform.transform_point3(it)));
        let found = found.expanded(2.0 * ACCURACY * frame.size());
        if !surface.is_adaptive() || found.size().cmpge(frame.size() / 4.0).all() {
            break;
        }
        frame = found;
    }
    // These hold the exact extremes of the whole surface, which a mesh may just miss.
    if !surface.has_poles() {
        points.extend(surface.framing_points().iter().filter(|&&point| volume.contains(point)));
    }
    points
}

/// Returns points that span the part of an outline, and of its fill, that is in `volume`.
fn outline_within(outlined: &Outlined, volume: &ClipVolume) -> Vec<DVec3> {
    let is_area = outlined.fill.is_some() || outlined.is_closed;
    let mut lines = match &outlined.outline {
        Outline::Graph(curve) | Outline::Parametric(curve) => {
            formula_within(curve, volume, is_area, matches!(outlined.outline, Outline::Graph(_)))
        }
        outline => bounding_polylines(outline),
    };
    if !is_area {
        let segments = lines.iter().flat_map(|line| line.array_windows());
        return segments.filter_map(|&ends| volume.clip_segment(ends)).flatten().collect();
    }
    for line in &mut lines {
        match (&outlined.outline, &line[..]) {
            (Outline::Graph(_), &[first, .., last]) => {
                line.extend([last, first].map(|it| it.with_y(0.0)))
            }
            (Outline::Ellipse(arc), _) if !arc.is_full() => line.push(arc.center),
            _ => {}
        }
    }
    lines.into_iter().flat_map(|polygon| volume.clip_polygon(polygon)).collect()
}

/// Samples `curve` from where it first enters `volume` to where it last leaves it. Its accuracy, and
/// the height at which its poles are cut off, then suit the part that is shown.
fn formula_within(
    curve: &FormulaCurve,
    volume: &ClipVolume,
    is_area: bool,
    is_graph: bool,
) -> Vec<Vec<DVec3>> {
    // The fill of a closed curve may cover the volume though no part of the curve enters it.
    if is_area && !is_graph {
        return sample_formula_for_bounds(curve);
    }
    let is_outside = |[a, b]: [f64; 2]| {
        let ranges =
            curve.coordinates.each_ref().map(|it| it.bounds([Interval::new(a.min(b), a.max(b))]));
        let bounds =
            Bounds { min: ranges.map(|it| it.low).into(), max: ranges.map(|it| it.high).into() };
        let baseline = bounds.min.with_y(0.0);
        bounds.is_empty()
            || volume.excludes(if is_area { bounds.including(baseline) } else { bounds })
    };
    let [start, end] = curve.range;
    let (Some(first), Some(last)) =
        (first_inside([start, end], is_outside), first_inside([end, start], is_outside))
    else {
        return Vec::new();
    };
    if first >= last {
        return Vec::new();
    }
    sample_formula_for_bounds(&FormulaCurve { range: [first, last], ..curve.clone() })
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
