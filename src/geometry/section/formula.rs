//! Cuts a mesh along the curved rim of a region.
//!
//! A triangle that the rim does not cross in a straight line is bisected across its longest side,
//! and so are its neighbours until no T-junction is left. That keeps the mesh free of cracks and of
//! new slivers (Rivara 1984). All triangles advance one step a round, so a rim that exhausts the
//! budget is uniformly coarse.

use std::collections::HashMap;
use std::sync::Arc;

use glam::DVec3;
use rayon::prelude::*;

use super::rim_accuracy::{RimTest, Verdict};
use crate::geometry::mesh::{Mesh, MeshPieces, Piece, Sidedness};
use crate::geometry::region::Condition;
use crate::geometry::surface::Tessellation;

/// The most vertices that subdivision may add.
const MAX_ADDED_VERTICES: usize = 200_000;

/// The work that all searches for counterexamples may do, in operations of the formula.
const MAX_OPERATIONS: usize = 300_000_000;

/// What a cell of the search costs besides its formula, in the same units.
const CELL_OPERATIONS: usize = 40;

/// A triangle that needs more cells than this is split, so that its parts can be searched in
/// parallel.
const MAX_CELLS_PER_TRIANGLE: usize = 4096;

/// With fewer cells than this for each, triangles would be split for want of a search.
const MIN_CELLS_PER_TRIANGLE: usize = 16;

/// A model with more triangles has facets that are too small to show.
const MAX_COARSE_TRIANGLES: usize = 50_000;

/// The work that subdivision may do.
#[derive(Clone, Copy)]
pub struct Budget {
    pub vertices: usize,
    /// The cells of all searches for counterexamples.
    pub cells: usize,
}

impl Budget {
    pub fn for_formula(condition: &Condition) -> Self {
        let cells = MAX_OPERATIONS / (CELL_OPERATIONS + condition.instruction_count());
        Self { vertices: MAX_ADDED_VERTICES, cells }
    }
}

/// Returns the part of `mesh` that is in the region of `test`.
pub fn cut_by_formula(mesh: &Mesh, test: RimTest, budget: Budget) -> Tessellation {
    let shaded = with_shading_normals(mesh);
    let mesh = shaded.as_ref().unwrap_or(mesh);
    let whole = |triangle| (Piece::whole(mesh, triangle), None);
    let mut subdivision = Subdivision {
        test,
        pieces: MeshPieces::new(mesh),
        faces: (0..mesh.triangles.len()).map(whole).collect(),
        midpoints: HashMap::new(),
        is_on_split_edge: vec![false; mesh.positions.len()],
        budget,
        is_undersampled: false,
    };
    subdivision.judge_new_faces();
    while subdivision.bisect_faces() {
        subdivision.judge_new_faces();
    }
    let Subdivision { test, mut pieces, mut faces, is_undersampled, .. } = subdivision;
    // Coincident faces of a model are painted in order.
    faces.sort_by_key(|(piece, _)| piece.source);
    let is_inside: Vec<_> =
        pieces.positions.par_iter().map(|&it| test.region.contains(it)).collect();
    for (piece, _) in faces {
        let is_kept = piece.vertices.map(|vertex| is_inside[vertex as usize]);
        pieces.push_cut(piece, is_kept, |positions, [inside, outside]| {
            test.crossing(positions[inside as usize], positions[outside as usize])
        });
    }
    let mut mesh = pieces.finish();
    mesh.remove_unused_vertices();
    // The inside of a solid can now be seen.
    for sidedness in mesh.sidedness.iter_mut().filter(|it| **it == Sidedness::Single) {
        *sidedness = Sidedness::Double;
    }
    Tessellation { is_undersampled, ..Arc::new(mesh).into() }
}

/// Returns a copy of a coarse, smoothly shaded model with its normals. They cannot be found after
/// subdivision, which puts vertices in the middle of its facets and so makes those look flat.
fn with_shading_normals(mesh: &Mesh) -> Option<Mesh> {
    let count = mesh.triangles.len();
    if !mesh.normals.is_empty() || count > MAX_COARSE_TRIANGLES {
        return None;
    }
    let mut shaded = mesh.clone();
    shaded.bake_smooth_normals();
    // These tell the search for edges that the triangles are still the surface itself.
    shaded.deviation.resize(count, 0.0);
    shaded.object_ids.resize(count, 0);
    (0..count).any(|triangle| !shaded.normals.is_flat(triangle)).then_some(shaded)
}

