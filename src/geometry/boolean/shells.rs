//! Splits a closed mesh into its connected surfaces, and winds each of them outward.
//!
//! A model may be inside out, have some faces reversed, or be a heap of overlapping solids. The
//! kernel needs none of that.

use glam::Vec3;

use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::Surface;

/// A connected closed surface, wound anticlockwise seen from outside.
pub struct Shell {
    pub triangles: Vec<u32>,
    /// Whether it is the wall of a hollow in a larger shell.
    pub is_cavity: bool,
}

/// Whether a closed surface has an inside. A Klein bottle has none, nor has a model with a wall
/// across it.
pub fn is_orientable(surface: &Surface) -> bool {
    if surface.exact_measures().is_some() || surface.bounds().is_empty() {
        return true;
    }
    let mesh = surface.tessellate(&Projector::around(surface.bounds(), 1e-2));
    let mut mesh = Mesh::new(mesh.positions.clone(), mesh.triangles.clone());
    find_shells(&mut mesh).is_some()
}

/// Winds every shell outward, and returns them from the largest to the smallest. Returns `None` if
/// the mesh has no inside.
pub fn find_shells(mesh: &mut Mesh) -> Option<Vec<Shell>> {
    let mut components = find_components(mesh);
    if !components.iter().all(|component| component.is_closed(mesh)) {
        // Solids that share faces fall apart into open pieces, so only their own winding is left.
        let whole = Component((0..mesh.triangles.len() as u32).map(|it| (it, false)).collect());
        components = vec![whole.is_closed(mesh).then_some(whole)?];
    }
    let mut measured = Vec::from_iter(components.into_iter().map(|it| (it.measure(mesh), it)));
    measured.retain(|((volume, _), _)| *volume != 0.0);
    measured.sort_by(|((a, _), _), ((b, _), _)| b.abs().total_cmp(&a.abs()));

    // A cavity is wound against the largest shell, and lies within one that is not.
    let outward = measured.first().map_or(1.0, |((volume, _), _)| volume.signum());
    let (mut shells, mut solids) = (Vec::new(), Vec::<Bounds>::new());
    let mut is_reversed = vec![false; mesh.triangles.len()];
    for ((volume, bounds), Component(members)) in measured {
        let encloses =
            |outer: &Bounds| (outer.min.cmplt(bounds.min) & outer.max.cmpgt(bounds.max)).all();
        let is_cavity = volume * outward < 0.0 && solids.iter().any(encloses);
        solids.extend((!is_cavity).then_some(bounds));
        for &(triangle, is_flipped) in &members {
            is_reversed[triangle as usize] = is_flipped != (volume < 0.0);
        }
        shells.push(Shell { triangles: members.iter().map(|it| it.0).collect(), is_cavity });
    }
    if is_reversed.contains(&true) {
        reverse(mesh, &is_reversed);
    }
    Some(shells)
}

/// Connected triangles, each with whether it is wound against most of the others.
struct Component(Vec<(u32, bool)>);

impl Component {
    /// Returns the vertices of each triangle, wound consistently.
    fn triangles<'a>(&'a self, mesh: &'a Mesh) -> impl Iterator<Item = [u32; 3]> + 'a {
        self.0.iter().map(|&(triangle, is_flipped)| {
            let [a, b, c] = mesh.triangles[triangle as usize];
            if is_flipped { [a, c, b] } else { [a, b, c] }
        })
    }

    fn is_closed(&self, mesh: &Mesh) -> bool {
        Mesh::have_no_border(self.triangles(mesh))
    }

    /// Returns six times the signed volume, and the bounds.
    fn measure(&self, mesh: &Mesh) -> (f64, Bounds) {
        let (mut volume, mut bounds, mut apex) = (0.0, Bounds::EMPTY, None);
        for vertices in self.triangles(mesh) {
            let [a, b, c] = vertices.map(|vertex| mesh.positions[vertex as usize]);
            volume += (b - a).cross(c - a).dot(a - *apex.get_or_insert(a));
            bounds = bounds.including(a).including(b).including(c);
        }
        (volume, bounds)
    }
}

/// Groups the triangles by a breadth-first search across the edges that have exactly two.
fn find_components(mesh: &Mesh) -> Vec<Component> {
    let opposites = mesh.opposite_sides();
    let mut is_found = vec![false; mesh.triangles.len()];
    let mut components = Vec::new();
    for first in 0..is_found.len() {
        if std::mem::replace(&mut is_found[first], true) {
            continue;
        }
        let (mut members, mut visited) = (vec![(first as u32, false)], 0);
        while let Some(&(triangle, is_flipped)) = members.get(visited) {
            visited += 1;
            for side in 3 * triangle..3 * triangle + 3 {
                if let Some(other) = opposites[side as usize]
                    && !std::mem::replace(&mut is_found[other as usize / 3], true)
                {
                    members.push((other / 3, is_flipped != mesh.is_flipped_across([side, other])));
                }
            }
        }
        if 2 * members.iter().filter(|member| member.1).count() > members.len() {
            members.iter_mut().for_each(|member| member.1 = !member.1);
        }
        components.push(Component(members));
    }
    components
}

/// Turns the marked triangles over, with their normals.
fn reverse(mesh: &mut Mesh, is_reversed: &[bool]) {
    let corners = |&flip: &bool| if flip { [Vec3::X, Vec3::Z, Vec3::Y] } else { Vec3::AXES };
    let attributes = mesh.attributes_of_parts(is_reversed.iter().map(corners).enumerate());
    let Mesh { positions, triangles, .. } = std::mem::take(mesh);
    *mesh = Mesh { positions, triangles, ..attributes };

    let count = mesh.normals.values.len();
    mesh.normals.values.extend_from_within(..);
    mesh.normals.values[count..].iter_mut().for_each(|normal| *normal = -*normal);
    for triangle in (0..is_reversed.len()).filter(|&triangle| is_reversed[triangle]) {
        mesh.triangles[triangle].swap(1, 2);
        if let Some(indices) = mesh.normals.corners.get_mut(triangle) {
            *indices = indices.map(|index| index + count as u32);
        }
    }
}
