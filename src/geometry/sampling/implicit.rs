//! Samples implicit curves f(x, y) = 0 by marching squares on an adaptive grid: the curve is found
//! where f changes sign along the sides of cells.
//!
//! Each side is divided at every cell corner that lies on it. Neighbouring cells of different sizes
//! therefore find identical crossings, and their segments join without cracks.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use super::cells::{CellTopology, ImplicitCell, bounds_over, subdivide_domain};
use super::chains::chains;
use super::metric::{BoxMetric, ErrorMetric, JOIN_DISTANCE, subdivision_budget};
use super::result::{Branch, Sampling};
use crate::base::{Bounds, Rect};
use crate::geometry::expr::Formula;

/// The maximum number of cell splits for drawing a curve.
const MAX_SPLITS: usize = 1 << 18;

/// The maximum number of cell splits in each pass that finds a curve's bounds.
const MAX_SPLITS_FOR_BOUNDS: usize = 1 << 15;

/// A curve this many times smaller than its domain is sampled again, relative to its own size.
const RESAMPLE_RATIO: f64 = 8.0;

/// The margin below the domain, relative to the domain's size.
const MARGIN: f64 = 1e-13;

/// The margin above the domain in x and y, as a multiple of the margin below it.
const MARGIN_SKEW: DVec2 = DVec2::new(1.7, 2.3);

/// Polylines within the metric's tolerance of the zeros of `f` in `domain`.
///
/// A closed loop repeats its first point. Invisible parts are omitted, as are sign changes at a
/// pole or jump. Zeros without a sign change are omitted unless the outermost operation of `f` is
/// an integer power or `abs`.
pub fn sample_implicit(f: &Formula<2>, domain: Rect, metric: &impl ErrorMetric) -> Sampling {
    sample_zero_set(f, domain, metric, MAX_SPLITS)
}

/// Polylines whose bounds match the curve's to about 1 part in 10,000.
pub fn sample_implicit_for_bounds(f: &Formula<2>, domain: Rect) -> Vec<Vec<DVec3>> {
    let sample_relative_to = |bounds| {
        sample_zero_set(f, domain, &BoxMetric(bounds), MAX_SPLITS_FOR_BOUNDS).into_polylines()
    };
    let first_pass =
        sample_relative_to(Bounds { min: domain.min.extend(0.0), max: domain.max.extend(0.0) });
    let extent: Bounds = first_pass.iter().flatten().copied().collect();
    let is_small = extent.size().truncate().cmplt(domain.size() / RESAMPLE_RATIO).all();
    if is_small && !extent.is_empty() { sample_relative_to(extent) } else { first_pass }
}

fn sample_zero_set(
    f: &Formula<2>,
    domain: Rect,
    metric: &impl ErrorMetric,
    max_splits: usize,
) -> Sampling {
    let f = &f.with_simple_zeros();
    // The margin includes a curve that lies on the border. It is asymmetric so that cell corners
    // miss round coordinates, where `f` is often exactly zero.
    let margin = MARGIN * domain.size();
    let padded = Rect::new(domain.min - margin, domain.max + MARGIN_SKEW * margin);
    let mut budget = subdivision_budget(max_splits, f.instruction_count());
    let cells = subdivide_domain(f, padded, metric, &mut budget);
    let mut crossings = ZeroCrossings::new(f, &cells);
    let edges: Vec<[usize; 2]> =
        cells.iter().flat_map(|&cell| crossings.connections(cell, metric)).collect();
    let position = |node: usize| crossings.points[node].clamp(domain.min, domain.max).extend(0.0);
    let branch = |chain: Vec<usize>| {
        let points: Vec<_> = chain.into_iter().map(position).collect();
        Branch { points: metric.drop_close_points(&points), is_terminal: [true; 2] }
    };
    let branches = chains(&edges, crossings.points.len()).into_iter().map(branch).collect();
    Sampling { branches, is_undersampled: budget == 0 }
}

/// The points where the curve crosses the sides of cells, numbered as they are found.
struct ZeroCrossings<'a> {
    f: &'a Formula<2>,
    /// For each axis, all cell corners in [`sort_key`] order, each with whether `f` is positive
    /// there.
    corners: [Vec<(DVec2, bool)>; 2],
    /// Maps an axis and an index in `corners` to the crossing between that corner and the next, as
    /// an index in `points`. `None` marks a sign change at a pole or jump.
    cache: BTreeMap<(usize, usize), Option<usize>>,
    points: Vec<DVec2>,
}

