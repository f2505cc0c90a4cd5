//! How far rounding may have moved a model's vertices when its file was written.
//!
//! No format says so, and a fixed guess would be wrong far from the origin: single precision moves a
//! map coordinate by a quarter of a metre, which is a real change in a file of doubles. So the
//! precision is inferred from the digits that the coordinates have.

use glam::DVec3;

/// The most vertices whose digits are examined.
const SAMPLES: usize = 2048;

/// The error of the arithmetic that made any model, relative to its size.
const ARITHMETIC_ERROR: f64 = 5e-7;

/// No decimal that a person would type needs this many digits, but a single-precision number may.
const SINGLE_DIGITS: usize = 9;

/// Single-precision numbers that need more digits than this did not come from rounded text.
const MAX_DIGITS_KEPT_BY_SINGLE: usize = 7;

/// Coordinates were computed and then rounded if more different ones than a box has share the
/// greatest number of digits, and that is at least as many as C's `%g` writes.
const MIN_COMPUTED_VALUES: usize = 7;
const MIN_COMPUTED_DIGITS: usize = 6;

/// The most decimal rounding to believe in, relative to the model's size: of coordinates that were
/// computed, and of those that may have been typed.
const MAX_COMPUTED_ERROR: f64 = 1e-3;
const MAX_TYPED_ERROR: f64 = 1e-5;

/// Coordinates that all have fewer digits are exact.
const MIN_ROUNDED_DIGITS: usize = 4;

/// Returns the distance by which any of `vertices` may be off. `size` is the diagonal of their
/// bounds.
pub fn rounding_error(vertices: impl Iterator<Item = DVec3> + Clone, size: f64) -> f64 {
    let largest = vertices.clone().map(DVec3::abs).fold(DVec3::ZERO, DVec3::max);
    let step = vertices.clone().count().div_ceil(SAMPLES).max(1);
    // One format serves all three axes, so their digits are examined together.
    let mut values = Vec::from_iter(vertices.step_by(step).flat_map(|it| it.to_array()));
    values.sort_by(f64::total_cmp);
    values.dedup();

    let single_error = |value: f64| (value - f64::from(value as f32)).abs();
    let as_double = Digits::of_longest(values.iter().map(|it| format!("{it:e}")));
    let was_single = as_double.count >= SINGLE_DIGITS
        && values.iter().all(|&it| single_error(it) <= as_double.half_step());
    let binary = match was_single {
        true => single_rounding(largest),
        false => (largest * f64::EPSILON).element_sum(),
    };
    // Text that was read into single precision still shows its digits in that precision.
    let decimal = match values.iter().all(|&it| single_error(it) == 0.0) {
        true => Some(Digits::of_longest(values.iter().map(|&it| format!("{:e}", it as f32))))
            .filter(|digits| digits.count <= MAX_DIGITS_KEPT_BY_SINGLE),
        false => Some(as_double),
    };
    let decimal = decimal.map_or(0.0, |digits| decimal_rounding(digits, largest, size));
    binary + decimal + ARITHMETIC_ERROR * size
}

/// How far single precision may move a point with coordinates up to `largest`.
fn single_rounding(largest: DVec3) -> f64 {
    let half_step = |value: f64| {
        let single = (value as f32).min(f32::MAX / 2.0);
        f64::from(single.next_up() - single) / 2.0
    };
    largest.map(half_step).length()
}

/// How far a point may have moved in being written with these `digits`.
fn decimal_rounding(digits: Digits, largest: DVec3, size: f64) -> f64 {
    let error = 3.0_f64.sqrt() * digits.half_step();
    let is_computed = digits.count >= MIN_COMPUTED_DIGITS
        && digits.last_place < 0
        && digits.values >= MIN_COMPUTED_VALUES;
    match digits.count {
        ..MIN_ROUNDED_DIGITS => 0.0,
        _ if !is_computed => error.min(MAX_TYPED_ERROR * size),
        // So few digits cannot show whether the numbers were in single precision before.
        count if count < SINGLE_DIGITS => {
            (error + single_rounding(largest)).min(MAX_COMPUTED_ERROR * size)
        }
        _ => error.min(MAX_COMPUTED_ERROR * size),
    }
}

/// The longest of some decimal numbers.
#[derive(Clone, Copy)]
struct Digits {
    /// Its significant digits.
    count: usize,
    /// The power of ten of its last digit. Of several that are equally long, this is the greatest.
    last_place: i32,
    /// How many are equally long.
    values: usize,
}

impl Digits {
    /// The numbers are in scientific notation, with no trailing zeros.
    fn of_longest(numbers: impl Iterator<Item = String>) -> Self {
        let measure = |number: String| {
            let (mantissa, exponent) = number.split_once('e')?;
            let count = mantissa.bytes().filter(u8::is_ascii_digit).count();
            Some((count, exponent.parse::<i32>().ok()? + 1 - count as i32))
        };
        let all = Vec::from_iter(numbers.filter_map(measure));
        let (count, last_place) = all.iter().copied().max().unwrap_or_default();
        Self { count, last_place, values: all.iter().filter(|it| it.0 == count).count() }
    }

    fn half_step(self) -> f64 {
        libm::exp10(self.last_place.into()) / 2.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The error that is inferred for points along x, beyond that of any model of size 10.
    fn inferred(values: impl Iterator<Item = f64> + Clone) -> f64 {
        rounding_error(values.map(|x| DVec3::X * x), 10.0) - 10.0 * ARITHMETIC_ERROR
    }

    #[test]
    fn the_inferred_error_is_close_above_the_true_one() {
        let writers: [fn(f64) -> f64; 6] = [
            |x| x,
            |x| f64::from(x as f32),
            |x| format!("{x:.6}").parse().unwrap(),
            |x| format!("{x:.5e}").parse().unwrap(),
            |x| format!("{:.8e}", x as f32).parse().unwrap(),
            |x| format!("{x:.5e}").parse::<f32>().unwrap().into(),
        ];
        for (index, write) in writers.into_iter().enumerate() {
            for offset in [0.0, 300.0, 7000.0] {
                let exact = (0..200).map(|k| offset + 5.0 * libm::sin(k.into()));
                let error = exact.clone().map(|x| (write(x) - x).abs()).fold(0.0, f64::max);
                let found = inferred(exact.map(write));
                assert!(error <= found + 1e-12, "{index} {offset}: {error} {found}");
                assert!(found <= 4.0 * error + 1e-10, "{index} {offset}: {error} {found}");
            }
        }
    }

    #[test]
    fn round_numbers_far_from_the_origin_are_not_taken_for_rounded_ones() {
        assert!(inferred([5e6, 5e6 + 10.0].into_iter()) < 2e-4);
        assert!(inferred((0..10).map(|k| 5e6 + f64::from(k))) < 2e-4);
        assert!(inferred([5e6 + 0.5, 5e6 + 10.5].into_iter()) < 2e-4);
        let singles = [1e5 + 0.1, 1e5 + 10.1_f32].map(f64::from);
        assert!((1.0 / 256.0..1.1 / 256.0).contains(&(inferred(singles.into_iter()) + 1e-12)));
    }
}
