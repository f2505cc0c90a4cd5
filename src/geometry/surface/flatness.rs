//! How far a cell is from flat, and whether it can be seen, judged from a few of its points.

use glam::{DVec3, DVec4};

use super::parametric_patch::ParametricPatch;
use crate::base::{Rect, nearest_on_segment};
use crate::geometry::camera::Projector;

/// Where a cubic strays farthest from the parabola through its ends and its middle. It is
/// irrational, so that no period of a formula hides from both the probe and the halvings.
pub const PROBE_PARAMETER: f64 = 0.211_324_865_405_187_1;

/// Points of a cell: a grid of three by three, and a probe on each middle line.
#[derive(Clone, Copy)]
pub struct CellSamples<P = DVec3> {
    /// By u, and then by v.
    pub grid: [[P; 3]; 3],
    probes: [P; 2],
}

/// The three ways in which a cell strays from its triangles. Their sum bounds the distance for a
/// quadratic map, and estimates it for others.
pub struct ChordError {
    pub along: [f64; 2],
    pub twist: f64,
}

impl ChordError {
    pub fn total(&self) -> f64 {
        self.along[0] + self.along[1] + self.twist
    }
}

impl<P: Copy> CellSamples<P> {
    /// Line `k` of the three that run along `axis`.
    pub fn line(&self, axis: usize, k: usize) -> [P; 3] {
        let [a, b, c] = &self.grid;
        if axis == 0 { [a[k], b[k], c[k]] } else { self.grid[k] }
    }

    // Spelled out, since nested `array::map` is not inlined and doubles the cost of a cell.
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
    /// Samples `rect`. Two of its sides may be `known`: those at the ends of the given axis.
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

    /// Whether the lines along `axis` shrink to nothing or turn round from one side to the other,
    /// as they do where the two halves of a double cone meet.
    pub fn is_pinched(&self, axis: usize) -> bool {
        let (first, last) = (self.line(axis, 0), self.line(axis, 2));
        let (first, last) = (first[2] - first[0], last[2] - last[0]);
        first.dot(last) < 1e-6 * first.length_squared().max(last.length_squared())
    }

    /// The distances between finite neighbours along `axis`.
    pub fn steps(&self, axis: usize) -> impl Iterator<Item = f64> {
        let lines = (0..3).map(move |k| self.line(axis, k));
        lines.flat_map(|[a, b, c]| [a.distance(b), b.distance(c)]).filter(|step| step.is_finite())
    }

    pub fn length(&self, axis: usize) -> f64 {
        2.0 * self.steps(axis).fold(0.0, f64::max)
    }
}

impl CellSamples<DVec4> {
    /// Whether the cell is wholly beyond one side of the view, given its homogeneous page points.
    pub fn is_outside_view(&self, projector: &Projector) -> bool {
        if projector.outcode(self.grid[1][1]) == 0 {
            return false;
        }
        let clearances = self.map(|point| projector.plane_distances(point));
        (0..5).any(|side| {
            let clearance = clearances.map(|all| all[side]);
            let bulge = |axis: usize| {
                let lines = (0..3).map(|k| clearance.line(axis, k));
                lines.map(|[a, b, c]| (a - 2.0 * b + c).abs()).fold(0.0, f64::max)
            };
            let margin = bulge(0) + bulge(1);
            clearance.points().all(|clearance| clearance + margin < 0.0)
        })
    }
}

/// The distance from the middle one of three points to the chord of the others.
pub fn sag([start, middle, end]: [DVec3; 3]) -> f64 {
    middle.distance(start.lerp(end, nearest_on_segment(middle, start, end)))
}

/// How far, across the chord, the `probe` of a curve is from the parabola through three points.
pub fn cubic_error([start, middle, end]: [DVec3; 3], probe: DVec3) -> f64 {
    let (chord, t) = (end - start, PROBE_PARAMETER);
    let residual =
        probe - start - (middle - start) * (4.0 * t * (1.0 - t)) - chord * (t * (2.0 * t - 1.0));
    residual.reject_from_normalized(chord.normalize_or_zero()).length()
}
