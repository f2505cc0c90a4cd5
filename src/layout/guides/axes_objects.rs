//! What every style of axes is built from, and what it is built into.

use glam::{DVec2, DVec3};

use super::text_fit::TextRoom;
use crate::base::color::Color;
use crate::base::{Bounds, Rect};
use crate::scene::{
    Axes, BoundsAccuracy, CoordinateSpace, GridLines, Label, Object, Shape, StrokeStyle,
};

/// Maps a world point to CSS pixels, or to `None` if it is behind the eye.
pub type ProjectFn<'a> = &'a dyn Fn(DVec3) -> Option<DVec2>;

pub struct AxesContext<'a> {
    pub axes: &'a Axes,
    pub ranges: Bounds,
    pub project: ProjectFn<'a>,
    pub room: &'a TextRoom,
    /// The objects that are listed before the axes.
    pub earlier: &'a [&'a Object],
}

/// The parts of a plot's axes, by when they are drawn. All but `in_world` are in CSS pixels.
#[derive(Default)]
pub struct AxesObjects {
    pub behind: Vec<Object>,
    /// In world coordinates, drawn in the same pass as the plot's objects.
    pub in_world: Vec<Object>,
    pub in_front: Vec<Object>,
    pub anchored_labels: Vec<AnchoredLabel>,
    /// The bounds on the page of the labels that are `in_world`.
    pub world_label_bounds: Vec<Rect>,
}

/// A label that goes out of sight with its axis, or else it would seem to name what covers that.
pub struct AnchoredLabel {
    /// The point of the axis that it belongs to, in the world.
    pub anchor: DVec3,
    pub label: Label,
}

impl AxesContext<'_> {
    pub fn grid_style(&self, color: Color) -> StrokeStyle {
        StrokeStyle::solid(color, self.axes.stroke.pen.width.min(1.0))
    }

    /// Returns the style of a grid in one plane, if there is to be one.
    pub fn planar_grid_style(&self) -> Option<StrokeStyle> {
        let GridLines::Always { color, over_fill } = self.axes.grid else { return None };
        let is_planar = self.ranges.size().min_element() == 0.0;
        let follows_fill = match is_planar {
            true => self.earlier.iter().any(|object| is_fill(object)),
            false => {
                self.follows_fill_in_plane(2, 0.0_f64.clamp(self.ranges.min.z, self.ranges.max.z))
            }
        };
        Some(self.grid_style(if follows_fill { over_fill } else { color }))
    }

    /// Whether an earlier fill lies in the plane where the coordinate along `axis` is `level`.
    pub fn follows_fill_in_plane(&self, axis: usize, level: f64) -> bool {
        let is_level = |at: DVec3| (at[axis] - level).abs() <= 1e-9 * self.ranges.size()[axis];
        let fills =
            self.earlier.iter().filter(|it| it.space == CoordinateSpace::World && is_fill(it));
        fills
            .map(|it| it.bounds(BoundsAccuracy::Hull))
            .any(|it| is_level(it.min) && is_level(it.max))
    }
}

/// Whether `object` paints an area: it is a filled shape, or a solid with faces.
pub fn is_fill(object: &Object) -> bool {
    match &object.shape {
        Shape::Outlined(outlined) => outlined.fill.is_some(),
        Shape::Solid(solid) => solid.material.is_some(),
        _ => false,
    }
}

/// Returns `point` with one coordinate replaced.
pub fn with_coordinate(mut point: DVec3, axis: usize, value: f64) -> DVec3 {
    point[axis] = value;
    point
}
