//! Curves under affine transforms and projective maps.

use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::{DAffine3, DMat4, DVec3, DVec4, Vec4Swizzles};

use crate::geometry::curve::Curve;

/// The highest order of derivative that a projected curve has. Each takes all the lower ones.
const MAX_PROJECTED_ORDER: usize = 64;

/// A figure counts as running to infinity if its homogeneous weight falls below this fraction of the
/// largest. Samples of a parabola's weight come only so near to zero.
pub(super) const VANISHING_WEIGHT: f64 = 1e-4;

/// How many points of a projected curve are tested for a weight that vanishes.
const WEIGHT_SAMPLES: usize = 1024;

/// A curve after a transform.
#[derive(Clone, Debug)]
pub struct TransformedCurve {
    pub curve: Arc<dyn Curve>,
    pub transform: DAffine3,
}

impl Curve for TransformedCurve {
    fn domain(&self) -> RangeInclusive<f64> {
        self.curve.domain()
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        let vector = self.transform.transform_vector3(self.curve.derivative(t, order));
        if order == 0 { vector + self.transform.translation } else { vector }
    }

    fn breakpoints(&self) -> Vec<f64> {
        self.curve.breakpoints()
    }

    fn meets_infinity(&self) -> bool {
        self.curve.meets_infinity()
    }
}

impl TransformedCurve {
    /// Returns its image under a homogeneous matrix.
    pub fn projected(self, matrix: DMat4) -> Self {
        if matrix.row(3) == DVec4::W {
            return Self { transform: DAffine3::from_mat4(matrix) * self.transform, ..self };
        }
        let matrix = matrix * DMat4::from(self.transform);
        let curve = Arc::new(ProjectedCurve { curve: self.curve, matrix });
        Self { curve, transform: DAffine3::IDENTITY }
    }
}

/// A curve after a projective map. It is not finite where it meets the plane at infinity.
#[derive(Debug)]
pub(super) struct ProjectedCurve {
    pub curve: Arc<dyn Curve>,
    pub matrix: DMat4,
}

impl Curve for ProjectedCurve {
    fn domain(&self) -> RangeInclusive<f64> {
        self.curve.domain()
    }

    fn derivative(&self, t: f64, order: usize) -> DVec3 {
        let homogeneous = |k| self.matrix * self.curve.derivative(t, k).extend(f64::from(k == 0));
        if order == 0 {
            let point = homogeneous(0);
            return point.xyz() / point.w;
        } else if order > MAX_PROJECTED_ORDER {
            return DVec3::NAN;
        }
        // The homogeneous curve is w·P. Leibniz's rule for that product gives each derivative of P
        // from the lower ones.
        let products = Vec::from_iter((0..=order).map(homogeneous));
        let mut derivatives = Vec::<DVec3>::new();
        for k in 0..=order {
            let (mut sum, mut binomial) = (products[k].xyz(), 1.0);
            for i in 1..=k {
                binomial = binomial * (k + 1 - i) as f64 / i as f64;
                sum -= binomial * products[i].w * derivatives[k - i];
            }
            derivatives.push(sum / products[0].w);
        }
        derivatives[order]
    }

    fn breakpoints(&self) -> Vec<f64> {
        self.curve.breakpoints()
    }

    fn meets_infinity(&self) -> bool {
        let breakpoints = self.breakpoints();
        let steps = (WEIGHT_SAMPLES / breakpoints.len()).max(4) as u32;
        let parameters = breakpoints.array_windows().flat_map(|&[start, end]| {
            (0..=steps).map(move |step| start + (end - start) * f64::from(step) / f64::from(steps))
        });
        let weights = parameters.map(|t| self.matrix.row(3).dot(self.curve.eval(t).extend(1.0)));
        let [low, high] = weight_range(weights);
        let is_finite = low > VANISHING_WEIGHT * high || high < VANISHING_WEIGHT * low;
        !is_finite || self.curve.meets_infinity()
    }
}

/// Returns the lowest and the highest of `weights`. They are in the wrong order if there are none.
pub(super) fn weight_range(weights: impl Iterator<Item = f64>) -> [f64; 2] {
    weights.fold([f64::MAX, f64::MIN], |[low, high], it| [low.min(it), high.max(it)])
}
