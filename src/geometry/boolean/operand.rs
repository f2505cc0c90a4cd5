//! A leaf of a boolean, tessellated for one view.

use std::ops::Index;
use std::sync::Arc;

use glam::{DVec3, Vec3};

use super::face::{Bend, Face};
use super::frame::Frame;
use super::shells::{Shell, orient_shells};
use super::source::{Region, Source};
use super::tree::Leaf;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{Mesh, PerFace};

/// How many roundings a coordinate is assumed to have been through.
const ROUNDINGS: f64 = 16.0;

#[derive(Default)]
pub struct Operand {
    /// In the frame, and wound outward. Its `object_ids` are the parts of the result.
    pub mesh: Mesh,
    pub shells: Vec<Shell>,
    /// How far rounding may have moved a vertex.
    pub precision: f64,
    /// Whether the mesh is known to have no degenerate triangles, pinched vertices or crossings.
    pub is_regular: bool,
    /// That of the triangle in view with the largest sag.
    pub coarsest: Bend,
    /// Whether its vertices may lie on chords of the surface, because it has been cut before.
    pub is_cut: bool,
    /// For each triangle. It is empty if the triangles are the surface itself.
    bends: Vec<Bend>,
    /// For each curved triangle, whether it is within the tolerance. Those out of view are not.
    is_fine: Vec<bool>,
    regions: Vec<u32>,
}

impl Operand {
    /// Prepares the `mesh` that `leaf` gave for `projector`. Returns `None` if it has no inside.
    ///
    /// If `needs_normals`, a faceted mesh gets those with which it would be shaded on its own.
    pub fn new(
        leaf: &Leaf,
        mesh: Arc<Mesh>,
        projector: &Projector,
        frame: Frame,
        needs_normals: bool,
    ) -> Option<Self> {
        let mut mesh = Arc::unwrap_or_clone(mesh);
        let triangles = 0..mesh.triangles.len();
        let curved = if mesh.normals.is_empty() { 0..0 } else { triangles.clone() };
        let view = leaf.local_projector(projector);
        let is_fine =
            Vec::from_iter(curved.clone().map(|it| view.may_be_visible(mesh.corners(it))));
        let precision = precision(leaf, &mesh) / frame.unit;
        mesh.transform(frame.after(leaf.transform));
        let shells = orient_shells(&mut mesh)?;

        let is_cut = leaf.surface.is_derived();
        let bends = Vec::from_iter(curved.map(|triangle| bend(&mesh, triangle, is_cut)));
        let fine_bends = bends.iter().zip(&is_fine).filter(|(_, is_fine)| **is_fine);
        let coarsest = fine_bends.map(|(bend, _)| *bend).fold(Bend::default(), Bend::deeper);
        let regions = if needs_normals {
            smooth_regions(&mut mesh)
        } else {
            shell_regions(&shells, triangles.len())
        };
        mesh.object_ids.resize(triangles.len(), 0);
        mesh.object_ids.iter_mut().for_each(|part| *part += leaf.first_part as u32);
        mesh.sidedness = PerFace::default();
        let is_regular = leaf.surface.exact_measures().is_some();
        Some(Self {
            mesh,
            shells,
            precision,
            is_regular,
            coarsest,
            is_cut,
            bends,
            is_fine,
            regions,
        })
    }

    /// Returns how far the part of the mesh that is in view may be from the true surface.
    pub fn max_error(&self) -> f64 {
        self.coarsest.sag + self.precision
    }
}

/// The operands of a boolean, in the order of its leaves.
pub struct Operands(pub Vec<Operand>);

impl Operands {
    pub fn bend(&self, source: Source) -> Bend {
        self[source].bends.get(source.triangle).copied().unwrap_or_default()
    }

    /// Returns the bend that limits a step beside the triangle. One that was refined for a seam may
    /// have been moved as far as any.
    pub fn step_bend(&self, source: Source) -> Bend {
        if self.bend(source).is_flat() { Bend::default() } else { self[source].coarsest }
    }

