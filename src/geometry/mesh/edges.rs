//! Finds the edges of a line drawing: silhouettes, creases and borders.

use glam::{DVec4, Vec3, Vec4Swizzles};
use rayon::prelude::*;

use super::buckets::Buckets;
use super::chain::{self, EdgeChain};
use super::corners::next_corner;
use super::normals::CHUNK;
use super::silhouette::SilhouetteTracer;
use super::triangle_mesh::Mesh;
use crate::base::unit_vector;
use crate::geometry::camera::Projector;

/// An edge is a crease if its faces' normals differ by more than this many degrees. At 35, a
/// twelve-sided prism still counts as round.
pub const CREASE_ANGLE: f64 = 35.0;

/// Which lines of a surface to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeSelection {
    /// Silhouettes, creases and borders.
    Feature,
    /// Every edge of every face. A curved surface gets its feature edges and a grid of isolines.
    All,
}

/// Why an edge matters to the drawing.
enum EdgeClass {
    /// A crease, border or other edge that is drawn in every view. Holds its two vertices.
    Feature([u32; 2]),
    /// An edge between a front face and a back face. Holds its two vertices.
    Silhouette([u32; 2]),
    /// An edge across which the normals jump, but by too little for a crease. A smooth silhouette
    /// may run along it. Holds its two sides.
    NormalSeam([u32; 2]),
}

/// Finds the selected edges of `mesh` as seen through `projector`.
///
/// If `is_curved`, silhouettes are lifted from the triangles onto the surface that they
/// approximate.
pub fn find_edges(
    mesh: &Mesh,
    projector: &Projector,
    selection: EdgeSelection,
    is_curved: bool,
) -> Vec<EdgeChain> {
    let is_smooth = !mesh.normals.is_empty();
    let crease_cosine = unit_vector(CREASE_ANGLE).x as f32;
    let classes = match selection {
        EdgeSelection::All => classify(mesh, |ends, sides| {
            let is_face_edge =
                |&side: &u32| !mesh.diagonals.contains(side as usize / 3, side as usize % 3);
            (sides.len() == 1 || sides.iter().any(is_face_edge)).then_some(EdgeClass::Feature(ends))
        }),
        EdgeSelection::Feature if is_smooth => classify(mesh, |ends, sides| {
            let class = |pair| classify_smooth(mesh, ends, pair, crease_cosine);
            manifold_sides(mesh, ends, sides, crease_cosine)
                .map_or(Some(EdgeClass::Feature(ends)), class)
        }),
        EdgeSelection::Feature => {
            let faces = face_orientations(mesh, projector.eye());
            classify(mesh, |ends, sides| {
                let class = |pair| classify_flat(mesh, &faces, ends, pair, crease_cosine);
                manifold_sides(mesh, ends, sides, crease_cosine)
                    .map_or(Some(EdgeClass::Feature(ends)), class)
            })
        }
    };
    let (mut lines, mut silhouettes, mut seams) = (Vec::new(), Vec::new(), Vec::new());
    for class in classes.into_iter().flatten() {
        match class {
            EdgeClass::Feature(ends) => lines.push(ends),
            EdgeClass::Silhouette(ends) => silhouettes.push(ends),
            EdgeClass::NormalSeam(sides) => seams.push(sides),
        }
    }
    let mut chains = chain::join_segments(&mesh.positions, &lines, false);
    chains.extend(chain::join_segments(&mesh.positions, &silhouettes, true));
    if selection == EdgeSelection::Feature && is_smooth {
        chains.extend(SilhouetteTracer::new(mesh, projector, is_curved).chains(&seams));
    }
    chains
}

