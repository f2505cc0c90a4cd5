//! Wires against surfaces.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::classify::{TranslucentOverlap, Visibility, runs};
use super::grid::{GridBins, UniformGrid};
use super::polyline::{DepthPolyline, complement, merge_ranges};
use super::screen_triangle::{ScreenTriangle, clip_to_nonnegative};
use super::segment::DepthSegment;
use crate::base::Rect;
use crate::geometry::camera::Projector;
use crate::render::display_list::{Lighting, ProjectedMesh};

/// What is nearer than this many pixels to a plane lies in it. Models are often single precision.
const COPLANAR_TOLERANCE: f64 = 2e-4;

/// How far to either side of a wire a surface must reach to win a tie with it.
const SIDE_OFFSET: f64 = 0.01;

/// Triangles to a batch when binning.
const TRIANGLES_PER_BATCH: usize = 1 << 15;

/// A surface that may be in front of wires.
pub struct Occluder<'a> {
    pub mesh: &'a ProjectedMesh,
    pub projector: &'a Projector,
    /// At equal depth, the higher rank wins.
    pub rank: usize,
}

/// What the test needs to know of the line that a wire stands for.
#[derive(Clone, Copy, Debug)]
pub struct OcclusionQuery {
    /// It wins against a surface of the same rank, as an edge does against its own face.
    pub rank: usize,
    /// How far behind any surface it may be, in pixels, and still count as on it.
    pub depth_tolerance: f64,
}

/// The triangles that may matter to some wires, sorted by where they are on the page.
pub struct HiddenLineCutter<'a> {
    occluders: &'a [Occluder<'a>],
    lighting: &'a Lighting,
    /// The occluder's index and the triangle's.
    bins: GridBins<(u32, u32)>,
}

/// The places along one wire that have something in front of them.
#[derive(Default)]
struct OccludedRanges {
    hidden: Vec<Range<f64>>,
    /// Where a surface of higher rank lies in the wire's plane: on its left, and on its right.
    coplanar: [Vec<Range<f64>>; 2],
    translucent: Vec<TranslucentOverlap>,
}

