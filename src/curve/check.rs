//! The checks that several constructors share. None allocates unless it fails.

use std::fmt::Display;
use std::ops::RangeInclusive;

use glam::DVec3;

use super::error::{Argument, CurveError};
use crate::limits;

/// "1 is given", "3 are given".
pub fn given(count: usize) -> String {
    format!("{count} {} given", if count == 1 { "is" } else { "are" })
}

pub fn points(curve: impl Display, points: &[DVec3], least: usize) -> Result<(), CurveError> {
    if points.len() < least {
        let message = format!("{curve} needs at least {least} points, but {}", given(points.len()));
        let help = format!("add {} more", least - points.len());
        return Err(CurveError::new(Argument::Points, message, help));
    }
    finite(Argument::Points, points)
}

pub fn finite(argument: Argument, vectors: &[DVec3]) -> Result<(), CurveError> {
    let Some(index) = vectors.iter().position(|vector| !vector.is_finite()) else { return Ok(()) };
    let message = format!("coordinates must be finite, but one of {} is not", vectors[index]);
    Err(CurveError::new(argument, message, "replace it or leave it out").at(index))
}

/// Requires as many of `noun` as there are points.
pub fn one_each(
    argument: Argument,
    noun: &str,
    count: usize,
    points: usize,
) -> Result<(), CurveError> {
    if count == points {
        return Ok(());
    }
    let message = format!("{points} points need {points} {noun}s, but {}", given(count));
    Err(CurveError::new(argument, message, format!("give one {noun} for each point")))
}

pub fn weights(weights: &[f64], points: usize) -> Result<(), CurveError> {
    one_each(Argument::Weights, "weight", weights.len(), points)?;
    let is_valid = |weight: &f64| weight.is_normal() && *weight > 0.0;
    let Some(index) = weights.iter().position(|weight| !is_valid(weight)) else { return Ok(()) };
    let message = format!("a weight must be positive, but this one is {}", weights[index]);
    let help = "1 is neutral; a larger weight draws the curve toward its point";
    Err(CurveError::new(Argument::Weights, message, help).at(index))
}

/// Requires a degree from 1 to the limit. `argument` is what decides it.
pub fn degree(argument: Argument, degree: usize) -> Result<(), CurveError> {
    if degree == 0 {
        let help = "degree 1 gives straight pieces, 3 cubic ones";
        return Err(CurveError::new(argument, "the degree must be at least 1, but it is 0", help));
    }
    let limit = limits::DEGREE;
    limit
        .check(degree as u64)
        .map_err(|past| CurveError::new(argument, past.message(), limit.remedy))
}

pub fn domain(domain: RangeInclusive<f64>) -> Result<[f64; 2], CurveError> {
    let (start, end) = domain.into_inner();
    if start < end && (end - start).is_finite() {
        return Ok([start, end]);
    }
    let message =
        format!("a domain must be a finite, increasing range, but it is [{start}, {end}]");
    Err(CurveError::new(Argument::Domain, message, "put the smaller number first, as in [0, 1]"))
}

/// Requires finite knots that never decrease.
pub fn knot_order(knots: &[f64]) -> Result<(), CurveError> {
    if let Some(index) = knots.iter().position(|knot| !(knot - knots[0]).is_finite()) {
        let message = format!("knots must be finite, but one is {}", knots[index]);
        return Err(CurveError::new(Argument::Knots, message, "use smaller numbers").at(index));
    }
    let Some(index) = knots.windows(2).position(|pair| pair[1] < pair[0]) else { return Ok(()) };
    let message =
        format!("knots must not decrease, but {} follows {}", knots[index + 1], knots[index]);
    Err(CurveError::new(Argument::Knots, message, "list them in increasing order").at(index + 1))
}
