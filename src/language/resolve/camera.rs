//! `[camera]`.

use glam::{DVec2, DVec3};

use super::table_reader::TableReader;
use super::value_reader::{ResolveResult, ValueReader};
use crate::base::{Rect, unit_vector};
use crate::geometry::camera::{Aspect, Camera, Lens, Projection, Viewpoint};
use crate::language::schema::document::{self, Rectangle, ViewAngles};
use crate::language::schema::keywords::{ASPECTS, AXIS_DIRECTIONS, PROJECTIONS, RATIOS, VIEWS};
use crate::language::schema::{KeySet, Keys, units};
use crate::scene::WrittenScale;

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
    let is_perspective = matches!(projection, Some(Projection::Perspective { .. }));
    Ok(match table.one_of([KEYS.window, KEYS.fit, KEYS.scale, KEYS.fov])? {
        [Some(window), ..] => Some(Lens::Window(rectangle(window)?)),
        [_, Some(fit), ..] => Some(Lens::Fit(rectangle(fit)?)),
        [.., Some(value), _] => scale(table, value, is_perspective)?.map(Lens::Scale),
        [.., Some(fov)] if is_perspective => {
            let is_valid = |angle: f64| angle > 1e-12 && angle < 180.0;
            Some(Lens::FieldOfView(fov.number_where("an angle between 0 and 180", is_valid)?))
        }
        _ => None,
    })
}

/// Returns `None` if a higher layer, such as a panel's camera, chooses a view that has no scale.
fn scale(
    table: &TableReader,
    value: ValueReader,
    is_perspective: bool,
) -> ResolveResult<Option<f64>> {
    refuse_ratio(value)?;
    // The limit on lengths does not apply: a scene may be a millionth of a unit across.
    let scale = value.with_unit().unwrap_or_else(|| value.number())?;
    let scale = value.ensure(scale, "a length above 0", |length| length >= 1e-100)?;
    let is_stretched = matches!(table.keyword(KEYS.aspect, &ASPECTS), Ok(Aspect::Stretch));
    let conflicts = [
        (KEYS.projection, is_perspective, "in perspective, where size depends on distance"),
        (KEYS.aspect, is_stretched, r#"with aspect = "stretch", which scales each axis apart"#),
        (KEYS.proportions, table.get(KEYS.proportions).is_some(), "with `proportions`"),
    ];
    let Some((key, _, situation)) = conflicts.into_iter().find(|conflict| conflict.1) else {
        return Ok(Some(scale));
    };
    match table.one_of([KEYS.scale, key]) {
        Ok([None, Some(_)]) => Ok(None),
        _ => Err(value.node.error(
            format!("a unit has no one length on the page {situation}"),
            format!("remove `scale` or `{key}`"),
        )),
    }
}

/// Refuses a scale such as "1:2", and gives the length to write instead.
fn refuse_ratio(value: ValueReader) -> ResolveResult<()> {
    let terms = value.node.as_text().and_then(|text| text.split_once(':'));
    let terms = terms.map(|terms| <[&str; 2]>::from(terms).map(|it| it.trim().parse::<f64>()));
    let Some([Ok(page), Ok(part)]) = terms else { return Ok(()) };
    Err(value.node.error(
        "`scale` is the length on the page of one unit, and not a ratio",
        format!(r#"for a part in millimetres, write "({page} / {part})mm""#),
    ))
}

/// How the scale of `camera`, which was read from `table`, is written.
pub fn written_scale(table: &TableReader, camera: &Camera) -> Option<WrittenScale> {
    let (scale, value) = (camera.scale()?, table.get(KEYS.scale)?);
    let measure = value.with_unit().and(value.node.as_text()).and_then(|text| {
        let (amount, pixels) = units::split(text)?;
        let unit = text[amount.len()..].trim().to_ascii_lowercase();
        // Dividing by the unit again would turn 0.1 into 0.10000000000000002.
        let amount = amount.trim().parse().unwrap_or(scale / pixels);
        matches!(&*unit, "mm" | "cm" | "in").then_some((amount, unit))
    });
    Some(WrittenScale { source: value.node.id(), measure })
}

fn rectangle(value: ValueReader) -> ResolveResult<Rect> {
    let (sides, keys) = (value.table::<Rectangle>()?, Rectangle::KEYS);
    let [x, y] = [keys.x, keys.y].map(|key| sides.required(key)?.range());
    Ok(Rect::from_ranges(x?, y?))
}

pub fn viewport(value: ValueReader) -> ResolveResult<Rect> {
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
