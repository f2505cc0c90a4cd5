//! Expands groups and repeats into a flat list of objects.

use std::ops::Add;
use std::sync::Arc;

use super::budget::Cost;
use super::ids::IdTarget;
use super::inherited::{InheritedState, StyleSheet};
use super::lints::GuideLints;
use super::operand::Operand;
use super::placement;
use super::repeat::RepeatLoop;
use super::shapes::{self, ObjectReader, ObjectShapes, TypeReader};
use super::style::Style;
use super::table_reader::TableReader;
use super::value_reader::{Env, ResolveResult, ValueReader};
use crate::base::{limits, memory};
use crate::language::schema::families::{FamilyRole, ObjectKeys};
use crate::language::schema::objects::{Group, ObjectType};
use crate::language::schema::{KeySet, Keys};
use crate::language::syntax::Node;
use crate::scene::modifiers::{Placement, frame_together};
use crate::scene::{Object, Shape};

const KEYS: Keys<ObjectKeys> = ObjectKeys::KEYS;

pub struct ObjectWalker<'a> {
    pub styles: StyleSheet<'a>,
    /// How many panels show the objects that are being added.
    pub panel_count: u64,
    cost: Cost,
    is_past_limit: bool,
    pub guides: GuideLints,
    /// How many colours have been taken from the palette.
    pub palette_cursor: usize,
    pub objects: Vec<Object>,
    /// The solids of the child of a boolean that is being read.
    pub(super) operands: Vec<Operand>,
}

impl<'a> ObjectWalker<'a> {
    pub fn new(styles: StyleSheet<'a>, panel_count: u64) -> Self {
        let (cost, guides, objects, operands) = Default::default();
        Self {
            styles,
            panel_count,
            cost,
            is_past_limit: false,
            guides,
            palette_cursor: 0,
            objects,
            operands,
        }
    }

    pub fn is_past_limit(&self) -> bool {
        self.is_past_limit
    }

    /// An empty walker with the same settings, to read part of a list on another thread.
    pub fn fork(&self) -> Self {
        Self::new(self.styles, self.panel_count)
    }

    /// Appends the objects of a fork. Returns `false`, and changes nothing, if they depend on
    /// earlier objects or would pass a limit.
    pub fn merge(&mut self, mut fork: Self) -> bool {
        let is_independent =
            fork.palette_cursor == 0 && fork.guides.is_empty() && !self.is_past_limit;
        let Some(cost) = (self.cost + fork.cost).check().ok().filter(|_| is_independent) else {
            return false;
        };
        self.cost = cost;
        self.objects.append(&mut fork.objects);
        true
    }

    pub fn list(&mut self, list: ValueReader, inherited: &InheritedState) {
        if let Some(entries) = list.env.context.errors.ok_or_report(list.items()) {
            self.entries(entries.map(|entry| entry.node), list.env, inherited);
        }
    }

