//! Polylines, conics, paths and formulas.

use glam::DVec3;

use super::object_reader::ObjectReader;
use super::path_data;
use crate::base::Rect;
use crate::geometry::expr::{Formula, FormulaCurve};
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::families::CurveKeys;
use crate::language::schema::{KeyName, KeySet, objects};
use crate::scene::{Ellipse, Outline, SampledCurve};

const FULL_TURN: [f64; 2] = [0.0, 360.0];

impl ObjectReader<'_> {
    /// The value of `closed`.
    pub fn asks_to_close(&self) -> ResolveResult<bool> {
        self.table.read_or(CurveKeys::KEYS.closed, ValueReader::flag, false)
    }

    pub fn line(&self) -> ResolveResult<Outline> {
        let mut line = self.polyline(self.table.required(objects::Line::KEYS.points)?, false)?;
        if let Outline::Polyline { points, closed } = &mut line {
            *closed = self.asks_to_close()? && points.first() != points.last();
        }
        Ok(line)
    }

    pub fn polygon(&self) -> ResolveResult<Outline> {
        if let Some(closed) = self.table.get(CurveKeys::KEYS.closed)
            && !closed.flag()?
        {
            return Err(closed.node.error("a polygon is always closed", r#"use type = "line""#));
        }
        self.polyline(self.table.required(objects::Polygon::KEYS.points)?, true)
    }

    pub fn polyline(&self, value: ValueReader, closed: bool) -> ResolveResult<Outline> {
        let points = if closed { value.points()?.into() } else { value.line_points()? };
        let min = 2 + usize::from(closed);
        let count = points.iter().filter(|point| point.is_finite()).count();
        if count < min {
            let message =
                format!("a {} needs at least {min} points, but has {count}", self.object_type.name);
            return Err(value.node.error(message, r#"add more, or use type = "points" for a dot"#));
        }
        Ok(Outline::Polyline { points, closed })
    }

    pub fn circle(&self) -> ResolveResult<Outline> {
        let keys = objects::Circle::KEYS;
        let radius = self.table.read_or(keys.radius, radius, 1.0)?;
        let angles = self.table.read_or(keys.angles, angles, FULL_TURN)?;
        self.place_ellipse([radius; 2], angles, keys.center, keys.normal)
    }

    pub fn ellipse(&self) -> ResolveResult<Outline> {
        let keys = objects::Ellipse::KEYS;
        let radii = self.table.required(keys.radius)?.one_or_two(radius)?;
        let angles = self.table.read_or(keys.angles, angles, FULL_TURN)?;
        self.place_ellipse(radii, angles, keys.center, keys.normal)
    }

    pub fn arc(&self) -> ResolveResult<Outline> {
        let keys = objects::EllipticArc::KEYS;
        let radii = self.table.read_or(keys.radius, |radii| radii.one_or_two(radius), [1.0; 2])?;
        let angles = angles(self.table.required(keys.angles)?)?;
        self.place_ellipse(radii, angles, keys.center, keys.normal)
    }

    fn place_ellipse(
        &self,
        radii: [f64; 2],
        angles: [f64; 2],
        center: KeyName,
        normal: KeyName,
    ) -> ResolveResult<Outline> {
        let normal = self.table.read_or(normal, ValueReader::direction, DVec3::Z)?;
        let [first, second] = Ellipse::unit_axes(normal);
        let axes = [first * radii[0], second * radii[1]];
        let center = self.table.read_or(center, ValueReader::point, DVec3::ZERO)?;
        Ok(Outline::Ellipse(Box::new(Ellipse { center, axes, angles })))
    }

    pub fn path(&self) -> ResolveResult<Outline> {
        path_data::read(self.table.required(objects::SvgPath::KEYS.d)?).map(Outline::Path)
    }

    pub fn function(&self) -> ResolveResult<Outline> {
        let keys = objects::Function::KEYS;
        let y = self.table.required(keys.y)?.formula(["x"])?;
        let range = self.table.required(keys.x)?.range()?;
        Ok(Outline::Graph(SampledCurve::new(FormulaCurve::graph(y, range))))
    }

    pub fn parametric(&self) -> ResolveResult<Outline> {
        let (table, keys) = (self.table, objects::Parametric::KEYS);
        let [x, y] = [keys.x, keys.y].map(|key| table.required(key)?.formula(["t"]));
        let z = table.read_or(keys.z, |z| z.formula(["t"]), Formula::constant(0.0));
        let (coordinates, range) = ([x?, y?, z?], table.required(keys.t)?.range()?);
        Ok(Outline::Parametric(SampledCurve::new(FormulaCurve { coordinates, range })))
    }

    pub fn implicit(&self) -> ResolveResult<Outline> {
        let (table, keys) = (self.table, objects::Implicit::KEYS);
        let [x, y] = [keys.x, keys.y].map(|key| table.required(key)?.range());
        let formula = table.required(keys.f)?.formula(["x", "y"])?;
        Ok(Outline::Implicit(SampledCurve::new((formula, Rect::from_ranges(x?, y?)))))
    }
}

fn radius(value: ValueReader) -> ResolveResult<f64> {
    value.number_where("a radius that is not negative", |radius| radius >= 0.0)
}

/// The start and end in degrees. A span of more than one turn is cut down to one.
fn angles(value: ValueReader) -> ResolveResult<[f64; 2]> {
    let [start, end] =
        value.pair(|angle| angle.number_where("an angle within 1e9 of 0", |a| a.abs() <= 1e9))?;
    Ok([start, end.clamp(start - 360.0, start + 360.0)])
}
