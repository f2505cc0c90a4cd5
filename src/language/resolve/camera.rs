//! `[camera]`.

use glam::{DVec2, DVec3};

use super::table_reader::TableReader;
use super::value_reader::{ResolveResult, ValueReader};
use crate::base::{Rect, unit_vector};
use crate::geometry::camera::{Camera, Lens, Projection, Viewpoint};
use crate::language::schema::document::{BEARING, RECTANGLE};
use crate::language::schema::keywords::{ASPECTS, AXES, PROJECTIONS, RATIOS};

/// Errors are reported, and leave the defaults in place.
pub fn read(table: &TableReader) -> Camera {
    let (errors, default) = (&table.env.context.errors, Camera::default());
    let target = table.read_or_report("target", ValueReader::point);
    let projection = errors.ok_or_report(projection(table));
    Camera {
        projection: projection.unwrap_or(default.projection),
        viewpoint: errors.ok_or_report(viewpoint(table, target)).flatten(),
        target,
        up: table.read_or_report("up", ValueReader::direction),
        vertical: table
            .read_or_report("vertical", |axis| axis.keyword(&AXES))
            .unwrap_or(default.vertical),
        lens: errors.ok_or_report(lens(table, projection)).flatten(),
        viewport: table.read_or_report("viewport", viewport),
        aspect: errors.ok_or_report(table.keyword("aspect", &ASPECTS)).unwrap_or(default.aspect),
        proportions: table.read_or_report("proportions", proportions),
    }
}

fn projection(table: &TableReader) -> ResolveResult<Projection> {
    let kind = table.keyword("projection", &PROJECTIONS)?;
    if !matches!(kind, Projection::Perspective { .. }) {
        table.forbid(&["distance", "fov"], "unless the projection is \"perspective\"")?;
    }
    if !matches!(kind, Projection::Oblique { .. }) {
        table.forbid(&["angle", "ratio", "direction"], "unless the projection is \"oblique\"")?;
    }
    Ok(match kind {
        Projection::Orthographic => kind,
        Projection::Perspective { .. } => {
            Projection::Perspective { distance: table.read("distance", ValueReader::positive)? }
        }
        Projection::Oblique { .. } => Projection::Oblique { recession: recession(table)? },
    })
}

fn recession(table: &TableReader) -> ResolveResult<DVec2> {
    const MAX_OBLIQUE_RATIO: f64 = 1e6;
    let choices = [table.one_of(&["direction", "angle"])?, table.one_of(&["direction", "ratio"])?];
    if let [Some(("direction", value)), Some(("direction", _))] = choices {
        let vector = value.direction()?;
        if vector.z.abs() * MAX_OBLIQUE_RATIO < 1.0 {
            let message = "this direction lies in the projection plane, so no ray meets it";
            return Err(value.node.error(message, "give it a z that is not 0"));
        }
        return Ok(vector.truncate() / vector.z);
    }
    let ratio = |value: ValueReader| match value.find_keyword(&RATIOS) {
        Some(ratio) => Ok(ratio),
        None => value
            .number_where("a ratio from 0 to 1000000", |r| (0.0..=MAX_OBLIQUE_RATIO).contains(&r)),
    };
    Ok(unit_vector(table.read_or("angle", ValueReader::number, 45.0)?)
        * table.read_or("ratio", ratio, 0.5)?)
}

fn viewpoint(table: &TableReader, target: Option<DVec3>) -> ResolveResult<Option<Viewpoint>> {
    let Some((name, value)) = table.one_of(&["eye", "view"])? else { return Ok(None) };
    if name == "eye" {
        let eye = value.point()?;
        if eye.distance(target.unwrap_or(DVec3::ZERO)) < 1e-100 {
            let message = "`eye` and `target` are the same point, so the camera looks nowhere";
            return Err(value
                .node
                .error(message, "move one of them; `target` is the origin by default"));
        }
        return Ok(Some(Viewpoint::Eye(eye)));
    }
    if !value.node.is_table() {
        return value.keyword(&Viewpoint::NAMED).map(Some);
    }
    let bearing = value.table(BEARING)?;
    let (azimuth, elevation) =
        (bearing.required("azimuth")?.number()?, bearing.required("elevation")?.number()?);
    Ok(Some(Viewpoint::Angles { azimuth, elevation }))
}

fn lens(table: &TableReader, projection: Option<Projection>) -> ResolveResult<Option<Lens>> {
    Ok(match table.one_of(&["window", "fov"])? {
        Some(("window", value)) => {
            let sides = value.table(RECTANGLE)?;
            Some(Lens::Window(Rect::from_ranges(
                sides.required("x")?.range()?,
                sides.required("y")?.range()?,
            )))
        }
        Some((_, value)) if matches!(projection, Some(Projection::Perspective { .. })) => {
            let is_valid = |angle: f64| angle > 1e-12 && angle < 180.0;
            Some(Lens::FieldOfView(value.number_where("an angle between 0 and 180", is_valid)?))
        }
        _ => None,
    })
}

fn viewport(value: ValueReader) -> ResolveResult<Rect> {
    let sides = value.table(RECTANGLE)?;
    let side = |name| {
        sides.read_or(name, |side| side.range().and(side.pair(ValueReader::fraction)), [0.0, 1.0])
    };
    Ok(Rect::from_ranges(side("x")?, side("y")?))
}

fn proportions(value: ValueReader) -> ResolveResult<DVec3> {
    let sides = value.point()?;
    if sides.min_element() <= 1e-6 * sides.max_element().abs() {
        return Err(value.node.mismatch("three positive sides", "[1, 1, 0.7]"));
    }
    Ok(sides)
}
