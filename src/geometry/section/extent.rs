//! The bounds and framing points of a surface that is known only by its tessellations.

use std::sync::Arc;

use glam::{BVec3, DMat4, DVec3};

use crate::base::{Bounds, Rect};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::extreme_points;

/// The error in the bounds, as a fraction of their size.
const ACCURACY: f64 = 1e-3;

/// The most times that a surface is tessellated, each time at the scale of the last result.
const MAX_TESSELLATIONS: usize = 4;

/// How much finer the next tessellation is after one that found nothing.
const RETRY_FACTOR: f64 = 16.0;

#[derive(Debug)]
pub struct Extent {
    pub bounds: Bounds,
    pub points: Vec<DVec3>,
}

impl Extent {
    pub fn of_points(points: &[DVec3]) -> Self {
        let bounds = points.iter().copied().collect();
        Self { bounds, points: extreme_points(points, || bounds).into_owned() }
    }

    /// Measures a surface that lies in `frame`, given a way to `tessellate` it.
    pub fn measure(mut frame: Bounds, tessellate: impl Fn(&Projector) -> Arc<Mesh>) -> Self {
        let (mut points, mut tolerance) = (Vec::new(), 1.0);
        for _ in 0..MAX_TESSELLATIONS {
            if frame.is_empty() {
                break;
            }
            let mesh = tessellate(&Projector { tolerance, ..Self::view(frame) });
            if mesh.positions.is_empty() {
                if tolerance < 1.0 {
                    break;
                }
                tolerance /= RETRY_FACTOR;
                continue;
            }
            points.clone_from(&mesh.positions);
            let found = Bounds::from_iter(points.iter().copied());
            // A rim at a shallow angle, or a narrow tip, may be several tolerances out.
            let found = found.expanded(8.0 * ACCURACY * tolerance * frame.size());
            if found.size().cmpge(frame.size() / 4.0).all() {
                break;
            }
            (frame, tolerance) = (found, 1.0);
        }
        Self::of_points(&points).rounded_outward()
    }

    /// A view of `frame` in which the tolerance is [`ACCURACY`] of its size along each axis.
    pub fn view(frame: Bounds) -> Projector {
        let min_size = (1e-9 * frame.size().max_element()).max(1e-100);
        let scales = (ACCURACY * frame.size().max(DVec3::splat(min_size))).recip();
        let reach = ACCURACY.recip();
        Projector {
            matrix: DMat4::from_scale(scales) * DMat4::from_translation(-frame.center()),
            region: Rect::from_ranges([-reach, reach], [-reach, reach]),
            tolerance: 1.0,
            measures_depth: true,
        }
    }

    /// Moves each side out to a round number, if one is within the error. The chords of a unit
    /// circle fall just short of 1, and an axis fitted to them would lose its last tick.
    fn rounded_outward(mut self) -> Self {
        let size = self.bounds.size();
        for axis in (0..3).filter(|&axis| size[axis].is_normal()) {
            let per_step = libm::exp10(1.0 - libm::log10(size[axis]).floor()) * 2.0;
            for (corner, sign) in [(&mut self.bounds.min, -1.0), (&mut self.bounds.max, 1.0)] {
                let (end, round) = (corner[axis], (corner[axis] * per_step).round() / per_step);
                if (0.0..=ACCURACY * size[axis]).contains(&(sign * (round - end))) {
                    corner[axis] = round;
                    let outermost = self.points.iter_mut().filter(|point| point[axis] == end);
                    outermost.for_each(|point| point[axis] = round);
                }
            }
        }
        self
    }
}

/// A flag for the lower and for the upper side of a box, along each axis.
pub type Sides = [BVec3; 2];

pub fn finite_sides(bounds: Bounds) -> Sides {
    [bounds.min.is_finite_mask(), bounds.max.is_finite_mask()]
}

/// Returns the box with the marked sides of `marked` and the other sides of `others`.
pub fn select_sides([low, high]: Sides, marked: Bounds, others: Bounds) -> Bounds {
    Bounds {
        min: DVec3::select(low, marked.min, others.min),
        max: DVec3::select(high, marked.max, others.max),
    }
}
