//! The bounds and extreme points of a surface. A camera is fitted to these before there is a view
//! to tessellate for.

use std::borrow::Cow;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::holes;
use super::parametric_patch::{ParametricPatch, linspace};
use super::side::Side;
use crate::base::{Bounds, Rect};

/// The approximate number of points used to frame a surface.
const TARGET_POINT_COUNT: usize = 4096;

/// The resolution of the grids with which [`extreme_points`] thins a point cloud.
const COLUMNS: usize = 32;

const CHUNK: usize = 1 << 16;

pub fn bounds(points: &[DVec3]) -> Bounds {
    let of_chunk = |chunk: &[DVec3]| chunk.iter().copied().collect();
    if points.len() <= CHUNK {
        return of_chunk(points);
    }
    points.par_chunks(CHUNK).map(of_chunk).reduce(|| Bounds::EMPTY, Bounds::union)
}

/// Thins `points` to those that shape the outline: the lowest and highest in each column of a grid,
/// along each of the three axes. A short list is returned whole, without asking for its `bounds`.
pub fn extreme_points(points: &[DVec3], bounds: impl FnOnce() -> Bounds) -> Cow<'_, [DVec3]> {
    if points.len() <= TARGET_POINT_COUNT {
        return points.into();
    }
    let bounds = bounds();
    let scale = COLUMNS as f64 / bounds.size();
    let extremes_of = |points: &[DVec3]| {
        let mut ends = vec![[DVec3::INFINITY, DVec3::NEG_INFINITY]; 3 * COLUMNS * COLUMNS];
        for &point in points {
            let place = ((point - bounds.min) * scale).as_uvec3().to_array();
            let [x, y, z] = place.map(|index| (index as usize).min(COLUMNS - 1));
            for (axis, a, b) in [(0, y, z), (1, x, z), (2, x, y)] {
                let [first, last] = &mut ends[(axis * COLUMNS + a) * COLUMNS + b];
                if point[axis] < first[axis] {
                    *first = point;
                }
                if point[axis] > last[axis] {
                    *last = point;
                }
            }
        }
        ends.into_iter().flatten().filter(|point| point.is_finite()).collect::<Vec<_>>()
    };
    extremes_of(&points.par_chunks(CHUNK).map(extremes_of).collect::<Vec<_>>().concat()).into()
}

/// Points sampled from the patches of a surface, and their bounds.
#[derive(Debug)]
pub struct SampledExtent {
    pub points: Vec<DVec3>,
    pub bounds: Bounds,
}

impl SampledExtent {
    pub fn new(patches: &[ParametricPatch]) -> Self {
        let cells: usize = patches.iter().map(ParametricPatch::cell_count).sum();
        let parts = (TARGET_POINT_COUNT / cells.max(1)).isqrt().clamp(1, 3);
        let mut points: Vec<DVec3> = Vec::new();
        // For each side of the bounds, the farthest sample's distance, patch, parameters and
        // spacing.
        let mut farthest = [(f64::NEG_INFINITY, None); 6];
        for patch in patches {
            sample(patch, parts, |at, step, point| {
                for (side, best) in Side::all().zip(&mut farthest) {
                    if side.height(point) > best.0 {
                        *best = (side.height(point), Some((patch, at, step)));
                    }
                }
                points.extend((points.last() != Some(&point)).then_some(point));
            });
        }
        let size = bounds(&points).size();
        for (side, (sampled, start)) in Side::all().zip(farthest) {
            let maximum = start.map(|(patch, at, step)| {
                patch.point(climb(&*patch.map, patch.domain(), side, at, step))
            });
            // A maximum far beyond the samples may be a pole, where the surface is unbounded. Only
            // a formula's survey can tell, so ignore it here.
            points.extend(
                maximum.filter(|&point| side.height(point) - sampled <= 0.25 * size[side.axis]),
            );
        }
        let bounds = bounds(&points);
        Self { bounds, points: extreme_points(&points, || bounds).into_owned() }
    }
}

/// Visits the finite points of a grid with `parts` steps per cell, and points on the borders of
/// holes. `visit` is given the parameters, the grid spacing there, and the point.
fn sample(patch: &ParametricPatch, parts: usize, mut visit: impl FnMut(DVec2, DVec2, DVec3)) {
    let [us, vs] = patch.breaks.each_ref().map(|breaks| {
        let mut values: Vec<f64> =
            breaks.windows(2).flat_map(|ends| linspace([ends[0], ends[1]], parts)).collect();
        values.dedup();
        values
    });
    let spacing = |values: &[f64], k: usize| {
        (values[(k + 1).min(values.len() - 1)] - values[k.saturating_sub(1)]) / 2.0
    };
    let mut was_finite = vec![false; us.len()];
    for (j, &v) in vs.iter().enumerate() {
        for (i, &u) in us.iter().enumerate() {
            let (at, step) = (DVec2::new(u, v), DVec2::new(spacing(&us, i), spacing(&vs, j)));
            let point = patch.point(at);
            let left = i.checked_sub(1).map(|i| (at.with_x(us[i]), was_finite[i]));
            let below = j.checked_sub(1).map(|j| (at.with_y(vs[j]), was_finite[i]));
            for (other, is_finite) in left.into_iter().chain(below) {
                if is_finite != point.is_finite() {
                    let (inside, outside) = if is_finite { (other, at) } else { (at, other) };
                    let border = holes::bisect_border(&*patch.map, inside, outside);
                    visit(border, step, patch.point(border));
                }
            }
            was_finite[i] = point.is_finite();
            if point.is_finite() {
                visit(at, step, point);
            }
        }
    }
}

/// Finds the parameters near `at`, within `rect`, at which `map` is highest toward `side`, by
/// compass search.
pub fn climb(
    map: &dyn Fn(DVec2) -> DVec3,
    rect: Rect,
    side: Side,
    mut at: DVec2,
    mut step: DVec2,
) -> DVec2 {
    let mut best = map(at);
    for _ in 0..40 {
        let before = at;
        for direction in [DVec2::X, DVec2::NEG_X, DVec2::Y, DVec2::NEG_Y] {
            let trial = (at + direction * step).clamp(rect.min, rect.max);
            let point = map(trial);
            if point.is_finite() && side.height(point) > side.height(best) {
                (at, best) = (trial, point);
            }
        }
        step *= if at == before { 0.4 } else { 1.0 };
    }
    at
}
