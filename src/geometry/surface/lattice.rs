//! Rectangular cells in parameter space that share their sides, so that splitting one opens no
//! crack.
//!
//! Each side is the root of a binary tree of its halves. A cell that stays whole while its
//! neighbour is split finds the neighbour's new vertices (its T-junctions) by walking that tree.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use super::formula::Survey;
use super::parametric_patch::{ParametricPatch, parameters};
use crate::base::{Bounds, Rect};
use crate::geometry::mesh::ToleranceWelder;

/// The vertices and edges of the cells of a set of patches.
pub struct Lattice<'a> {
    pub patches: &'a [ParametricPatch],
    /// The survey of the only patch, if that is a user's formula.
    pub survey: Option<&'a Survey>,
    /// A vertex in a hole has a position that is not finite.
    pub positions: Vec<DVec3>,
    pub roots: Vec<RootCell>,
    edges: Vec<LatticeEdge>,
}

/// A cell between adjacent breaks of a patch, before any splitting.
pub struct RootCell {
    pub patch: usize,
    pub cell: PatchCell,
    /// The size of the bounding box of its finite corners.
    pub extent: DVec3,
    /// Whether one side collapses to a point with no single normal, such as the apex of a cone.
    pub has_apex: bool,
}

#[derive(Clone, Copy)]
pub struct PatchCell {
    /// The index of the [`RootCell`] that contains this cell.
    pub root: u32,
    pub rect: Rect,
    /// For each axis, the two sides that run along it. The side at the lower value of the other
    /// parameter comes first.
    pub sides: [[DirectedEdge; 2]; 2],
}

/// A reference to an edge, directed along a cell's increasing parameter.
#[derive(Clone, Copy)]
pub struct DirectedEdge {
    edge: u32,
    is_reversed: bool,
}

#[derive(Clone, Copy)]
struct LatticeEdge {
    ends: [u32; 2],
    /// If the edge is split, the index of its first half. The second half is the next edge.
    halves: Option<u32>,
}

/// The border vertices and edges of the patches added so far, for later patches to share.
struct SeamTable {
    welder: ToleranceWelder,
    /// Each border edge and its midpoint, keyed by its two vertices in increasing order.
    edges: HashMap<[u32; 2], Vec<(u32, DVec3)>>,
}

impl<'a> Lattice<'a> {
    /// Builds the lattice on the breaks of `patches`, which lie within `bounds`, and returns it
    /// with its root cells.
    pub fn new(patches: &'a [ParametricPatch], bounds: Bounds) -> (Self, Vec<PatchCell>) {
        let mut lattice = Self {
            patches,
            survey: None,
            positions: Vec::new(),
            roots: Vec::new(),
            edges: Vec::new(),
        };
        let mut seams = SeamTable { welder: ToleranceWelder::new(bounds), edges: HashMap::new() };
        (0..patches.len()).for_each(|patch| lattice.add_patch(patch, &mut seams));
        // A corner may lie almost on a pole, far outside the bounds.
        lattice.roots.iter_mut().for_each(|root| root.extent = root.extent.min(bounds.size()));
        let cells = lattice.roots.iter().map(|root| root.cell).collect();
        (lattice, cells)
    }

    fn add_patch(&mut self, index: usize, seams: &mut SeamTable) {
        let patch = &self.patches[index];
        let [us, vs] = &patch.breaks;
        let is_outer = |axis: usize, k: usize| k == 0 || k + 1 == patch.breaks[axis].len();
        let grid_indices =
            |across: usize, up: usize| (0..up).flat_map(move |j| (0..across).map(move |i| [i, j]));
        let vertices: Vec<u32> = grid_indices(us.len(), vs.len())
            .map(|[i, j]| {
                let point = patch.point(DVec2::new(us[i], vs[j]));
                seams.welder.index_in(&mut self.positions, point, is_outer(0, i) || is_outer(1, j))
            })
            .collect();
        let [along_u, along_v] = [0, 1].map(|axis| {
            let side = |grid_index: [usize; 2]| {
                let (start, stride) =
                    (grid_index[1] * us.len() + grid_index[0], [1, us.len()][axis]);
                let ends = [vertices[start], vertices[start + stride]];
                if !is_outer(1 - axis, grid_index[1 - axis]) {
                    return self.add_edge(ends);
                }
                let (k, along) = (grid_index[axis], &patch.breaks[axis]);
                let across = patch.breaks[1 - axis][grid_index[1 - axis]];
                let middle = patch.point(parameters(axis, along[k].midpoint(along[k + 1]), across));
                self.seam(ends, middle, seams)
            };
            grid_indices(us.len() + axis - 1, vs.len() - axis).map(side).collect::<Vec<_>>()
        });
        for [i, j] in grid_indices(us.len() - 1, vs.len() - 1) {
            let rect = Rect::new(DVec2::new(us[i], vs[j]), DVec2::new(us[i + 1], vs[j + 1]));
            let sides = [
                [j, j + 1].map(|j| along_u[j * (us.len() - 1) + i]),
                [i, i + 1].map(|i| along_v[j * us.len() + i]),
            ];
            self.add_root(index, PatchCell { root: self.roots.len() as u32, rect, sides });
        }
    }

    /// Returns the edge for a piece of a patch's border. An existing edge is reused if it has the
    /// same ends and the same midpoint.
    fn seam(&mut self, [a, b]: [u32; 2], middle: DVec3, seams: &mut SeamTable) -> DirectedEdge {
        let known = seams.edges.entry([a.min(b), a.max(b)]).or_default();
        match known.iter().find(|(_, other)| a != b && seams.welder.coincide(middle, *other)) {
            Some(&(edge, _)) => {
                DirectedEdge { edge, is_reversed: self.edges[edge as usize].ends[0] != a }
            }
            None => {
                let side = self.add_edge([a, b]);
                known.extend((a != b).then_some((side.edge, middle)));
                side
            }
        }
    }

