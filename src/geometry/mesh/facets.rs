//! Prepares a mesh that has no normals, so that its lines and its shading do not depend on how its
//! faces were triangulated.
//!
//! T-junctions are closed with triangles that have no area, as some exporters close them. Such a
//! sliver has no direction of its own, so it takes the normal of the triangle that it lies along.

use std::borrow::Cow;

use glam::Vec3;
use rayon::prelude::*;

use super::adjacency::CHUNK;
use super::t_junctions::find_fillers;
use super::triangle_mesh::Mesh;

/// A triangle whose height is less than this fraction of its length is a sliver.
const SLIVER_ASPECT: f64 = 1e-4;

/// So is one whose height is within this fraction of its largest coordinate, which is the error of a
/// few roundings in single precision, provided that it is within [`MAX_SLIVER_ASPECT`].
const ROUNDING_ERROR: f64 = 1e-6;
const MAX_SLIVER_ASPECT: f64 = 1e-2;

/// The most slivers side by side that a normal is passed across.
const MAX_SLIVER_DEPTH: usize = 32;

/// The direction and size of one triangle.
#[derive(Clone, Copy)]
pub struct Facet {
    /// Of unit length, or zero for a triangle that has no area and lies along no other.
    pub normal: Vec3,
    /// Zero for a sliver.
    pub area: f64,
}

/// A mesh with no T-junctions, and the facet of each triangle.
pub struct FacetedMesh<'a> {
    /// Vertices and triangles keep their numbers. Triangles may be added after them, and then have
    /// no attributes but their part.
    pub mesh: Cow<'a, Mesh>,
    pub facets: Vec<Facet>,
}

impl<'a> FacetedMesh<'a> {
    pub fn new(source: &'a Mesh) -> Self {
        let triangles = (0..source.triangles.len()).into_par_iter().with_min_len(CHUNK);
        let mut facets: Vec<Facet> = triangles.map(|triangle| facet(source, triangle)).collect();
        orient_slivers(source, &mut facets);
        let fillers = find_fillers(source);
        if fillers.is_empty() {
            return Self { mesh: Cow::Borrowed(source), facets };
        }
        let mut mesh = Mesh::new(source.positions.clone(), source.triangles.clone());
        mesh.diagonals = source.diagonals.clone();
        mesh.creases = source.creases.clone();
        mesh.non_ridges = source.non_ridges.clone();
        mesh.object_ids = source.object_ids.clone();
        for filler in fillers {
            mesh.object_ids.extend(source.object_ids.get(filler.host));
            mesh.triangles.push(filler.vertices);
            facets.push(Facet { area: 0.0, ..facets[filler.host] });
        }
        Self { mesh: Cow::Owned(mesh), facets }
    }

    /// Returns the normals on either side of an edge, as if the second triangle were wound like the
    /// first.
    #[inline]
    pub fn normals_across(&self, sides: [u32; 2]) -> [Vec3; 2] {
        let [a, b] = sides.map(|side| self.facets[side as usize / 3].normal);
        [a, if self.mesh.is_flipped_across(sides) { -b } else { b }]
    }
}

fn facet(mesh: &Mesh, triangle: usize) -> Facet {
    let [a, b, c] = mesh.corners(triangle);
    let cross = (b - a).cross(c - a);
    let double_area = cross.length();
    if !double_area.is_normal() {
        return Facet { normal: Vec3::ZERO, area: 0.0 };
    }
    let length = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a)).sqrt();
    let rounding = (ROUNDING_ERROR * a.abs().max_element()).min(MAX_SLIVER_ASPECT * length);
    let is_sliver = double_area < length * rounding.max(SLIVER_ASPECT * length);
    let normal = (cross * double_area.recip()).as_vec3();
    Facet { normal, area: if is_sliver { 0.0 } else { double_area / 2.0 } }
}

/// Gives each sliver the normal of the first proper triangle beyond its longest side.
fn orient_slivers(mesh: &Mesh, facets: &mut [Facet]) {
    let slivers = Vec::from_iter((0..facets.len()).filter(|&it| facets[it].area == 0.0));
    if slivers.is_empty() {
        return;
    }
    let mut is_marked = vec![false; mesh.positions.len()];
    for vertex in slivers.iter().flat_map(|&sliver| mesh.triangles[sliver]) {
        is_marked[vertex as usize] = true;
    }
    let sides = mesh.sides_between(&is_marked);
    // The triangle across the longest side, and whether it winds the opposite way.
    let beyond = |triangle: usize| {
        let corners = mesh.corners(triangle);
        let length = |k: &usize| corners[*k].distance_squared(corners[(k + 1) % 3]);
        let longest = (0..3).max_by(|a, b| length(a).total_cmp(&length(b)))?;
        let side = (3 * triangle + longest) as u32;
        let edge = mesh.edge_of(side);
        let along = sides[sides.partition_point(|other| other.0 < edge)..].iter();
        let &(_, other) = along.take_while(|it| it.0 == edge).find(|it| it.1 != side)?;
        Some((other as usize / 3, mesh.is_flipped_across([side, other])))
    };
    for sliver in slivers {
        let step = |&(triangle, is_flipped): &(usize, bool)| {
            let next = if facets[triangle].area == 0.0 { beyond(triangle) } else { None };
            next.map(|(next, flips)| (next, is_flipped != flips))
        };
        let mut path = std::iter::successors(Some((sliver, false)), step).take(MAX_SLIVER_DEPTH);
        if let Some((host, is_flipped)) = path.find(|&(triangle, _)| facets[triangle].area > 0.0) {
            let normal = facets[host].normal;
            facets[sliver].normal = if is_flipped { -normal } else { normal };
        }
    }
}
