//! Back-face culling of single-sided faces.
//!
//! Only closed surfaces are culled, because many models leave an open sheet single-sided by
//! mistake. From outside, the front of a solid hides its back anyway. So culling is needed in just
//! two cases: a surface that is inside out, such as the shell that gives a cartoon its outline (an
//! "inverted hull"), and an eye inside a solid.

use std::f64::consts::TAU;

use glam::{DVec3, DVec4, Vec4Swizzles};

use super::disjoint_sets::DisjointSets;
use super::measure::side_hash;
use super::triangle_mesh::{Mesh, Sidedness};
use crate::base::Bounds;

/// A signed volume below this fraction of the sum of its terms' sizes is only rounding error.
const VOLUME_TOLERANCE: f64 = 1e-9;

/// Cavities are looked for in only this many of the largest solids, so that a model of many parts
/// does not take quadratic time.
const MAX_HOLLOW_SOLIDS: usize = 256;

impl Mesh {
    /// Decides which sides to draw of the triangles that are marked [`Sidedness::Single`]. Those of
    /// an open surface become double-sided. The mesh must be welded.
    pub fn resolve_sidedness(&mut self) {
        if self.sidedness.is_empty() {
            return;
        }
        let (labels, surfaces) = self.connected_surfaces();
        let mut solids: Vec<_> = surfaces.iter().filter(|it| it.is_solid()).collect();
        solids.sort_by(|a, b| b.volume.total_cmp(&a.volume));
        solids.truncate(MAX_HOLLOW_SOLIDS);
        let resolved = Vec::from_iter(surfaces.iter().map(|surface| surface.sidedness(&solids)));
        for (sidedness, label) in self.sidedness.iter_mut().zip(labels) {
            if *sidedness == Sidedness::Single {
                *sidedness = label.map_or(Sidedness::Double, |label| resolved[label as usize]);
            }
        }
        if self.sidedness.iter().all(|&sidedness| sidedness == Sidedness::Double) {
            self.sidedness = Default::default();
        }
    }

    /// Returns a copy without the single-sided faces that face away from the homogeneous `eye`, or
    /// `None` if no back is in the way.
    ///
    /// From outside, a solid keeps its far walls and those of its cavities, for translucency, cuts
    /// and hidden lines to show.
    pub fn without_back_faces(&self, eye: DVec4) -> Option<Self> {
        if self.sidedness.is_empty() {
            return None;
        }
        let is_inside = eye.w != 0.0 && self.encloses(eye.xyz() / eye.w);
        if !(is_inside || self.sidedness.contains(&Sidedness::InsideOut)) {
            return None;
        }
        let is_kept = |&triangle: &u32| {
            let may_be_culled = match self.sidedness[triangle as usize] {
                Sidedness::Double => false,
                Sidedness::Single => is_inside,
                Sidedness::InsideOut => true,
            };
            !(may_be_culled && self.faces_away(triangle as usize, eye))
        };
        let kept: Vec<u32> = (0..self.triangles.len() as u32).filter(is_kept).collect();
        Some(self.select_triangles(&kept, self.positions.clone()))
    }

