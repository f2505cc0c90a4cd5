//! Circular and elliptical arcs as exact rational quadratic Bezier curves.

use glam::{DVec2, DVec3};

use super::piecewise::PiecewiseBezier;
use crate::base::unit_vector;

/// Enough 90° pieces for two full turns, the longest sweep that is kept.
const MAX_PIECES: usize = 8;

impl PiecewiseBezier {
    /// The arc `center + axes[0] cos θ + axes[1] sin θ` between two finite angles in degrees, with
    /// domain `0..=1`.
    ///
    /// It is made of equal rational quadratic pieces of at most 90° each. A full turn ends exactly
    /// on its start point.
    pub(crate) fn arc(center: DVec3, axes: [DVec3; 2], [start, end]: [f64; 2]) -> Self {
        // Extra turns only retrace the first, so keep one full turn plus the remainder.
        let sweep = end - start;
        let sweep =
            if sweep.abs() > 720.0 { 360.0_f64.copysign(sweep) + sweep % 360.0 } else { sweep };
        let count = ((sweep.abs() / 90.0).ceil() as usize).clamp(1, MAX_PIECES);
        let breakpoints: Vec<f64> = (0..=count).map(|i| i as f64 / count as f64).collect();
        let to_homogeneous =
            |unit: DVec2| (center + unit.x * axes[0] + unit.y * axes[1]).extend(1.0);
        let piece = |i: usize| {
            let [a, b] =
                [i, i + 1].map(|i| unit_vector(start + sweep * i as f64 / count as f64 % 360.0));
            // For a piece of angle α, the middle control point is where the end tangents meet, at
            // distance 1 / cos(α/2) from the centre. Its weight is cos(α/2).
            let twice_cos_squared = 1.0 + a.dot(b);
            let corner =
                to_homogeneous((a + b) / twice_cos_squared) * (twice_cos_squared / 2.0).sqrt();
            [to_homogeneous(a), corner, to_homogeneous(b)]
        };
        Self::from_pieces((0..count).flat_map(piece).collect(), &breakpoints)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::curve::Curve;
    use crate::geometry::curve::testing::assert_near;

    #[test]
    fn an_ellipse_is_exact_at_right_angles() {
        let ellipse = PiecewiseBezier::arc(DVec3::Y, [3.0 * DVec3::X, DVec3::Z], [0.0, 360.0]);
        let quarters = [0.0, 0.25, 0.5, 1.0].map(|t| ellipse.eval(t).to_array());
        assert_eq!(quarters, [[3., 1., 0.], [0., 1., 1.], [-3., 1., 0.], [3., 1., 0.]]);
    }

    #[test]
    fn an_arc_has_the_curvature_of_its_circle() {
        for angles in [[10.0, 47.0], [200.0, -100.0], [0.0, 1e6]] {
            let arc = PiecewiseBezier::arc(DVec3::ZERO, [2.0 * DVec3::X, 2.0 * DVec3::Y], angles);
            assert_near(arc.eval(1.0), (2.0 * unit_vector(angles[1])).extend(0.0));
            for t in [0.0, 0.13, 0.77] {
                assert_near(arc.curvature(t).unwrap(), -arc.eval(t) / 4.0);
            }
        }
    }
}
