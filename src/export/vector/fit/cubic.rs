//! Fits one cubic, given its ends and their tangents.
//!
//! As in Schneider's method (Graphics Gems, 1990), the two handle lengths and the samples'
//! parameters are improved in turn. The lengths minimise the distance across the curve rather
//! than to the parameter's point, which converges in a few rounds instead of hundreds.

use glam::{DMat2, DVec2};

const MAX_ITERATIONS: usize = 6;

/// The weight of an error along the curve, which only keeps the equations well-posed.
const TANGENTIAL_WEIGHT: f64 = 0.002;

/// About how many samples are spread over the chords, besides the two that each has anyway.
const EXTRA_SAMPLES: f64 = 12.0;

/// The control points after the first, of a cubic that is within `tolerance` of the polyline.
pub fn fit(
    points: &[DVec2],
    [start_tangent, end_tangent]: [DVec2; 2],
    tolerance: f64,
) -> Option<[DVec2; 3]> {
    let (start, end) = (points[0], points[points.len() - 1]);
    let length: f64 = points.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
    let mut samples = samples(points, length);
    let control_points = |handles: DVec2| {
        [start, start + start_tangent * handles.x, end - end_tangent * handles.y, end]
    };
    let mut handles = DVec2::splat(length / 3.0);
    for iteration in 0..MAX_ITERATIONS {
        // Parameters by chord length are a good start only for plain least squares.
        let tangential_weight = if iteration == 0 { 1.0 } else { TANGENTIAL_WEIGHT };
        let (mut matrix, mut rhs) = (DMat2::ZERO, DVec2::ZERO);
        for &(point, t) in &samples {
            let (at, velocity) = eval(control_points(handles), t);
            let along = velocity.normalize_or(start_tangent);
            for (axis, weight) in [(along.perp(), 1.0), (along, tangential_weight)] {
                let projections =
                    DVec2::new((1.0 - t) * start_tangent.dot(axis), -t * end_tangent.dot(axis));
                let row = 3.0 * t * (1.0 - t) * projections;
                matrix += DMat2::from_cols(row * row.x, row * row.y) * weight;
                rhs += row * (point - at).dot(axis) * weight;
            }
        }
        handles += matrix.try_inverse()? * rhs;
        if !(handles.cmpgt(DVec2::splat(length / 50.0)) & handles.cmplt(DVec2::splat(length))).all()
        {
            return None;
        }
        let controls = control_points(handles);
        let (mut error, mut min_t) = (0.0, 0.0);
        for (point, t) in &mut samples {
            let (at, velocity) = eval(controls, *t);
            *t = (*t + (*point - at).dot(velocity) / velocity.length_squared()).max(min_t).min(1.0);
            min_t = *t;
            error = eval(controls, *t).0.distance(*point).max(error);
        }
        if error <= tolerance {
            return Some([controls[1], controls[2], end]);
        }
        if iteration > 0 && error > 20.0 * tolerance {
            break;
        }
    }
    None
}

/// Points along the polyline, each with its share of the whole `length` so far.
fn samples(points: &[DVec2], length: f64) -> Vec<(DVec2, f64)> {
    let (mut samples, mut done) =
        (Vec::with_capacity(2 * points.len() + EXTRA_SAMPLES as usize), 0.0);
    for ends in points.windows(2) {
        let chord_fraction = ends[0].distance(ends[1]) / length;
        let count = 2 + (chord_fraction * EXTRA_SAMPLES) as u32;
        let fractions = (0..count).map(|step| f64::from(step) / f64::from(count));
        samples.extend(
            fractions.map(|part| (ends[0].lerp(ends[1], part), done + chord_fraction * part)),
        );
        done += chord_fraction;
    }
    samples
}

/// The point and the derivative at `t`.
pub fn eval([a, b, c, d]: [DVec2; 4], t: f64) -> (DVec2, DVec2) {
    let middle = b.lerp(c, t);
    let (from, to) = (a.lerp(b, t).lerp(middle, t), middle.lerp(c.lerp(d, t), t));
    (from.lerp(to, t), 3.0 * (to - from))
}
