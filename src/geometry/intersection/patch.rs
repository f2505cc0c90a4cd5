//! Finds the nearest point of a parametric patch, and the normal there.
//!
//! Each search starts from the nearest triangle of a coarse mesh, and so needs no care at the seams
//! and poles of the parameters.

use glam::{DMat2, DVec2, DVec3};

use super::budget::IntersectionBudget;
use super::tolerances::{box_around, longest_side, rounding_error};
use super::triangle::Triangle;
use crate::base::{Bounds, Rect, nearest_on_segment};
use crate::geometry::bvh::Bvh;
use crate::geometry::surface::ParametricPatch;

/// A cell is split while it bulges by more than this fraction of its length, which is a turn of
/// about 18 degrees.
const MAX_BULGE: f64 = 0.04;

/// The most times that one of a patch's own cells is split.
const MAX_SPLITS: u32 = 8;

/// The most triangles to start from. Four cells meet where the two seams of a torus cross.
const MAX_STARTS: usize = 4;

const MAX_ITERATIONS: usize = 20;

/// Near a pole, one side of a cell is shorter than this fraction of the other.
const POLE_RATIO: f64 = 1e-3;

/// The foot of the perpendicular from some point to a face, or else a point on the face's border.
#[derive(Clone, Copy, Debug)]
pub struct Foot {
    pub point: DVec3,
    /// Of unit length, on either side.
    pub normal: DVec3,
}

/// One triangle of the coarse mesh.
pub struct PatchTriangle {
    pub triangle: Triangle,
    /// How far the patch may be from it.
    pub deviation: f64,
    parameters: [DVec2; 3],
    cell: Rect,
}

pub struct SampledPatch {
    patch: ParametricPatch,
    pub triangles: Vec<PatchTriangle>,
    bvh: Bvh,
    pub size: f64,
    rounding: f64,
    /// The step of central differences, as a fraction of a length over which the patch bends. It
    /// balances their rounding and truncation errors.
    pub difference_step: f64,
}

impl SampledPatch {
    pub fn new(patch: ParametricPatch, budget: &IntersectionBudget) -> Self {
        let mut triangles = Vec::new();
        for &vs in patch.breaks[1].array_windows() {
            for &us in patch.breaks[0].array_windows() {
                sample(&patch, Rect::from_ranges(us, vs), 0, &mut triangles, budget);
            }
        }
        let bounds: Bounds = triangles.iter().flat_map(|it| it.triangle.corners).collect();
        let (size, rounding) = (longest_side(bounds), rounding_error(bounds));
        let bvh = Bvh::new(triangles.iter().map(|it| it.triangle.bounds()), 4);
        let difference_step = (4.0 * libm::cbrt(rounding / size)).min(0.02);
        Self { patch, triangles, bvh, size, rounding, difference_step }
    }

