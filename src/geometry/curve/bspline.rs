use std::ops::RangeInclusive;

use glam::{DVec3, DVec4};

use super::error::{CurveArgument, CurveError};
use super::parametric::Curve;
use super::piecewise::PiecewiseBezier;
use super::{homogeneous, pyramid, validate};

/// A B-spline of any degree and knot vector, evaluated by de Boor's algorithm. With weights it is a
/// NURBS curve.
#[derive(Clone, Debug, PartialEq)]
pub struct BSpline {
    degree: usize,
    points: Vec<DVec4>,
    knots: Vec<f64>,
    /// Whether the curve is periodic, in which case the last `degree` points repeat the first ones.
    is_closed: bool,
}

impl BSpline {
    /// The clamped curve with uniform knots over `0..=1`. It needs more points than its degree.
    pub fn new(points: &[DVec3], degree: usize) -> Result<Self, CurveError> {
        validate::degree(CurveArgument::Degree, degree)?;
        validate::points(format_args!("a B-spline of degree {degree}"), points, degree + 1)?;
        let knots = uniform_knots(points.len(), degree).map(|knot| knot.clamp(0.0, 1.0)).collect();
        Ok(Self {
            degree,
            points: homogeneous::all_from_cartesian(points),
            knots,
            is_closed: false,
        })
    }

    /// The periodic curve with uniform knots over `0..=1`. It needs at least three control points.
    pub fn closed(points: &[DVec3], degree: usize) -> Result<Self, CurveError> {
        validate::degree(CurveArgument::Degree, degree)?;
        validate::points("a closed B-spline", points, 3)?;
        let count = points.len() + degree;
        let points = points.iter().cycle().take(count).map(|point| point.extend(1.0)).collect();
        Ok(Self { degree, points, knots: uniform_knots(count, degree).collect(), is_closed: true })
    }

    /// Replaces the knots, which must not decrease.
    ///
    /// A curve of degree p with n control points takes n + p + 1 knots, and its domain runs from
    /// knot p to knot n, counting from 0. A closed curve takes the n + 1 knots of one period.
    pub fn with_knots(mut self, knots: &[f64]) -> Result<Self, CurveError> {
        let (degree, count) = (self.degree, self.input_point_count());
        let (kind, first, expected) = if self.is_closed {
            ("closed ", 0, count + 1)
        } else {
            ("", degree, count + degree + 1)
        };
        if knots.len() != expected {
            let message = format!(
                "a {kind}B-spline of degree {degree} with {count} control points needs {expected} \
                 knots, but {}",
                validate::count_given(knots.len())
            );
            let verb = if knots.len() < expected { "add" } else { "remove" };
            let excess = knots.len().abs_diff(expected);
            let help = format!("{verb} {excess}, or leave `knots` out for a uniform vector");
            return Err(CurveError::new(CurveArgument::Knots, message, help));
        }
        validate::knot_order(knots)?;
        if knots[first] == knots[count] {
            let message = format!(
                "the curve runs from knot {first} to knot {count}, counting from 0, so they must \
                 differ, but both are {}",
                knots[first]
            );
            return Err(CurveError::new(CurveArgument::Knots, message, "spread the knots out")
                .with_index(count));
        }
        if self.is_closed {
            // Extend the knots periodically by `degree` on each side.
            let period = knots[count] - knots[0];
            self.knots[degree..][..=count].copy_from_slice(knots);
            for step in 1..=degree {
                self.knots[degree - step] =
                    (self.knots[degree - step + count] - period).min(knots[0]);
                self.knots[degree + count + step] =
                    (self.knots[degree + step] + period).max(knots[count]);
            }
        } else {
            self.knots.copy_from_slice(knots);
        }
        Ok(self)
    }

    /// Makes the curve rational, with one positive weight for each point passed to the constructor.
    pub fn with_weights(mut self, weights: &[f64]) -> Result<Self, CurveError> {
        validate::weights(weights, self.input_point_count())?;
        for (point, &weight) in self.points.iter_mut().zip(weights.iter().cycle()) {
            *point = homogeneous::with_weight(*point, weight);
        }
        Ok(self)
    }

    /// The degree of every piece.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The vertices of the control polygon. A closed curve repeats its first `degree` points at the
    /// end.
    pub fn control_points(&self) -> Vec<DVec3> {
        homogeneous::all_to_cartesian(&self.points)
    }

    /// The weight of each control point.
    pub fn weights(&self) -> Vec<f64> {
        self.points.iter().map(|point| point.w).collect()
    }

    /// The full knot vector.
    pub fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// The levels of de Boor's construction at `t`. The first is the `degree + 1` control points
    /// that affect the curve there, each later level has one point fewer, and the last is the point
    /// on the curve.
    pub fn levels(&self, t: f64) -> Vec<Vec<DVec3>> {
        let (points, interval) = self.piece(self.first_active_point(t));
        let levels = pyramid::levels(points, interval, t);
        levels.iter().map(|level| homogeneous::all_to_cartesian(level)).collect()
    }

