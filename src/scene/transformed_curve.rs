//! A curve under an affine transform.

use std::ops::RangeInclusive;
use std::sync::Arc;

use glam::{DAffine3, DVec3};

use crate::geometry::curve::Curve;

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