    /// Groups the triangles into connected surfaces, by union-find over the vertices. Returns each
    /// triangle's index in the list of surfaces, and that list.
    ///
    /// Vertices on a border connect nothing, so a sheet that is attached to a solid stays apart
    /// from it. A triangle that has only such vertices belongs to no surface.
    fn connected_surfaces(&self) -> (Vec<Option<u32>>, Vec<ConnectedSurface>) {
        // Around an interior vertex, each neighbour comes next in one triangle and last in another.
        let mut balance = vec![0_u32; self.positions.len()];
        for &[a, b, c] in &self.triangles {
            for (vertex, next, last) in [(a, b, c), (b, c, a), (c, a, b)] {
                let sum = &mut balance[vertex as usize];
                *sum = sum.wrapping_add(next).wrapping_sub(last);
            }
        }
        let interior = |triangle: &[u32; 3]| {
            (*triangle).into_iter().filter(|&vertex| balance[vertex as usize] == 0)
        };
        let mut sets = DisjointSets::new(self.positions.len());
        for triangle in &self.triangles {
            let mut vertices = interior(triangle);
            if let Some(first) = vertices.next() {
                vertices.for_each(|other| sets.union(first, other));
            }
        }
        let (mut label_of_root, mut surfaces) = (vec![None; self.positions.len()], Vec::new());
        let label = |(triangle, vertices): (usize, &[u32; 3])| {
            let root = sets.find(interior(vertices).next()?) as usize;
            let label = *label_of_root[root].get_or_insert_with(|| {
                surfaces.push(ConnectedSurface::starting_at(self, triangle));
                surfaces.len() as u32 - 1
            });
            surfaces[label as usize].add(self, triangle);
            Some(label)
        };
        (self.triangles.iter().enumerate().map(label).collect(), surfaces)
    }

    /// Whether `point` is inside a single-sided solid, by the winding number: the solid angle that
    /// the faces subtend, in whole spheres.
    fn encloses(&self, point: DVec3) -> bool {
        let Bounds { min, max } = self.positions.iter().copied().collect();
        if point.clamp(min, max) != point {
            return false;
        }
        let triangles = 0..self.triangles.len();
        let solid = triangles.filter(|&triangle| self.sidedness[triangle] == Sidedness::Single);
        let angles = solid.map(|triangle| solid_angle(self.corners(triangle).map(|it| it - point)));
        angles.sum::<f64>() > TAU
    }
}

/// The signed solid angle of a triangle from the origin (Van Oosterom and Strackee 1983).
fn solid_angle(corners: [DVec3; 3]) -> f64 {
    let [a, b, c] = corners.map(DVec3::normalize_or_zero);
    2.0 * libm::atan2(a.dot(b.cross(c)), 1.0 + a.dot(b) + b.dot(c) + c.dot(a))
}

/// Sums over the triangles of one connected surface.
struct ConnectedSurface {
    /// Zero if the surface is closed and wound consistently. See [`side_hash`].
    border_hash: u64,
    bounds: Bounds,
    /// The colour at its first corner.
    color: Option<[u8; 3]>,
    /// Six times the signed volume, as a sum of tetrahedra that meet at `apex`.
    volume: f64,
    /// A bound on the rounding error of `volume`.
    volume_error: f64,
    apex: DVec3,
}

impl ConnectedSurface {
    fn starting_at(mesh: &Mesh, triangle: usize) -> Self {
        Self {
            border_hash: 0,
            bounds: Bounds::EMPTY,
            color: mesh.colors.get(triangle).map(|colors| colors[0]),
            volume: 0.0,
            volume_error: 0.0,
            apex: mesh.corners(triangle)[0],
        }
    }

    fn add(&mut self, mesh: &Mesh, triangle: usize) {
        let ([i, j, k], [a, b, c]) = (mesh.triangles[triangle], mesh.corners(triangle));
        let hashes = [side_hash(i, j), side_hash(j, k), side_hash(k, i)];
        self.border_hash = hashes.into_iter().fold(self.border_hash, u64::wrapping_add);
        self.bounds = self.bounds.including(a).including(b).including(c);
        let (normal, height) = ((b - a).cross(c - a), a - self.apex);
        self.volume += normal.dot(height);
        self.volume_error +=
            VOLUME_TOLERANCE * normal.abs().element_sum() * height.abs().element_sum();
    }

    fn is_solid(&self) -> bool {
        self.border_hash == 0 && self.volume > self.volume_error
    }

    /// The wall of a cavity faces inward too. Unlike an outline shell, it lies within a solid of
    /// its own colour.
    fn is_cavity_of(&self, solid: &Self) -> bool {
        let (inner, outer) = (self.bounds, solid.bounds);
        self.color == solid.color && (inner.min.cmpgt(outer.min) & inner.max.cmplt(outer.max)).all()
    }

