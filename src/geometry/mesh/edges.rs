//! Finds the edges of a line drawing: silhouettes, creases and borders.

use std::borrow::Cow;

use glam::{DVec4, Vec3, Vec4Swizzles};
use rayon::prelude::*;

use super::adjacency::CHUNK;
use super::buckets::Buckets;
use super::chain::{self, EdgeChain};
use super::creases::{CREASE_ANGLE, CreaseAngles, FacetCreases};
use super::facets::{Facet, FacetedMesh};
use super::silhouette::SilhouetteTracer;
use super::triangle_mesh::Mesh;
use crate::base::unit_vector;
use crate::geometry::camera::Projector;

/// Which lines of a surface to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EdgeSelection {
    /// Silhouettes, creases and borders.
    Feature,
    /// Every edge of every face. A curved surface gets its feature edges and a grid of isolines.
    All,
}

/// Which lines of one part of a mesh to draw, and how.
#[derive(Clone, Copy, Debug)]
pub struct PartEdges {
    pub selection: EdgeSelection,
    /// The caller's index of its stroke. The lines of parts with the same stroke are joined.
    pub stroke: usize,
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

/// The edges that are drawn with one stroke, by their [`EdgeClass`].
#[derive(Clone, Default)]
struct ClassifiedEdges {
    features: Vec<[u32; 2]>,
    silhouettes: Vec<[u32; 2]>,
    seams: Vec<[u32; 2]>,
}

/// Finds the edges of `mesh` as seen through `projector`, and returns those of each stroke.
///
/// An edge between two `parts` belongs to the later one that has lines. If the mesh has normals and
/// any of `angles` is given, it must come from [`Mesh::with_creases`]. If `is_curved`, silhouettes
/// are lifted from the triangles onto the surface that they approximate.
pub fn find_edges(
    mesh: &Mesh,
    projector: &Projector,
    parts: &[Option<PartEdges>],
    angles: &CreaseAngles,
    is_curved: bool,
) -> Vec<Vec<EdgeChain>> {
    let mesh = &*with_exact_facets(mesh);
    let has_features = parts.iter().flatten().any(|it| it.selection == EdgeSelection::Feature);
    let is_smooth = !mesh.normals.is_empty();
    let classified = match (has_features, is_smooth) {
        (false, _) => classify(mesh, parts, |_, _| None),
        (true, true) => classify_smooth(mesh, parts, angles),
        (true, false) => classify_faceted(&FacetedMesh::new(mesh), parts, angles, projector.eye()),
    };
    let join = |edges: &ClassifiedEdges| {
        let mut chains = chain::join_segments(&mesh.positions, &edges.features, false);
        chains.extend(chain::join_segments(&mesh.positions, &edges.silhouettes, true));
        chains
    };
    let mut chains = Vec::from_iter(classified.iter().map(join));
    if has_features && is_smooth {
        let stroke_of = |triangle: usize| match parts[mesh.part_of(triangle)] {
            Some(PartEdges { selection: EdgeSelection::Feature, stroke }) => stroke as u32,
            _ => classified.len() as u32,
        };
        let traced = Buckets::new(classified.len() + 1, (0..mesh.triangles.len()).map(stroke_of));
        let mut tracer = SilhouetteTracer::new(mesh, projector, is_curved);
        for (stroke, edges) in classified.iter().enumerate() {
            chains[stroke].extend(tracer.chains(traced.get(stroke), &edges.seams));
        }
    }
    chains
}

/// In a boolean of a model and a curved solid, the model's triangles are the surface itself, though
/// they are shaded smoothly. They get their own normals, so that silhouettes follow their edges.
fn with_exact_facets(mesh: &Mesh) -> Cow<'_, Mesh> {
    if mesh.object_ids.is_empty() || mesh.normals.is_empty() {
        return Cow::Borrowed(mesh);
    }
    let is_facet = |&it: &usize| mesh.deviation[it] == 0.0 && !mesh.normals.is_flat(it);
    let triangles = Vec::from_iter((0..mesh.deviation.len()).filter(is_facet));
    if triangles.is_empty() {
        return Cow::Borrowed(mesh);
    }
    let (facets, mut mesh) = (FacetedMesh::new(mesh).facets, mesh.clone());
    for triangle in triangles.into_iter().filter(|&it| facets[it].normal != Vec3::ZERO) {
        mesh.normals.corners[triangle] = [mesh.normals.push_value(facets[triangle].normal); 3];
    }
    Cow::Owned(mesh)
}

