//! The keys `clip` and `transform` of an object, which lead from its coordinates to its group's.

use super::table_reader::TableReader;
use super::{clip, transform};
use crate::language::schema::families::ObjectKeys;
use crate::language::schema::{KeySet, Keys};
use crate::scene::modifiers::Placement;
use crate::scene::{BoundsAccuracy, Object, Shape};

const KEYS: Keys<ObjectKeys> = ObjectKeys::KEYS;

/// The placement of the object in `table`, whose group has the `outer` one. Errors are reported.
pub fn read(table: &TableReader, outer: Placement) -> Placement {
    let moved = table.read_or_report(KEYS.transform, |steps| transform::before(steps, &outer));
    let moved = moved.unwrap_or(outer);
    table.read_or_report(KEYS.clip, |value| clip::before(value, &moved)).unwrap_or(moved)
}

/// Warns if the `objects` that `table` has made are left with nothing, or with nothing to cap.
pub fn warn_of_no_effect(table: &TableReader, objects: &[Object]) {
    let (context, clips) = (table.env.context, table.get(KEYS.clip));
    if let Some(value) = clips
        && !objects.iter().any(|object| matches!(object.shape, Shape::Solid(_)))
    {
        clip::warn_of_cap_fills(value);
    }
    // Some copies of a repeat, or some frames of an animation, may well be empty.
    let is_empty = || {
        table.env.is_read_once()
            && objects.iter().all(|object| object.bounds(BoundsAccuracy::Hull).is_empty())
    };
    match (clips, table.get(KEYS.transform)) {
        (Some(value), _) if is_empty() => {
            let help = "a plane removes the side that its `normal` points to, and a condition keeps \
                        where it holds, both before `transform`";
            context.warn(value.node, "nothing of this object is left", help);
        }
        (None, Some(steps)) if transform::may_be_projective(steps) && is_empty() => {
            let help = "move it off the plane that `matrix` sends to infinity, or to the side of \
                        `from` on which the plane of `project` is";
            context.warn(steps.node, "no point of this object has an image", help);
        }
        _ => {}
    }
}
