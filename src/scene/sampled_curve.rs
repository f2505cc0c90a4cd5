//! A cache of the samples of a curve.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use glam::DVec3;

/// A curve that has no Bezier form, with a cache of the polylines from which its bounds are taken.
///
/// Layout asks for an object's bounds several times, and sampling a formula is slow.
#[derive(Clone, Debug)]
pub struct SampledCurve<C> {
    pub(super) curve: Arc<C>,
    bounding_polylines: Arc<OnceLock<Vec<Vec<DVec3>>>>,
}

impl<C> SampledCurve<C> {
    pub fn new(curve: C) -> Self {
        Self { curve: Arc::new(curve), bounding_polylines: Arc::default() }
    }

    /// Returns the cached polylines, which `sample` makes on the first call.
    pub(super) fn bounding_polylines(
        &self,
        sample: impl FnOnce(&C) -> Vec<Vec<DVec3>>,
    ) -> &[Vec<DVec3>] {
        self.bounding_polylines.get_or_init(|| sample(&self.curve))
    }
}

impl<C> Deref for SampledCurve<C> {
    type Target = C;

    fn deref(&self) -> &C {
        &self.curve
    }
}
