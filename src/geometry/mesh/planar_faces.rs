//! Groups the triangles of a mesh into planar faces, by region growing.

use glam::{DMat3, DVec3, Vec3};

use super::facets::FacetedMesh;
use crate::base::unit_vector;

/// A triangle lies in a face if their normals differ by less than this many degrees.
const COPLANAR_ANGLE: f64 = 0.2;

/// Rounding tilts a narrow triangle by more. So one that is close to the face's plane may differ by
/// this many degrees.
const MAX_TILT: f64 = 3.0;

/// Connected triangles that lie in one plane.
pub struct PlanarFace {
    pub normal: Vec3,
    pub area: f64,
    /// The number of its triangles, apart from slivers.
    pub triangle_count: usize,
    /// The covariance of its points.
    covariance: DMat3,
}

impl PlanarFace {
    /// Returns the width along a unit `direction` of the rectangle that has the same variance.
    pub fn width(&self, direction: DVec3) -> f64 {
        (12.0 * direction.dot(self.covariance * direction)).max(0.0).sqrt()
    }

    fn new(faceted: &FacetedMesh, triangles: &[u32], area: f64) -> Self {
        let outer = |v: DVec3| DMat3::from_cols(v * v.x, v * v.y, v * v.z);
        let origin = faceted.mesh.corners(triangles[0] as usize)[0];
        let (mut mean, mut mean_square, mut triangle_count) = (DVec3::ZERO, DMat3::ZERO, 0);
        for &triangle in triangles {
            let weight = faceted.facets[triangle as usize].area / area;
            let [a, b, c] = faceted.mesh.corners(triangle as usize).map(|corner| corner - origin);
            mean += (a + b + c) * (weight / 3.0);
            mean_square += (outer(a) + outer(b) + outer(c) + outer(a + b + c)) * (weight / 12.0);
            triangle_count += usize::from(weight > 0.0);
        }
        let normal = faceted.facets[triangles[0] as usize].normal;
        Self { normal, area, triangle_count, covariance: mean_square - outer(mean) }
    }
}

/// Returns the faces of at least `min_area`, and the index of the face of each triangle.
///
/// Faces grow across `joints`, which are pairs of sides. A vertex may be up to `tolerance` from the
/// plane of its face.
pub fn find_planar_faces(
    faceted: &FacetedMesh,
    joints: &[[u32; 2]],
    tolerance: f64,
    min_area: f64,
) -> (Vec<PlanarFace>, Vec<Option<u32>>) {
    let FacetedMesh { mesh, facets } = faceted;
    // A side with no joint leads back to its own triangle.
    let mut neighbours = Vec::from_iter((0..facets.len() as u32).map(|triangle| [triangle; 3]));
    for &[a, b] in joints {
        neighbours.as_flattened_mut()[a as usize] = b / 3;
        neighbours.as_flattened_mut()[b as usize] = a / 3;
    }
    // The largest triangle of a face gives its plane most accurately. Small ones are left in order,
    // which is far quicker for a fine mesh.
    let area_of = |triangle: &u32| facets[*triangle as usize].area;
    let proper = (0..facets.len() as u32).filter(|triangle| area_of(triangle) > 0.0);
    let (mut large, small): (Vec<_>, Vec<_>) = proper.partition(|it| area_of(it) >= min_area);
    large.sort_by(|a, b| area_of(b).total_cmp(&area_of(a)));

    let [coplanar_sine, tilt_sine] = [COPLANAR_ANGLE, MAX_TILT].map(|it| unit_vector(it).y as f32);
    let (mut faces, mut face_of) = (Vec::new(), vec![None; facets.len()]);
    let (mut members, mut is_taken) = (Vec::new(), vec![false; facets.len()]);
    for seed in large.into_iter().chain(small) {
        if std::mem::replace(&mut is_taken[seed as usize], true) {
            continue;
        }
        let (normal, origin) = (facets[seed as usize].normal, mesh.corners(seed as usize)[0]);
        let is_near = |point: DVec3| (point - origin).dot(normal.as_dvec3()).abs() <= tolerance;
        let is_in_plane = |triangle: usize| {
            let sine = facets[triangle].normal.cross(normal).length();
            sine < coplanar_sine
                || sine < tilt_sine
                    && facets[triangle].area > 0.0
                    && mesh.corners(triangle).into_iter().all(is_near)
        };
        members.clear();
        members.push(seed);
        let mut visited = 0;
        while let Some(&member) = members.get(visited) {
            visited += 1;
            for next in neighbours[member as usize] {
                if !is_taken[next as usize] && is_in_plane(next as usize) {
                    is_taken[next as usize] = true;
                    members.push(next);
                }
            }
        }
        let area = members.iter().map(area_of).sum();
        if area >= min_area {
            members.iter().for_each(|&it| face_of[it as usize] = Some(faces.len() as u32));
            faces.push(PlanarFace::new(faceted, &members, area));
        }
    }
    (faces, face_of)
}
