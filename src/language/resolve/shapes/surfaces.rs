//! Surfaces from formulas, tables, control points and curves.

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec3};

use super::constructions::CONTROL_POLYGON_COLOR;
use super::object_reader::{ObjectReader, ObjectShapes, checked_type};
use crate::geometry::curve::Curve;
use crate::geometry::expr::ExprValue;
use crate::geometry::surface::{SplinePatch, Surface};
use crate::language::resolve::transform;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::keywords::{Construction, PATCH_CONSTRUCTIONS};
use crate::scene::{Shape, TransformedCurve};

impl ObjectReader<'_> {
    pub fn surface(&self) -> ResolveResult<Shape> {
        let fields = self.table;
        if let Some(("heights", data)) = fields.one_of(&["z", "heights"])? {
            fields.forbid(&["u", "v", "samples"], "with `heights`")?;
            return self.solid(self.height_field(data)?, true, false);
        }
        let samples =
            fields.read("samples", |samples| samples.one_or_two(|count| count.count(2)))?;
        let is_parametric = fields.get("u").is_some() || fields.get("v").is_some();
        let parameters = if is_parametric { ["u", "v"] } else { ["x", "y"] };
        let [first, second] = parameters.map(|name| fields.required(name)?.range());
        let (ranges, formula) =
            ([first?, second?], |name| fields.required(name)?.formula(parameters));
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
        self.solid(self.locate_surface_error(surface)?, samples.is_some(), false)
    }

    fn height_field(&self, data: ValueReader) -> ResolveResult<Surface> {
        let heights = data.heights()?;
        if heights.has_coordinates {
            self.table.forbid(&["x", "y"], "when the table gives the coordinates")?;
        }
        let places = |name, given: &[f64]| {
            let spread = |[start, end]: [f64; 2]| {
                let last = (given.len() - 1) as f64;
                (0..given.len())
                    .map(|index| start + (end - start) * (index as f64 / last))
                    .collect()
            };
            ResolveResult::Ok(
                self.table.read(name, ValueReader::range)?.map_or(given.to_vec(), spread),
            )
        };
        let (xs, ys) = (places("x", &heights.x)?, places("y", &heights.y)?);
        let column = |(i, &x): (usize, &f64)| {
            ys.iter()
                .enumerate()
                .map(|(j, &y)| DVec3::new(x, y, heights.z[j * xs.len() + i]))
                .collect()
        };
        self.locate_surface_error(Surface::grid(
            &xs.iter().enumerate().map(column).collect::<Vec<_>>(),
        ))
    }

    pub fn patch(&self) -> ResolveResult<ObjectShapes> {
        let fields = self.table;
        let patches = if let Some(("file", file)) = fields.one_of(&["points", "file"])? {
            fields.forbid(&["degree", "knots", "weights"], "with `file`")?;
            let grids = fields.env.context.files.patches(&file.path()?);
            let grids = grids.map_err(|error| file.node.locate(error))?;
            file.check_magnitudes(grids.iter().flatten().flatten().flat_map(DVec3::to_array))?;
            grids.iter().cloned().map(SplinePatch::bezier).collect()
        } else {
            let knots = |value: ValueReader| match value
                .node
                .children()
                .next()
                .is_some_and(|it| it.is_list())
            {
                true => value.pair(ValueReader::numbers),
                false => value.numbers().map(|both| [both.clone(), both]),
            };
            vec![SplinePatch {
                points: fields.required("points")?.list(ValueReader::points)?,
                weights: fields.read("weights", |rows| rows.list(ValueReader::numbers))?,
                degrees: fields.read("degree", |degree| degree.one_or_two(|it| it.count(1)))?,
                knots: fields.read("knots", knots)?.map_or([None, None], |knots| knots.map(Some)),
            }]
        };
        let mut shapes = ObjectShapes::from(self.solid(
            self.locate_surface_error(Surface::patches(&patches))?,
            false,
            false,
        )?);
        let constructions = fields.get("show").into_iter().flat_map(ValueReader::one_or_many);
        let constructions = constructions
            .map(|construction| construction.keyword(&PATCH_CONSTRUCTIONS))
            .collect::<ResolveResult<Vec<_>>>()?;
        if constructions.contains(&Construction::Polygon) {
            let lines = patches.iter().flat_map(SplinePatch::control_net);
            let lines = lines.flat_map(|line| line.into_iter().chain([DVec3::NAN]));
            shapes.over.push(self.construction_line(lines.collect(), CONTROL_POLYGON_COLOR, 1.0));
        }
        if constructions.contains(&Construction::Points) {
            let points = patches.iter().flat_map(|patch| patch.points.concat());
            shapes.over.push(self.dots(points.collect(), 6.5, self.theme.foreground()));
        }
        Ok(shapes)
    }

    pub fn sweep(&self) -> ResolveResult<Shape> {
        let (fields, curve) = (self.table, self.profile()?);
        let surface = match self.kind.name {
            "tube" => Surface::tube(curve, fields.read_or("radius", ValueReader::number, 0.1)?),
            "extrude" => {
                match fields.read_or("by", ValueReader::point_or_number, ExprValue::Number(1.0))? {
                    ExprValue::Number(height) => Surface::extrude(curve, DVec3::Z * height),
                    ExprValue::Point(vector) => Surface::extrude(curve, vector),
                }
            }
            _ => {
                let axis = fields.read("axis", ValueReader::direction)?;
                let about = fields.read_or("about", ValueReader::point, DVec3::ZERO)?;
                let angles =
                    fields.read_or("angles", |it| it.pair(ValueReader::number), [0.0, 360.0])?;
                let curve = if axis.is_none() { xy_to_xz(curve) } else { curve };
                Surface::revolve(curve, about, axis.unwrap_or(DVec3::Z), angles)
            }
        };
        self.solid(self.locate_surface_error(surface)?, false, false)
    }

    fn profile(&self) -> ResolveResult<Arc<dyn Curve>> {
        let (outline, transform, value) = match self.table.one_of(&["curve", "points"])? {
            Some(("points", value)) => (Some(self.polyline(false)?), None, value),
            _ => {
                let value = self.table.required("curve")?;
                if !value.node.is_table() {
                    return value.named_curve();
                }
                let fields = &value.any_table()?;
                let kind = checked_type(fields)?;
                let is_unused = |name: &&str| {
                    !["type", "transform"].contains(name)
                        && kind.keys.iter().all(|key| key.name != *name)
                };
                let unused: Vec<_> =
                    fields.entries().map(|(name, _)| name).filter(is_unused).collect();
                let transform = fields
                    .read("transform", |steps| transform::compose(steps, DAffine3::IDENTITY))?;
                let outline = ObjectReader { table: fields, kind, ..*self }.outline()?;
                fields.forbid(&unused, "on a curve that is not drawn")?;
                (outline, transform, value)
            }
        };
        let curve = outline.and_then(|outline| outline.curve()).ok_or_else(|| {
            value.node.error(
                "this is not one parametric curve",
                "use a line, path, arc, spline or formula in one piece",
            )
        })?;
        Ok(Arc::new(TransformedCurve { curve, transform: transform.unwrap_or_default() }))
    }
}

/// A curve of the xy plane turned into the xz plane, and any other as it is.
fn xy_to_xz(curve: Arc<dyn Curve>) -> Arc<dyn Curve> {
    let (start, end) = curve.domain().into_inner();
    let samples = (0..=64).map(|step| start + (end - start) * f64::from(step) / 64.0);
    if samples.chain(curve.breakpoints()).any(|t| curve.eval(t).z.abs() > 0.0) {
        return curve;
    }
    let transform = DAffine3::from_mat3(DMat3::from_cols(DVec3::X, DVec3::Z, DVec3::NEG_Y));
    Arc::new(TransformedCurve { curve, transform })
}
