//! `[camera]`.

use glam::{DVec2, DVec3};

use super::field::{Field, Reading};
use super::fields::Fields;
use crate::camera::{Camera, Lens, Projection, Viewpoint};
use crate::format::document::{BEARING, RECTANGLE};
use crate::format::words::{ASPECTS, AXES, PROJECTIONS, RATIOS};
use crate::geometry::{Rect, direction};

/// Errors are reported, and leave the defaults in place.
pub fn read(fields: &Fields) -> Camera {
    let (errors, default) = (&fields.env.context.errors, Camera::default());
    let target = fields.attempt("target", Field::point);
    let projection = errors.attempt(projection(fields));
    Camera {
        projection: projection.unwrap_or(default.projection),
        viewpoint: errors.attempt(viewpoint(fields, target)).flatten(),
        target,
        up: fields.attempt("up", Field::direction),
        vertical: fields.attempt("vertical", |axis| axis.word(&AXES)).unwrap_or(default.vertical),
        lens: errors.attempt(lens(fields, projection)).flatten(),
        viewport: fields.attempt("viewport", viewport),
        aspect: errors.attempt(fields.word("aspect", &ASPECTS)).unwrap_or(default.aspect),
        proportions: fields.attempt("proportions", proportions),
    }
}

fn projection(fields: &Fields) -> Reading<Projection> {
    let kind = fields.word("projection", &PROJECTIONS)?;
    if !matches!(kind, Projection::Perspective { .. }) {
        fields.forbid(&["distance", "fov"], "unless the projection is \"perspective\"")?;
    }
    if !matches!(kind, Projection::Oblique { .. }) {
        fields.forbid(&["angle", "ratio", "direction"], "unless the projection is \"oblique\"")?;
    }
    Ok(match kind {
        Projection::Orthographic => kind,
        Projection::Perspective { .. } => {
            Projection::Perspective { distance: fields.read("distance", Field::positive)? }
        }
        Projection::Oblique { .. } => Projection::Oblique { recession: recession(fields)? },
    })
}

fn recession(fields: &Fields) -> Reading<DVec2> {
    const STEEPEST: f64 = 1e6;
    let choices =
        [fields.one_of(&["direction", "angle"])?, fields.one_of(&["direction", "ratio"])?];
    if let [Some(("direction", field)), Some(("direction", _))] = choices {
        let way = field.direction()?;
        if way.z.abs() * STEEPEST < 1.0 {
            let message = "this direction lies in the projection plane, so no ray meets it";
            return Err(field.node.error(message, "give it a z that is not 0"));
        }
        return Ok(way.truncate() / way.z);
    }
    let ratio = |field: Field| match field.lookup(&RATIOS) {
        Some(ratio) => Ok(ratio),
        None => field.number_where("a ratio from 0 to 1000000", |r| (0.0..=STEEPEST).contains(&r)),
    };
    Ok(direction(fields.or("angle", Field::number, 45.0)?) * fields.or("ratio", ratio, 0.5)?)
}

fn viewpoint(fields: &Fields, target: Option<DVec3>) -> Reading<Option<Viewpoint>> {
    let Some((name, field)) = fields.one_of(&["eye", "view"])? else { return Ok(None) };
    if name == "eye" {
        let eye = field.point()?;
        if eye.distance(target.unwrap_or(DVec3::ZERO)) < 1e-100 {
            let message = "`eye` and `target` are the same point, so the camera looks nowhere";
            return Err(field
                .node
                .error(message, "move one of them; `target` is the origin by default"));
        }
        return Ok(Some(Viewpoint::Eye(eye)));
    }
    if !field.node.is_table() {
        return field.word(&Viewpoint::NAMED).map(Some);
    }
    let bearing = field.table(BEARING)?;
    let (azimuth, elevation) =
        (bearing.need("azimuth")?.number()?, bearing.need("elevation")?.number()?);
    Ok(Some(Viewpoint::Angles { azimuth, elevation }))
}

fn lens(fields: &Fields, projection: Option<Projection>) -> Reading<Option<Lens>> {
    Ok(match fields.one_of(&["window", "fov"])? {
        Some(("window", field)) => {
            let sides = field.table(RECTANGLE)?;
            Some(Lens::Window(Rect::from_ranges(
                sides.need("x")?.range()?,
                sides.need("y")?.range()?,
            )))
        }
        Some((_, field)) if matches!(projection, Some(Projection::Perspective { .. })) => {
            let is_valid = |angle: f64| angle > 1e-12 && angle < 180.0;
            Some(Lens::FieldOfView(field.number_where("an angle between 0 and 180", is_valid)?))
        }
        _ => None,
    })
}

fn viewport(field: Field) -> Reading<Rect> {
    let sides = field.table(RECTANGLE)?;
    let side =
        |name| sides.or(name, |side| side.range().and(side.pair(Field::fraction)), [0.0, 1.0]);
    Ok(Rect::from_ranges(side("x")?, side("y")?))
}

fn proportions(field: Field) -> Reading<DVec3> {
    let sides = field.point()?;
    if sides.min_element() <= 1e-6 * sides.max_element().abs() {
        return Err(field.node.mismatch("three positive sides", "[1, 1, 0.7]"));
    }
    Ok(sides)
}