impl<'a> HiddenLineCutter<'a> {
    /// Only `wires` may be tested afterwards, and only their parts within `region` truly.
    pub fn new(
        occluders: &'a [Occluder<'a>],
        lighting: &'a Lighting,
        polylines: &[&DepthPolyline],
        region: Rect,
    ) -> Self {
        let area: Rect =
            polylines.iter().flat_map(|polyline| &polyline.points).map(|p| p.xy()).collect();
        let counts = occluders.iter().map(|occluder| occluder.mesh.mesh.triangles.len());
        let grid =
            UniformGrid::new(area.intersection(region).expanded(1.0), counts.clone().sum(), 2.0);
        let mut is_crossed = vec![false; grid.len()];
        for segment in polylines.iter().flat_map(|polyline| polyline.segments()) {
            grid.for_each_cell(segment.ends_2d(), SIDE_OFFSET, |cell| is_crossed[cell] = true);
        }
        let batches = counts.enumerate().flat_map(|(index, count)| {
            (0..count)
                .step_by(TRIANGLES_PER_BATCH)
                .map(move |start| (index, start..count.min(start + TRIANGLES_PER_BATCH)))
        });
        let bin = |(index, triangles): (usize, Range<usize>)| {
            let mut binned = Vec::new();
            for triangle in triangles {
                let corners = occluders[index].mesh.corners(triangle).map(DVec3::xy);
                grid.for_each_cell(corners, 0.0, |cell| {
                    if is_crossed[cell] {
                        binned.push((cell as u32, (index as u32, triangle as u32)));
                    }
                });
            }
            binned
        };
        let binned: Vec<_> = batches.collect::<Vec<_>>().into_par_iter().map(bin).collect();
        Self { occluders, lighting, bins: GridBins::new(grid, &binned) }
    }

    /// The runs of `wire`, end to end, as lengths along it.
    pub fn cut(
        &self,
        polyline: &DepthPolyline,
        query: OcclusionQuery,
    ) -> Vec<(Range<f64>, Visibility)> {
        let (mut occluded, mut near, mut length) = (OccludedRanges::default(), Vec::new(), 0.0);
        for segment in polyline.segments() {
            self.bins.query(segment.ends_2d(), SIDE_OFFSET, &mut near);
            let known = occluded.hidden.len();
            length = segment.arc_length(1.0);
            for &triangle in &near {
                self.test_triangle(&segment, triangle, query, &mut occluded);
                if occluded.hidden[known..].last() == Some(&(segment.start..length)) {
                    break;
                }
            }
        }
        let OccludedRanges { mut hidden, coplanar: tied, translucent: veils } = occluded;
        if tied.iter().all(|side| !side.is_empty()) {
            // A wire along the rim of a surface is half beside it, and so is not beaten.
            let open = tied.into_iter().flat_map(|mut side| {
                merge_ranges(&mut side, 0.0);
                complement(&side, length).collect::<Vec<_>>()
            });
            let mut open = open.collect();
            merge_ranges(&mut open, 0.0);
            hidden.extend(complement(&open, length));
        }
        runs(length, hidden, veils)
    }

    fn test_triangle(
        &self,
        segment: &DepthSegment,
        (index, triangle): (u32, u32),
        query: OcclusionQuery,
        occluded: &mut OccludedRanges,
    ) {
        let (occluder, triangle) = (&self.occluders[index as usize], triangle as usize);
        let sheet = occluder.mesh;
        let Some(screen_triangle) = ScreenTriangle::new(sheet.corners(triangle)) else { return };
        let Some(overlap) = screen_triangle.clip_segment(segment, DVec2::ZERO) else { return };
        let depth_gaps = segment.ends.map(|end| screen_triangle.depth_gap(end));
        let rounding = COPLANAR_TOLERANCE * screen_triangle.depth_per_distance();
        let to_arc_lengths =
            |part: Range<f64>| segment.arc_length(part.start)..segment.arc_length(part.end);
        let is_opaque = sheet.material.is_opaque();

        let is_coplanar = depth_gaps.iter().all(|gap| gap.abs() <= rounding);
        if is_coplanar && is_opaque && occluder.rank > query.rank && sheet.deviation.is_empty() {
            for (side, sign) in occluded.coplanar.iter_mut().zip([SIDE_OFFSET, -SIDE_OFFSET]) {
                side.extend(
                    screen_triangle
                        .clip_segment(segment, segment.direction().perp() * sign)
                        .map(to_arc_lengths),
                );
            }
        }
        if depth_gaps.iter().all(|&gap| gap <= rounding) {
            return;
        }
        let slack = rounding
            + query.depth_tolerance * screen_triangle.depth_per_distance()
            + occluder.tessellation_error(triangle, &screen_triangle);
        let Some(behind) = clip_to_nonnegative(overlap, depth_gaps.map(|gap| gap - slack)) else {
            return;
        };
        if is_opaque {
            return occluded.hidden.push(to_arc_lengths(behind));
        }
        let middle = segment.point(behind.start.midpoint(behind.end));
        occluded.translucent.push(TranslucentOverlap {
            depth_gaps: [behind.start, behind.end]
                .map(|fraction| screen_triangle.depth_gap(segment.point(fraction))),
            range: to_arc_lengths(behind),
            occluder: index,
            color: sheet.color_at(triangle, middle.xy(), self.lighting),
        });
    }
}

impl Occluder<'_> {
    /// How far in depth a chord of a curve on the true surface may be behind this facet of it.
    fn tessellation_error(&self, triangle: usize, screen_triangle: &ScreenTriangle) -> f64 {
        let Some(&deviation) = self.mesh.deviation.get(triangle) else { return 0.0 };
        let [a, b, c] = self.mesh.mesh.corners(triangle);
        let off_plane = a + (b - a).cross(c - a).normalize_or_zero() * f64::from(deviation);
        let depth_error = self
            .projector
            .project(off_plane)
            .map_or(0.0, |point| screen_triangle.depth_gap(point).abs());
        depth_error + self.projector.tolerance * screen_triangle.depth_per_distance()
    }
}
