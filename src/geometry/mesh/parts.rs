//! The parts of a mesh, and its division into pieces that are drawn separately.

use std::mem::take;

use super::buckets::Buckets;
use super::triangle_mesh::{Mesh, Normals};

/// Unit normals that differ by less than this in every coordinate give the same shade.
const NORMAL_TOLERANCE: f32 = 1e-3;

impl Mesh {
    /// Returns the part that a triangle belongs to. A mesh with no `object_ids` is all part 0.
    #[inline]
    pub fn part_of(&self, triangle: usize) -> usize {
        self.object_ids.get(triangle).map_or(0, |&part| part as usize)
    }

    /// Divides the triangles among `count` meshes, leaving out those for which `piece_of` is `None`.
    ///
    /// Each piece gets only the vertices and normals that it uses, so the time hardly depends on
    /// `count`. The positions are copied exactly, so no crack opens between pieces.
    pub fn split(mut self, count: usize, piece_of: impl Fn(usize) -> Option<usize>) -> Vec<Self> {
        let keys = (0..self.triangles.len()).map(|it| piece_of(it).unwrap_or(count) as u32);
        let triangles = Buckets::new(count + 1, keys);
        let normals = take(&mut self.normals.values);
        let mut renumbered = vec![None; self.positions.len().max(normals.len())];
        let piece = |index: usize| {
            let mut piece = self.select_triangles(triangles.get(index), Vec::new());
            piece.positions = compact(&mut piece.triangles, &self.positions, &mut renumbered);
            piece.normals.values = compact(&mut piece.normals.corners, &normals, &mut renumbered);
            piece
        };
        (0..count).map(piece).collect()
    }

    /// Returns each side that no other triangle shares, as its triangle and its two vertices in
    /// winding order.
    pub fn border(&self) -> Vec<(usize, [u32; 2])> {
        self.filter_map_edges(|_, sides| {
            let &[side] = sides else { return None };
            let (triangle, corner) = (side as usize / 3, side as usize % 3);
            Some((triangle, [corner, (corner + 1) % 3].map(|it| self.triangles[triangle][it])))
        })
    }
}

impl Normals {
    /// Whether a triangle has the same normal at all its corners.
    pub fn is_flat(&self, triangle: usize) -> bool {
        let [a, b, c] = self.triangle(triangle);
        a.abs_diff_eq(b, NORMAL_TOLERANCE) && a.abs_diff_eq(c, NORMAL_TOLERANCE)
    }
}

/// Returns the `values` that `indices` refer to, in their old order, and renumbers `indices`.
///
/// `renumbered` is scratch space, with a `None` for each value before and after.
fn compact<T: Copy>(
    indices: &mut [[u32; 3]],
    values: &[T],
    renumbered: &mut [Option<u32>],
) -> Vec<T> {
    let indices = indices.as_flattened_mut();
    let all = indices.iter().map(|&index| index as usize);
    let mut used = Vec::from_iter(all.filter(|&old| renumbered[old].replace(0).is_none()));
    used.sort_unstable();
    (0..).zip(&used).for_each(|(new, &old)| renumbered[old] = Some(new));
    indices.iter_mut().for_each(|index| *index = renumbered[*index as usize].unwrap_or(0));
    used.iter().for_each(|&old| renumbered[old] = None);
    used.into_iter().map(|old| values[old]).collect()
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use crate::geometry::mesh::testing::{assert_attributes_match_positions, attributed_grid};
    use crate::geometry::mesh::weld;

    #[test]
    fn pieces_keep_their_attributes_and_nothing_else() {
        let grid = weld(attributed_grid(|| DVec3::ZERO));
        // The bottom row of squares, the two rows above it, and nothing.
        let row = |triangle: usize| [Some(0), Some(1), Some(1), None][grid.part_of(triangle) / 4];
        let pieces = grid.clone().split(3, row);
        let areas = Vec::from_iter(pieces.iter().map(assert_attributes_match_positions));
        assert_eq!(areas, [4.0, 8.0, 0.0]);
        assert_eq!(Vec::from_iter(pieces.iter().map(|it| it.positions.len())), [10, 15, 0]);
        assert_eq!(Vec::from_iter(pieces.iter().map(|it| it.border().len())), [10, 12, 0]);
    }
}
