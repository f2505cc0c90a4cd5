//! Hidden-line removal: cuts polylines where they pass behind the triangles of meshes.
//!
//! Each segment is clipped on the page to every nearby triangle, and then to the part that is
//! behind the triangle's plane. A depth tolerance keeps a line that lies on a surface visible.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::classify::{TranslucentOverlap, Visibility, classify_runs};
use super::grid::{GridBins, UniformGrid};
use super::polyline::{DepthPolyline, complement, merge_ranges};
use super::screen_triangle::{ScreenTriangle, clip_to_nonnegative};
use super::segment::DepthSegment;
use crate::base::Rect;
use crate::geometry::camera::Projector;
use crate::render::display_list::{Lighting, ProjectedMesh};

/// A point within this many pixels of a plane lies in it. This allows for models that are stored in
/// single precision.
const COPLANAR_TOLERANCE: f64 = 2e-4;

/// How far a coplanar surface must extend on both sides of a polyline to hide it, in pixels.
const SIDE_OFFSET: f64 = 0.01;

/// The number of triangles that one parallel job bins.
const TRIANGLES_PER_BATCH: usize = 1 << 15;

/// The smallest cell of the triangle grid, in pixels.
const MIN_CELL_WIDTH: f64 = 2.0;

/// With this many meshes, a segment is first tested against the triangles of the nearest ones: so
/// many in each cell, and then more. In a deep pile, that is enough to show that most are hidden.
const MIN_PILED_MESHES: usize = 16;
const NEAREST_PER_CELL: [usize; 2] = [16, 96];

/// A mesh that may hide or tint the polylines behind it.
pub struct Occluder<'a> {
    pub mesh: &'a ProjectedMesh,
    pub projector: &'a Projector,
    /// The mesh's priority at equal depth, where the higher rank wins.
    pub rank: usize,
}

/// The properties of a polyline that decide whether it is visible where it touches a surface.
#[derive(Clone, Copy, Debug)]
pub struct OcclusionQuery {
    /// Its priority at equal depth. It wins against an [`Occluder`] of the same rank, so that an
    /// edge is drawn over its own face.
    pub rank: usize,
    /// How far behind a surface it may be and still count as lying on it, in pixels along the
    /// surface's normal.
    pub depth_tolerance: f64,
}

/// Cuts polylines into visible and hidden runs, using a grid of the triangles near them.
pub struct HiddenLineCutter<'a> {
    occluders: &'a [Occluder<'a>],
    lighting: &'a Lighting,
    /// Each triangle as (occluder index, triangle index).
    bins: GridBins<(u32, u32)>,
}

/// The ranges of arc length on one polyline that have a triangle in front of them.
#[derive(Default)]
struct OccludedRanges {
    /// The ranges behind triangles that hide lines.
    hidden: Vec<Range<f64>>,
    /// The ranges with a coplanar opaque triangle of higher rank just to the left of the polyline,
    /// and those with one just to the right.
    coplanar: [Vec<Range<f64>>; 2],
    translucent: Vec<TranslucentOverlap>,
}

