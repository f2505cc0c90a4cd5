//! Where a formula is undefined.

use std::array;
use std::collections::HashMap;
use std::iter::Take;

use glam::{DVec2, DVec3};

use crate::geometry::mesh::Mesh;

/// A vertex and its parameters.
pub type PatchVertex = (u32, DVec2);

/// The point of `map`, or its limit where that alone is undefined, as sin(r)/r is at 0.
///
/// `size` is that of the ranges of the parameters.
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

/// The last parameters at which `map` is finite on the way from `inside` to `outside`, found by
/// bisection. If the map runs off to infinity there, they are `inside` itself.
pub fn bisect_border(map: &dyn Fn(DVec2) -> DVec3, inside: DVec2, outside: DVec2) -> DVec2 {
    let bisect = |mut ends: [DVec2; 2]| {
        for _ in 0..12 {
            let middle = ends[0].midpoint(ends[1]);
            ends[usize::from(!map(middle).is_finite())] = middle;
        }
        ends
    };
    let rough = bisect([inside, outside]);
    let fine = bisect(rough);
    let [start, near, end] = [inside, rough[0], fine[0]].map(map);
    let diverges = fine[1] == outside && near.distance(end) > 0.5 * start.distance(near);
    if diverges { inside } else { fine[0] }
}

/// The vertices on the borders of holes, by the two vertices between which each lies.
#[derive(Default)]
pub struct HoleBorders(HashMap<[u32; 2], u32>);

impl HoleBorders {
    /// The corner on the border between two others. A new one is added to `positions`.
    ///
    /// It keeps the parameters of `inside` for its normal: on a border the slope is often infinite.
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

/// What is left of a triangle without the corners that are in a hole: none, one or two triangles.
///
/// `cut` makes the corner on the border between one that is kept and one that is not.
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

/// Removes the vertices that no triangle uses, those in holes among them.
pub fn drop_unused(mesh: &mut Mesh) {
    let mut is_used = vec![false; mesh.positions.len()];
    mesh.triangles.as_flattened().iter().for_each(|&vertex| is_used[vertex as usize] = true);
    if !is_used.contains(&false) {
        return;
    }
    let mut kept = 0;
    let mut renumber = |(vertex, is_used): (usize, bool)| {
        mesh.positions[kept] = mesh.positions[vertex];
        kept += usize::from(is_used);
        (kept as u32).wrapping_sub(1)
    };
    let numbers: Vec<u32> = is_used.into_iter().enumerate().map(&mut renumber).collect();
    mesh.positions.truncate(kept);
    for vertex in mesh.triangles.as_flattened_mut() {
        *vertex = numbers[*vertex as usize];
    }
}
