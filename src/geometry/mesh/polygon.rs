//! Triangulation of one polygonal face.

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
    let in_order = |&part: &[u32; 3]| {
        let mut part = part.map(|index| index as usize);
        part.sort_unstable();
        part
    };
    indices.as_chunks().0.iter().map(in_order).collect()
}
