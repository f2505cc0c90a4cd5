//! A ray, and its intersection with boxes and triangles.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::base::Bounds;

/// The points `origin + t * direction` for t ≥ 0. The direction has unit length, so t is a
/// distance.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    origin: DVec3,
    direction: DVec3,
    inverse_direction: DVec3,
    /// A cyclic order of the axes that ends with the largest component of the direction.
    axes: [usize; 3],
    /// The first two of those components, divided by the last.
    shear: DVec2,
}

impl Ray {
    /// Returns `None` if `direction` is zero, or if either vector is not finite.
    pub fn new(origin: DVec3, direction: DVec3) -> Option<Self> {
        // Scaling first keeps the squared length from overflowing or underflowing.
        let direction = (direction / direction.abs().max_element()).try_normalize()?;
        let z = direction.abs().max_position();
        let axes @ [x, y, _] = [(z + 1) % 3, (z + 2) % 3, z];
        let shear = DVec2::new(direction[x], direction[y]) / direction[z];
        let ray = Self { origin, direction, inverse_direction: direction.recip(), axes, shear };
        origin.is_finite().then_some(ray)
    }

    pub fn direction(&self) -> DVec3 {
        self.direction
    }

    pub fn point(&self, t: f64) -> DVec3 {
        self.origin + t * self.direction
    }

    /// Returns t and the barycentric coordinates of the point where the ray meets a triangle, from
    /// either side.
    ///
    /// The test is watertight: no ray passes between triangles that share an edge or a vertex
    /// (Woop, Benthin and Wald 2013). Each corner is sheared into a space where the ray is the z
    /// axis, in the same way for every triangle, and the signs of the edge functions there are
    /// exact.
    pub fn intersect_triangle(&self, corners: [DVec3; 3]) -> Option<(f64, DVec3)> {
        let [x, y, z] = self.axes;
        let [a, b, c] = corners.map(|corner| {
            let offset = corner - self.origin;
            (DVec2::new(offset[x], offset[y]) - self.shear * offset[z]).extend(offset[z])
        });
        let areas = DVec3::new(
            edge_function(b.xy(), c.xy()),
            edge_function(c.xy(), a.xy()),
            edge_function(a.xy(), b.xy()),
        );
        if areas.min_element() < 0.0 && areas.max_element() > 0.0 {
            return None;
        }
        let weights = areas / areas.element_sum();
        // This form is exact for a triangle at one depth, so coincident faces tie.
        let depth = a.z + weights.y * (b.z - a.z) + weights.z * (c.z - a.z);
        let t = depth * self.inverse_direction[z];
        // A triangle that is seen edge-on has no area, which makes t NaN and fails this test.
        (t >= 0.0).then_some((t, weights))
    }

    /// Returns a distance that exceeds the rounding errors of both tests anywhere within `bounds`.
    ///
    /// Boxes are widened by it, so that none is skipped whose triangle would have been hit.
    pub(super) fn rounding_margin(&self, bounds: Bounds) -> f64 {
        let farthest = (bounds.min - self.origin).abs().max((bounds.max - self.origin).abs());
        32.0 * f64::EPSILON * farthest.max_element()
    }

    /// Returns the first t at which the ray is within `margin` of a box, by the slab method.
    pub(super) fn box_entry(&self, bounds: Bounds, margin: f64) -> Option<f64> {
        let low = (bounds.min - self.origin - margin) * self.inverse_direction;
        let high = (bounds.max - self.origin + margin) * self.inverse_direction;
        let is_backward = self.inverse_direction.cmplt(DVec3::ZERO);
        let near = DVec3::select(is_backward, high, low);
        let far = DVec3::select(is_backward, low, high);
        // A ray that lies in a side gives 0 × ∞ = NaN there, which `f64::max` and `min` ignore.
        let entry = near.x.max(near.y).max(near.z).max(0.0);
        (entry <= far.x.min(far.y).min(far.z)).then_some(entry)
    }
}

/// Returns twice the signed area of the triangle (0, `a`, `b`), with the exact sign.
fn edge_function(a: DVec2, b: DVec2) -> f64 {
    let (left, right) = (a.x * b.y, a.y * b.x);
    if left != right {
        return left - right;
    }
    // Rounding keeps the order of the products unless it makes them equal. Their rounding errors
    // then decide, and a fused multiply-add gives those exactly.
    libm::fma(a.x, b.y, -left) - libm::fma(a.y, b.x, -right)
}
