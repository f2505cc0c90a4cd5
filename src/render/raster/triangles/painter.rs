//! Paints a band tile by tile: rasterize, resolve, shade and composite.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8, u32x8};
use glam::{DVec2, DVec3, Vec3Swizzles};

use super::a_buffer::FragmentLists;
use super::binning::{BinnedTriangles, TriangleRun};
use super::depth_buffer::{DepthPlaneX8, DepthSamples, draw_opaque};
use super::rasterize::TriangleSetupX8;
use super::shade::CoverageSpans;
use super::tile::{MSAA_SAMPLES, RasterTile, TILE_PIXELS, TILE_WIDTH, pixel_index};
use super::triangle_x8::TriangleX8;
use crate::render::display_list::MeshGroup;
use crate::render::raster::band::{Band, BandPixel, composite};
use crate::render::raster::pixel_rect::PixelRect;

/// The number of triangle shaders that are set up before any is run. Setup has few branches, so the
/// processor can overlap the divisions and cache misses of a batch.
const SHADER_BATCH: usize = 32;

/// One thread's scratch buffers for painting triangles.
#[derive(Default)]
pub struct TrianglePainter {
    /// The triangles of each tile in the current band, by column.
    tile_runs: Vec<Vec<TriangleRun>>,
    buffers: TileBuffers,
}

impl TrianglePainter {
    /// Paints the triangles, clipped to `window`, which must lie within `band`.
    pub fn paint(
        &mut self,
        level: Level,
        binned: &BinnedTriangles,
        window: PixelRect,
        antialias: bool,
        band: &mut Band,
    ) {
        let count = (window.max.x as usize).div_ceil(TILE_WIDTH as usize);
        self.tile_runs.resize_with(count.max(self.tile_runs.len()), Vec::new);
        for run in binned.bins.lists(window).flatten() {
            for runs in
                &mut self.tile_runs[run.tile_columns.start.into()..run.tile_columns.end.into()]
            {
                runs.push(run.clone());
            }
        }
        for (column, runs) in self.tile_runs.iter_mut().enumerate() {
            if !runs.is_empty() {
                dispatch!(level, simd => {
                    let tile = RasterTile::new(simd, window, column, antialias);
                    self.buffers.paint(tile, binned, runs, band);
                });
                runs.clear();
            }
        }
    }
}

/// The buffers for one tile. Painting a tile leaves its per-pixel buffers clear for the next.
struct TileBuffers {
    depth_buffer: Box<[DepthSamples; TILE_PIXELS]>,
    a_buffer: FragmentLists,
    coverage: CoverageSpans,
    color_buffer: Box<[BandPixel; TILE_PIXELS]>,
}

impl Default for TileBuffers {
    fn default() -> Self {
        Self {
            depth_buffer: Box::new([DepthSamples::CLEAR; TILE_PIXELS]),
            a_buffer: FragmentLists::default(),
            coverage: CoverageSpans::default(),
            color_buffer: Box::new([[0.0; 4]; TILE_PIXELS]),
        }
    }
}

impl TileBuffers {
    /// Paints the triangles in `runs` on one tile of `band`.
    #[inline(always)]
    fn paint<S: Simd>(
        &mut self,
        mut tile: RasterTile<S>,
        binned: &BinnedTriangles,
        runs: &[TriangleRun],
        band: &mut Band,
    ) {
        if binned.has_large_depths {
            tile.depth_origin = depth_at(tile.origin.as_dvec2(), binned.group, runs).unwrap_or(0.0);
        }
        self.a_buffer.clear();
        let opaque = self.rasterize(&tile, binned, runs, true);
        let window = opaque.union(self.rasterize(&tile, binned, runs, false));

        if window.is_empty() {
            return;
        }

        self.coverage.clear(runs.iter().map(|run| run.triangles.len()).sum());
        for y in window.rows() {
            self.resolve_row(&tile, y, window.columns());
        }

        self.shade(&tile, binned.group, runs);

        for y in window.rows() {
            let row = &mut band.row(tile.origin.y + y)[(tile.origin.x + window.min.x) as usize..];
            let sums =
                &mut self.color_buffer[pixel_index(window.min.x, y)..][..window.columns().len()];
            for (sum, pixel) in sums.iter_mut().zip(row) {
                composite(tile.simd, std::mem::take(sum), pixel);
            }
        }
    }

