//! Parses and classifies single cells.

use super::options::DecimalMark;

/// `#N/A`, as spreadsheets write it in several languages.
const NOT_AVAILABLE_CODES: [&str; 7] = ["#N/A", "#NA", "#NV", "#N/D", "#N/B", "#I/T", "#Н/Д"];

/// Parses `cell` as a number, which may be NaN or infinite. Thousands separators are accepted if
/// they group the digits in threes.
pub fn number(cell: &str, decimal: DecimalMark) -> Option<f64> {
    if decimal == DecimalMark::Point
        && let Ok(value) = fast_float2::parse(cell)
    {
        return Some(value);
    }
    let cell = cell.split_once(" #").map_or(cell, |(number, _comment)| number.trim_end());
    let (mark, group) = if decimal == DecimalMark::Point { ('.', ',') } else { (',', '.') };
    let plain = |c: char| match to_half_width(c) {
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

/// Whether `cell` is a number with either decimal mark. A comma at either end, as in `1,`, is a
/// delimiter and not a decimal mark.
pub fn is_number(cell: &str) -> bool {
    !cell.ends_with(',')
        && !cell.starts_with(',')
        && [DecimalMark::Point, DecimalMark::Comma].iter().any(|&mark| number(cell, mark).is_some())
}

/// Whether `cell` starts like a number. It may have a currency sign before it or a unit after it.
pub fn starts_with_number(cell: &str) -> bool {
    let digits = cell.trim_start_matches(['+', '-', '\u{2212}', '.', '$', '€', '£']);
    digits.starts_with(|c: char| c.is_ascii_digit())
}

pub fn is_text(cell: &str) -> bool {
    !cell.is_empty() && !is_number(cell)
}

/// Whether `cell` is text that does not stand for a missing number.
pub fn is_label(cell: &str) -> bool {
    is_text(cell) && !is_missing_marker(cell)
}

/// Whether `cell` is a usual spelling of "not available", such as R's `NA` or Excel's `#N/A`.
pub fn is_not_available(cell: &str) -> bool {
    const WORDS: [&str; 22] = [
        "NA",
        "N/A",
        "n.a.",
        "N.A",
        "<NA>",
        "#N/A N/A",
        "NA_real_",
        "NaT",
        "null",
        "(null)",
        "\\N",
        "None",
        "nil",
        "missing",
        "<missing>",
        "(blank)",
        // NaN, as Microsoft's C library prints it.
        "1.#QNAN",
        "-1.#QNAN",
        "1.#IND",
        "-1.#IND",
        "nan(ind)",
        "-nan(ind)",
    ];
    WORDS.iter().chain(&NOT_AVAILABLE_CODES).any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether `cell` is a marker that programs write in place of a number: `NA` or the like, or the
/// report of a failed calculation, such as `#DIV/0!`.
pub fn is_missing_marker(cell: &str) -> bool {
    is_not_available(cell)
        || starts_with_spreadsheet_error(cell)
        || ["ERR", "error"].iter().any(|word| cell.eq_ignore_ascii_case(word))
        || cell.strip_prefix("Err:").is_some_and(|code| code.parse::<u16>().is_ok())
}

/// Whether `cell` is a sign that often stands for a missing number, but not always: in accounts, a
/// dash is zero.
pub fn is_placeholder(cell: &str) -> bool {
    matches!(cell, "-" | "--" | "---" | "\u{2013}" | "\u{2014}" | "?" | "." | ".." | "...")
}

/// Whether `text` starts with a spreadsheet error code, such as `#DIV/0!`, in any language.
pub fn starts_with_spreadsheet_error(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else { return false };
    let after = rest.trim_start_matches(|c: char| c.is_uppercase() || "/0¡¿".contains(c));
    let code = &text[..text.len() - after.len()];
    code.len() > 1 && after.starts_with(['!', '?']) || NOT_AVAILABLE_CODES.contains(&code)
}

/// Converts a full-width character, as East Asian keyboards type it, to its ASCII form.
pub fn to_half_width(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    }
}
