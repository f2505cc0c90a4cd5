//! Clipping to the box of a 3D plot whose axes have explicit ranges.

use std::sync::Arc;

use glam::{DAffine3, DMat4, DVec3, DVec4};

use crate::base::{Bounds, Rect, clip_segment_to_half_space, clip_to_half_space};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{Mesh, clip_mesh};
use crate::geometry::surface::ClipVolume;

/// The margin, as a fraction of the box, that keeps geometry that lies exactly in a side.
const MARGIN: f64 = 1e-7;

#[derive(Clone, Copy, Debug)]
pub struct ClipBox {
    /// In world coordinates.
    bounds: Bounds,
    /// Its planes in homogeneous page coordinates. A point's dot product with each is positive
    /// inside.
    sides: [DVec4; 6],
}

impl ClipBox {
    pub fn new(bounds: Bounds, to_page: DMat4) -> Self {
        let bounds = bounds.expanded(MARGIN * bounds.size());
        let on_page = to_page.inverse().transpose();
        let sides = std::array::from_fn(|side| {
            let (axis, normal) = (side / 2, DVec3::AXES[side / 2]);
            let plane = if side % 2 == 0 {
                normal.extend(-bounds.min[axis])
            } else {
                -normal.extend(-bounds.max[axis])
            };
            on_page * plane
        });
        Self { bounds, sides }
    }

    /// Returns the box in the coordinates of an object with this `transform`. It has half the margin,
    /// so that a line along one of its sides is kept.
    pub fn volume(&self, transform: DAffine3) -> ClipVolume {
        ClipVolume::new(self.bounds.expanded(-MARGIN / 2.0 * self.bounds.size()), transform)
    }

    pub fn contains(&self, point: DVec4) -> bool {
        self.sides.iter().all(|side| side.dot(point) >= 0.0)
    }

    /// Returns the parts of a polyline that are inside.
    pub fn clip_polyline(&self, points: &[DVec4]) -> Vec<Vec<DVec4>> {
        let mut lines = Vec::<Vec<DVec4>>::new();
        for &ends in points.array_windows() {
            let inside = self.sides.iter().try_fold(ends, |ends, side| {
                clip_segment_to_half_space(ends, |end| side.dot(end), DVec4::lerp_monotonic)
            });
            let Some([start, end]) = inside else { continue };
            match lines.last_mut().filter(|line| line.last() == Some(&start)) {
                Some(line) => line.push(end),
                None => lines.push(vec![start, end]),
            }
        }
        lines
    }

    pub fn clip_polygon(&self, corners: Vec<DVec4>) -> Vec<DVec4> {
        self.sides.iter().fold(corners, |corners, side| {
            clip_to_half_space(&corners, |corner| side.dot(corner), DVec4::lerp_monotonic)
        })
    }

    /// Returns the part of a mesh that is inside once `transform` is applied.
    pub fn clip_tessellation(&self, tessellation: Arc<Mesh>, transform: DMat4) -> Arc<Mesh> {
        // Seen along an axis, the box is a rectangle. So two clips to a view's region cover all six
        // sides.
        [[0, 1], [1, 2]].into_iter().fold(tessellation, |tessellation, [across, up]| {
            let rows =
                DMat4::from_cols(transform.row(across), transform.row(up), DVec4::ZERO, DVec4::W);
            let range = |axis: usize| [self.bounds.min[axis], self.bounds.max[axis]];
            let region = Rect::from_ranges(range(across), range(up));
            let view = Projector {
                matrix: rows.transpose(),
                region,
                tolerance: 0.0,
                measures_depth: false,
            };
            Arc::new(clip_mesh(&tessellation, &view, &view).mesh)
        })
    }
}
