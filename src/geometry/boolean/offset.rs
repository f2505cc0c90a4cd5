//! Moves faces along their normals, and moves flat ones back.
//!
//! Flush flat faces are parted by little more than rounding, and put back after the operation, so
//! their result is exact. Curved ones stay where they are put, which is within the tolerance. Back
//! in place, their meshes would cross again.

use std::cmp::{Reverse, max_by_key};

use glam::DVec3;
use rayon::prelude::*;

use super::kernel::HalfedgeMesh;
use super::operand::Operands;
use super::separation::{FLUSH_OFFSET, Offset, Separation};

/// The factor on each move, which covers the angle between a triangle and its corners' normals.
const SAFETY_FACTOR: f64 = 1.25;

/// The sine of the least angle between a normal and the others at a vertex, for its face to be
/// placed exactly. The vertex would otherwise slide a long way.
const MIN_INDEPENDENCE: f64 = 0.2;

/// The same for putting faces back, where every distance is tiny.
const MIN_RESTORED_INDEPENDENCE: f64 = 0.01;

/// The cosine above which faces that should move opposite ways are in conflict.
const PARALLEL_COSINE: f64 = 0.97;

/// A bound on how far parting flush faces moves a vertex, in units of the flush distance.
pub const MAX_FLUSH_MOVE: f64 = 8.0 * FLUSH_OFFSET;

const MIN_VERTICES_PER_JOB: usize = 1024;

/// Asks that a vertex move by `distance` along the unit `normal`.
#[derive(Clone, Copy)]
struct Constraint {
    normal: DVec3,
    distance: f64,
}

/// Moves two meshes clear of each other.
pub fn separate(
    [first, second]: [&mut HalfedgeMesh; 2],
    separation: &Separation,
    operands: &Operands,
) {
    let moves = vertex_moves(second, &separation.offsets[1], operands);
    // A vertex cannot follow two faces that look opposite ways from one plane.
    let has_failed = |Offset { triangle, distance, .. }: Offset| {
        let normal = operands.face(second.source(triangle)).normal;
        let moved = |vertex| moves.binary_search_by_key(&vertex, |it| it.0).map(|k| moves[k].1);
        let vectors = second.vertices(triangle).map(|vertex| moved(vertex).unwrap_or_default());
        vectors.iter().any(|vector| vector.dot(normal) / distance < 0.5)
    };
    let fallbacks = separation.fallbacks.iter().filter(|it| has_failed(it[0])).map(|it| it[1]);
    let offsets = Vec::from_iter(fallbacks.chain(separation.offsets[0].iter().copied()));
    first.displace(&vertex_moves(first, &offsets, operands));
    second.displace(&moves);
}

/// Returns the moves, in order of their vertices, that take triangles by at least their `offsets`
/// and keep the other flat faces in their planes.
fn vertex_moves(
    mesh: &HalfedgeMesh,
    offsets: &[Offset],
    operands: &Operands,
) -> Vec<(usize, DVec3)> {
    if offsets.is_empty() {
        return Vec::new();
    }
    let priority = |offset: Offset| {
        let is_curved = !operands.bend(mesh.source(offset.triangle)).is_flat();
        (is_curved, offset.is_required, offset.distance.abs().to_bits())
    };
    let none = |triangle: usize| Offset { triangle, distance: 0.0, is_required: false };
    let mut chosen = Vec::from_iter((0..mesh.triangle_count()).map(none));
    for &offset in offsets {
        chosen[offset.triangle] = max_by_key(chosen[offset.triangle], offset, |&it| priority(it));
    }
    let move_of = |&(vertex, side): &(usize, usize)| {
        let mut constraints = Vec::new();
        for offset in mesh.fan(side).map(|triangle| chosen[triangle]) {
            let face = operands.face(mesh.source(offset.triangle));
            let (normal, distance) =
                (face.normal_at(mesh.position(vertex)), SAFETY_FACTOR * offset.distance);
            if face.bend.is_flat() || distance != 0.0 {
                constraints.push((priority(offset), Constraint { normal, distance }));
            }
        }
        constraints.sort_by_key(|&(priority, _)| Reverse(priority));
        (vertex, solve_at_least(constraints.into_iter().map(|(_, constraint)| constraint)))
    };
    let mut vertices = mesh.vertices_of(offsets.iter().map(|offset| offset.triangle));
    vertices.sort_unstable();
    vertices.par_iter().with_min_len(MIN_VERTICES_PER_JOB).map(move_of).collect()
}

