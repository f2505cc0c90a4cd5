//! Linear dimensions: a dimension line between two extension lines.

use glam::{DVec2, DVec3};

use super::leader::dot;
use super::projection::CanvasProjection;
use crate::layout::guides::primitives::{label_beside, line, segments, text};
use crate::scene::{Annotation, Arrow, Dimension, Label, Object, StrokeStyle};

/// The gap between an extension line and the part, and how far it passes the dimension line.
const EXTENSION_GAP: f64 = 3.0;
pub const EXTENSION_OVERRUN: f64 = 5.0;

/// A linear dimension on the page.
#[derive(Clone)]
pub struct Linear<'a> {
    pub annotation: &'a Annotation,
    /// The points from which the extension lines run.
    pub feet: [DVec2; 2],
    /// Their unit directions, and their lengths up to the dimension line.
    pub extensions: [DVec2; 2],
    pub lengths: [f64; 2],
    /// The unit vector along the dimension line, from its first end to its second.
    pub along: DVec2,
    /// The unit normal of the dimension line that points away from the feet.
    pub normal: DVec2,
    /// The second point, if it is out of the dimension's plane, and so is not its foot.
    pub off_plane: Option<DVec2>,
}

/// How one end of a dimension line is marked when there is no room for arrows inside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Terminator {
    OutsideArrow,
    /// Between two short dimensions of a chain.
    Dot,
    /// The arrow of the next dimension of a chain serves for both.
    Shared,
}

impl<'a> Linear<'a> {
    /// Places a dimension at `offset` to the left of its points, or along its `direction`. Seen
    /// end-on, there is no length to show.
    pub fn at_offset(
        annotation: &'a Annotation,
        dimension: &Dimension,
        points: [DVec3; 2],
        offset: f64,
        projection: CanvasProjection,
    ) -> Option<Self> {
        let Some(along) = dimension.along else {
            let feet = projection.segment(points)?;
            let along = Some(feet[1] - feet[0]).filter(|it| it.length() > 1.0)?.normalize();
            let given = dimension.direction.and_then(|direction| {
                projection.vector(points[0].midpoint(points[1]), direction).try_normalize()
            });
            let extension = given.unwrap_or(along.perp()) * offset.signum();
            let normal = along.perp() * along.perp().dot(extension).signum();
            let (extensions, lengths) = ([extension; 2], [offset.abs(); 2]);
            return Some(Self {
                annotation,
                feet,
                extensions,
                lengths,
                along,
                normal,
                off_plane: None,
            });
        };
        let extend = |it| Self::extended(annotation, points, along, it, projection);
        let given = dimension.direction.and_then(|it| extend(it * offset.signum()));
        let mut linear = given.or_else(|| {
            let sides = Self::sides(annotation, dimension, points, projection).into_iter();
            let is_left = |it: &Self| it.along.perp_dot(it.normal) * offset.signum() > 0.0;
            sides.filter(is_left).min_by(|a, b| a.jog().total_cmp(&b.jog()))
        })?;
        linear.set_level(linear.feet_level() + offset.abs() * linear.slant());
        Some(linear)
    }

    /// Returns the dimension on each side to which its extension lines may run. Their lengths are
    /// still to be set.
    pub fn sides(
        annotation: &'a Annotation,
        dimension: &Dimension,
        points: [DVec3; 2],
        projection: CanvasProjection,
    ) -> Vec<Self> {
        let along = dimension.along.unwrap_or((points[1] - points[0]).normalize());
        let extend = |it| Self::extended(annotation, points, along, it, projection);
        if let Some(given) = dimension.direction.and_then(extend) {
            return vec![given];
        }
        // In a pictorial view, extension lines follow the axes of the part.
        let across = DVec3::AXES.into_iter().filter_map(|axis| along.cross(axis).try_normalize());
        let mut sides: Vec<_> = across.flat_map(|it| [it, -it]).filter_map(extend).collect();
        let best = sides.iter().map(Self::slant).fold(0.0, f64::max);
        sides.retain(|it| it.slant() > if best > 1.0 - 1e-9 { 1.0 - 1e-9 } else { 0.5 * best });
        sides
    }

    /// Makes the dimension that measures `along` a unit vector, with extension lines along another.
    fn extended(
        annotation: &'a Annotation,
        [start, end]: [DVec3; 2],
        along: DVec3,
        extension: DVec3,
        projection: CanvasProjection,
    ) -> Option<Self> {
        let plane = along.cross(extension).try_normalize()?;
        let foot = end - (end - start).project_onto_normalized(plane);
        let [from, to] = projection.segment([start, start + (end - start).dot(along) * along])?;
        let along = Some(to - from).filter(|it| it.length() > 1.0)?.normalize();
        let extensions = [start, foot].map(|point| projection.direction(point, extension));
        let (extensions, feet) =
            ([extensions[0]?, extensions[1]?], [from, projection.point(foot)?]);
        let normal = along.perp() * along.perp().dot(extensions[0]).signum();
        let off_plane = projection.point(end).filter(|it| it.distance(feet[1]) > 1.0);
        let linear =
            Self { annotation, feet, extensions, lengths: [0.0; 2], along, normal, off_plane };
        (linear.slant() > 0.05).then_some(linear)
    }