/// Sorts the edges by stroke and class. `feature` classifies those of parts that draw only their
/// features, given the two vertices and the sides.
fn classify(
    mesh: &Mesh,
    parts: &[Option<PartEdges>],
    feature: impl Fn([u32; 2], &[u32]) -> Option<EdgeClass> + Sync,
) -> Vec<ClassifiedEdges> {
    let is_face_edge = |&side: &u32| !mesh.diagonals.contains(side as usize / 3, side as usize % 3);
    let classes = mesh.filter_map_edges(|ends, sides| {
        let adjacent = sides.iter().map(|&side| mesh.part_of(side as usize / 3));
        let adjacent = adjacent.filter_map(|part| Some((part, parts[part]?)));
        let (_, owner) = adjacent.clone().max_by_key(|it| it.0)?;
        let class = match adjacent.clone().any(|it| it.1.selection == EdgeSelection::All) {
            true => (sides.len() == 1 || sides.iter().any(is_face_edge))
                .then_some(EdgeClass::Feature(ends)),
            false => feature(ends, sides),
        };
        Some((owner.stroke as u32, class?))
    });
    let stroke_count = parts.iter().flatten().map(|it| it.stroke + 1).max().unwrap_or(0);
    let mut classified = vec![ClassifiedEdges::default(); stroke_count];
    for (stroke, class) in classes {
        let edges = &mut classified[stroke as usize];
        match class {
            EdgeClass::Feature(ends) => edges.features.push(ends),
            EdgeClass::Silhouette(ends) => edges.silhouettes.push(ends),
            EdgeClass::NormalSeam(sides) => edges.seams.push(sides),
        }
    }
    classified
}

/// Classifies the edges of a mesh by the normals of its triangles.
fn classify_faceted(
    faceted: &FacetedMesh,
    parts: &[Option<PartEdges>],
    angles: &CreaseAngles,
    eye: DVec4,
) -> Vec<ClassifiedEdges> {
    let FacetedMesh { mesh, facets } = faceted;
    let FacetCreases { angle, ridges } = angles.of_facets(faceted);
    let [crease_cosine, overlap_cosine] = [angle, CREASE_ANGLE].map(|it| unit_vector(it).x as f32);
    let faces_eye = |(facet, triangle): (&Facet, &[u32; 3])| {
        let view = eye.xyz() - mesh.positions[triangle[0] as usize] * eye.w;
        // The margin makes faces seen exactly edge-on back faces, whatever the rounding.
        facet.normal.as_dvec3().dot(view) > 1e-6 * view.abs().max_element()
    };
    let is_front: Vec<bool> =
        facets.par_iter().zip(&mesh.triangles).with_min_len(CHUNK).map(faces_eye).collect();
    classify(mesh, parts, |ends, sides| {
        let normal_of = |triangle: usize| facets[triangle].normal;
        let Some(sides) = manifold_sides(mesh, sides, normal_of, overlap_cosine) else {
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
fn classify_smooth(
    mesh: &Mesh,
    parts: &[Option<PartEdges>],
    angles: &CreaseAngles,
) -> Vec<ClassifiedEdges> {
    let crease_cosine = unit_vector(CREASE_ANGLE).x as f32;
    let corners = mesh.normals.corners.as_flattened();
    let normal_of = |triangle: usize| {
        let [a, b, c] = mesh.corners(triangle);
        (b - a).cross(c - a).normalize_or_zero().as_vec3()
    };
    classify(mesh, parts, |ends, sides| {
        let pair = manifold_sides(mesh, sides, normal_of, crease_cosine);
        let is_marked = |&side: &u32| mesh.creases.contains(side as usize / 3, side as usize % 3);
        let Some(sides) = pair.filter(|_| !sides.iter().any(is_marked)) else {
            return Some(EdgeClass::Feature(ends));
        };
        let [a, b] = sides.map(|side| mesh.ends_of(side).map(|corner| corners[corner as usize]));
        if a == b {
            return None;
        }
        let sign = if mesh.is_flipped_across(sides) { -1.0 } else { 1.0 };
        let vector = |index: u32| mesh.normals.values[index as usize];
        let is_sharp = angles.cosine_at(mesh, sides).is_none()
            && (0..2).all(|end| sign * vector(a[end]).dot(vector(b[end])) < crease_cosine);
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
    overlap_cosine: f32,
) -> Option<[u32; 2]> {
    if let [a, b] = *sides {
        return Some([a, b]);
    }
    // Faces overlap if their normals agree once their sides run the same way.
    let overlap = |a: u32, b: u32| {
        let sign = if mesh.is_flipped_across([a, b]) { 1.0 } else { -1.0 };
        sign * normal_of(a as usize / 3).dot(normal_of(b as usize / 3)) >= overlap_cosine
    };
    let mut others = sides[1..].iter().copied().filter(|&side| !overlap(sides[0], side));
    let second = others.next()?;
    others.all(|side| overlap(second, side)).then_some([sides[0], second])
}