    /// Rasterizes the opaque triangles into the depth buffer, or if `opaque` is false, the
    /// translucent ones into the A-buffer. Returns a bounding box of the pixels written.
    #[inline(always)]
    fn rasterize<S: Simd>(
        &mut self,
        tile: &RasterTile<S>,
        binned: &BinnedTriangles,
        runs: &[TriangleRun],
        opaque: bool,
    ) -> PixelRect {
        let meshes = &binned.group.meshes;
        let is_wanted = |(run, _): &(&TriangleRun, u32)| {
            binned.alphas[run.mesh as usize].is_some_and(|alpha| alpha >= 1.0) == opaque
        };
        let mut tile_triangles = with_first_ids(runs).filter(is_wanted).flat_map(tile_triangles);
        let (mut batch, mut lanes) =
            (TriangleX8::default(), [TileTriangle::default(); TriangleX8::LANES]);
        let mut window = PixelRect::EMPTY;
        loop {
            let mut count = 0;
            for (lane, entry) in (0..TriangleX8::LANES).zip(&mut tile_triangles) {
                batch.set(lane, meshes[entry.mesh as usize].corners(entry.triangle as usize));
                (lanes[lane], count) = (entry, lane + 1);
            }
            if count == 0 {
                return window;
            }
            let (setup, planes) =
                (TriangleSetupX8::new(&batch, tile), DepthPlaneX8::new(&batch, tile));
            window = window.union(setup.boxes.union(count));
            for (lane, &TileTriangle { mesh, triangle, id }) in lanes[..count].iter().enumerate() {
                let plane = planes.lane(lane);
                if opaque {
                    draw_opaque(tile, (&setup, lane), plane, id, &mut self.depth_buffer);
                    continue;
                }
                let (alpha, mesh) = (binned.alphas[mesh as usize], &meshes[mesh as usize]);
                let alpha_at = |x, y| {
                    alpha.unwrap_or_else(|| {
                        mesh.alpha_at(triangle as usize, tile.pixel_center(x, y))
                    })
                };
                self.a_buffer.add(tile, (&setup, lane), (plane, id), &self.depth_buffer, alpha_at);
            }
        }
    }

    /// Shades every triangle that has a coverage span, summing into the colour buffer.
    #[inline(always)]
    fn shade<S: Simd>(&mut self, tile: &RasterTile<S>, group: &MeshGroup, runs: &[TriangleRun]) {
        // Branchless filtering: every triangle is written, but only a visible one is kept.
        let mut visible = vec![TileTriangle::default(); self.coverage.triangle_count() + 1];
        let mut count = 0;
        with_first_ids(runs).flat_map(tile_triangles).for_each(|entry| {
            visible[count] = entry;
            count += usize::from(self.coverage.is_visible(entry.id as usize));
        });
        let mut shaders = Vec::with_capacity(SHADER_BATCH);
        for batch in visible[..count].chunks(SHADER_BATCH) {
            for &TileTriangle { mesh, triangle, .. } in batch {
                let mesh = &group.meshes[mesh as usize];
                shaders.push(mesh.shader(
                    tile.simd,
                    triangle as usize,
                    tile.pixel_center(0, 0),
                    &group.lighting,
                ));
            }
            for (entry, shader) in batch.iter().zip(&shaders) {
                self.coverage.shade(tile.simd, entry.id as usize, shader, &mut self.color_buffer);
            }
            shaders.clear();
        }
    }

