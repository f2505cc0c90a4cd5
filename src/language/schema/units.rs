//! The units of length on the page.

/// Each unit, with how many of it make an inch.
const UNITS: [(&str, f64); 5] =
    [("px", 96.0), ("pt", 72.0), ("in", 1.0), ("cm", 2.54), ("mm", 25.4)];

/// If `text` ends in a unit, returns the text before it and the unit's length in CSS pixels.
pub fn split(text: &str) -> Option<(&str, f64)> {
    let text = text.trim_end();
    let (amount, unit) = text.split_at_checked(text.len().checked_sub(2)?)?;
    let (_, per_inch) = UNITS.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(unit))?;
    Some((amount, UNITS[0].1 / per_inch))
}
