//! Affine transformation of a mesh with its attributes.

use glam::{DAffine3, DMat3, DVec3, Vec3};

use super::triangle_mesh::Mesh;

impl Mesh {
    /// Transforms the positions, normals and deviations.
    ///
    /// A reflection also reverses the winding, so that the outside of a solid stays its outside.
    pub fn transform(&mut self, transform: DAffine3) {
        // Taking out the overall scale keeps the products below from overflowing.
        let scale = transform.matrix3.to_cols_array().into_iter().map(f64::abs).fold(0.0, f64::max);
        let unit @ DMat3 { x_axis: x, y_axis: y, z_axis: z } = transform.matrix3 / scale;
        let determinant = unit.determinant();
        // The cofactor matrix is a multiple of the inverse transpose that exists for any matrix.
        let to_normal = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) * determinant.signum();

        for normal in &mut self.normals.values {
            *normal = (to_normal * normal.as_dvec3()).normalize_or(DVec3::Z).as_vec3();
        }
        for triangle in 0..self.deviation.len() {
            let [a, b, c] = self.corners(triangle);
            let area_ratio = (to_normal * (b - a).cross(c - a).normalize_or_zero()).length();
            // A thin slab's volume is its area times its thickness.
            let stretch = if area_ratio > 0.0 { determinant.abs() / area_ratio } else { 1.0 };
            self.deviation[triangle] *= (scale * stretch) as f32;
        }
        for position in &mut self.positions {
            *position = transform.transform_point3(*position);
        }
        if determinant < 0.0 {
            for triangle in 0..self.triangles.len() {
                self.triangles[triangle].swap(1, 2);
                self.interpolate_attributes(triangle, [Vec3::X, Vec3::Z, Vec3::Y]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::mesh::testing::{assert_attributes_match_positions, attributed_grid};

    #[test]
    fn a_reflection_keeps_the_front_side_and_every_attribute_at_its_corner() {
        let mut mesh = attributed_grid(|| DVec3::ZERO);
        let faces_up = |mesh: &Mesh| {
            let triangles = (0..mesh.triangles.len()).map(|triangle| mesh.corners(triangle));
            Vec::from_iter(triangles.map(|[a, b, c]| (b - a).cross(c - a).z > 0.0))
        };
        let before = mesh.clone();
        let stretch = DVec3::new(-2.0, 1.0, 4.0);
        mesh.transform(DAffine3::from_scale(stretch));
        assert_eq!(faces_up(&mesh), faces_up(&before));
        assert_eq!(mesh.deviation[5], 4.0 * before.deviation[5]);
        for (after, before) in mesh.normals.values.iter().zip(&before.normals.values) {
            assert!(after.abs_diff_eq((before / stretch.as_vec3()).normalize(), 1e-6));
        }

        // Moving the points back by hand leaves only the reversed winding.
        mesh.positions = before.positions;
        mesh.normals.values = before.normals.values;
        mesh.deviation = before.deviation;
        assert_attributes_match_positions(&mesh);
    }
}
