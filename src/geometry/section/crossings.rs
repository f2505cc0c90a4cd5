//! Triangulates a rim that crosses itself.
//!
//! The two sides of a thin wall cross wherever they are tessellated more coarsely than the wall is
//! thick, as they are out of view. Ear clipping would then cover the hollow as well. So the rim is
//! reconnected at each crossing into loops that only touch (Seifert circles), and the loops of each
//! winding number are triangulated on their own.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use super::polygons::join_loops;
use crate::geometry::mesh::triangulate_loops;

/// The most pairs of sides, or of a side and a loop, that are compared.
const MAX_COMPARISONS: usize = 50_000_000;

/// The most crossings that are resolved.
const MAX_CROSSINGS: usize = 100_000;

/// Returns triangles whose border is `sides`, and which cover each point as often as those wind
/// round it. Returns `None` if that would take too long.
///
/// `chart` maps `positions` to the plane, with errors up to `epsilon`. The crossings are added to them.
pub fn triangulate_crossing(
    sides: &[[u32; 2]],
    positions: &mut Vec<DVec3>,
    chart: impl Fn(DVec3) -> DVec2,
    epsilon: f64,
) -> Option<Vec<[u32; 3]>> {
    let segments = sides.iter().map(|side| side.map(|vertex| chart(positions[vertex as usize])));
    // A crossing gets two vertices. Each side arrives at one of them and leaves from the other.
    let mut stops = vec![Vec::new(); sides.len()];
    for [(first, s), (second, t)] in find_crossings(&segments.collect::<Vec<_>>())? {
        let ([from, to], vertex) =
            (sides[first].map(|it| positions[it as usize]), positions.len() as u32);
        positions.extend([from + (to - from) * s; 2]);
        stops[first].push((s, [vertex, vertex + 1]));
        stops[second].push((t, [vertex + 1, vertex]));
    }
    let (mut pieces, mut triangles) = (Vec::new(), Vec::new());
    for (&[from, to], mut stops) in sides.iter().zip(stops) {
        stops.sort_by(|a, b| a.0.total_cmp(&b.0));
        let path = [from].into_iter().chain(stops.iter().flat_map(|stop| stop.1)).chain([to]);
        let path = Vec::from_iter(path);
        pieces.extend_from_slice(path.as_chunks::<2>().0);
        // Triangles of no area join the pieces to the wall, whose side is still whole.
        triangles.extend(path[1..].array_windows().map(|&[near, far]| [from, far, near]));
    }
    let point = |vertex: u32| chart(positions[vertex as usize]);
    for (winding, mut loops) in by_winding_number(join_loops(pieces, point), point)? {
        if winding > 0 {
            triangles.extend(triangulate_loops(&loops, point, epsilon));
        } else {
            loops.iter_mut().for_each(|vertices| vertices.reverse());
            triangles.extend(
                triangulate_loops(&loops, point, epsilon).iter().map(|&[a, b, c]| [a, c, b]),
            );
        }
    }
    Some(triangles)
}

/// Returns the index of each of two segments that cross, and the parameter there, by a sweep in x.
fn find_crossings(segments: &[[DVec2; 2]]) -> Option<Vec<[(usize, f64); 2]>> {
    let left = |index: usize| segments[index][0].x.min(segments[index][1].x);
    let mut order = Vec::from_iter(0..segments.len());
    order.sort_by(|&a, &b| left(a).total_cmp(&left(b)));
    let parameter = |own: usize, other: usize| {
        let [start, end] = segments[other];
        let [from, to] = segments[own].map(|point| (end - start).perp_dot(point - start));
        (from.min(to) < 0.0 && from.max(to) > 0.0).then(|| (own, from / (from - to)))
    };
    let (mut crossings, mut budget) = (Vec::new(), MAX_COMPARISONS);
    for (rank, &first) in order.iter().enumerate() {
        let right = segments[first][0].x.max(segments[first][1].x);
        for &second in order[rank + 1..].iter().take_while(|&&it| left(it) <= right) {
            budget = budget.checked_sub(1).filter(|_| crossings.len() <= MAX_CROSSINGS)?;
            crossings
                .extend(parameter(first, second).zip(parameter(second, first)).map(<[_; 2]>::from));
        }
    }
    Some(crossings)
}

/// Groups loops that do not cross by the winding number just to their left.
fn by_winding_number(
    loops: Vec<Vec<u32>>,
    point: impl Fn(u32) -> DVec2,
) -> Option<BTreeMap<i32, Vec<Vec<u32>>>> {
    let segments_of = |vertices: &Vec<u32>| {
        let next = vertices.iter().cycle().skip(1);
        Vec::from_iter(vertices.iter().zip(next).map(|(&from, &to)| [point(from), point(to)]))
    };
    let outlines = Vec::from_iter(loops.iter().map(segments_of));
    if outlines.iter().map(Vec::len).sum::<usize>().saturating_mul(loops.len()) > MAX_COMPARISONS {
        return None;
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (index, (vertices, own)) in loops.into_iter().zip(&outlines).enumerate() {
        let length = |[from, to]: &[DVec2; 2]| from.distance_squared(*to);
        let [from, to] = *own.iter().max_by(|a, b| length(a).total_cmp(&length(b)))?;
        let area: f64 = own.iter().map(|&[a, b]| (a - from).perp_dot(b - from)).sum();
        let others = outlines[..index].iter().chain(&outlines[index + 1..]).flatten();
        let around: i32 = others.map(|&segment| ray_crossing(from.midpoint(to), segment)).sum();
        groups.entry(around + i32::from(area > 0.0)).or_default().push(vertices);
    }
    Some(groups)
}

/// Returns 1 if a segment passes upward to the right of `point`, −1 if downward, and otherwise 0.
fn ray_crossing(point: DVec2, [from, to]: [DVec2; 2]) -> i32 {
    let rise = i32::from(to.y > point.y) - i32::from(from.y > point.y);
    if f64::from(rise) * (to - from).perp_dot(point - from) > 0.0 { rise } else { 0 }
}
