use std::ops::RangeInclusive;
use std::slice::ChunksExact;

use glam::{DMat4, DVec3, DVec4};

use super::bezier::Bezier;
use super::error::{CurveArgument, CurveError};
use super::parametric::Curve;
use super::{bernstein, homogeneous, validate};

/// A sequence of Bezier pieces of the same degree, polynomial or rational.
#[derive(Clone, Debug, PartialEq)]
pub struct PiecewiseBezier {
    degree: usize,
    /// `degree + 1` homogeneous points per piece. End points are not shared, because a B-spline can
    /// be discontinuous between pieces.
    points: Vec<DVec4>,
    domain: [f64; 2],
    /// The interior breakpoints. Storing the ends in `domain` saves an allocation for a single
    /// piece.
    joins: Vec<f64>,
}

impl PiecewiseBezier {
    /// The curve in which consecutive pieces share an end point, so n pieces take n × `degree` + 1
    /// points. Piece i covers the parameters from i to i + 1.
    pub fn new(points: &[DVec3], degree: usize) -> Result<Self, CurveError> {
        validate::degree(CurveArgument::Degree, degree)?;
        validate::points(format_args!("a Bezier curve of degree {degree}"), points, degree + 1)?;
        let (pieces, leftover) = ((points.len() - 1) / degree, (points.len() - 1) % degree);
        if leftover > 0 {
            let given = validate::count_given(points.len());
            let message = format!(
                "n Bezier pieces of degree {degree} need {degree}n + 1 points, but {given}"
            );
            let help = format!("add {} or remove {leftover}", degree - leftover);
            return Err(CurveError::new(CurveArgument::Points, message, help));
        }
        let mut piece_points = Vec::with_capacity(pieces * (degree + 1));
        piece_points
            .extend(points.windows(degree + 1).step_by(degree).flatten().map(|p| p.extend(1.0)));
        let joins = (1..pieces).map(|join| join as f64).collect();
        Ok(Self { degree, points: piece_points, domain: [0.0, pieces as f64], joins })
    }

    /// Builds a curve from the concatenated homogeneous control points of its pieces, and its
    /// breakpoints including both ends.
    pub(super) fn from_pieces(points: Vec<DVec4>, breakpoints: &[f64]) -> Self {
        let pieces = breakpoints.len() - 1;
        let (domain, joins) = ([breakpoints[0], breakpoints[pieces]], &breakpoints[1..pieces]);
        Self { degree: points.len() / pieces - 1, points, domain, joins: joins.to_vec() }
    }

    /// Makes the curve rational, with one positive weight for each of [`Self::control_points`].
    pub fn with_weights(mut self, weights: &[f64]) -> Result<Self, CurveError> {
        validate::weights(weights, self.distinct_indices().count())?;
        // Iterate backward, so that each point is compared with a predecessor that is still
        // unchanged.
        let mut remaining = weights.len();
        for index in (0..self.points.len()).rev() {
            let weight = weights[remaining - 1];
            remaining -= usize::from(!self.duplicates_previous_end(index));
            self.points[index] = homogeneous::with_weight(self.points[index], weight);
        }
        Ok(self)
    }

    /// The same shape, with its breakpoints moved and scaled to fill `domain`.
    pub fn with_domain(mut self, domain: RangeInclusive<f64>) -> Result<Self, CurveError> {
        let ([old_start, old_end], [start, end]) = (self.domain, validate::domain(domain)?);
        for join in &mut self.joins {
            *join = start + (*join - old_start) * (end - start) / (old_end - old_start);
        }
        self.domain = [start, end];
        for [start, end] in (0..=self.joins.len()).map(|piece| self.interval(piece)) {
            validate::domain(start..=end)?;
        }
        Ok(self)
    }

    /// The same shape with a domain from 0 to 1, which the pieces divide in proportion to their
    /// positive `shares`.
    pub(crate) fn with_shares(mut self, shares: &[f64]) -> Self {
        let (total, mut sum): (f64, f64) = (shares.iter().sum(), 0.0);
        for (join, share) in self.joins.iter_mut().zip(shares) {
            sum += share;
            *join = sum / total;
        }
        Self { domain: [0.0, 1.0], ..self }
    }

    /// Its image under a homogeneous matrix, unless a control point reaches or passes infinity.
    pub(crate) fn transformed(mut self, matrix: DMat4) -> Option<Self> {
        let matrix = matrix * (matrix * self.points[0]).w.signum();
        self.points.iter_mut().for_each(|point| *point = matrix * *point);
        self.points.iter().all(|point| point.is_finite() && point.w > 0.0).then_some(self)
    }

