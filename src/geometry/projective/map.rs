//! Applies a projective map to points and meshes.

use std::collections::HashMap;

use glam::{DMat3, DMat4, DVec3, Vec3, Vec4Swizzles};

use crate::geometry::mesh::Mesh;

pub fn map_point(matrix: DMat4, point: DVec3) -> DVec3 {
    let image = matrix * point.extend(1.0);
    image.xyz() / image.w
}

/// Returns the derivative of the map at `point`.
pub fn jacobian(matrix: DMat4, point: DVec3) -> DMat3 {
    let image = matrix * point.extend(1.0);
    let [x, y, z] = [0, 1, 2].map(|axis| {
        let column = matrix.col(axis);
        (column.xyz() - image.xyz() / image.w * column.w) / image.w
    });
    DMat3::from_cols(x, y, z)
}

/// The cofactor matrix maps the cross product of two vectors to that of their images.
pub fn cofactors(DMat3 { x_axis: x, y_axis: y, z_axis: z }: DMat3) -> DMat3 {
    DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y))
}

/// Maps a mesh on which w is positive, with its normals and deviations.
///
/// A reflection also reverses the winding, so that the outside of a solid stays its outside.
pub fn map_mesh(matrix: DMat4, mesh: &mut Mesh) {
    let sign = matrix.determinant().signum();
    let normal_at =
        |point: DVec3, normal: DVec3| cofactors(jacobian(matrix, point)) * normal * sign;

    // The image of a normal depends on the point, so corners share one only if they share both.
    let (normals, mut indices) = (std::mem::take(&mut mesh.normals.values), HashMap::new());
    let corners = mesh.normals.corners.as_flattened_mut();
    for (index, &vertex) in corners.iter_mut().zip(mesh.triangles.as_flattened()) {
        let (point, normal) = (mesh.positions[vertex as usize], normals[*index as usize]);
        *index = *indices.entry((vertex, *index)).or_insert_with(|| {
            let image = normal_at(point, normal.as_dvec3()).try_normalize();
            mesh.normals.values.push(image.map_or(Vec3::Z, |it| it.as_vec3()));
            mesh.normals.values.len() as u32 - 1
        });
    }
    for triangle in 0..mesh.deviation.len() {
        let corners @ [a, b, c] = mesh.corners(triangle);
        let normal = (b - a).cross(c - a).normalize_or_zero();
        // A thin slab's volume is its area times its thickness.
        let stretch =
            |it| jacobian(matrix, it).determinant().abs() / normal_at(it, normal).length();
        let stretches = corners.map(stretch).into_iter().filter(|stretch| stretch.is_finite());
        mesh.deviation[triangle] *= stretches.fold(0.0, f64::max) as f32;
    }
    mesh.positions.iter_mut().for_each(|point| *point = map_point(matrix, *point));
    if sign < 0.0 {
        (0..mesh.triangles.len()).for_each(|triangle| mesh.reverse_winding(triangle));
    }
}
