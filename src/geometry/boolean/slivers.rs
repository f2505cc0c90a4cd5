//! Blends the steps that are too narrow to see into the faces beside them.
//!
//! Where a ball ends a rod of the same radius, a ring of the rod's flat end is left between their
//! meshes. It is narrower than the tolerance, but has two creases. Given the source of a neighbour,
//! it takes that one's normals and colour, and the surface is smooth across it.

use super::contact::Findings;
use super::face::Bend;
use super::kernel::HalfedgeMesh;
use super::offset::MAX_FLUSH_MOVE;
use super::operand::Operands;
use super::source::{Region, Source};

/// The widest step, in units of the sag of the faces beside it.
pub const MAX_STEP_WIDTH: f64 = 6.0;

/// The most slivers side by side that a source is passed across.
const MAX_PASSES: usize = 32;

/// The triangles of a result, with its slivers blended in.
pub struct Blend {
    /// The source from which each triangle takes its attributes.
    pub sources: Vec<Source>,
    /// For each triangle of a step, the bend of the curved face beside it.
    pub steps: Vec<Option<Bend>>,
}

impl Blend {
    pub fn new(mesh: &HalfedgeMesh, operands: &Operands, findings: &Findings) -> Self {
        let triangles = 0..mesh.triangle_count();
        let mut sources = Vec::from_iter(triangles.clone().map(|triangle| mesh.source(triangle)));
        let steps = find_steps(mesh, operands, findings);
        let is_degenerate = |triangle: usize| {
            let rounding = operands[sources[triangle]].precision.max(10.0 * mesh.epsilon());
            width(mesh, triangle) <= MAX_FLUSH_MOVE * rounding
        };
        let mut is_sliver =
            Vec::from_iter(triangles.clone().map(|it| steps[it].is_some() || is_degenerate(it)));
        let mut slivers = Vec::from_iter(triangles.filter(|&triangle| is_sliver[triangle]));
        for _ in 0..MAX_PASSES {
            let host = |&sliver: &usize| Some((sliver, find_host(mesh, sliver, &is_sliver)?));
            for (sliver, host) in Vec::from_iter(slivers.iter().filter_map(host)) {
                (sources[sliver], is_sliver[sliver]) = (sources[host], false);
            }
            slivers.retain(|&sliver| is_sliver[sliver]);
        }
        Self { sources, steps }
    }
}

/// Returns the neighbour along a sliver that is not one itself.
fn find_host(mesh: &HalfedgeMesh, sliver: usize, is_sliver: &[bool]) -> Option<usize> {
    let lengths = side_lengths(mesh, sliver);
    let longest = lengths.into_iter().fold(0.0, f64::max);
    // A short side is the end of the step, where some other face may meet it.
    let sides = (0..3).filter(|&k| lengths[k] >= 0.25 * longest);
    let sides = sides.filter(|&k| !is_sliver[mesh.neighbour(3 * sliver + k)]);
    let side = sides.max_by(|&a, &b| lengths[a].total_cmp(&lengths[b]))?;
    Some(mesh.neighbour(3 * sliver + side))
}

/// The triangles around a vertex.
#[derive(Clone, Default)]
struct Star {
    regions: Vec<Region>,
    /// The deepest of their [`Operands::step_bend`].
    bend: Bend,
}

/// Finds the narrow triangles that lie between two regions in contact, by flood fill from those
/// that touch both.
fn find_steps(mesh: &HalfedgeMesh, operands: &Operands, findings: &Findings) -> Vec<Option<Bend>> {
    let mut steps = vec![None; mesh.triangle_count()];
    if findings.contacts.is_empty() {
        return steps;
    }
    let region = |triangle: usize| operands.region(mesh.source(triangle));
    let mut stars = vec![Star::default(); mesh.vertex_count()];
    for triangle in (0..steps.len()).filter(|&it| operands.is_fine(mesh.source(it))) {
        for vertex in mesh.vertices(triangle) {
            let Star { regions, bend } = &mut stars[vertex];
            regions.extend(Some(region(triangle)).filter(|region| !regions.contains(region)));
            *bend = bend.deeper(operands.step_bend(mesh.source(triangle)));
        }
    }
    let stars_of = |triangle: usize| mesh.vertices(triangle).map(|vertex| &stars[vertex]);
    let bend_around = |triangle| {
        stars_of(triangle).map(|it| it.bend).into_iter().fold(Bend::default(), Bend::deeper)
    };
    let is_narrow = |&(triangle, bend): &(usize, Bend)| {
        stars_of(triangle).iter().all(|star| star.regions.len() > 1)
            && width(mesh, triangle) < MAX_STEP_WIDTH * bend.sag
    };
    let spans_contact = |&(triangle, _): &(usize, Bend)| {
        let around = stars_of(triangle).into_iter().flat_map(|star| &star.regions);
        let mut others = around.filter(|&&other| other != region(triangle));
        let all = others.clone();
        others.any(|&a| all.clone().any(|&b| findings.contacts.contains_key(&[a, b])))
    };
    let candidates = (0..steps.len()).map(|triangle| (triangle, bend_around(triangle)));
    let mut stack = Vec::from_iter(candidates.filter(is_narrow).filter(spans_contact));
    while let Some((triangle, bend)) = stack.pop() {
        if steps[triangle].is_some() {
            continue;
        }
        steps[triangle] = Some(bend);
        // Where steps meet, they leave specks of other faces between them.
        let is_speck =
            |it| side_lengths(mesh, it).iter().all(|&length| length < MAX_STEP_WIDTH * bend.sag);
        let neighbours = (0..3).map(|k| (mesh.neighbour(3 * triangle + k), bend)).filter(is_narrow);
        stack.extend(neighbours.filter(|&(it, _)| region(it) == region(triangle) || is_speck(it)));
    }
    steps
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
