//! Holes: the parts of a patch where its formula is undefined or not finite.

use std::array;
use std::collections::HashMap;
use std::iter::Take;

use glam::{DVec2, DVec3};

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
        let (after, before) = (beside(1e-6)?, beside(-1e-6)?);
        let tolerance = 0.01 * after.distance(beside(1e-3)?);
        let converges = after.distance(before).max(after.distance(beside(2e-6)?)) <= tolerance;
        converges.then(|| after.midpoint(before))
    };
    limit().unwrap_or(point)
}

/// Finds by bisection the last parameters at which `map` is finite, going from `inside` to
/// `outside`. Returns `inside` if the map diverges there.
pub fn bisect_border(map: &dyn Fn(DVec2) -> DVec3, inside: DVec2, outside: DVec2) -> DVec2 {
    let bisect = |mut ends: [DVec2; 2]| {
        for _ in 0..12 {
            let middle = ends[0].midpoint(ends[1]);
            ends[usize::from(!map(middle).is_finite())] = middle;
        }
        ends
    };
    let coarse = bisect([inside, outside]);
    let fine = bisect(coarse);
    let [start, near, end] = [inside, coarse[0], fine[0]].map(map);
    let diverges = fine[1] == outside && near.distance(end) > 0.5 * start.distance(near);
    if diverges { inside } else { fine[0] }
}

/// The vertices made on the borders of holes, keyed by the edge that each cuts, so that
/// neighbouring triangles share them.
#[derive(Default)]
pub struct HoleBorders(HashMap<[u32; 2], u32>);

impl HoleBorders {
    /// Returns the border vertex between `inside` and `outside`, adding it to `positions` if new.
    ///
    /// It is given the parameters of `inside`, where its normal will be taken, because the slope on
    /// a border is often infinite.
    pub fn cut(
        &mut self,
        map: &dyn Fn(DVec2) -> DVec3,
        positions: &mut Vec<DVec3>,
        inside: PatchVertex,
        outside: PatchVertex,
    ) -> PatchVertex {
        let vertex = self.0.entry([inside.0, outside.0]).or_insert_with(|| {
            let at = bisect_border(map, inside.1, outside.1);
            if at == inside.1 {
                return inside.0;
            }
            positions.push(map(at));
            positions.len() as u32 - 1
        });
        (*vertex, inside.1)
    }
}

/// Cuts off the corners of a triangle that are in a hole, leaving up to two triangles.
///
/// `cut` makes the border vertex between a kept corner and a removed one. This is one step of
/// Sutherland-Hodgman clipping, but the border is curved and has no signed distance.
pub fn trim(
    corners: [PatchVertex; 3],
    is_kept: [bool; 3],
    mut cut: impl FnMut(PatchVertex, PatchVertex) -> PatchVertex,
) -> Take<array::IntoIter<[PatchVertex; 3], 2>> {
    let (mut ring, mut count) = ([corners[0]; 4], 0_usize);
    let mut push = |corner: PatchVertex| {
        ring[count] = corner;
        count += 1;
    };
    for (this, next) in [(0, 1), (1, 2), (2, 0)] {
        if is_kept[this] {
            push(corners[this]);
        }
        match (is_kept[this], is_kept[next]) {
            (true, false) => push(cut(corners[this], corners[next])),
            (false, true) => push(cut(corners[next], corners[this])),
            _ => {}
        }
    }
    let [a, b, c, d] = ring;
    [[a, b, c], [a, c, d]].into_iter().take(count.saturating_sub(2))
}
