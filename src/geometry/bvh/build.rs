//! Top-down construction by the surface area heuristic (SAH), evaluated between bins (Wald 2007).
//!
//! The tree depends only on the boxes and their order, not on the number of threads.

use glam::DVec3;

use crate::base::Bounds;

/// No leaf is deeper than this, so traversal needs only a fixed stack.
pub const MAX_DEPTH: usize = 64;

/// From this depth on, nodes are split at the median. Halving 2³² primitives takes 32 levels.
const MAX_SAH_DEPTH: usize = MAX_DEPTH - 32;

const BINS: usize = 16;

/// The fewest primitives whose two subtrees are built in parallel.
const MIN_PARALLEL_SIZE: usize = 1 << 12;

/// Nodes are stored depth first, so an inner node's first child directly follows it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    pub bounds: Bounds,
    pub kind: NodeKind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeKind {
    /// The offset to the second child is relative, so that a subtree can be built apart and moved.
    Inner { second_offset: u32 },
    /// A range of the reordered primitives.
    Leaf { start: u32, count: u32 },
}

#[derive(Clone, Copy)]
pub struct Primitive {
    pub index: u32,
    pub bounds: Bounds,
}

/// Appends the subtree of `primitives` to `nodes`, and reorders them so that each leaf is a range.
///
/// There must be at least one primitive. `start` is the position of the first among all of them.
pub fn build(
    primitives: &mut [Primitive],
    start: usize,
    depth: usize,
    max_leaf_size: usize,
    nodes: &mut Vec<Node>,
) {
    let bounds = primitives.iter().map(|it| it.bounds).fold(Bounds::EMPTY, Bounds::union);
    let (own, count) = (nodes.len(), primitives.len());
    nodes.push(Node { bounds, kind: NodeKind::Leaf { start: start as u32, count: count as u32 } });
    if count <= max_leaf_size {
        return;
    }
    let middle = split(primitives, depth);
    let (first, second) = primitives.split_at_mut(middle);
    let second_index;
    if count < MIN_PARALLEL_SIZE {
        build(first, start, depth + 1, max_leaf_size, nodes);
        second_index = nodes.len();
        build(second, start + middle, depth + 1, max_leaf_size, nodes);
    } else {
        let mut second_nodes = Vec::new();
        rayon::join(
            || build(first, start, depth + 1, max_leaf_size, nodes),
            || build(second, start + middle, depth + 1, max_leaf_size, &mut second_nodes),
        );
        second_index = nodes.len();
        nodes.extend(second_nodes);
    }
    nodes[own].kind = NodeKind::Inner { second_offset: (second_index - own) as u32 };
}

/// Reorders `primitives` into two groups, neither empty, and returns the size of the first.
fn split(primitives: &mut [Primitive], depth: usize) -> usize {
    let centers: Bounds = primitives.iter().map(|it| it.bounds.center()).collect();
    let axis = centers.size().max_position();
    let (low, scale) = (centers.min[axis], BINS as f64 / centers.size()[axis]);
    let center = |primitive: &Primitive| primitive.bounds.center()[axis];
    let bin = |primitive: &Primitive| (((center(primitive) - low) * scale) as usize).min(BINS - 1);
    if depth < MAX_SAH_DEPTH
        && let Some(boundary) = cheapest_boundary(primitives, bin)
    {
        return partition(primitives, |primitive| bin(primitive) < boundary);
    }
    // The index breaks ties, so the order is the same with any sorting algorithm.
    primitives.sort_unstable_by(|a, b| center(a).total_cmp(&center(b)).then(a.index.cmp(&b.index)));
    primitives.len() / 2
}

/// Returns the first bin of the second group in the split that costs least, or `None` if all the
/// primitives are in one bin.
fn cheapest_boundary(primitives: &[Primitive], bin: impl Fn(&Primitive) -> usize) -> Option<usize> {
    let mut bins = [Bin::EMPTY; BINS];
    for primitive in primitives {
        let bin = &mut bins[bin(primitive)];
        *bin = bin.union(Bin { bounds: primitive.bounds, count: 1 });
    }
    let (mut below, mut above) = (bins, bins);
    for k in 1..BINS {
        below[k] = below[k].union(below[k - 1]);
        above[BINS - 1 - k] = above[BINS - 1 - k].union(above[BINS - k]);
    }
    (1..BINS)
        .filter(|&k| below[k - 1].count > 0 && above[k].count > 0)
        .map(|k| (k, below[k - 1].cost() + above[k].cost()))
        .reduce(|best, next| if next.1 < best.1 { next } else { best })
        .map(|(boundary, _)| boundary)
}

/// Moves the primitives for which `is_first` holds to the front, and returns how many there are.
fn partition(primitives: &mut [Primitive], is_first: impl Fn(&Primitive) -> bool) -> usize {
    let mut count = 0;
    for index in 0..primitives.len() {
        if is_first(&primitives[index]) {
            primitives.swap(count, index);
            count += 1;
        }
    }
    count
}

#[derive(Clone, Copy)]
struct Bin {
    bounds: Bounds,
    count: usize,
}

impl Bin {
    const EMPTY: Self = Self { bounds: Bounds::EMPTY, count: 0 };

    fn union(self, other: Self) -> Self {
        Self { bounds: self.bounds.union(other.bounds), count: self.count + other.count }
    }

    /// The chance that a random ray meets a box is proportional to the box's surface area.
    fn cost(self) -> f64 {
        let DVec3 { x, y, z } = self.bounds.size();
        (x * y + y * z + z * x) * self.count as f64
    }
}
