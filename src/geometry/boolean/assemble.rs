//! Turns the kernel's result into a mesh, with the attributes of its sources and its own creases.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::contact::Findings;
use super::face::Bend;
use super::frame::Frame;
use super::kernel::HalfedgeMesh;
use super::operand::Operands;
use super::sides::{SideClassifier, SideKind};
use super::slivers::Blend;
use super::source::{Region, Source};
use crate::geometry::mesh::{Mesh, Normals};

/// Unit normals at one vertex that differ by less than this, about half a degree, are merged.
const NORMAL_TOLERANCE: f32 = 0.01;

/// The most normals at one vertex that are compared. An apex may have thousands.
const MAX_COMPARED_NORMALS: usize = 32;

/// The factor on the deviation of a curved region that may have been moved clear of another.
const MOVED_DEVIATION: f32 = 3.0;

/// The deviation of a step, in units of the width of the curved triangles beside it. A step stands
/// across the surface, and would otherwise hide a silhouette that passes this near to it.
const STEP_DEVIATION: f64 = 1.5;

struct Assembler<'a> {
    result: &'a HalfedgeMesh,
    operands: &'a Operands,
    findings: &'a Findings,
    sources: Vec<Source>,
    steps: Vec<Option<Bend>>,
}

/// Returns the mesh in the coordinates that the `frame` was made in.
pub fn assemble(
    result: &HalfedgeMesh,
    operands: &Operands,
    findings: &Findings,
    frame: Frame,
) -> Mesh {
    let Blend { sources, steps } = Blend::new(result, operands, findings);
    let kinds = SideClassifier { result, operands, findings, sources: &sources }.classify();
    let assembler = Assembler { result, operands, findings, sources, steps };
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

    for (triangle, kinds) in order.iter().map(|&it| kinds[it]).enumerate() {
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
            if let Some(bend) = self.steps[triangle] {
                *deviation = (STEP_DEVIATION * bend.width()) as f32;
            } else if self.is_in_contact(self.operands.region(self.sources[triangle])) {
                *deviation *= MOVED_DEVIATION;
            }
        }
        piece
    }

    fn is_in_contact(&self, region: Region) -> bool {
        let mut later = self.findings.contacts.range([region, Region { operand: 0, index: 0 }]..);
        later.next().is_some_and(|([first, _], _)| *first == region)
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
