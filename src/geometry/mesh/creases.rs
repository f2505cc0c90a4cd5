//! Decides which edges are creases, for lines and shading alike, given a crease angle for each part.

use glam::{DVec3, Vec3};

use super::attribute::Creases;
use super::disjoint_sets::DisjointSets;
use super::facets::FacetedMesh;
use super::ridges::find_ridges;
use super::triangle_mesh::{Mesh, Normals};
use crate::base::unit_vector;

/// By default, an edge is a crease if its faces' normals differ by more than this many degrees. At
/// 35, a model of a rod with twelve sides still counts as round.
pub const CREASE_ANGLE: f64 = 35.0;

/// Faces that turn by fewer degrees than this are flat but for rounding.
const MIN_ANGLE: f64 = 0.1;

/// Faces that turn by more degrees than this are the two sides of a thin wall, at its border.
const MAX_ANGLE: f64 = 179.0;

/// A given angle is lowered by this, so that faces at exactly that angle meet in a crease.
const ANGLE_MARGIN: f64 = 0.05;

/// The normals of a curved surface are continuous if their cosine exceeds this, about 1°.
const CONTINUOUS_COSINE: f32 = 0.99985;

/// For each part of a mesh, the angle from which its faces meet in a crease.
///
/// A part with none has creases from [`CREASE_ANGLE`], and at its ridges and marked sides.
#[derive(Default)]
pub struct CreaseAngles(Vec<Option<Threshold>>);

#[derive(Clone, Copy, PartialEq)]
struct Threshold {
    degrees: f64,
    cosine: f32,
}

impl Threshold {
    fn new(degrees: f64) -> Self {
        Self { degrees, cosine: unit_vector(degrees).x as f32 }
    }
}

/// The creases of a faceted mesh.
pub(super) struct FacetCreases {
    /// Every edge whose faces turn by more degrees than this.
    pub angle: f64,
    /// Shallower ones, as sorted pairs of vertices, in order.
    pub ridges: Vec<[u32; 2]>,
}

impl FromIterator<Option<f64>> for CreaseAngles {
    fn from_iter<T: IntoIterator<Item = Option<f64>>>(angles: T) -> Self {
        let threshold = |it: f64| Threshold::new((it - ANGLE_MARGIN).clamp(MIN_ANGLE, MAX_ANGLE));
        Self(angles.into_iter().map(|angle| angle.map(threshold)).collect())
    }
}

impl CreaseAngles {
    /// Whether any part has an angle.
    pub fn are_given(&self) -> bool {
        self.0.iter().any(Option::is_some)
    }

    /// The cosine below which an edge is a crease, if the parts on both its sides have an angle.
    pub(super) fn cosine_at(&self, mesh: &Mesh, sides: [u32; 2]) -> Option<f32> {
        let [a, b] = sides.map(|side| self.0.get(mesh.part_of(side as usize / 3)).copied()?);
        Some(a?.cosine.max(b?.cosine))
    }

    pub(super) fn of_facets(&self, faceted: &FacetedMesh) -> FacetCreases {
        let mesh = &*faceted.mesh;
        let angles = self.0.iter().map(|it| it.map_or(CREASE_ANGLE, |it| it.degrees));
        let angle = angles.reduce(f64::max).unwrap_or(CREASE_ANGLE);
        let has_default = self.0.is_empty() || self.0.contains(&None);
        let ridges = if has_default { find_ridges(faceted, CREASE_ANGLE) } else { Vec::new() };
        if self.0.len() <= 1 {
            return FacetCreases { angle, ridges };
        }
        let [default, flat] = [CREASE_ANGLE, MIN_ANGLE].map(|it| Threshold::new(it).cosine);
        let ridges = mesh.filter_map_edges(|ends, sides| {
            let sides = <[u32; 2]>::try_from(sides).ok()?;
            let [a, b] = faceted.normals_across(sides);
            let [first, second] = sides.map(|side| mesh.part_of(side as usize / 3));
            let is_crease = match self.cosine_at(mesh, sides) {
                Some(cosine) => a.dot(b) < cosine,
                None if first != second => a.dot(b) < flat || mesh.is_marked_crease(sides),
                None => a.dot(b) < default || ridges.binary_search(&ends).is_ok(),
            };
            (is_crease && a != Vec3::ZERO && b != Vec3::ZERO).then_some(ends)
        });
        FacetCreases { angle, ridges }
    }
}

