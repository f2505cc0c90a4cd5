//! Surfaces from formulas, tables, control points and curves.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};

use super::aids::GUIDE;
use super::source::{Parts, Source, checked_type};
use crate::curve::Curve;
use crate::expr::Value;
use crate::format::words::{Aid, PATCH_AIDS};
use crate::parse::field::{Field, Reading};
use crate::parse::transform;
use crate::scene::{Placed, Shape};
use crate::surface::{Patch, Surface};

impl Source<'_> {
    pub fn surface(&self) -> Reading<Shape> {
        let fields = self.fields;
        if let Some(("heights", table)) = fields.one_of(&["z", "heights"])? {
            fields.forbid(&["u", "v", "samples"], "with `heights`")?;
            return self.solid(self.heights(table)?, true, false);
        }
        let samples =
            fields.read("samples", |samples| samples.one_or_two(|count| count.count(2)))?;
        let is_parametric = fields.get("u").is_some() || fields.get("v").is_some();
        let parameters = if is_parametric { ["u", "v"] } else { ["x", "y"] };
        let [first, second] = parameters.map(|name| fields.need(name)?.range());
        let (ranges, formula) = ([first?, second?], |name| fields.need(name)?.formula(parameters));
        let z = formula("z")?;
        let surface = if is_parametric {
            let coordinates = [formula("x")?, formula("y")?, z];
            Surface::formula(
                move |u, v| coordinates.each_ref().map(|it| it.eval([u, v])).into(),
                ranges,
                samples,
            )
        } else {
            Surface::formula(move |x, y| DVec3::new(x, y, z.eval([x, y])), ranges, samples)
        };
        self.solid(self.built(surface)?, samples.is_some(), false)
    }

    fn heights(&self, table: Field) -> Reading<Surface> {
        let heights = table.heights()?;
        if heights.has_coordinates {
            self.fields.forbid(&["x", "y"], "when the table gives the coordinates")?;
        }
        let places = |name, given: &[f64]| {
            let spread = |[start, end]: [f64; 2]| {
                let last = (given.len() - 1) as f64;
                (0..given.len())
                    .map(|index| start + (end - start) * (index as f64 / last))
                    .collect()
            };
            Reading::Ok(self.fields.read(name, Field::range)?.map_or(given.to_vec(), spread))
        };
        let (xs, ys) = (places("x", &heights.x)?, places("y", &heights.y)?);
        let column = |(i, &x): (usize, &f64)| {
            ys.iter()
                .enumerate()
                .map(|(j, &y)| DVec3::new(x, y, heights.z[j * xs.len() + i]))
                .collect()
        };
        self.built(Surface::grid(&xs.iter().enumerate().map(column).collect::<Vec<_>>()))
    }

    pub fn patch(&self) -> Reading<Parts> {
        let fields = self.fields;
        let patches = if let Some(("file", file)) = fields.one_of(&["points", "file"])? {
            fields.forbid(&["degree", "knots", "weights"], "with `file`")?;
            let grids = fields.env.context.files.patches(&file.path()?);
            let grids = grids.map_err(|error| file.node.locate(error))?;
            file.check_magnitudes(grids.iter().flatten().flatten().flat_map(DVec3::to_array))?;
            grids.iter().cloned().map(Patch::bezier).collect()
        } else {
            let knots =
                |field: Field| match field.node.children().next().is_some_and(|it| it.is_list()) {
                    true => field.pair(Field::numbers),
                    false => field.numbers().map(|both| [both.clone(), both]),
                };
            vec![Patch {
                points: fields.need("points")?.list(Field::points)?,
                weights: fields.read("weights", |rows| rows.list(Field::numbers))?,
                degrees: fields.read("degree", |degree| degree.one_or_two(|it| it.count(1)))?,
                knots: fields.read("knots", knots)?.map_or([None, None], |knots| knots.map(Some)),
            }]
        };
        let mut parts =
            Parts::from(self.solid(self.built(Surface::patches(&patches))?, false, false)?);
        let aids = fields.get("show").into_iter().flat_map(Field::one_or_many);
        let aids = aids.map(|aid| aid.word(&PATCH_AIDS)).collect::<Reading<Vec<_>>>()?;
        if aids.contains(&Aid::Polygon) {
            let lines = patches.iter().flat_map(Patch::control_net);
            let lines = lines.flat_map(|line| line.into_iter().chain([DVec3::NAN]));
            parts.over.push(self.guide(lines.collect(), GUIDE, 1.0));
        }
        if aids.contains(&Aid::Points) {
            let points = patches.iter().flat_map(|patch| patch.points.concat());
            parts.over.push(self.dots(points.collect(), 6.5, self.theme.contrast()));
        }
        Ok(parts)
    }

    pub fn sweep(&self) -> Reading<Shape> {
        let (fields, curve) = (self.fields, self.profile()?);
        let surface = match self.kind.name {
            "tube" => Surface::tube(curve, fields.or("radius", Field::number, 0.1)?),
            "extrude" => match fields.or("by", Field::point_or_number, Value::Number(1.0))? {
                Value::Number(height) => Surface::extrude(curve, DVec3::Z * height),
                Value::Point(vector) => Surface::extrude(curve, vector),
            },
            _ => {
                let axis = fields.read("axis", Field::direction)?;
                let about = fields.or("about", Field::point, DVec3::ZERO)?;
                let angles = fields.or("angles", |it| it.pair(Field::number), [0.0, 360.0])?;
                let curve = if axis.is_none() { stood_up(curve) } else { curve };
                Surface::revolve(curve, about, axis.unwrap_or(DVec3::Z), angles)
            }
        };
        self.solid(self.built(surface)?, false, false)
    }

    fn profile(&self) -> Reading<Arc<dyn Curve>> {
        let (outline, transform, field) = match self.fields.one_of(&["curve", "points"])? {
            Some(("points", field)) => (Some(self.polyline(false)?), None, field),
            _ => {
                let field = self.fields.need("curve")?;
                if !field.node.is_table() {
                    return field.named_curve();
                }
                let fields = &field.any_table()?;
                let kind = checked_type(fields)?;
                let is_idle = |name: &&str| {
                    !["type", "transform"].contains(name)
                        && kind.keys.iter().all(|key| key.name != *name)
                };
                let idle: Vec<_> = fields.entries().map(|(name, _)| name).filter(is_idle).collect();
                let transform = fields
                    .read("transform", |steps| transform::compose(steps, DAffine3::IDENTITY))?;
                let outline = Source { fields, kind, ..*self }.outline()?;
                fields.forbid(&idle, "on a curve that is not drawn")?;
                (outline, transform, field)
            }
        };
        let curve = outline.and_then(|outline| outline.curve()).ok_or_else(|| {
            field.node.error(
                "this is not one parametric curve",
                "use a line, path, arc, spline or formula in one piece",
            )
        })?;
        Ok(Arc::new(Placed { curve, transform: transform.unwrap_or_default() }))
    }
}

/// A curve of the xy plane turned into the xz plane, and any other as it is.
fn stood_up(curve: Arc<dyn Curve>) -> Arc<dyn Curve> {
    let (start, end) = curve.domain().into_inner();
    let samples = (0..=64).map(|step| start + (end - start) * f64::from(step) / 64.0);
    if samples.chain(curve.breakpoints()).any(|t| curve.eval(t).z.abs() > 0.0) {
        return curve;
    }
    let transform = DAffine3::from_mat3(DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y));
    Arc::new(Placed { curve, transform })
}
