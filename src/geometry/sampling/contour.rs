//! Traces the boundary of a set in the plane, by marching squares on the leaves of a quadtree.
//!
//! Unlike the implicit curve of a function, the boundary of a set is always made of closed loops,
//! whatever jumps and gaps the formula behind it has.

use std::collections::BTreeSet;

use glam::{DVec2, I64Vec2};

use crate::base::Rect;

/// The corners of a cell, counter-clockwise. Side k runs from corner k to the next.
const CORNERS: [I64Vec2; 4] = [I64Vec2::ZERO, I64Vec2::X, I64Vec2::ONE, I64Vec2::Y];

/// The step to the cell across each side.
const NEIGHBOURS: [I64Vec2; 4] = [I64Vec2::NEG_Y, I64Vec2::X, I64Vec2::Y, I64Vec2::NEG_X];

/// The shallowest and the deepest level of the quadtree at which the boundary is traced.
const LEVELS: [u32; 2] = [4, 30];

/// How far a chord may be from the boundary, as a fraction of a cell.
const CHORD_ERROR: f64 = 1.0 / 256.0;

/// How many times a chord is halved on its way into a corner of the boundary.
const MAX_CHORD_DEPTH: u32 = 8;

/// These locate a point of the boundary well within [`CHORD_ERROR`].
const BISECTION_STEPS: u32 = 14;

/// A set of points in the plane.
pub trait PlaneSet {
    fn contains(&self, point: DVec2) -> bool;

    /// Whether all of `rect` is inside or all is outside, if that can be proved.
    fn classify(&self, rect: Rect) -> Option<bool>;
}

/// The boundary of a set.
pub struct Contours {
    /// Each has the set on its left, and does not repeat its first point.
    pub loops: Vec<Vec<DVec2>>,
    /// Details that are smaller than this may be missing.
    pub cell_size: f64,
}

/// Traces the boundary of the part of `set` in `frame`. Cells are halved until they are as small as
/// `cell_size`, or there are more than `max_cells` on the boundary.
pub fn trace(set: &impl PlaneSet, frame: Rect, cell_size: f64, max_cells: usize) -> Contours {
    // The uneven margin keeps grid points off round coordinates, where a boundary often runs.
    let side = frame.size().max_element();
    let origin = frame.min - side * DVec2::new(0.0137, 0.0211);
    let mut grid = Grid { set, frame, origin, cell_size: 1.0371 * side };
    let mut cells = vec![I64Vec2::ZERO];
    for level in 0..LEVELS[1] {
        if level >= LEVELS[0] && (grid.cell_size <= cell_size || cells.len() > max_cells) {
            break;
        }
        grid.cell_size /= 2.0;
        let children = cells.into_iter().flat_map(|cell| CORNERS.map(|corner| 2 * cell + corner));
        cells = children.filter(|&cell| grid.may_hold_boundary(cell)).collect();
    }
    let mut visited = BTreeSet::new();
    let mut loops = Vec::new();
    for cell in cells {
        let inside = grid.inside_corners(cell);
        for side in (0..4).filter(|&side| inside[side] && !inside[(side + 1) % 4]) {
            let crossings = grid.follow(cell, side, &mut visited);
            loops.extend((!crossings.is_empty()).then(|| grid.refined(&crossings)));
        }
    }
    Contours { loops, cell_size: grid.cell_size }
}

/// One level of the quadtree. Everything outside `frame` counts as outside the set.
struct Grid<'a, S> {
    set: &'a S,
    frame: Rect,
    origin: DVec2,
    cell_size: f64,
}

impl<S: PlaneSet> Grid<'_, S> {
    fn point(&self, node: I64Vec2) -> DVec2 {
        self.origin + node.as_dvec2() * self.cell_size
    }

    fn contains(&self, point: DVec2) -> bool {
        self.frame.contains(point) && self.set.contains(point)
    }

    fn inside_corners(&self, cell: I64Vec2) -> [bool; 4] {
        CORNERS.map(|corner| self.contains(self.point(cell + corner)))
    }

    fn may_hold_boundary(&self, cell: I64Vec2) -> bool {
        let rect = Rect::new(self.point(cell), self.point(cell + 1));
        let is_in_frame = self.frame.contains(rect.min) && self.frame.contains(rect.max);
        self.frame.overlaps(rect)
            && self.set.classify(rect).is_none_or(|is_inside| is_inside && !is_in_frame)
    }

    /// Follows the loop that enters `cell` through `side`, and returns where it crosses the grid.
    /// There is nothing to return if it has been `visited`.
    fn follow(
        &self,
        mut cell: I64Vec2,
        mut side: usize,
        visited: &mut BTreeSet<([i64; 2], usize)>,
    ) -> Vec<DVec2> {
        let mut crossings = Vec::new();
        while visited.insert((cell.to_array(), side)) {
            let [inside, outside] = [side, side + 1].map(|it| self.point(cell + CORNERS[it % 4]));
            crossings.push(self.bisect(inside, outside));
            let corners = self.inside_corners(cell);
            let next_inside = (side + 2..side + 4).find(|corner| corners[corner % 4]);
            let exit = (next_inside.unwrap_or(side + 4) - 1) % 4;
            (cell, side) = (cell + NEIGHBOURS[exit], (exit + 2) % 4);
        }
        crossings
    }

    fn bisect(&self, mut inside: DVec2, mut outside: DVec2) -> DVec2 {
        for _ in 0..BISECTION_STEPS {
            let middle = inside.midpoint(outside);
            *if self.contains(middle) { &mut inside } else { &mut outside } = middle;
        }
        inside.midpoint(outside)
    }

    /// Returns a loop with more points where its chords cut off corners.
    fn refined(&self, crossings: &[DVec2]) -> Vec<DVec2> {
        let mut points = Vec::with_capacity(crossings.len());
        for (&from, &to) in crossings.iter().zip(crossings.iter().cycle().skip(1)) {
            self.add_chord([from, to], MAX_CHORD_DEPTH, &mut points);
        }
        points
    }

    /// Appends the boundary from the first of two of its points up to the second.
    fn add_chord(&self, [from, to]: [DVec2; 2], depth: u32, points: &mut Vec<DVec2>) {
        match (depth > 0).then(|| self.boundary_beside([from, to])).flatten() {
            Some(middle) => {
                self.add_chord([from, middle], depth - 1, points);
                self.add_chord([middle, to], depth - 1, points);
            }
            None => points.push(from),
        }
    }

    /// Returns the point of the boundary on the perpendicular bisector of a chord, unless the chord
    /// is close enough or the boundary is out of reach.
    fn boundary_beside(&self, [from, to]: [DVec2; 2]) -> Option<DVec2> {
        let (middle, inward) = (from.midpoint(to), (to - from).perp());
        let is_inside = self.contains(middle);
        let toward = if is_inside { -inward } else { inward };
        let near = middle + toward.try_normalize()? * CHORD_ERROR * self.cell_size;
        if self.contains(near) != is_inside {
            return None;
        }
        let mut candidates = [0.5, 1.0, 2.0].into_iter().map(|reach| near + toward * reach);
        let far = candidates.find(|&far| self.contains(far) != is_inside)?;
        Some(if is_inside { self.bisect(near, far) } else { self.bisect(far, near) })
    }
}