/// Calls `class` in parallel on every edge, with its two vertices and the sides along it. The order
/// of the results does not depend on the number of threads.
fn classify(
    mesh: &Mesh,
    class: impl Fn([u32; 2], &[u32]) -> Option<EdgeClass> + Sync,
) -> Vec<Vec<EdgeClass>> {
    let (corners, count) = (mesh.triangles.as_flattened(), mesh.positions.len());
    let lower_ends = mesh.triangles.iter().flat_map(|&[a, b, c]| [a.min(b), b.min(c), c.min(a)]);
    let sides_from = Buckets::new(count, lower_ends);
    let chunk = |chunk: usize| {
        let (mut classes, mut fan, mut sides) = (Vec::new(), Vec::new(), Vec::new());
        for low in chunk * CHUNK..count.min((chunk + 1) * CHUNK) {
            let high = |side: u32| corners[side as usize].max(corners[next_corner(side) as usize]);
            fan.clear();
            fan.extend(sides_from.get(low).iter().map(|&side| (high(side), side)));
            fan.sort_unstable_by_key(|&(high, side)| u64::from(high) << 32 | u64::from(side));
            for edge in fan.chunk_by(|a, b| a.0 == b.0).filter(|edge| edge[0].0 as usize != low) {
                sides.clear();
                sides.extend(edge.iter().map(|&(_, side)| side));
                classes.extend(class([low as u32, edge[0].0], &sides));
            }
        }
        classes
    };
    (0..count.div_ceil(CHUNK)).into_par_iter().map(chunk).collect()
}

/// Returns the two sides along a manifold edge, or `None` at a border or where three or more faces
/// meet. Coincident faces count as one, because many models store a thin wall as two.
#[inline]
fn manifold_sides(
    mesh: &Mesh,
    ends: [u32; 2],
    sides: &[u32],
    crease_cosine: f32,
) -> Option<[u32; 2]> {
    if let [a, b] = *sides {
        return Some([a, b]);
    }
    let [from, to] = ends.map(|vertex| mesh.positions[vertex as usize]);
    let face_normal = |side: u32| {
        let opposite = mesh.triangles.as_flattened()[next_corner(next_corner(side)) as usize];
        (to - from).cross(mesh.positions[opposite as usize] - from).normalize_or_zero().as_vec3()
    };
    let overlap = |a: u32, b: u32| face_normal(a).dot(face_normal(b)) >= crease_cosine;
    let mut others = sides[1..].iter().copied().filter(|&side| !overlap(sides[0], side));
    let second = others.next()?;
    others.all(|side| overlap(second, side)).then_some([sides[0], second])
}

/// Returns each triangle's unit normal (zero if it has no area), and whether it faces the eye.
fn face_orientations(mesh: &Mesh, eye: DVec4) -> Vec<(Vec3, bool)> {
    let face = |triangle: usize| {
        let [a, b, c] = mesh.corners(triangle);
        let (normal, view) = ((b - a).cross(c - a).normalize_or_zero(), eye.xyz() - a * eye.w);
        // The margin makes faces seen exactly edge-on back faces, whatever the rounding.
        (normal.as_vec3(), normal.dot(view) > 1e-6 * view.abs().max_element())
    };
    (0..mesh.triangles.len()).into_par_iter().with_min_len(CHUNK).map(face).collect()
}

/// Classifies a manifold edge by the normals of its two triangles.
fn classify_flat(
    mesh: &Mesh,
    faces: &[(Vec3, bool)],
    ends: [u32; 2],
    sides: [u32; 2],
    crease_cosine: f32,
) -> Option<EdgeClass> {
    let [(a, is_front_a), (b, is_front_b)] = sides.map(|side| faces[side as usize / 3]);
    let is_flipped = mesh.is_flipped_across(sides);
    if a == Vec3::ZERO || b == Vec3::ZERO {
        None
    } else if a.dot(if is_flipped { -b } else { b }) < crease_cosine {
        Some(EdgeClass::Feature(ends))
    } else {
        (is_front_a != (is_front_b != is_flipped)).then_some(EdgeClass::Silhouette(ends))
    }
}

/// Classifies a manifold edge by the mesh's normals at its ends.
fn classify_smooth(
    mesh: &Mesh,
    ends: [u32; 2],
    sides: [u32; 2],
    crease_cosine: f32,
) -> Option<EdgeClass> {
    let corners = mesh.normals.corners.as_flattened();
    let [a, b] = sides.map(|side| mesh.ends_of(side).map(|corner| corners[corner as usize]));
    if a == b {
        return None;
    }
    let sign = if mesh.is_flipped_across(sides) { -1.0 } else { 1.0 };
    let vector = |index: u32| mesh.normals.values[index as usize];
    let is_sharp = (0..2).all(|end| sign * vector(a[end]).dot(vector(b[end])) < crease_cosine);
    Some(if is_sharp { EdgeClass::Feature(ends) } else { EdgeClass::NormalSeam(sides) })
}
