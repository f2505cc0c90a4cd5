//! What an object inherits from its groups and its named styles.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DAffine3, DMat4};

use super::canvas::Theme;
use super::lints;
use super::style::Style;
use super::table_reader::TableReader;
use super::value_reader::{Env, ValueReader};
use crate::language::schema::KeySet;
use crate::language::schema::families::{FamilyRole, ObjectKeys};
use crate::language::schema::keywords::SPACES;
use crate::language::schema::objects::ObjectType;
use crate::language::syntax::Node;
use crate::scene::CoordinateSpace;
use crate::scene::modifiers::Placement;

/// What the children of a group inherit from it.
#[derive(Clone)]
pub struct InheritedState {
    pub style: Style,
    /// Leads to the coordinates of the world.
    pub placement: Placement,
    /// Inside a boolean, leads to its coordinates. Its solids are combined there, where faces that
    /// were written as flush have not been rounded apart.
    pub operand_placement: Option<Placement>,
    pub space: CoordinateSpace,
    pub is_overlay: bool,
    pub depth: u64,
    /// Whether an enclosing group refers to a curve that is not defined yet.
    pub is_deferred: bool,
}

#[derive(Clone, Copy)]
pub struct StyleSheet<'a> {
    pub theme: &'a Theme,
    /// The tables of each named style, one from each file that has it.
    pub named: &'a BTreeMap<&'a str, Vec<Node<'a>>>,
}

/// The coordinates of a group, into which its children bring the objects that they name.
pub struct GroupFrame {
    transform: Arc<DAffine3>,
    map: Option<DMat4>,
}

impl InheritedState {
    pub fn frame(&self) -> GroupFrame {
        let matrix = self.placement.matrix();
        let map = (self.placement.map_count() > 0).then_some(matrix);
        GroupFrame { transform: Arc::new(DAffine3::from_mat4(matrix)), map }
    }
}

impl GroupFrame {
    pub fn env<'a>(&'a self, outer: Env<'a>) -> Env<'a> {
        Env { group_transform: Some(&self.transform), group_map: self.map.as_ref(), ..outer }
    }
}

impl StyleSheet<'_> {
    /// What top-level objects inherit.
    pub fn top_level_state(&self, env: Env) -> InheritedState {
        let mut style = Style::default();
        self.apply_style(&mut style, "default", env);
        style.mark_inherited();
        InheritedState {
            style,
            placement: Placement::default(),
            operand_placement: None,
            space: CoordinateSpace::World,
            is_overlay: false,
            depth: 0,
            is_deferred: false,
        }
    }

    /// The state of the object in `table`, whose group passes on `parent`.
    pub fn inherit(
        &self,
        table: &TableReader,
        object_type: &ObjectType,
        parent: &InheritedState,
    ) -> InheritedState {
        let mut own = parent.clone();
        if object_type.family.role == FamilyRole::Guide {
            own.style = own.style.font_only();
        }
        for name in table.get(ObjectKeys::KEYS.style).into_iter().flat_map(ValueReader::one_or_many)
        {
            let known =
                name.interpolated().and_then(|text| match self.named.contains_key(&*text) {
                    true => Ok(text),
                    false => Err(name.unknown_name("style", self.named.keys().copied())),
                });
            if let Some(name) = table.env.context.errors.ok_or_report(known) {
                self.apply_style(&mut own.style, &name, table.env);
            }
        }
        own.style.apply(table, self.theme);
        own.space = table
            .read_or_report(ObjectKeys::KEYS.space, |space| space.keyword(&SPACES))
            .unwrap_or(own.space);
        own.is_overlay = table
            .read_or_report(ObjectKeys::KEYS.overlay, ValueReader::flag)
            .unwrap_or(own.is_overlay);
        lints::warn_unused_style_keys(table, object_type);
        own
    }

    fn apply_style(&self, style: &mut Style, name: &str, env: Env) {
        let tables = self.named.get(name).into_iter().flatten();
        tables
            .filter_map(|&table| env.reader(table).any_table().ok())
            .for_each(|keys| style.apply(&keys, self.theme));
    }
}
