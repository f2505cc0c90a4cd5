//! The camera settings of a scene. Any that are left out are derived from its objects.

use glam::{DVec2, DVec3};

use crate::base::{Rect, unit_vector};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    pub projection: Projection,
    pub viewpoint: Option<Viewpoint>,
    pub target: Option<DVec3>,
    /// The direction that points up on the page.
    pub up: Option<DVec3>,
    /// The world's vertical axis, to which named views are relative. It is +z, unless a model uses
    /// another.
    pub vertical: DVec3,
    pub lens: Option<Lens>,
    /// In fractions of the panel.
    pub viewport: Option<Rect>,
    pub aspect: Aspect,
    /// The scene's bounding box is scaled to these proportions before it is viewed.
    pub proportions: Option<DVec3>,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            projection: Projection::Orthographic,
            viewpoint: None,
            target: None,
            up: None,
            vertical: DVec3::Z,
            lens: None,
            viewport: None,
            aspect: Aspect::Equal,
            proportions: None,
        }
    }
}

impl Camera {
    pub fn is_parallel(&self) -> bool {
        !matches!(self.projection, Projection::Perspective { .. })
    }

    /// Returns the length on the page of one unit, if the scene gives it.
    pub fn scale(&self) -> Option<f64> {
        if let Some(Lens::Scale(scale)) = self.lens { Some(scale) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Projection {
    Orthographic,
    /// The projection plane is at `distance` from the eye, or by default at the target.
    Perspective {
        distance: Option<f64>,
    },
    /// Each unit of depth away from the eye shifts a point by `recession` on the projection plane.
    Oblique {
        recession: DVec2,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Viewpoint {
    Eye(DVec3),
    /// Degrees around the vertical axis from +x, and degrees above the horizon.
    Angles {
        azimuth: f64,
        elevation: f64,
    },
}

impl Viewpoint {
    pub const FRONT: Self = Self::angles(-90.0, 0.0);
    pub const BACK: Self = Self::angles(90.0, 0.0);
    pub const LEFT: Self = Self::angles(180.0, 0.0);
    pub const RIGHT: Self = Self::angles(0.0, 0.0);
    pub const TOP: Self = Self::angles(-90.0, 90.0);
    pub const BOTTOM: Self = Self::angles(-90.0, -90.0);
    /// Along a cube's diagonal, whose elevation is atan(1 / sqrt 2).
    pub const ISOMETRIC: Self = Self::angles(-45.0, 35.264_389_682_754_654);
    pub const THREE_QUARTER: Self = Self::angles(-58.0, 24.0);

    const fn angles(azimuth: f64, elevation: f64) -> Self {
        Self::Angles { azimuth, elevation }
    }

    /// Returns the unit vector at these angles, with +z vertical.
    pub(super) fn unit_direction(azimuth: f64, elevation: f64) -> DVec3 {
        let rise = unit_vector(elevation);
        (unit_vector(azimuth) * rise.x).extend(rise.y)
    }
}

/// How much of the projection plane is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lens {
    Window(Rect),
    /// The vertical angle, in degrees.
    FieldOfView(f64),
    /// The part that is fitted to the page in place of the objects. It clips nothing.
    Fit(Rect),
    /// The length on the page of one unit, in CSS pixels. The projection is parallel.
    Scale(f64),
}

/// Whether the two axes of the page have the same scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    Equal,
    Stretch,
}