    /// Adds objects, and reports their errors. It stops at a limit, or when the error list is full
    /// unless another pass will need the ids of the remaining objects.
    pub fn entries<'n>(
        &mut self,
        entries: impl ExactSizeIterator<Item = Node<'n>>,
        env: Env<'n>,
        inherited: &InheritedState,
    ) {
        let context = env.context;
        self.objects.reserve(entries.len());
        for entry in entries {
            if self.is_past_limit
                || (context.errors.is_full() && context.unresolved_references.get() == 0)
            {
                break;
            }
            context.errors.ok_or_report(self.entry(env.reader(entry), inherited));
        }
    }

    fn entry(&mut self, entry: ValueReader, inherited: &InheritedState) -> ResolveResult<()> {
        let table = entry.any_table()?;
        let object_type = shapes::checked_type(&table)?;
        let loops = table.read_or(KEYS.repeat, RepeatLoop::read_all, Vec::new())?;
        let start = self.objects.len();
        self.repeat(&table, object_type, &loops, inherited)?;
        if inherited.depth == 0 {
            frame_together(&mut self.objects[start..]);
        }
        Ok(())
    }

    fn repeat(
        &mut self,
        table: &TableReader,
        object_type: &'static ObjectType,
        loops: &[RepeatLoop],
        inherited: &InheritedState,
    ) -> ResolveResult<()> {
        let Some((outer, inner)) = loops.split_first() else {
            return self.object(table, object_type, inherited);
        };
        let steps = outer.steps(table.env)?;
        let at_least = Cost::objects(steps.end.abs_diff(steps.start));
        self.within_limits((self.cost + at_least).check(), outer.range)?;
        if steps.is_empty() {
            // An empty repeat has a cost too, or else enclosing loops could run without limit.
            return self.charge(Cost::objects(1), outer.range);
        }
        let errors = &table.env.context.errors;
        let errors_before = errors.count();
        for step in steps {
            let counter = outer.counter(step, table.env);
            let env = Env { counter: Some(&counter), ..table.env };
            self.repeat(&env.reader(table.node).any_table()?, object_type, inner, inherited)?;
            if errors.count() > errors_before || self.is_past_limit {
                break;
            }
        }
        Ok(())
    }

    fn object(
        &mut self,
        table: &TableReader,
        object_type: &'static ObjectType,
        parent: &InheritedState,
    ) -> ResolveResult<()> {
        let (env, unresolved_before) = (table.env, table.env.context.unresolved_references.get());
        let id = table.read_or_report(KEYS.id, new_id);
        let mut own = self.styles.inherit(table, object_type, parent);
        own.placement = placement::read(table, own.placement);
        own.operand_placement = own.operand_placement.map(|outer| placement::read(table, outer));
        own.is_deferred |= env.context.unresolved_references.get() > unresolved_before;
        let is_deferred = own.is_deferred;
        let (space, is_overlay) = (own.space, own.is_overlay);
        let template = Object { space, is_overlay, ..Shape::Group(0).into() };
        let start = self.objects.len();

        let type_reader = TypeReader::of(object_type.kind);
        let added = match type_reader {
            Some(type_reader) => {
                let style = self.with_palette_color(own.style.clone(), object_type);
                let reader =
                    ObjectReader { table, object_type, style: &style, theme: self.styles.theme };
                let shapes = self.read_shapes(type_reader, &reader, &own);
                shapes.and_then(|shapes| {
                    self.add(shapes, &reader, &template, &own.placement, id.clone())
                })
            }
            None => {
                let group = Object { kind: Some(object_type.name), id: id.clone(), ..template };
                self.group(table, group, own)
            }
        };
        if added.is_ok() && !is_deferred {
            placement::warn_of_no_effect(table, &self.objects[start..]);
        }
        if let Some(id) = id {
            let has_deferred_operand = matches!(type_reader, Some(TypeReader::Boolean(_)))
                && env.context.unresolved_references.get() > unresolved_before;
            let target = match &added {
                _ if is_deferred || has_deferred_operand => IdTarget::Deferred,
                Ok(index) => env.context.ids.borrow().target(&id, &self.objects[*index..]),
                Err(_) if env.context.unresolved_references.get() > unresolved_before => {
                    IdTarget::Deferred
                }
                Err(error) => IdTarget::Failed(error.clone()),
            };
            env.context.ids.borrow_mut().define(id, target);
        }
        added.map(drop)
    }

    fn read_shapes(
        &mut self,
        type_reader: TypeReader,
        reader: &ObjectReader,
        own: &InheritedState,
    ) -> ResolveResult<ObjectShapes> {
        let shapes = match type_reader {
            TypeReader::Outline(read) => reader.styled_outline(read(reader)?)?,
            TypeReader::Shape(read) => read(reader)?.into(),
            TypeReader::Composite(read) => read(reader)?,
            TypeReader::Boolean(operation) => {
                return self.boolean(operation, reader, own).map(ObjectShapes::from);
            }
        };
        if let Some(placement) = &own.operand_placement {
            self.add_operand(&shapes.main, placement, reader)?;
        }
        Ok(shapes)
    }

    fn with_palette_color(&mut self, mut style: Style, object_type: &ObjectType) -> Style {
        if !matches!(object_type.family.role, FamilyRole::Annotation | FamilyRole::Guide) {
            style.assign_palette_color(|| {
                self.palette_cursor += 1;
                self.styles.theme.palette
                    [(self.palette_cursor - 1) % self.styles.theme.palette.len()]
            });
        }
        style
    }

    /// Adds a group's children. The group itself is added before them only if it has an id. Returns
    /// the index that it has or would have.
    fn group(
        &mut self,
        table: &TableReader,
        group: Object,
        mut inherited: InheritedState,
    ) -> ResolveResult<usize> {
        self.enter(table, &mut inherited)?;
        self.charge(Cost::objects(1), table.node)?;
        let (index, is_listed) = (self.objects.len(), group.id.is_some());
        self.objects.extend(is_listed.then_some(group));
        if let Some(children) = table.get(Group::KEYS.object) {
            self.list(inherited.frame().env(table.env).reader(children.node), &inherited);
        }
        if is_listed {
            self.objects[index].shape = Shape::Group(self.objects.len() - index - 1);
        }
        Ok(index)
    }

    /// Turns the state of the object in `table` into that of its children.
    pub(super) fn enter(
        &mut self,
        table: &TableReader,
        state: &mut InheritedState,
    ) -> ResolveResult<()> {
        state.depth += 1;
        state.style.mark_inherited();
        self.within_limits(limits::NESTING_DEPTH.check(state.depth), table.node)
    }

    /// Adds an object with its constructions and labels. Returns the index of the object itself.
    fn add(
        &mut self,
        shapes: ObjectShapes,
        reader: &ObjectReader,
        template: &Object,
        placement: &Placement,
        id: Option<Arc<str>>,
    ) -> ResolveResult<usize> {
        let ObjectShapes { under, main, over } = shapes;
        let extras = under.iter().chain(&over).map(Cost::of);
        self.charge(extras.fold(Cost::of(&main), Add::add), reader.table.node)?;
        self.guides.record(&main, reader.table, reader.object_type);
        let legend = reader.legend_entry()?;
        let object = |shape| placement.apply(Object { shape, ..template.clone() });
        self.objects.extend(under.into_iter().map(object));
        let index = self.objects.len();
        self.objects.push(Object {
            kind: Some(reader.object_type.name),
            id,
            legend,
            source: Some(reader.table.node.id()),
            ..object(main)
        });
        self.objects.extend(over.into_iter().map(object));
        Ok(index)
    }

    fn charge(&mut self, more: Cost, node: Node) -> ResolveResult<()> {
        let more = more.times(self.panel_count);
        self.cost = self.within_limits((self.cost + more).check(), node)?;
        self.within_limits(memory::check_growth(self.cost.memory(), more.memory()), node)
    }

    pub(super) fn within_limits<T>(
        &mut self,
        checked: ResolveResult<T>,
        node: Node,
    ) -> ResolveResult<T> {
        self.is_past_limit |= checked.is_err();
        checked.map_err(|error| node.locate(error))
    }
}

/// Reads an `id`, and declares it.
fn new_id(value: ValueReader) -> ResolveResult<Arc<str>> {
    let id: Arc<str> = value.interpolated()?.into();
    if !value.env.context.ids.borrow_mut().declare(&id, value.node.id()) {
        return Err(value.node.error("another object has this id", "give each its own"));
    }
    Ok(id)
}
