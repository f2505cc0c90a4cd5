//! The number in one cell.

use super::options::Decimal;

/// The value of `cell`, which may be NaN or infinite. Digits may be grouped in threes.
pub fn number(cell: &str, decimal: Decimal) -> Option<f64> {
    if decimal == Decimal::Point
        && let Ok(value) = fast_float2::parse(cell)
    {
        return Some(value);
    }
    let cell = cell.split_once(" #").map_or(cell, |(number, _remark)| number.trim_end());
    let (mark, group) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let plain = |c: char| match narrow(c) {
        '\u{2212}' | '\u{2010}'..='\u{2013}' => '-',
        // Fortran's exponent for double precision.
        'D' | 'd' => 'e',
        c if c == mark => '.',
        c if c == group || c.is_whitespace() || "'\u{2019}".contains(c) => ',',
        c => c,
    };
    let plain: String = cell.chars().map(plain).collect();
    if !plain.contains(',') {
        return fast_float2::parse(plain).ok();
    }
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let (first, others) = whole.trim_start_matches(['+', '-']).split_once(',')?;
    let is_grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && others.split(',').all(|digits| digits.len() == 3)
        && !fraction.contains(',')
        && !plain.contains(['e', 'E']);
    fast_float2::parse(plain.replace(',', "")).ok().filter(|_| is_grouped)
}

/// Whether `cell` is a number with either decimal mark. `1,` is a number and its delimiter.
pub fn is_number(cell: &str) -> bool {
    !cell.ends_with(',')
        && !cell.starts_with(',')
        && [Decimal::Point, Decimal::Comma].iter().any(|&mark| number(cell, mark).is_some())
}

pub fn is_text(cell: &str) -> bool {
    !cell.is_empty() && !is_number(cell)
}

/// The ASCII character of which `c` is the full-width form, as East Asian keyboards type it.
pub fn narrow(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    }
}
