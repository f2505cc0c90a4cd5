//! Tensor-product Bezier and NURBS patches.

use std::sync::Arc;

use glam::{DVec2, DVec3, DVec4, Vec4Swizzles};

use super::error::{SurfaceArgument, SurfaceError};
use super::parametric_patch::{IsolineLayout, ParametricPatch, linspace};
use crate::base::Rect;
use crate::geometry::curve::{self, BSpline, Curve, CurveError};

/// A control point and its weight.
type WeightedPoint = (DVec3, f64);

/// A grid of control points. The parameter u runs from row to row, and v along a row.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SplinePatch {
    pub points: Vec<Vec<DVec3>>,
    /// One weight for each point, for a rational patch.
    pub weights: Option<Vec<Vec<f64>>>,
    /// The degrees in u and v. If absent, the whole grid is one Bezier patch.
    pub degrees: Option<[usize; 2]>,
    /// The full knot vectors in u and v. The default is clamped and uniform over `0..=1`.
    pub knots: [Option<Vec<f64>>; 2],
}

impl SplinePatch {
    pub fn bezier(points: Vec<Vec<DVec3>>) -> Self {
        Self { points, ..Self::default() }
    }

    /// Returns the rows and then the columns of the control points, as polylines.
    pub fn control_net(&self) -> Vec<Vec<DVec3>> {
        [self.points.clone(), transposed(&self.points)].concat()
    }

    /// Decomposes the surface into one patch for each Bezier piece.
    pub(super) fn bezier_patches(&self) -> Result<Vec<ParametricPatch>, SurfaceError> {
        let counts = SurfaceArgument::Points.require_rectangular(&self.points)?;
        let degrees = self.degrees.unwrap_or(counts.map(|count| count - 1));
        let cells = |k: usize| counts[k].saturating_sub(degrees[k]).saturating_mul(degrees[k]);
        SurfaceArgument::Points.require_within_limit([0, 1].map(cells))?;

        let (rows, vs) = self.to_bezier(&self.weighted(counts)?, 1, degrees[1])?;
        let (columns, us) = self.to_bezier(&transposed(&rows), 0, degrees[0])?;
        let whole =
            Rect::new(DVec2::new(us[0], vs[0]), DVec2::new(us[us.len() - 1], vs[vs.len() - 1]));
        let strips = [us.len(), vs.len()].map(|count| (count - 1) * 4_usize.div_ceil(count - 1));
        let mut patches = Vec::new();
        for (columns, v) in columns.chunks(degrees[1] + 1).zip(vs.windows(2)) {
            for (piece, u) in us.windows(2).enumerate() {
                let order = degrees[0] + 1;
                let net: Vec<DVec4> = columns
                    .iter()
                    .flat_map(|column| &column[piece * order..][..order])
                    .map(|&(point, weight)| point.extend(1.0) * weight)
                    .collect();
                let (start, end) = (DVec2::new(u[0], v[0]), DVec2::new(u[1], v[1]));
                let map = move |at: DVec2| {
                    let t = (at - start) / (end - start);
                    let columns =
                        net.chunks_exact(order).map(|c| bernstein(c.iter().copied(), t.x));
                    let point = bernstein(columns, t.y);
                    point.xyz() / point.w
                };
                // Use an even number of cells, enough for each to hold about one bend at most.
                let breaks =
                    [0, 1].map(|k| linspace([start[k], end[k]], degrees[k].div_ceil(2) * 2));
                patches.push(ParametricPatch {
                    map: Arc::new(map),
                    breaks,
                    isolines: Some(IsolineLayout { whole, strips }),
                });
            }
        }
        Ok(patches)
    }

    fn weighted(&self, counts: [usize; 2]) -> Result<Vec<Vec<WeightedPoint>>, SurfaceError> {
        if let Some(weights) = &self.weights
            && let found @ [rows, length] = SurfaceArgument::Weights.require_rectangular(weights)?
            && found != counts
        {
            let message = format!(
                "a grid of {} by {} points needs as many weights, but has {rows} by {length}",
                counts[0], counts[1]
            );
            return Err(SurfaceArgument::Weights.error(message, "give one weight for each point"));
        }
        let weight = |i: usize, j: usize| self.weights.as_ref().map_or(1.0, |rows| rows[i][j]);
        let row = |i: usize| (0..counts[1]).map(|j| (self.points[i][j], weight(i, j))).collect();
        Ok((0..counts[0]).map(row).collect())
    }

    /// Converts each of `lines` from B-spline to Bezier form. Returns the new control points of
    /// each, and the breakpoints that they share.
    fn to_bezier(
        &self,
        lines: &[Vec<WeightedPoint>],
        axis: usize,
        degree: usize,
    ) -> Result<(Vec<Vec<WeightedPoint>>, Vec<f64>), SurfaceError> {
        let convert = |line: &Vec<WeightedPoint>| {
            let (points, weights): (Vec<_>, Vec<_>) = line.iter().copied().unzip();
            let mut spline = BSpline::new(&points, degree)?.with_weights(&weights)?;
            if let Some(knots) = &self.knots[axis] {
                spline = spline.with_knots(knots)?;
            }
            Ok(spline.to_bezier())
        };
        let curves: Result<Vec<_>, CurveError> = lines.iter().map(convert).collect();
        let curves = curves.map_err(|error| {
            let argument = match error.argument {
                curve::CurveArgument::Knots => SurfaceArgument::Knots,
                curve::CurveArgument::Weights => SurfaceArgument::Weights,
                curve::CurveArgument::Degree if self.degrees.is_some() => SurfaceArgument::Degree,
                _ => SurfaceArgument::Points,
            };
            argument.error(format!("in {}, {}", ["u", "v"][axis], error.message()), error.help())
        })?;
        let controls = curves
            .iter()
            .map(|curve| curve.pieces().flatten().map(|p| (p.xyz() / p.w, p.w)).collect());
        Ok((controls.collect(), curves[0].breakpoints()))
    }
}

fn transposed<T: Copy>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    let length = rows.iter().map(Vec::len).min().unwrap_or(0);
    (0..length).map(|j| rows.iter().map(|row| row[j]).collect()).collect()
}

/// Evaluates a Bernstein polynomial by Horner's rule, which needs no scratch space and is exact at
/// both ends.
fn bernstein(controls: impl ExactSizeIterator<Item = DVec4>, t: f64) -> DVec4 {
    let count = controls.len();
    let (mut sum, mut binomial, mut power) = (DVec4::ZERO, 1.0, 1.0);
    for (index, control) in controls.enumerate() {
        sum = sum * (1.0 - t) + control * (binomial * power);
        binomial = binomial * (count - 1 - index) as f64 / (index + 1) as f64;
        power *= t;
    }
    sum
}
