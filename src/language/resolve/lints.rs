//! Warnings for what is valid, but would leave no trace in the picture.

use std::collections::BTreeMap;

use super::context::ResolveContext;
use super::ids::PanelScope;
use super::source::SceneSource;
use super::table_reader::TableReader;
use crate::language::schema::objects::ObjectType;
use crate::language::schema::style;
use crate::language::syntax::NodeId;
use crate::scene::{Object, Panel, ResolvedScene, Shape};

/// Every object takes every style key, so one that does nothing for it is not an error.
pub fn warn_unused_style_keys(table: &TableReader, kind: &ObjectType) {
    for key in style::ALL.into_iter().filter(|group| !kind.family.uses(group)).flatten() {
        if let Some(value) = table.get(key.name) {
            let message = format_args!("`{}` has no effect on `{}`", key.name, kind.name);
            table.env.context.warn(value.node, message, "remove it");
        }
    }
}

/// The axes, legends and colour bars of a scene. A panel draws only the last of each type.
#[derive(Default)]
pub struct GuideLints(BTreeMap<(PanelScope, &'static str), GuideRecord>);

struct GuideRecord {
    node: NodeId,
    /// How many names it has to give out, if it is a legend.
    labels: Option<usize>,
}

impl GuideLints {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes note of an object if it is one of them.
    pub fn record(&mut self, shape: &Shape, table: &TableReader, kind: &ObjectType) {
        let labels = match shape {
            Shape::Legend(legend) => Some(legend.labels.len()),
            Shape::Axes(_) | Shape::ColorBar(_) => None,
            _ => return,
        };
        let (context, guide) = (table.env.context, GuideRecord { node: table.node.id(), labels });
        if self.0.insert((context.ids.borrow().scope, kind.name), guide).is_some() {
            let message = format_args!("this `{}` replaces an earlier one", kind.name);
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
        for (&(scope, kind), guide) in &self.0 {
            let Some(node) = source.node_at(guide.node) else { continue };
            let panels = scope.and_then(|index| scene.panels.get(index..=index));
            let panels = panels.unwrap_or(&scene.panels);
            let max_count = |is_wanted: fn(&Object) -> bool| {
                let count =
                    |panel: &Panel| scene.panel_objects(panel).filter(|it| is_wanted(it)).count();
                panels.iter().map(count).max().unwrap_or(0)
            };
            match guide.labels {
                Some(0)
                    if max_count(|it| it.can_have_legend_entry() && it.legend.is_some()) == 0 =>
                {
                    let help = r#"give it `labels`, or give an object legend = "name""#;
                    context.warn(node, "this legend has nothing to name", help);
                }
                Some(labels) => {
                    let unnamed = max_count(|it| it.can_have_legend_entry() && it.legend.is_none());
                    if labels > unnamed {
                        let message = format_args!(
                            "this legend has more labels ({labels}) than objects to name ({unnamed})"
                        );
                        let help =
                            "give one for each curve, set of points or solid with no `legend`";
                        context.warn(node.get("labels").unwrap_or(node), message, help);
                    }
                }
                None if kind == "colorbar" && max_count(|it| it.color_scale().is_some()) == 0 => {
                    let help = r#"give a solid or surface colormap = "viridis", or remove this"#;
                    context.warn(node, "this colour bar has no `colormap` to show", help);
                }
                None => {}
            }
        }
    }
}
