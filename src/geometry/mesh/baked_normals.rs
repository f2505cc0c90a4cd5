//! Stores the smooth normals of a faceted mesh in it, so that they outlast changes to its faces.

use super::creases::CREASE_ANGLE;
use super::triangle_mesh::Mesh;

impl Mesh {
    /// Gives a faceted mesh the normals with which it would be shaded, and marks its creases.
    pub(in crate::geometry) fn bake_smooth_normals(&mut self) {
        self.normals = self.smooth_normals(CREASE_ANGLE);
        let indices = self.normals.corners.as_flattened();
        let is_crease = |(side, opposite): (u32, Option<u32>)| {
            opposite.is_none_or(|opposite| {
                let at_ends = |side| self.ends_of(side).map(|corner| indices[corner as usize]);
                let [own, other] = [side, opposite].map(at_ends);
                own[0] != other[0] && own[1] != other[1]
            })
        };
        let is_crease = Vec::from_iter((0..).zip(self.opposite_sides()).map(is_crease));
        for (triangle, &sides) in is_crease.as_chunks().0.iter().enumerate() {
            self.creases.set(triangle, sides);
        }
    }
}
