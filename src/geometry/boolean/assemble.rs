//! Turns the kernel's result into a mesh, with the attributes of its sources and its own creases.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::contact::{Contact, FLUSH_ANGLE, Findings};
use super::frame::Frame;
use super::kernel::HalfedgeMesh;
use super::operand::Operands;
use super::slivers::blended_sources;
use super::source::{Region, Source};
use crate::geometry::mesh::{Mesh, Normals};

/// Unit normals at one vertex that differ by less than this, about half a degree, are merged.
const NORMAL_TOLERANCE: f32 = 0.01;

/// The most normals at one vertex that are compared. An apex may have thousands.
const MAX_COMPARED_NORMALS: usize = 32;

/// The factor on the deviation of a curved region that may have been moved clear of another.
const MOVED_DEVIATION: f32 = 3.0;

const MIN_TRIANGLES_PER_JOB: usize = 4096;

#[derive(Clone, Copy, PartialEq)]
enum SideKind {
    Crease,
    /// An edge of an operand's polygons, across which its surface is smooth.
    Edge,
    Diagonal,
}

struct Assembler<'a> {
    result: &'a HalfedgeMesh,
    operands: &'a Operands,
    findings: &'a Findings,
    sources: Vec<Source>,
}

/// Returns the mesh in the coordinates that the `frame` was made in.
pub fn assemble(
    result: &HalfedgeMesh,
    operands: &Operands,
    findings: &Findings,
    frame: Frame,
) -> Mesh {
    let sources = blended_sources(result, operands, findings);
    let assembler = Assembler { result, operands, findings, sources };
    let mut order = Vec::from_iter(0..result.triangle_count());
    order.sort_by_key(|&triangle| assembler.sources[triangle].operand);
    let groups =
        order.chunk_by(|&a, &b| assembler.sources[a].operand == assembler.sources[b].operand);
    let pieces: Vec<_> = Vec::from_iter(groups).par_iter().map(|it| assembler.piece(it)).collect();

    let (mut mesh, vertices) = (Mesh::default(), Vec::from_iter(0..result.vertex_count() as u32));
    pieces.iter().for_each(|piece| mesh.append_triangles(piece, &vertices));
    mesh.positions = (0..vertices.len()).map(|it| frame.restore(result.position(it))).collect();
    mesh.deviation.iter_mut().for_each(|it| *it = (f64::from(*it) * frame.unit) as f32);
    mesh.normals = merged_normals(&mesh, |index| assembler.sources[order[index]].is_reversed);

    let kinds = order.par_iter().with_min_len(MIN_TRIANGLES_PER_JOB);
    let kinds: Vec<_> = kinds.map(|&it| [0, 1, 2].map(|k| assembler.side_kind(it, k))).collect();
    for (triangle, kinds) in kinds.into_iter().enumerate() {
        mesh.creases.set(triangle, kinds.map(|kind| kind == SideKind::Crease));
        mesh.diagonals.set(triangle, kinds.map(|kind| kind == SideKind::Diagonal));
    }
    mesh
}

impl Assembler<'_> {
    /// Returns some `triangles` of one operand with their attributes, but with no positions.
    fn piece(&self, triangles: &[usize]) -> Mesh {
        let part = |&triangle: &usize| {
            let source = self.sources[triangle];
            let face = self.operands.face(source);
            // A sliver may reach past the triangle that it was given, but should not go far.
            let weights =
                |corner| face.weights(corner).clamp(DVec3::splat(-2.0), DVec3::splat(3.0));
            (source.triangle, self.result.corners(triangle).map(|it| weights(it).as_vec3()))
        };
        let operand = &self.operands[self.sources[triangles[0]]];
        let mut piece = operand.mesh.attributes_of_parts(triangles.iter().map(part));
        let vertices = |&triangle: &usize| self.result.vertices(triangle).map(|it| it as u32);
        piece.triangles = triangles.iter().map(vertices).collect();
        for (deviation, &triangle) in piece.deviation.iter_mut().zip(triangles) {
            if self.is_in_contact(self.operands.region(self.sources[triangle])) {
                *deviation *= MOVED_DEVIATION;
            }
        }
        piece
    }

    fn is_in_contact(&self, region: Region) -> bool {
        let mut later = self.findings.contacts.range([region, Region { operand: 0, index: 0 }]..);
        later.next().is_some_and(|([first, _], _)| *first == region)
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
        let corners = self.result.corners(triangle);
        let middle = corners[side].midpoint(corners[(side + 1) % 3]);
        let [left, right] = [a, b].map(|source| self.operands.face(source));
        let angle = left.normal_at(middle).distance(right.normal_at(middle));
        let regions = [a, b].map(|source| self.operands.region(source));
        let tilt = left.bend.tilt + right.bend.tilt;
        let smooth_angle = match self.findings.contacts.get(&regions) {
            _ if tilt == 0.0 => FLUSH_ANGLE,
            // Where the two part, their meshes cross at about the angle between their triangles.
            Some(Contact::Coincident) => f64::from(NORMAL_TOLERANCE) + 2.0 * tilt,
            Some(Contact::Tangent) => f64::from(NORMAL_TOLERANCE) + 0.25 * tilt,
            None => 0.0,
        };
        if angle < smooth_angle {
            SideKind::Diagonal
        } else if regions[0] == regions[1] {
            SideKind::Edge
        } else {
            SideKind::Crease
        }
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

/// Returns the mesh's normals with unit length, pointing outward, and shared by the triangles that
/// meet smoothly at a vertex.
fn merged_normals(mesh: &Mesh, is_reversed: impl Fn(usize) -> bool) -> Normals {
    let mut merged = Normals::default();
    // The normals of each vertex form a linked list, from the latest back.
    let (mut latest, mut earlier) = (vec![None; mesh.positions.len()], Vec::<Option<u32>>::new());
    for triangle in 0..mesh.normals.corners.len() {
        let sign = if is_reversed(triangle) { -1.0 } else { 1.0 };
        let (normals, vertices) = (mesh.normals.triangle(triangle), mesh.triangles[triangle]);
        let indices = [0, 1, 2].map(|corner| {
            let normal = (sign * normals[corner]).normalize_or(Vec3::Z);
            let head = &mut latest[vertices[corner] as usize];
            let known = std::iter::successors(*head, |&index: &u32| earlier[index as usize])
                .take(MAX_COMPARED_NORMALS)
                .find(|&it| merged.values[it as usize].distance(normal) < NORMAL_TOLERANCE);
            known.unwrap_or_else(|| {
                let index = merged.push_value(normal);
                earlier.push(head.replace(index));
                index
            })
        });
        merged.corners.push(indices);
    }
    merged
}
