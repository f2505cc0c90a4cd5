//! Triangles, sorted into bands.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::DVec3;

use super::tile::WIDTH;
use super::triangle::{bounds, snap};
use crate::drawing::Surfaces;
use crate::raster::band::Band;
use crate::raster::bins::Bins;
use crate::raster::window::Window;

const TRIANGLES_IN_CHUNK: usize = 1 << 14;

/// Up to this depth, single precision tells a hundredth of a pixel.
const SHALLOW: f64 = 32_768.0;

pub struct BinnedSurfaces<'a> {
    pub(super) surfaces: &'a Surfaces,
    pub(super) bins: Bins<Run>,
    /// Whether each sheet is opaque.
    pub(super) is_opaque: Vec<bool>,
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

impl<'a> BinnedSurfaces<'a> {
    pub fn new(surfaces: &'a Surfaces, clip: Window) -> Self {
        let mut starts = vec![0];
        for (index, sheet) in surfaces.sheets.iter().enumerate() {
            starts.push(starts[index] + sheet.mesh.triangles.len());
        }
        let is_deep = AtomicBool::new(false);
        let count = starts[surfaces.sheets.len()];
        let bins = Bins::new(count, TRIANGLES_IN_CHUNK, clip, |chunk, lists| {
            let first = starts.partition_point(|&start| start <= chunk.start) - 1;
            for index in (first..).take_while(|&index| starts[index] < chunk.end) {
                let (sheet, start) = (&surfaces.sheets[index], starts[index]);
                for triangle in chunk.start.max(start)..chunk.end.min(starts[index + 1]) {
                    let corners = sheet.corners(triangle - start);
                    if corners[0].z.abs() > SHALLOW {
                        is_deep.store(true, Ordering::Relaxed);
                    }
                    add(index as u32, (triangle - start) as u32, &corners, clip, lists);
                }
            }
        });
        let is_opaque = surfaces.sheets.iter().map(|sheet| sheet.material.is_opaque()).collect();
        Self { surfaces, bins, is_opaque, is_deep: is_deep.into_inner() }
    }
}

#[inline(always)]
fn add(sheet: u32, triangle: u32, corners: &[DVec3; 3], clip: Window, lists: &mut [Vec<Run>]) {
    let window = bounds(snap(corners)).intersection(clip);
    if window.is_empty() {
        return;
    }
    for band in Band::holding(window.rows()) {
        let (mut left, mut right) = (window.min.x, window.max.x - 1);
        if right - left > 2 * WIDTH {
            let [least, most] = extent(corners, Band::rows_of(band));
            (left, right) = (left.max(least as i32 - 1), right.min(most as i32 + 1));
            if left > right {
                continue;
            }
        }
        let columns = (left / WIDTH) as u16..(right / WIDTH + 1) as u16;
        match lists[band].last_mut() {
            Some(run)
                if (run.triangles.end, run.sheet, &run.columns) == (triangle, sheet, &columns) =>
            {
                run.triangles.end += 1;
            }
            _ => lists[band].push(Run { sheet, triangles: triangle..triangle + 1, columns }),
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
