//! Labels at the end of a leader: notes, balloons, and the texts of radii and diameters.

use glam::{DVec2, DVec3};

use super::convex::Footprint;
use crate::base::unit_vector;
use crate::layout::guides::primitives::{line, text};
use crate::layout::occupancy::LABEL_GAP;
use crate::scene::{
    Anchor, Arrow, Callout, Ellipse, Label, LeaderEnd, Markers, Object, Outline, Outlined, Shape,
    StrokeStyle,
};

/// The number of directions that are tried for a callout.
const DIRECTIONS: u32 = 48;

/// The gap between a text and the line that leads to it or runs under it, in ems.
const TEXT_GAP: f64 = 0.25;

/// The length of the shortest leader that is chosen, in ems.
const MIN_LENGTH: f64 = 1.7;

/// A label, and the ways in which a leader could join it to what it describes.
pub struct Leader<'a> {
    pub label: Label,
    pub stroke: Option<&'a StrokeStyle>,
    pub attachment: Attachment,
    /// `None` if the line is not drawn, and only the label is placed.
    pub end: Option<LeaderEnd>,
    pub rays: Vec<Ray>,
}

/// How a leader meets its label.
#[derive(Clone, Copy)]
pub enum Attachment {
    /// At the middle of a side of the text.
    Side,
    /// At a ring of this radius, pointing at its centre.
    Balloon(f64),
    /// By a level line under the text.
    Underline,
}

/// A half-line on which a leader may lie.
#[derive(Clone, Copy)]
pub struct Ray {
    /// The point that it indicates.
    pub tip: DVec2,
    pub direction: DVec2,
    /// The dimension line that it continues across a circle: where that starts, and whether it has
    /// an arrowhead there.
    pub across: Option<(DVec2, bool)>,
    /// The length of the leader, if that is not free.
    pub length: Option<f64>,
    /// How much worse this direction is than the best, as a length of leader.
    pub cost: f64,
}

impl<'a> Leader<'a> {
    /// Makes the leader of a callout, which may leave `tip` in any direction that its anchor allows.
    pub fn of_callout(
        callout: &Callout,
        label: &Label,
        stroke: Option<&'a StrokeStyle>,
        tip: DVec2,
    ) -> Self {
        let side = match label.anchor {
            Anchor::At(fractions) => (0.5 - fractions).try_normalize(),
            Anchor::Auto => None,
        };
        let mut rays = Ray::fan(tip);
        rays.retain(|ray| side.is_none_or(|side| side.dot(ray.direction) > 0.6));
        Self {
            label: Label { anchor: Anchor::CENTER, offset: DVec2::ZERO, ..label.clone() },
            stroke,
            attachment: callout.balloon.map_or(Attachment::Side, Attachment::Balloon),
            end: callout.leader,
            rays,
        }
    }

    pub fn footprint(&self) -> Footprint {
        if let Attachment::Balloon(radius) = self.attachment {
            return Footprint::disc(radius);
        }
        let bounds = self.label.page_bounds();
        let half_size = bounds.min.abs().max(bounds.max.abs());
        Footprint { half_size: half_size + TEXT_GAP * self.label.size, radius: 0.0 }
    }

    pub fn min_length(&self) -> f64 {
        let arrow = self.stroke.and_then(|it| it.arrow).map_or(0.0, |arrow| arrow.length);
        match self.end {
            Some(_) => (MIN_LENGTH * self.label.size).max(2.0 * arrow),
            None => LABEL_GAP,
        }
    }

    /// Returns the vector to the label's centre from the end of a leader that arrives along a unit
    /// vector.
    pub fn to_center(&self, direction: DVec2) -> DVec2 {
        let half = self.footprint().half_size;
        match self.attachment {
            Attachment::Balloon(radius) => direction * radius,
            Attachment::Underline => half.with_x(half.x.copysign(direction.x)),
            Attachment::Side if direction.x.abs() > 0.45 => DVec2::X * half.x.copysign(direction.x),
            Attachment::Side => DVec2::Y * half.y.copysign(direction.y),
        }
    }

    /// Returns the objects of the label at the end of a leader of some `length` on a `ray`.
    pub fn drawn(&self, ray: &Ray, length: f64) -> Vec<Object> {
        let joint = ray.tip + ray.direction * length;
        let mut objects = self.line(ray, joint);
        objects.extend(self.label_at(joint + self.to_center(ray.direction)));
        objects
    }

