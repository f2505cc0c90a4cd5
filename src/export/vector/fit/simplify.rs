//! Drops the points that say nothing: repeats, and those on a line between their neighbours.

use glam::DVec2;

use crate::base::nearest_on_segment;

/// Douglas and Peucker's method is quadratic at worst, so it sees this many segments at a time.
const CHUNK_SEGMENTS: usize = 1024;

/// The ends of `points`, and enough of the others to stay within `tolerance` of them all.
pub fn simplify(points: &[DVec2], tolerance: f64) -> Vec<DVec2> {
    let mut kept = vec![points[0]];
    for start in (0..points.len() - 1).step_by(CHUNK_SEGMENTS) {
        let mut from = start;
        let mut stack = vec![(start + CHUNK_SEGMENTS).min(points.len() - 1)];
        while let Some(&to) = stack.last() {
            let offsets =
                (from + 1..to).map(|at| (at, offset(points[at], points[from], points[to])));
            match offsets.max_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((farthest, offset)) if offset > tolerance => stack.push(farthest),
                _ => {
                    kept.push(points[to]);
                    stack.pop();
                    from = to;
                }
            }
        }
    }
    kept.dedup();
    kept
}

/// The distance from `point` to the segment from `a` to `b`.
pub fn offset(point: DVec2, a: DVec2, b: DVec2) -> f64 {
    let fraction = nearest_on_segment(point.extend(0.0), a.extend(0.0), b.extend(0.0));
    point.distance(a.lerp(b, fraction))
}
