//! The bounds and the colour range of the part of an object that is in a region.
//!
//! A `region` is a box in the world whose sides are infinite where no range is given.

use std::borrow::Cow;

use glam::{DAffine3, DVec3};

use super::outline::outline_within;
use super::surface::{ACCURACY, surface_within};
use crate::base::{Bounds, get_or_compute};
use crate::geometry::expr::Formula;
use crate::geometry::surface::ClipVolume;
use crate::scene::object::{BoundsAccuracy, Object, Outlined, Shape};
use crate::scene::outline::Outline;
use crate::scene::solid::{BaseColor, ColorScale, Solid, SolidPart};

/// How many times larger than its framed part an outline may be, and still count as finite.
const MAX_GROWTH: f64 = 1e3;

impl Object {
    /// Returns the bounds of the part that is in `region`.
    pub fn bounds_within(&self, region: Bounds) -> Bounds {
        // What runs to infinity is followed up to the sides of the region, if they stop it.
        let is_stopped = |whole: &Bounds| {
            let near = self.bounds(BoundsAccuracy::Framing);
            whole.size().max_element() < MAX_GROWTH * near.size().max_element()
        };
        let whole = self.with_far_parts().map(|whole| whole.framed_bounds_within(region));
        whole.filter(is_stopped).unwrap_or_else(|| self.framed_bounds_within(region))
    }

    fn framed_bounds_within(&self, region: Bounds) -> Bounds {
        let bounds = self.bounds(BoundsAccuracy::Framing);
        if !self.is_cut(bounds, region) {
            return bounds;
        }
        let (transform, volume) = (self.transform(), self.volume(bounds, region));
        let to_world = |point| region.clamp(transform.transform_point3(point));
        // A bar of a histogram that starts where the range ends shows nothing.
        let is_beyond = bounds.min.cmpge(region.max) | bounds.max.cmple(region.min);
        let only_touches =
            (is_beyond & bounds.size().cmpgt(DVec3::ZERO)).any() && !self.may_have_poles();
        match &self.shape {
            Shape::Solid(_) | Shape::Outlined(_) if only_touches => Bounds::EMPTY,
            Shape::Solid(solid) => self.solid_part(solid, region).bounds,
            Shape::Outlined(it) => outline_within(it, &volume).into_iter().map(to_world).collect(),
            _ => {
                let mut inside = Bounds::EMPTY;
                self.visit_bounding_points(BoundsAccuracy::Framing, |point| {
                    if region.clamp(point) == point {
                        inside = inside.including(point);
                    }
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
        self.may_have_poles()
            || (!bounds.is_empty() && bounds.intersection(widened(region, bounds)) != bounds)
    }

    fn may_have_poles(&self) -> bool {
        match &self.shape {
            Shape::Solid(solid) => solid.surface.has_poles(),
            Shape::Outlined(Outlined {
                outline: Outline::Graph(it) | Outline::Parametric(it),
                ..
            }) => it.coordinates.iter().any(Formula::can_break),
            _ => false,
        }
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
        let own = surface.bounds();
        let cut = surface.pole_cut(local.map_or(own, |given| finite_or(given, own)));
        let reach = finite_or(cut, own);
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
    let is_near = |end: usize| (range[end] - exact[end]).abs() <= tolerance;
    [0, 1].map(|end| if is_near(end) { exact[end] } else { range[end] })
}

/// Returns `region` with a margin that keeps what lies exactly in a side, for an object of `bounds`.
fn widened(region: Bounds, bounds: Bounds) -> Bounds {
    let size = bounds.size().min(region.size()).max(DVec3::ZERO);
    region.expanded(1e-9 * size + 4.0 * f64::EPSILON * region.clamp(bounds.center()).abs())
}

/// Returns `bounds` with each infinite side replaced by that of `default`.
fn finite_or(bounds: Bounds, default: Bounds) -> Bounds {
    let pick = |own: DVec3, default| DVec3::select(own.is_finite_mask(), own, default);
    Bounds { min: pick(bounds.min, default.min), max: pick(bounds.max, default.max) }
}