    pub fn ends(&self) -> [DVec2; 2] {
        [0, 1].map(|end| self.feet[end] + self.extensions[end] * self.lengths[end])
    }

    pub fn length(&self) -> f64 {
        self.ends()[0].distance(self.ends()[1])
    }

    pub fn middle(&self) -> DVec2 {
        self.ends()[0].midpoint(self.ends()[1])
    }

    /// Returns how far the outer foot is along the normal.
    pub fn feet_level(&self) -> f64 {
        self.normal.dot(self.feet[0]).max(self.normal.dot(self.feet[1]))
    }

    /// Moves the dimension line to a distance along the normal.
    pub fn set_level(&mut self, level: f64) {
        self.lengths = [0, 1].map(|end| {
            (level - self.normal.dot(self.feet[end])) / self.normal.dot(self.extensions[end])
        });
    }

    /// Returns the length of the line that leads from the second point to its foot.
    pub fn jog(&self) -> f64 {
        self.off_plane.map_or(0.0, |point| point.distance(self.feet[1]))
    }

    /// Returns the sine of the angle between the dimension line and the extension lines.
    fn slant(&self) -> f64 {
        self.normal.dot(self.extensions[0]).min(self.normal.dot(self.extensions[1]))
    }

    /// Returns its arrow, if two of them do not fit between the extension lines.
    pub fn outside_arrow(&self) -> Option<Arrow> {
        self.annotation.stroke.as_ref()?.arrow.filter(|arrow| 2.6 * arrow.length > self.length())
    }

    /// Returns its extension lines, less what is drawn of them already among the `existing` lines:
    /// centre lines, and the extension lines of other dimensions.
    pub fn extension_lines(&self, existing: &[[DVec2; 2]]) -> Vec<[DVec2; 2]> {
        let mut lines = Vec::new();
        for end in 0..2 {
            let (foot, direction) = (self.feet[end], self.extensions[end]);
            let jog = self.off_plane.filter(|_| end == 1);
            lines.extend(jog.map(|point| [point.move_towards(foot, EXTENSION_GAP), foot]));
            let in_line = existing.iter().filter(|ends| {
                ends.iter().all(|&point| (point - foot).perp_dot(direction).abs() < 0.25)
            });
            let mut covered: Vec<_> = in_line
                .map(|ends| ends.map(|point| (point - foot).dot(direction)))
                .map(|[a, b]| [a.min(b), a.max(b)])
                .collect();
            covered.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let mut start = if jog.is_some() { 0.0 } else { EXTENSION_GAP };
            if self.lengths[end] <= start {
                continue;
            }
            let length = self.lengths[end] + EXTENSION_OVERRUN;
            for [low, high] in covered.into_iter().chain([[length; 2]]) {
                if low.min(length) > start + 0.25 {
                    lines.push([start, low.min(length)].map(|it| foot + direction * it));
                }
                start = start.max(high);
            }
        }
        lines
    }

    /// Returns its `extension_lines`, and its dimension line with arrows.
    pub fn lines(
        &self,
        extension_lines: &[[DVec2; 2]],
        terminators: [Terminator; 2],
    ) -> Vec<Object> {
        let Some(style) = &self.annotation.stroke else { return Vec::new() };
        let ends = self.ends();
        let mut objects = Vec::from_iter(
            (!extension_lines.is_empty()).then(|| segments(extension_lines.iter().copied(), style)),
        );
        let Some(arrow) = self.outside_arrow() else {
            objects.push(line(ends, style));
            return objects;
        };
        let inward =
            StrokeStyle { arrow: Some(Arrow { ends: [false, true], ..arrow }), ..style.clone() };
        let tail = self.along * 2.0 * arrow.length;
        for ((end, tail), terminator) in ends.into_iter().zip([-tail, tail]).zip(terminators) {
            match terminator {
                Terminator::OutsideArrow => objects.push(line([end + tail, end], &inward)),
                Terminator::Dot => objects.push(dot(end, style)),
                Terminator::Shared => {}
            }
        }
        objects.push(segments([ends], style));
        objects
    }

    /// Returns all of a dimension that takes no notice of others: its lines, and its text at the
    /// middle of their outer side.
    pub fn drawn_alone(&self) -> Vec<Object> {
        let mut objects = self.lines(&self.extension_lines(&[]), [Terminator::OutsideArrow; 2]);
        objects.extend(self.outer_label().map(text));
        objects
    }

    pub fn outer_label(&self) -> Option<Label> {
        let label = self.annotation.label.clone()?;
        let point = self.middle() + self.normal * 0.35 * label.size;
        if label.block.anchor_bounds.size().x < 1.0 {
            return Some(label_beside(label, point, self.normal));
        }
        let position = (point + self.normal * label.box_size().y / 2.0).extend(0.0);
        let is_upright = self.along.x.abs() < 0.01;
        let sign = if is_upright { self.along.y.signum() } else { self.along.x.signum() };
        Some(Label { position, baseline_direction: self.along * sign, ..label })
    }
}
