//! The verdict on each pixel that both images have. A row with no change takes no memory.

use rayon::prelude::*;

use super::antialias::is_antialiased;
use super::perceptual::Eye;
use super::pixels::{BACKDROPS, Image, LEVEL, Pixel, delta, over};
use super::tolerance::Tolerance;

/// Pixels that are first compared as one block of memory.
const STRETCH: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    /// Equal, or in an ignored region.
    Same,
    Forgiven,
    Different,
}

#[derive(Debug, Default)]
pub struct MarkedRow {
    /// Empty if all are `Same`.
    pub marks: Vec<Mark>,
    pub different: u64,
    pub max_delta: u16,
    /// Summed over the pixels, as the mean over channels and backdrops on a scale of 0 to 1.
    pub squared_error: f64,
}

impl MarkedRow {
    pub fn mark(&self, x: usize) -> Mark {
        self.marks.get(x).copied().unwrap_or(Mark::Same)
    }
}

pub fn mark(images: [&Image; 2], tolerance: &Tolerance) -> Vec<MarkedRow> {
    let rows = 0..images[0].height.min(images[1].height);
    let rows = rows.into_par_iter().with_max_len(32);
    rows.map_init(Eye::default, |eye, y| mark_row(images, tolerance, eye, y)).collect()
}

fn mark_row(
    images @ [a, b]: [&Image; 2],
    tolerance: &Tolerance,
    eye: &mut Eye,
    y: usize,
) -> MarkedRow {
    let width = a.width.min(b.width);
    let mut row = MarkedRow::default();
    if a.has_same(b, &(0..width), y) {
        return row;
    }
    let mut is_ignored = vec![false; width];
    tolerance.ignored_columns(y, width).for_each(|columns| is_ignored[columns].fill(true));

    let stretches = (0..width).step_by(STRETCH).map(|x| x..width.min(x + STRETCH));
    for x in stretches.filter(|columns| !a.has_same(b, columns, y)).flatten() {
        let (before, after) = (a.pixel(x, y), b.pixel(x, y));
        let delta = delta(before, after);
        if delta == 0 || is_ignored[x] {
            continue;
        }
        let is_forgiven = delta <= u16::from(tolerance.tolerance) * LEVEL
            || tolerance.perceptual.is_some_and(|most| eye.distance(before, after) <= most)
            || tolerance.ignore_aa && is_antialiased(images, x, y);
        if row.marks.is_empty() {
            row.marks = vec![Mark::Same; width];
        }
        row.marks[x] = if is_forgiven { Mark::Forgiven } else { Mark::Different };
        row.different += u64::from(!is_forgiven);
        row.max_delta = row.max_delta.max(delta);
        row.squared_error += squared_error(before, after);
    }
    row
}

fn squared_error(a: Pixel, b: Pixel) -> f64 {
    let error =
        |backdrop| glam::DVec3::from(over(a, backdrop)).distance_squared(over(b, backdrop).into());
    BACKDROPS.map(error).iter().sum::<f64>() / 6.0
}
