//! The search for the nearest primitive, by branch and bound.

use super::tree::Bvh;
use crate::base::Bounds;

impl Bvh {
    /// Returns the primitive with the least `distance`, and that distance.
    ///
    /// `box_distance` must not exceed the distance of any primitive in the box. Either function may
    /// return `None` to leave out what it is given.
    pub fn nearest(
        &self,
        box_distance: impl Fn(Bounds) -> Option<f64>,
        distance: impl Fn(usize) -> Option<f64>,
    ) -> Option<(usize, f64)> {
        self.nodes.first()?;
        let mut nearest = None;
        let measure = |index: u32, least: f64| {
            let found = distance(index as usize).filter(|&it| it < least)?;
            nearest = Some(index as usize);
            Some(found)
        };
        let is_beyond = |lower_bound, least| lower_bound >= least;
        let least = self.visit_nearest_first(f64::INFINITY, box_distance, is_beyond, measure);
        Some((nearest?, least))
    }
}
