//! Cuts polylines to a region.

use super::metric::{ErrorMetric, JOIN_DISTANCE};
use super::result::Branch;
use crate::geometry::region::ClipRegion;

/// A span or a gap at a vertex is a rounding error if it is below this fraction of its segment.
/// They arise where a curve runs along the boundary.
const MIN_SPAN: f64 = 1e-10;

/// Returns the parts of `branch` that are in `region`. An end that is made by the cut lies on the
/// boundary, and is not terminal.
pub fn clip_branch(branch: &Branch, region: &ClipRegion, metric: &impl ErrorMetric) -> Vec<Branch> {
    if let [point] = branch.points[..] {
        return Vec::from_iter(region.contains(point).then(|| branch.clone()));
    }
    let mut parts = Vec::<Branch>::new();
    // The segment at whose start the last part ends, if it ends at a vertex.
    let mut open_at = None;
    for (index, &[a, b]) in branch.points.array_windows().enumerate() {
        let is_visible = metric.may_be_visible([a, b].into_iter().collect());
        let resolution = if is_visible { JOIN_DISTANCE / metric.distance(a, b) } else { 1.0 };
        for [start, end] in region.spans([a, b], resolution.clamp(1e-12, 1.0)) {
            let (is_at_start, is_at_end) = (start < MIN_SPAN, end > 1.0 - MIN_SPAN);
            if end < MIN_SPAN || start > 1.0 - MIN_SPAN {
                continue;
            }
            let at = |t: f64| if t < 0.5 { a + (b - a) * t } else { b + (a - b) * (1.0 - t) };
            let is_terminal = [
                branch.is_terminal[0] && is_at_start && index == 0,
                branch.is_terminal[1] && is_at_end && index + 2 == branch.points.len(),
            ];
            let last = if is_at_end { b } else { at(end) };
            match parts.last_mut().filter(|_| is_at_start && open_at == Some(index)) {
                Some(part) => {
                    part.points.push(last);
                    part.is_terminal[1] = is_terminal[1];
                }
                None => {
                    let first = if is_at_start { a } else { at(start) };
                    parts.push(Branch { points: vec![first, last], is_terminal });
                }
            }
            open_at = is_at_end.then_some(index + 1);
        }
    }
    parts
}

/// Joins the last of the `parts` of a closed polyline to the first, if they meet where it starts.
pub fn join_at_seam(parts: &mut Vec<Branch>) {
    if let [first, .., last] = &mut parts[..]
        && last.points.last() == first.points.first()
    {
        last.points.extend(&first.points[1..]);
        last.is_terminal[1] = first.is_terminal[1];
        parts.remove(0);
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::base::Bounds;
    use crate::geometry::curve::testing::{assert_near, plane_points};
    use crate::geometry::expr::testing::formula;
    use crate::geometry::sampling::BoxMetric;

    fn clip(points: &[[i32; 2]], region: &ClipRegion) -> Vec<Branch> {
        let branch = Branch { points: plane_points(points), is_terminal: [true; 2] };
        clip_branch(&branch, region, &BoxMetric(Bounds::from_iter(branch.points.clone())))
    }

    #[test]
    fn a_segment_through_a_disc_keeps_its_chord() {
        let disc = ClipRegion::formula(formula("x^2 + y^2 < 25", ["x", "y", "z"]));
        let [chord] = &clip(&[[-90, 3], [70, 3]], &disc)[..] else { panic!("not one part") };
        assert_near(chord.points[0], [-4.0, 3.0]);
        assert_near(chord.points[1], [4.0, 3.0]);
        assert_eq!(chord.is_terminal, [false; 2]);
    }

    #[test]
    fn a_cut_square_is_joined_at_the_corner_where_it_starts() {
        let left = ClipRegion::behind(DVec3::X, DVec3::X);
        let mut parts = clip(&[[0, 0], [2, 0], [2, 2], [0, 2], [0, 0]], &left);
        assert_eq!([parts[0].is_terminal, parts[1].is_terminal], [[true, false], [false, true]]);
        join_at_seam(&mut parts);
        assert_eq!(parts.len(), 1);
        assert_eq!(parts[0].points, plane_points(&[[1, 2], [0, 2], [0, 0], [1, 0]]));
    }
}