    /// The degree of every piece.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The vertices of the control polygon. A point where two pieces meet is listed once.
    pub fn control_points(&self) -> Vec<DVec3> {
        self.distinct_indices().map(|index| homogeneous::to_cartesian(self.points[index])).collect()
    }

    /// The weight of each control point.
    pub fn weights(&self) -> Vec<f64> {
        self.distinct_indices().map(|index| self.points[index].w).collect()
    }

    /// The piece that contains `t`. Its domain is the part of this curve's domain that it covers.
    pub fn piece_at(&self, t: f64) -> Bezier {
        let (points, domain) = self.locate(t);
        Bezier { points: points.to_vec(), domain }
    }

    /// The homogeneous control points (wx, wy, wz, w) of each piece.
    ///
    /// A piece starts exactly where the previous one ends, unless the curve is discontinuous there.
    pub(crate) fn pieces(&self) -> ChunksExact<'_, DVec4> {
        self.points.chunks_exact(self.degree + 1)
    }

    /// The control points and parameter interval of the piece that contains `t`.
    fn locate(&self, t: f64) -> (&[DVec4], [f64; 2]) {
        let piece = self.joins.partition_point(|&join| join <= t);
        (&self.points[piece * (self.degree + 1)..][..=self.degree], self.interval(piece))
    }

    fn interval(&self, piece: usize) -> [f64; 2] {
        let start = piece.checked_sub(1).map_or(self.domain[0], |join| self.joins[join]);
        [start, self.joins.get(piece).copied().unwrap_or(self.domain[1])]
    }

    /// Whether the point at `index` starts a piece and equals the end point of the previous piece.
    fn duplicates_previous_end(&self, index: usize) -> bool {
        let starts_a_piece = index > 0 && index.is_multiple_of(self.degree + 1);
        starts_a_piece && self.points[index] == self.points[index - 1]
    }

    fn distinct_indices(&self) -> impl Iterator<Item = usize> {
        (0..self.points.len()).filter(|&index| !self.duplicates_previous_end(index))
    }
}

impl From<Bezier> for PiecewiseBezier {
    fn from(curve: Bezier) -> Self {
        Self::from_pieces(curve.points, &curve.domain)
    }
}

impl Curve for PiecewiseBezier {
    fn domain(&self) -> RangeInclusive<f64> {
        self.domain[0]..=self.domain[1]
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        let (points, interval) = self.locate(t);
        bernstein::derivative(points, interval, t, order)
    }

    fn breakpoints(&self) -> Vec<f64> {
        [&self.domain[..1], &self.joins, &self.domain[1..]].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::curve::testing::{assert_near, plane_points};

    fn corner() -> Vec<DVec3> {
        plane_points(&[[0, 0], [1, 0], [2, 0], [2, 2], [4, 2]])
    }

    #[test]
    fn a_join_belongs_to_the_piece_that_starts_there() {
        let curve = PiecewiseBezier::new(&corner(), 2).unwrap();
        assert_eq!(curve.breakpoints(), [0.0, 1.0, 2.0]);
        assert_near(curve.derivative(1.0, 1), [0.0, 4.0]);
        assert_near(curve.eval(2.0), [4.0, 2.0]);
        assert_eq!(curve.control_points(), corner());
    }

    #[test]
    fn weights_and_domain_apply_to_every_piece() {
        let weights = [1.0, 2.0, 4.0, 8.0, 16.0];
        let curve = PiecewiseBezier::new(&corner(), 2).unwrap().with_weights(&weights).unwrap();
        let curve = curve.with_domain(10.0..=16.0).unwrap();
        let second = Bezier::new(&corner()[2..]).unwrap().with_weights(&weights[2..]).unwrap();
        assert_eq!(curve.piece_at(14.0), second.with_domain(13.0..=16.0).unwrap());
        assert_eq!(curve.weights(), weights);
    }

    #[test]
    fn a_wrong_point_count_suggests_valid_counts() {
        let error = PiecewiseBezier::new(&corner(), 3).unwrap_err();
        let expected = "n Bezier pieces of degree 3 need 3n + 1 points, but 5 are given";
        assert_eq!((error.message(), error.help()), (expected, "add 2 or remove 1"));
    }
}
