//! Divides a mesh into shells: surfaces that are connected across edges.

use glam::Vec3;

use super::buckets::Buckets;
use super::measure::side_hash;
use super::triangle_mesh::Mesh;

/// The shells of a mesh.
pub struct Shells {
    /// The shell of each triangle.
    pub labels: Vec<u32>,
    /// Whether each triangle winds against most of its shell.
    pub is_reversed: Vec<bool>,
    /// Whether each shell has an inside, once those triangles are turned over.
    pub is_closed: Vec<bool>,
}

impl Mesh {
    /// Finds the shells. A closed surface is a shell of its own, whatever else touches it.
    pub fn find_shells(&self) -> Shells {
        let joints = self.filter_map_edges(|_, sides| <[u32; 2]>::try_from(sides).ok());
        let links = Vec::from_iter(joints.iter().map(|sides| sides.map(|side| side / 3)));
        let reverses = |link: usize| self.is_flipped_across(joints[link]);
        let (mut labels, is_reversed) = components(self.triangles.len(), &links, reverses);
        let mut is_closed = self.closed_groups(&labels, &is_reversed);
        if is_closed.contains(&false) {
            // Solids that share a face are closed only together, across edges of four triangles.
            let links = self.filter_map_edges(|_, sides| {
                (sides.len() > 2).then(|| {
                    let groups = sides.iter().map(|&side| labels[side as usize / 3]);
                    let open = Vec::from_iter(groups.filter(|&it| !is_closed[it as usize]));
                    Vec::from_iter(open.array_windows::<2>().copied())
                })
            });
            let (merged, _) = components(is_closed.len(), &links.concat(), |_| false);
            labels.iter_mut().for_each(|label| *label = merged[*label as usize]);
            is_closed = self.closed_groups(&labels, &is_reversed);
        }
        Shells { labels, is_reversed, is_closed }
    }

    /// For each label, whether every side of its triangles is cancelled by one that runs the other
    /// way.
    fn closed_groups(&self, labels: &[u32], is_reversed: &[bool]) -> Vec<bool> {
        let mut hashes = vec![0_u64; labels.iter().max().map_or(0, |&last| last as usize + 1)];
        for (triangle, &[a, b, c]) in self.triangles.iter().enumerate() {
            let [b, c] = if is_reversed[triangle] { [c, b] } else { [b, c] };
            let hash = &mut hashes[labels[triangle] as usize];
            let sides = [side_hash(a, b), side_hash(b, c), side_hash(c, a)];
            *hash = sides.into_iter().fold(*hash, u64::wrapping_add);
        }
        hashes.into_iter().map(|hash| hash == 0).collect()
    }

    /// Reverses the winding of a triangle. Its normals stay as they are.
    pub fn reverse_winding(&mut self, triangle: usize) {
        self.triangles[triangle].swap(1, 2);
        self.interpolate_attributes(triangle, [Vec3::X, Vec3::Z, Vec3::Y]);
    }

    /// Exchanges the front and the back of the marked triangles.
    pub fn turn_over(&mut self, is_marked: &[bool]) {
        let count = self.normals.values.len();
        self.normals.values.extend_from_within(..);
        self.normals.values[count..].iter_mut().for_each(|normal| *normal = -*normal);
        for triangle in (0..is_marked.len()).filter(|&triangle| is_marked[triangle]) {
            self.reverse_winding(triangle);
            if let Some(corners) = self.normals.corners.get_mut(triangle) {
                *corners = corners.map(|index| index + count as u32);
            }
        }
    }
}

/// Labels the connected components of a graph, by breadth-first search.
///
/// Each node also gets a parity, which changes across a link that `reverses` and is false for most
/// of each component.
fn components(
    count: usize,
    links: &[[u32; 2]],
    reverses: impl Fn(usize) -> bool,
) -> (Vec<u32>, Vec<bool>) {
    const UNVISITED: u32 = u32::MAX;
    // The ends of link k are numbered 2k and 2k + 1, so `end ^ 1` is the opposite end.
    let nodes = links.as_flattened();
    let ends = Buckets::new(count, nodes.iter().copied());
    let (mut labels, mut parities) = (vec![UNVISITED; count], vec![false; count]);
    let (mut label, mut members) = (0, Vec::new());
    for first in 0..count {
        if labels[first] != UNVISITED {
            continue;
        }
        labels[first] = label;
        members.clear();
        members.push(first);
        let mut visited = 0;
        while let Some(&node) = members.get(visited) {
            visited += 1;
            for &end in ends.get(node) {
                let next = nodes[end as usize ^ 1] as usize;
                if labels[next] == UNVISITED {
                    labels[next] = label;
                    parities[next] = parities[node] != reverses(end as usize / 2);
                    members.push(next);
                }
            }
        }
        if 2 * members.iter().filter(|&&node| parities[node]).count() > members.len() {
            members.iter().for_each(|&node| parities[node] ^= true);
        }
        label += 1;
    }
    (labels, parities)
}
