//! Decides which sides of a result's triangles are creases.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::contact::{Contact, Findings, TANGENT_ANGLE};
use super::face::Bend;
use super::kernel::HalfedgeMesh;
use super::operand::Operands;
use super::overlap::FLUSH_ANGLE;
use super::sizing::SHALLOW_ANGLE;
use super::slivers::MAX_STEP_WIDTH;
use super::source::Source;
use crate::base::Bounds;

const MIN_TRIANGLES_PER_JOB: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
pub enum SideKind {
    Crease,
    /// An edge of an operand's polygons, across which its surface is smooth.
    Edge,
    Diagonal,
}

pub struct SideClassifier<'a> {
    pub result: &'a HalfedgeMesh,
    pub operands: &'a Operands,
    pub findings: &'a Findings,
    pub sources: &'a [Source],
}

impl SideClassifier<'_> {
    /// Returns the kinds of the sides of each triangle.
    pub fn classify(&self) -> Vec<[SideKind; 3]> {
        let triangles = (0..self.sources.len()).into_par_iter().with_min_len(MIN_TRIANGLES_PER_JOB);
        let mut kinds: Vec<_> =
            triangles.map(|it| [0, 1, 2].map(|k| self.side_kind(it, k))).collect();
        if !self.findings.contacts.is_empty() {
            self.remove_dots(kinds.as_flattened_mut());
        }
        kinds
    }

    /// Removes each connected set of creases that is too small for the meshes to resolve. These are
    /// left where several surfaces are tangent at one point, as at the corners of a rounded box.
    fn remove_dots(&self, kinds: &mut [SideKind]) {
        let vertex = |side: usize, k: usize| self.result.vertices(side / 3)[(side + k) % 3];
        let mut creases_from = BTreeMap::<usize, Vec<usize>>::new();
        for side in (0..kinds.len()).filter(|&side| kinds[side] == SideKind::Crease) {
            creases_from.entry(vertex(side, 0)).or_default().push(side);
        }
        while let Some((_, mut sides)) = creases_from.pop_first() {
            let mut visited = 0;
            while let Some(&side) = sides.get(visited) {
                sides.extend(creases_from.remove(&vertex(side, 1)).into_iter().flatten());
                visited += 1;
            }
            let bounds: Bounds =
                sides.iter().map(|&it| self.result.position(vertex(it, 0))).collect();
            let bends = sides.iter().map(|&side| self.operands.step_bend(self.sources[side / 3]));
            let bend = bends.fold(Bend::default(), Bend::deeper);
            // Meshes of tangent surfaces may cross for as far as a triangle is wide.
            let is_tangent = sides.iter().all(|&side| self.angle(side / 3, side % 3) < bend.tilt);
            let max_size = if is_tangent { bend.width() } else { 2.0 * MAX_STEP_WIDTH * bend.sag };
            if bounds.size().max_element() < max_size {
                sides.iter().for_each(|&side| kinds[side] = SideKind::Diagonal);
            }
        }
    }

    fn side_kind(&self, triangle: usize, side: usize) -> SideKind {
        let [a, b] =
            [triangle, self.result.neighbour(3 * triangle + side)].map(|it| self.sources[it]);
        if a == b {
            return SideKind::Diagonal;
        }
        if let Some(kind) = self.inherited_kind(a, b) {
            return kind;
        }
        let regions = [a, b].map(|source| self.operands.region(source));
        let tilt = self.operands.bend(a).tilt + self.operands.bend(b).tilt;
        let smooth_angle = match self.findings.contacts.get(&regions) {
            _ if tilt == 0.0 => FLUSH_ANGLE,
            // If their meshes still cross, it is at about the angle between two triangles.
            Some(Contact::Coincident | Contact::Tangent) => TANGENT_ANGLE + 2.0 * tilt,
            Some(Contact::Oblique) => TANGENT_ANGLE + 0.25 * tilt,
            None => 0.0,
        };
        let angle = self.angle(triangle, side);
        let crosses_itself =
            !self.operands[a].is_regular && tilt > 0.0 && angle > SHALLOW_ANGLE + 2.0 * tilt;
        if angle < smooth_angle {
            SideKind::Diagonal
        } else if regions[0] == regions[1] && !crosses_itself {
            SideKind::Edge
        } else {
            SideKind::Crease
        }
    }

    /// Returns about the angle, in radians, between the surfaces at the middle of a side.
    fn angle(&self, triangle: usize, side: usize) -> f64 {
        let corners = self.result.corners(triangle);
        let middle = corners[side].midpoint(corners[(side + 1) % 3]);
        let normal = |triangle: usize| self.operands.face(self.sources[triangle]).normal_at(middle);
        normal(triangle).distance(normal(self.result.neighbour(3 * triangle + side)))
    }

    /// If two sources are neighbours in their operand, returns the kind of the edge between them.
    fn inherited_kind(&self, a: Source, b: Source) -> Option<SideKind> {
        if a.operand != b.operand {
            return None;
        }
        let mesh = &self.operands[a].mesh;
        let shared_side = |own: usize, other: usize| {
            let is_shared = mesh.triangles[own].map(|it| mesh.triangles[other].contains(&it));
            (0..3).find(|&k| is_shared[k] && is_shared[(k + 1) % 3]).map(|side| (own, side))
        };
        let sides = [shared_side(a.triangle, b.triangle)?, shared_side(b.triangle, a.triangle)?];
        Some(if sides.iter().any(|&(triangle, side)| mesh.creases.contains(triangle, side)) {
            SideKind::Crease
        } else if sides.iter().all(|&(triangle, side)| mesh.diagonals.contains(triangle, side)) {
            SideKind::Diagonal
        } else {
            SideKind::Edge
        })
    }
}
