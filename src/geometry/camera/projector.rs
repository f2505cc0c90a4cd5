//! [`Projector`], which every adaptive algorithm uses to measure its error on the page.

use glam::{DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};

use crate::base::{Bounds, Rect, nearest_on_segment};

/// Maps one object's points to the page, and says how finely that object must be subdivided.
///
/// A page point is (x, y, depth). The first two are pixels from the bottom left. Depth grows toward
/// the eye, and is also in pixels near the middle of the scene. The map is projective, so planes
/// stay planes.
#[derive(Clone, Copy, Debug)]
pub struct Projector {
    /// From the object's coordinates to homogeneous page coordinates.
    pub matrix: DMat4,
    /// The visible part of the page. Nothing outside it needs subdividing.
    pub region: Rect,
    /// The largest allowed distance between a shape and its approximation, in pixels.
    pub tolerance: f64,
    /// Whether errors in depth count too. They do wherever one object can hide another.
    pub measures_depth: bool,
}

impl Projector {
    /// A view of all of `bounds`, for tessellating with no camera. The tolerance is a fraction of
    /// their longest side.
    pub fn around(bounds: Bounds, relative_tolerance: f64) -> Self {
        // The tessellator works in pixels, so the bounds are shown to it as this many across.
        const SIZE: f64 = 1e4;
        let scale = SIZE / bounds.size().max_element().max(1e-100);
        Self {
            matrix: DMat4::from_scale(DVec3::splat(scale))
                * DMat4::from_translation(-bounds.center()),
            region: Rect::from_ranges([-SIZE, SIZE], [-SIZE, SIZE]),
            tolerance: relative_tolerance * SIZE,
            measures_depth: true,
        }
    }

    /// A point whose homogeneous w is below this counts as behind the eye.
    pub const MIN_W: f64 = 1e-9;

    /// The bit of [`Self::outcode`] for a point behind the eye.
    pub const BEHIND: u8 = 1;

    pub fn homogeneous(&self, point: DVec3) -> DVec4 {
        self.matrix * point.extend(1.0)
    }

    /// Returns the page point, or `None` if `point` is behind the eye.
    pub fn project(&self, point: DVec3) -> Option<DVec3> {
        let point = self.homogeneous(point);
        (point.w >= Self::MIN_W).then(|| point.xyz() / point.w)
    }

    /// Returns the signed distances from a homogeneous point to the five clip planes: near, left,
    /// right, bottom and top. They are negative outside.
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

    /// Returns the Cohen-Sutherland outcode: one bit for each clip plane that the point is outside.
    pub fn outcode(&self, point: DVec4) -> u8 {
        let sides = self.plane_distances(point).into_iter().enumerate();
        sides.fold(0, |code, (side, distance)| code | u8::from(distance < 0.0) << side)
    }

    /// Returns false only if no part of the convex hull of `points` is in view.
    pub fn may_be_visible(&self, points: impl IntoIterator<Item = DVec3>) -> bool {
        points.into_iter().fold(!0, |code, point| code & self.outcode(self.homogeneous(point))) == 0
    }

    /// Returns the distance from `point` to the segment from `a` to `b`. All three are page points.
    pub fn distance_to_chord(&self, point: DVec3, a: DVec3, b: DVec3) -> f64 {
        let [point, a, b] =
            [point, a, b].map(|p| if self.measures_depth { p } else { p.with_z(0.0) });
        point.distance(a.lerp(b, nearest_on_segment(point, a, b)))
    }

    /// Returns the eye in homogeneous object coordinates. In a parallel projection it is a
    /// direction.
    ///
    /// From a point p, the eye lies along `eye.xyz() - p * eye.w`.
    pub fn eye(&self) -> DVec4 {
        // The eye is the only point with no image: the null vector of the rows for x, y and w.
        let columns = [0, 1, 2, 3].map(|index| self.matrix.col(index).xyw());
        let minor = |a: usize, b: usize, c: usize| {
            DMat3::from_cols(columns[a], columns[b], columns[c]).determinant()
        };
        let eye = DVec4::new(minor(1, 2, 3), -minor(0, 2, 3), minor(0, 1, 3), -minor(0, 1, 2));
        if self.matrix.row(2).dot(eye) < 0.0 { -eye } else { eye }
    }

    /// Returns roughly how many pixels one unit covers along each of the object's axes.
    ///
    /// A plot's axes may differ in scale a millionfold, so angles are meaningful only after scaling
    /// by these.
    pub fn axis_scales(&self) -> DVec3 {
        let scales = DVec3::from([0, 1, 2].map(|axis| self.matrix.col(axis).truncate().length()));
        DVec3::select(scales.cmpgt(DVec3::ZERO), scales, DVec3::ONE)
    }
}
