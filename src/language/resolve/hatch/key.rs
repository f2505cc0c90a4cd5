//! Reads the `hatch` key, and warns where it has no effect.

use std::collections::BTreeSet;

use super::objects::objects_and_copies;
use crate::base::error::NodeId;
use crate::language::resolve::context::ResolveContext;
use crate::language::resolve::source::SceneSource;
use crate::language::resolve::table_reader::TableReader;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::families::TYPE_KEY;
use crate::language::schema::{KeySet, style};
use crate::language::syntax::NodeValue;
use crate::scene::{Hatch, ResolvedScene, Shape};

/// A `hatch` as it is written. The fields are those of [`Hatch`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HatchSpec {
    pub angle: Option<f64>,
    pub spacing: Option<f64>,
    pub source: Option<NodeId>,
}

impl HatchSpec {
    /// Reads a value of `owner`, which is an object or a named style. `false` gives `None`.
    pub fn read(value: ValueReader, owner: &TableReader) -> ResolveResult<Option<Self>> {
        let (angle, spacing) = match value.node.value() {
            NodeValue::Flag(false) => return Ok(None),
            NodeValue::Flag(true) => (None, None),
            NodeValue::Number(_) | NodeValue::Text(_) => (Some(value.number()?), None),
            NodeValue::Table(_) => {
                let (table, keys) = (value.table::<style::Hatch>()?, style::Hatch::KEYS);
                (table.read(keys.angle, ValueReader::number)?, table.read(keys.spacing, spacing)?)
            }
            _ => {
                let example = r#"true, 30, or { angle = 30, spacing = "2mm" }"#;
                return Err(value.node.mismatch("true, false, an angle or a table", example));
            }
        };
        let source = owner.get(TYPE_KEY.name).map(|_| value.node.id());
        Ok(Some(Self { angle, spacing, source }))
    }
}

fn spacing(value: ValueReader) -> ResolveResult<f64> {
    let expected = format_args!("a spacing no finer than the limit of {} px", Hatch::MIN_SPACING);
    value.ensure(value.offset()?, expected, |spacing| spacing >= Hatch::MIN_SPACING)
}

/// Warns of each `hatch` that reaches only solids that nothing cuts.
pub fn warn_unused(scene: &ResolvedScene, source: &SceneSource, context: &ResolveContext) {
    let mut unused = BTreeSet::new();
    for object in scene.all_objects() {
        if let Shape::Solid(solid) = &object.shape {
            let hatches = solid.parts.iter().map(|part| &part.hatch).chain([&solid.hatch]);
            unused.extend(hatches.flatten().filter_map(|hatch| hatch.source));
        }
    }
    if unused.is_empty() {
        return;
    }
    let drawn = objects_and_copies(scene).flat_map(|(_, object)| object.hatches());
    for id in drawn.filter_map(|hatch| hatch.source) {
        unused.remove(&id);
    }
    for node in unused.into_iter().filter_map(|id| source.node_at(id)) {
        let help = "cut a closed solid with clip = { at, normal }, or give `hatch` to a cutter";
        context.warn(node, "`hatch` has no effect on a solid that has no cut face", help);
    }
}
