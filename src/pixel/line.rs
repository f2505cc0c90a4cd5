use std::ops::RangeInclusive;

use super::grid::{Clip, Pixel, overlap};

/// Bresenham's line (1965), with both ends lit. Swapping the ends changes no pixel.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    /// The end that is lower on the longer axis, from which the line is defined.
    origin: Pixel,
    /// The longer axis, x on a tie.
    axis: usize,
    along: i64,
    across: i64,
    /// The direction of a step across.
    sign: i64,
    /// Whether the line runs toward `origin`.
    is_reversed: bool,
}

impl Line {
    pub fn new(from: Pixel, to: Pixel) -> Self {
        let size = (to - from).abs();
        let axis = usize::from(size.y > size.x);
        let is_reversed = to[axis] < from[axis];
        let (origin, end) = if is_reversed { (to, from) } else { (from, to) };
        let sign = if end[1 - axis] < origin[1 - axis] { -1 } else { 1 };
        Self { origin, axis, along: size[axis], across: size[1 - axis], sign, is_reversed }
    }

    /// The number of steps from end to end: one fewer than there are pixels.
    pub fn steps(self) -> u64 {
        self.along as u64
    }

    /// The pixels inside `clip` in order from `from`, each with its number of steps from there.
    pub fn within(self, clip: Clip) -> impl Iterator<Item = (u64, Pixel)> {
        let Self { origin, axis, along, across, sign, is_reversed } = self;
        let (first, last) = self.visible_steps(clip).into_inner();
        let (mut step, direction) = if is_reversed { (last, -1) } else { (first, 1) };
        let (mut offset, mut error) = self.state_after(step);
        (first..=last).map(move |_| {
            let mut pixel = origin;
            pixel[axis] += step;
            pixel[1 - axis] += sign * offset;
            let travelled = if is_reversed { along - step } else { step };

            step += direction;
            error += direction * 2 * across;
            if !(-2 * along..0).contains(&error) {
                offset += direction;
                error -= direction * 2 * along;
            }
            (travelled as u64, pixel)
        })
    }

    /// The offset across, ⌊(2·d·i + D) / 2D⌋, and the error, which stays in −2D..0 between steps.
    fn state_after(self, step: i64) -> (i64, i64) {
        let along = i128::from(self.along.max(1));
        let sum = 2 * i128::from(self.across) * i128::from(step) + along;
        (sum.div_euclid(2 * along) as i64, (sum.rem_euclid(2 * along) - 2 * along) as i64)
    }

    /// The first step whose offset is at least `offset`; one past the end if there is none.
    fn first_step_at(self, offset: i64) -> i64 {
        if offset <= 0 {
            0
        } else if offset > self.across {
            self.along + 1
        } else {
            ((2 * offset as u128 - 1) * self.along as u128).div_ceil(2 * self.across as u128) as i64
        }
    }

    fn visible_steps(self, clip: Clip) -> RangeInclusive<i64> {
        let (low, high) = clip.reach(self.origin, 1 - self.axis, self.sign).into_inner();
        let steps = self.first_step_at(low)..=self.first_step_at(high + 1) - 1;
        overlap(steps, clip.reach(self.origin, self.axis, 1))
    }
}
