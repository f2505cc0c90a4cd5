//! Warnings for what is valid, but would leave no trace in the picture.

use std::collections::BTreeMap;

use super::context::Context;
use super::fields::Fields;
use super::ids::Scope;
use super::script::Script;
use crate::document::Place;
use crate::format::objects::Type;
use crate::format::style;
use crate::scene::{Object, Panel, Shape, Still};

/// Every object takes every style key, so one that does nothing for it is not an error.
pub fn warn_of_style_keys(fields: &Fields, kind: &Type) {
    for key in style::ALL.into_iter().filter(|group| !kind.family.uses(group)).flatten() {
        if let Some(field) = fields.get(key.name) {
            let message = format_args!("`{}` has no effect on `{}`", key.name, kind.name);
            fields.env.context.warn(field.node, message, "remove it");
        }
    }
}

/// The axes, legends and colour bars of a scene. A panel draws only the last of each type.
#[derive(Default)]
pub struct Frames(BTreeMap<(Scope, &'static str), Frame>);

struct Frame {
    place: Place,
    /// How many names it has to give out, if it is a legend.
    labels: Option<usize>,
}

impl Frames {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Takes note of an object if it is one of them.
    pub fn note(&mut self, shape: &Shape, fields: &Fields, kind: &Type) {
        let labels = match shape {
            Shape::Legend(legend) => Some(legend.labels.len()),
            Shape::Axes(_) | Shape::ColorBar(_) => None,
            _ => return,
        };
        let (context, frame) = (fields.env.context, Frame { place: fields.node.place(), labels });
        if self.0.insert((context.ids.borrow().scope, kind.name), frame).is_some() {
            let message = format_args!("this `{}` replaces an earlier one", kind.name);
            context.warn(fields.node, message, "keep one, or give each its own [[panel]]");
        }
    }

    /// Warns of each legend and colour bar that has nothing to show in any of its panels.
    pub fn warn_of_empty_keys(&self, still: &Still, script: &Script, context: &Context) {
        for (&(scope, kind), frame) in &self.0 {
            let Some(node) = script.node_at(frame.place) else { continue };
            let panels = scope.and_then(|index| still.panels.get(index..=index));
            let panels = panels.unwrap_or(&still.panels);
            let most = |is_wanted: fn(&Object) -> bool| {
                let count =
                    |panel: &Panel| still.shown_in(panel).filter(|it| is_wanted(it)).count();
                panels.iter().map(count).max().unwrap_or(0)
            };
            match frame.labels {
                Some(0) if most(|it| it.can_be_named() && it.legend.is_some()) == 0 => {
                    let help = r#"give it `labels`, or give an object legend = "name""#;
                    context.warn(node, "this legend has nothing to name", help);
                }
                Some(labels) => {
                    let unnamed = most(|it| it.can_be_named() && it.legend.is_none());
                    if labels > unnamed {
                        let message = format_args!(
                            "this legend has more labels ({labels}) than objects to name ({unnamed})"
                        );
                        let help =
                            "give one for each curve, set of points or solid with no `legend`";
                        context.warn(node.get("labels").unwrap_or(node), message, help);
                    }
                }
                None if kind == "colorbar" && most(|it| it.color_scale().is_some()) == 0 => {
                    let help = r#"give a solid or surface colormap = "viridis", or remove this"#;
                    context.warn(node, "this colour bar has no `colormap` to show", help);
                }
                None => {}
            }
        }
    }
}
