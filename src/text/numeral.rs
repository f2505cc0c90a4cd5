//! Number formatting for labels.

/// Formats `number` with a fixed count of `decimals`.
///
/// If `decimals` is `None`, an integer is written in full, and any other number with six
/// significant digits and no trailing zeros. A result of zero never has a minus sign.
pub fn format(number: f64, decimals: Option<usize>) -> String {
    let text = match decimals {
        Some(decimals) => format!("{number:.decimals$}"),
        None if number.fract() == 0.0 => number.to_string(),
        // Treat a tiny value, such as cos(pi / 2), as a rounding error in zero.
        None if number.abs() < 1e-12 => "0".to_owned(),
        None => format!("{number:.5e}").parse().unwrap_or(number).to_string(),
    };
    let is_zero = text.bytes().all(|byte| b"-0.".contains(&byte));
    if is_zero { text.replace('-', "") } else { text }
}

#[test]
fn numbers_are_short_and_zero_has_no_sign() {
    assert_eq!(format(0.1 + 0.2, None), "0.3");
    assert_eq!(format(12_345_678.0, None), "12345678");
    assert_eq!(format(-2.0 / 3.0, None), "-0.666667");
    assert_eq!(format(-0.004, Some(2)), "0.00");
}
