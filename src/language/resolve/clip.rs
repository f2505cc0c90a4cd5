//! The key `clip`: planes, and conditions on x, y and z.

use glam::DVec3;

use super::value_reader::{ResolveResult, ValueReader};
use crate::base::limits::Limit;
use crate::geometry::expr::Interval;
use crate::geometry::region::ClipRegion;
use crate::language::schema::KeySet;
use crate::language::schema::subtables::ClipPlane;
use crate::scene::modifiers::{Clip, Placement};

const CLIPS: Limit = Limit {
    max: 64,
    unit: "clips on one object, with those of its groups,",
    help: "join conditions in one formula, as in \"(x > 0) * (y > 0)\"",
};

/// The placement that applies the clips of `value`, and then `outer`.
pub fn before(value: ValueReader, outer: &Placement) -> ResolveResult<Placement> {
    let clips = read(value)?;
    let count = outer.clip_count() + clips.len();
    CLIPS.check(count as u64).map_err(|error| value.node.locate(error))?;
    Ok(clips.into_iter().rfold(outer.clone(), |outer, clip| outer.after_clip(clip)))
}

/// The clips of `value`, in the order in which they are to be applied.
pub fn read(value: ValueReader) -> ResolveResult<Vec<Clip>> {
    let items = value.check_length(CLIPS)?.one_or_many();
    let mut clips = items.map(one_clip).collect::<ResolveResult<Vec<_>>>()?;
    // A formula opens a solid, which a later plane could then not cap.
    clips.sort_by_key(|clip| !matches!(clip.region, ClipRegion::HalfSpace(_)));
    Ok(clips)
}

/// Warns of each `fill` in `value`, for an object that no plane can leave a cap on.
pub fn warn_of_cap_fills(value: ValueReader) {
    let key = ClipPlane::KEYS.fill;
    for fill in value.node.one_or_many().filter_map(|clip| clip.get(key.as_str())) {
        let message = format_args!("`{key}` has no effect here, since only solids get caps");
        value.env.context.warn(fill, message, "remove it");
    }
}

fn one_clip(value: ValueReader) -> ResolveResult<Clip> {
    if value.node.as_text().is_some() {
        return Ok(Clip { region: condition(value)?, cap_fill: None });
    } else if !value.node.is_table() {
        let examples = r#"{ at = [0, 0, 0], normal = "z" }, or "x^2 + y^2 < 1""#;
        return Err(value.node.mismatch("a plane or a condition", examples));
    }
    let (table, keys) = (value.table::<ClipPlane>()?, ClipPlane::KEYS);
    let at = table.read_or(keys.at, ValueReader::point, DVec3::ZERO)?;
    let normal = table.required(keys.normal)?.direction()?;
    let cap_fill = table.read(keys.fill, ValueReader::color)?;
    Ok(Clip { region: ClipRegion::behind(at, normal), cap_fill })
}

fn condition(value: ValueReader) -> ResolveResult<ClipRegion> {
    let (text, formula) = (value.text()?, value.formula(["x", "y", "z"])?);
    let values = formula.bounds([Interval::new(f64::NEG_INFINITY, f64::INFINITY); 3]);
    // Comparisons give 0 or 1, so their sums and products are bounded, unlike `(x < 1) * y`.
    if !text.contains(['<', '>']) || !values.width().is_finite() {
        return Err(value.node.error(
            "a `clip` formula must be a condition that holds in part of space",
            r#"compare two sides with < or >, as in "x^2 + y^2 < 1""#,
        ));
    }
    if values.width() == 0.0 && values.low != 0.0 && value.env.is_read_once() {
        let help = "write a condition on x, y or z that fails where the object is to be cut";
        value.env.context.warn(value.node, "this condition always holds, so it cuts nothing", help);
    }
    Ok(ClipRegion::formula(formula))
}
