//! Casting a ray into a scene.

use glam::DVec3;

use crate::geometry::bvh::Ray;
use crate::scene::{ResolvedScene, World};

/// How closely rays follow a curved surface, as a fraction of the size of all the solids. It
/// matches the tenth of a pixel of a picture 1000 pixels wide.
const TOLERANCE: f64 = 1e-4;

/// Where a ray meets a solid, from [`Scene::cast_ray`](crate::Scene::cast_ray).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RayHit {
    /// The index of the object in [`Scene::objects`](crate::Scene::objects).
    pub object: usize,
    /// The distance from the origin of the ray.
    pub distance: f64,
    /// The point, in world coordinates.
    pub point: DVec3,
    /// The unit normal there, on the side that the ray came from.
    pub normal: DVec3,
}

/// A scene's [`World`], with the object numbers that the public API uses.
pub struct RayCaster {
    world: World,
    /// For each object that `Scene::objects` lists, its index among all objects.
    listed: Vec<usize>,
}

impl RayCaster {
    pub fn new(scene: &ResolvedScene) -> Self {
        let listed = scene.all_objects().enumerate().filter(|(_, object)| object.kind.is_some());
        Self {
            world: World::new(scene.all_objects(), TOLERANCE),
            listed: listed.map(|(index, _)| index).collect(),
        }
    }

    pub fn cast(&self, ray: &Ray) -> Option<RayHit> {
        let hit = self.world.cast_ray(ray)?;
        // The faces of a model that also has lines are not listed, but directly follow the model.
        let object = self.listed.partition_point(|&index| index <= hit.object_index) - 1;
        let (distance, normal) = (hit.distance, hit.normal);
        Some(RayHit { object, distance, point: ray.point(distance), normal })
    }
}