/// Puts the vertices of a result back in the planes of their flat sources, and collapses the steps
/// that are left with no width. `flush_distance` is that of the operation's separation.
pub fn restore_planes(
    mut mesh: HalfedgeMesh,
    operands: &Operands,
    flush_distance: f64,
) -> Option<HalfedgeMesh> {
    let max_move = MAX_FLUSH_MOVE * flush_distance;
    snap_to_planes(&mut mesh, operands, max_move);
    // A vertex that lies in only two planes has slid along their edge. Merging it with a corner may
    // keep the position of either, so the corner is snapped again.
    mesh = mesh.without_degenerates(max_move)?;
    snap_to_planes(&mut mesh, operands, 2.0 * max_move);
    mesh.without_degenerates(flush_distance)
}

fn snap_to_planes(mesh: &mut HalfedgeMesh, operands: &Operands, max_move: f64) {
    let is_flat = |&triangle: &usize| operands.bend(mesh.source(triangle)).is_flat();
    let move_of = |&(vertex, side): &(usize, usize)| {
        let constraints = mesh.fan(side).filter(is_flat).map(|triangle| {
            let face = operands.face(mesh.source(triangle));
            Constraint {
                normal: face.normal,
                distance: -face.plane_distance(mesh.position(vertex)),
            }
        });
        let near = constraints.filter(|constraint| constraint.distance.abs() <= max_move);
        (vertex, solve(near, MIN_RESTORED_INDEPENDENCE))
    };
    let vertices = mesh.vertices_of((0..mesh.triangle_count()).filter(is_flat));
    let moves: Vec<_> =
        vertices.par_iter().with_min_len(MIN_VERTICES_PER_JOB).map(move_of).collect();
    mesh.displace(&moves);
}

/// Returns the shortest vector that meets the constraints, by Gram-Schmidt orthogonalisation. One
/// whose normal depends on those before it is ignored.
fn solve(constraints: impl Iterator<Item = Constraint>, min_independence: f64) -> DVec3 {
    let (mut vector, mut basis, mut rank) = (DVec3::ZERO, [DVec3::ZERO; 3], 0);
    for Constraint { normal, distance } in constraints {
        let free = basis.iter().fold(normal, |free, &axis| free.reject_from_normalized(axis));
        if rank < 3 && free.length() > min_independence {
            vector += free * ((distance - normal.dot(vector)) / free.length_squared());
            basis[rank] = free.normalize();
            rank += 1;
        }
    }
    vector
}

/// Like [`solve`], but then goes farther for any ignored face that has moved too little (Kaczmarz's
/// method). Of two constraints in conflict, the earlier wins.
fn solve_at_least(constraints: impl Iterator<Item = Constraint>) -> DVec3 {
    /// A pole may have thousands of triangles, which all ask for much the same.
    const MAX_CONSTRAINTS: usize = 64;
    const MAX_CORRECTIONS: usize = 32;
    let mut accepted = Vec::<Constraint>::new();
    for new in constraints {
        let conflicts = |old: &Constraint| {
            let cosine = old.normal.dot(new.normal);
            cosine.abs() > PARALLEL_COSINE && cosine * old.distance * new.distance < 0.0
        };
        let repeats = |old: &Constraint| old.normal.distance_squared(new.normal) < 1e-6;
        if accepted.len() < MAX_CONSTRAINTS
            && !accepted.iter().any(|it| conflicts(it) || repeats(it))
        {
            accepted.push(new);
        }
    }
    let mut vector = solve(accepted.iter().copied(), MIN_INDEPENDENCE);
    for _ in 0..MAX_CORRECTIONS {
        let share = |it: &Constraint| it.normal.dot(vector) / it.distance;
        let moving = accepted.iter().filter(|it| it.distance != 0.0);
        match moving.min_by(|a, b| share(a).total_cmp(&share(b))) {
            Some(worst) if SAFETY_FACTOR * share(worst) < 1.0 => {
                vector += worst.normal * (worst.distance - worst.normal.dot(vector));
            }
            _ => break,
        }
    }
    vector
}
