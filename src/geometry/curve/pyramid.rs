//! The pyramid of repeated linear interpolation shared by de Casteljau's and de Boor's algorithms.
//!
//! Level 0 is the control points. Each point of the next level interpolates the points `index` and
//! `index + 1` of the current level, over the parameter range `interval(level, index)`. The two
//! algorithms differ only in that function.

use glam::{DVec3, DVec4};

use super::homogeneous;

/// The derivative of the given order at `t` of the piece with homogeneous control points `points`.
pub fn derivative(
    points: &[DVec4],
    interval: impl Fn(usize, usize) -> [f64; 2],
    t: f64,
    order: usize,
) -> DVec3 {
    homogeneous::derivative(points, order, |order| {
        with_scratch_copy(points, |row| {
            for level in 0..row.len() - 1 {
                let count = row.len() - 1 - level;
                if level >= order {
                    next_level(&mut row[..=count], |index| interval(level, index), t);
                    continue;
                }
                // The first `order` levels take differences instead of interpolating. Doing them
                // first makes coincident control points give an exact zero.
                for index in 0..count {
                    let [start, end] = interval(level, index);
                    row[index] = (row[index + 1] - row[index]) * (count as f64 / (end - start));
                }
            }
            row[0]
        })
    })
}

/// Every level at `t`, from `points` themselves to the single point on the curve.
pub fn levels(
    points: &[DVec4],
    interval: impl Fn(usize, usize) -> [f64; 2],
    t: f64,
) -> Vec<Vec<DVec4>> {
    let mut levels = vec![points.to_vec()];
    for level in 0..points.len() - 1 {
        let mut row = levels[level].clone();
        next_level(&mut row, |index| interval(level, index), t);
        row.pop();
        levels.push(row);
    }
    levels
}

/// Replaces all but the last element of `row` with the next level.
#[inline]
pub fn next_level(row: &mut [DVec4], interval: impl Fn(usize) -> [f64; 2], t: f64) {
    for index in 0..row.len() - 1 {
        let [start, end] = interval(index);
        row[index] = row[index].lerp(row[index + 1], (t - start) / (end - start));
    }
}

/// Calls `work` with a mutable copy of `points`, which is on the stack for common degrees.
fn with_scratch_copy(points: &[DVec4], work: impl FnOnce(&mut [DVec4]) -> DVec4) -> DVec4 {
    const MAX_STACK_POINTS: usize = 12;
    if let Ok(mut cubic) = <[DVec4; 4]>::try_from(points) {
        return work(&mut cubic);
    }
    match [DVec4::ZERO; MAX_STACK_POINTS].get_mut(..points.len()) {
        Some(copy) => {
            copy.copy_from_slice(points);
            work(copy)
        }
        None => work(&mut points.to_vec()),
    }
}
