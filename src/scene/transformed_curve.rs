//! Curves under affine transforms and projective maps.

use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::{DAffine3, DMat4, DVec3, DVec4, Vec4Swizzles};

use crate::geometry::curve::Curve;

/// The highest order of derivative that a projected curve has. Each takes all the lower ones.
const MAX_PROJECTED_ORDER: usize = 64;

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
}
