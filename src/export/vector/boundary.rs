//! The boundary of a set of adjacent polygons, found by cancelling pairs of opposite edges.
//!
//! Cancelling a pair does not change the winding number of any point. So if rounding prevents two
//! edges from cancelling, the boundary is longer than necessary but still fills the same area.

use std::collections::BTreeSet;

use glam::DVec2;
use rayon::prelude::*;

/// A point snapped to a fixed-point grid, so that it can be compared exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SnappedPoint(i32, i32);

/// A directed polygon edge, with the interior on its left.
pub type BoundaryEdge = [SnappedPoint; 2];

impl SnappedPoint {
    /// The grid resolution. It lets an `i32` hold coordinates of up to about 130,000 pixels.
    const STEPS_PER_PIXEL: f64 = 16384.0;

    pub fn new(point: DVec2) -> Self {
        let steps = (point * Self::STEPS_PER_PIXEL).round().as_ivec2();
        Self(steps.x, steps.y)
    }

    pub fn point(self) -> DVec2 {
        DVec2::new(self.0.into(), self.1.into()) / Self::STEPS_PER_PIXEL
    }
}

/// Iterates over the edges of a closed polygon.
pub fn edges(corners: &[SnappedPoint]) -> impl Iterator<Item = BoundaryEdge> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Cancels opposite edges and chains the remaining ones into closed loops.
///
/// `edges` must be the edges of closed polygons.
pub fn loops(mut edges: Vec<BoundaryEdge>) -> Vec<Vec<SnappedPoint>> {
    let undirected = |&[a, b]: &BoundaryEdge| (a.min(b), a.max(b));
    edges.sort_unstable_by_key(undirected);
    let mut remaining = BTreeSet::new();
    for coincident in edges.chunk_by(|a, b| undirected(a) == undirected(b)) {
        let (low, high) = undirected(&coincident[0]);
        let net_count: i32 = coincident.iter().map(|[from, to]| to.cmp(from) as i32).sum();
        let (from, to) = if net_count > 0 { (low, high) } else { (high, low) };
        remaining.extend((0..net_count.abs()).map(|copy| (from, to, copy)));
    }
    let mut loops = Vec::new();
    while let Some((start, mut at, _)) = remaining.pop_first() {
        let mut corners = vec![start];
        while at != start {
            let outgoing = remaining.range((at, SnappedPoint(i32::MIN, i32::MIN), 0)..).next();
            let edge = *outgoing.expect("every vertex has as many outgoing as incoming edges");
            remaining.remove(&edge);
            corners.push(at);
            at = edge.1;
        }
        loops.push(corners);
    }
    loops
}

/// Snaps the polygons to the grid and removes T-junctions, by splitting each edge at every corner
/// that lies on it. Edges that partly overlap can then cancel.
pub fn split_at_t_junctions<'a>(
    polygons: impl IntoIterator<Item = &'a [DVec2]>,
) -> Vec<Vec<SnappedPoint>> {
    let snap = |corners: &[DVec2]| corners.iter().copied().map(SnappedPoint::new).collect();
    let polygons: Vec<Vec<SnappedPoint>> = polygons.into_iter().map(snap).collect();
    let junctions = JunctionGrid::new(polygons.iter().flatten().copied());
    polygons.par_iter().map(|corners| junctions.insert_junctions(corners)).collect()
}

/// A spatial index of polygon corners, for finding those that lie on an edge. It is a uniform grid,
/// stored as a list sorted by cell.
struct JunctionGrid(Vec<(JunctionCell, SnappedPoint)>);

/// The column and row of a grid cell.
type JunctionCell = (i32, i32);

impl JunctionGrid {
    /// The width and height of a grid cell, in pixels.
    const CELL_SIZE: f64 = 4.0;
    /// The furthest that snapping can move a corner from an edge that it lies on, in pixels.
    const TOLERANCE: f64 = 2.0 / SnappedPoint::STEPS_PER_PIXEL;

    fn new(corners: impl Iterator<Item = SnappedPoint>) -> Self {
        let with_cell = |corner: SnappedPoint| {
            ((corner.point() / Self::CELL_SIZE).floor().as_ivec2().into(), corner)
        };
        let mut entries: Vec<_> = corners.map(with_cell).collect();
        entries.sort_unstable();
        entries.dedup();
        Self(entries)
    }

    /// Returns the polygon with every indexed corner that lies on one of its edges inserted in
    /// order.
    fn insert_junctions(&self, corners: &[SnappedPoint]) -> Vec<SnappedPoint> {
        let mut refined = Vec::new();
        for [from, to] in edges(corners).filter(|[from, to]| from != to) {
            let (start, (direction, length)) =
                (from.point(), (to.point() - from.point()).normalize_and_length());
            let along = |corner: &SnappedPoint| (corner.point() - start).dot(direction);
            refined.push(from);
            let first = refined.len();
            refined.extend(self.near_segment(start, to.point()).filter(|corner| {
                let is_between = *corner != to && 0.0 < along(corner) && along(corner) < length;
                is_between && (corner.point() - start).perp_dot(direction).abs() < Self::TOLERANCE
            }));
            refined[first..].sort_by(|a, b| along(a).total_cmp(&along(b)));
        }
        refined
    }

    /// Iterates, column by column, over the corners in the cells that the segment from `a` to `b`
    /// passes through.
    fn near_segment(&self, a: DVec2, b: DVec2) -> impl Iterator<Item = SnappedPoint> {
        let cell_index = |at: f64| (at / Self::CELL_SIZE).floor() as i32;
        let columns =
            cell_index(a.x.min(b.x) - Self::TOLERANCE)..=cell_index(a.x.max(b.x) + Self::TOLERANCE);
        columns.flat_map(move |column| {
            let left = f64::from(column) * Self::CELL_SIZE;
            let x_limits = [left - Self::TOLERANCE, left + Self::CELL_SIZE + Self::TOLERANCE];
            let y_at = |x: f64| a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x)).clamp(0.0, 1.0);
            let [p, q] = if a.x == b.x { [a.y, b.y] } else { x_limits.map(y_at) };
            let (low, high) =
                (cell_index(p.min(q) - Self::TOLERANCE), cell_index(p.max(q) + Self::TOLERANCE));
            let first = self.0.partition_point(|entry| entry.0 < (column, low));
            let entries = self.0[first..].iter().take_while(move |entry| entry.0 <= (column, high));
            entries.map(|entry| entry.1)
        })
    }
}