/// Groups points by the grid line parallel to `axis` that they lie on, and orders them along it.
fn sort_key(point: DVec2, axis: usize) -> (f64, f64) {
    (point[1 - axis], point[axis])
}

impl<'a> ZeroCrossings<'a> {
    fn new(f: &'a Formula<2>, cells: &[ImplicitCell]) -> Self {
        let order =
            |a, b, axis| sort_key(a, axis).partial_cmp(&sort_key(b, axis)).expect("finite corners");
        let mut points: Vec<DVec2> = cells.iter().flat_map(|cell| cell.rect.corners()).collect();
        points.sort_unstable_by(|&a, &b| order(a, b, 0));
        points.dedup();
        let rows: Vec<_> = points.into_iter().map(|p| (p, f.eval(p.into()) > 0.0)).collect();
        let mut columns = rows.clone();
        columns.sort_unstable_by(|a, b| order(a.0, b.0, 1));
        Self { f, corners: [rows, columns], cache: BTreeMap::new(), points: Vec::new() }
    }

    /// The pairs of crossings that the curve connects inside `cell`.
    fn connections(&mut self, cell: ImplicitCell, metric: &impl ErrorMetric) -> Vec<[usize; 2]> {
        let [a, b, c, d] = cell.rect.corners();
        // Collect the crossings in order around the cell.
        let mut nodes = [self.on_side(a, b, 0), self.on_side(b, c, 1)].concat();
        nodes.extend([self.on_side(a, d, 1), self.on_side(d, c, 0)].concat().into_iter().rev());
        let points = &self.points;
        let is_negligible_gap = |&[a, b]: &[usize; 2]| {
            metric.distance(points[a].extend(0.0), points[b].extend(0.0)) <= JOIN_DISTANCE
        };
        match cell.topology {
            CellTopology::GraphOver(axis) => {
                nodes.sort_by(|&a, &b| points[a][axis].total_cmp(&points[b][axis]));
                nodes.as_chunks().0.to_vec()
            }
            // Assume that the branches cross: join each crossing to the opposite one.
            CellTopology::Singular => {
                let (near, far) = nodes.split_at(nodes.len() / 2);
                near.iter().zip(far).map(|(&a, &b)| [a, b]).collect()
            }
            // Bridge only gaps too small to see, such as a removable singularity.
            CellTopology::Discontinuous => {
                nodes.as_chunks().0.iter().copied().filter(is_negligible_gap).collect()
            }
        }
    }

    /// The crossings on the cell side from `from` to `to`, in increasing order along `axis`.
    fn on_side(&mut self, from: DVec2, to: DVec2, axis: usize) -> Vec<usize> {
        let corners = &self.corners[axis];
        let first =
            corners.partition_point(|corner| sort_key(corner.0, axis) < sort_key(from, axis));
        let pieces = (first..).take_while(|&index| corners[index].0 != to);
        let changes = pieces.filter(|&index| corners[index].1 != corners[index + 1].1);
        let crossing = |index: usize| {
            *self.cache.entry((axis, index)).or_insert_with(|| {
                let [(a, a_is_positive), (b, _)] = [corners[index], corners[index + 1]];
                self.points.push(if a_is_positive {
                    bisect_root(self.f, b, a)
                } else {
                    bisect_root(self.f, a, b)
                }?);
                Some(self.points.len() - 1)
            })
        };
        changes.filter_map(crossing).collect()
    }
}

/// Finds by bisection a zero between `below`, where `f` is not positive, and `above`, where it is.
///
/// `None` if the sign changes at a pole or jump.
fn bisect_root(f: &Formula<2>, mut below: DVec2, mut above: DVec2) -> Option<DVec2> {
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = below.midpoint(above);
        if middle == below || middle == above {
            break;
        }
        *if f.eval(middle.into()) > 0.0 { &mut above } else { &mut below } = middle;
    }
    bounds_over(f, [below, above].into_iter().collect()).is_continuous.then_some(below)
}
