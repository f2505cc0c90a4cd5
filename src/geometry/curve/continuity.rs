use glam::DVec3;

use super::parametric::Curve;

/// The highest orders of continuity, up to 2, that hold where one curve joins another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Continuity {
    /// Cᵏ: the derivatives agree up to this order.
    pub parametric: usize,
    /// G¹: the unit tangents agree. G²: the curvature vectors do too.
    pub geometric: usize,
}

impl Continuity {
    /// The continuity where `a` ends and `b` starts, or `None` if they do not meet there.
    ///
    /// Values are compared to about nine significant digits, relative to the size of the two pieces
    /// that meet.
    pub fn between(a: &dyn Curve, b: &dyn Curve) -> Option<Self> {
        let (before, after) = (a.breakpoints(), b.breakpoints());
        let [s, t] = [*a.domain().end(), *b.domain().start()];
        let steps = [before.iter().nth_back(1)? - s, after.get(1)? - t];
        let size = piece_size(a, s, steps[0]).max(piece_size(b, t, steps[1]));
        let step = steps[0].abs().max(steps[1]);
        // The second term allows for the larger rounding error of coordinates far from the origin.
        let tolerance = RELATIVE_TOLERANCE * size + COORDINATE_ROUNDING * a.eval(s).length();
        if !a.eval(s).abs_diff_eq(b.eval(t), tolerance) {
            return None;
        }
        let derivatives = |order, tolerance| {
            nearly_equal(Some(a.derivative(s, order)), Some(b.derivative(t, order)), tolerance)
        };
        let orders = |first: bool, second: bool| usize::from(first) + usize::from(first && second);
        Some(Self {
            parametric: orders(
                derivatives(1, tolerance / step),
                derivatives(2, tolerance / (step * step)),
            ),
            geometric: orders(
                nearly_equal(a.tangent(s), b.tangent(t), tolerance / size),
                nearly_equal(a.curvature(s), b.curvature(t), tolerance / (size * size)),
            ),
        })
    }
}

/// The relative difference up to which two values count as equal.
const RELATIVE_TOLERANCE: f64 = 1e-9;

/// The rounding error allowed in a point, relative to its distance from the origin.
const COORDINATE_ROUNDING: f64 = 1e-13;

/// Estimates how far `curve` moves from its point at `t` while the parameter changes by `step`.
fn piece_size(curve: &dyn Curve, t: f64, step: f64) -> f64 {
    let distances = [0.3, 0.7, 1.0].map(|s| curve.eval(t + s * step).distance(curve.eval(t)));
    distances.into_iter().filter(|distance| distance.is_finite()).fold(0.0, f64::max)
}

fn nearly_equal(a: Option<DVec3>, b: Option<DVec3>, tolerance: f64) -> bool {
    a.zip(b).is_some_and(|(a, b)| {
        a.is_finite() && a.abs_diff_eq(b, tolerance + RELATIVE_TOLERANCE * a.length())
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::curve::Bezier;
    use crate::geometry::curve::testing::plane_points;

    fn orders(a: &Bezier, b: &Bezier) -> Option<(usize, usize)> {
        Continuity::between(a, b).map(|join| (join.parametric, join.geometric))
    }

    #[test]
    fn worked_joins_at_any_scale_and_position() {
        for (scale, shift) in [(1.0, 0.0), (1e-12, 0.0), (1e12, 0.0), (0.1, 1e7)] {
            let bezier = |points: [[i32; 2]; 4]| {
                let placed: Vec<_> =
                    plane_points(&points).iter().map(|p| p * scale + shift).collect();
                Bezier::new(&placed).unwrap()
            };
            let first = bezier([[0, 0], [0, 4], [4, 8], [6, 6]]);
            let join = |q0, q1, q2| orders(&first, &bezier([q0, q1, q2, [12, 3]]));
            assert_eq!(join([6, 7], [6, 4], [8, 2]), None);
            assert_eq!(join([6, 6], [6, 4], [8, 2]), Some((0, 0)));
            assert_eq!(join([6, 6], [7, 5], [8, 3]), Some((0, 1)));
            // At half the speed, but both curvatures are √2/3: 288 / (6√2)³ and 36 / (3√2)³.
            assert_eq!(join([6, 6], [7, 5], [8, 2]), Some((0, 2)));
            assert_eq!(join([6, 6], [8, 4], [8, 2]), Some((1, 1)));
            assert_eq!(join([6, 6], [8, 4], [8, -4]), Some((2, 2)));
        }
    }

    #[test]
    fn parametric_and_geometric_continuity_are_independent() {
        let bezier = |points| Bezier::new(&plane_points(points)).unwrap();
        let (before, after) = bezier(&[[0, 0], [0, 4], [4, 8], [6, 6]]).split(0.3);
        assert_eq!(orders(&before, &after), Some((0, 2)));
        let (stopping, turning) =
            (bezier(&[[0, 0], [1, 0], [1, 0]]), bezier(&[[1, 0], [1, 0], [1, 1]]));
        assert_eq!(orders(&stopping, &turning), Some((1, 0)));
    }
}
