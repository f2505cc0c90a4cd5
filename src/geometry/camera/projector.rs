use glam::{DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};

use crate::base::{Rect, nearest_on_segment};

/// Takes one object's points to the page, and judges how finely that object must be cut up.
///
/// A point on the page is (x, y, depth): pixels from the bottom left, and a depth that grows
/// toward the eye. Depth is in pixels too, near the middle of the scene, and planes stay planes.
#[derive(Clone, Copy, Debug)]
pub struct Projector {
    /// From the object's coordinates to homogeneous page coordinates.
    pub matrix: DMat4,
    /// The part of the page where detail can be seen.
    pub region: Rect,
    /// How far an approximation may stray, in pixels.
    pub tolerance: f64,
    /// Whether an error in depth counts too, as it does wherever one thing can hide another.
    pub measures_depth: bool,
}

impl Projector {
    /// The homogeneous weight below which a point counts as behind the eye.
    pub const MIN_W: f64 = 1e-9;

    /// The bit of [`Self::outcode`] for a point behind the eye.
    pub const BEHIND: u8 = 1;

    pub fn homogeneous(&self, point: DVec3) -> DVec4 {
        self.matrix * point.extend(1.0)
    }

    /// Where `point` is on the page, unless it is behind the eye.
    pub fn project(&self, point: DVec3) -> Option<DVec3> {
        let point = self.homogeneous(point);
        (point.w >= Self::MIN_W).then(|| point.xyz() / point.w)
    }

    /// How far inside each side of the visible volume a homogeneous point is; negative outside.
    pub fn plane_distances(&self, point: DVec4) -> [f64; 5] {
        let (low, high) = (self.region.min * point.w, self.region.max * point.w);
        [
            point.w - Self::MIN_W,
            point.x - low.x,
            high.x - point.x,
            point.y - low.y,
            high.y - point.y,
        ]
    }

    /// One bit for each side of the visible volume that a homogeneous point is beyond.
    pub fn outcode(&self, point: DVec4) -> u8 {
        let sides = self.plane_distances(point).into_iter().enumerate();
        sides.fold(0, |code, (side, distance)| code | u8::from(distance < 0.0) << side)
    }

    /// False only if nothing in the convex hull of `points` can be seen.
    pub fn may_be_visible(&self, points: impl IntoIterator<Item = DVec3>) -> bool {
        points.into_iter().fold(!0, |code, point| code & self.outcode(self.homogeneous(point))) == 0
    }

    /// The distance on the page from `point` to the segment from `a` to `b`, all already on it.
    pub fn distance_to_chord(&self, point: DVec3, a: DVec3, b: DVec3) -> f64 {
        let [point, a, b] =
            [point, a, b].map(|p| if self.measures_depth { p } else { p.with_z(0.0) });
        point.distance(a.lerp(b, nearest_on_segment(point, a, b)))
    }

    /// The eye in the object's coordinates, homogeneous: a direction if the projection is parallel.
    ///
    /// From a point p, the eye lies along `eye.xyz() - p * eye.w`.
    pub fn eye(&self) -> DVec4 {
        // The one point that has no image: the null vector of the rows for x, y and w.
        let columns = [0, 1, 2, 3].map(|index| self.matrix.col(index).xyw());
        let minor = |a: usize, b: usize, c: usize| {
            DMat3::from_cols(columns[a], columns[b], columns[c]).determinant()
        };
        let eye = DVec4::new(minor(1, 2, 3), -minor(0, 2, 3), minor(0, 1, 3), -minor(0, 1, 2));
        if self.matrix.row(2).dot(eye) < 0.0 { -eye } else { eye }
    }

    /// About how many pixels a unit covers along each axis of the object.
    ///
    /// The axes of a plot may differ a millionfold, and angles mean little until they are so scaled.
    pub fn axis_scales(&self) -> DVec3 {
        let scales = DVec3::from([0, 1, 2].map(|axis| self.matrix.col(axis).truncate().length()));
        DVec3::select(scales.cmpgt(DVec3::ZERO), scales, DVec3::ONE)
    }
}
