//! Lines, conics, paths and formulas.

use std::sync::Arc;

use glam::DVec3;

use super::path;
use super::source::Source;
use crate::expr::{Formula, FormulaCurve};
use crate::geometry::Rect;
use crate::parse::field::{Field, Reading};
use crate::scene::{Ellipse, Outline};

impl Source<'_> {
    /// The outline of this object, if it is of a type that has one.
    pub fn outline(&self) -> Reading<Option<Outline>> {
        let fields = self.fields;
        Ok(Some(match self.kind.name {
            "line" => self.polyline(false)?,
            "polygon" => self.polyline(true)?,
            "circle" | "ellipse" | "arc" => Outline::Ellipse(Box::new(self.ellipse()?)),
            "path" => Outline::Path(path::read(fields.need("d")?)?),
            "function" => {
                let (y, range) = (fields.need("y")?.formula(["x"])?, fields.need("x")?.range()?);
                Outline::Graph(Arc::new(FormulaCurve::graph(y, range)))
            }
            "parametric" => {
                let [x, y] = ["x", "y"].map(|name| fields.need(name)?.formula(["t"]));
                let z = fields.or("z", |z| z.formula(["t"]), Formula::constant(0.0));
                let (coordinates, range) = ([x?, y?, z?], fields.need("t")?.range()?);
                Outline::Parametric(Arc::new(FormulaCurve { coordinates, range }))
            }
            "implicit" => {
                let [x, y] = ["x", "y"].map(|name| fields.need(name)?.range());
                let formula = fields.need("f")?.formula(["x", "y"])?;
                Outline::Implicit(Arc::new((formula, Rect::from_ranges(x?, y?))))
            }
            _ => return self.designed_curve(),
        }))
    }

    pub fn polyline(&self, closed: bool) -> Reading<Outline> {
        let field = self.fields.need("points")?;
        let points = if closed { field.points()?.into() } else { field.points_with_breaks()? };
        let (least, count) =
            (2 + usize::from(closed), points.iter().filter(|p| p.is_finite()).count());
        if count < least {
            let message =
                format!("a {} needs at least {least} points, but has {count}", self.kind.name);
            return Err(field.node.error(message, r#"add more, or use type = "points" for a dot"#));
        }
        Ok(Outline::Polyline { points, closed })
    }

    fn ellipse(&self) -> Reading<Ellipse> {
        let fields = self.fields;
        let radius = |it: Field| it.number_where("a radius that is not negative", |r| r >= 0.0);
        let radii = match self.kind.name {
            "circle" => [fields.or("radius", radius, 1.0)?; 2],
            "ellipse" => fields.need("radius")?.one_or_two(radius)?,
            _ => fields.or("radius", |radii| radii.one_or_two(radius), [1.0; 2])?,
        };
        let angles = match self.kind.name {
            "arc" => angles(fields.need("angles")?)?,
            _ => fields.or("angles", angles, [0.0, 360.0])?,
        };
        // Angle 0 is along +x, or as near to it as the plane allows, or else along +y.
        let normal = fields.or("normal", Field::direction, DVec3::Z)?;
        let first = if normal.x.abs() > 1.0 - 1e-12 { DVec3::Y } else { DVec3::X };
        let first = (first - normal * first.dot(normal)).normalize();
        let axes = [first * radii[0], normal.cross(first) * radii[1]];
        Ok(Ellipse { center: fields.or("center", Field::point, DVec3::ZERO)?, axes, angles })
    }
}

/// More than a turn draws the same as one.
fn angles(field: Field) -> Reading<[f64; 2]> {
    let [start, end] =
        field.pair(|angle| angle.number_where("an angle within 1e9 of 0", |a| a.abs() <= 1e9))?;
    Ok([start, end.clamp(start - 360.0, start + 360.0)])
}
