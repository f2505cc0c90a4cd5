//! Operations on polynomials over [0, 1], given by their coefficients in the Bernstein basis.

use glam::{DVec3, DVec4};

use super::pyramid;

/// The `interval` function that makes [`pyramid`] perform de Casteljau's algorithm, which
/// interpolates every pair of points in the same ratio.
pub fn unit_interval(_level: usize, _index: usize) -> [f64; 2] {
    [0.0, 1.0]
}

/// The derivative of the given order at `t` of a Bezier piece whose parameter runs from `start` to
/// `end`.
pub fn derivative(points: &[DVec4], [start, end]: [f64; 2], t: f64, order: usize) -> DVec3 {
    let unit_derivative =
        pyramid::derivative(points, unit_interval, (t - start) / (end - start), order);
    if order == 0 || unit_derivative == DVec3::ZERO {
        return unit_derivative;
    }
    unit_derivative / libm::pow(end - start, order as f64)
}

/// Row `n` of Pascal's triangle.
pub fn binomials(n: usize) -> impl Iterator<Item = f64> {
    (0..=n).scan(1.0, move |next, k| {
        Some(std::mem::replace(next, *next * (n - k) as f64 / (k + 1) as f64))
    })
}

/// Evaluates the polynomial at `t` as the sum of each coefficient times its basis polynomial.
pub fn eval_by_definition(points: &[DVec4], t: f64) -> DVec4 {
    let degree = points.len() - 1;
    let power = |base: f64, exponent: usize| (0..exponent).fold(1.0, |power, _| power * base);
    let terms = points.iter().zip(binomials(degree)).enumerate();
    terms
        .map(|(i, (point, binomial))| binomial * power(t, i) * power(1.0 - t, degree - i) * point)
        .sum()
}

/// The coefficients of the derivative.
pub fn derivative_coefficients(points: &[DVec4]) -> Vec<DVec4> {
    let degree = (points.len() - 1) as f64;
    points.windows(2).map(|pair| degree * (pair[1] - pair[0])).collect()
}

/// Degree elevation: the same polynomial with one more coefficient.
pub fn elevate_degree(points: &[DVec4]) -> Vec<DVec4> {
    let count = points.len();
    let inner = (1..count).map(|i| points[i].lerp(points[i - 1], i as f64 / count as f64));
    [points[0]].into_iter().chain(inner).chain([points[count - 1]]).collect()
}

/// The product of the polynomial `points` and the scalar polynomial whose coefficients are the
/// weights (w components) of `factor`.
pub fn multiply_by_weights(points: &[DVec4], factor: &[DVec4]) -> Vec<DVec4> {
    let (m, n) = (points.len() - 1, factor.len() - 1);
    let mut product = vec![DVec4::ZERO; m + n + 1];
    for (i, m_choose_i) in binomials(m).enumerate() {
        for (j, n_choose_j) in binomials(n).enumerate() {
            product[i + j] += m_choose_i * n_choose_j * factor[j].w * points[i];
        }
    }
    product.iter().zip(binomials(m + n)).map(|(point, binomial)| point / binomial).collect()
}
