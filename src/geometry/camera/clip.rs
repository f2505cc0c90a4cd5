//! Clipping of polylines and polygons to the view volume, in homogeneous coordinates.

use std::ops::Range;

use glam::{DVec3, DVec4, Vec4Swizzles};

use super::projector::Projector;
use crate::base::{clip_segment_to_half_space, clip_to_half_space};

/// One visible run of a clipped polyline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ClippedRun {
    /// The index of its first point in the output. It ends where the next run starts.
    pub start: usize,
    /// Whether its start, and its end, were made by clipping.
    pub cut: [bool; 2],
    /// The arc length on the page before this run, including the parts that were clipped away, or
    /// zero if that is past [`MAX_DISTANCE`].
    pub distance: f64,
}

/// Added to a larger arc length, such as that of a graph that returns from a pole, the length of a
/// dash would be lost to rounding.
const MAX_DISTANCE: f64 = 1e12;

fn perspective_divide(point: DVec4) -> DVec3 {
    point.xyz() / point.w
}

/// Interpolates, without letting rounding put the result behind the eye.
fn lerp_in_front(from: DVec4, to: DVec4, t: f64) -> DVec4 {
    let point = from.lerp_monotonic(to, t);
    point.with_w(point.w.max(Projector::MIN_W))
}

impl Projector {
    /// Clips a polyline. Appends the page points of its visible runs to `page`, and describes them
    /// in `runs`.
    pub fn clip_line(&self, line: &[DVec4], page: &mut Vec<DVec3>, runs: &mut Vec<ClippedRun>) {
        if line.iter().all(|&point| self.contains(point)) {
            runs.push(ClippedRun { start: page.len(), cut: [false; 2], distance: 0.0 });
            return page.extend(line.iter().map(|&point| perspective_divide(point)));
        }
        let length = |[a, b]: [DVec4; 2]| {
            (perspective_divide(a) - perspective_divide(b)).truncate().length()
        };
        let (mut distance, mut is_run_open) = (0.0, false);
        for (index, ends) in line.windows(2).enumerate() {
            let Some(front) = self.clip_segment([ends[0], ends[1]], 0..1) else { continue };
            if let Some(visible) = self.clip_segment(front, 1..5) {
                if !is_run_open {
                    let cut = [index > 0 || visible[0] != ends[0], true];
                    let distance = distance + length([front[0], visible[0]]);
                    let distance = if distance < MAX_DISTANCE { distance } else { 0.0 };
                    runs.push(ClippedRun { start: page.len(), cut, distance });
                    page.push(perspective_divide(visible[0]));
                }
                page.push(perspective_divide(visible[1]));
                is_run_open = visible[1] == ends[1];
            } else {
                is_run_open = false;
            }
            distance += length(front);
        }
        if let Some(last) = runs.last_mut().filter(|_| is_run_open) {
            last.cut[1] = !self.contains(line[line.len() - 1]);
        }
    }

    /// Clips a polygon, and returns the page points of its visible part.
    pub fn clip_polygon(&self, polygon: &[DVec4]) -> Vec<DVec3> {
        let outside = polygon.iter().fold(0, |code, &point| code | self.outcode(point));
        let mut corners: Vec<DVec4> = polygon.iter().copied().filter(|p| p.is_finite()).collect();
        // Clipping to the near plane makes new corners, which may be outside any other plane.
        let sides = if outside & Self::BEHIND == 0 { outside } else { !0 };
        for side in (0..5).filter(|side| sides >> side & 1 != 0) {
            corners =
                clip_to_half_space(&corners, |at| self.plane_distances(at)[side], lerp_in_front);
        }
        corners.into_iter().map(|corner| self.clamp_to_region(perspective_divide(corner))).collect()
    }

    fn contains(&self, point: DVec4) -> bool {
        self.plane_distances(point)
            .iter()
            .fold(point.z.is_finite(), |contains, &it| contains & (it >= 0.0))
    }

    /// When a huge line is clipped, rounding can leave its new end far outside the region.
    fn clamp_to_region(&self, point: DVec3) -> DVec3 {
        point.truncate().max(self.region.min).min(self.region.max).extend(point.z)
    }

    /// Clips a segment to some of the planes of [`Self::plane_distances`].
    fn clip_segment(&self, ends: [DVec4; 2], mut sides: Range<usize>) -> Option<[DVec4; 2]> {
        let is_final = sides.end == 5;
        let [a, b] = sides.try_fold(ends, |ends, side| {
            clip_segment_to_half_space(ends, |at| self.plane_distances(at)[side], lerp_in_front)
        })?;
        let clamp_if_cut = |end: DVec4, given: DVec4| {
            if is_final && end != given {
                self.clamp_to_region(perspective_divide(end)).extend(1.0)
            } else {
                end
            }
        };
        (a.is_finite() && b.is_finite())
            .then(|| [clamp_if_cut(a, ends[0]), clamp_if_cut(b, ends[1])])
    }
}

#[cfg(test)]
mod tests {
    use glam::{DMat4, DVec2};

    use super::*;
    use crate::base::Rect;

    const SQUARE: Projector = Projector {
        matrix: DMat4::IDENTITY,
        region: Rect::new(DVec2::ZERO, DVec2::splat(10.0)),
        tolerance: 0.1,
        measures_depth: false,
    };

    fn points<const N: usize>(points: [[f64; 2]; N]) -> [DVec4; N] {
        points.map(|[x, y]| DVec4::new(x, y, 0.0, 1.0))
    }

    #[test]
    fn a_line_that_leaves_and_returns_keeps_its_distance() {
        let (mut page, mut runs) = (Vec::new(), Vec::new());
        let line = points([[2.0, 1.0], [18.0, 1.0], [18.0, 4.0], [2.0, 4.0]]);
        SQUARE.clip_line(&line, &mut page, &mut runs);
        let first = ClippedRun { start: 0, cut: [false, true], distance: 0.0 };
        assert_eq!(runs, [first, ClippedRun { start: 2, cut: [true, false], distance: 27.0 }]);
        assert_eq!(page[1..3], [DVec3::new(10.0, 1.0, 0.0), DVec3::new(10.0, 4.0, 0.0)]);
    }

    #[test]
    fn a_line_through_the_eye_plane_runs_off_the_page() {
        let (mut page, mut runs) = (Vec::new(), Vec::new());
        let line = [DVec4::new(2.0, 1.0, 0.0, 1.0), DVec4::new(2.0, 1.0, 0.0, -1.0)];
        SQUARE.clip_line(&line, &mut page, &mut runs);
        assert!(page[1].abs_diff_eq(DVec3::new(10.0, 5.0, 0.0), 1e-9), "{page:?}");
    }

    #[test]
    fn a_polygon_around_the_region_becomes_the_region() {
        let corners = SQUARE.clip_polygon(&points([[-50.0, -9.0], [60.0, -9.0], [5.0, 90.0]]));
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let area: f64 = sides.map(|(a, b)| a.cross(*b).z / 2.0).sum();
        assert!((area - 100.0).abs() < 1e-9);
    }
}
