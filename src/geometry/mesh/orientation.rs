//! Finds the front of each triangle of a mesh that may be wound in any way.
//!
//! The front of a closed surface is its outside. That of an open one is the side from which most of
//! it winds anticlockwise. A one-sided surface, such as a Möbius strip, is taken as it is wound.

use glam::{DVec4, Vec4Swizzles};

use super::buckets::Buckets;
use super::shells::Shells;
use super::triangle_mesh::Mesh;
use crate::base::Bounds;

/// Cavities are looked for in only this many of the largest shells, to avoid quadratic time.
const MAX_HOLLOW_SHELLS: usize = 256;

/// The size of a closed shell.
#[derive(Clone, Copy)]
struct Enclosure {
    label: usize,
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
        let shells = self.find_shells();
        let mut is_inside_out = vec![was_inside_out; shells.is_closed.len()];
        let enclosures = self.enclosures(&shells);
        for shell in &enclosures {
            is_inside_out[shell.label] = (shell.volume < 0.0) != shell.is_cavity(&enclosures);
        }
        let is_one_sided = self.one_sided_shells(&shells);
        let is_reversed = |(&label, &is_flipped): (&u32, &bool)| {
            !is_one_sided[label as usize] && is_flipped != is_inside_out[label as usize]
        };
        shells.labels.iter().zip(&shells.is_reversed).map(is_reversed).collect()
    }

    /// Whether its largest closed shell winds clockwise as seen from outside, if it has one.
    pub fn is_inside_out(&self) -> Option<bool> {
        Some(self.enclosures(&self.find_shells()).first()?.volume < 0.0)
    }

    /// Returns the closed shells, from the largest to the smallest.
    fn enclosures(&self, shells: &Shells) -> Vec<Enclosure> {
        let triangles = Buckets::new(shells.is_closed.len(), shells.labels.iter().copied());
        let enclosure = |label: usize| {
            let triangles = triangles.get(label).iter().map(|&triangle| triangle as usize);
            let bounds = Bounds::from_iter(triangles.clone().flat_map(|it| self.corners(it)));
            let tetrahedron = |triangle: usize| {
                let [a, b, c] = self.corners(triangle).map(|corner| corner - bounds.min);
                a.dot(b.cross(c)) * if shells.is_reversed[triangle] { -1.0 } else { 1.0 }
            };
            Enclosure { label, volume: triangles.map(tetrahedron).sum(), bounds }
        };
        let closed = (0..shells.is_closed.len()).filter(|&label| shells.is_closed[label]);
        let mut enclosures = Vec::from_iter(closed.map(enclosure));
        enclosures.sort_by(|a, b| b.volume.abs().total_cmp(&a.volume.abs()));
        enclosures
    }

    /// Returns for each shell whether it cannot be wound consistently.
    fn one_sided_shells(&self, shells: &Shells) -> Vec<bool> {
        let conflicts = self.filter_map_edges(|_, sides| {
            let sides = <[u32; 2]>::try_from(sides).ok()?;
            let [a, b] = sides.map(|side| shells.is_reversed[side as usize / 3]);
            ((a != b) != self.is_flipped_across(sides))
                .then(|| shells.labels[sides[0] as usize / 3])
        });
        let mut is_one_sided = vec![false; shells.is_closed.len()];
        conflicts.into_iter().for_each(|label| is_one_sided[label as usize] = true);
        is_one_sided
    }
}

impl Enclosure {
    /// Whether it lies within one of `all` that is wound like the largest, and is itself wound the
    /// other way.
    fn is_cavity(&self, all: &[Self]) -> bool {
        let is_like_largest = |shell: &Self| (shell.volume < 0.0) == (all[0].volume < 0.0);
        let encloses = |outer: &Self| {
            let is_within =
                self.bounds.min.cmpgt(outer.bounds.min) & self.bounds.max.cmplt(outer.bounds.max);
            is_like_largest(outer) && is_within.all()
        };
        !is_like_largest(self) && all.iter().take(MAX_HOLLOW_SHELLS).any(encloses)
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
