//! A mesh that is the same in every view, with its extent.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use glam::DVec3;

use super::extent;
use crate::base::{Bounds, get_or_compute};
use crate::geometry::mesh::Mesh;

/// A smaller mesh is measured again whenever it is asked. That is quick, and a repeat may make so
/// many copies of it that a cache for each would take more memory than the scene.
const MIN_CACHED_VERTICES: usize = 1 << 16;

#[derive(Clone, Debug)]
pub struct FixedMesh {
    pub mesh: Arc<Mesh>,
    cache: Option<Arc<ExtentCache>>,
}

/// Layout asks for these several times for each panel.
#[derive(Debug, Default)]
struct ExtentCache {
    bounds: OnceLock<Bounds>,
    extreme_points: OnceLock<Vec<DVec3>>,
}

impl FixedMesh {
    pub fn new(mesh: Arc<Mesh>) -> Self {
        Self { cache: (mesh.positions.len() >= MIN_CACHED_VERTICES).then(Arc::default), mesh }
    }

    pub fn bounds(&self) -> Bounds {
        let measure = || extent::bounds(&self.mesh.positions);
        self.cache.as_ref().map_or_else(measure, |cache| *get_or_compute(&cache.bounds, measure))
    }

    /// See [`extent::extreme_points`].
    pub fn extreme_points(&self) -> Cow<'_, [DVec3]> {
        let measure = || extent::extreme_points(&self.mesh.positions, || self.bounds());
        match &self.cache {
            Some(cache) => get_or_compute(&cache.extreme_points, || measure().into_owned()).into(),
            None => measure(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_mesh_is_measured_once_for_all_its_clones() {
        let point = |index: usize| DVec3::new((index % 256) as f64, (index / 256) as f64, -1.0);
        let positions = (0..MIN_CACHED_VERTICES).map(point).collect();
        let first = FixedMesh::new(Arc::new(Mesh::new(positions, Vec::new())));
        let (second, expected) = (first.clone(), [[0.0, 0.0, -1.0], [255.0, 255.0, -1.0]]);
        let points = first.extreme_points();
        assert!(std::ptr::eq(&*points, &*second.extreme_points()));
        for Bounds { min, max } in [second.bounds(), points.iter().copied().collect()] {
            assert_eq!([min.to_array(), max.to_array()], expected);
        }
    }
}
