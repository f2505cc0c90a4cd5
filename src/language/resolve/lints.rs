//! Warnings about keys and objects that are valid but have no effect on the picture.

use std::collections::BTreeMap;

use super::context::ResolveContext;
use super::ids::PanelScope;
use super::source::SceneSource;
use super::table_reader::TableReader;
use crate::base::error::NodeId;
use crate::language::schema::KeySet;
use crate::language::schema::objects::{Legend, ObjectType};
use crate::language::schema::style::StyleGroup;
use crate::scene::{Object, Panel, ResolvedScene, Shape};

/// Every object takes every style key, so one that has no effect on it is only a warning.
pub fn warn_unused_style_keys(table: &TableReader, object_type: &ObjectType) {
    let unused = StyleGroup::all().filter(|(group, _)| !object_type.family.styles.contains(group));
    for key in unused.flat_map(|(_, keys)| keys) {
        if let Some(value) = table.get(key.name) {
            let message = format_args!("`{}` has no effect on `{}`", key.name, object_type.name);
            table.env.context.warn(value.node, message, "remove it");
        }
    }
}

/// The axes, legends and colour bars of a scene. A panel draws only the last of each type.
#[derive(Default)]
pub struct GuideLints(BTreeMap<(PanelScope, &'static str), GuideRecord>);

struct GuideRecord {
    node: NodeId,
    kind: GuideKind,
}

#[derive(Clone, Copy)]
enum GuideKind {
    Axes,
    Legend { label_count: usize },
    ColorBar,
}

impl GuideLints {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Records an object if it is a guide, and warns if it replaces another.
    pub fn record(&mut self, shape: &Shape, table: &TableReader, object_type: &ObjectType) {
        let kind = match shape {
            Shape::Axes(_) => GuideKind::Axes,
            Shape::Legend(legend) => GuideKind::Legend { label_count: legend.labels.len() },
            Shape::ColorBar(_) => GuideKind::ColorBar,
            _ => return,
        };
        let context = table.env.context;
        let guide = GuideRecord { node: table.node.id(), kind };
        if self.0.insert((context.ids.borrow().scope, object_type.name), guide).is_some() {
            let message = format_args!("this `{}` replaces an earlier one", object_type.name);
            context.warn(table.node, message, "keep one, or give each its own [[panel]]");
        }
    }

    /// Warns of each legend and colour bar that has nothing to show in any of its panels.
    pub fn warn_empty_guides(
        &self,
        scene: &ResolvedScene,
        source: &SceneSource,
        context: &ResolveContext,
    ) {
        for (&(scope, _), guide) in &self.0 {
            let Some(node) = source.node_at(guide.node) else { continue };
            let panels = scope.and_then(|index| scene.panels.get(index..=index));
            let panels = panels.unwrap_or(&scene.panels);
            let max_count = |is_wanted: fn(&Object) -> bool| {
                let count =
                    |panel: &Panel| scene.panel_objects(panel).filter(|it| is_wanted(it)).count();
                panels.iter().map(count).max().unwrap_or(0)
            };
            match guide.kind {
                GuideKind::Legend { label_count: 0 }
                    if max_count(|it| it.can_have_legend_entry() && it.legend.is_some()) == 0 =>
                {
                    let help = r#"give it `labels`, or give an object legend = "name""#;
                    context.warn(node, "this legend has nothing to name", help);
                }
                GuideKind::Legend { label_count } => {
                    let unnamed = max_count(|it| it.can_have_legend_entry() && it.legend.is_none());
                    if label_count > unnamed {
                        let message = format_args!(
                            "this legend has more labels ({label_count}) than objects to name \
                             ({unnamed})"
                        );
                        let help =
                            "give one for each curve, set of points or solid with no `legend`";
                        let labels = node.get(Legend::KEYS.labels.as_str());
                        context.warn(labels.unwrap_or(node), message, help);
                    }
                }
                GuideKind::ColorBar if max_count(|it| it.color_scale().is_some()) == 0 => {
                    let help = r#"give a solid or surface colormap = "viridis", or remove this"#;
                    context.warn(node, "this colour bar has no `colormap` to show", help);
                }
                GuideKind::ColorBar | GuideKind::Axes => {}
            }
        }
    }
}
