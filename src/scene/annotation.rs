//! Annotations: angle marks, dimensions, centre marks, and text with a leader or a balloon.

use glam::DVec3;

use super::label::Label;
use super::stroke_style::StrokeStyle;
use crate::base::unit_vector;

/// A mark whose points are in the scene, but whose size is fixed on the page.
#[derive(Clone, Debug)]
pub struct Annotation {
    pub measurement: Measurement,
    /// Layout gives it its position.
    pub label: Option<Label>,
    pub stroke: Option<StrokeStyle>,
}

/// What an annotation marks.
#[derive(Clone, Copy, Debug)]
pub enum Measurement {
    /// The smaller angle at the middle point, marked by an arc, or by a square for a right angle.
    Angle {
        points: [DVec3; 3],
        radius: f64,
        is_square: bool,
    },
    Dimension(Dimension),
    /// Centre lines, which are chain lines unless the stroke `has_own_dash`.
    CenterMark {
        round: RoundFeature,
        has_own_dash: bool,
    },
    Callout(Callout),
}

#[derive(Clone, Copy, Debug)]
pub struct Dimension {
    pub kind: DimensionKind,
    pub subject: DimensionSubject,
    /// The unit vector along which it measures, if that is not from point to point.
    pub along: Option<DVec3>,
    pub offset: DimensionOffset,
    /// The direction of the extension lines.
    pub direction: Option<DVec3>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DimensionKind {
    Length,
    Radius,
    Diameter,
}

#[derive(Clone, Copy, Debug)]
pub enum DimensionSubject {
    /// The two ends of the length, radius or diameter. A radius starts at the centre.
    Points([DVec3; 2]),
    Round(RoundFeature),
}

/// How far a dimension stands from what it measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DimensionOffset {
    /// [`Self::DEFAULT`], unless the dimensions of its panel are placed automatically.
    Unspecified,
    Auto,
    Given(f64),
}

/// A circle, an arc of one, or a cylinder.
#[derive(Clone, Copy, Debug)]
pub struct RoundFeature {
    /// Half way along a cylinder.
    pub center: DVec3,
    /// The directions of the angles 0 and 90.
    pub axes: [DVec3; 2],
    pub radius: f64,
    /// Zero for a circle.
    pub half_length: f64,
    /// Increasing, in degrees.
    pub angles: [f64; 2],
    /// Whether it is that of another object. A cylinder that cuts a hole is usually longer than
    /// the hole, so only the part of it that is drawn counts.
    pub is_named: bool,
}

/// A label with a leader, a balloon or both.
#[derive(Clone, Copy, Debug)]
pub struct Callout {
    pub at: DVec3,
    pub leader: Option<LeaderEnd>,
    /// The radius of its balloon.
    pub balloon: Option<f64>,
    /// Whether layout chooses where the label goes.
    pub is_automatic: bool,
}

/// How a leader ends at the point that it indicates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LeaderEnd {
    Arrow,
    Dot,
    Plain,
}

impl Annotation {
    pub fn is_center_mark(&self) -> bool {
        matches!(self.measurement, Measurement::CenterMark { .. })
    }

    /// Whether it asks layout to find it a place.
    pub fn is_automatic(&self) -> bool {
        match self.measurement {
            Measurement::Dimension(it) => it.offset == DimensionOffset::Auto,
            Measurement::Callout(it) => it.is_automatic,
            Measurement::Angle { .. } | Measurement::CenterMark { .. } => false,
        }
    }

    /// Returns it with its points moved by `map`. Its text stays as it is.
    #[must_use]
    pub fn mapped(&self, map: impl Fn(DVec3) -> DVec3) -> Self {
        let mut mapped = self.clone();
        match &mut mapped.measurement {
            Measurement::Angle { points, .. } => *points = points.map(map),
            Measurement::Dimension(dimension) => *dimension = dimension.mapped(&map),
            Measurement::CenterMark { round, .. } => *round = round.mapped(&map),
            Measurement::Callout(callout) => callout.at = map(callout.at),
        }
        mapped
    }
}

