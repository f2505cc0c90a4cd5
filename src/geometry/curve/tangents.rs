//! Local rules that choose the tangents of a Hermite curve from its points.

use glam::DVec3;

use super::error::{CurveArgument, CurveError};
use super::validate;

/// The rule that gives a Hermite curve its derivative at each point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Tangents {
    /// Explicit derivatives, one for each point.
    Given(Vec<DVec3>),
    /// FMILL: the vector from the previous point to the next, unscaled. The ends use Bessel's rule.
    Fmill,
    /// The derivative of the parabola through the point and its two neighbours.
    Bessel,
    /// Catmull–Rom in Barry and Goldman's form for non-uniform knots. Its tangents equal Bessel's.
    CatmullRom,
    /// Akima's rule (1970), applied to each coordinate. It does not overshoot next to a straight
    /// run of points.
    Akima,
}

/// The rule for the derivatives at the first and last points.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum EndTangents {
    /// Explicit derivatives at the start and at the end.
    Given([DVec3; 2]),
    /// The derivatives of the parabolas through the first three and the last three points.
    Bessel,
    /// The slopes of the first and last chords.
    Chord,
}

impl Tangents {
    pub(super) fn compute(
        &self,
        points: &[DVec3],
        knots: &[f64],
    ) -> Result<Vec<DVec3>, CurveError> {
        let with_bessel_ends = |inner: &dyn Fn(usize) -> DVec3| {
            let [first, last] = bessel_ends(points, knots);
            [first].into_iter().chain((1..points.len() - 1).map(inner)).chain([last]).collect()
        };
        Ok(match self {
            Self::Given(tangents) => {
                validate::one_per_point(
                    CurveArgument::Tangents,
                    "tangent",
                    tangents.len(),
                    points.len(),
                )?;
                validate::finite(CurveArgument::Tangents, tangents)?;
                tangents.clone()
            }
            Self::Fmill => with_bessel_ends(&|i| points[i + 1] - points[i - 1]),
            Self::Bessel | Self::CatmullRom => with_bessel_ends(&|i| bessel(points, knots, i)),
            Self::Akima => akima(points, knots),
        })
    }
}

impl EndTangents {
    pub(super) fn compute(self, points: &[DVec3], knots: &[f64]) -> Result<[DVec3; 2], CurveError> {
        match self {
            Self::Given(pair) => validate::finite(CurveArgument::EndTangents, &pair).map(|()| pair),
            Self::Bessel => Ok(bessel_ends(points, knots)),
            Self::Chord => Ok([0, points.len() - 2].map(|chord| slope(points, knots, chord))),
        }
    }
}

/// The divided difference between point `chord` and the next point.
pub(super) fn slope(points: &[DVec3], knots: &[f64], chord: usize) -> DVec3 {
    (points[chord + 1] - points[chord]) / (knots[chord + 1] - knots[chord])
}

/// The derivative at point `inner` of the parabola through it and its two neighbours.
fn bessel(points: &[DVec3], knots: &[f64], inner: usize) -> DVec3 {
    let fraction = (knots[inner] - knots[inner - 1]) / (knots[inner + 1] - knots[inner - 1]);
    slope(points, knots, inner - 1).lerp(slope(points, knots, inner), fraction)
}

fn bessel_ends(points: &[DVec3], knots: &[f64]) -> [DVec3; 2] {
    let last = points.len() - 2;
    if last == 0 {
        return [slope(points, knots, 0); 2];
    }
    // The slope of a parabola's chord is the mean of the derivatives at the chord's ends.
    [(0, 1), (last, last)]
        .map(|(chord, inner)| 2.0 * slope(points, knots, chord) - bessel(points, knots, inner))
}

