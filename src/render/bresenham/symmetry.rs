//! Puts the mirror images of an octant in order round a circle or ellipse.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::clip::{PixelClip, PixelCoord, intersect};
use crate::base::unit_vector;

/// Pixels that follow one another round an outline, each a neighbour of the one before.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineRun {
    /// The number of steps from the start of the outline to the first pixel, whatever the clip.
    pub start: u64,
    pub pixels: Vec<PixelCoord>,
}

/// The part of an outline that starts at its top and has one pixel a column, never rising.
pub trait Octant {
    fn last_column(&self) -> i64;

    /// The row that is lit in column `x`, in closed form.
    fn height(&self, x: i64) -> i64;

    /// The rows that are lit from column `x` onward, by the incremental loop.
    fn heights_from(&self, x: i64) -> impl Iterator<Item = i64>;
}

/// An outline that is symmetric about both axes.
///
/// A pixel's position on it is the number of steps counter-clockwise from angle 0.
pub struct SymmetricOutline<O> {
    center: PixelCoord,
    /// The octant that steps along x from the top, and, transposed, the one that steps along y.
    octants: [O; 2],
    last_columns: [i64; 2],
    /// The number of steps from one axis to the next.
    quadrant_steps: i64,
}

impl<O: Octant> SymmetricOutline<O> {
    pub fn new(center: PixelCoord, octants: [O; 2]) -> Self {
        let [x, y] = octants.each_ref().map(O::last_column);
        let ends_coincide = octants[0].height(x) == y && octants[1].height(y) == x;
        Self {
            center,
            octants,
            last_columns: [x, y],
            quadrant_steps: x + y + i64::from(!ends_coincide),
        }
    }

    /// The pixels inside `clip` between two angles in degrees, each once.
    pub fn runs(&self, [a, b]: [f64; 2], clip: PixelClip) -> Vec<OutlineRun> {
        let from = a.min(b).rem_euclid(360.0);
        let (first, last) = (self.position(from), self.position(from + (b - a).abs().min(360.0)));
        let mut runs: Vec<OutlineRun> = Vec::new();
        // The tips of a flat ellipse lie on an axis, where the way out is also the way back.
        let mut lit_on_axes = BTreeSet::new();
        let mut unvisited = first;
        // An arc may start late in the first turn, and end in the second.
        for octant in 0..16 {
            let positions = unvisited..=last.min(first + (4 * self.quadrant_steps - 1).max(0));
            for (position, pixel) in self.pixels_of(octant, positions, clip) {
                unvisited = position + 1;
                if pixel.cmpeq(self.center).any() && !lit_on_axes.insert(pixel.to_array()) {
                    continue;
                }
                let start = (position - first) as u64;
                match runs.last_mut() {
                    Some(run) if run.start + run.pixels.len() as u64 == start => {
                        run.pixels.push(pixel);
                    }
                    _ => runs.push(OutlineRun { start, pixels: vec![pixel] }),
                }
            }
        }
        runs
    }

    /// The position of the pixel for an angle that is not negative.
    fn position(&self, degrees: f64) -> i64 {
        let quadrant = (degrees / 90.0) as i64;
        let [b, a] = self.octants.each_ref().map(|octant| octant.height(0) as f64);
        let unit = unit_vector(degrees).abs();
        let from_x_axis = if b * unit.x > a * unit.y {
            (b * unit.y).round() as i64
        } else {
            self.quadrant_steps - (a * unit.x).round() as i64
        };
        let steps = if quadrant % 2 == 0 { from_x_axis } else { self.quadrant_steps - from_x_axis };
        quadrant * self.quadrant_steps + steps
    }

    /// The pixels of the octant with this `index` that are at `positions` and inside `clip`.
    fn pixels_of(
        &self,
        index: i64,
        positions: RangeInclusive<i64>,
        clip: PixelClip,
    ) -> Vec<(i64, PixelCoord)> {
        let [x_sign, y_sign] = [[1, 1], [-1, 1], [-1, -1], [1, -1]][(index / 2 % 4) as usize];
        let signs = PixelCoord::new(x_sign, y_sign);
        // Each octant is made outward from the nearest half-axis: every other one, clockwise.
        let half_axis = (index + 1) / 2;
        let (origin, is_clockwise) = (half_axis * self.quadrant_steps, index % 2 == 1);
        let (along, across) = if half_axis % 2 == 0 { (1, 0) } else { (0, 1) };
        let octant = &self.octants[along];

        let (first, last) = (positions.start() - origin, positions.end() - origin);
        let columns = if is_clockwise { -last..=-first } else { first..=last };
        let columns = intersect(columns, 0..=self.last_columns[along]);
        let columns = intersect(columns, clip.steps_inside(self.center, along, signs[along]));
        let rows = clip.steps_inside(self.center, across, signs[across]);
        let first = partition_point(columns.clone(), |column| octant.height(column) <= *rows.end());
        let end = partition_point(columns, |column| octant.height(column) < *rows.start());
        if first >= end {
            return Vec::new();
        }

        let to_pixel = |(column, row)| {
            let offset = if along == 0 {
                PixelCoord::new(column, row)
            } else {
                PixelCoord::new(row, column)
            };
            (origin + if is_clockwise { -column } else { column }, self.center + signs * offset)
        };
        let mut pixels: Vec<_> =
            (first..end).zip(octant.heights_from(first)).map(to_pixel).collect();
        if is_clockwise {
            pixels.reverse();
        }
        pixels
    }
}

/// The first number of `range` from which on `holds` is true, or the one after the range.
fn partition_point(range: RangeInclusive<i64>, holds: impl Fn(i64) -> bool) -> i64 {
    let (mut low, mut high) = (*range.start(), range.end() + 1);
    while low < high {
        let middle = low + (high - low) / 2;
        if holds(middle) { high = middle } else { low = middle + 1 }
    }
    low
}
