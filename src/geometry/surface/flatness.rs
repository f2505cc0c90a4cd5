//! Estimates from a few samples how far a cell is from flat, and whether it is in view.

use glam::{DVec3, DVec4};

use super::parametric_patch::ParametricPatch;
use crate::base::{Rect, nearest_on_segment};
use crate::geometry::camera::Projector;

/// The parameter, (3 − √3) / 6, at which a cubic is farthest from the parabola through its ends and
/// midpoint. It is irrational, so a periodic formula cannot alias with both this probe and the
/// midpoints.
pub const PROBE_PARAMETER: f64 = 0.211_324_865_405_187_1;

/// The size, in tolerances, to which cells are split on the border of a hole and at an apex.
pub const SINGULAR_CELL_SIZE: f64 = 12.0;

/// Points of a cell: a 3 × 3 grid, and one probe on each centre line.
#[derive(Clone, Copy)]
pub struct CellSamples<P = DVec3> {
    /// Indexed by u, then by v.
    pub grid: [[P; 3]; 3],
    probes: [P; 2],
}

/// The distance between a cell and its triangles, in three parts. Their sum is a bound for a
/// quadratic map, and an estimate for others.
pub struct ChordError {
    /// The error from bending along u, and along v.
    pub along: [f64; 2],
    /// The error from the four corners not being coplanar.
    pub twist: f64,
}

impl ChordError {
    pub fn total(&self) -> f64 {
        self.along[0] + self.along[1] + self.twist
    }
}

impl<P: Copy> CellSamples<P> {
    /// Returns line `k` of the three grid lines that run along `axis`.
    pub fn line(&self, axis: usize, k: usize) -> [P; 3] {
        let [a, b, c] = &self.grid;
        if axis == 0 { [a[k], b[k], c[k]] } else { self.grid[k] }
    }

    // Written out, because nested `array::map` is not inlined and doubles the cost of a cell.
    #[inline(always)]
    pub fn map<Q>(&self, f: impl Fn(P) -> Q) -> CellSamples<Q> {
        let Self { grid: [a, b, c], probes: [u, v] } = self;
        let grid =
            [[f(a[0]), f(a[1]), f(a[2])], [f(b[0]), f(b[1]), f(b[2])], [f(c[0]), f(c[1]), f(c[2])]];
        CellSamples { grid, probes: [f(*u), f(*v)] }
    }

    pub fn points(&self) -> impl Iterator<Item = P> {
        self.grid.as_flattened().iter().chain(&self.probes).copied()
    }
}

impl CellSamples {
    /// Samples `patch` over `rect`. `known` may give an axis, and the samples already taken on the
    /// two sides at the ends of that axis.
    pub fn new(
        patch: &ParametricPatch,
        rect: Rect,
        known: Option<&(usize, [[DVec3; 3]; 2])>,
    ) -> Self {
        let stops = [rect.min, rect.center(), rect.max];
        let mut grid = [[DVec3::ZERO; 3]; 3];
        for (i, column) in grid.iter_mut().enumerate() {
            for (j, point) in column.iter_mut().enumerate() {
                *point = match known {
                    Some((0, sides)) if i != 1 => sides[i / 2][j],
                    Some((1, sides)) if j != 1 => sides[j / 2][i],
                    _ => patch.point(stops[i].with_y(stops[j].y)),
                };
            }
        }
        let probe = rect.min.lerp(rect.max, PROBE_PARAMETER);
        let probes = [patch.point(stops[1].with_x(probe.x)), patch.point(stops[1].with_y(probe.y))];
        Self { grid, probes }
    }

    pub fn chord_error(&self) -> ChordError {
        let along = |axis: usize| {
            let sag = (0..3).map(|k| sag(self.line(axis, k))).fold(0.0, f64::max);
            sag + cubic_error(self.line(axis, 1), self.probes[axis])
        };
        let [[a, _, b], _, [c, _, d]] = self.grid;
        let normal = (d - a).cross(b - c).normalize_or_zero();
        ChordError {
            along: [along(0), along(1)],
            twist: ((a - b) + (d - c)).dot(normal).abs() / 4.0,
        }
    }

    /// Whether the lines along `axis` shrink to a point or reverse direction across the cell, as
    /// they do at the apex of a double cone.
    pub fn is_pinched(&self, axis: usize) -> bool {
        let (first, last) = (self.line(axis, 0), self.line(axis, 2));
        let (first, last) = (first[2] - first[0], last[2] - last[0]);
        first.dot(last) < 1e-6 * first.length_squared().max(last.length_squared())
    }

    /// Returns the distances between neighbouring finite samples along `axis`.
    pub fn steps(&self, axis: usize) -> impl Iterator<Item = f64> {
        let lines = (0..3).map(move |k| self.line(axis, k));
        lines.flat_map(|[a, b, c]| [a.distance(b), b.distance(c)]).filter(|step| step.is_finite())
    }

    /// Estimates the cell's length along `axis`.
    pub fn length(&self, axis: usize) -> f64 {
        2.0 * self.steps(axis).fold(0.0, f64::max)
    }
}

impl CellSamples<DVec4> {
    /// Whether the cell lies wholly outside one clip plane, with a margin for its curvature. The
    /// samples are homogeneous page points.
    pub fn is_outside_view(&self, projector: &Projector) -> bool {
        if projector.outcode(self.grid[1][1]) == 0 {
            return false;
        }
        let distances = self.map(|point| projector.plane_distances(point));
        (0..5).any(|side| distances.map(|all| all[side]).is_negative())
    }
}

impl CellSamples<f64> {
    /// Whether the sampled function is negative all over the cell, with a margin for its curvature.
    pub fn is_negative(&self) -> bool {
        let bulge = |axis: usize| {
            let lines = (0..3).map(|k| self.line(axis, k));
            lines.map(|[a, b, c]| (a - 2.0 * b + c).abs()).fold(0.0, f64::max)
        };
        let margin = bulge(0) + bulge(1);
        self.points().all(|value| value + margin < 0.0)
    }
}

/// Returns the distance from the middle point to the chord between the other two.
pub fn sag([start, middle, end]: [DVec3; 3]) -> f64 {
    middle.distance(start.lerp(end, nearest_on_segment(middle, start, end)))
}

/// Returns how far `probe`, the curve's point at [`PROBE_PARAMETER`], is from the parabola through
/// three points, measured perpendicular to the chord.
pub fn cubic_error([start, middle, end]: [DVec3; 3], probe: DVec3) -> f64 {
    let (chord, t) = (end - start, PROBE_PARAMETER);
    let residual =
        probe - start - (middle - start) * (4.0 * t * (1.0 - t)) - chord * (t * (2.0 * t - 1.0));
    residual.reject_from_normalized(chord.normalize_or_zero()).length()
}