    fn add_root(&mut self, patch: usize, cell: PatchCell) {
        let corners = cell.sides[0].into_iter().flat_map(|side| self.ends(side));
        let corners = corners.map(|vertex| self.positions[vertex as usize]);
        let bounds: Bounds = corners.filter(|corner| corner.is_finite()).collect();
        let extent = bounds.size().max(DVec3::ZERO);
        let Rect { min, max } = cell.rect;
        let has_apex = self.collapsed_side(&cell).is_some_and(|(axis, end)| {
            let at = |along: DVec2| parameters(axis, along[axis], [min, max][end][1 - axis]);
            let [a, b] =
                [min, max].map(|end| self.patches[patch].normal(at(end), cell.rect, extent));
            a.distance(b) > 0.02
        });
        self.roots.push(RootCell { patch, cell, extent, has_apex });
    }

    pub fn add_vertex(&mut self, point: DVec3) -> u32 {
        self.positions.push(point);
        self.positions.len() as u32 - 1
    }

    fn add_edge(&mut self, ends: [u32; 2]) -> DirectedEdge {
        self.edges.push(LatticeEdge { ends, halves: None });
        DirectedEdge { edge: self.edges.len() as u32 - 1, is_reversed: false }
    }

    pub fn patch_of(&self, root: u32) -> &'a ParametricPatch {
        &self.patches[self.roots[root as usize].patch]
    }

    /// Returns the normal at `at` in a root cell. `scales` are pixels per unit of each coordinate.
    pub fn normal(&self, root: u32, at: DVec2, scales: DVec3) -> DVec3 {
        let RootCell { cell: PatchCell { mut rect, .. }, extent, .. } = self.roots[root as usize];
        if let Some(survey) = self.survey.filter(|it| it.may_break(Rect::new(at, at))) {
            // Differences are taken toward the middle of `rect`, and must not cross a jump.
            let inward = rect.size() * (rect.center() - at).signum();
            let [u, v] = DVec2::AXES.map(|axis| {
                let jumps = survey.formula.jumps_at(at, 1e-6 * inward * axis, scales);
                if jumps { -1.0 } else { 1.0 }
            });
            if [u, v] != [1.0; 2] {
                rect = Rect::from_iter([at, at + inward * DVec2::new(u, v)]);
            }
        }
        self.patch_of(root).normal(at, rect, extent)
    }

    pub fn ends(&self, side: DirectedEdge) -> [u32; 2] {
        let [a, b] = self.edges[side.edge as usize].ends;
        if side.is_reversed { [b, a] } else { [a, b] }
    }

    /// Finds a side of `cell` that is a single point, and returns its indices in
    /// [`PatchCell::sides`].
    pub fn collapsed_side(&self, cell: &PatchCell) -> Option<(usize, usize)> {
        [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(|&(axis, end)| {
            let [a, b] = self.ends(cell.sides[axis][end]);
            a == b
        })
    }

    fn halves(&self, side: DirectedEdge) -> Option<[DirectedEdge; 2]> {
        let first = self.edges[side.edge as usize].halves?;
        let edges = if side.is_reversed { [first + 1, first] } else { [first, first + 1] };
        Some(edges.map(|edge| DirectedEdge { edge, ..side }))
    }

    fn halve(&mut self, side: DirectedEdge, middle: DVec3) -> [DirectedEdge; 2] {
        let LatticeEdge { ends: [a, b], halves } = self.edges[side.edge as usize];
        if a != b && halves.is_none() {
            let middle = self.add_vertex(middle);
            self.edges[side.edge as usize].halves = Some(self.add_edge([a, middle]).edge);
            self.add_edge([middle, b]);
        }
        self.halves(side).unwrap_or([side; 2])
    }

    /// Splits `cell` in half along `axis`. `middles` are the midpoints of the two sides that are
    /// cut.
    pub fn split(&mut self, cell: &PatchCell, axis: usize, middles: [DVec3; 2]) -> [PatchCell; 2] {
        let halves = [0, 1].map(|end| self.halve(cell.sides[axis][end], middles[end]));
        let cut = self.add_edge(halves.map(|[first, _]| self.ends(first)[1]));
        let mut parts = [*cell; 2];
        for (half, part) in parts.iter_mut().enumerate() {
            part.sides[axis] = halves.map(|halves| halves[half]);
            part.sides[1 - axis][1 - half] = cut;
        }
        let middle = cell.rect.center()[axis];
        (parts[0].rect.max[axis], parts[1].rect.min[axis]) = (middle, middle);
        parts
    }

    /// Fills `ring` with every vertex around `cell` and its parameters, anticlockwise.
    pub fn ring(&self, cell: &PatchCell, ring: &mut Vec<(u32, DVec2)>) {
        let [[bottom, top], [left, right]] = cell.sides;
        let corners = cell.rect.corners();
        ring.clear();
        for (k, side) in [bottom, right, top.reversed(), left.reversed()].into_iter().enumerate() {
            self.walk(side, [corners[k], corners[(k + 1) % 4]], ring);
        }
    }

    /// Appends each vertex of `side` except the last to `path`, given the parameters of its ends.
    pub fn walk(&self, side: DirectedEdge, [start, end]: [DVec2; 2], path: &mut Vec<(u32, DVec2)>) {
        let Some([first, second]) = self.halves(side) else {
            return path.push((self.ends(side)[0], start));
        };
        let middle = start.midpoint(end);
        self.walk(first, [start, middle], path);
        self.walk(second, [middle, end], path);
    }
}

impl DirectedEdge {
    fn reversed(self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self }
    }
}
