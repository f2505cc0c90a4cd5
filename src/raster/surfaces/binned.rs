//! Triangles, sorted into bands.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use glam::{DVec3, IVec2};

use super::octet::{Octet, Windows};
use super::tile::WIDTH;
use crate::drawing::{Sheet, Surfaces};
use crate::raster::band::Band;
use crate::raster::bins::Bins;
use crate::raster::window::Window;

const TRIANGLES_IN_CHUNK: usize = 1 << 14;

/// Up to this depth, single precision tells a hundredth of a pixel.
const SHALLOW: f64 = 32_768.0;

pub struct BinnedSurfaces<'a> {
    pub(super) surfaces: &'a Surfaces,
    pub(super) bins: Bins<Run>,
    /// The alpha of each sheet, unless it varies.
    pub(super) alphas: Vec<Option<f32>>,
    /// Whether some depth is too great to be measured from zero, as under a strong zoom.
    pub(super) is_deep: bool,
}

/// Triangles that follow one another in a sheet and touch the same tiles of a band.
#[derive(Clone)]
pub struct Run {
    pub sheet: u32,
    pub triangles: Range<u32>,
    pub columns: Range<u16>,
}

impl Run {
    #[inline(always)]
    fn leads_to(&self, next: &Self) -> bool {
        (self.triangles.end, self.sheet, &self.columns)
            == (next.triangles.start, next.sheet, &next.columns)
    }
}

impl<'a> BinnedSurfaces<'a> {
    pub fn new(level: Level, surfaces: &'a Surfaces, clip: Window) -> Self {
        let mut starts = vec![0];
        for (index, sheet) in surfaces.sheets.iter().enumerate() {
            starts.push(starts[index] + sheet.mesh.triangles.len());
        }
        let is_deep = AtomicBool::new(false);
        let count = starts[surfaces.sheets.len()];
        let bins = Bins::new(count, TRIANGLES_IN_CHUNK, clip, |chunk, lists| {
            let first = starts.partition_point(|&start| start <= chunk.start) - 1;
            for index in (first..).take_while(|&index| starts[index] < chunk.end) {
                let start = starts[index];
                let triangles =
                    chunk.start.max(start) - start..chunk.end.min(starts[index + 1]) - start;
                let mut sorter =
                    Sorter { sheet: &surfaces.sheets[index], index: index as u32, clip, lists };
                if dispatch!(level, simd => sorter.add_all(simd, triangles)) > SHALLOW {
                    is_deep.store(true, Ordering::Relaxed);
                }
            }
        });
        let alpha =
            |Sheet { material, .. }: &Sheet| material.has_even_alpha().then_some(material.opacity);
        let alphas = surfaces.sheets.iter().map(alpha).collect();
        Self { surfaces, bins, alphas, is_deep: is_deep.into_inner() }
    }
}

/// Sorts the triangles of one sheet.
struct Sorter<'a> {
    sheet: &'a Sheet,
    index: u32,
    clip: Window,
    lists: &'a mut [Vec<Run>],
}

impl Sorter<'_> {
    /// Returns roughly the greatest size of their depths.
    #[inline(always)]
    fn add_all<S: Simd>(&mut self, simd: S, triangles: Range<usize>) -> f64 {
        let (mut octet, mut deepest) = (Octet::default(), f64x8::splat(simd, 0.0));
        for first in triangles.clone().step_by(Octet::LANES) {
            let count = Octet::LANES.min(triangles.end - first);
            for lane in 0..count {
                octet.set(lane, self.sheet.corners(first + lane));
            }
            deepest = deepest.max(octet.corner(simd, 0)[2].abs());
            let windows = Windows::around(&octet.snap(simd, IVec2::ZERO)).within(self.clip);
            // Neighbours in a fine mesh are mostly in one tile, and can then be added together.
            let all @ Window { min, max } = windows.union(count);
            let tile = IVec2::new(WIDTH, Band::HEIGHT);
            if min / tile == (max - 1) / tile {
                self.add(first..first + count, all);
            } else {
                (0..count)
                    .for_each(|lane| self.add(first + lane..first + lane + 1, windows.lane(lane)));
            }
        }
        deepest.reduce_max()
    }

    /// Takes one triangle, or several in one tile.
    #[inline(always)]
    fn add(&mut self, triangles: Range<usize>, window: Window) {
        if window.is_empty() {
            return;
        }
        for band in Band::holding(window.rows()) {
            let (mut left, mut right) = (window.min.x, window.max.x - 1);
            if right - left > 2 * WIDTH {
                let [least, most] =
                    extent(&self.sheet.corners(triangles.start), Band::rows_of(band));
                (left, right) = (left.max(least as i32 - 1), right.min(most as i32 + 1));
                if left > right {
                    continue;
                }
            }
            let next = Run {
                sheet: self.index,
                triangles: triangles.start as u32..triangles.end as u32,
                columns: (left / WIDTH) as u16..(right / WIDTH + 1) as u16,
            };
            match self.lists[band].last_mut() {
                Some(run) if run.leads_to(&next) => run.triangles.end = next.triangles.end,
                _ => self.lists[band].push(next),
            }
        }
    }
}

/// The least and greatest x of a triangle in some rows, which spares a long sliver most tiles.
fn extent(corners: &[DVec3; 3], rows: Range<i32>) -> [f64; 2] {
    // Snapping may bring a little more of it into the rows.
    let (bottom, top) = (f64::from(rows.start) - 0.5, f64::from(rows.end) + 0.5);
    let (mut least, mut most) = (f64::from(i32::MAX / 2), f64::from(i32::MIN / 2));
    for (from, to) in [(0, 1), (1, 2), (2, 0)].map(|(from, to)| (corners[from], corners[to])) {
        let levels = [from.y, to.y].map(|y| y.clamp(bottom, top));
        if levels[0] != levels[1] {
            for x in levels.map(|y| from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x)) {
                (least, most) = (least.min(x), most.max(x));
            }
        }
    }
    [least, most]
}