    /// Returns what the single-sided triangles of this surface become.
    fn sidedness(&self, solids: &[&Self]) -> Sidedness {
        if self.border_hash != 0 {
            Sidedness::Double
        } else if self.is_solid() || solids.iter().any(|solid| self.is_cavity_of(solid)) {
            Sidedness::Single
        } else {
            Sidedness::InsideOut
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::mesh::attribute::PerFace;
    use crate::geometry::mesh::weld;
    use Sidedness::{Double, InsideOut, Single};

    type Triangles = Vec<[DVec3; 3]>;

    /// An octahedron. A negative `radius` turns it inside out.
    fn octahedron(center: DVec3, radius: f64) -> Triangles {
        let face = |signs: DVec3| {
            let [a, b, c] = DVec3::AXES.map(|axis| center + radius * signs * axis);
            if signs.element_product() > 0.0 { [a, b, c] } else { [a, c, b] }
        };
        Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE }.corners().map(face).into()
    }

    fn single_sided(parts: &[&Triangles]) -> Mesh {
        let positions: Vec<_> = parts.iter().copied().flatten().flatten().copied().collect();
        let count = positions.len() / 3;
        let triangles = (0..count as u32).map(|k| [3 * k, 3 * k + 1, 3 * k + 2]).collect();
        let sidedness = PerFace(vec![Single; count]);
        let mut mesh = weld(Mesh { sidedness, ..Mesh::new(positions, triangles) });
        mesh.resolve_sidedness();
        mesh
    }

    #[test]
    fn each_closed_surface_is_classified_on_its_own() {
        for center in [DVec3::ZERO, DVec3::splat(1e9)] {
            let (large, shell) = (octahedron(center + 50.0, 9.0), octahedron(center, -1.0));
            let fin = vec![[DVec3::X, DVec3::Y, DVec3::splat(3.0)].map(|it| it + center)];
            let expected = [&[Single; 8][..], &[InsideOut; 8], &[Double]].concat();
            assert_eq!(*single_sided(&[&large, &shell, &fin]).sidedness, expected);
        }
    }

    #[test]
    fn a_hole_or_a_reversed_face_leaves_both_sides() {
        let mut shell = octahedron(DVec3::ZERO, -1.0);
        shell[0].reverse();
        assert!(single_sided(&[&shell]).sidedness.is_empty());
        assert!(single_sided(&[&shell[1..].to_vec()]).sidedness.is_empty());
    }

    #[test]
    fn faces_are_removed_only_where_a_back_would_be_in_the_way() {
        let [small, large, cavity, shell] =
            [1.0, 3.0, -1.0, -3.0].map(|radius| octahedron(DVec3::ZERO, radius));
        let (far, beside) = (DVec4::Z, DVec4::new(0.9, 0.9, 0.9, 1.0));
        for (parts, eye, left) in [
            (&[&small][..], far, None),
            (&[&small], beside, None),
            (&[&large], 2.0 * beside, Some(0)),
            (&[&shell], far, Some(4)),
            (&[&small, &shell], far, Some(12)),
            (&[&large, &cavity], far, None),
            (&[&large, &cavity], DVec4::W, None),
        ] {
            let culled = single_sided(parts).without_back_faces(eye);
            assert_eq!(culled.map(|mesh| mesh.triangles.len()), left, "{eye} {parts:?}");
        }
    }

    #[test]
    fn a_shell_of_another_colour_is_not_a_cavity() {
        let mut mesh = single_sided(&[&octahedron(DVec3::ZERO, 3.0), &octahedron(DVec3::X, -1.0)]);
        *mesh.colors = [[[[200; 3]; 3]; 8], [[[0; 3]; 3]; 8]].concat();
        mesh.resolve_sidedness();
        assert_eq!(*mesh.sidedness, [[Single; 8], [InsideOut; 8]].concat());
    }
}
