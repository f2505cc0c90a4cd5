//! Painting the tiles of a band.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8, u32x8};
use glam::{DVec2, DVec3, Vec3Swizzles};

use super::binned::{BinnedSurfaces, Run};
use super::depth::{Nearest, Planes, draw};
use super::octet::Octet;
use super::shares::Shares;
use super::tile::{PIXELS, SAMPLES, Tile, WIDTH, pixel_index};
use super::triangle::Triangles;
use super::veils::Veils;
use crate::drawing::Surfaces;
use crate::raster::band::{Band, Pixel, composite};
use crate::raster::window::Window;

/// This many facets are prepared before any is shaded. Preparing has few branches, so the
/// processor overlaps its divisions and its waits for memory.
const BATCH: usize = 32;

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
        if binned.is_deep {
            tile.datum = depth_at(tile.origin.as_dvec2(), binned.surfaces, runs).unwrap_or(0.0);
        }
        self.veils.clear();
        let opaque = self.cover(&tile, binned, runs, true);
        let window = opaque.union(self.cover(&tile, binned, runs, false));

        if window.is_empty() {
            return;
        }

        self.shares.clear(runs.iter().map(|run| run.triangles.len()).sum());
        for y in window.rows() {
            self.share_row(&tile, y, window.columns());
        }

        self.shade(&tile, binned.surfaces, runs);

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
        let sheets = &binned.surfaces.sheets;
        let is_wanted = |(run, _): &(&Run, u32)| {
            binned.alphas[run.sheet as usize].is_some_and(|alpha| alpha >= 1.0) == opaque
        };
        let mut members = numbered(runs).filter(is_wanted).flat_map(members);
        let (mut octet, mut lanes) = (Octet::default(), [Member::default(); Octet::LANES]);
        let mut window = Window::EMPTY;
        loop {
            let mut count = 0;
            for (lane, member) in (0..Octet::LANES).zip(&mut members) {
                octet.set(lane, sheets[member.sheet as usize].corners(member.triangle as usize));
                (lanes[lane], count) = (member, lane + 1);
            }
            if count == 0 {
                return window;
            }
            let (triangles, planes) = (Triangles::new(&octet, tile), Planes::new(&octet, tile));
            window = window.union(triangles.windows.union(count));
            for (lane, &Member { sheet, triangle, owner }) in lanes[..count].iter().enumerate() {
                let plane = planes.lane(lane);
                if opaque {
                    draw(tile, (&triangles, lane), plane, owner, &mut self.nearest);
                    continue;
                }
                let (alpha, sheet) = (binned.alphas[sheet as usize], &sheets[sheet as usize]);
                let alpha_at = |x, y| {
                    alpha.unwrap_or_else(|| sheet.alpha_at(triangle as usize, tile.center(x, y)))
                };
                self.veils.add(tile, (&triangles, lane), (plane, owner), &self.nearest, alpha_at);
            }
        }
    }

    /// Adds up the light of the triangles that have a share.
    #[inline(always)]
    fn shade<S: Simd>(&mut self, tile: &Tile<S>, surfaces: &Surfaces, runs: &[Run]) {
        let mut seen = vec![Member::default(); self.shares.triangles() + 1];
        let mut count = 0;
        numbered(runs).flat_map(members).for_each(|member| {
            seen[count] = member;
            count += usize::from(self.shares.has_any(member.owner as usize));
        });
        let mut facets = Vec::with_capacity(BATCH);
        for batch in seen[..count].chunks(BATCH) {
            for &Member { sheet, triangle, .. } in batch {
                let sheet = &surfaces.sheets[sheet as usize];
                facets.push(sheet.facet(
                    tile.simd,
                    triangle as usize,
                    tile.center(0, 0),
                    &surfaces.lighting,
                ));
            }
            for (member, facet) in batch.iter().zip(&facets) {
                self.shares.shade(tile.simd, member.owner as usize, facet, &mut self.sums);
            }
            facets.clear();
        }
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

/// One of a tile's triangles.
#[derive(Clone, Copy, Default)]
struct Member {
    sheet: u32,
    triangle: u32,
    /// How many come before it in the tile.
    owner: u32,
}

fn members((run, first): (&Run, u32)) -> impl Iterator<Item = Member> {
    let (sheet, start) = (run.sheet, run.triangles.start);
    run.triangles.clone().map(move |triangle| Member {
        sheet,
        triangle,
        owner: first + (triangle - start),
    })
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
