//! Boxes, round solids, polyhedra and planes.

use glam::DVec3;

use super::object_reader::ObjectReader;
use crate::geometry::expr::ExprValue;
use crate::geometry::surface::Surface;
use crate::language::resolve::style::Style;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::keywords::PLATONIC_SOLIDS;
use crate::language::schema::objects::{
    Cone, Cuboid, Cylinder, Plane, Polyhedron, SolidArrow, Sphere, Torus,
};
use crate::language::schema::{KeyName, KeySet};
use crate::scene::{Ellipse, Shape};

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
        self.adaptive_solid(match self.ends([keys.from, keys.to], [keys.center, keys.height])? {
            Some(ends) => Surface::cylinder_between(ends, radius),
            None => Surface::cylinder(center, radius, self.number_or(keys.height, 2.0)?),
        })
    }

    pub fn cone(&self) -> ResolveResult<Shape> {
        let keys = Cone::KEYS;
        let (center, radius) = (self.center(keys.center)?, self.number_or(keys.radius, 1.0)?);
        self.adaptive_solid(match self.ends([keys.from, keys.to], [keys.center, keys.height])? {
            Some(ends) => Surface::cone_between(ends, radius),
            None => Surface::cone(center, radius, self.number_or(keys.height, 2.0)?),
        })
    }

    pub fn torus(&self) -> ResolveResult<Shape> {
        let keys = Torus::KEYS;
        let (center, radius) = (self.center(keys.center)?, self.number_or(keys.radius, 1.0)?);
        let tube_radius = self.number_or(keys.tube_radius, radius / 4.0)?;
        self.adaptive_solid(Surface::torus(center, radius, tube_radius))
    }

    pub fn solid_arrow(&self) -> ResolveResult<Shape> {
        let keys = SolidArrow::KEYS;
        // A vector field or a moving vector may well be zero somewhere.
        if !self.table.env.is_read_once()
            && self.center(keys.from)? == self.table.required(keys.to)?.point()?
        {
            return Ok(self.empty_solid());
        }
        let ends @ [from, to] = self.distinct_ends([keys.from, keys.to])?;
        let radius = self.number_or(keys.radius, from.distance(to) / 40.0)?;
        self.adaptive_solid(Surface::arrow(ends, radius))
    }

    pub fn polyhedron(&self) -> ResolveResult<Shape> {
        // Its faces are flat, however shallow the edges between them.
        let style = Style { crease: self.style.crease.or(Some(0.0)), ..self.style.clone() };
        let (this, table, keys) =
            (ObjectReader { style: &style, ..*self }, self.table, Polyhedron::KEYS);
        if let [_, Some(points)] = table.one_of([keys.name, keys.points])? {
            table.forbid(&[keys.center, keys.radius], "with `points`")?;
            return this.adaptive_solid(Surface::convex_hull(points.points()?));
        }
        let name = table.required(keys.name).map_err(|error| {
            error.with_help(r#"give a `name` such as "icosahedron", or the `points` to enclose"#)
        })?;
        let (center, radius) = (self.center(keys.center)?, self.number_or(keys.radius, 1.0)?);
        this.adaptive_solid(Surface::platonic(name.keyword(&PLATONIC_SOLIDS)?, center, radius))
    }

    pub fn plane(&self) -> ResolveResult<Shape> {
        let (table, keys) = (self.table, Plane::KEYS);
        let normal = table.read_or(keys.normal, ValueReader::direction, DVec3::Z)?;
        let size = table.read_or(keys.size, |it| it.one_or_two(ValueReader::positive), [2.0; 2])?;
        let center = self.center(keys.center)?;
        self.adaptive_solid(Surface::rectangle(center, Ellipse::unit_axes(normal), size.into()))
    }

    /// Reads the two ends of an axis, if either is given. They stand in for the `replaced` keys.
    fn ends(
        &self,
        keys: [KeyName; 2],
        replaced: [KeyName; 2],
    ) -> ResolveResult<Option<[DVec3; 2]>> {
        if keys.iter().all(|&key| self.table.get(key).is_none()) {
            return Ok(None);
        }
        self.table.forbid(&replaced, "with `from` and `to`")?;
        self.distinct_ends(keys).map(Some)
    }

    /// The start defaults to the origin.
    fn distinct_ends(&self, [from, to]: [KeyName; 2]) -> ResolveResult<[DVec3; 2]> {
        let (start, to) = (self.center(from)?, self.table.required(to)?);
        let end = to.point()?;
        if start == end {
            return Err(to.node.error("`from` and `to` are the same point", "move one of them"));
        }
        Ok([start, end])
    }

    fn center(&self, key: KeyName) -> ResolveResult<DVec3> {
        self.table.read_or(key, ValueReader::point, DVec3::ZERO)
    }

    fn number_or(&self, key: KeyName, default: f64) -> ResolveResult<f64> {
        self.table.read_or(key, ValueReader::number, default)
    }
}
