//! The midpoint ellipse algorithm.

use super::clip::{PixelClip, PixelCoord};
use super::symmetry::{Octant, OutlineRun, SymmetricOutline};

/// The largest semi-axis allowed, a little over 2·10⁹, so that its fourth power fits in an `i128`.
pub const MAX_SEMI_AXIS: u64 = 1 << 31;

/// Returns the pixels inside `clip` of an ellipse with semi-axes `radii` along x and y, each once.
///
/// They run counter-clockwise from the smaller of `angles` to the larger. An angle θ, in degrees,
/// is the parameter of the point (a·cos θ, b·sin θ).
///
/// The midpoint algorithm is run from both axes, and the two parts meet where the slope is 1. A
/// single sweep from the top would cut the tips off a flat ellipse (McIlroy, "Getting raster
/// ellipses right", 1992). This way the nearest pixel is lit in every row and column, and equal
/// radii give Bresenham's circle.
pub fn ellipse(
    center: PixelCoord,
    radii: [u64; 2],
    angles: [f64; 2],
    clip: PixelClip,
) -> Vec<OutlineRun> {
    let [a, b] = radii.map(i128::from);
    SymmetricOutline::new(center, [EllipseOctant { a, b }, EllipseOctant { a: b, b: a }])
        .runs(angles, clip)
}

/// The part of an ellipse that runs clockwise from (0, b) until its slope reaches −1.
struct EllipseOctant {
    a: i128,
    b: i128,
}

impl Octant for EllipseOctant {
    fn last_column(&self) -> i64 {
        // The slope is −1 at (a², b²) / √(a² + b²). The pixel just past that point may be lit too.
        let diagonal = (self.a.pow(2) + self.b.pow(2)).max(1);
        let [x, y] = [self.a, self.b].map(|radius| (radius.pow(4) / diagonal).isqrt() as i64);
        if self.height(x + 1) > y { x + 1 } else { x }
    }

    fn height(&self, x: i64) -> i64 {
        let Self { a, b } = *self;
        let square = match i128::from(x) {
            0 => 4 * b * b,
            x if x >= a => 0,
            x => 4 * b * b * (a * a - x * x) / (a * a),
        };
        (square.isqrt() as i64 + 1) / 2
    }

    fn heights_from(&self, x: i64) -> impl Iterator<Item = i64> {
        let (aa, bb) = (self.a.pow(2), self.b.pow(2));
        let (mut x, mut y) = (i128::from(x), i128::from(self.height(x)));
        // The decision variable is 4·(b²x² + a²y² − a²b²) at the midpoint (x + 1, y − ½). It is
        // negative if the midpoint is inside the ellipse.
        let mut error = 4 * bb * ((x + 1).pow(2) - aa) + aa * (2 * y - 1).pow(2);
        std::iter::repeat_with(move || {
            let height = y as i64;
            x += 1;
            if error >= 0 && y > 0 {
                y -= 1;
                error -= 8 * aa * y;
            }
            error += 4 * bb * (2 * x + 1);
            height
        })
    }
}
