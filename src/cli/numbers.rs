//! Formatting of numbers for text output. JSON output keeps full precision instead.

use kampyle::DVec3;

/// Nine significant digits, without trailing zeros.
pub fn number(value: f64) -> String {
    // Adding zero turns -0 into 0.
    let rounded = format!("{value:.8e}").parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-5..1e15).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// Formats a point's coordinates. One that is rounding error beside the largest prints as 0.
pub fn coordinates(point: DVec3) -> [String; 3] {
    // Cap the threshold, so that a small value beside a huge one such as a timestamp is kept.
    let noise = (1e-14 * point.abs().max_element()).min(1e-9);
    point.to_array().map(|value| number(if value.abs() < noise { 0.0 } else { value }))
}

pub fn point(point: DVec3) -> String {
    format!("({})", coordinates(point).join(", "))
}

/// Formats rows of cells as right-aligned columns.
pub fn table<const N: usize>(rows: &[[String; N]]) -> String {
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
    });
    let line = |row: &[String; N]| {
        std::array::from_fn::<_, N, _>(|at| format!("{:>1$}", row[at], widths[at])).join("  ")
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
