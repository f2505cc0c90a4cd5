//! Separates the meshes of surfaces that touch without crossing.
//!
//! The triangles of a curved surface lie slightly to its concave side. So a ball that rests in a
//! cone pokes through the cone's mesh here and there, in a band as wide as the triangles. If one
//! mesh never gets farther through another than tessellation explains, it is moved back by that
//! fraction of a pixel.

use std::collections::BTreeMap;

use glam::{DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::grid::{GridBins, UniformGrid};
use super::voxels::VoxelSet;
use crate::base::{Bounds, Rect, clip_to_half_space};
use crate::render::display_list::ProjectedMesh;

/// Triangles are compared if the cosine of their angle exceeds this: about 20°.
const MIN_COSINE: f64 = 0.94;

// These three distances are multiples of the tessellation tolerance.
/// The farthest that a mesh gets through one that it only touches.
const MAX_PENETRATION: f64 = 2.0;
/// Triangles are compared up to this far apart, to find which side of one mesh the other is on.
const REACH: f64 = 8.0;
/// The gap that is left between the meshes.
const CLEARANCE: f64 = 0.2;

/// A mesh that gets no farther than this many pixels through another merely ties with it in depth.
const MIN_PENETRATION: f64 = 1e-3;

/// The most that the depth of a vertex is changed, in pixels.
const MAX_DEPTH_SHIFT: f64 = 2.0;

/// A mesh that is smaller than this many pixels has no room for speckle.
const MIN_SIZE: f64 = 24.0;

// Pairs of meshes are examined in order of how much they overlap, within these limits.
const MAX_MESHES: usize = 1000;
const MAX_TRIANGLES: usize = 300_000;

const MIN_CELL_WIDTH: f64 = 2.0;

/// Moves the projected vertices of `meshes` where tangent surfaces interpenetrate. Curved surfaces
/// were tessellated to within `tolerance` pixels. `objects` gives the object of each mesh, in
/// increasing order.
///
/// Of two curved surfaces that coincide, the later one is left in front, as flat ones are.
pub fn separate_tangent_surfaces(
    meshes: &mut [&mut ProjectedMesh],
    objects: &[usize],
    tolerance: f64,
) {
    let is_curved = |mesh: &ProjectedMesh| !mesh.mesh.deviation.is_empty();
    if !(2..=MAX_MESHES).contains(&meshes.len()) || !meshes.iter().any(|mesh| is_curved(mesh)) {
        return;
    }
    let bounds = Vec::from_iter(meshes.iter().map(|it| bounds_of(&it.page, REACH * tolerance)));
    let size = |index: usize| bounds[index].size().length();
    // A plane cannot be crossed by the chords of a surface that lies to one side of it.
    let candidates = (0..meshes.len()).filter(|&it| !meshes[it].material.is_flat_fill);
    let candidates = Vec::from_iter(candidates.filter(|&index| size(index) >= MIN_SIZE));
    let mut pairs = Vec::new();
    for (count, &later) in candidates.iter().enumerate() {
        for &earlier in candidates[..count].iter().filter(|&&it| objects[it] != objects[later]) {
            let overlap = bounds[earlier].intersection(bounds[later]);
            let rank = |index: usize| (is_curved(meshes[index]), -size(index));
            let [moving, fixed] =
                if rank(earlier) > rank(later) { [earlier, later] } else { [later, earlier] };
            if !overlap.is_empty() && is_curved(meshes[moving]) {
                let share = (overlap.size() / bounds[moving].size()).element_product();
                pairs.push((share, [moving, fixed], overlap));
            }
        }
    }
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut budget = MAX_TRIANGLES;
    pairs.retain(|(_, pair, _)| {
        let count = pair.iter().map(|&index| meshes[index].mesh.triangles.len()).sum();
        budget.checked_sub(count).inspect(|&left| budget = left).is_some()
    });
    let separation = |&(_, pair, overlap): &(f64, [usize; 2], Bounds)| {
        let contacts = find_contacts(pair.map(|index| &*meshes[index]), overlap, tolerance)?;
        let (side, shifts) = triangle_shifts(&contacts, pair[0] < pair[1], tolerance)?;
        Some((pair[side], shifts))
    };
    let separations: Vec<_> = pairs.par_iter().filter_map(separation).collect();
    for (index, triangle_shifts) in separations {
        let ProjectedMesh { mesh, page, .. } = &*meshes[index];
        let mut shifts = vec![DVec3::ZERO; page.len()];
        for (triangle, shift) in triangle_shifts {
            for vertex in mesh.triangles[triangle] {
                if shift.length_squared() > shifts[vertex as usize].length_squared() {
                    shifts[vertex as usize] = shift;
                }
            }
        }
        let object = objects[index];
        let [start, end] = [object, object + 1].map(|at| objects.partition_point(|&it| it < at));
        shift_object(&mut meshes[start..end], index - start, shifts);
    }
}

/// Applies `shifts` to the vertices of one of an object's `meshes`. The same vertices move in its
/// other meshes too, so that no crack opens between them.
fn shift_object(meshes: &mut [&mut ProjectedMesh], moved: usize, shifts: Vec<DVec3>) {
    if let [mesh] = meshes {
        return mesh.page.iter_mut().zip(shifts).for_each(|(point, shift)| *point += shift);
    }
    let key = |point: &DVec3| point.to_array().map(f64::to_bits);
    let shifts = meshes[moved].page.iter().map(key).zip(shifts);
    let shifts = BTreeMap::from_iter(shifts.filter(|&(_, shift)| shift != DVec3::ZERO));
    for point in meshes.iter_mut().flat_map(|mesh| &mut mesh.page) {
        *point += shifts.get(&key(point)).unwrap_or(&DVec3::ZERO);
    }
}

/// A projected triangle.
struct PlaneTriangle {
    index: usize,
    corners: [DVec3; 3],
    normal: DVec3,
    is_curved: bool,
}

/// Two nearly parallel triangles that are close together, one from each mesh.
struct TangentContact {
    triangles: [usize; 2],
    /// The unit normal of the second triangle.
    normal: DVec3,
    /// The least and the greatest height of the first triangle above the second.
    heights: [f64; 2],
}

/// Finds the contacts between two meshes within `overlap`. Returns `None` if the surfaces cross.
fn find_contacts(
    meshes: [&ProjectedMesh; 2],
    overlap: Bounds,
    tolerance: f64,
) -> Option<Vec<TangentContact>> {
    let (reach, limit) = (REACH * tolerance, MAX_PENETRATION * tolerance);
    let [triangles, bases] = triangles_near_each_other(meshes, overlap, reach);
    let area = Rect::new(overlap.min.xy(), overlap.max.xy());
    let grid = UniformGrid::new(area, bases.len(), MIN_CELL_WIDTH);
    let mut binned = Vec::new();
    for (index, base) in (0_u32..).zip(&bases) {
        let corners = base.corners.map(DVec3::xy);
        grid.for_each_cell(corners, reach, |cell| binned.push((cell as u32, index)));
    }
    let bins = GridBins::new(grid, &[binned]);

    let (mut contacts, mut near, mut is_beyond) = (Vec::new(), Vec::new(), [false; 2]);
    for triangle in triangles {
        let is_parallel = |&index: &u32| {
            let base = &bases[index as usize];
            triangle.normal.dot(base.normal).abs() > MIN_COSINE
                && (triangle.is_curved || base.is_curved)
                && is_within(base.heights(&triangle.corners), reach)
        };
        bins.query_where(triangle.corners.map(DVec3::xy), 0.0, is_parallel, &mut near);
        for base in near.iter().map(|&index| &bases[index as usize]) {
            let heights @ [low, high] = base.heights(&base.part_above(triangle.corners));
            if is_within(heights, reach) {
                is_beyond = [is_beyond[0] || low < -limit, is_beyond[1] || high > limit];
                let triangles = [triangle.index, base.index];
                contacts.push(TangentContact { triangles, normal: base.normal, heights });
            }
        }
        if is_beyond == [true; 2] {
            return None;
        }
    }
    Some(contacts)
}

/// Returns which of the two meshes to move, and how far to move some of its triangles. Returns
/// `None` if the meshes do not interpenetrate.
fn triangle_shifts(
    contacts: &[TangentContact],
    is_first_earlier: bool,
    tolerance: f64,
) -> Option<(usize, Vec<(usize, DVec3)>)> {
    // How far the first mesh reaches to the side of the second that `sign` selects.
    let reach = |contact: &TangentContact, sign: f64| {
        (sign * contact.heights[0]).max(sign * contact.heights[1])
    };
    let [below, above] =
        [-1.0, 1.0].map(|sign| contacts.iter().map(|it| reach(it, sign)).fold(0.0, f64::max));
    if below.min(above) <= MIN_PENETRATION {
        return None;
    }
    let coincide = below.max(above) <= MAX_PENETRATION * tolerance;
    let moved = usize::from(coincide && !is_first_earlier);
    let shift = |contact: &TangentContact| {
        let wrong_side = match (coincide, is_first_earlier) {
            (true, true) => contact.normal.z.signum(),
            (true, false) => -contact.normal.z.signum(),
            (false, _) => (below - above).signum(),
        };
        let distance = reach(contact, wrong_side) + CLEARANCE * tolerance;
        let shift = match coincide {
            true => DVec3::NEG_Z * (distance / contact.normal.z.abs()).min(MAX_DEPTH_SHIFT),
            false => -wrong_side * distance * contact.normal,
        };
        (distance > 0.0).then_some((contact.triangles[moved], shift))
    };
    Some((moved, contacts.iter().filter_map(shift).collect()))
}

impl PlaneTriangle {
    /// Returns `None` for a triangle with no area, whose normal is only rounding error.
    fn new(mesh: &ProjectedMesh, index: usize) -> Option<Self> {
        let corners @ [a, b, c] = mesh.corners(index);
        let cross = (b - a).cross(c - a);
        let normal = (cross.length_squared() > 1e-12).then(|| cross.normalize())?;
        let is_curved = mesh.mesh.deviation.get(index).is_some_and(|&deviation| deviation > 0.0);
        Some(Self { index, corners, normal, is_curved })
    }

    /// Returns the least and the greatest height of `points` above the triangle's plane.
    fn heights(&self, points: &[DVec3]) -> [f64; 2] {
        let heights = points.iter().map(|&point| (point - self.corners[0]).dot(self.normal));
        heights.fold([f64::MAX, f64::MIN], |[low, high], it| [low.min(it), high.max(it)])
    }

    /// Clips another triangle to the prism that this one sweeps along its normal.
    fn part_above(&self, other: [DVec3; 3]) -> Vec<DVec3> {
        (0..3).fold(other.to_vec(), |polygon, side| {
            let (from, to) = (self.corners[side], self.corners[(side + 1) % 3]);
            let inward = self.normal.cross(to - from);
            clip_to_half_space(&polygon, |point: DVec3| (point - from).dot(inward), DVec3::lerp)
        })
    }
}

/// Whether a range of heights comes within `reach` of zero.
fn is_within([low, high]: [f64; 2], reach: f64) -> bool {
    low <= reach && high >= -reach
}

/// Returns the triangles of each mesh that may be within `reach` of the other, inside `overlap`.
fn triangles_near_each_other(
    meshes: [&ProjectedMesh; 2],
    overlap: Bounds,
    reach: f64,
) -> [Vec<PlaneTriangle>; 2] {
    let mut boxes = meshes.map(|mesh| {
        let with_box = |index: usize| (index, bounds_of(&mesh.corners(index), reach / 2.0));
        let all = (0..mesh.mesh.triangles.len()).map(with_box);
        Vec::from_iter(all.filter(|it| !it.1.intersection(overlap).is_empty()))
    });
    for own in [0, 1] {
        let others = VoxelSet::new(overlap, boxes[1 - own].iter().map(|it| it.1));
        boxes[own].retain(|it| others.overlaps(it.1));
    }
    [0, 1].map(|k| boxes[k].iter().filter_map(|it| PlaneTriangle::new(meshes[k], it.0)).collect())
}

fn bounds_of(points: &[DVec3], margin: f64) -> Bounds {
    Bounds::from_iter(points.iter().copied()).expanded(DVec3::splat(margin))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::display_list::testing::floor;

    #[test]
    fn a_vertex_moves_in_every_mesh_of_its_object() {
        let (mut moved, mut other) = (floor(), floor());
        other.page[1] += 1.0;
        let (mut expected, shifts) = (other.page.clone(), vec![DVec3::X; moved.page.len()]);
        (0..expected.len()).filter(|&it| it != 1).for_each(|it| expected[it] += DVec3::X);
        shift_object(&mut [&mut other, &mut moved], 1, shifts);
        assert_eq!(other.page, expected);
        assert_eq!(moved.page[0], other.page[0]);
    }
}