    /// Returns the patch's nearest point to a `target` that is close to it, or `None` where it has
    /// no normal.
    pub fn foot(&self, target: DVec3) -> Option<Foot> {
        let mut feet: Vec<(DVec2, Foot)> = Vec::new();
        let mut reach = f64::INFINITY;
        while feet.len() < MAX_STARTS {
            let is_tried = |cell: Rect| {
                let margin = cell.size();
                feet.iter().any(|it| Rect::new(cell.min - margin, cell.max + margin).contains(it.0))
            };
            let within_reach =
                |point: DVec3| Some(point.distance(target)).filter(|&it| it <= reach);
            let distance = |index: usize| {
                let PatchTriangle { triangle, cell, .. } = &self.triangles[index];
                if is_tried(*cell) { None } else { within_reach(triangle.nearest_point(target)) }
            };
            let nearest = self.bvh.nearest(|bounds| within_reach(bounds.clamp(target)), distance);
            let Some((index, distance)) = nearest else { break };
            let start = &self.triangles[index];
            reach = reach.min(1.01 * distance + 2.0 * start.deviation + 1e-6 * self.size);
            let Some((at, foot)) = self.descend(target, start) else { break };
            let offset = target - foot.point;
            let sideways = offset.reject_from_normalized(foot.normal).length();
            if sideways <= 1e-3 * offset.length() + 64.0 * self.rounding {
                return Some(foot);
            }
            // The search stopped at a border of the domain, which may be only a seam or a pole.
            feet.push((at, foot));
        }
        let distance = |foot: &Foot| foot.point.distance_squared(target);
        feet.into_iter().map(|(_, foot)| foot).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// Minimises the distance to `target` within the domain, by the Gauss-Newton method.
    fn descend(&self, target: DVec3, start: &PatchTriangle) -> Option<(DVec2, Foot)> {
        let (domain, scale) = (self.patch.domain(), start.cell.size());
        let (weights, [a, b, c]) = (start.triangle.nearest_weights(target), start.parameters);
        let mut at = (weights.x * a + weights.y * b + weights.z * c).clamp(domain.min, domain.max);
        let mut point = self.patch.point(at);
        let step = 4.0 * self.difference_step;
        let partials = |at: DVec2| [0, 1].map(|axis| self.partial(at, axis, scale[axis], step));
        let mut sides = partials(at);
        for _ in 0..MAX_ITERATIONS {
            let room = [(domain.min - at) / scale, (domain.max - at) / scale];
            let step = bounded_step(sides, target - point, room);
            let distance = target.distance(point);
            let length = (sides[0] * step.x + sides[1] * step.y).length();
            if length <= 1e-4 * distance + 8.0 * self.rounding {
                break;
            }
            let nearer = [1.0, 0.5, 0.125].into_iter().find_map(|fraction| {
                let next = (at + fraction * step * scale).clamp(domain.min, domain.max);
                let point = self.patch.point(next);
                (target.distance(point) < distance + 4.0 * self.rounding).then_some((next, point))
            });
            let Some(nearer) = nearer else { break };
            (at, point) = nearer;
            sides = partials(at);
        }
        let [u, v] = [0, 1].map(|axis| {
            if sides[axis].length() < POLE_RATIO * sides[1 - axis].length() {
                self.direction_at_pole(at, axis, scale)
            } else {
                sides[axis].normalize_or_zero()
            }
        });
        let normal = u.cross(v).try_normalize().filter(|_| point.is_finite())?;
        Some((at, Foot { point, normal }))
    }

    /// Returns the derivative along `axis`, for a parameter in units of `scale`. It is that of the
    /// parabola through three points, `step` such units apart, which all lie in the domain.
    fn partial(&self, at: DVec2, axis: usize, scale: f64, step: f64) -> DVec3 {
        let (domain, spacing) = (self.patch.domain(), step * scale);
        let middle = at[axis].max(domain.min[axis] + spacing).min(domain.max[axis] - spacing);
        let point = |offset: f64| {
            let mut at = at;
            at[axis] = (middle + offset).clamp(domain.min[axis], domain.max[axis]);
            self.patch.point(at)
        };
        let (before, after) = (point(-spacing), point(spacing));
        let mut difference = (after - before) / 2.0;
        if middle != at[axis] {
            let center = point(0.0);
            difference += ((after - center) + (before - center)) * ((at[axis] - middle) / spacing);
        }
        difference / step
    }

    /// Returns the direction of a derivative that nearly vanishes, extrapolated from two points that
    /// are further from the pole.
    fn direction_at_pole(&self, at: DVec2, axis: usize, scale: DVec2) -> DVec3 {
        let away = (self.patch.domain().center() - at).signum() * scale * DVec2::AXES[1 - axis];
        let [near, far] = [POLE_RATIO, 2.0 * POLE_RATIO].map(|distance| {
            self.partial(at + distance * away, axis, scale[axis], 0.01).normalize_or_zero()
        });
        2.0 * near - far
    }
}

/// Returns the weights of two `sides` whose sum is nearest to `offset`, each between the two limits
/// of `room`, and between −1 and 1.
fn bounded_step(sides: [DVec3; 2], offset: DVec3, room: [DVec2; 2]) -> DVec2 {
    let (low, high) = (room[0].max(DVec2::NEG_ONE), room[1].min(DVec2::ONE));
    let alone = |axis: usize, offset: DVec3| {
        let weight = offset.dot(sides[axis]) / sides[axis].length_squared();
        if weight.is_finite() { weight.clamp(low[axis], high[axis]) } else { 0.0 }
    };
    let lengths = DVec2::new(sides[0].length(), sides[1].length());
    let [u, v] = [sides[0] / lengths.x, sides[1] / lengths.y];
    let gram = DMat2::from_cols_array(&[1.0, u.dot(v), u.dot(v), 1.0]);
    let free = gram.inverse() * DVec2::new(offset.dot(u), offset.dot(v)) / lengths;
    if !free.is_finite() {
        return DVec2::new(alone(0, offset), alone(1, offset));
    }
    let mut step = free.clamp(low, high);
    if let Some(axis) = (0..2).find(|&axis| step[axis] != free[axis]) {
        step[1 - axis] = alone(1 - axis, offset - sides[axis] * step[axis]);
    }
    step
}

/// Appends the triangles of `cell`, which is split until it is nearly flat.
fn sample(
    patch: &ParametricPatch,
    cell: Rect,
    splits: u32,
    triangles: &mut Vec<PatchTriangle>,
    budget: &IntersectionBudget,
) {
    budget.spend(16);
    let stops = [cell.min, cell.center(), cell.max];
    let grid = stops.map(|u| stops.map(|v| patch.point(u.with_y(v.y))));
    let defined = grid.as_flattened().iter().filter(|point| point.is_finite()).count();
    if defined == 0 || budget.is_exhausted() {
        return;
    }
    let lines = [[0, 1, 2].map(|k| grid.map(|column| column[k])), grid];
    let greatest = |measure: fn([DVec3; 3]) -> f64| {
        DVec2::from(lines.map(|lines| lines.map(measure).into_iter().fold(0.0, f64::max)))
    };
    let lengths = greatest(|[a, b, c]| a.distance(b) + b.distance(c));
    let bulges = greatest(|[a, b, c]| b.distance(a.lerp(c, nearest_on_segment(b, a, c))));
    let [[a, _, d], _, [b, _, c]] = grid;
    let twist = ((a - b) + (c - d)).dot((c - a).cross(d - b).normalize_or_zero()).abs() / 4.0;
    let noise = 64.0 * rounding_error(box_around([a, b, c, d], 0.0));
    let excess = bulges - MAX_BULGE * lengths - noise;
    let axis = if defined < 9 {
        Some(splits as usize % 2)
    } else if excess.max_element() > 0.0 {
        Some(excess.max_position())
    } else {
        (twist > MAX_BULGE * lengths.min_element() + noise).then(|| lengths.max_position())
    };
    if let Some(axis) = axis.filter(|_| splits < MAX_SPLITS) {
        let (mut first, mut second) = (cell, cell);
        (first.max[axis], second.min[axis]) = (stops[1][axis], stops[1][axis]);
        sample(patch, first, splits + 1, triangles, budget);
        return sample(patch, second, splits + 1, triangles, budget);
    }
    let (Rect { min, max }, deviation) = (cell, 1.5 * (bulges.element_sum() + twist));
    let halves =
        [([a, b, c], [min, min.with_x(max.x), max]), ([a, c, d], [min, max, min.with_y(max.y)])];
    triangles.extend(halves.into_iter().filter(|_| defined == 9).filter_map(
        |(corners, parameters)| {
            Some(PatchTriangle { triangle: Triangle::new(corners)?, deviation, parameters, cell })
        },
    ));
}
