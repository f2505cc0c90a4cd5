//! The area and volume of a mesh, and of the curved surface that it approximates.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::adjacency::CHUNK;
use super::triangle_mesh::Mesh;

/// The area and volume of an object, from [`Scene::measures`](crate::Scene::measures).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The area of a solid, a mesh or a surface.
    pub area: Option<f64>,
    /// The volume inside it, if it is closed and its faces are wound consistently.
    pub volume: Option<f64>,
}

impl Measures {
    /// Returns the measures after scaling by `factor` in every direction.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        let area = self.area.map(|area| area * factor * factor);
        Self { area, volume: self.volume.map(|volume| volume * factor * factor * factor) }
    }

    /// Adds the measures of two objects. A sum is missing if either term is.
    pub(crate) fn plus(self, other: Self) -> Self {
        let sum = |a: Option<f64>, b: Option<f64>| Some(a? + b?);
        Self { area: sum(self.area, other.area), volume: sum(self.volume, other.volume) }
    }
}

/// An area or a signed volume, of a mesh and of the curved surface that its normals describe.
#[derive(Clone, Copy, Debug, Default)]
pub struct Integral {
    /// The value for the flat triangles.
    pub faceted: f64,
    /// What the curvature adds, to second order.
    correction: f64,
    /// An estimate of the error that remains after the correction.
    error: f64,
}

impl Integral {
    /// Returns the size for the curved surface, unless its error may exceed this fraction of it.
    pub fn curved(self, relative_error: f64) -> Option<f64> {
        let value = (self.faceted + self.correction).abs();
        (self.error <= relative_error * value).then_some(value)
    }

    /// Returns it for a mesh that has been cut, given the result at four times the tolerance.
    ///
    /// The new vertices lie on chords and not on the surface, so the correction may fall short by as
    /// much again. But the error falls with the tolerance, so it is also about a third of the change.
    pub fn after(self, coarser: Self) -> Self {
        let change = (self.faceted + self.correction - coarser.faceted - coarser.correction).abs();
        Self { error: (self.error + self.correction.abs()).min(change / 2.0), ..self }
    }

    fn plus(self, other: Self) -> Self {
        Self {
            faceted: self.faceted + other.faceted,
            correction: self.correction + other.correction,
            error: self.error + other.error,
        }
    }
}

/// Sums over the triangles of a mesh.
#[derive(Clone, Copy, Debug, Default)]
pub struct MeshIntegrals {
    pub area: Integral,
    /// By the divergence theorem. It means nothing unless the mesh is closed.
    pub volume: Integral,
    /// The hash of each side minus that of its reverse: an additive multiset hash.
    border_hash: u64,
}

impl MeshIntegrals {
    /// Whether every side is cancelled by one that runs the other way.
    ///
    /// Comparing hashes needs no adjacency table. It calls an open mesh closed once in 2⁶⁴ times.
    pub fn is_closed(&self) -> bool {
        self.border_hash == 0
    }

    fn plus(self, other: Self) -> Self {
        Self {
            area: self.area.plus(other.area),
            volume: self.volume.plus(other.volume),
            border_hash: self.border_hash.wrapping_add(other.border_hash),
        }
    }
}

impl Mesh {
    /// Integrates over all triangles. The order of the sums does not depend on the number of
    /// threads.
    pub fn integrals(&self) -> MeshIntegrals {
        let count = self.triangles.len();
        let chunk = |chunk: usize| {
            let triangles = chunk * CHUNK..count.min((chunk + 1) * CHUNK);
            let terms = triangles.map(|triangle| self.triangle_integrals(triangle));
            terms.fold(MeshIntegrals::default(), MeshIntegrals::plus)
        };
        let chunks: Vec<_> = (0..count.div_ceil(CHUNK)).into_par_iter().map(chunk).collect();
        let mut sum = chunks.into_iter().fold(MeshIntegrals::default(), MeshIntegrals::plus);
        sum.volume.faceted /= 6.0;
        sum
    }

    /// Returns one triangle's terms. The faceted volume is six times too large: dividing only the
    /// total keeps round numbers exact.
    fn triangle_integrals(&self, triangle: usize) -> MeshIntegrals {
        let corners @ [a, b, c] = self.corners(triangle);
        // A triangle with no deviation is the surface itself, whatever normals it is shaded with.
        let is_exact = self.normals.is_empty() || self.deviation.get(triangle) == Some(&0.0);
        let [mut area, mut volume] = if is_exact {
            [Integral::default(); 2]
        } else {
            curvature_terms(corners, self.normals.triangle(triangle).map(Vec3::as_dvec3))
        };
        let cross = (b - a).cross(c - a);
        area.faceted = cross.length() / 2.0;
        // An apex on the mesh avoids cancellation when the mesh is far from the origin.
        volume.faceted = cross.dot(a - self.positions[0]);
        MeshIntegrals { area, volume, border_hash: border_hash(self.triangles[triangle]) }
    }
}

/// Returns the corrections to a triangle's area and volume, with their errors.
///
/// The surface is taken as a quadratic over the triangle, with a parabola over each side. The mean
/// of a quadratic over a triangle is the mean of its values at the midpoints of the sides.
fn curvature_terms(corners: [DVec3; 3], normals: [DVec3; 3]) -> [Integral; 2] {
    let cross = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
    let (face, third) = (cross.normalize_or_zero(), cross.length() / 6.0);
    let [mut area, mut volume] = [Integral::default(); 2];
    for (from, to) in [(0, 1), (1, 2), (2, 0)] {
        let side = corners[to] - corners[from];
        // The height of the parabola over the midpoint, and the normal there.
        let sag = side.dot(normals[to] - normals[from]) / 8.0;
        let normal = (normals[from] + normals[to]).normalize_or(face);
        volume.correction += third * sag;
        // The surface slopes against the triangle, and the parabola leans out past the side.
        area.correction +=
            third * (1.0 - normal.dot(face)) + 2.0 / 3.0 * sag * normal.dot(side.cross(face));
    }
    // With θ the angle between the triangle and the surface, the next terms are smaller by a factor
    // of order 1 − cos θ. Where θ is large, as at a crease, the corrections are not trusted at all.
    let tilt = (1.0 - face.dot(normals.into_iter().sum()) / 3.0).max(0.0);
    let error_ratio = (4.0 * tilt).min(1.0);
    area.error = error_ratio * (3.0 * third * tilt).max(area.correction.abs());
    volume.error = error_ratio * volume.correction.abs();
    [area, volume]
}

fn border_hash([i, j, k]: [u32; 3]) -> u64 {
    side_hash(i, j).wrapping_add(side_hash(j, k)).wrapping_add(side_hash(k, i))
}

/// Hashes a side so that its reverse has the negated hash.
pub(super) fn side_hash(from: u32, to: u32) -> u64 {
    // The finalizer of SplitMix64.
    let mix = |high: u32, low: u32| {
        let bits = u64::from(high) << 32 | u64::from(low);
        let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ bits >> 31
    };
    mix(from, to).wrapping_sub(mix(to, from))
}
