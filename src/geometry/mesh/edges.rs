//! Finds the edges of a line drawing: silhouettes, creases and borders.

use glam::{DVec4, Vec3, Vec4Swizzles};
use rayon::prelude::*;

use super::adjacency::CHUNK;
use super::chain::{self, EdgeChain};
use super::facets::{Facet, FacetedMesh};
use super::ridges::find_ridges;
use super::silhouette::SilhouetteTracer;
use super::triangle_mesh::Mesh;
use crate::base::unit_vector;
use crate::geometry::camera::Projector;

/// An edge is a crease if its faces' normals differ by more than this many degrees. At 35, a
/// model of a rod with twelve sides still counts as round.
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
    let classes = match selection {
        EdgeSelection::All => mesh.filter_map_edges(|ends, sides| {
            let is_face_edge =
                |&side: &u32| !mesh.diagonals.contains(side as usize / 3, side as usize % 3);
            (sides.len() == 1 || sides.iter().any(is_face_edge)).then_some(EdgeClass::Feature(ends))
        }),
        EdgeSelection::Feature if is_smooth => classify_smooth(mesh),
        EdgeSelection::Feature => classify_faceted(&FacetedMesh::new(mesh), projector.eye()),
    };
    let (mut lines, mut silhouettes, mut seams) = (Vec::new(), Vec::new(), Vec::new());
    for class in classes {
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

/// Classifies the edges of a mesh by the normals of its triangles.
fn classify_faceted(faceted: &FacetedMesh, eye: DVec4) -> Vec<EdgeClass> {
    let FacetedMesh { mesh, facets } = faceted;
    let crease_cosine = unit_vector(CREASE_ANGLE).x as f32;
    let ridges = find_ridges(faceted, CREASE_ANGLE);
    let faces_eye = |(facet, triangle): (&Facet, &[u32; 3])| {
        let view = eye.xyz() - mesh.positions[triangle[0] as usize] * eye.w;
        // The margin makes faces seen exactly edge-on back faces, whatever the rounding.
        facet.normal.as_dvec3().dot(view) > 1e-6 * view.abs().max_element()
    };
    let is_front: Vec<bool> =
        facets.par_iter().zip(&mesh.triangles).with_min_len(CHUNK).map(faces_eye).collect();
    mesh.filter_map_edges(|ends, sides| {
        let normal_of = |triangle: usize| facets[triangle].normal;
        let Some(sides) = manifold_sides(mesh, sides, normal_of, crease_cosine) else {
            return Some(EdgeClass::Feature(ends));
        };
        let [a, b] = faceted.normals_across(sides);
        if a == Vec3::ZERO || b == Vec3::ZERO {
            None
        } else if a.dot(b) < crease_cosine || ridges.binary_search(&ends).is_ok() {
            Some(EdgeClass::Feature(ends))
        } else {
            let [a, b] = sides.map(|side| is_front[side as usize / 3]);
            (a != (b != mesh.is_flipped_across(sides))).then_some(EdgeClass::Silhouette(ends))
        }
    })
}

/// Classifies the edges of a mesh by its normals at their ends.
fn classify_smooth(mesh: &Mesh) -> Vec<EdgeClass> {
    let crease_cosine = unit_vector(CREASE_ANGLE).x as f32;
    let corners = mesh.normals.corners.as_flattened();
    let normal_of = |triangle: usize| {
        let [a, b, c] = mesh.corners(triangle);
        (b - a).cross(c - a).normalize_or_zero().as_vec3()
    };
    let is_crease = |&side: &u32| mesh.creases.contains(side as usize / 3, side as usize % 3);
    mesh.filter_map_edges(|ends, sides| {
        let pair = manifold_sides(mesh, sides, normal_of, crease_cosine);
        let Some(sides) = pair.filter(|_| !sides.iter().any(is_crease)) else {
            return Some(EdgeClass::Feature(ends));
        };
        let [a, b] = sides.map(|side| mesh.ends_of(side).map(|corner| corners[corner as usize]));
        if a == b {
            return None;
        }
        let sign = if mesh.is_flipped_across(sides) { -1.0 } else { 1.0 };
        let vector = |index: u32| mesh.normals.values[index as usize];
        let is_sharp = (0..2).all(|end| sign * vector(a[end]).dot(vector(b[end])) < crease_cosine);
        Some(if is_sharp { EdgeClass::Feature(ends) } else { EdgeClass::NormalSeam(sides) })
    })
}

/// Returns the two sides along a manifold edge, or `None` at a border or where three or more faces
/// meet. Coincident faces count as one, because many models store a thin wall as two.
#[inline]
fn manifold_sides(
    mesh: &Mesh,
    sides: &[u32],
    normal_of: impl Fn(usize) -> Vec3,
    crease_cosine: f32,
) -> Option<[u32; 2]> {
    if let [a, b] = *sides {
        return Some([a, b]);
    }
    // Faces overlap if their normals agree once their sides run the same way.
    let overlap = |a: u32, b: u32| {
        let sign = if mesh.is_flipped_across([a, b]) { 1.0 } else { -1.0 };
        sign * normal_of(a as usize / 3).dot(normal_of(b as usize / 3)) >= crease_cosine
    };
    let mut others = sides[1..].iter().copied().filter(|&side| !overlap(sides[0], side));
    let second = others.next()?;
    others.all(|side| overlap(second, side)).then_some([sides[0], second])
}

pub struct PartEdges;
