//! Curves f(x, y) = 0, as the places where f changes sign on the sides of cells.
//!
//! Each side is divided at every corner that lies on it. Neighbouring cells of different sizes
//! therefore find the very same crossings, and their pieces join without cracks.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use super::cells::{CellTopology, ImplicitCell, bounds_over, subdivide_domain};
use super::chains::chains;
use super::metric::{BoxMetric, ErrorMetric, JOIN_DISTANCE, subdivision_budget};
use crate::base::{Bounds, Rect};
use crate::geometry::camera::Projector;
use crate::geometry::expr::Formula;

/// Polylines within the projector's tolerance of where `f` passes through zero in `domain`.
///
/// A closed loop repeats its first point. What cannot be seen is left out, and so are a change of
/// sign at a pole or jump, and a zero that `f` only touches, unless all of `f` is a power or `abs`.
pub fn sample_implicit(f: &Formula<2>, domain: Rect, projector: &Projector) -> Vec<Vec<DVec3>> {
    sample_zero_set(f, domain, projector, 1 << 18)
}

/// Polylines that have the curve's extent, to about a ten-thousandth.
pub fn sample_implicit_for_bounds(f: &Formula<2>, domain: Rect) -> Vec<Vec<DVec3>> {
    let sample_relative_to = |bounds| sample_zero_set(f, domain, &BoxMetric(bounds), 1 << 15);
    let first_pass =
        sample_relative_to(Bounds { min: domain.min.extend(0.0), max: domain.max.extend(0.0) });
    let extent: Bounds = first_pass.iter().flatten().copied().collect();
    let is_small = extent.size().truncate().cmplt(domain.size() / 8.0).all();
    if is_small && !extent.is_empty() { sample_relative_to(extent) } else { first_pass }
}

fn sample_zero_set(
    f: &Formula<2>,
    domain: Rect,
    metric: &impl ErrorMetric,
    max_splits: usize,
) -> Vec<Vec<DVec3>> {
    let f = &f.with_simple_zeros();
    // A lopsided margin takes in a curve on the border, and keeps round numbers off the corners.
    let margin = 1e-13 * domain.size();
    let padded = Rect::new(domain.min - margin, domain.max + DVec2::new(1.7, 2.3) * margin);
    let cells =
        subdivide_domain(f, padded, metric, subdivision_budget(max_splits, f.instruction_count()));
    let mut crossings = ZeroCrossings::new(f, &cells);
    let links: Vec<[usize; 2]> =
        cells.iter().flat_map(|&cell| crossings.links(cell, metric)).collect();
    let position = |node: usize| crossings.points[node].clamp(domain.min, domain.max).extend(0.0);
    let polyline = |chain: Vec<usize>| {
        metric.drop_close_points(&chain.into_iter().map(position).collect::<Vec<_>>())
    };
    chains(&links, crossings.points.len()).into_iter().map(polyline).collect()
}

/// The points where the curve crosses the sides of cells, numbered as they are found.
struct ZeroCrossings<'a> {
    f: &'a Formula<2>,
    /// For each axis, the cells' corners and whether f is positive there, line by line along it.
    corners: [Vec<(DVec2, bool)>; 2],
    /// The crossing, if it is a true one, that follows a corner, by axis and index in `corners`.
    cache: BTreeMap<(usize, usize), Option<usize>>,
    points: Vec<DVec2>,
}

/// Orders points line by line, and on each line along `axis`.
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
    fn links(&mut self, cell: ImplicitCell, metric: &impl ErrorMetric) -> Vec<[usize; 2]> {
        let [a, b, c, d] = cell.rect.corners();
        let mut nodes = [self.on_side(a, b, 0), self.on_side(b, c, 1)].concat();
        nodes.extend([self.on_side(a, d, 1), self.on_side(d, c, 0)].concat().into_iter().rev());
        let points = &self.points;
        let touch = |&[a, b]: &[usize; 2]| {
            metric.distance(points[a].extend(0.0), points[b].extend(0.0)) <= JOIN_DISTANCE
        };
        match cell.topology {
            CellTopology::GraphOver(axis) => {
                nodes.sort_by(|&a, &b| points[a][axis].total_cmp(&points[b][axis]));
                nodes.as_chunks().0.to_vec()
            }
            // Each branch goes straight on, to the opposite crossing.
            CellTopology::Singular => {
                let (near, far) = nodes.split_at(nodes.len() / 2);
                near.iter().zip(far).map(|(&a, &b)| [a, b]).collect()
            }
            CellTopology::Discontinuous => {
                nodes.as_chunks().0.iter().copied().filter(touch).collect()
            }
        }
    }

    /// The crossings between two corners, in order up `axis`.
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

/// The zero between a point where `f` is not positive and one where it is, by bisection.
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