impl Mesh {
    /// Returns a copy of a mesh that has normals, in which an edge of a part with an angle is
    /// marked in `creases` exactly if it is that sharp. Its normals are split at those edges.
    ///
    /// If it `is_adaptive`, the angles are those of the true surface, so that its tessellation never
    /// shows. Otherwise they are those between its triangles.
    pub fn with_creases(&self, angles: &CreaseAngles, is_adaptive: bool) -> Self {
        let normals = CornerNormals::new(self, angles, is_adaptive);
        let decided = self.filter_map_edges(|_, sides| {
            let sides = <[u32; 2]>::try_from(sides).ok()?;
            Some((sides, normals.is_crease(sides, angles.cosine_at(self, sides)?)))
        });
        let mut creases = self.creases.clone();
        for (sides, is_crease) in decided {
            sides.into_iter().for_each(|side| set_side(&mut creases, side, is_crease));
        }
        let mesh = Self { creases, ..self.clone() };
        let is_joined =
            |sides, end: usize| !mesh.is_marked_crease(sides) && mesh.continuous_ends(sides)[end];
        Self { normals: normals.averaged(is_joined), ..mesh }
    }

    /// Returns normals for shading a mesh from [`Self::with_creases`]. They are also averaged across
    /// the edges at which the surface turns, but by less than the given angle.
    pub fn blended_normals(&self, angles: &CreaseAngles) -> Normals {
        let is_joined = |sides, end: usize| {
            let is_continuous = self.continuous_ends(sides);
            // An edge that is continuous at one end only leads to a point such as a cone's tip.
            let is_blended = is_continuous == [false; 2] && angles.cosine_at(self, sides).is_some();
            !self.is_marked_crease(sides) && (is_continuous[end] || is_blended)
        };
        let facets = vec![None; self.triangles.len()];
        CornerNormals { mesh: self, facets, is_adaptive: true }.averaged(is_joined)
    }

    /// Records which sides are not ridges. A cut can leave too little of a curved surface to tell
    /// its facets from flat faces.
    pub(in crate::geometry) fn mark_non_ridges(&mut self) {
        let ridges = find_ridges(&FacetedMesh::new(self), CREASE_ANGLE);
        for triangle in 0..self.triangles.len() {
            let edges = [0, 1, 2].map(|side| self.edge_of(3 * triangle as u32 + side));
            self.non_ridges.set(triangle, edges.map(|edge| ridges.binary_search(&edge).is_err()));
        }
    }

    fn is_marked_crease(&self, sides: [u32; 2]) -> bool {
        sides.iter().any(|&side| self.creases.contains(side as usize / 3, side as usize % 3))
    }

    /// Whether the normals on both sides of an edge agree, at each of its ends.
    fn continuous_ends(&self, sides: [u32; 2]) -> [bool; 2] {
        let [a, b] = sides.map(|side| self.ends_of(side).map(|corner| self.normal_at(corner)));
        [0, 1].map(|end| a[end].dot(b[end]) > CONTINUOUS_COSINE)
    }

    fn normal_at(&self, corner: u32) -> Vec3 {
        let index = self.normals.corners.as_flattened()[corner as usize];
        self.normals.values[index as usize].normalize_or_zero()
    }
}

fn set_side(creases: &mut Creases, side: u32, is_crease: bool) {
    let (triangle, side) = (side as usize / 3, side as usize % 3);
    let flag = |other| if other == side { is_crease } else { creases.contains(triangle, other) };
    creases.set(triangle, [0, 1, 2].map(flag));
}