    /// Inserts a knot at `t`, which must be in the domain, by Boehm's algorithm (1980). The result
    /// has the same shape and one more control point.
    ///
    /// A closed curve becomes an open curve whose ends coincide.
    pub fn insert_knot(&self, t: f64) -> Result<Self, CurveError> {
        let t = self.check_parameter(t)?;
        let first = self.first_active_point(t);
        let (_, interval) = self.piece(first);
        let mut points = [&self.points[..=first], &self.points[first..]].concat();
        pyramid::next_level(
            &mut points[first + 1..][..=self.degree],
            |index| interval(0, index),
            t,
        );
        let mut knots = self.knots.clone();
        knots.insert(first + self.degree + 1, t);
        Ok(Self { degree: self.degree, points, knots, is_closed: false })
    }

    /// Converts the curve to Bezier pieces by knot insertion, in time linear in the number of
    /// pieces.
    pub fn to_bezier(&self) -> PiecewiseBezier {
        let (degree, breakpoints) = (self.degree, self.breakpoints());
        let mut pieces: Vec<DVec4> = Vec::with_capacity((breakpoints.len() - 1) * (degree + 1));
        let knot_spans = self.knots[degree..=self.points.len()].windows(2).enumerate();
        for (first, knot_span) in knot_spans.filter(|(_, knot_span)| knot_span[0] < knot_span[1]) {
            let ((points, interval), offset) = (self.piece(first), pieces.len());
            pieces.extend_from_slice(points);
            let row = &mut pieces[offset..];
            // Insert the piece's start knot until it has full multiplicity, and then its end knot.
            for level in 0..degree {
                pyramid::next_level(
                    &mut row[..=degree - level],
                    |i| interval(level, i),
                    knot_span[0],
                );
            }
            for level in 0..degree {
                for index in (level..degree).rev() {
                    let support_width = interval(0, index - level)[1] - knot_span[0];
                    row[index + 1] = row[index]
                        .lerp(row[index + 1], (knot_span[1] - knot_span[0]) / support_width);
                }
            }
            // Copy the previous end point, so that rounding cannot open a gap. The curve is only
            // discontinuous at a knot of multiplicity `degree + 1` or more.
            if offset > 0 && self.knots[first] < knot_span[0] {
                pieces[offset] = pieces[offset - 1];
            }
        }
        let seam_multiplicity = self.knots.iter().filter(|&&knot| knot == breakpoints[0]).count();
        if self.is_closed && seam_multiplicity <= degree {
            pieces[0] = pieces[pieces.len() - 1];
        }
        PiecewiseBezier::from_pieces(pieces, &breakpoints)
    }

    /// The number of control points passed to the constructor, without a closed curve's repeats.
    fn input_point_count(&self) -> usize {
        self.points.len() - if self.is_closed { self.degree } else { 0 }
    }

    /// The index of the first of the `degree + 1` control points that affect the curve at `t`.
    fn first_active_point(&self, t: f64) -> usize {
        let (start, end) = self.domain().into_inner();
        let inner = &self.knots[self.degree + 1..self.points.len()];
        inner.partition_point(|&knot| knot <= t.max(start) && knot < end)
    }

    /// The control points of the piece that starts at control point `first`, and the `interval`
    /// function that makes [`pyramid`] perform de Boor's algorithm on them.
    fn piece(&self, first: usize) -> (&[DVec4], impl Fn(usize, usize) -> [f64; 2]) {
        let (degree, knots) = (self.degree, &self.knots[first + 1..]);
        let interval =
            move |level: usize, index: usize| [knots[index + level], knots[index + degree]];
        (&self.points[first..=first + degree], interval)
    }
}

/// Evenly spaced knots for which the domain is `0..=1`.
fn uniform_knots(points: usize, degree: usize) -> impl Iterator<Item = f64> {
    (0..=points + degree).map(move |i| (i as f64 - degree as f64) / (points - degree) as f64)
}

impl Curve for BSpline {
    fn domain(&self) -> RangeInclusive<f64> {
        self.knots[self.degree]..=self.knots[self.points.len()]
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        let (points, interval) = self.piece(self.first_active_point(t));
        pyramid::derivative(points, interval, t, order)
    }

