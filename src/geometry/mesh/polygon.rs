//! Triangulation of one polygonal face.

use std::collections::BTreeSet;

use glam::{DVec2, DVec3};

/// Triangulates a polygon in space, which may be concave and need not be quite planar.
///
/// Each triangle lists indices of `points` in increasing order, so it keeps the polygon's winding.
/// A convex polygon becomes a fan. Others, quadrilaterals apart, are cut by ear clipping.
pub fn triangulate(points: &[DVec3]) -> Vec<[usize; 3]> {
    let count = points.len();
    let offsets = || points.iter().map(|&point| point - points[0]);
    let normal: DVec3 = offsets().zip(offsets().skip(1)).map(|(a, b)| a.cross(b)).sum();
    let (across, up) = normal.normalize_or(DVec3::Z).any_orthonormal_pair();
    let flat: Vec<DVec2> = offsets().map(|p| DVec2::new(p.dot(across), p.dot(up))).collect();

    let turn = |k: usize| {
        let [a, b, c] = [k, k + 1, k + 2].map(|k| flat[k % count]);
        (b - a).perp_dot(c - b)
    };
    if (0..count).all(|k| turn(k) > 0.0) {
        return (2..count).map(|k| [0, k - 1, k]).collect();
    }
    if let [a, b, c, d] = *points {
        // Take the diagonal that folds the quadrilateral least. Ear clipping would lose half of a
        // twisted one, whose projection crosses itself and has only one ear.
        let agreement = |[a, b, c, d]: [DVec3; 4]| {
            let [first, second] = [(b - a).cross(c - a), (c - a).cross(d - a)];
            first.normalize_or_zero().dot(second.normalize_or_zero())
        };
        return match agreement([a, b, c, d]) >= agreement([b, c, d, a]) {
            true => vec![[0, 1, 2], [0, 2, 3]],
            false => vec![[1, 2, 3], [0, 1, 3]],
        };
    }
    let mut indices = Vec::<u32>::new();
    earcut::Earcut::new().earcut(flat.iter().map(DVec2::to_array), &[], &mut indices);
    let parts = indices.as_chunks().0.iter();
    let mut parts = Vec::from_iter(parts.map(|part| in_order(part.map(|index| index as usize))));
    if (1..count - 2).contains(&parts.len()) {
        parts.extend(gap_fillers(&flat, &parts));
    }
    parts
}

fn in_order(mut triangle: [usize; 3]) -> [usize; 3] {
    triangle.sort_unstable();
    triangle
}

/// Returns the triangles of no area that join `triangles` to the points that they skip.
///
/// Ear clipping skips a point that is in line with its neighbours, which leaves a T-junction. The
/// sides that then have no opposite side form loops around the gaps.
fn gap_fillers(points: &[DVec2], triangles: &[[usize; 3]]) -> Vec<[usize; 3]> {
    let outside = (0..points.len()).map(|k| ((k + 1) % points.len(), k));
    let mut unpaired = BTreeSet::new();
    for (from, to) in
        outside.chain(triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]))
    {
        if !unpaired.remove(&(to, from)) {
            unpaired.insert((from, to));
        }
    }
    let is_degenerate = |triangle: [usize; 3]| {
        let [a, b, c] = triangle.map(|index| points[index]);
        (b - a).perp_dot(c - a).abs() <= 1e-9 * (a.distance_squared(b) + a.distance_squared(c))
    };
    let (mut fillers, mut path) = (Vec::new(), Vec::new());
    let mut place_in_path = vec![None; points.len()];
    while let Some(&(from, to)) = match path.last() {
        Some(&end) => unpaired.range((end, 0)..(end + 1, 0)).next(),
        None => unpaired.first(),
    } {
        unpaired.remove(&(from, to));
        if path.is_empty() {
            path.push(from);
            place_in_path[from] = Some(0);
        }
        let Some(start) = place_in_path[to] else {
            place_in_path[to] = Some(path.len());
            path.push(to);
            continue;
        };
        let fan = path[start + 1..].array_windows().map(|&[b, c]| in_order([to, b, c]));
        if fan.clone().all(is_degenerate) {
            fillers.extend(fan);
        }
        let closed = if start == 0 { 0.. } else { start + 1.. };
        path.drain(closed).for_each(|index| place_in_path[index] = None);
    }
    fillers
}