/// The normal of the surface at each corner of a mesh, before any averaging.
struct CornerNormals<'a> {
    mesh: &'a Mesh,
    /// The normal of each triangle whose plane counts, in place of the mesh's normals.
    facets: Vec<Option<Vec3>>,
    is_adaptive: bool,
}

impl<'a> CornerNormals<'a> {
    fn new(mesh: &'a Mesh, angles: &CreaseAngles, is_adaptive: bool) -> Self {
        let faceted = FacetedMesh::new(mesh);
        let facet = |triangle: usize| {
            let is_exact = mesh.deviation.get(triangle).is_none_or(|&it| it == 0.0);
            let (normal, has_angle) = (
                faceted.facets[triangle].normal,
                angles.0.get(mesh.part_of(triangle)).is_some_and(Option::is_some),
            );
            (has_angle && (is_exact || !is_adaptive) && normal != Vec3::ZERO).then_some(normal)
        };
        Self { mesh, facets: (0..mesh.triangles.len()).map(facet).collect(), is_adaptive }
    }

    fn at(&self, corner: u32) -> Vec3 {
        self.facets[corner as usize / 3].unwrap_or_else(|| self.mesh.normal_at(corner))
    }

    /// Whether the normals across an edge have a smaller cosine than this, at both its ends.
    fn is_crease(&self, sides: [u32; 2], cosine: f32) -> bool {
        let is_faceted = sides.iter().all(|&side| self.facets[side as usize / 3].is_some());
        let cosine = if is_faceted { cosine } else { cosine.min(CONTINUOUS_COSINE) };
        let sign = if self.mesh.is_flipped_across(sides) { -1.0 } else { 1.0 };
        let [a, b] = sides.map(|side| self.mesh.ends_of(side));
        (0..2).all(|end| sign * self.at(a[end]).dot(self.at(b[end])) < cosine)
    }

    /// Averages the normals around each vertex, across the edges that are joined there.
    /// `is_joined` is given the sides of an edge, and one of its two ends.
    fn averaged(&self, is_joined: impl Fn([u32; 2], usize) -> bool + Sync) -> Normals {
        let (mesh, count) = (self.mesh, 3 * self.mesh.triangles.len());
        let links = mesh.filter_map_edges(|_, sides| {
            let sides = <[u32; 2]>::try_from(sides).ok()?;
            let [a, b] = sides.map(|side| mesh.ends_of(side));
            let link = |end: usize| is_joined(sides, end).then_some([a[end], b[end]]);
            (!mesh.is_flipped_across(sides)).then(|| [0, 1].map(link))
        });
        let mut fans = DisjointSets::new(count);
        links.into_iter().flatten().flatten().for_each(|[a, b]| fans.union(a, b));
        let (mut sums, mut indices) = (Vec::new(), Vec::with_capacity(count));
        for triangle in 0..mesh.triangles.len() {
            for (corner, weight) in (3 * triangle as u32..).zip(self.weights(triangle)) {
                // A set is known by its lowest member, which has been given its index already.
                let first = fans.find(corner);
                if first == corner {
                    sums.push((DVec3::ZERO, self.at(corner)));
                }
                let index = indices.get(first as usize).copied().unwrap_or(sums.len() as u32 - 1);
                sums[index as usize].0 += weight * self.at(corner).as_dvec3();
                indices.push(index);
            }
        }
        let mean = |(sum, first): (DVec3, Vec3)| sum.try_normalize().map_or(first, DVec3::as_vec3);
        let values = sums.into_iter().map(mean).collect();
        Normals { values, corners: indices.as_chunks().0.to_vec() }
    }

    /// Corners are weighted by angle, or on a grid by area, as [`Mesh::area_normals`] does.
    fn weights(&self, triangle: usize) -> [f64; 3] {
        if self.is_adaptive {
            return self.mesh.corner_angles(triangle).map(f64::from);
        }
        let [a, b, c] = self.mesh.corners(triangle);
        [(b - a).cross(c - a).length(); 3]
    }
}
