//! The area and volume of a mesh, and of the curved surface that it approximates.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::normals::CHUNK;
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

/// Sums over the triangles of a mesh.
#[derive(Clone, Copy, Debug, Default)]
pub struct MeshIntegrals {
    pub area: f64,
    /// The signed volume, by the divergence theorem. It means nothing unless the mesh is closed.
    pub volume: f64,
    /// The signed volume between the triangles and the curved surface that their normals describe.
    pub volume_correction: f64,
    /// The integral of 1 − cos θ, where θ is the angle between a triangle and the curved surface at
    /// its corners. The error in `area` is 1.25 times this for a sphere, and a third for a
    /// cylinder.
    pub tilt: f64,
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
            area: self.area + other.area,
            volume: self.volume + other.volume,
            volume_correction: self.volume_correction + other.volume_correction,
            tilt: self.tilt + other.tilt,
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
        let sum = chunks.into_iter().fold(MeshIntegrals::default(), MeshIntegrals::plus);
        MeshIntegrals { volume: sum.volume / 6.0, ..sum }
    }

    /// Returns one triangle's terms. The volume is six times too large: dividing only the total
    /// keeps round numbers exact.
    fn triangle_integrals(&self, triangle: usize) -> MeshIntegrals {
        let [a, b, c] = self.corners(triangle);
        let cross = (b - a).cross(c - a);
        let area = cross.length() / 2.0;
        let [i, j, k] = self.triangles[triangle];
        let mut terms = MeshIntegrals {
            area,
            // An apex on the mesh avoids cancellation when the mesh is far from the origin.
            volume: cross.dot(a - self.positions[0]),
            border_hash: side_hash(i, j)
                .wrapping_add(side_hash(j, k))
                .wrapping_add(side_hash(k, i)),
            ..MeshIntegrals::default()
        };
        if !self.normals.is_empty() {
            let [na, nb, nc] = self.normals.triangle(triangle).map(Vec3::as_dvec3);
            // The height of a parabola over a side, at its middle. A quadratic's mean over a
            // triangle is the mean of those three heights.
            let sag = |side: DVec3, turn: DVec3| side.dot(turn) / 8.0;
            let sags = sag(b - a, nb - na) + sag(c - b, nc - nb) + sag(a - c, na - nc);
            terms.volume_correction = area * sags / 3.0;
            terms.tilt = area - cross.dot(na + nb + nc) / 6.0;
        }
        terms
    }
}

/// Hashes a side so that its reverse has the negated hash.
fn side_hash(from: u32, to: u32) -> u64 {
    // The finalizer of SplitMix64.
    let mix = |high: u32, low: u32| {
        let bits = u64::from(high) << 32 | u64::from(low);
        let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ bits >> 31
    };
    mix(from, to).wrapping_sub(mix(to, from))
}
