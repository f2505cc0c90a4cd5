//! The lines that a draughtsman would draw on a skin.

use glam::{DVec4, Vec3, Vec4Swizzles};
use rayon::prelude::*;

use super::buckets::Buckets;
use super::chain::{self, EdgeChain};
use super::normals::{CHUNK, Normals, next_corner};
use super::silhouette::SilhouetteTracer;
use super::tessellation::Tessellation;
use super::triangle_mesh::Mesh;
use crate::base::unit_vector;
use crate::geometry::camera::Projector;

/// Faces that meet at more degrees than this make a crease. A twelve-sided prism is still round.
pub const CREASE_ANGLE: f64 = 35.0;

/// Which lines of a surface to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeSelection {
    /// Silhouettes, creases and borders.
    Feature,
    /// The faces' own edges. A curved surface has its features and a grid of its parameters.
    All,
}

/// What an edge is to the drawing. A side of a triangle is named by the corner at which it starts.
enum EdgeClass {
    Feature([u32; 2]),
    /// Between a face that is turned to the eye and one that is not.
    Silhouette([u32; 2]),
    /// Between two sides whose normals differ, but too little for a crease.
    NormalSeam([u32; 2]),
}

/// The chains of `skin` in a view. If it `is_curved`, its silhouettes are lifted from the
/// triangles on to the true surface.
pub fn find_edges(
    tessellation: &Tessellation,
    projector: &Projector,
    selection: EdgeSelection,
    is_curved: bool,
) -> Vec<EdgeChain> {
    let mesh = &*tessellation.mesh;
    let crease_cosine = unit_vector(CREASE_ANGLE).x as f32;
    let classes = match (selection, &tessellation.normals) {
        (EdgeSelection::All, _) => classify(mesh, |ends, sides| {
            let is_face_edge = |&side: &u32| {
                mesh.diagonals.get(side as usize / 3).is_none_or(|bits| bits >> (side % 3) & 1 == 0)
            };
            (sides.len() == 1 || sides.iter().any(is_face_edge)).then_some(EdgeClass::Feature(ends))
        }),
        (EdgeSelection::Feature, Some(normals)) => classify(mesh, |ends, sides| {
            let class = |pair| classify_smooth(mesh, normals, ends, pair, crease_cosine);
            pair(mesh, ends, sides, crease_cosine).map_or(Some(EdgeClass::Feature(ends)), class)
        }),
        (EdgeSelection::Feature, None) => {
            let faces = faces(mesh, projector.eye());
            classify(mesh, |ends, sides| {
                let class = |pair| classify_flat(mesh, &faces, ends, pair, crease_cosine);
                pair(mesh, ends, sides, crease_cosine).map_or(Some(EdgeClass::Feature(ends)), class)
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
    if let (EdgeSelection::Feature, Some(normals)) = (selection, &tessellation.normals) {
        chains.extend(SilhouetteTracer::new(mesh, normals, projector, is_curved).chains(&seams));
    }
    chains
}

/// Asks `role` about every edge, given its two vertices and the sides that lie along it.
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

/// The two sides along an edge, unless it is a border or a fork. Faces that lie on one another, as
/// the two faces of a sheet do in many models, count as one.
#[inline]
fn pair(mesh: &Mesh, ends: [u32; 2], sides: &[u32], crease_cosine: f32) -> Option<[u32; 2]> {
    if let [a, b] = *sides {
        return Some([a, b]);
    }
    let [from, to] = ends.map(|vertex| mesh.positions[vertex as usize]);
    let face_normal = |side: u32| {
        let tip = mesh.triangles.as_flattened()[next_corner(next_corner(side)) as usize];
        (to - from).cross(mesh.positions[tip as usize] - from).normalize_or_zero().as_vec3()
    };
    let overlap = |a: u32, b: u32| face_normal(a).dot(face_normal(b)) >= crease_cosine;
    let mut others = sides[1..].iter().copied().filter(|&side| !overlap(sides[0], side));
    let second = others.next()?;
    others.all(|side| overlap(second, side)).then_some([sides[0], second])
}

/// The unit normal of each triangle, or zero, and whether it is turned to the eye.
fn faces(mesh: &Mesh, eye: DVec4) -> Vec<(Vec3, bool)> {
    let face = |triangle: usize| {
        let [a, b, c] = mesh.corners(triangle);
        let (normal, view) = ((b - a).cross(c - a).normalize_or_zero(), eye.xyz() - a * eye.w);
        // Rounding must not decide for faces that are seen exactly edge on.
        (normal.as_vec3(), normal.dot(view) > 1e-6 * view.abs().max_element())
    };
    (0..mesh.triangles.len()).into_par_iter().with_min_len(CHUNK).map(face).collect()
}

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

fn classify_smooth(
    mesh: &Mesh,
    normals: &Normals,
    ends: [u32; 2],
    sides: [u32; 2],
    crease_cosine: f32,
) -> Option<EdgeClass> {
    let corners = normals.corners.as_flattened();
    let [a, b] = sides.map(|side| mesh.ends_of(side).map(|corner| corners[corner as usize]));
    if a == b {
        return None;
    }
    let sign = if mesh.is_flipped_across(sides) { -1.0 } else { 1.0 };
    let vector = |index: u32| normals.vectors[index as usize];
    let is_sharp = (0..2).all(|end| sign * vector(a[end]).dot(vector(b[end])) < crease_cosine);
    Some(if is_sharp { EdgeClass::Feature(ends) } else { EdgeClass::NormalSeam(sides) })
}
