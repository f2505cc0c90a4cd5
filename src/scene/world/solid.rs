//! One solid, placed in the world.

use std::sync::Arc;

use glam::{DAffine3, DMat4};

use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::Surface;
use crate::scene::object::{BoundsAccuracy, Object, Shape};

/// The tolerance of [`WorldSolid::tight_bounds`], as a fraction of the solid's size.
const BOUNDS_TOLERANCE: f64 = 5e-5;

/// A surface with the transform of its object.
#[derive(Debug)]
pub struct WorldSolid {
    pub(super) surface: Surface,
    pub(super) transform: DAffine3,
    /// The box around the surface's transformed bounds, which is loose if the solid is rotated.
    pub(super) hull: Bounds,
}

impl WorldSolid {
    /// Returns `None` unless `object` is a solid, a mesh or a surface.
    pub fn new(object: &Object) -> Option<Self> {
        let Shape::Solid(solid) = &object.shape else { return None };
        let (surface, hull) = (solid.surface.clone(), object.bounds(BoundsAccuracy::Hull));
        Some(Self { surface, transform: object.transform(), hull })
    }

    /// The longest side of the hull.
    pub(super) fn size(&self) -> f64 {
        self.hull.size().max_element().max(1e-100)
    }

    /// Returns a crack-free mesh in world coordinates, within the distance `tolerance` of the
    /// surface.
    ///
    /// A surface that would need more than about a million triangles gets a coarser mesh. A fixed
    /// mesh with no transform is shared, not copied.
    pub fn mesh(&self, tolerance: f64) -> Arc<Mesh> {
        let mut mesh = self.tessellate(tolerance);
        if self.transform != DAffine3::IDENTITY {
            Arc::make_mut(&mut mesh).transform(self.transform);
        }
        mesh
    }

    /// Returns the bounds of a fine mesh, which are tight however the solid is rotated.
    pub fn tight_bounds(&self) -> Bounds {
        let mesh = self.tessellate(BOUNDS_TOLERANCE * self.size());
        mesh.positions.iter().map(|&point| self.transform.transform_point3(point)).collect()
    }

    /// The `tolerance` is in world units, but the result is in object coordinates.
    fn tessellate(&self, tolerance: f64) -> Arc<Mesh> {
        if self.hull.is_empty() {
            return Arc::default();
        }
        let view = Projector::around(self.hull, tolerance / self.size());
        let matrix = view.matrix * DMat4::from(self.transform);
        self.surface.tessellate(&Projector { matrix, ..view })
    }
}
