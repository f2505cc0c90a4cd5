//! A quick count of what a scene would make, so that too much is refused before any is made.
//!
//! Only the keys that decide an amount are read. Where none of them uses a repeat's counter, one
//! copy stands for all; where one does, each copy is counted until a limit is passed. What cannot
//! be worked out counts as nothing, and is left for the walk, which keeps an exact tally.

use super::field::{Env, Field, Reading};
use super::repeat::Loop;
use super::tally::Tally;
use crate::document::Node;
use crate::limits;

/// The scene will be refused anyway, and each error costs a search for its place.
const MOST_ERRORS: usize = 20;

/// Counts the objects of a list. The only errors are limits that they pass.
pub fn count(list: Field) -> Reading<Tally> {
    count_within(list, 0)
}

fn count_within(list: Field, depth: u64) -> Reading<Tally> {
    let mut total = Tally::default();
    if depth > limits::NESTING.most {
        return Ok(total);
    }
    let errors = &list.env.context.errors;
    for entry in list.node.children().take_while(|_| errors.count() < MOST_ERRORS) {
        let repeat = entry.get("repeat").map(|repeat| Loop::all(list.env.field(repeat)));
        let loops = repeat.and_then(|loops| errors.attempt(loops)).unwrap_or_default();
        total = checked(total + copies(list.env.field(entry), &loops, depth)?, entry)?;
    }
    Ok(total)
}

fn copies(entry: Field, loops: &[Loop], depth: u64) -> Reading<Tally> {
    let Some((outer, inner)) = loops.split_first() else { return object(entry, depth) };
    let errors = &entry.env.context.errors;
    let steps = errors.attempt(outer.steps(entry.env)).unwrap_or_default();
    let count = steps.end.abs_diff(steps.start);
    let least = checked(Tally::objects(count.max(1)), outer.range)?;
    let (mut total, failures) = (Tally::default(), errors.count());
    for step in steps {
        let counter = outer.counter(step, entry.env);
        let env = Env { counter: Some(&counter), ..entry.env };
        let one = copies(env.field(entry.node), inner, depth)?;
        if !counter.was_read() {
            return checked(one.times(count), outer.range);
        }
        total = checked(total + one, outer.range)?;
        if errors.count() > failures {
            break;
        }
    }
    Ok(if count == 0 { least } else { total })
}

fn object(entry: Field, depth: u64) -> Reading<Tally> {
    let (mut own, mut children, mut is_numbered) = (Tally::default(), Tally::default(), false);
    for (key, value) in entry.node.entries() {
        let (name, field) = (key.as_text().unwrap_or(""), entry.env.field(value));
        if name == "object" {
            children = count_within(field, depth + 1)?;
            continue;
        }
        is_numbered |= name == "labels" && !value.is_list();
        own = own
            + entry.env.context.errors.attempt(key_count(name, field, entry)).unwrap_or_default();
        if entry.env.counter.is_some() {
            own.source += value.weight();
        }
    }
    Ok(own + children + Tally::objects(1 + if is_numbered { own.points } else { 0 }))
}

/// What one key of an `object` adds.
fn key_count(name: &str, field: Field, object: Field) -> Reading<Tally> {
    let (none, length) = (Tally::default(), field.node.children().len() as u64);
    let text = || field.node.as_text().unwrap_or("");
    let grid = |sides: [usize; 2]| {
        let [across, along] = sides.map(|points| points as u64 - 1);
        Tally { triangles: across.saturating_mul(along).saturating_mul(2), ..none }
    };
    let is_mesh = || object.node.get("type").map(|it| object.env.field(it).lookup(&[("mesh", ())]));
    Ok(match name {
        "points" if field.node.is_list() => Tally { points: length, ..none },
        "points" => Tally { points: field.points_with_breaks()?.len() as u64, ..none },
        "d" => {
            let numbers = text().split(|c: char| !c.is_ascii_digit() && c != '.');
            Tally { points: numbers.filter(|it| !it.is_empty()).count() as u64 / 2, ..none }
        }
        "text" => Tally { letters: text().len() as u64, ..none },
        "faces" => Tally { triangles: length, ..none },
        "samples" => grid(field.one_or_two(|count| count.count(2))?),
        "heights" => field.heights().map(|heights| grid([heights.x.len(), heights.y.len()]))?,
        "file" if is_mesh().flatten().is_some() => {
            let model = field.env.context.files.model(&field.path()?)?;
            let points = model.points.len() + model.lines.iter().map(Vec::len).sum::<usize>();
            Tally { triangles: model.mesh.triangles.len() as u64, points: points as u64, ..none }
        }
        _ => none,
    })
}

fn checked(tally: Tally, node: Node) -> Reading<Tally> {
    tally.check().map_err(|error| node.locate(error))
}
