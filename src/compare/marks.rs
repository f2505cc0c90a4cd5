//! The verdict on each pixel that both images have. A row with no change takes no memory.

use super::antialias::is_antialiased;
use super::judge::Judge;
use super::pixels::Image;
use super::tolerance::Tolerance;
use crate::crew::Crew;

/// Rows that a thread takes at a time.
const SHARE: usize = 8;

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

pub fn mark(images: [&Image; 2], tolerance: &Tolerance) -> Vec<MarkedRow> {
    let mut rows = Vec::new();
    rows.resize_with(images[0].height.min(images[1].height), MarkedRow::default);
    let shares = (0..).step_by(SHARE).zip(rows.chunks_mut(SHARE));
    let mark_share = |judge: &mut Judge, (top, rows): (usize, &mut [MarkedRow])| {
        (top..).zip(rows).for_each(|(y, row)| *row = mark_row(images, tolerance, judge, y));
    };
    Crew::new().share(shares, || Judge::new(tolerance), mark_share);
    rows
}

fn mark_row(
    images @ [a, b]: [&Image; 2],
    tolerance: &Tolerance,
    judge: &mut Judge,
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
    let (mut before, mut after) = ([[0; 4]; STRETCH], [[0; 4]; STRETCH]);
    for columns in stretches.filter(|columns| !a.has_same(b, columns, y)) {
        a.read(columns.start, y, &mut before[..columns.len()]);
        b.read(columns.start, y, &mut after[..columns.len()]);
        for (x, (&before, &after)) in columns.zip(before.iter().zip(&after)) {
            let change = judge.change([before, after]);
            if change.delta == 0 || is_ignored[x] {
                continue;
            }
            let is_forgiven =
                change.is_slight || tolerance.ignore_aa && is_antialiased(images, x, y);
            if row.marks.is_empty() {
                row.marks = vec![Mark::Same; width];
            }
            row.marks[x] = if is_forgiven { Mark::Forgiven } else { Mark::Different };
            row.different += u64::from(!is_forgiven);
            row.max_delta = row.max_delta.max(change.delta);
            row.squared_error += change.squared_error;
        }
    }
    row
}
