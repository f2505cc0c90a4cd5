//! Homogeneous control points (wx, wy, wz, w), in which a rational curve is a polynomial one.

use glam::{DVec3, DVec4, Vec4Swizzles};

/// Gives every point the weight 1.
pub fn all_from_cartesian(points: &[DVec3]) -> Vec<DVec4> {
    points.iter().map(|point| point.extend(1.0)).collect()
}

pub fn to_cartesian(point: DVec4) -> DVec3 {
    point.xyz() / point.w
}

pub fn all_to_cartesian(points: &[DVec4]) -> Vec<DVec3> {
    points.iter().copied().map(to_cartesian).collect()
}

/// The same point with another weight.
pub fn with_weight(point: DVec4, weight: f64) -> DVec4 {
    to_cartesian(point).extend(1.0) * weight
}

/// Whether the weights differ. Equal weights cancel, leaving a polynomial curve.
pub fn is_rational(points: &[DVec4]) -> bool {
    points.iter().any(|point| point.w != points[0].w)
}

/// The derivative of the given order of the piece with control points `points`.
///
/// `polynomial(k)` must return the k-th derivative of the piece in homogeneous coordinates.
pub fn derivative(points: &[DVec4], order: usize, polynomial: impl Fn(usize) -> DVec4) -> DVec3 {
    let degree = points.len() - 1;
    if !is_rational(points) {
        return if order > degree { DVec3::ZERO } else { polynomial(order).xyz() / points[0].w };
    } else if order == 0 {
        return to_cartesian(polynomial(0));
    }
    // The homogeneous curve is w·P. Apply Leibniz's rule to that product and solve for the highest
    // derivative of P (Piegl and Tiller, The NURBS Book).
    let polynomial_derivatives: Vec<DVec4> = (0..=order.min(degree)).map(polynomial).collect();
    let mut derivatives: Vec<DVec3> = Vec::new();
    for k in 0..=order {
        let mut sum = polynomial_derivatives.get(k).map_or(DVec3::ZERO, |point| point.xyz());
        let mut binomial = 1.0;
        for i in 1..=k.min(degree) {
            binomial = binomial * (k + 1 - i) as f64 / i as f64;
            sum -= binomial * polynomial_derivatives[i].w * derivatives[k - i];
        }
        derivatives.push(sum / polynomial_derivatives[0].w);
        // Stop once the derivatives are all zero or have overflowed, since they then stay that way.
        // One of the two happens soon, which bounds the work for a huge `order`.
        let has_vanished =
            k > degree && derivatives[k - degree..].iter().all(|&d| d == DVec3::ZERO);
        if has_vanished || !sum.is_finite() {
            break;
        }
    }
    derivatives[derivatives.len() - 1]
}
