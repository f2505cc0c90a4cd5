//! Input validation shared by the curve constructors. No check allocates unless it fails.

use std::fmt::Display;
use std::ops::RangeInclusive;

use glam::DVec3;

use super::error::{CurveArgument, CurveError};
use crate::base::limits;

/// A phrase for error messages: "1 is given", "3 are given".
pub fn count_given(count: usize) -> String {
    format!("{count} {} given", if count == 1 { "is" } else { "are" })
}

/// Requires at least `min_count` points, all finite. `curve` names the curve in the message.
pub fn points(curve: impl Display, points: &[DVec3], min_count: usize) -> Result<(), CurveError> {
    if points.len() < min_count {
        let message =
            format!("{curve} needs at least {min_count} points, but {}", count_given(points.len()));
        let help = format!("add {} more", min_count - points.len());
        return Err(CurveError::new(CurveArgument::Points, message, help));
    }
    finite(CurveArgument::Points, points)
}

/// Requires every coordinate to be finite.
pub fn finite(argument: CurveArgument, vectors: &[DVec3]) -> Result<(), CurveError> {
    let Some(index) = vectors.iter().position(|vector| !vector.is_finite()) else { return Ok(()) };
    let message = format!("coordinates must be finite, but one of {} is not", vectors[index]);
    Err(CurveError::new(argument, message, "replace or remove it").with_index(index))
}

/// Requires `count`, the length of a list of `noun`s, to equal the number of points.
pub fn one_per_point(
    argument: CurveArgument,
    noun: &str,
    count: usize,
    points: usize,
) -> Result<(), CurveError> {
    if count == points {
        return Ok(());
    }
    let message = format!("{points} points need {points} {noun}s, but {}", count_given(count));
    Err(CurveError::new(argument, message, format!("give one {noun} for each point")))
}

/// Requires one positive, finite weight per point.
pub fn weights(weights: &[f64], points: usize) -> Result<(), CurveError> {
    one_per_point(CurveArgument::Weights, "weight", weights.len(), points)?;
    let is_valid = |weight: &f64| weight.is_normal() && *weight > 0.0;
    let Some(index) = weights.iter().position(|weight| !is_valid(weight)) else { return Ok(()) };
    let message = format!("a weight must be positive, but this one is {}", weights[index]);
    let help = "1 is neutral; a larger weight pulls the curve toward its point";
    Err(CurveError::new(CurveArgument::Weights, message, help).with_index(index))
}

/// Requires a degree from 1 to the maximum. `argument` is the input that determined the degree.
pub fn degree(argument: CurveArgument, degree: usize) -> Result<(), CurveError> {
    if degree == 0 {
        let help = "degree 1 gives straight pieces, 3 cubic ones";
        return Err(CurveError::new(argument, "the degree must be at least 1, but it is 0", help));
    }
    let limit = limits::DEGREE;
    limit
        .check(degree as u64)
        .map_err(|exceeded| CurveError::new(argument, exceeded.message(), limit.help))
}

/// Requires a finite, increasing range, and returns its ends.
pub fn domain(domain: RangeInclusive<f64>) -> Result<[f64; 2], CurveError> {
    let (start, end) = domain.into_inner();
    if start < end && (end - start).is_finite() {
        return Ok([start, end]);
    }
    let message =
        format!("a domain must be a finite, increasing range, but it is [{start}, {end}]");
    Err(CurveError::new(
        CurveArgument::Domain,
        message,
        "put the smaller number first, as in [0, 1]",
    ))
}

/// Requires finite knots that never decrease.
pub fn knot_order(knots: &[f64]) -> Result<(), CurveError> {
    if let Some(index) = knots.iter().position(|knot| !(knot - knots[0]).is_finite()) {
        let message = format!("knots must be finite, but one is {}", knots[index]);
        return Err(
            CurveError::new(CurveArgument::Knots, message, "use smaller numbers").with_index(index)
        );
    }
    let Some(index) = knots.windows(2).position(|pair| pair[1] < pair[0]) else { return Ok(()) };
    let message =
        format!("knots must not decrease, but {} follows {}", knots[index + 1], knots[index]);
    Err(CurveError::new(CurveArgument::Knots, message, "list them in increasing order")
        .with_index(index + 1))
}
