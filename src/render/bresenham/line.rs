//! Bresenham's line algorithm (1965), with exact clipping.

use std::ops::RangeInclusive;

use super::clip::{PixelClip, PixelCoord, intersect};

/// A line of pixels that includes both endpoints. Swapping the endpoints lights the same pixels.
#[derive(Clone, Copy, Debug)]
pub struct BresenhamLine {
    /// The endpoint with the lower coordinate on the major axis. Steps are counted from here.
    origin: PixelCoord,
    /// The axis along which the line is longer: 0 for x, which wins a tie, or 1 for y.
    major_axis: usize,
    major_length: i64,
    minor_length: i64,
    /// The direction of a step on the minor axis: 1 or -1.
    minor_sign: i64,
    /// Whether `origin` is the end of the line rather than its start.
    is_reversed: bool,
}

impl BresenhamLine {
    pub fn new(from: PixelCoord, to: PixelCoord) -> Self {
        let size = (to - from).abs();
        let major_axis = usize::from(size.y > size.x);
        let is_reversed = to[major_axis] < from[major_axis];
        let (origin, end) = if is_reversed { (to, from) } else { (from, to) };
        let minor_sign = if end[1 - major_axis] < origin[1 - major_axis] { -1 } else { 1 };
        Self {
            origin,
            major_axis,
            major_length: size[major_axis],
            minor_length: size[1 - major_axis],
            minor_sign,
            is_reversed,
        }
    }

    /// The number of steps from end to end, which is one less than the number of pixels.
    pub fn steps(self) -> u64 {
        self.major_length as u64
    }

    /// The pixels inside `clip`, in order from the line's start, each with its number of steps from
    /// the start.
    pub fn pixels_in(self, clip: PixelClip) -> impl Iterator<Item = (u64, PixelCoord)> {
        let Self { origin, major_axis, major_length, minor_length, minor_sign, is_reversed } = self;
        let (first, last) = self.visible_steps(clip).into_inner();
        let (mut step, direction) = if is_reversed { (last, -1) } else { (first, 1) };
        let (mut offset, mut error) = self.state_after(step);
        (first..=last).map(move |_| {
            let mut pixel = origin;
            pixel[major_axis] += step;
            pixel[1 - major_axis] += minor_sign * offset;
            let travelled = if is_reversed { major_length - step } else { step };

            step += direction;
            error += direction * 2 * minor_length;
            if !(-2 * major_length..0).contains(&error) {
                offset += direction;
                error -= direction * 2 * major_length;
            }
            (travelled as u64, pixel)
        })
    }

    /// The minor-axis offset and the error term after `step` steps, in closed form.
    ///
    /// With major length D and minor length d, the offset after i steps is ⌊(2·d·i + D) / 2D⌋. The
    /// error term lies in −2D..0.
    fn state_after(self, step: i64) -> (i64, i64) {
        let major_length = i128::from(self.major_length.max(1));
        let sum = 2 * i128::from(self.minor_length) * i128::from(step) + major_length;
        (
            sum.div_euclid(2 * major_length) as i64,
            (sum.rem_euclid(2 * major_length) - 2 * major_length) as i64,
        )
    }

    /// The first step whose minor-axis offset is at least `offset`, or one past the last step if
    /// there is none.
    fn first_step_at(self, offset: i64) -> i64 {
        if offset <= 0 {
            0
        } else if offset > self.minor_length {
            self.major_length + 1
        } else {
            ((2 * offset as u128 - 1) * self.major_length as u128)
                .div_ceil(2 * self.minor_length as u128) as i64
        }
    }

    /// The steps from `origin` whose pixels are inside `clip`.
    fn visible_steps(self, clip: PixelClip) -> RangeInclusive<i64> {
        let (low, high) =
            clip.steps_inside(self.origin, 1 - self.major_axis, self.minor_sign).into_inner();
        let steps = self.first_step_at(low)..=self.first_step_at(high + 1) - 1;
        intersect(steps, clip.steps_inside(self.origin, self.major_axis, 1))
    }
}