    /// Returns the objects of a callout that stands where the anchor and offset of `given` put it.
    pub fn drawn_as_given(&self, given: &Label, tip: DVec2) -> Vec<Object> {
        let footprint = self.footprint();
        let center = match (given.anchor, self.attachment) {
            (Anchor::Auto, _) => given.offset + self.to_center(given.offset.normalize_or(DVec2::Y)),
            (Anchor::At(at), Attachment::Balloon(radius)) => {
                given.offset + (1.0 - 2.0 * at) * radius
            }
            _ => given.transform().transform_point2(given.block.anchor_bounds.center()),
        };
        // The direction from the point to the nearest part of the label decides where they join.
        let nearest = DVec2::ZERO.clamp(center - footprint.half_size, center + footprint.half_size);
        let mut objects = Vec::new();
        if footprint.distance(center) > 1.0 {
            let direction = nearest.normalize();
            let ray = Ray { tip, direction, across: None, length: None, cost: 0.0 };
            objects = self.line(&ray, tip + center - self.to_center(direction));
        }
        objects.extend(self.label_at(tip + center));
        objects
    }

    fn line(&self, ray: &Ray, joint: DVec2) -> Vec<Object> {
        let (Some(style), Some(end)) = (self.stroke, self.end) else { return Vec::new() };
        let mut points = vec![joint, ray.tip];
        if let Attachment::Underline = self.attachment {
            points.insert(0, joint + 2.0 * self.to_center(ray.direction).with_y(0.0));
        }
        let has_head = end == LeaderEnd::Arrow && ray.across.is_none();
        let mut objects = vec![line(points, &with_heads(style, [false, has_head]))];
        if let Some((start, has_head)) = ray.across {
            objects.push(line([start, ray.tip], &with_heads(style, [has_head, true])));
        }
        objects.extend((end == LeaderEnd::Dot).then(|| dot(ray.tip, style)));
        objects
    }

    fn label_at(&self, center: DVec2) -> Vec<Object> {
        let label = Label { position: center.extend(0.0), ..self.label.clone() };
        let Attachment::Balloon(radius) = self.attachment else { return vec![text(label)] };
        let axes = [DVec3::X, DVec3::Y].map(|axis| axis * radius);
        let circle = Ellipse { center: label.position, axes, angles: [0.0, 360.0] };
        let outline = Outline::Ellipse(Box::new(circle));
        let stroke = self.stroke.map(|it| StrokeStyle::solid(it.pen.color, it.pen.width));
        let ring = Outlined::plain(outline, stroke, label.background);
        vec![Shape::Outlined(ring).into(), text(Label { background: None, ..label })]
    }
}

impl Ray {
    /// Returns rays in all directions from `tip`.
    pub fn fan(tip: DVec2) -> Vec<Self> {
        let ray = |turn: u32| {
            let direction = unit_vector(360.0 * f64::from(turn) / f64::from(DIRECTIONS));
            let cost = 24.0 * squareness(direction) - direction.dot(DVec2::new(1.0, 3.0));
            Self { tip, direction, across: None, length: None, cost }
        };
        (0..DIRECTIONS).map(ray).collect()
    }
}

/// Returns 1 for a level or upright unit vector, falling to 0 for a diagonal one. A leader that is
/// square to the page is easily taken for an edge.
pub fn squareness(direction: DVec2) -> f64 {
    let slant = 1.0 - 2.0 * (direction.x * direction.y).abs();
    slant * slant
}

/// Returns `style` with arrowheads at these ends, if it has any.
pub fn with_heads(style: &StrokeStyle, ends: [bool; 2]) -> StrokeStyle {
    let arrow = style.arrow.filter(|_| ends.contains(&true)).map(|it| Arrow { ends, ..it });
    StrokeStyle { arrow, ..style.clone() }
}

/// Makes the dot that ends a line.
pub fn dot(point: DVec2, style: &StrokeStyle) -> Object {
    let size = 2.5 + 2.0 * style.pen.width;
    Shape::Markers(Box::new(Markers::dots([point.extend(0.0)], size, style.pen.color))).into()
}
