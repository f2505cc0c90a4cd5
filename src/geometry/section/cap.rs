//! The flat face that closes a solid where a plane has cut it.

use glam::{DVec2, DVec3};

use super::crossings::triangulate_crossing;
use super::polygons::{join_loops, unpaired_sides};
use crate::base::Bounds;
use crate::geometry::mesh::triangulate_loops;
use crate::geometry::region::PLANE_ROUNDING;

/// The least error assumed in a point of a rim, as a fraction of the rim's size.
const MIN_ERROR: f64 = 1e-12;

/// A side that lies in the plane, of a triangle that is kept.
#[derive(Clone, Copy)]
pub struct PlaneSide {
    pub solid: u32,
    pub ends: [u32; 2],
    /// The triangle that it is a piece of, in the mesh before the cut.
    pub source: u32,
}

pub struct Cap {
    pub triangles: Vec<[u32; 3]>,
    /// The sides of the walls around it, in order of their ends. Its own run the other way.
    rim: Vec<PlaneSide>,
}

impl Cap {
    /// Closes the gaps between the `sides` of one solid, with triangles that face along `normal`.
    /// Where the rim crosses itself, vertices are added to `positions`.
    pub fn new(sides: &[PlaneSide], positions: &mut Vec<DVec3>, normal: DVec3) -> Self {
        let mut open = unpaired_sides(sides.iter().map(|side| side.ends).collect());
        open.sort_unstable();
        let is_open = |side: &PlaneSide| open.binary_search(&side.ends).is_ok();
        let mut rim = Vec::from_iter(sides.iter().copied().filter(is_open));
        rim.sort_by_key(|side| side.ends);

        let bounds = Bounds::from_iter(open.iter().map(|ends| positions[ends[0] as usize]));
        let (chart, epsilon) = chart(bounds, normal);
        let point = |vertex: u32| chart(positions[vertex as usize]);
        let border = Vec::from_iter(open.iter().map(|&[from, to]| [to, from]));
        let mut triangles = triangulate_loops(&join_loops(border.clone(), point), point, epsilon);
        let is_folded = |triangle: &[u32; 3]| {
            let [a, b, c] = triangle.map(point);
            (b - a).perp_dot(c - a) < -4.0 * epsilon
        };
        if triangles.iter().any(is_folded) {
            triangles =
                triangulate_crossing(&border, positions, &chart, epsilon).unwrap_or(triangles);
        }
        Self { triangles, rim }
    }

    /// Returns the source triangle of the longest side of its rim.
    pub fn widest_wall(&self, positions: &[DVec3]) -> Option<u32> {
        let length = |side: &PlaneSide| {
            let [from, to] = side.ends.map(|vertex| positions[vertex as usize]);
            from.distance_squared(to)
        };
        Some(self.rim.iter().max_by(|a, b| length(a).total_cmp(&length(b)))?.source)
    }

    /// Whether a side of one of its triangles is on its rim.
    pub fn is_on_rim(&self, [from, to]: [u32; 2]) -> bool {
        self.rim.binary_search_by_key(&[to, from], |side| side.ends).is_ok()
    }
}

/// Returns a map from a plane within `bounds` to the unit square, as seen from the tip of its
/// `normal`, and the rounding error of the results.
///
/// Each axis has its own scale, since those of a plot may differ a millionfold.
fn chart(bounds: Bounds, normal: DVec3) -> (impl Fn(DVec3) -> DVec2, f64) {
    let dropped = normal.abs().max_position();
    let [u, v] = [(dropped + 1) % 3, (dropped + 2) % 3];
    let [u, v] = if normal[dropped] > 0.0 { [u, v] } else { [v, u] };
    let flat = move |point: DVec3| DVec2::new(point[u], point[v]);
    let size = flat(bounds.size()).max(DVec2::splat(f64::MIN_POSITIVE));
    let magnitude = flat(bounds.min.abs().max(bounds.max.abs()));
    let error = (PLANE_ROUNDING * magnitude / size).max_element().clamp(MIN_ERROR, 1.0);
    (move |point| flat(point - bounds.min) / size, error)
}