    /// Whether the triangle is within the tolerance of its surface.
    pub fn is_fine(&self, source: Source) -> bool {
        self.bend(source).is_flat() || self[source].is_fine[source.triangle]
    }

    pub fn region(&self, source: Source) -> Region {
        Region { operand: source.operand, index: self[source].regions[source.triangle] }
    }

    /// Returns the face, with its normals pointing out of the result.
    pub fn face(&self, source: Source) -> Face {
        let (mesh, bend) = (&self[source].mesh, self.bend(source));
        let normals = (!bend.is_flat()).then(|| corner_normals(mesh, source.triangle));
        let face = Face::new(mesh.corners(source.triangle), normals, bend);
        if source.is_reversed { face.reversed() } else { face }
    }
}

impl Index<Source> for Operands {
    type Output = Operand;

    fn index(&self, source: Source) -> &Operand {
        &self.0[source.operand]
    }
}

fn bend(mesh: &Mesh, triangle: usize, is_cut: bool) -> Bend {
    let own = Bend::new(mesh.corners(triangle), corner_normals(mesh, triangle));
    match mesh.deviation.get(triangle) {
        Some(0.0) => Bend::default(),
        // A part of a triangle may be as far from the surface as the whole was.
        Some(&whole) if is_cut && !own.is_flat() => Bend { sag: own.sag.max(whole.into()), ..own },
        _ => own,
    }
}

fn corner_normals(mesh: &Mesh, triangle: usize) -> [DVec3; 3] {
    mesh.normals.triangle(triangle).map(Vec3::as_dvec3)
}

/// Estimates the rounding error of the leaf's vertices, once they are transformed.
fn precision(leaf: &Leaf, mesh: &Mesh) -> f64 {
    let coordinates = || mesh.positions.iter().flat_map(DVec3::to_array);
    // Most model files hold single precision. Round numbers, which also fit it, are exact.
    let is_single = coordinates().all(|it| f64::from(it as f32) == it)
        && coordinates().any(|it| (it as f32).to_bits() & 0xf != 0);
    let epsilon = if is_single { f64::from(f32::EPSILON) } else { ROUNDINGS * f64::EPSILON };
    let bounds = leaf.surface.bounds();
    let magnitude = leaf.transform.matrix3.abs() * bounds.min.abs().max(bounds.max.abs());
    let shift = ROUNDINGS * f64::EPSILON * leaf.transform.translation.abs();
    (epsilon * magnitude + shift).max_element()
}

fn shell_regions(shells: &[Shell], triangle_count: usize) -> Vec<u32> {
    let mut regions = vec![0; triangle_count];
    for (index, shell) in (0..).zip(shells) {
        shell.triangles.iter().for_each(|&triangle| regions[triangle as usize] = index);
    }
    regions
}

/// Labels the triangles by flood fill, across the edges at which they share a normal.
///
/// A faceted mesh first gets normals, and creases at the other edges.
fn smooth_regions(mesh: &mut Mesh) -> Vec<u32> {
    if mesh.normals.is_empty() {
        mesh.bake_smooth_normals();
        mesh.deviation = PerFace(vec![0.0; mesh.triangles.len()]);
    }
    let (mut neighbours, indices) = (mesh.opposite_sides(), mesh.normals.corners.as_flattened());
    for (side, opposite) in (0..).zip(&mut neighbours) {
        opposite.take_if(|other| {
            let [a, b] = [side, *other].map(|it| mesh.ends_of(it).map(|k| indices[k as usize]));
            a[0] != b[0] && a[1] != b[1]
        });
    }
    let neighbours = neighbours.as_chunks::<3>().0;
    let (mut regions, mut stack) = (vec![u32::MAX; neighbours.len()], Vec::new());
    for first in 0..regions.len() {
        stack.push(first);
        while let Some(triangle) = stack.pop() {
            if regions[triangle] == u32::MAX {
                regions[triangle] = first as u32;
                stack.extend(neighbours[triangle].iter().flatten().map(|&side| side as usize / 3));
            }
        }
    }
    regions
}