    fn breakpoints(&self) -> Vec<f64> {
        let mut breakpoints = self.knots[self.degree..=self.points.len()].to_vec();
        breakpoints.dedup();
        breakpoints
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;
    use crate::geometry::curve::Bezier;
    use crate::geometry::curve::testing::{
        assert_near, assert_near_6_decimals, error_location, plane_points, weighted_points,
    };

    fn cubic(knots: &[f64]) -> Result<BSpline, CurveError> {
        BSpline::new(&plane_points(&[[-1, 0], [0, 1], [1, 0], [1, 2], [2, 1]]), 3)?
            .with_knots(knots)
    }

    /// The basis function on `knots` at `t`, by the Cox–de Boor recurrence.
    fn cox_de_boor(knots: &[f64], t: f64) -> f64 {
        let last = knots.len() - 1;
        if !(knots[0]..knots[last]).contains(&t) || last == 1 {
            return f64::from((knots[0]..knots[last]).contains(&t));
        }
        let term = |knots: &[f64], rise: f64| match cox_de_boor(knots, t) {
            0.0 => 0.0,
            basis => basis * rise / (knots[last - 1] - knots[0]),
        };
        term(&knots[..last], t - knots[0]) + term(&knots[1..], knots[last] - t)
    }

    #[test]
    fn worked_values() {
        let middle = |k| cubic(&[0.0, 0.0, 0.0, 0.0, k, 1.0, 1.0, 1.0, 1.0]).unwrap().eval(0.5);
        assert_near(middle(0.5), [0.75, 0.75]);
        assert_near_6_decimals(middle(0.8), [0.533203, 0.673828]);
    }

    #[test]
    fn bad_knots_are_explained() {
        let expected =
            "a B-spline of degree 3 with 5 control points needs 9 knots, but 2 are given";
        let error = cubic(&[0.0, 1.0]).unwrap_err();
        assert_eq!(error.message(), expected);
        assert_eq!(error.help(), "add 7, or leave `knots` out for a uniform vector");
        let error_location_of = |knots: [u8; 9]| error_location(cubic(&knots.map(f64::from)));
        assert_eq!(error_location_of([0, 0, 0, 0, 2, 1, 3, 3, 3]), (CurveArgument::Knots, Some(5)));
        assert_eq!(error_location_of([0, 0, 0, 1, 1, 1, 3, 3, 3]), (CurveArgument::Knots, Some(5)));
        assert_eq!(error_location(BSpline::new(&[DVec3::X; 3], 3)), (CurveArgument::Points, None));
        assert_eq!(
            error_location(BSpline::new(&[DVec3::X; 3], usize::MAX)),
            (CurveArgument::Degree, None)
        );
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn agrees_with_basis_sum_bezier_pieces_and_knot_insertion(
            (points, weights) in weighted_points(6..10), degree in 1..6_usize,
            mut knots in prop::collection::vec(0..8_u8, 15), s in 0.0..1.0, extra in 0..=4
        ) {
            knots.truncate(points.len() + degree + 1);
            knots.sort_unstable();
            prop_assume!(knots[degree] < knots[points.len()]);
            let knots: Vec<f64> = knots.into_iter().map(f64::from).collect();
            let curve = BSpline::new(&points, degree).unwrap().with_knots(&knots).unwrap();
            let curve = curve.with_weights(&weights).unwrap();
            let at = |s: f64| knots[degree] + s * (knots[points.len()] - knots[degree]);

            let basis = knots.windows(degree + 2).map(|knots| cox_de_boor(knots, at(s)));
            let sum: DVec4 = curve.points.iter().zip(basis).map(|(point, basis)| point * basis).sum();
            assert_near(curve.eval(at(s)), homogeneous::to_cartesian(sum));
            assert_near(curve.levels(at(s))[degree][0], curve.eval(at(s)));
            let refined = curve.insert_knot(at(f64::from(extra) / 4.0)).unwrap();
            for (t, order) in [(0.0, 0), (1.0, 0), (s, 0), (s, 1), (s, 2)] {
                let expected = curve.derivative(at(t), order);
                assert_near(curve.to_bezier().derivative(at(t), order), expected);
                assert_near(refined.derivative(at(t), order), expected);
            }
        }

        #[test]
        fn without_inner_knots_it_is_a_bezier_curve(
            (points, _) in weighted_points(2..9), t in 0.0..1.0
        ) {
            let curve = BSpline::new(&points, points.len() - 1).unwrap();
            assert_near(curve.eval(t), Bezier::new(&points).unwrap().eval(t));
        }

        #[test]
        fn a_closed_curve_is_smooth_at_its_seam(
            (points, weights) in weighted_points(3..7), degree in 1..6_usize
        ) {
            let uniform = BSpline::closed(&points, degree).unwrap().with_weights(&weights).unwrap();
            let knots = &[0.0, 1.0, 3.0, 3.5, 5.0, 8.0, 9.0][..=points.len()];
            for curve in [uniform.clone().with_knots(knots).unwrap(), uniform] {
                for order in 0..degree {
                    let end = curve.derivative(*curve.domain().end(), order);
                    assert_near(curve.derivative(0.0, order), end);
                }
                let polygon = curve.to_bezier().control_points();
                assert_eq!(polygon.len(), points.len() * degree + 1);
                assert_eq!(polygon.first(), polygon.last());
            }
        }

        #[test]
        fn derivatives_below_the_degree_are_continuous(
            (points, weights) in weighted_points(7..10), degree in 1..6_usize
        ) {
            let curve = BSpline::new(&points, degree).unwrap().with_weights(&weights).unwrap();
            for knot in curve.breakpoints() {
                for order in 0..degree {
                    let before = curve.derivative(knot.next_down(), order);
                    assert_near(before, curve.derivative(knot, order));
                }
            }
        }
    }
}
