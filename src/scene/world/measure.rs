//! The area and volume of a solid: exact where possible, and otherwise within 0.5%.

use glam::DMat3;

use super::solid::WorldSolid;
use crate::geometry::mesh::Measures;

/// The first tolerance tried, as a fraction of the solid's size. It keeps the area inside a curved
/// rim within about 0.15%, an error that the normals do not reveal.
const FIRST_TOLERANCE: f64 = 5e-4;

/// How many meshes are tried. Each has a quarter of the tolerance of the one before.
const MAX_ATTEMPTS: usize = 10;

/// A mesh with this many triangles is near the tessellator's limit, so a finer one is not tried.
const MAX_TRIANGLES: usize = 600_000;

/// The largest `MeshIntegrals::tilt` per unit area. It puts the error in area near 0.3% at most.
const MAX_TILT: f64 = 2.5e-3;

/// The largest relative correction to a volume that is trusted. Even if half of it were wrong, the
/// volume would be within 0.5%.
const MAX_VOLUME_CORRECTION: f64 = 0.01;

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
        if self.surface.is_adaptive() {
            return self.measure_by_refinement();
        }
        let sums = self.mesh(self.size()).integrals();
        Measures { area: Some(sums.area), volume: sums.is_closed().then_some(sums.volume.abs()) }
    }

    /// No single tolerance suits every shape: a thin tube needs one far below its overall size.
    fn measure_by_refinement(&self) -> Measures {
        let mut measures = Measures::default();
        let mut tolerance = FIRST_TOLERANCE * self.size();
        for _ in 0..MAX_ATTEMPTS {
            let mesh = self.mesh(tolerance);
            let sums = mesh.integrals();
            let volume = (sums.volume + sums.volume_correction).abs();
            let has_area = sums.tilt <= MAX_TILT * sums.area;
            let has_volume =
                sums.is_closed() && sums.volume_correction.abs() <= MAX_VOLUME_CORRECTION * volume;
            measures.area = has_area.then_some(sums.area);
            measures.volume = has_volume.then_some(volume);
            let is_done = has_area && has_volume == sums.is_closed();
            if is_done || mesh.triangles.len() >= MAX_TRIANGLES {
                break;
            }
            tolerance /= 4.0;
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
