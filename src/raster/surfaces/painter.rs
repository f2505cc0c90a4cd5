//! Painting the tiles of a band.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8, u32x8};
use glam::{DVec2, DVec3, Vec3Swizzles};

use super::binned::{BinnedSurfaces, Run};
use super::depth::{Nearest, Plane, draw};
use super::shares::Shares;
use super::tile::{PIXELS, SAMPLES, Tile, WIDTH, pixel_index};
use super::triangle::Triangle;
use super::veils::Veils;
use crate::drawing::Surfaces;
use crate::raster::band::{Band, Pixel, composite};
use crate::raster::window::Window;

#[derive(Default)]
pub struct SurfacePainter {
    /// The triangles of each tile of the band.
    columns: Vec<Vec<Run>>,
    buffers: Buffers,
}

impl SurfacePainter {
    /// Paints the part of the surfaces that is in `window`, which lies within the band.
    pub fn paint(
        &mut self,
        level: Level,
        binned: &BinnedSurfaces,
        window: Window,
        antialias: bool,
        band: &mut Band,
    ) {
        let count = (window.max.x as usize).div_ceil(WIDTH as usize);
        self.columns.resize_with(count.max(self.columns.len()), Vec::new);
        for run in binned.bins.lists(window).flatten() {
            for runs in &mut self.columns[run.columns.start.into()..run.columns.end.into()] {
                runs.push(run.clone());
            }
        }
        for (column, runs) in self.columns.iter_mut().enumerate() {
            if !runs.is_empty() {
                dispatch!(level, simd => {
                    let tile = Tile::new(simd, window, column, antialias);
                    self.buffers.paint(tile, binned, runs, band);
                });
                runs.clear();
            }
        }
    }
}

/// All is clear between tiles.
struct Buffers {
    nearest: Box<[Nearest; PIXELS]>,
    veils: Veils,
    shares: Shares,
    sums: Box<[Pixel; PIXELS]>,
}

impl Default for Buffers {
    fn default() -> Self {
        Self {
            nearest: Box::new([Nearest::CLEAR; PIXELS]),
            veils: Veils::default(),
            shares: Shares::default(),
            sums: Box::new([[0.0; 4]; PIXELS]),
        }
    }
}

impl Buffers {
    #[inline(always)]
    fn paint<S: Simd>(
        &mut self,
        mut tile: Tile<S>,
        binned: &BinnedSurfaces,
        runs: &[Run],
        band: &mut Band,
    ) {
        let Surfaces { sheets, lighting } = binned.surfaces;
        if binned.is_deep {
            tile.datum = depth_at(tile.origin.as_dvec2(), binned.surfaces, runs).unwrap_or(0.0);
        }
        self.veils.clear();
        let opaque = self.cover(&tile, binned, runs, true);
        let window = opaque.union(self.cover(&tile, binned, runs, false));

        self.shares.clear(runs.iter().map(|run| run.triangles.len()).sum());
        for y in window.rows() {
            self.share_row(&tile, y, window.columns());
        }

        for (run, first) in numbered(runs) {
            let sheet = &sheets[run.sheet as usize];
            for (triangle, owner) in run.triangles.clone().zip(first as usize..) {
                if self.shares.has_any(owner) {
                    let facet =
                        sheet.facet(tile.simd, triangle as usize, tile.center(0, 0), lighting);
                    self.shares.shade(tile.simd, owner, &facet, &mut self.sums);
                }
            }
        }

        for y in window.rows() {
            let row = &mut band.row(tile.origin.y + y)[(tile.origin.x + window.min.x) as usize..];
            let sums = &mut self.sums[pixel_index(window.min.x, y)..][..window.columns().len()];
            for (sum, pixel) in sums.iter_mut().zip(row) {
                composite(tile.simd, std::mem::take(sum), pixel);
            }
        }
    }

