//! The outline of polygons that lie side by side: sides that run both ways cancel.
//!
//! The outline winds around each point as often as the polygons did together, whatever cancels.
//! So rounding can only leave it longer than need be, and never wrong.

use std::collections::BTreeSet;

use glam::DVec2;
use rayon::prelude::*;

/// A point, rounded so that it can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SnappedPoint(i32, i32);

/// A side of a polygon, which has the inside on its left.
pub type BoundaryEdge = [SnappedPoint; 2];

impl SnappedPoint {
    /// Steps in a pixel. Points up to 130,000 pixels out can be told apart.
    const STEPS_PER_PIXEL: f64 = 16384.0;

    pub fn new(point: DVec2) -> Self {
        let steps = (point * Self::STEPS_PER_PIXEL).round().as_ivec2();
        Self(steps.x, steps.y)
    }

    pub fn point(self) -> DVec2 {
        DVec2::new(self.0.into(), self.1.into()) / Self::STEPS_PER_PIXEL
    }
}

/// The sides of a polygon.
pub fn edges(corners: &[SnappedPoint]) -> impl Iterator<Item = BoundaryEdge> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// The closed loops that are left of the sides of closed polygons.
pub fn boundary_loops(mut edges: Vec<BoundaryEdge>) -> Vec<Vec<SnappedPoint>> {
    let undirected = |&[a, b]: &BoundaryEdge| (a.min(b), a.max(b));
    edges.sort_unstable_by_key(undirected);
    let mut left = BTreeSet::new();
    for same in edges.chunk_by(|a, b| undirected(a) == undirected(b)) {
        let (low, high) = undirected(&same[0]);
        let surplus: i32 = same.iter().map(|[from, to]| to.cmp(from) as i32).sum();
        let (from, to) = if surplus > 0 { (low, high) } else { (high, low) };
        left.extend((0..surplus.abs()).map(|copy| (from, to, copy)));
    }
    let mut boundary_loops = Vec::new();
    while let Some((start, mut at, _)) = left.pop_first() {
        let mut corners = vec![start];
        while at != start {
            let leaving = left.range((at, SnappedPoint(i32::MIN, i32::MIN), 0)..).next();
            let edge = *leaving.expect("as many edges leave a vertex as reach it");
            left.remove(&edge);
            corners.push(at);
            at = edge.1;
        }
        boundary_loops.push(corners);
    }
    boundary_loops
}

/// The polygons, each with every corner that lies on its sides, so that shared parts can cancel.
pub fn split_at_t_junctions<'a>(
    polygons: impl IntoIterator<Item = &'a [DVec2]>,
) -> Vec<Vec<SnappedPoint>> {
    let rounded = |corners: &[DVec2]| corners.iter().copied().map(SnappedPoint::new).collect();
    let polygons: Vec<Vec<SnappedPoint>> = polygons.into_iter().map(rounded).collect();
    let junctions = JunctionGrid::new(polygons.iter().flatten().copied());
    polygons.par_iter().map(|corners| junctions.insert_junctions(corners)).collect()
}

/// The corners of some polygons, for finding those that lie on another's side.
struct JunctionGrid(Vec<(JunctionCell, SnappedPoint)>);

type JunctionCell = (i32, i32);

impl JunctionGrid {
    /// The side of the squares that corners are filed by, in pixels.
    const CELL_SIZE: f64 = 4.0;
    /// How far rounding can take a corner from a side that it is on.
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

    /// The corners in the squares that a segment passes, column by column.
    fn near_segment(&self, a: DVec2, b: DVec2) -> impl Iterator<Item = SnappedPoint> {
        let cell_index = |at: f64| (at / Self::CELL_SIZE).floor() as i32;
        let columns =
            cell_index(a.x.min(b.x) - Self::TOLERANCE)..=cell_index(a.x.max(b.x) + Self::TOLERANCE);
        columns.flat_map(move |column| {
            let left = f64::from(column) * Self::CELL_SIZE;
            let sides = [left - Self::TOLERANCE, left + Self::CELL_SIZE + Self::TOLERANCE];
            let height = |x: f64| a.y + (b.y - a.y) * ((x - a.x) / (b.x - a.x)).clamp(0.0, 1.0);
            let [p, q] = if a.x == b.x { [a.y, b.y] } else { sides.map(height) };
            let (low, high) =
                (cell_index(p.min(q) - Self::TOLERANCE), cell_index(p.max(q) + Self::TOLERANCE));
            let first = self.0.partition_point(|entry| entry.0 < (column, low));
            let entries = self.0[first..].iter().take_while(move |entry| entry.0 <= (column, high));
            entries.map(|entry| entry.1)
        })
    }
}
