//! `[camera]`.

use glam::{DVec2, DVec3};

use super::table_reader::TableReader;
use super::value_reader::{ResolveResult, ValueReader};
use crate::base::{Rect, unit_vector};
use crate::geometry::camera::{Camera, Lens, Projection, Viewpoint};
use crate::language::schema::document::{self, Rectangle, ViewAngles};
use crate::language::schema::keywords::{ASPECTS, AXIS_DIRECTIONS, PROJECTIONS, RATIOS, VIEWS};
use crate::language::schema::{KeySet, Keys};

const KEYS: Keys<document::Camera> = document::Camera::KEYS;

/// Errors are reported, and leave the defaults in place.
pub fn read(table: &TableReader) -> Camera {
    let (errors, default) = (&table.env.context.errors, Camera::default());
    let target = table.read_or_report(KEYS.target, ValueReader::point);
    let projection = errors.ok_or_report(projection(table));
    Camera {
        projection: projection.unwrap_or(default.projection),
        viewpoint: errors.ok_or_report(viewpoint(table, target)).flatten(),
        target,
        up: table.read_or_report(KEYS.up, ValueReader::direction),
        vertical: table
            .read_or_report(KEYS.vertical, |axis| axis.keyword(&AXIS_DIRECTIONS))
            .unwrap_or(default.vertical),
        lens: errors.ok_or_report(lens(table, projection)).flatten(),
        viewport: table.read_or_report(KEYS.viewport, viewport),
        aspect: errors.ok_or_report(table.keyword(KEYS.aspect, &ASPECTS)).unwrap_or(default.aspect),
        proportions: table.read_or_report(KEYS.proportions, proportions),
    }
}

fn projection(table: &TableReader) -> ResolveResult<Projection> {
    let kind = table.keyword(KEYS.projection, &PROJECTIONS)?;
    if !matches!(kind, Projection::Perspective { .. }) {
        table.forbid(&[KEYS.distance, KEYS.fov], "unless the projection is \"perspective\"")?;
    }
    if !matches!(kind, Projection::Oblique { .. }) {
        table.forbid(
            &[KEYS.angle, KEYS.ratio, KEYS.direction],
            "unless the projection is \"oblique\"",
        )?;
    }
    Ok(match kind {
        Projection::Orthographic => kind,
        Projection::Perspective { .. } => {
            Projection::Perspective { distance: table.read(KEYS.distance, ValueReader::positive)? }
        }
        Projection::Oblique { .. } => Projection::Oblique { recession: recession(table)? },
    })
}

/// The shift on the page for each unit of depth in an oblique projection.
fn recession(table: &TableReader) -> ResolveResult<DVec2> {
    const MAX_OBLIQUE_RATIO: f64 = 1e6;
    // `direction` applies unless a higher layer gives `angle` or `ratio`.
    let [over_angle, _] = table.one_of([KEYS.direction, KEYS.angle])?;
    let [over_ratio, _] = table.one_of([KEYS.direction, KEYS.ratio])?;
    if let Some(value) = over_ratio.and(over_angle) {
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
    Ok(unit_vector(table.read_or(KEYS.angle, ValueReader::number, 45.0)?)
        * table.read_or(KEYS.ratio, ratio, 0.5)?)
}

fn viewpoint(table: &TableReader, target: Option<DVec3>) -> ResolveResult<Option<Viewpoint>> {
    match table.one_of([KEYS.eye, KEYS.view])? {
        [Some(value), _] => {
            let eye = value.point()?;
            if eye.distance(target.unwrap_or(DVec3::ZERO)) < 1e-100 {
                let message = "`eye` and `target` are the same point, so the camera looks nowhere";
                let help = "move one of them; `target` is the origin by default";
                return Err(value.node.error(message, help));
            }
            Ok(Some(Viewpoint::Eye(eye)))
        }
        [_, Some(view)] if view.node.is_table() => {
            let (angles, keys) = (view.table::<ViewAngles>()?, ViewAngles::KEYS);
            let azimuth = angles.required(keys.azimuth)?.number()?;
            let elevation = angles.required(keys.elevation)?.number()?;
            Ok(Some(Viewpoint::Angles { azimuth, elevation }))
        }
        [_, view] => view.map(|name| name.keyword(&VIEWS)).transpose(),
    }
}

fn lens(table: &TableReader, projection: Option<Projection>) -> ResolveResult<Option<Lens>> {
    Ok(match table.one_of([KEYS.window, KEYS.fov])? {
        [Some(window), _] => {
            let (sides, keys) = (window.table::<Rectangle>()?, Rectangle::KEYS);
            let [x, y] = [keys.x, keys.y].map(|key| sides.required(key)?.range());
            Some(Lens::Window(Rect::from_ranges(x?, y?)))
        }
        [_, Some(fov)] if matches!(projection, Some(Projection::Perspective { .. })) => {
            let is_valid = |angle: f64| angle > 1e-12 && angle < 180.0;
            Some(Lens::FieldOfView(fov.number_where("an angle between 0 and 180", is_valid)?))
        }
        _ => None,
    })
}

fn viewport(value: ValueReader) -> ResolveResult<Rect> {
    let (sides, keys) = (value.table::<Rectangle>()?, Rectangle::KEYS);
    let fractions = |range: ValueReader| range.range().and(range.pair(ValueReader::fraction));
    let [x, y] = [keys.x, keys.y].map(|key| sides.read_or(key, fractions, [0.0, 1.0]));
    Ok(Rect::from_ranges(x?, y?))
}

fn proportions(value: ValueReader) -> ResolveResult<DVec3> {
    let sides = value.point()?;
    if sides.min_element() <= 1e-6 * sides.max_element().abs() {
        return Err(value.node.mismatch("three positive sides", "[1, 1, 0.7]"));
    }
    Ok(sides)
}
