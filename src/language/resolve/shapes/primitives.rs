//! Boxes, spheres, cylinders, cones and tori.

use glam::DVec3;

use super::object_reader::ObjectReader;
use crate::geometry::expr::ExprValue;
use crate::geometry::surface::Surface;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::objects::{Cone, Cuboid, Cylinder, Sphere, Torus};
use crate::language::schema::{KeyName, KeySet};
use crate::scene::Shape;

impl ObjectReader<'_> {
    pub fn cuboid(&self) -> ResolveResult<Shape> {
        let keys = Cuboid::KEYS;
        let center = self.center(keys.center)?;
        let size = match self.table.read(keys.size, ValueReader::point_or_number)? {
            Some(ExprValue::Point(sides)) => sides,
            Some(ExprValue::Number(side)) => DVec3::splat(side),
            None => DVec3::ONE,
        };
        self.adaptive_solid(Surface::cuboid(center, size))
    }

    pub fn sphere(&self) -> ResolveResult<Shape> {
        let keys = Sphere::KEYS;
        let (center, radius) = (self.center(keys.center)?, self.number_or(keys.radius, 1.0)?);
        self.adaptive_solid(Surface::sphere(center, radius))
    }

    pub fn cylinder(&self) -> ResolveResult<Shape> {
        let keys = Cylinder::KEYS;
        let (center, radius) = (self.center(keys.center)?, self.number_or(keys.radius, 1.0)?);
        self.adaptive_solid(Surface::cylinder(center, radius, self.number_or(keys.height, 2.0)?))
    }

    pub fn cone(&self) -> ResolveResult<Shape> {
        let keys = Cone::KEYS;
        let (center, radius) = (self.center(keys.center)?, self.number_or(keys.radius, 1.0)?);
        self.adaptive_solid(Surface::cone(center, radius, self.number_or(keys.height, 2.0)?))
    }

    pub fn torus(&self) -> ResolveResult<Shape> {
        let keys = Torus::KEYS;
        let (center, radius) = (self.center(keys.center)?, self.number_or(keys.radius, 1.0)?);
        let tube_radius = self.number_or(keys.tube_radius, radius / 4.0)?;
        self.adaptive_solid(Surface::torus(center, radius, tube_radius))
    }

    fn center(&self, key: KeyName) -> ResolveResult<DVec3> {
        self.table.read_or(key, ValueReader::point, DVec3::ZERO)
    }

    fn number_or(&self, key: KeyName, default: f64) -> ResolveResult<f64> {
        self.table.read_or(key, ValueReader::number, default)
    }
}
