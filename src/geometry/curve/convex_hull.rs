//! The convex hull of a set of points: a solid, a polygon or a segment.

use glam::{DVec2, DVec3};

use super::quickhull::{self, HullTriangle};
use crate::base::Bounds;

/// A point set thinner than this fraction of its size is treated as planar or collinear.
const FLATNESS_TOLERANCE: f64 = 1e-9;

/// A convex hull, by indices of its points.
enum Hull {
    /// The edges of a polygon in order, or one edge, or none.
    Flat(Vec<[usize; 2]>),
    Solid(Vec<HullTriangle>),
}

/// The edges of the convex hull of `points`, which must be finite.
///
/// Coplanar points give the edges of a polygon, in order. Collinear points give one edge.
pub fn hull_edges(points: &[DVec3]) -> Vec<[DVec3; 2]> {
    let edges = match hull(points) {
        Hull::Flat(edges) => edges,
        Hull::Solid(triangles) => {
            let sides = triangles.iter().flat_map(|HullTriangle { corners, is_diagonal }| {
                (0..3).filter(|&k| !is_diagonal[k]).map(|k| [corners[k], corners[(k + 1) % 3]])
            });
            let mut edges = Vec::from_iter(sides.filter(|[a, b]| a < b));
            edges.sort_unstable();
            edges
        }
    };
    edges.into_iter().map(|edge| edge.map(|index| points[index])).collect()
}

/// The triangles of the convex hull of `points`, which must be finite. `None` if it has no volume.
pub fn hull_triangles(points: &[DVec3]) -> Option<Vec<HullTriangle>> {
    if let Hull::Solid(triangles) = hull(points) { Some(triangles) } else { None }
}

fn hull(points: &[DVec3]) -> Hull {
    let bounds: Bounds = points.iter().copied().collect();
    let size = bounds.size().max_element();
    if size <= 0.0 {
        return Hull::Flat(Vec::new());
    }
    let points = &Vec::from_iter(points.iter().map(|point| (point - bounds.min) / size));
    let farthest = |distance: &dyn Fn(DVec3) -> f64| {
        let distances = points.iter().map(|&point| distance(point)).enumerate();
        distances.fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best })
    };
    // Find the dimension of the set by growing a simplex: a segment, a triangle, a tetrahedron.
    let (a, _) = farthest(&|point| point.distance(points[0]));
    let (b, _) = farthest(&|point| point.distance(points[a]));
    let along = (points[b] - points[a]).normalize();
    let offset_from_line = |point: DVec3| (point - points[a]).reject_from_normalized(along);
    let (c, width) = farthest(&|point| offset_from_line(point).length());
    if width <= FLATNESS_TOLERANCE {
        return Hull::Flat(vec![[a, b]]);
    }
    let across = offset_from_line(points[c]) / width;
    let (d, height) = farthest(&|point| offset_from_line(point).dot(along.cross(across)).abs());
    if height > FLATNESS_TOLERANCE {
        return Hull::Solid(quickhull::triangles(points, [a, b, c, d]));
    }
    let flat: Vec<DVec2> = points.iter().map(|p| DVec2::new(p.dot(along), p.dot(across))).collect();
    Hull::Flat(monotone_chain(&flat))
}

/// The edges of a 2D convex hull, in order, by Andrew's monotone chain algorithm (1979).
fn monotone_chain(points: &[DVec2]) -> Vec<[usize; 2]> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by(|&a, &b| {
        points[a].x.total_cmp(&points[b].x).then(points[a].y.total_cmp(&points[b].y))
    });
    let mut edges = Vec::new();
    for _half in 0..2 {
        let mut chain: Vec<usize> = Vec::new();
        for &next in &order {
            while let [.., a, b] = chain[..]
                && (points[b] - points[a]).perp_dot(points[next] - points[b]) <= 0.0
            {
                chain.pop();
            }
            chain.push(next);
        }
        edges.extend(chain.windows(2).map(|pair| [pair[0], pair[1]]));
        order.reverse();
    }
    edges
}

#[cfg(test)]
mod tests {
    use glam::DQuat;
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;
    use crate::geometry::curve::testing::points;

    /// The total edge length of the hull of a rotated lattice.
    fn perimeter([nx, ny, nz]: [u32; 3]) -> f64 {
        let tilt = DQuat::from_scaled_axis(DVec3::new(0.3, -0.7, 1.1));
        let cell = |i: u32| DVec3::from([i % nx, i / nx % ny, i / nx / ny].map(f64::from));
        let lattice: Vec<_> = (0..nx * ny * nz).map(|i| tilt * cell(i)).collect();
        hull_edges(&lattice).iter().map(|[a, b]| a.distance(*b)).sum()
    }

    #[test]
    fn lattices_of_every_dimension_give_their_outlines() {
        for (counts, expected) in [
            ([1, 1, 1], 0.0),
            ([4, 1, 1], 3.0),
            ([4, 3, 1], 10.0),
            ([2, 2, 2], 12.0),
            ([5, 3, 3], 32.0),
        ] {
            assert!((perimeter(counts) - expected).abs() < 1e-9, "{counts:?}");
        }
    }

    proptest! {
        #![proptest_config(seeded(128))]

        #[test]
        fn agrees_with_brute_force(points in points(4..14)) {
            let is_edge = |a: DVec3, b: DVec3| points.iter().any(|&c| {
                let normal = (b - a).cross(c - a);
                c != a && c != b && points.iter().all(|&d| normal.dot(d - a) < 1e-9)
            });
            let pairs = points.iter().flat_map(|&a| points.iter().map(move |&b| (a, b)));
            let edges = hull_edges(&points);
            assert_eq!(2 * edges.len(), pairs.filter(|&(a, b)| a != b && is_edge(a, b)).count());
            assert!(edges.iter().all(|&[a, b]| is_edge(a, b)));
        }
    }
}
