//! Finds the triangles that meet at each edge.

use glam::DVec3;
use rayon::prelude::*;

use super::buckets::Buckets;
use super::corners::next_corner;
use super::triangle_mesh::Mesh;

/// The number of vertices or triangles in one parallel job.
pub(super) const CHUNK: usize = 1 << 13;

impl Mesh {
    /// Calls `map` in parallel on every edge, with its two vertices and the sides along it. The
    /// results are in order of the edges' vertices.
    pub(super) fn filter_map_edges<T: Send>(
        &self,
        map: impl Fn([u32; 2], &[u32]) -> Option<T> + Sync,
    ) -> Vec<T> {
        let (corners, count) = (self.triangles.as_flattened(), self.positions.len());
        let lower_ends =
            self.triangles.iter().flat_map(|&[a, b, c]| [a.min(b), b.min(c), c.min(a)]);
        let sides_from = Buckets::new(count, lower_ends);
        let high = |side: u32| corners[side as usize].max(corners[next_corner(side) as usize]);
        let chunk = |chunk: usize| {
            let (mut results, mut fan, mut sides) = (Vec::new(), Vec::new(), Vec::new());
            for low in chunk * CHUNK..count.min((chunk + 1) * CHUNK) {
                fan.clear();
                fan.extend(sides_from.get(low).iter().map(|&side| (high(side), side)));
                fan.sort_unstable_by_key(|&(high, side)| u64::from(high) << 32 | u64::from(side));
                let edges = fan.chunk_by(|a, b| a.0 == b.0);
                for edge in edges.filter(|edge| edge[0].0 as usize != low) {
                    sides.clear();
                    sides.extend(edge.iter().map(|&(_, side)| side));
                    results.extend(map([low as u32, edge[0].0], &sides));
                }
            }
            results
        };
        let chunks: Vec<_> = (0..count.div_ceil(CHUNK)).into_par_iter().map(chunk).collect();
        chunks.into_iter().flatten().collect()
    }

    /// Returns the ends of an edge that has an odd number of triangles, or `None` if the mesh is
    /// closed.
    pub fn find_opening(&self) -> Option<[DVec3; 2]> {
        let open = self.filter_map_edges(|ends, sides| (sides.len() % 2 == 1).then_some(ends));
        Some(open.first()?.map(|vertex| self.positions[vertex as usize]))
    }

    /// Returns the other side along the edge of each side, where the edge has exactly two.
    pub(in crate::geometry) fn opposite_sides(&self) -> Vec<Option<u32>> {
        let mut opposites = vec![None; 3 * self.triangles.len()];
        for [a, b] in self.filter_map_edges(|_, sides| <[u32; 2]>::try_from(sides).ok()) {
            (opposites[a as usize], opposites[b as usize]) = (Some(b), Some(a));
        }
        opposites
    }

    /// Returns the sides whose two vertices are both marked, each after its edge, in order of those
    /// edges. If few are marked, this is far quicker than visiting every edge.
    pub(super) fn sides_between(&self, is_marked: &[bool]) -> Vec<([u32; 2], u32)> {
        let sides = (0..3 * self.triangles.len() as u32).map(|side| (self.edge_of(side), side));
        let mut sides = Vec::from_iter(
            sides.filter(|(edge, _)| edge.iter().all(|&vertex| is_marked[vertex as usize])),
        );
        sides.par_sort_unstable();
        sides
    }

    /// Marks the vertices on a border. Around an interior vertex each neighbour occurs in two
    /// triangles, so the XOR of the neighbours is zero.
    pub(super) fn border_vertices(&self) -> Vec<bool> {
        // Plain indices would often cancel where two borders touch, as 4, 5, 6 and 7 do.
        let hash = |vertex: u32| {
            let product = (u64::from(vertex) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            ((product ^ product >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as u32
        };
        let mut unpaired = vec![0; self.positions.len()];
        for &[a, b, c] in &self.triangles {
            let (x, y, z) = (hash(a), hash(b), hash(c));
            for (vertex, neighbours) in [(a, y ^ z), (b, z ^ x), (c, x ^ y)] {
                unpaired[vertex as usize] ^= neighbours;
            }
        }
        unpaired.into_iter().map(|bits: u32| bits != 0).collect()
    }
}
