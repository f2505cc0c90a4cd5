//! Polyline simplification by the Ramer-Douglas-Peucker algorithm.

use glam::DVec2;

use crate::base::nearest_on_segment;

/// The algorithm is quadratic in the worst case, so it runs on this many segments at a time.
const CHUNK_SEGMENTS: usize = 1024;

/// Returns a polyline through a subset of `points` that stays within `tolerance` of all of them.
/// Both end points are kept, and consecutive duplicates are removed.
pub fn simplify(points: &[DVec2], tolerance: f64) -> Vec<DVec2> {
    let mut kept = vec![points[0]];
    for start in (0..points.len() - 1).step_by(CHUNK_SEGMENTS) {
        let mut from = start;
        let mut stack = vec![(start + CHUNK_SEGMENTS).min(points.len() - 1)];
        while let Some(&to) = stack.last() {
            let distances = (from + 1..to)
                .map(|index| (index, distance_to_segment(points[index], points[from], points[to])));
            match distances.max_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((farthest, distance)) if distance > tolerance => stack.push(farthest),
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
pub fn distance_to_segment(point: DVec2, a: DVec2, b: DVec2) -> f64 {
    let fraction = nearest_on_segment(point.extend(0.0), a.extend(0.0), b.extend(0.0));
    point.distance(a.lerp(b, fraction))
}
