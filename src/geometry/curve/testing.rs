//! Strategies and assertions shared by the curve tests.

use std::fmt::Debug;
use std::ops::Range;

use glam::DVec3;
use proptest::collection::vec;
use proptest::prelude::*;

use super::error::{CurveArgument, CurveError};

pub fn point() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-10.0..10.0).prop_map(DVec3::from_array)
}

pub fn points(count: Range<usize>) -> impl Strategy<Value = Vec<DVec3>> {
    vec(point(), count)
}

pub fn weighted_points(count: Range<usize>) -> impl Strategy<Value = (Vec<DVec3>, Vec<f64>)> {
    vec((point(), 0.3..3.0), count).prop_map(|pairs| pairs.into_iter().unzip())
}

pub fn plane_points<T: Copy + Into<f64>>(points: &[[T; 2]]) -> Vec<DVec3> {
    points.iter().map(|&[x, y]| DVec3::new(x.into(), y.into(), 0.0)).collect()
}

/// Runge's function at eleven evenly spaced points.
pub fn runge_points() -> Vec<DVec3> {
    let xs = (-5..=5).map(|i| f64::from(i) / 5.0);
    xs.map(|x| DVec3::new(x, 1.0 / (1.0 + 25.0 * x * x), 0.0)).collect()
}

/// A point that a test expects, with two or three coordinates.
pub trait ExpectedPoint {
    fn point(self) -> DVec3;
}

impl ExpectedPoint for DVec3 {
    fn point(self) -> DVec3 {
        self
    }
}

impl<const N: usize> ExpectedPoint for [f64; N] {
    fn point(self) -> DVec3 {
        DVec3::new(self[0], self[1], self.get(2).copied().unwrap_or(0.0))
    }
}

#[track_caller]
pub fn assert_near(found: DVec3, expected: impl ExpectedPoint) {
    let expected = expected.point();
    assert!(found.abs_diff_eq(expected, 1e-9 * (1.0 + expected.length())), "{found} ≠ {expected}");
}

/// Compares with reference values that were rounded to six decimals.
#[track_caller]
pub fn assert_near_6_decimals(found: DVec3, expected: impl ExpectedPoint) {
    let expected = expected.point();
    assert!(found.abs_diff_eq(expected, 5e-7), "{found} ≠ {expected}");
}

/// The argument and element index that the error points at.
pub fn error_location(result: Result<impl Debug, CurveError>) -> (CurveArgument, Option<usize>) {
    let error = result.unwrap_err();
    (error.argument, error.index)
}