    /// Covers the opaque triangles, or else the others, and returns the pixels that they may touch.
    #[inline(always)]
    fn cover<S: Simd>(
        &mut self,
        tile: &Tile<S>,
        binned: &BinnedSurfaces,
        runs: &[Run],
        opaque: bool,
    ) -> Window {
        let mut window = Window::EMPTY;
        for (run, first) in numbered(runs) {
            if binned.is_opaque[run.sheet as usize] != opaque {
                continue;
            }
            let sheet = &binned.surfaces.sheets[run.sheet as usize];
            for (index, owner) in run.triangles.clone().zip(first..) {
                let corners = sheet.corners(index as usize);
                let Some(triangle) = Triangle::new(&corners, tile) else { continue };
                let plane = Plane::new(&corners, tile);
                window = window.union(triangle.window);
                if opaque {
                    draw(tile, &triangle, plane, owner, &mut self.nearest);
                } else {
                    let alpha_at = |x, y| sheet.alpha_at(index as usize, tile.center(x, y));
                    self.veils.add(tile, &triangle, (plane, owner), &self.nearest, alpha_at);
                }
            }
        }
        window
    }

    /// Shares out some pixels of a row among their triangles, and clears their samples.
    #[inline(always)]
    fn share_row<S: Simd>(&mut self, tile: &Tile<S>, y: i32, mut columns: Range<i32>) {
        let simd = tile.simd;
        while let Some(x) = columns.next() {
            let pixel = pixel_index(x, y);
            let owners = std::mem::replace(&mut self.nearest[pixel], Nearest::CLEAR).owners;
            let lanes = u32x8::load_array(simd, owners);
            let mut passed = None;
            if self.veils.covers(pixel) {
                passed = Some(self.veils.resolve(tile, x, y, &mut self.shares));
            } else if lanes.simd_eq(owners[0]).all_true() {
                let mut end = pixel + 1;
                while !columns.is_empty()
                    && !self.veils.covers(end)
                    && lanes.simd_eq(self.nearest[end].owners).all_true()
                {
                    self.nearest[end] = Nearest::CLEAR;
                    (end, columns.start) = (end + 1, columns.start + 1);
                }
                self.shares.add(owners[0], pixel, end - pixel, 1.0);
                continue;
            }
            let mut left = u8::MAX;
            while left != 0 {
                let owner = owners[left.trailing_zeros() as usize];
                let owned = lanes.simd_eq(owner);
                let bits = owned.to_bitmask() as u8;
                let samples = match passed {
                    Some(passed) => owned.select(passed, f32x8::splat(simd, 0.0)).reduce_sum(),
                    None => bits.count_ones() as f32,
                };
                self.shares.add(owner, pixel, 1, samples / SAMPLES as f32);
                left &= !bits;
            }
        }
    }
}

/// Each run with the number of triangles before it.
fn numbered(runs: &[Run]) -> impl Iterator<Item = (&Run, u32)> {
    runs.iter().scan(0, |count, run| {
        Some((run, std::mem::replace(count, *count + run.triangles.len() as u32)))
    })
}

/// The depth of the nearest triangle at a place, if there is one.
fn depth_at(place: DVec2, surfaces: &Surfaces, runs: &[Run]) -> Option<f64> {
    let depth = |[a, b, c]: [DVec3; 3]| {
        let area = |p: DVec3, q: DVec3| (p.xy() - place).perp_dot(q.xy() - place);
        let areas = DVec3::new(area(b, c), area(c, a), area(a, b));
        let weights = areas / areas.element_sum();
        weights.cmpge(DVec3::ZERO).all().then(|| weights.dot(DVec3::new(a.z, b.z, c.z)))
    };
    let triangles = runs.iter().flat_map(|run| {
        let sheet = &surfaces.sheets[run.sheet as usize];
        run.triangles.clone().map(|triangle| sheet.corners(triangle as usize))
    });
    triangles.filter_map(depth).reduce(f64::max)
}
