//! Finds the front of each triangle of a mesh that may be wound in any way.
//!
//! The front of a closed surface is its outside. That of an open one is the side from which most of
//! it winds anticlockwise. A one-sided surface, such as a Möbius strip, is taken as it is wound.

use glam::{DVec4, Vec4Swizzles};

use super::buckets::Buckets;
use super::triangle_mesh::Mesh;
use crate::base::Bounds;

/// Cavities are looked for in only this many of the largest shells, to avoid quadratic time.
const MAX_HOLLOW_SHELLS: usize = 256;

/// A largest set of triangles that are connected across manifold edges.
struct Shell {
    /// Each triangle, and whether it winds opposite to most of the shell.
    triangles: Vec<(usize, bool)>,
    is_closed: bool,
    is_orientable: bool,
    /// Proportional to the signed volume, as most of the shell is wound.
    volume: f64,
    bounds: Bounds,
}

impl Mesh {
    /// Returns the cosine between a triangle's normal and the direction to the homogeneous `eye`. It
    /// is positive if the triangle is seen to wind anticlockwise, and zero if it has no area.
    pub fn facing(&self, triangle: usize, eye: DVec4) -> f64 {
        let [a, b, c] = self.corners(triangle);
        let view = eye.xyz() - a * eye.w;
        let view = (view / view.abs().max_element()).normalize_or_zero();
        (b - a).cross(c - a).normalize_or_zero().dot(view)
    }

    /// Returns for each triangle whether it winds clockwise as seen from its front.
    ///
    /// If the mesh was cut from a closed one that [`Self::is_inside_out`], pass `was_inside_out`:
    /// an open surface does not show where its outside was.
    pub fn reversed_triangles(&self, was_inside_out: bool) -> Vec<bool> {
        let shells = self.shells();
        let mut is_reversed = vec![false; self.triangles.len()];
        for shell in shells.iter().filter(|shell| shell.is_orientable) {
            let is_inside_out = match shell.is_closed {
                true => (shell.volume < 0.0) != shell.is_cavity(&shells),
                false => was_inside_out,
            };
            for &(triangle, is_flipped) in &shell.triangles {
                is_reversed[triangle] = is_flipped != is_inside_out;
            }
        }
        is_reversed
    }

    /// Whether its largest shell winds clockwise as seen from outside, or `None` if that is open.
    pub fn is_inside_out(&self) -> Option<bool> {
        let largest = self.shells().into_iter().next()?;
        (largest.is_closed && largest.is_orientable).then_some(largest.volume < 0.0)
    }

    /// Returns the shells, from the largest to the smallest.
    fn shells(&self) -> Vec<Shell> {
        let joints = self.filter_map_edges(|_, sides| <[u32; 2]>::try_from(sides).ok());
        let sides = joints.as_flattened();
        let ends = Buckets::new(self.triangles.len(), sides.iter().map(|side| side / 3));
        let is_on_border = self.border_vertices();
        let (mut flips, mut shells) = (vec![None; self.triangles.len()], Vec::new());
        for first in 0..self.triangles.len() {
            if flips[first].is_some() {
                continue;
            }
            flips[first] = Some(false);
            let (mut triangles, mut visited, mut is_orientable) = (vec![(first, false)], 0, true);
            while let Some(&(triangle, is_flipped)) = triangles.get(visited) {
                visited += 1;
                for end in ends.get(triangle).iter().map(|&end| end as usize) {
                    let next = sides[end ^ 1] as usize / 3;
                    let is_flipped = is_flipped != self.is_flipped_across(joints[end / 2]);
                    triangles.extend(flips[next].is_none().then_some((next, is_flipped)));
                    is_orientable &= *flips[next].get_or_insert(is_flipped) == is_flipped;
                }
            }
            let mut vertices = triangles.iter().flat_map(|&(triangle, _)| self.triangles[triangle]);
            let is_closed = !vertices.any(|vertex| is_on_border[vertex as usize]);
            shells.push(Shell::new(self, triangles, is_closed, is_orientable));
        }
        let size = |shell: &Shell| shell.bounds.size().length_squared();
        shells.sort_by(|a, b| size(b).total_cmp(&size(a)));
        shells
    }
}

