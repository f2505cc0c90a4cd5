//! The area and volume of a solid: exact where possible, and otherwise within 0.5%.

use glam::DMat3;

use super::solid::WorldSolid;
use crate::base::Bounds;
use crate::geometry::mesh::{Measures, MeshIntegrals};

/// The first tolerance tried, as a fraction of the solid's size. It keeps the area inside a curved
/// rim within about 0.15%, an error that the normals do not reveal.
const FIRST_TOLERANCE: f64 = 5e-4;

/// How many meshes are tried. Each has a quarter of the tolerance of the one before.
const MAX_ATTEMPTS: usize = 10;

/// A mesh with this many triangles is near the tessellator's limit, so a finer one is not tried.
const MAX_TRIANGLES: usize = 600_000;

/// The largest estimated error that is accepted, as a fraction of the measure.
const MAX_ERROR: f64 = 2.5e-3;

/// A mesh that is this many times the size of its surface's sampled bounds has run up a pole.
const MAX_GROWTH: f64 = 1.5;

impl WorldSolid {
    /// Returns the area, and the volume if the solid is closed.
    ///
    /// A measure is missing if no mesh is fine enough to give it, as for a surface with a pole.
    pub fn measures(&self) -> Measures {
        if let Some(exact) = self.surface.exact_measures()
            && let Some(scale) = uniform_scale(self.transform.matrix3)
        {
            return exact.scaled(scale);
        }
        if self.surface.has_poles() {
            return Measures::default();
        }
        if !self.surface.has_fixed_mesh() {
            return self.measure_by_refinement();
        }
        let sums = self.mesh(self.size()).integrals();
        let volume = sums.is_closed().then_some(sums.volume.faceted.abs());
        Measures { area: Some(sums.area.faceted), volume }
    }

    /// No single tolerance suits every shape: a thin tube needs one far below its overall size.
    fn measure_by_refinement(&self) -> Measures {
        let (mut measures, mut coarser) = (Measures::default(), MeshIntegrals::default());
        let mut tolerance = FIRST_TOLERANCE * self.size();
        for _ in 0..MAX_ATTEMPTS {
            let mesh = self.mesh(tolerance);
            let bounds: Bounds = mesh.positions.iter().copied().collect();
            if bounds.size().max_element() > MAX_GROWTH * self.size() {
                return Measures::default();
            }
            let sums = mesh.integrals();
            let [area, volume] = match self.surface.is_derived() {
                true => [sums.area.after(coarser.area), sums.volume.after(coarser.volume)],
                false => [sums.area, sums.volume],
            };
            measures.area = area.curved(MAX_ERROR);
            measures.volume = volume.curved(MAX_ERROR).filter(|_| sums.is_closed());
            let is_done = measures.area.is_some() && measures.volume.is_some() == sums.is_closed();
            // A wall that is thinner than the tolerance is lost.
            let may_be_lost = mesh.triangles.is_empty() && !self.hull.is_empty();
            // The error inside many small rims, as a formula may leave, shows only as a change.
            let change = (sums.area.faceted - coarser.area.faceted).abs();
            let is_changing = self.surface.is_derived()
                && !sums.is_closed()
                && change > 2.0 * MAX_ERROR * sums.area.faceted;
            if (is_done && !may_be_lost && !is_changing) || mesh.triangles.len() >= MAX_TRIANGLES {
                break;
            }
            (tolerance, coarser) = (tolerance / 4.0, sums);
        }
        measures
    }
}

/// Returns the scale of a matrix that preserves angles.
fn uniform_scale(matrix: DMat3) -> Option<f64> {
    let gram = matrix.transpose() * matrix;
    let square = gram.x_axis.x;
    gram.abs_diff_eq(DMat3::IDENTITY * square, 1e-12 * square).then(|| square.sqrt())
}
