//! Blends the steps that are too narrow to see into the faces beside them.
//!
//! Where a ball ends a rod of the same radius, a ring of the rod's flat end is left between their
//! meshes. It is narrower than the tolerance, but has two creases. Given the source of a neighbour,
//! it takes that one's normals and colour, and the surface is smooth across it.

use super::contact::Findings;
use super::kernel::HalfedgeMesh;
use super::operand::Operands;
use super::source::{Region, Source};

/// The widest step, in units of the sag of the faces beside it.
const MAX_STEP_WIDTH: f64 = 6.0;

/// The most slivers side by side that a source is passed across.
const MAX_PASSES: usize = 32;

/// Returns the source from which each triangle should take its attributes.
pub fn blended_sources(
    mesh: &HalfedgeMesh,
    operands: &Operands,
    findings: &Findings,
) -> Vec<Source> {
    let triangles = 0..mesh.triangle_count();
    let mut sources = Vec::from_iter(triangles.clone().map(|triangle| mesh.source(triangle)));
    let mut is_sliver = find_steps(mesh, operands, findings);
    for triangle in triangles.clone() {
        let rounding = operands[sources[triangle]].precision.max(mesh.epsilon());
        is_sliver[triangle] |= width(mesh, triangle) <= 2.0 * rounding;
    }
    let mut slivers = Vec::from_iter(triangles.filter(|&triangle| is_sliver[triangle]));
    for _ in 0..MAX_PASSES {
        let host = |&sliver: &usize| {
            let lengths = side_lengths(mesh, sliver);
            let longest = lengths.into_iter().fold(0.0, f64::max);
            // A short side is the end of the step, where some other face may meet it.
            let sides = (0..3).filter(|&k| lengths[k] >= 0.25 * longest);
            let sides = sides.filter(|&k| !is_sliver[mesh.neighbour(3 * sliver + k)]);
            let side = sides.max_by(|&a, &b| lengths[a].total_cmp(&lengths[b]))?;
            Some((sliver, mesh.neighbour(3 * sliver + side)))
        };
        for (sliver, host) in Vec::from_iter(slivers.iter().filter_map(host)) {
            (sources[sliver], is_sliver[sliver]) = (sources[host], false);
        }
        slivers.retain(|&sliver| is_sliver[sliver]);
    }
    sources
}

/// Marks the narrow triangles that lie between two regions in contact.
fn find_steps(mesh: &HalfedgeMesh, operands: &Operands, findings: &Findings) -> Vec<bool> {
    let mut is_step = vec![false; mesh.triangle_count()];
    if findings.contacts.is_empty() {
        return is_step;
    }
    let region = |triangle: usize| operands.region(mesh.source(triangle));
    // For each vertex, the regions around it, and the largest sag among them.
    let mut stars = vec![(Vec::<Region>::new(), 0.0_f64); mesh.vertex_count()];
    for triangle in (0..is_step.len()).filter(|&it| operands.is_fine(mesh.source(it))) {
        for vertex in mesh.vertices(triangle) {
            let (regions, sag) = &mut stars[vertex];
            regions.extend(Some(region(triangle)).filter(|region| !regions.contains(region)));
            *sag = sag.max(operands.bend(mesh.source(triangle)).sag);
        }
    }
    let is_narrow = |triangle: usize| {
        let stars = mesh.vertices(triangle).map(|vertex| &stars[vertex]);
        let sag = stars.iter().map(|star| star.1).fold(0.0, f64::max);
        stars.iter().all(|star| star.0.len() > 1) && width(mesh, triangle) < MAX_STEP_WIDTH * sag
    };
    let spans_contact = |triangle: usize| {
        let around = mesh.vertices(triangle).into_iter().flat_map(|vertex| &stars[vertex].0);
        let mut others = around.filter(|&&other| other != region(triangle));
        let all = others.clone();
        others.any(|&a| all.clone().any(|&b| findings.contacts.contains_key(&[a, b])))
    };
    let mut stack =
        Vec::from_iter((0..is_step.len()).filter(|&it| is_narrow(it) && spans_contact(it)));
    while let Some(triangle) = stack.pop() {
        if !std::mem::replace(&mut is_step[triangle], true) {
            let neighbours = (0..3).map(|k| mesh.neighbour(3 * triangle + k));
            stack.extend(neighbours.filter(|&it| region(it) == region(triangle) && is_narrow(it)));
        }
    }
    is_step
}

fn side_lengths(mesh: &HalfedgeMesh, triangle: usize) -> [f64; 3] {
    let [a, b, c] = mesh.corners(triangle);
    [a.distance(b), b.distance(c), c.distance(a)]
}

/// Returns a triangle's height over its longest side.
fn width(mesh: &HalfedgeMesh, triangle: usize) -> f64 {
    let [a, b, c] = mesh.corners(triangle);
    let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
    ((b - a).cross(c - a).length_squared() / longest.max(f64::MIN_POSITIVE)).sqrt()
}
