//! Classification of each pixel that both images cover. An unchanged row allocates nothing.

use super::antialias::is_antialiased;
use super::comparator::PixelComparator;
use super::pixels::Image;
use super::tolerance::Tolerance;
use crate::base::parallel::WorkerPool;

/// The number of rows that a thread takes at a time.
const ROWS_PER_JOB: usize = 8;

/// The length of the runs of pixels that are compared as raw memory before pixel by pixel.
const BLOCK_PIXELS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PixelClass {
    /// Equal, or in an ignored region.
    Same,
    /// Changed, but within the tolerance.
    Tolerated,
    Different,
}

#[derive(Debug, Default)]
pub struct ClassifiedRow {
    /// The class of each pixel, or empty if all are `Same`.
    pub classes: Vec<PixelClass>,
    pub different_pixels: u64,
    pub max_delta: u16,
    /// The sum of the pixels' `PixelDifference::squared_error`.
    pub squared_error: f64,
}

pub fn classify_rows(images: [&Image; 2], tolerance: &Tolerance) -> Vec<ClassifiedRow> {
    let mut rows = Vec::new();
    rows.resize_with(images[0].height.min(images[1].height), ClassifiedRow::default);
    let jobs = (0..).step_by(ROWS_PER_JOB).zip(rows.chunks_mut(ROWS_PER_JOB));
    let classify_job = |comparator: &mut _, (top, rows): (usize, &mut [ClassifiedRow])| {
        for (y, row) in (top..).zip(rows) {
            *row = classify_row(images, tolerance, comparator, y);
        }
    };
    WorkerPool::new().for_each(jobs, || PixelComparator::new(tolerance), classify_job);
    rows
}

fn classify_row(
    images @ [a, b]: [&Image; 2],
    tolerance: &Tolerance,
    comparator: &mut PixelComparator,
    y: usize,
) -> ClassifiedRow {
    let width = a.width.min(b.width);
    let mut row = ClassifiedRow::default();
    if a.has_identical_run(b, &(0..width), y) {
        return row;
    }
    let mut is_ignored = vec![false; width];
    tolerance.ignored_columns(y, width).for_each(|columns| is_ignored[columns].fill(true));

    let blocks = (0..width).step_by(BLOCK_PIXELS).map(|x| x..width.min(x + BLOCK_PIXELS));
    let (mut before, mut after) = ([[0; 4]; BLOCK_PIXELS], [[0; 4]; BLOCK_PIXELS]);
    for columns in blocks.filter(|columns| !a.has_identical_run(b, columns, y)) {
        a.read_pixels(columns.start, y, &mut before[..columns.len()]);
        b.read_pixels(columns.start, y, &mut after[..columns.len()]);
        for (x, (&before, &after)) in columns.zip(before.iter().zip(&after)) {
            let difference = comparator.compare([before, after]);
            if difference.delta == 0 || is_ignored[x] {
                continue;
            }
            let is_tolerated = difference.is_within_tolerance
                || tolerance.ignore_aa && is_antialiased(images, x, y);
            if row.classes.is_empty() {
                row.classes = vec![PixelClass::Same; width];
            }
            row.classes[x] =
                if is_tolerated { PixelClass::Tolerated } else { PixelClass::Different };
            row.different_pixels += u64::from(!is_tolerated);
            row.max_delta = row.max_delta.max(difference.delta);
            row.squared_error += difference.squared_error;
        }
    }
    row
}
