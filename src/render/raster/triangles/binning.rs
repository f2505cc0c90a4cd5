//! Tile binning: finds the bands and tile columns that each triangle overlaps.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use glam::{DVec3, IVec2};

use super::tile::TILE_WIDTH;
use super::triangle_x8::{PixelRectX8, TriangleX8};
use crate::render::display_list::{MeshGroup, ProjectedMesh};
use crate::render::raster::band::Band;
use crate::render::raster::bins::BandBins;
use crate::render::raster::pixel_rect::PixelRect;

/// The number of triangles that one parallel job bins.
const TRIANGLES_PER_CHUNK: usize = 1 << 14;

/// Up to this depth, single precision resolves a hundredth of a pixel.
const MAX_F32_DEPTH: f64 = 32_768.0;

/// A triangle up to this wide is binned by its bounding box. A wider one is clipped to each band,
/// so that a long, thin triangle is not added to many tiles that it misses.
const MAX_BOX_BINNING_WIDTH: i32 = 2 * TILE_WIDTH;

/// A group of meshes, with the triangles that overlap each band.
pub struct BinnedTriangles<'a> {
    pub(super) group: &'a MeshGroup,
    pub(super) bins: BandBins<TriangleRun>,
    /// The alpha of each mesh, or `None` if it varies across the mesh.
    pub(super) alphas: Vec<Option<f32>>,
    /// Whether some depth exceeds [`MAX_F32_DEPTH`], as under a strong zoom. Each tile then
    /// measures depth from an origin of its own.
    pub(super) has_large_depths: bool,
}

/// Consecutive triangles of one mesh that are binned to the same tiles of a band.
#[derive(Clone)]
pub struct TriangleRun {
    pub mesh: u32,
    pub triangles: Range<u32>,
    pub tile_columns: Range<u16>,
}

impl TriangleRun {
    #[inline(always)]
    fn is_continued_by(&self, next: &Self) -> bool {
        (self.triangles.end, self.mesh, &self.tile_columns)
            == (next.triangles.start, next.mesh, &next.tile_columns)
    }
}

impl<'a> BinnedTriangles<'a> {
    pub fn new(level: Level, group: &'a MeshGroup, clip: PixelRect) -> Self {
        // Triangles are numbered across all meshes, so that a chunk can span several small ones.
        let mut starts = vec![0];
        for (index, projected) in group.meshes.iter().enumerate() {
            starts.push(starts[index] + projected.mesh.triangles.len());
        }
        let has_large_depths = AtomicBool::new(false);
        let count = starts[group.meshes.len()];
        let bins = BandBins::new(count, TRIANGLES_PER_CHUNK, clip, |chunk, lists| {
            let first = starts.partition_point(|&start| start <= chunk.start) - 1;
            for index in (first..).take_while(|&index| starts[index] < chunk.end) {
                let start = starts[index];
                let triangles =
                    chunk.start.max(start) - start..chunk.end.min(starts[index + 1]) - start;
                let mut binner = TriangleBinner {
                    projected: &group.meshes[index],
                    mesh_index: index as u32,
                    clip,
                    lists,
                };
                if dispatch!(level, simd => binner.add_all(simd, triangles)) > MAX_F32_DEPTH {
                    has_large_depths.store(true, Ordering::Relaxed);
                }
            }
        });
        let alpha = |ProjectedMesh { material, .. }: &ProjectedMesh| {
            material.has_uniform_alpha().then_some(material.opacity)
        };
        let alphas = group.meshes.iter().map(alpha).collect();
        Self { group, bins, alphas, has_large_depths: has_large_depths.into_inner() }
    }
}

/// Bins the triangles of one mesh, into one list per band.
struct TriangleBinner<'a> {
    projected: &'a ProjectedMesh,
    mesh_index: u32,
    clip: PixelRect,
    lists: &'a mut [Vec<TriangleRun>],
}

impl TriangleBinner<'_> {
    /// Bins `triangles`, and returns an estimate of their largest absolute depth.
    #[inline(always)]
    fn add_all<S: Simd>(&mut self, simd: S, triangles: Range<usize>) -> f64 {
        let (mut batch, mut max_depth) = (TriangleX8::default(), f64x8::splat(simd, 0.0));
        for first in triangles.clone().step_by(TriangleX8::LANES) {
            let count = TriangleX8::LANES.min(triangles.end - first);
            for lane in 0..count {
                batch.set(lane, self.projected.corners(first + lane));
            }
            max_depth = max_depth.max(batch.corner(simd, 0)[2].abs());
            let boxes =
                PixelRectX8::bounding(&batch.snap(simd, IVec2::ZERO)).intersection(self.clip);
            // Consecutive triangles of a fine mesh usually share a tile, and are binned together.
            let bounds @ PixelRect { min, max } = boxes.union(count);
            let tile = IVec2::new(TILE_WIDTH, Band::HEIGHT);
            if min / tile == (max - 1) / tile {
                self.add(first..first + count, bounds);
            } else {
                (0..count)
                    .for_each(|lane| self.add(first + lane..first + lane + 1, boxes.lane(lane)));
            }
        }
        max_depth.reduce_max()
    }

    /// Bins one triangle, or several that lie in a single tile. `pixel_box` is their bounding box.
    #[inline(always)]
    fn add(&mut self, triangles: Range<usize>, pixel_box: PixelRect) {
        if pixel_box.is_empty() {
            return;
        }
        for band in Band::indices_for(pixel_box.rows()) {
            let (mut left, mut right) = (pixel_box.min.x, pixel_box.max.x - 1);
            if right - left > MAX_BOX_BINNING_WIDTH {
                let [min_x, max_x] =
                    x_extent(&self.projected.corners(triangles.start), Band::rows_of(band));
                (left, right) = (left.max(min_x as i32 - 1), right.min(max_x as i32 + 1));
                if left > right {
                    continue;
                }
            }
            let next = TriangleRun {
                mesh: self.mesh_index,
                triangles: triangles.start as u32..triangles.end as u32,
                tile_columns: (left / TILE_WIDTH) as u16..(right / TILE_WIDTH + 1) as u16,
            };
            match self.lists[band].last_mut() {
                Some(run) if run.is_continued_by(&next) => run.triangles.end = next.triangles.end,
                _ => self.lists[band].push(next),
            }
        }
    }
}

/// The smallest and largest x of the part of a triangle that lies in `rows`.
fn x_extent(corners: &[DVec3; 3], rows: Range<i32>) -> [f64; 2] {
    // Add a margin, because snapping may move slightly more of the triangle into the rows.
    let (bottom, top) = (f64::from(rows.start) - 0.5, f64::from(rows.end) + 0.5);
    let (mut min_x, mut max_x) = (f64::from(i32::MAX / 2), f64::from(i32::MIN / 2));
    for (from, to) in [(0, 1), (1, 2), (2, 0)].map(|(from, to)| (corners[from], corners[to])) {
        let ys = [from.y, to.y].map(|y| y.clamp(bottom, top));
        if ys[0] != ys[1] {
            for x in ys.map(|y| from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x)) {
                (min_x, max_x) = (min_x.min(x), max_x.max(x));
            }
        }
    }
    [min_x, max_x]
}
