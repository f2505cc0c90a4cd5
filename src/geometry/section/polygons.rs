//! From the sides of triangles in a plane to the loops around them.

use glam::DVec2;
use rayon::prelude::*;

/// Cancels each side against one that runs the other way, and returns the rest.
pub fn unpaired_sides(mut sides: Vec<[u32; 2]>) -> Vec<[u32; 2]> {
    let edge = |&[a, b]: &[u32; 2]| [a.min(b), a.max(b)];
    sides.par_sort_unstable_by_key(edge);
    let mut unpaired = Vec::new();
    for along in sides.chunk_by(|a, b| edge(a) == edge(b)) {
        let [low, high] = edge(&along[0]);
        let rising = along.iter().filter(|side| side[0] == low).count();
        let falling = along.len() - rising;
        let side = if rising > falling { [low, high] } else { [high, low] };
        unpaired.extend(std::iter::repeat_n(side, rising.abs_diff(falling)));
    }
    unpaired
}

/// Joins sides, as many of which leave each vertex as reach it, into loops of vertices.
///
/// Where loops touch, each takes the sharpest turn to the left, so that they do not cross.
pub fn join_loops(mut sides: Vec<[u32; 2]>, point: impl Fn(u32) -> DVec2) -> Vec<Vec<u32>> {
    sides.sort_unstable();
    let mut is_used = vec![false; sides.len()];
    let mut loops = Vec::new();
    for first in 0..sides.len() {
        let (mut vertices, mut current) = (Vec::new(), first);
        while !is_used[current] {
            is_used[current] = true;
            let [from, to] = sides[current];
            vertices.push(from);
            let turn = |&next: &usize| {
                let (before, after) = (point(to) - point(from), point(sides[next][1]) - point(to));
                libm::atan2(before.perp_dot(after), before.dot(after))
            };
            let onward = (sides.partition_point(|side| side[0] < to)..sides.len())
                .take_while(|&next| sides[next][0] == to)
                .filter(|&next| !is_used[next] || next == first);
            current = onward.max_by(|a, b| turn(a).total_cmp(&turn(b))).unwrap_or(first);
        }
        loops.extend((!vertices.is_empty()).then_some(vertices));
    }
    loops
}
