//! The result of comparing two models, as text and as JSON.

use std::fmt;

use glam::DVec3;
use serde_json::{Value, json};

/// How two models differ, in the units of their files.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ModelStatistics {
    /// The minimum and maximum corners of each model's bounding box.
    pub bounds: [[DVec3; 2]; 2],
    /// The farthest that a point of either surface lies from the other: their Hausdorff distance.
    ///
    /// The true distance is no less, and is greater by at most 0.01% plus the rounding of the files.
    pub max_distance: f64,
    /// A point at that distance, or `None` if the models match.
    pub farthest_point: Option<DVec3>,
    /// The largest `max_distance` that still counts as a match.
    pub allowed_distance: f64,
}

impl ModelStatistics {
    /// Whether the models have the same surface, to within the allowed distance.
    pub fn is_match(&self) -> bool {
        self.farthest_point.is_none()
    }

    /// A JSON object with a key for each field, and `match`.
    pub fn to_json(&self) -> Value {
        json!({
            "match": self.is_match(),
            "bounds": self.bounds.map(|corners| corners.map(|corner| corner.to_array())),
            "max_distance": self.max_distance,
            "farthest_point": self.farthest_point.map(|point| point.to_array()),
            "allowed_distance": self.allowed_distance,
        })
    }

    /// [`Self::max_distance`], to the digits that are known.
    pub(crate) fn distance_text(&self) -> String {
        significant(self.max_distance, 4)
    }
}

/// A one-line summary.
impl fmt::Display for ModelStatistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let allowed = significant(self.allowed_distance, 4);
        let Some(point) = self.farthest_point else {
            return write!(f, "the surfaces are within {allowed} of each other");
        };
        let distance = self.distance_text();
        // A coordinate is given to the same decimal place as the distance, to a hundredth of it.
        let place = libm::exp10(libm::log10(self.max_distance).floor() - 2.0);
        let [x, y, z] = point.to_array().map(|it| significant((it / place).round() * place, 12));
        write!(f, "the surfaces are up to {distance} apart ({allowed} allowed), at ({x}, {y}, {z})")
    }
}

/// Rounds to a number of significant digits, and drops trailing zeros.
fn significant(value: f64, digits: usize) -> String {
    // Adding zero turns -0 into 0.
    let rounded = format!("{value:.0$e}", digits - 1).parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-4..1e12).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}
