use glam::DVec3;

use super::error::{CurveArgument, CurveError};
use super::validate;

/// The parametrisation of an interpolating curve: how each point gets its parameter value.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Knots {
    /// 0, 1, 2, ...
    #[default]
    Uniform,
    /// Chord length: from 0, in steps of the distance between consecutive points.
    Chord,
    /// From 0, in steps of the square root of the distance between consecutive points.
    Centripetal,
    /// Each point's x coordinate, which makes the curve the graph of a function.
    X,
    /// An increasing list, one for each point.
    Explicit(Vec<f64>),
}

impl Knots {
    /// The parameter of each point. Fails unless they are finite and strictly increasing.
    pub(super) fn parameters(&self, points: &[DVec3]) -> Result<Vec<f64>, CurveError> {
        let accumulate = |step: fn(f64) -> f64| {
            let steps = points.windows(2).map(|pair| step(pair[0].distance(pair[1])));
            let sums = steps.scan(0.0, |sum, step| {
                *sum += step;
                Some(*sum)
            });
            [0.0].into_iter().chain(sums).collect()
        };
        let knots: Vec<f64> = match self {
            Self::Uniform => accumulate(|_| 1.0),
            Self::Chord => accumulate(|distance| distance),
            Self::Centripetal => accumulate(f64::sqrt),
            Self::X => points.iter().map(|point| point.x).collect(),
            Self::Explicit(knots) => {
                validate::one_per_point(CurveArgument::Knots, "knot", knots.len(), points.len())?;
                knots.clone()
            }
        };
        match knots.windows(2).position(|pair| pair[1] <= pair[0] && pair[0].is_finite()) {
            Some(index) => {
                Err(self.not_increasing_error(knots[index], knots[index + 1]).with_index(index + 1))
            }
            None => validate::knot_order(&knots).map(|()| knots),
        }
    }

    /// The knots and points for polynomial interpolation, sorted by knot.
    ///
    /// The interpolating polynomial does not depend on the order of its nodes, so with [`Knots::X`]
    /// the points may come in any order.
    pub(super) fn sorted_nodes(
        &self,
        points: &[DVec3],
    ) -> Result<(Vec<f64>, Vec<DVec3>), CurveError> {
        validate::points("an interpolating polynomial", points, 2)?;
        validate::degree(CurveArgument::Points, points.len() - 1)?;
        let mut order: Vec<usize> = (0..points.len()).collect();
        if *self == Self::X {
            order.sort_by(|&a, &b| points[a].x.total_cmp(&points[b].x));
        }
        let sorted: Vec<DVec3> = order.iter().map(|&index| points[index]).collect();
        let knots = self.parameters(&sorted).map_err(|mut error| {
            error.index = error.index.map(|index| order[index]);
            error
        })?;
        Ok((knots, sorted))
    }

    fn not_increasing_error(&self, before: f64, knot: f64) -> CurveError {
        match self {
            Self::X if knot == before => CurveError::new(
                CurveArgument::Points,
                format!("knots taken from x must differ, but two points have x = {knot}"),
                "remove one of them, or use uniform or chord knots",
            ),
            Self::X => CurveError::new(
                CurveArgument::Points,
                format!("knots taken from x must increase, but {knot} follows {before}"),
                "sort the points by x, or use uniform or chord knots",
            ),
            Self::Explicit(_) => CurveError::new(
                CurveArgument::Knots,
                format!("knots must increase, but {knot} follows {before}"),
                "give each point a larger knot than the one before",
            ),
            Self::Uniform | Self::Chord | Self::Centripetal => CurveError::new(
                CurveArgument::Points,
                "chord and centripetal knots need consecutive points to differ, but this point is \
                 repeated",
                "remove the repeated point, or use uniform knots",
            ),
        }
    }
}

/// A power of two near 4 / (last knot − first knot), by which to scale differences of knots.
///
/// An interval of length 4 has capacity 1, so products of many scaled differences neither overflow
/// nor underflow (Berrut and Trefethen, 2004). Scaling by a power of two is exact.
pub(super) fn capacity_scale(knots: &[f64]) -> f64 {
    libm::exp2(libm::log2(4.0 / (knots[knots.len() - 1] - knots[0])).round())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::curve::testing::{error_location, plane_points};

    #[test]
    fn each_parametrisation_gives_the_expected_knots() {
        let points = plane_points(&[[1, 0], [5, 0], [14, 0]]);
        let knots = |rule: Knots| rule.parameters(&points).unwrap();
        assert_eq!(knots(Knots::Uniform), [0.0, 1.0, 2.0]);
        assert_eq!(knots(Knots::Chord), [0.0, 4.0, 13.0]);
        assert_eq!(knots(Knots::Centripetal), [0.0, 2.0, 5.0]);
        assert_eq!(knots(Knots::X), [1.0, 5.0, 14.0]);
    }

    #[test]
    fn errors_locate_the_point_or_knot_that_does_not_increase() {
        let points = plane_points(&[[3, 0], [1, 1], [1, 1]]);
        let explicit =
            |knots: &[f64]| error_location(Knots::Explicit(knots.to_vec()).parameters(&points));
        assert_eq!(
            error_location(Knots::Chord.parameters(&points)),
            (CurveArgument::Points, Some(2))
        );
        assert_eq!(error_location(Knots::X.parameters(&points)), (CurveArgument::Points, Some(1)));
        assert_eq!(
            error_location(Knots::X.sorted_nodes(&points)),
            (CurveArgument::Points, Some(2))
        );
        assert_eq!(explicit(&[0.0, 1.0]), (CurveArgument::Knots, None));
        assert_eq!(explicit(&[0.0, 1.0, 1.0]), (CurveArgument::Knots, Some(2)));
        assert_eq!(explicit(&[0.0, f64::NAN, 1.0]), (CurveArgument::Knots, Some(1)));
    }
}
