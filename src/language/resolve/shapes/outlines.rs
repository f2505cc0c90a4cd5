//! Lines, conics, paths and formulas.

use glam::DVec3;

use super::object_reader::ObjectReader;
use super::path_data;
use crate::base::Rect;
use crate::geometry::expr::{Formula, FormulaCurve};
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::scene::{Ellipse, Outline, SampledCurve};

impl ObjectReader<'_> {
    /// The outline of this object, if it is of a type that has one.
    pub fn outline(&self) -> ResolveResult<Option<Outline>> {
        let table = self.table;
        Ok(Some(match self.kind.name {
            "line" => self.polyline(false)?,
            "polygon" => self.polyline(true)?,
            "circle" | "ellipse" | "arc" => Outline::Ellipse(Box::new(self.ellipse()?)),
            "path" => Outline::Path(path_data::read(table.required("d")?)?),
            "function" => {
                let (y, range) =
                    (table.required("y")?.formula(["x"])?, table.required("x")?.range()?);
                Outline::Graph(SampledCurve::new(FormulaCurve::graph(y, range)))
            }
            "parametric" => {
                let [x, y] = ["x", "y"].map(|name| table.required(name)?.formula(["t"]));
                let z = table.read_or("z", |z| z.formula(["t"]), Formula::constant(0.0));
                let (coordinates, range) = ([x?, y?, z?], table.required("t")?.range()?);
                Outline::Parametric(SampledCurve::new(FormulaCurve { coordinates, range }))
            }
            "implicit" => {
                let [x, y] = ["x", "y"].map(|name| table.required(name)?.range());
                let formula = table.required("f")?.formula(["x", "y"])?;
                Outline::Implicit(SampledCurve::new((formula, Rect::from_ranges(x?, y?))))
            }
            _ => return self.designed_curve(),
        }))
    }

    pub fn polyline(&self, closed: bool) -> ResolveResult<Outline> {
        let value = self.table.required("points")?;
        let points = if closed { value.points()?.into() } else { value.points_with_breaks()? };
        let (min, count) =
            (2 + usize::from(closed), points.iter().filter(|p| p.is_finite()).count());
        if count < min {
            let message =
                format!("a {} needs at least {min} points, but has {count}", self.kind.name);
            return Err(value.node.error(message, r#"add more, or use type = "points" for a dot"#));
        }
        Ok(Outline::Polyline { points, closed })
    }

    fn ellipse(&self) -> ResolveResult<Ellipse> {
        let table = self.table;
        let radius =
            |it: ValueReader| it.number_where("a radius that is not negative", |r| r >= 0.0);
        let radii = match self.kind.name {
            "circle" => [table.read_or("radius", radius, 1.0)?; 2],
            "ellipse" => table.required("radius")?.one_or_two(radius)?,
            _ => table.read_or("radius", |radii| radii.one_or_two(radius), [1.0; 2])?,
        };
        let angles = match self.kind.name {
            "arc" => angles(table.required("angles")?)?,
            _ => table.read_or("angles", angles, [0.0, 360.0])?,
        };
        // Angle 0 is along +x, or as near to it as the plane allows, or else along +y.
        let normal = table.read_or("normal", ValueReader::direction, DVec3::Z)?;
        let first = if normal.x.abs() > 1.0 - 1e-12 { DVec3::Y } else { DVec3::X };
        let first = (first - normal * first.dot(normal)).normalize();
        let axes = [first * radii[0], normal.cross(first) * radii[1]];
        Ok(Ellipse {
            center: table.read_or("center", ValueReader::point, DVec3::ZERO)?,
            axes,
            angles,
        })
    }
}

/// More than a turn draws the same as one.
fn angles(value: ValueReader) -> ResolveResult<[f64; 2]> {
    let [start, end] =
        value.pair(|angle| angle.number_where("an angle within 1e9 of 0", |a| a.abs() <= 1e9))?;
    Ok([start, end.clamp(start - 360.0, start + 360.0)])
}
