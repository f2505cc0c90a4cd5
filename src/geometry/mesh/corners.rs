//! Navigation among a mesh's corners and sides, by their numbers.

use super::triangle_mesh::Mesh;

/// Returns the next corner of the same triangle.
pub(super) fn next_corner(corner: u32) -> u32 {
    if corner % 3 == 2 { corner - 2 } else { corner + 1 }
}

impl Mesh {
    /// Returns the corners at the two ends of a side, the one with the lower vertex index first.
    pub(in crate::geometry) fn ends_of(&self, side: u32) -> [u32; 2] {
        let (corners, next) = (self.triangles.as_flattened(), next_corner(side));
        if corners[side as usize] < corners[next as usize] { [side, next] } else { [next, side] }
    }

    /// Returns the vertices at the ends of a side, the lower index first.
    pub(super) fn edge_of(&self, side: u32) -> [u32; 2] {
        self.ends_of(side).map(|corner| self.triangles.as_flattened()[corner as usize])
    }

    /// Whether two triangles wind inconsistently, given their sides along a shared edge.
    pub(in crate::geometry) fn is_flipped_across(&self, [a, b]: [u32; 2]) -> bool {
        let corners = self.triangles.as_flattened();
        corners[a as usize] == corners[b as usize]
    }
}
