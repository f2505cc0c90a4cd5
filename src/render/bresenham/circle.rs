//! Bresenham's circle algorithm (1977).

use super::clip::{PixelClip, PixelCoord};
use super::symmetry::{Octant, OutlineRun, SymmetricOutline};

/// Returns the pixels of a circle that are inside `clip`, each once.
///
/// They run counter-clockwise from the smaller of `angles`, in degrees, to the larger.
pub fn circle(
    center: PixelCoord,
    radius: u64,
    angles: [f64; 2],
    clip: PixelClip,
) -> Vec<OutlineRun> {
    let octant = CircleOctant { radius: radius.into() };
    SymmetricOutline::new(center, [octant; 2]).runs(angles, clip)
}

/// The part of a circle that runs clockwise from the top while x ≤ y.
#[derive(Clone, Copy)]
struct CircleOctant {
    radius: i128,
}

impl Octant for CircleOctant {
    fn last_column(&self) -> i64 {
        let next = (self.radius.pow(2) / 2).isqrt() as i64 + 1;
        if self.height(next) >= next { next } else { next - 1 }
    }

    fn height(&self, x: i64) -> i64 {
        let square = (self.radius.pow(2) - i128::from(x).pow(2)).max(0);
        // √square rounded to the nearest integer.
        ((4 * square).isqrt() as i64 + 1) / 2
    }

    fn heights_from(&self, mut x: i64) -> impl Iterator<Item = i64> {
        let mut y = self.height(x);
        let square = |n: i64| i128::from(n).pow(2);
        // The decision variable, which has its textbook value of 3 − 2R at the top of the circle.
        let mut error =
            (2 * square(x + 1) + square(y) + square(y - 1) - 2 * self.radius.pow(2)) as i64;
        std::iter::repeat_with(move || {
            let height = y;
            x += 1;
            if error >= 0 {
                y -= 1;
                error -= 4 * y;
            }
            error += 4 * x + 2;
            height
        })
    }
}
