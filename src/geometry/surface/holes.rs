//! Holes: the parts of a patch where its formula is undefined or not finite.

use glam::{DVec2, DVec3};

use crate::base::clip_to_half_space;

/// The index of a vertex, and its (u, v).
pub type PatchVertex = (u32, DVec2);

/// Evaluates `map`, filling in removable singularities such as that of sin(r)/r at 0.
///
/// `size` is the size of the parameter ranges.
pub fn point_or_limit(map: &impl Fn(DVec2) -> DVec3, at: DVec2, size: DVec2) -> DVec3 {
    let point = map(at);
    if point.is_finite() {
        return point;
    }
    let beside = |fraction: f64| {
        Some(map(at + size * DVec2::new(1.0, 0.618) * fraction)).filter(|point| point.is_finite())
    };
    let limit = || {
        // The second try is for a formula that rounding swamps so near, such as (1 − cos x)/x².
        for (near, far) in [(1e-6, 1e-3), (1e-4, 5e-2)] {
            let (after, before) = (beside(near)?, beside(-near)?);
            let tolerance = 0.01 * after.distance(beside(far)?);
            if after.distance(before).max(after.distance(beside(2.0 * near)?)) <= tolerance {
                return Some(after.midpoint(before));
            }
        }
        None
    };
    limit().unwrap_or(point)
}

/// Finds by bisection the last parameters at which `map` is finite, going from `inside` to
/// `outside`. Returns `inside` if the map diverges there.
pub fn bisect_border(map: &dyn Fn(DVec2) -> DVec3, inside: DVec2, outside: DVec2) -> DVec2 {
    let coarse = narrow(map, [inside, outside]);
    let fine = narrow(map, coarse);
    let [start, near, end] = [inside, coarse[0], fine[0]].map(map);
    let diverges = fine[1] == outside && near.distance(end) > 0.5 * start.distance(near);
    if diverges { inside } else { fine[0] }
}

/// Narrows down where `map` stops being finite, between the first of two `ends` and the second.
pub fn narrow(map: &dyn Fn(DVec2) -> DVec3, mut ends: [DVec2; 2]) -> [DVec2; 2] {
    for _ in 0..12 {
        let middle = ends[0].midpoint(ends[1]);
        ends[usize::from(!map(middle).is_finite())] = middle;
    }
    ends
}

/// Cuts off the corners of a triangle that are in a hole, leaving up to two triangles.
///
/// `cut` makes the border vertex between a kept corner and a removed one.
pub fn trim(
    corners: [PatchVertex; 3],
    is_kept: [bool; 3],
    mut cut: impl FnMut(PatchVertex, PatchVertex) -> PatchVertex,
) -> Vec<[PatchVertex; 3]> {
    /// A corner and, for a point on the border, the removed corner toward which it lies.
    type Vertex = (usize, Option<usize>);
    if !is_kept.contains(&true) {
        return Vec::new();
    }
    // The border is curved, so clipping only tells which sides cross it. `cut` finds where.
    let sign = |(corner, _): Vertex| if is_kept[corner] { 1.0 } else { -1.0 };
    let crossing =
        |(a, _): Vertex, (b, _): Vertex, _| if is_kept[a] { (a, Some(b)) } else { (b, Some(a)) };
    let locate = |(kept, removed): Vertex| match removed {
        Some(removed) => cut(corners[kept], corners[removed]),
        None => corners[kept],
    };
    let ring = clip_to_half_space(&[(0, None), (1, None), (2, None)], sign, crossing);
    let ring = Vec::from_iter(ring.into_iter().map(locate));
    ring[1..].array_windows().map(|&[b, c]| [ring[0], b, c]).collect()
}