impl Shell {
    /// Each of `triangles` says whether it winds opposite to the first.
    fn new(
        mesh: &Mesh,
        mut triangles: Vec<(usize, bool)>,
        is_closed: bool,
        is_orientable: bool,
    ) -> Self {
        let (apex, mut area, mut volume) = (mesh.corners(triangles[0].0)[0], 0.0, 0.0);
        for &(triangle, is_flipped) in &triangles {
            let [a, b, c] = mesh.corners(triangle);
            let (normal, sign) = ((b - a).cross(c - a), if is_flipped { -1.0 } else { 1.0 });
            area += sign * normal.length();
            volume += sign * normal.dot(a - apex);
        }
        if area < 0.0 {
            triangles.iter_mut().for_each(|(_, is_flipped)| *is_flipped = !*is_flipped);
            volume = -volume;
        }
        let bounds = triangles.iter().flat_map(|&(triangle, _)| mesh.corners(triangle)).collect();
        Self { triangles, is_closed, is_orientable, volume, bounds }
    }

    /// Whether it lies within one of `shells` that is wound like the largest, and is itself wound
    /// the other way.
    fn is_cavity(&self, shells: &[Self]) -> bool {
        let is_like_largest = |shell: &Self| (shell.volume < 0.0) == (shells[0].volume < 0.0);
        let encloses = |outer: &Self| {
            let is_within =
                self.bounds.min.cmpgt(outer.bounds.min) & self.bounds.max.cmplt(outer.bounds.max);
            outer.is_closed && is_like_largest(outer) && is_within.all()
        };
        !is_like_largest(self) && shells.iter().take(MAX_HOLLOW_SHELLS).any(encloses)
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;
    use crate::geometry::mesh::weld;

    /// Octahedra, each a centre and a radius, with the chosen triangles wound inward.
    fn octahedra(shapes: &[(DVec3, f64)], is_inward: impl Fn(usize) -> bool) -> Mesh {
        let mut mesh = Mesh::default();
        for &(center, radius) in shapes {
            for signs in (Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE }).corners() {
                let first = mesh.positions.len() as u32;
                mesh.positions.extend(DVec3::AXES.map(|axis| center + radius * signs * axis));
                let is_kept = (signs.element_product() > 0.0) != is_inward(mesh.triangles.len());
                mesh.triangles.push(if is_kept { [0, 1, 2] } else { [0, 2, 1] }.map(|k| first + k));
            }
        }
        weld(mesh)
    }

    proptest! {
        #![proptest_config(seeded(50))]

        #[test]
        fn the_front_of_a_solid_is_its_outside(is_inward in any::<[bool; 16]>()) {
            let shapes = [(DVec3::ZERO, 1.0), (DVec3::splat(1e6), 2.0)];
            let mesh = octahedra(&shapes, |triangle| is_inward[triangle]);
            prop_assert_eq!(mesh.reversed_triangles(false), is_inward);
        }
    }

    #[test]
    fn the_front_of_a_cavity_faces_into_it() {
        for is_inside_out in [false, true] {
            let shapes = [(DVec3::ZERO, 1.0), (DVec3::ZERO, 3.0)];
            let mesh = octahedra(&shapes, |triangle| (triangle < 8) != is_inside_out);
            assert_eq!(mesh.reversed_triangles(false), [is_inside_out; 16]);
            assert_eq!(mesh.is_inside_out(), Some(is_inside_out));
        }
    }

    #[test]
    fn an_open_surface_follows_most_of_its_faces() {
        let mut mesh = octahedra(&[(DVec3::ZERO, 1.0)], |triangle| triangle > 0);
        mesh.triangles.pop();
        assert_eq!(mesh.is_inside_out(), None);
        for was_inside_out in [false, true] {
            let expected = Vec::from_iter((0..7).map(|triangle| (triangle == 0) != was_inside_out));
            assert_eq!(mesh.reversed_triangles(was_inside_out), expected);
        }
    }
}