/// Each tangent is a weighted mean of the two adjacent chord slopes. A slope's weight is the change
/// in slope on the opposite side.
fn akima(points: &[DVec3], knots: &[f64]) -> Vec<DVec3> {
    let mut slopes: Vec<DVec3> = (0..points.len() - 1).map(|i| slope(points, knots, i)).collect();
    if let [only] = slopes[..] {
        return vec![only; 2];
    }
    // Add two slopes at each end by linear extrapolation.
    for _ in 0..4 {
        slopes.push(2.0 * slopes[slopes.len() - 1] - slopes[slopes.len() - 2]);
        slopes.reverse();
    }
    let tangent = |(point, s): (usize, &[DVec3])| {
        let (before, after) = ((s[1] - s[0]).abs(), (s[3] - s[2]).abs());
        let weighted = (after * s[1] + before * s[2]) / (before + after);
        // Where two straight runs meet, both weights are only noise, and the plain mean is used.
        let chords = point.saturating_sub(2)..(point + 2).min(points.len() - 1);
        let noise: DVec3 = chords.map(|chord| slope_noise(points, knots, chord)).sum();
        DVec3::select((before + after).cmpgt(noise), weighted, s[1].midpoint(s[2]))
    };
    slopes.windows(4).enumerate().map(tangent).collect()
}

/// How far the [`slope`] of a chord may be from the one that the user meant.
fn slope_noise(points: &[DVec3], knots: &[f64], chord: usize) -> DVec3 {
    /// Allows for data that was written with ten digits.
    const RELATIVE_NOISE: f64 = 1e-9;
    let slope = slope(points, knots, chord).abs();
    let magnitude = |index: usize| points[index].abs() + slope * knots[index].abs();
    let rounding = 2.0 * f64::EPSILON * (magnitude(chord) + magnitude(chord + 1));
    RELATIVE_NOISE * slope + rounding / (knots[chord + 1] - knots[chord])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::curve::testing::{assert_near, plane_points};

    #[test]
    fn bessel_is_exact_on_a_parabola() {
        let knots = [0.0, 0.5, 2.0, 2.25, 7.0];
        let tangents =
            Tangents::Bessel.compute(&plane_points(&knots.map(|t| [t, t * t])), &knots).unwrap();
        for (tangent, t) in tangents.into_iter().zip(knots) {
            assert_near(tangent, [1.0, 2.0 * t]);
        }
    }

    #[test]
    fn akima_keeps_straight_runs_straight() {
        let points = plane_points(&[[0, 0], [1, 0], [2, 0], [3, 1], [4, 2], [5, 5]]);
        let tangents = Tangents::Akima.compute(&points, &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0]).unwrap();
        assert_eq!(
            tangents,
            plane_points(&[0.0, 0.0, 0.5, 1.0, 1.0, 4.0].map(|slope| [1.0, slope]))
        );
    }

    fn akima_slopes(knots: &[f64], values: &[f64]) -> Vec<f64> {
        let points: Vec<_> = values.iter().map(|&value| DVec3::Y * value).collect();
        akima(&points, knots).iter().map(|tangent| tangent.y).collect()
    }

    #[test]
    fn akima_ignores_values_more_than_two_points_away() {
        let knots: Vec<f64> = (0..9).map(f64::from).collect();
        let ending_in =
            |last| akima_slopes(&knots, &[0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 3.0, 2.0, last]);
        assert_eq!(ending_in(4.0)[..6], [0.0; 6]);
        for last in [1e9, -1e12, 1e90] {
            assert_eq!(ending_in(last)[..6], [0.0; 6], "{last}");
        }
    }

    #[test]
    fn akima_takes_the_mean_at_a_corner_despite_rounding() {
        // A slope of 1 meets one of 3, far from the origin in value or in parameter.
        for (t, y) in [(0.0, 0.0), (0.0, 1e9), (1.7e9, 0.0)] {
            let knots = [0.0, 0.1, 0.2, 0.3, 0.4].map(|it| t + it);
            let slopes = akima_slopes(&knots, &[0.0, 0.1, 0.2, 0.5, 0.8].map(|it| y + it));
            assert!((slopes[2] - 2.0).abs() < 1e-4, "{slopes:?} at {t}, {y}");
        }
    }
}
