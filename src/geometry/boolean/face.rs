//! A triangle of an operand, and the true surface over it.

use glam::DVec3;

/// Normals that differ by less than this are equal but for the error of finding them.
const NORMAL_ERROR: f64 = 3e-5;

/// How much the surface bends over one triangle. Both are zero if it is flat.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bend {
    /// A bound on the distance between the triangle and the surface.
    pub sag: f64,
    /// The largest angle between the normals of the triangle and of the surface, in radians.
    pub tilt: f64,
}

impl Bend {
    pub fn new(corners: [DVec3; 3], normals: [DVec3; 3]) -> Self {
        let [a, b, c] = normals;
        let turn = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
        if turn < NORMAL_ERROR * NORMAL_ERROR {
            return Self::default();
        }
        let sag = side_sags(corners, normals).into_iter().map(f64::abs).fold(0.0, f64::max);
        // A quadratic is at most a third higher inside a triangle than over its sides.
        Self { sag: 4.0 / 3.0 * sag, tilt: (turn / 3.0).sqrt() }
    }

    /// Estimates the triangle's width in the direction in which a curved surface bends.
    pub fn width(self) -> f64 {
        4.0 * self.sag / self.tilt
    }

    /// Returns the one with the larger sag.
    pub fn deeper(self, other: Self) -> Self {
        if other.sag > self.sag { other } else { self }
    }

    pub fn is_flat(self) -> bool {
        self.tilt == 0.0
    }
}

/// The surface over a triangle, taken as the quadratic that has the normals at its corners.
#[derive(Clone, Copy, Debug)]
pub struct Face {
    corners: [DVec3; 3],
    /// The unit normal of the triangle, or zero if it has no area.
    pub normal: DVec3,
    normals: [DVec3; 3],
    /// The gradients of the barycentric coordinates of the second and third corners.
    gradients: [DVec3; 2],
    pub bend: Bend,
}

impl Face {
    /// Without `normals`, the triangle is the surface.
    pub fn new(corners: [DVec3; 3], normals: Option<[DVec3; 3]>, bend: Bend) -> Self {
        let [ab, ac] = [corners[1] - corners[0], corners[2] - corners[0]];
        let normal = ab.cross(ac).normalize_or_zero();
        let scale = ab.cross(ac).length().max(f64::MIN_POSITIVE).recip();
        let gradients = [ac.cross(normal) * scale, normal.cross(ab) * scale];
        Self { corners, normal, normals: normals.unwrap_or([normal; 3]), gradients, bend }
    }

    /// Returns the same face with its outside on the other side.
    pub fn reversed(self) -> Self {
        Self { normal: -self.normal, normals: self.normals.map(|normal| -normal), ..self }
    }

    /// Returns the barycentric coordinates of the point of the triangle's plane that is nearest to
    /// `point`. Those of a corner are exact.
    pub fn weights(&self, point: DVec3) -> DVec3 {
        if let Some(corner) = self.corners.iter().position(|&corner| corner == point) {
            return DVec3::AXES[corner];
        }
        let [b, c] = self.gradients.map(|gradient| gradient.dot(point - self.corners[0]));
        DVec3::new(1.0 - b - c, b, c)
    }

    /// Returns the unit normal of the surface near `point`.
    pub fn normal_at(&self, point: DVec3) -> DVec3 {
        let ([a, b, c], weights) = (self.normals, self.weights(point));
        (a * weights.x + b * weights.y + c * weights.z).normalize_or(self.normal)
    }

    /// Returns how far `point` is outside the triangle's plane.
    pub fn plane_distance(&self, point: DVec3) -> f64 {
        self.normal.dot(point - self.corners[0])
    }

    /// Returns how far `point`, which must be near the triangle, is outside the surface.
    pub fn surface_distance(&self, point: DVec3) -> f64 {
        let ([ab, bc, ca], w) = (side_sags(self.corners, self.normals), self.weights(point));
        self.plane_distance(point) - 4.0 * (ab * w.x * w.y + bc * w.y * w.z + ca * w.z * w.x)
    }
}

/// Returns the height of the surface over the midpoint of each side.
fn side_sags(corners: [DVec3; 3], normals: [DVec3; 3]) -> [f64; 3] {
    let sag = |a: usize, b: usize| (corners[b] - corners[a]).dot(normals[b] - normals[a]) / 8.0;
    [sag(0, 1), sag(1, 2), sag(2, 0)]
}
