//! Blend curves, which join two curves with a chosen continuity (two-point Hermite interpolation).

use std::ops::RangeInclusive;

use glam::DVec3;

use super::bezier::Bezier;
use super::error::{CurveArgument, CurveError};
use super::parametric::Curve;
use super::validate;

impl Bezier {
    /// The curve of lowest degree over `domain` that joins the end of `from` to the start of `to`.
    ///
    /// With `continuity` `[a, b]` it is Cᵃ at its start and Cᵇ at its end, and its degree is
    /// a + b + 1.
    pub fn blend(
        from: &dyn Curve,
        to: &dyn Curve,
        continuity: [usize; 2],
        domain: RangeInclusive<f64>,
    ) -> Result<Self, CurveError> {
        let [a, b] = continuity;
        let degree = a.saturating_add(b).saturating_add(1);
        validate::degree(CurveArgument::Continuity, degree)?;
        let [start, end] = validate::domain(domain)?;
        let mut points = end_control_points(from, *from.domain().end(), a, degree, end - start);
        let from_end = end_control_points(to, *to.domain().start(), b, degree, start - end);
        points.extend(from_end.iter().rev());
        if let Some(index) = points.iter().position(|point| !point.is_finite()) {
            let message = "a blend needs finite derivatives at its joins, but one is not finite";
            let error =
                CurveError::new(CurveArgument::Continuity, message, "use a lower `continuity`");
            return Err(error.with_index(usize::from(index > a)));
        }
        Self::new(&points)?.with_domain(start..=end)
    }
}

/// The `order + 1` control points at one end of a blend, listed from that end inward, that make its
/// derivatives match those of `curve` at `t` up to `order`.
///
/// `parameter_change` is the signed change in the blend's parameter from that end to the other.
fn end_control_points(
    curve: &dyn Curve,
    t: f64,
    order: usize,
    degree: usize,
    parameter_change: f64,
) -> Vec<DVec3> {
    // The k-th derivative determines the k-th forward difference of the control points.
    let mut factor = 1.0;
    let difference = |k: usize| {
        let difference = factor * curve.derivative(t, k);
        factor *= parameter_change / (degree - k) as f64;
        difference
    };
    let mut points: Vec<DVec3> = (0..=order).map(difference).collect();
    // Sum the differences back into points.
    for level in 0..order {
        for index in (level..order).rev() {
            points[index + 1] = points[index + 1] + points[index];
        }
    }
    points
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;
    use crate::geometry::curve::testing::{assert_near, plane_points, points};

    #[test]
    fn worked_blends() {
        let from = Bezier::new(&plane_points(&[[3, 5], [1, 4], [0, 2], [2, 0]])).unwrap();
        let to = Bezier::new(&plane_points(&[[8, 0], [11, 1], [10, 5]])).unwrap();
        let blend = Bezier::blend(&from, &to, [1, 1], 0.0..=1.0).unwrap();
        assert_eq!(
            blend.control_points(),
            plane_points(&[[2., 0.], [4., -2.], [6., -2. / 3.], [8., 0.]])
        );

        let arch = Bezier::new(&plane_points(&[[0, 0], [2, 2], [4, 2], [6, 0]])).unwrap();
        let continuation = Bezier::blend(&arch, &to, [2, 0], 0.0..=1.0).unwrap();
        assert_eq!(continuation.control_points()[..3], plane_points(&[[6, 0], [8, -2], [10, -6]]));
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn matches_derivatives(p in points(2..7), q in points(2..7), a in 0..4_usize, b in 0..4_usize) {
            let (from, to) = (Bezier::new(&p).unwrap(), Bezier::new(&q).unwrap());
            let blend = Bezier::blend(&from, &to, [a, b], 1.0..=3.5).unwrap();
            assert_eq!(blend.degree(), a + b + 1);
            (0..=a).for_each(|k| assert_near(blend.derivative(1.0, k), from.derivative(1.0, k)));
            (0..=b).for_each(|k| assert_near(blend.derivative(3.5, k), to.derivative(0.0, k)));
        }
    }
}
