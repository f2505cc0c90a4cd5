//! Moves faces along their normals, and moves flat ones back.
//!
//! Flush flat faces are parted by little more than rounding, and put back after the operation, so
//! their result is exact. Curved ones stay where they are put, which is within the tolerance. Back
//! in place, their meshes would cross again.

use glam::DVec3;
use rayon::prelude::*;

use super::contact::{FLUSH_OFFSET, Offset};
use super::kernel::HalfedgeMesh;
use super::operand::Operands;
use super::tree::Operation;

/// The factor on each move, which covers the angle between a triangle and its corners' normals.
const SAFETY_FACTOR: f64 = 1.25;

/// The sine of the least angle between a normal and the others at a vertex, for its face to be
/// placed exactly. The vertex would otherwise slide a long way.
const MIN_INDEPENDENCE: f64 = 0.2;

/// The same for putting faces back, where every distance is tiny.
const MIN_RESTORED_INDEPENDENCE: f64 = 0.01;

/// The cosine above which faces that should move opposite ways are in conflict.
const PARALLEL_COSINE: f64 = 0.97;

/// Asks that a vertex move by `distance` along the unit `normal`.
#[derive(Clone, Copy)]
struct Constraint {
    normal: DVec3,
    distance: f64,
}

/// Moves triangles of `mesh` by at least their `offsets`, keeping the other flat faces in their
/// planes where it can.
pub fn apply_offsets(
    mesh: &mut HalfedgeMesh,
    offsets: &[Offset],
    operands: &Operands,
    operation: Operation,
) {
    if offsets.is_empty() {
        return;
    }
    // A flat face that is asked to move both ways takes the one that can leave no skin or gap.
    let safe_sign = if operation == Operation::Intersection { -1.0 } else { 1.0 };
    let priority = |is_flat: bool, distance: f64| {
        (!is_flat, is_flat && distance * safe_sign > 0.0, distance.abs().to_bits())
    };
    let mut distances = vec![0.0; mesh.triangle_count()];
    for &Offset { triangle, distance } in offsets {
        let is_flat = operands.bend(mesh.source(triangle)).is_flat();
        if priority(is_flat, distance) > priority(is_flat, distances[triangle]) {
            distances[triangle] = distance;
        }
    }
    let move_of = |&(vertex, side): &(usize, usize)| {
        let mut constraints = Vec::new();
        for triangle in mesh.fan(side) {
            let face = operands.face(mesh.source(triangle));
            let (is_flat, distance) = (face.bend.is_flat(), SAFETY_FACTOR * distances[triangle]);
            let constraint = Constraint { normal: face.normal_at(mesh.position(vertex)), distance };
            if is_flat || distance != 0.0 {
                constraints.push((priority(is_flat, distance), constraint));
            }
        }
        constraints.sort_by_key(|&(priority, _)| std::cmp::Reverse(priority));
        (vertex, solve_at_least(constraints.into_iter().map(|(_, constraint)| constraint)))
    };
    let vertices = mesh.vertices_of(offsets.iter().map(|offset| offset.triangle));
    let moves: Vec<_> = vertices.par_iter().map(move_of).collect();
    mesh.displace(&moves);
}

/// Puts the vertices of a result back in the planes of their flat sources, and collapses the steps
/// that are left with no width. `flush_distance` is that of the operation's separation.
pub fn restore_planes(
    mut mesh: HalfedgeMesh,
    operands: &Operands,
    flush_distance: f64,
) -> Option<HalfedgeMesh> {
    let max_move = 2.0 * SAFETY_FACTOR * FLUSH_OFFSET * flush_distance / MIN_INDEPENDENCE;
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
    let moves: Vec<_> = vertices.par_iter().with_min_len(1024).map(move_of).collect();
    mesh.displace(&moves);
    mesh.without_degenerates(flush_distance)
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
    for Constraint { normal, distance } in accepted.iter().cycle().take(4 * accepted.len()) {
        let reached = normal.dot(vector);
        if SAFETY_FACTOR * reached * distance < distance * distance {
            vector += normal * (distance - reached);
        }
    }
    vector
}