impl Measurement {
    /// Returns the points that a picture of it must include.
    pub fn points(&self) -> Vec<DVec3> {
        match self {
            Self::Angle { points, .. } => points.to_vec(),
            Self::Dimension(Dimension { subject, .. }) => match subject {
                DimensionSubject::Points(points) => points.to_vec(),
                DimensionSubject::Round(round) => round.points(),
            },
            Self::CenterMark { round, .. } => round.points(),
            Self::Callout(callout) => vec![callout.at],
        }
    }

    /// Whether it survives a clip that `keeps` some points. A circle or cylinder needs only some
    /// of its axis, so that a section through a hole keeps the hole's annotations.
    pub fn is_kept_by(&self, keeps: impl Fn(DVec3) -> bool) -> bool {
        match self {
            Self::Dimension(Dimension { subject: DimensionSubject::Round(round), .. })
            | Self::CenterMark { round, .. } => {
                // An axis in the plane of the section may be a rounding error to either side.
                let axis = RoundFeature { radius: 1e-6 * round.radius, is_named: false, ..*round };
                axis.points().into_iter().any(keeps)
            }
            _ => self.points().into_iter().all(keeps),
        }
    }
}

impl Dimension {
    /// Whether it is a distance from point to point, and does not ask to be placed.
    pub fn is_plain(&self) -> bool {
        self.kind == DimensionKind::Length
            && self.along.is_none()
            && self.offset != DimensionOffset::Auto
    }

    fn mapped(self, map: &impl Fn(DVec3) -> DVec3) -> Self {
        let (subject, origin, step) = match self.subject {
            DimensionSubject::Points([a, b]) => {
                (DimensionSubject::Points([a, b].map(map)), a, a.distance(b))
            }
            DimensionSubject::Round(it) => {
                (DimensionSubject::Round(it.mapped(map)), it.center, it.radius)
            }
        };
        let turned = |it: DVec3| (map(origin + 1e-3 * step * it) - map(origin)).normalize_or(it);
        let [along, direction] = [self.along, self.direction].map(|it| it.map(turned));
        Self { subject, along, direction, ..self }
    }
}

impl DimensionOffset {
    pub const DEFAULT: f64 = 24.0;

    pub fn given(self) -> Option<f64> {
        if let Self::Given(offset) = self { Some(offset) } else { None }
    }
}

impl RoundFeature {
    /// Makes a whole circle, whose angle 0 is along `first`.
    pub fn circle(center: DVec3, radius: f64, first: DVec3, normal: DVec3) -> Self {
        let axes = [first, normal.cross(first)];
        Self { center, axes, radius, half_length: 0.0, angles: [0.0, 360.0], is_named: false }
    }

    pub fn normal(&self) -> DVec3 {
        self.axes[0].cross(self.axes[1]).normalize_or(DVec3::Z)
    }

    pub fn is_full(&self) -> bool {
        self.angles[1] - self.angles[0] > 359.99
    }

    /// Returns the point of its circle at an angle in degrees.
    pub fn rim_point(&self, degrees: f64) -> DVec3 {
        let direction = unit_vector(degrees);
        self.center + self.radius * (self.axes[0] * direction.x + self.axes[1] * direction.y)
    }

    /// Returns the circles at its two ends.
    pub fn ends(&self) -> [Self; 2] {
        [-1.0, 1.0].map(|sign| Self {
            center: self.center + sign * self.half_length * self.normal(),
            half_length: 0.0,
            ..*self
        })
    }

    fn points(&self) -> Vec<DVec3> {
        // A named object frames itself, if it is drawn at all.
        let ends = self.ends().into_iter().filter(|_| !self.is_named);
        ends.flat_map(|end| [0.0, 90.0, 180.0, 270.0].map(|it| end.rim_point(it))).collect()
    }

    fn mapped(self, map: &impl Fn(DVec3) -> DVec3) -> Self {
        let (center, step) = (map(self.center), 1e-3 * self.radius.max(self.half_length).max(1e-3));
        let derivative = |vector: DVec3| (map(self.center + step * vector) - center) / step;
        let half_length = self.half_length * derivative(self.normal()).length();
        Self { center, axes: self.axes.map(derivative), half_length, ..self }
    }
}