struct Subdivision<'a> {
    test: RimTest<'a>,
    pieces: MeshPieces<'a>,
    /// The triangles that may be partly inside. A new one has no verdict yet.
    faces: Vec<(Piece, Option<Verdict>)>,
    /// The vertex in the middle of each edge that has been split, by its sorted ends.
    midpoints: HashMap<[u32; 2], u32>,
    /// Whether each vertex is an end of such an edge, which saves most look-ups.
    is_on_split_edge: Vec<bool>,
    /// What is left of it.
    budget: Budget,
    is_undersampled: bool,
}

impl Subdivision<'_> {
    fn judge_new_faces(&mut self) {
        let mut new = Vec::from_iter(self.faces.iter_mut().filter(|face| face.1.is_none()));
        new.par_iter_mut().with_min_len(1024).for_each(|(piece, verdict)| {
            *verdict = self.test.judge_by_bounds(self.pieces.corners(piece));
        });
        new.retain(|face| face.1.is_none());
        let allowance = (self.budget.cells / new.len().max(1)).min(MAX_CELLS_PER_TRIANGLE);
        let allowance = if self.is_undersampled { 0 } else { allowance };
        let judge = |(piece, verdict): &mut (Piece, Option<Verdict>)| {
            let mut left = allowance;
            *verdict = Some(self.test.judge(self.pieces.corners(piece), &mut left));
            allowance - left
        };
        self.budget.cells -= new.par_iter_mut().with_min_len(16).map(|it| judge(it)).sum::<usize>();
        let splits = new.iter().filter(|face| face.1 == Some(Verdict::Split)).count();
        if splits > 0 && (allowance < MIN_CELLS_PER_TRIANGLE || splits > self.budget.vertices) {
            self.is_undersampled = true;
        }
        self.faces.retain(|face| face.1 != Some(Verdict::Outside));
    }

    /// Bisects the faces that failed the test or have a T-junction. Returns whether there were any.
    fn bisect_faces(&mut self) -> bool {
        let (count, mut index) = (self.faces.len(), 0);
        while let Some(&(piece, verdict)) = self.faces.get(index) {
            let junction = piece.sides().iter().position(|&side| self.midpoint(side).is_some());
            let needs_split = junction.is_some() || verdict == Some(Verdict::Split);
            self.is_undersampled |= needs_split && self.budget.vertices == 0;
            // Splitting at the junction itself makes thinner triangles, but adds no vertex.
            let side = match self.is_undersampled {
                true => junction,
                false => needs_split.then(|| self.longest_side(&piece)),
            };
            let Some(side) = side else {
                index += 1;
                continue;
            };
            let halves = piece.bisect(side, self.split_edge(piece.sides()[side]));
            let verdict = verdict.filter(|&it| it == Verdict::Inside);
            self.faces[index] = (halves[0], verdict);
            self.faces.push((halves[1], verdict));
        }
        self.faces.len() > count
    }

    fn longest_side(&self, piece: &Piece) -> usize {
        let corners: [DVec3; 3] = self.pieces.corners(piece);
        DVec3::from([0, 1, 2].map(|k| self.test.length(corners[k], corners[(k + 1) % 3])))
            .max_position()
    }

    fn midpoint(&self, [a, b]: [u32; 2]) -> Option<u32> {
        let may_be_split = self.is_on_split_edge[a as usize] && self.is_on_split_edge[b as usize];
        may_be_split.then(|| self.midpoints.get(&[a.min(b), a.max(b)]).copied())?
    }

    /// Returns the vertex in the middle of an edge, adding it if it is new.
    fn split_edge(&mut self, [a, b]: [u32; 2]) -> u32 {
        let edge = [a.min(b), a.max(b)];
        *self.midpoints.entry(edge).or_insert_with(|| {
            edge.iter().for_each(|&end| self.is_on_split_edge[end as usize] = true);
            self.is_on_split_edge.push(false);
            self.budget.vertices -= 1;
            self.pieces.add_vertex_between(edge, 0.5)
        })
    }
}