impl<'a> HiddenLineCutter<'a> {
    /// Bins the triangles of `occluders` that are near `polylines`.
    ///
    /// Only these polylines may be passed to [`Self::cut`], and its results are valid only within
    /// `region`.
    pub fn new(
        occluders: &'a [Occluder<'a>],
        lighting: &'a Lighting,
        polylines: &[&DepthPolyline],
        region: Rect,
    ) -> Self {
        let area: Rect =
            polylines.iter().flat_map(|polyline| &polyline.points).map(|p| p.xy()).collect();
        let counts = occluders.iter().map(|occluder| occluder.mesh.mesh.triangles.len());
        let area = area.intersection(region).expanded(1.0);
        let grid = UniformGrid::new(area, counts.clone().sum(), MIN_CELL_WIDTH);
        let mut is_crossed = vec![false; grid.len()];
        for segment in polylines.iter().flat_map(|polyline| polyline.segments()) {
            grid.for_each_cell(segment.ends_2d(), SIDE_OFFSET, |cell| is_crossed[cell] = true);
        }
        let mut back_to_front = Vec::from_iter(counts.enumerate());
        back_to_front.sort_by_cached_key(|&(index, _)| occluders[index].rough_depth());
        let batches = back_to_front.into_iter().flat_map(|(index, count)| {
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

    /// Divides `polyline` into consecutive runs, each a range of arc lengths with its visibility.
    pub fn cut(
        &self,
        polyline: &DepthPolyline,
        query: OcclusionQuery,
    ) -> Vec<(Range<f64>, Visibility)> {
        let (mut occluded, mut candidates, mut length) =
            (OccludedRanges::default(), Vec::new(), 0.0);
        for segment in polyline.segments() {
            length = segment.arc_length(1.0);
            if self.is_behind_nearest(&segment, query, &mut candidates) {
                occluded.hidden.push(segment.start..length);
                continue;
            }
            self.bins.query(segment.ends_2d(), SIDE_OFFSET, &mut candidates);
            let previous_count = occluded.hidden.len();
            for &triangle in &candidates {
                self.test_triangle(&segment, triangle, query, &mut occluded);
                // Stop as soon as one triangle hides the whole segment.
                if occluded.hidden[previous_count..].last() == Some(&(segment.start..length)) {
                    break;
                }
            }
        }
        let OccludedRanges { mut hidden, coplanar, translucent } = occluded;
        if coplanar.iter().all(|side| !side.is_empty()) {
            // A coplanar surface hides the polyline only where it lies on both sides, so a line
            // along the boundary of a surface stays visible.
            let uncovered = coplanar.into_iter().flat_map(|mut side| {
                merge_ranges(&mut side, 0.0);
                complement(&side, length).collect::<Vec<_>>()
            });
            let mut uncovered = uncovered.collect();
            merge_ranges(&mut uncovered, 0.0);
            hidden.extend(complement(&uncovered, length));
        }
        classify_runs(length, hidden, translucent)
    }

    /// Whether a few triangles of the nearest meshes hide all of `segment`. `candidates` is scratch
    /// space.
    fn is_behind_nearest(
        &self,
        segment: &DepthSegment,
        query: OcclusionQuery,
        candidates: &mut Vec<(u32, u32)>,
    ) -> bool {
        let is_hidden_by = |count: usize| {
            if !self.bins.query_last(segment.ends_2d(), count, candidates) {
                return false;
            }
            let mut occluded = OccludedRanges::default();
            candidates.iter().for_each(|&it| self.test_triangle(segment, it, query, &mut occluded));
            merge_ranges(&mut occluded.hidden, 0.0);
            occluded.hidden.first() == Some(&(segment.start..segment.arc_length(1.0)))
        };
        self.occluders.len() >= MIN_PILED_MESHES && NEAREST_PER_CELL.into_iter().any(is_hidden_by)
    }

    /// Records in `occluded` the part of `segment` that one triangle is in front of.
    fn test_triangle(
        &self,
        segment: &DepthSegment,
        (index, triangle): (u32, u32),
        query: OcclusionQuery,
        occluded: &mut OccludedRanges,
    ) {
        let (occluder, triangle) = (&self.occluders[index as usize], triangle as usize);
        let projected = occluder.mesh;
        let Some(screen) = ScreenTriangle::new(projected.corners(triangle)) else { return };
        let Some(overlap) = screen.clip_segment(segment, DVec2::ZERO) else { return };
        let depth_gaps = segment.ends.map(|end| screen.depth_gap(end));
        let rounding = COPLANAR_TOLERANCE * screen.depth_per_distance();
        let to_arc_lengths =
            |part: Range<f64>| segment.arc_length(part.start)..segment.arc_length(part.end);
        let hides_lines = projected.material.hides_lines();

        let is_coplanar = depth_gaps.iter().all(|gap| gap.abs() <= rounding);
        // Only flat meshes take part in ties: a curved one has a deviation per triangle.
        if is_coplanar
            && hides_lines
            && occluder.rank > query.rank
            && projected.mesh.deviation.is_empty()
        {
            for (side, offset) in occluded.coplanar.iter_mut().zip([SIDE_OFFSET, -SIDE_OFFSET]) {
                side.extend(
                    screen
                        .clip_segment(segment, segment.direction().perp() * offset)
                        .map(to_arc_lengths),
                );
            }
        }
        if depth_gaps.iter().all(|&gap| gap <= rounding) {
            return;
        }
        let tolerance = rounding
            + query.depth_tolerance * screen.depth_per_distance()
            + occluder.tessellation_error(triangle, &screen);
        let Some(behind) = clip_to_nonnegative(overlap, depth_gaps.map(|gap| gap - tolerance))
        else {
            return;
        };
        if hides_lines {
            return occluded.hidden.push(to_arc_lengths(behind));
        }
        // Tinting by an opaque surface would hide the line after all.
        if projected.material.is_opaque() {
            return;
        }
        let middle = segment.point(behind.start.midpoint(behind.end));
        occluded.translucent.push(TranslucentOverlap {
            depth_gaps: [behind.start, behind.end]
                .map(|fraction| screen.depth_gap(segment.point(fraction))),
            range: to_arc_lengths(behind),
            rank: occluder.rank,
            color: projected.color_at(triangle, middle.xy(), self.lighting),
        });
    }
}

impl Occluder<'_> {
    /// The mean depth of a few of its triangles, in whole pixels.
    fn rough_depth(&self) -> i64 {
        let count = self.mesh.mesh.triangles.len();
        let samples = (0..count).step_by(count / 16 + 1);
        let depths = samples.clone().flat_map(|it| self.mesh.corners(it)).map(|corner| corner.z);
        (depths.sum::<f64>() / (3 * samples.len()) as f64) as i64
    }

    /// How far in depth a flattened curve on the exact surface may lie behind `triangle`: the
    /// triangle's deviation from that surface plus the curve's flattening tolerance. Zero for a
    /// mesh that is exact.
    fn tessellation_error(&self, triangle: usize, screen: &ScreenTriangle) -> f64 {
        let Some(&deviation) = self.mesh.mesh.deviation.get(triangle) else { return 0.0 };
        let [a, b, c] = self.mesh.mesh.corners(triangle);
        let off_plane = a + (b - a).cross(c - a).normalize_or_zero() * f64::from(deviation);
        let depth_error =
            self.projector.project(off_plane).map_or(0.0, |point| screen.depth_gap(point).abs());
        depth_error + self.projector.tolerance * screen.depth_per_distance()
    }
}
