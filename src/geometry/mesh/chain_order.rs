//! Gives chains a start, a direction and an order that do not depend on the mesh they came from.
//!
//! Dashes are counted from the start of a line. The edges of a cut are found in whatever order the
//! cut numbered its vertices, so their dashes would differ between formats and frames.

use glam::DVec3;

use super::chain::EdgeChain;
use crate::base::Bounds;

/// Two directions that no part is likely to be aligned with, or symmetric about.
const ALONG: DVec3 = DVec3::new(0.8391, 0.4577, 0.2939);
const ACROSS: DVec3 = DVec3::new(-0.3719, 0.7723, -0.5147);

/// Makes each of `chains` start as far along a fixed direction as it can, and sorts them by that.
pub fn order_chains(chains: &mut [EdgeChain]) {
    for chain in &mut *chains {
        if chain.is_closed {
            restart_loop(&mut chain.points);
        } else if chain.points[0].dot(ALONG) < chain.points[chain.points.len() - 1].dot(ALONG) {
            chain.points.reverse();
        }
    }
    chains.sort_by(|a, b| a.points[0].dot(ALONG).total_cmp(&b.points[0].dot(ALONG)));
}

/// Starts a loop where it rises through a plane at its middle. That point, unlike any vertex, moves
/// by no more than the tolerance when the mesh changes.
fn restart_loop(points: &mut Vec<DVec3>) {
    let center = Bounds::from_iter(points.iter().copied()).center();
    let crossing = |index: usize| {
        let ends = [points[index], points[(index + 1) % points.len()]];
        let [from, to] = ends.map(|end| (end - center).dot(ACROSS));
        let point = ends[0].lerp(ends[1], from / (from - to));
        ((from < 0.0) != (to < 0.0)).then_some((index, point, from < 0.0))
    };
    let crossings = (0..points.len()).filter_map(crossing);
    let farthest = crossings.max_by(|a, b| a.1.dot(ALONG).total_cmp(&b.1.dot(ALONG)));
    let Some((index, start, is_rising)) = farthest else { return };
    points.rotate_left(index + 1);
    if !is_rising {
        points.reverse();
    }
    points.retain(|&point| point != start);
    points.insert(0, start);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::unit_vector;

    #[test]
    fn two_polygons_of_one_circle_start_together_and_run_the_same_way() {
        let circle = |count: u32, first: f64, turn: f64| {
            let corner =
                |k| unit_vector(first + turn * f64::from(k) / f64::from(count)).extend(2.0);
            let points = (0..count).map(corner).collect();
            let mut chains = [EdgeChain { points, is_closed: true, is_silhouette: false }];
            order_chains(&mut chains);
            (chains[0].points[0], (chains[0].points[2] - chains[0].points[0]).normalize())
        };
        let [coarse, fine] = [circle(60, 17.0, 360.0), circle(200, 250.0, -360.0)];
        assert!(coarse.0.distance(fine.0) < 0.005 && coarse.1.dot(fine.1) > 0.9);
    }
}
