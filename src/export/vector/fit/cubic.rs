//! Least-squares fitting of one cubic Bezier curve with given end points and end tangents.
//!
//! This follows Schneider's algorithm (Graphics Gems, 1990), which alternates between solving for
//! the two handle lengths and reparameterizing the samples. Schneider minimizes the distance from
//! each sample to the curve's point at the sample's parameter. Here mainly the component normal to
//! the curve is minimized, which converges in a few iterations instead of hundreds.

use glam::{DMat2, DVec2};

const MAX_ITERATIONS: usize = 6;

/// The weight of the tangential error relative to the normal error. It is non-zero only to keep the
/// equations well conditioned.
const TANGENTIAL_WEIGHT: f64 = 0.002;

/// The approximate number of samples shared among the chords by length, in addition to two per
/// chord.
const EXTRA_SAMPLES: f64 = 12.0;

/// A fit is rejected if the polyline is this many times as long as a handle, or more.
const MAX_LENGTH_PER_HANDLE: f64 = 50.0;

/// A fit is abandoned if its error exceeds this many tolerances after the first iteration.
const MAX_RECOVERABLE_ERROR: f64 = 20.0;

/// Fits a cubic to the polyline `points`. Both tangents are unit vectors in the direction of
/// travel.
///
/// Returns the two control points and the end point, or `None` if no cubic was found within
/// `tolerance` of the polyline.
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
        // The initial chord-length parameters are accurate enough only for ordinary least squares.
        let tangential_weight = if iteration == 0 { 1.0 } else { TANGENTIAL_WEIGHT };
        // Accumulate the normal equations for the change in the two handle lengths.
        let (mut matrix, mut rhs) = (DMat2::ZERO, DVec2::ZERO);
        for &(point, t) in &samples {
            let (at, velocity) = eval(control_points(handles), t);
            let tangent = velocity.normalize_or(start_tangent);
            for (axis, weight) in [(tangent.perp(), 1.0), (tangent, tangential_weight)] {
                let projections =
                    DVec2::new((1.0 - t) * start_tangent.dot(axis), -t * end_tangent.dot(axis));
                let row = 3.0 * t * (1.0 - t) * projections;
                matrix += DMat2::from_cols(row * row.x, row * row.y) * weight;
                rhs += row * (point - at).dot(axis) * weight;
            }
        }
        handles += matrix.try_inverse()? * rhs;
        let [min_handle, max_handle] = [length / MAX_LENGTH_PER_HANDLE, length].map(DVec2::splat);
        if !(handles.cmpgt(min_handle) & handles.cmplt(max_handle)).all() {
            return None;
        }
        let controls = control_points(handles);
        // Reparameterize: move each `t` one Gauss-Newton step towards the point of the curve
        // nearest to its sample, keeping the parameters in order.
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
        if iteration > 0 && error > MAX_RECOVERABLE_ERROR * tolerance {
            break;
        }
    }
    None
}

/// Samples the polyline. Each point comes with its chord-length parameter, in `0..1`.
fn samples(points: &[DVec2], length: f64) -> Vec<(DVec2, f64)> {
    let mut samples = Vec::with_capacity(2 * points.len() + EXTRA_SAMPLES as usize);
    let mut start_t = 0.0;
    for ends in points.windows(2) {
        let chord_fraction = ends[0].distance(ends[1]) / length;
        let count = 2 + (chord_fraction * EXTRA_SAMPLES) as u32;
        let fractions = (0..count).map(|step| f64::from(step) / f64::from(count));
        samples.extend(fractions.map(|s| (ends[0].lerp(ends[1], s), start_t + chord_fraction * s)));
        start_t += chord_fraction;
    }
    samples
}

/// Evaluates a cubic and its derivative at `t`, by de Casteljau's algorithm.
pub fn eval([a, b, c, d]: [DVec2; 4], t: f64) -> (DVec2, DVec2) {
    let middle = b.lerp(c, t);
    let (from, to) = (a.lerp(b, t).lerp(middle, t), middle.lerp(c.lerp(d, t), t));
    (from.lerp(to, t), 3.0 * (to - from))
}