    /// The MSAA resolve: converts the samples of `columns` in row `y` to coverage spans, and clears
    /// those samples.
    #[inline(always)]
    fn resolve_row<S: Simd>(&mut self, tile: &RasterTile<S>, y: i32, mut columns: Range<i32>) {
        let simd = tile.simd;
        while let Some(x) = columns.next() {
            let pixel = pixel_index(x, y);
            let ids =
                std::mem::replace(&mut self.depth_buffer[pixel], DepthSamples::CLEAR).triangle_ids;
            let id_lanes = u32x8::load_array(simd, ids);
            let mut transmittance = None;
            if self.a_buffer.has_fragments(pixel) {
                transmittance = Some(self.a_buffer.resolve(tile, x, y, &mut self.coverage));
            } else if id_lanes.simd_eq(ids[0]).all_true() {
                // One triangle covers the whole pixel. Extend the span over identical pixels.
                let mut end = pixel + 1;
                while !columns.is_empty()
                    && !self.a_buffer.has_fragments(end)
                    && id_lanes.simd_eq(self.depth_buffer[end].triangle_ids).all_true()
                {
                    self.depth_buffer[end] = DepthSamples::CLEAR;
                    (end, columns.start) = (end + 1, columns.start + 1);
                }
                self.coverage.add(ids[0], pixel, end - pixel, 1.0);
                continue;
            }
            // Weight each opaque triangle by its samples, attenuated by the fragments in front.
            let mut remaining = u8::MAX;
            while remaining != 0 {
                let id = ids[remaining.trailing_zeros() as usize];
                let has_id = id_lanes.simd_eq(id);
                let bits = has_id.to_bitmask() as u8;
                let samples = match transmittance {
                    Some(transmittance) => {
                        has_id.select(transmittance, f32x8::splat(simd, 0.0)).reduce_sum()
                    }
                    None => bits.count_ones() as f32,
                };
                self.coverage.add(id, pixel, 1, samples / MSAA_SAMPLES as f32);
                remaining &= !bits;
            }
        }
    }
}

/// A triangle in a tile's list.
#[derive(Clone, Copy, Default)]
struct TileTriangle {
    mesh: u32,
    triangle: u32,
    /// The triangle's position in that list, which identifies it in the tile's buffers.
    id: u32,
}

/// The triangles of a run, with ids counted from `first`.
fn tile_triangles((run, first): (&TriangleRun, u32)) -> impl Iterator<Item = TileTriangle> {
    let (mesh, start) = (run.mesh, run.triangles.start);
    run.triangles.clone().map(move |triangle| TileTriangle {
        mesh,
        triangle,
        id: first + (triangle - start),
    })
}

/// Pairs each run with the id of its first triangle.
fn with_first_ids(runs: &[TriangleRun]) -> impl Iterator<Item = (&TriangleRun, u32)> {
    runs.iter().scan(0, |count, run| {
        Some((run, std::mem::replace(count, *count + run.triangles.len() as u32)))
    })
}

/// The depth of the nearest triangle that contains `point` on the page, if any does.
fn depth_at(point: DVec2, group: &MeshGroup, runs: &[TriangleRun]) -> Option<f64> {
    let depth = |[a, b, c]: [DVec3; 3]| {
        let area = |p: DVec3, q: DVec3| (p.xy() - point).perp_dot(q.xy() - point);
        let areas = DVec3::new(area(b, c), area(c, a), area(a, b));
        let weights = areas / areas.element_sum();
        weights.cmpge(DVec3::ZERO).all().then(|| weights.dot(DVec3::new(a.z, b.z, c.z)))
    };
    let triangles = runs.iter().flat_map(|run| {
        let mesh = &group.meshes[run.mesh as usize];
        run.triangles.clone().map(|triangle| mesh.corners(triangle as usize))
    });
    triangles.filter_map(depth).reduce(f64::max)
}
