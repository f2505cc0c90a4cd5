//! Surfaces from formulas, grids of heights and control points.

use glam::DVec3;

use super::constructions::CONTROL_POLYGON_COLOR;
use super::object_reader::{ObjectReader, ObjectShapes};
use crate::geometry::surface::{SplinePatch, Surface, SurfaceFormula};
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::keywords::{Construction, PATCH_CONSTRUCTIONS};
use crate::language::schema::{KeySet, objects};
use crate::scene::Shape;

impl ObjectReader<'_> {
    pub fn surface(&self) -> ResolveResult<Shape> {
        let (table, keys) = (self.table, objects::Surface::KEYS);
        if let [_, Some(heights)] = table.one_of([keys.z, keys.heights])? {
            table.forbid(&[keys.u, keys.v, keys.samples], "with `heights`")?;
            return self.fixed_solid(self.height_field(heights)?, false);
        }
        let samples = table.read(keys.samples, |it| it.one_or_two(|count| count.count(2)))?;
        let is_parametric = table.get(keys.u).is_some() || table.get(keys.v).is_some();
        let parameters = if is_parametric { [keys.u, keys.v] } else { [keys.x, keys.y] };
        let [first, second] = parameters.map(|key| table.required(key)?.range());
        let ranges = [first?, second?];
        let formula = |key| table.required(key)?.formula(parameters.map(|key| key.as_str()));
        let z = formula(keys.z)?;
        let formula = if is_parametric {
            SurfaceFormula::parametric([formula(keys.x)?, formula(keys.y)?, z], ranges)
        } else {
            SurfaceFormula::graph(z, ranges)
        };
        let surface = Surface::formula(formula, samples);
        match samples {
            Some(_) => self.fixed_solid(self.locate_surface_error(surface)?, false),
            None => self.adaptive_solid(surface),
        }
    }

    fn height_field(&self, value: ValueReader) -> ResolveResult<Surface> {
        let (heights, keys) = (value.heights()?, objects::Surface::KEYS);
        if heights.has_coordinates {
            self.table.forbid(&[keys.x, keys.y], "when the table gives the coordinates")?;
        }
        let coordinates = |key, default: &[f64]| {
            let last = (default.len() - 1) as f64;
            let spread = |[start, end]: [f64; 2]| {
                (0..default.len()).map(|i| start + (end - start) * (i as f64 / last)).collect()
            };
            self.table.read_or(key, |range| range.range().map(spread), default.to_vec())
        };
        let (xs, ys) = (coordinates(keys.x, &heights.x)?, coordinates(keys.y, &heights.y)?);
        let point = |i: usize, j: usize| DVec3::new(xs[i], ys[j], heights.z[j * xs.len() + i]);
        let column = |i| (0..ys.len()).map(|j| point(i, j)).collect();
        self.locate_surface_error(Surface::grid(&Vec::from_iter((0..xs.len()).map(column))))
    }

    pub fn patch(&self) -> ResolveResult<ObjectShapes> {
        let patches = self.spline_patches()?;
        let mut shapes = ObjectShapes::from(self.adaptive_solid(Surface::patches(&patches))?);
        let show = self.table.get(objects::Patch::KEYS.show);
        let show = show.into_iter().flat_map(ValueReader::one_or_many);
        let show: Vec<_> =
            show.map(|it| it.keyword(&PATCH_CONSTRUCTIONS)).collect::<ResolveResult<_>>()?;
        if show.contains(&Construction::Polygon) {
            let lines = patches.iter().flat_map(SplinePatch::control_net);
            let lines = lines.flat_map(|line| line.into_iter().chain([DVec3::NAN]));
            shapes.over.push(self.construction_line(lines.collect(), CONTROL_POLYGON_COLOR, 1.0));
        }
        if show.contains(&Construction::Points) {
            let points = patches.iter().flat_map(|patch| patch.points.concat());
            shapes.over.push(self.dots(points.collect(), 6.5, self.theme.foreground()));
        }
        Ok(shapes)
    }

    fn spline_patches(&self) -> ResolveResult<Vec<SplinePatch>> {
        let (table, keys) = (self.table, objects::Patch::KEYS);
        if let [_, Some(file)] = table.one_of([keys.points, keys.file])? {
            table.forbid(&[keys.degree, keys.knots, keys.weights], "with `file`")?;
            let grids = table.env.context.files.patches(&file.path()?);
            let grids = grids.map_err(|error| file.node.locate(error))?;
            file.check_magnitudes(grids.iter().flatten().flatten().flat_map(DVec3::to_array))?;
            return Ok(grids.iter().cloned().map(SplinePatch::bezier).collect());
        }
        Ok(vec![SplinePatch {
            points: table.required(keys.points)?.list(ValueReader::points)?,
            weights: table.read(keys.weights, |rows| rows.list(ValueReader::numbers))?,
            degrees: table.read(keys.degree, |degree| degree.one_or_two(|it| it.count(1)))?,
            knots: table.read(keys.knots, knot_vectors)?.map_or([None, None], |it| it.map(Some)),
        }])
    }
}

/// A knot vector for u and one for v, or one for both.
fn knot_vectors(value: ValueReader) -> ResolveResult<[Vec<f64>; 2]> {
    if value.node.children().next().is_some_and(|first| first.is_list()) {
        value.pair(ValueReader::numbers)
    } else {
        value.numbers().map(|both| [both.clone(), both])
    }
}
