//! Builds a circle or ellipse from reflections of its octants, with the pixels in order around it.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::clip::{PixelClip, PixelCoord, intersect};
use crate::base::unit_vector;

/// Consecutive pixels of an outline, each adjacent to the previous one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutlineRun {
    /// The number of steps from the start of the arc to the run's first pixel. Clipping does not
    /// affect it.
    pub start: u64,
    pub pixels: Vec<PixelCoord>,
}

/// The part of an outline that starts at its top and goes clockwise with one pixel per column.
/// Coordinates are relative to the centre, and the height never increases.
pub trait Octant {
    /// The x of the octant's last pixel.
    fn last_column(&self) -> i64;

    /// The y of the pixel in column `x`, in closed form.
    fn height(&self, x: i64) -> i64;

    /// The y of the pixel in each column from `x` on, computed incrementally.
    fn heights_from(&self, x: i64) -> impl Iterator<Item = i64>;
}

/// An outline that is symmetric about both axes.
///
/// A pixel's *position* is its number of steps counter-clockwise along the outline from angle 0.
pub struct SymmetricOutline<O> {
    center: PixelCoord,
    /// The octant that starts at the top and steps along x, and the one that starts at the right
    /// and steps along y. The second has x and y swapped.
    octants: [O; 2],
    last_columns: [i64; 2],
    /// The number of steps in one quadrant.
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

    /// The pixels of the arc between angles `a` and `b`, in degrees, that are inside `clip`. The
    /// arc runs counter-clockwise from the smaller angle, and no pixel is repeated.
    pub fn runs(&self, [a, b]: [f64; 2], clip: PixelClip) -> Vec<OutlineRun> {
        let from = a.min(b).rem_euclid(360.0);
        let (first, last) = (self.position(from), self.position(from + (b - a).abs().min(360.0)));
        let mut runs: Vec<OutlineRun> = Vec::new();
        // The tips of a very flat ellipse lie along an axis, where the outline retraces its pixels.
        let mut lit_on_axes = BTreeSet::new();
        let mut unvisited = first;
        // Two full turns of octants, since an arc may start late in the first and end in the
        // second.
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

    /// The position of the pixel at a non-negative angle.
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

    /// The pixels of octant `index`, counted counter-clockwise from angle 0, that are within
    /// `positions` and inside `clip`. Each is returned with its position, in increasing order.
    fn pixels_of(
        &self,
        index: i64,
        positions: RangeInclusive<i64>,
        clip: PixelClip,
    ) -> Vec<(i64, PixelCoord)> {
        let [x_sign, y_sign] = [[1, 1], [-1, 1], [-1, -1], [1, -1]][(index / 2 % 4) as usize];
        let signs = PixelCoord::new(x_sign, y_sign);
        // Each octant is generated outward from the half-axis that it touches, so the odd ones are
        // generated clockwise and then reversed.
        let half_axis = (index + 1) / 2;
        let (origin, is_clockwise) = (half_axis * self.quadrant_steps, index % 2 == 1);
        let (major_axis, minor_axis) = if half_axis % 2 == 0 { (1, 0) } else { (0, 1) };
        let octant = &self.octants[major_axis];

        let (first, last) = (positions.start() - origin, positions.end() - origin);
        let columns = if is_clockwise { -last..=-first } else { first..=last };
        let columns = intersect(columns, 0..=self.last_columns[major_axis]);
        let columns =
            intersect(columns, clip.steps_inside(self.center, major_axis, signs[major_axis]));
        let rows = clip.steps_inside(self.center, minor_axis, signs[minor_axis]);
        let first =
            first_satisfying(columns.clone(), |column| octant.height(column) <= *rows.end());
        let end = first_satisfying(columns, |column| octant.height(column) < *rows.start());
        if first >= end {
            return Vec::new();
        }

        let to_pixel = |(column, row)| {
            let offset = if major_axis == 0 {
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

/// Binary search for the first number in `range` that satisfies `predicate`, which must also hold
/// for all later ones. Returns one past the end if there is none.
fn first_satisfying(range: RangeInclusive<i64>, predicate: impl Fn(i64) -> bool) -> i64 {
    let (mut low, mut high) = (*range.start(), range.end() + 1);
    while low < high {
        let middle = low + (high - low) / 2;
        if predicate(middle) { high = middle } else { low = middle + 1 }
    }
    low
}
