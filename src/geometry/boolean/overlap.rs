//! Finds the pairs of triangles, one from each of two meshes, that lie nearly in one plane.

use glam::DVec3;
use rayon::prelude::*;

use super::contact::{Votes, compare_surfaces};
use super::kernel::HalfedgeMesh;
use super::operand::Operands;
use super::prism::Prism;
use super::sizing::SHALLOW_ANGLE;
use super::source::Region;
use crate::base::Bounds;

/// Flat faces that differ by a larger angle, in radians, are not flush.
pub const FLUSH_ANGLE: f64 = 1e-3;

// These are in units of the two triangles' combined sag.
/// Triangles that are farther apart than this are not compared.
pub const REACH: f64 = 2.0;
/// Surfaces that are closer than this are taken to meet.
const HEIGHT_ERROR: f64 = 0.15;
/// The error in a height that comes from that of the normals.
const HEIGHT_NOISE: f64 = 1e-3;

const MIN_TRIANGLES_PER_JOB: usize = 2048;

/// Two triangles, one of each mesh, that overlap nearly in one plane. Heights are those of the
/// second above the first.
pub struct Overlap {
    pub triangles: [usize; 2],
    /// 1 if they face the same way, and −1 if they face each other.
    pub facing: f64,
    /// The distance that their meshes cannot resolve.
    pub uncertainty: f64,
    pub kind: OverlapKind,
}

pub enum OverlapKind {
    /// Both are flat. They have no area in common if they only touch along their sides.
    Flush {
        has_area: bool,
    },
    Curved(CurvedOverlap),
}

pub struct CurvedOverlap {
    pub polygon: Vec<DVec3>,
    /// The lowest and highest height between the triangles.
    pub heights: [f64; 2],
    /// The least angle between the surfaces, in radians.
    pub angle: f64,
    pub votes: Votes,
}

/// Two meshes that are about to be combined.
pub struct MeshPair<'a> {
    pub meshes: [&'a HalfedgeMesh; 2],
    pub operands: &'a Operands,
    /// The sum of how far each mesh may be from its surface.
    pub max_error: f64,
}

impl MeshPair<'_> {
    pub fn regions(&self, overlap: &Overlap) -> [Region; 2] {
        [0, 1].map(|k| self.operands.region(self.meshes[k].source(overlap.triangles[k])))
    }

    pub fn find_overlaps(&self) -> Vec<Overlap> {
        let [first, second] = self.meshes;
        let margin = DVec3::splat(REACH * (self.max_error + self.min_uncertainty()));
        let overlaps_of = |triangle: usize| {
            let mut overlaps = Vec::new();
            let bounds = Bounds::from_iter(second.corners(triangle)).expanded(margin);
            first.for_each_near(bounds, |other| overlaps.extend(self.overlap([other, triangle])));
            overlaps
        };
        let triangles = (0..second.triangle_count()).into_par_iter();
        triangles.with_min_len(MIN_TRIANGLES_PER_JOB).flat_map_iter(overlaps_of).collect()
    }

    /// A move must be well above the kernel's own tolerance to have an effect.
    fn min_uncertainty(&self) -> f64 {
        10.0 * self.meshes[0].epsilon().max(self.meshes[1].epsilon())
    }

    fn overlap(&self, triangles: [usize; 2]) -> Option<Overlap> {
        let ([first, second], operands) = (self.meshes, self.operands);
        let sources = [first.source(triangles[0]), second.source(triangles[1])];
        let bends = [operands.bend(sources[0]), operands.bend(sources[1])];
        let are_flat = bends[0].is_flat() && bends[1].is_flat();
        let max_angle =
            if are_flat { FLUSH_ANGLE } else { SHALLOW_ANGLE + bends[0].tilt + bends[1].tilt };
        let cosine = first.normal(triangles[0]).dot(second.normal(triangles[1]));
        if cosine.abs() < 1.0 - max_angle * max_angle / 2.0
            || !sources.iter().all(|&source| operands.is_fine(source))
        {
            return None;
        }
        let rounding = operands[sources[0]].precision + operands[sources[1]].precision;
        let uncertainty = bends[0].sag + bends[1].sag + rounding.max(self.min_uncertainty());
        let (base, top) = (first.corners(triangles[0]), second.corners(triangles[1]));
        let faces = sources.map(|source| operands.face(source));
        // The source's plane is more accurate than that of a narrow part of it. But a curved mesh
        // may have been moved since.
        let up = faces[0].normal;
        let up = if are_flat { up } else { normal_of(base).filter(|it| it.dot(up) > 0.9)? };
        let height = |point: DVec3| up.dot(point - base[0]);
        let reach = REACH * uncertainty;
        let is_beyond = |sign: f64| top.iter().all(|&corner| sign * height(corner) > reach);
        if up == DVec3::ZERO || is_beyond(1.0) || is_beyond(-1.0) {
            return None;
        }
        let polygon = Prism::new(base, up, uncertainty, reach).clip_triangle(top);
        let facing = cosine.signum();
        if are_flat {
            if polygon.is_empty() || polygon.iter().any(|&point| height(point).abs() > uncertainty)
            {
                return None;
            }
            let has_area = !Prism::new(base, up, -uncertainty, reach).clip_triangle(top).is_empty();
            return Some(Overlap {
                triangles,
                facing,
                uncertainty,
                kind: OverlapKind::Flush { has_area },
            });
        }
        let heights = polygon.iter().map(|&point| height(point));
        let heights = [heights.clone().reduce(f64::min)?, heights.reduce(f64::max)?];
        // The quadratic over a triangle is wrong by about its sag times the square of its tilt.
        let error = |k: usize| {
            let share =
                if operands[sources[k]].is_cut { 1.0 } else { 2.0 * bends[k].tilt * bends[k].tilt };
            (share + HEIGHT_NOISE) * bends[k].sag
        };
        let measurable = error(0) + error(1) + rounding;
        let thresholds = [measurable, measurable.max(HEIGHT_ERROR * uncertainty)];
        let (angle, votes) = compare_surfaces(&polygon, faces, facing, thresholds);
        let curved = CurvedOverlap { polygon, heights, angle, votes };
        Some(Overlap { triangles, facing, uncertainty, kind: OverlapKind::Curved(curved) })
    }
}

fn normal_of([a, b, c]: [DVec3; 3]) -> Option<DVec3> {
    (b - a).cross(c - a).try_normalize()
}
