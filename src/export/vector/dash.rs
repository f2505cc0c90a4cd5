//! Dash patterns: positions within them, and dots that every reader draws.

use std::sync::Arc;

use super::path::MIN_SEGMENT_LENGTH;

/// Lengthens each dash to [`MIN_SEGMENT_LENGTH`] at the expense of its gap, which preserves the
/// period.
pub fn lengthen_dots(dash: &[f64]) -> Arc<[f64]> {
    let lengthen = |&[on, off]: &[f64; 2]| {
        let extra = (MIN_SEGMENT_LENGTH - on).max(0.0).min(off);
        [on + extra, off - extra]
    };
    dash.as_chunks().0.iter().flat_map(lengthen).collect()
}

/// A position in a dash pattern, relative to the interval (dash or gap) that contains it.
pub struct DashPosition {
    pub is_dash: bool,
    /// The distance from the start of the interval.
    pub since_start: f64,
    /// The distance to the end of the interval.
    pub until_end: f64,
    /// The lengths of the previous and the next interval.
    pub neighbours: [f64; 2],
}

impl DashPosition {
    pub fn at_distance(dash: &[f64], distance: f64) -> Self {
        let (mut since_start, mut index) = (distance % dash.iter().sum::<f64>(), 0);
        while since_start > 0.0 && since_start >= dash[index] && index + 1 < dash.len() {
            since_start -= dash[index];
            index += 1;
        }
        let neighbours = [dash.len() - 1, 1].map(|step| dash[(index + step) % dash.len()]);
        Self {
            is_dash: index % 2 == 0,
            since_start,
            until_end: dash[index] - since_start,
            neighbours,
        }
    }
}
