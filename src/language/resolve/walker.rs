//! Down through groups and repeats to a flat list of objects.

use std::collections::BTreeMap;
use std::ops::Add;
use std::sync::Arc;

use glam::DAffine3;

use super::canvas::Theme;
use super::cost::Cost;
use super::ids::IdTarget;
use super::lints::{self, GuideLints};
use super::repeat::RepeatLoop;
use super::shapes::{self, ObjectReader, ObjectShapes};
use super::style::Style;
use super::table_reader::TableReader;
use super::transform;
use super::value_reader::{Env, ResolveResult, ValueReader};
use crate::base::limits;
use crate::language::schema::keywords::SPACES;
use crate::language::schema::objects::ObjectType;
use crate::language::syntax::Node;
use crate::scene::{CoordinateSpace, Object, Shape};

/// What the children of a group start from, besides its transform.
#[derive(Clone)]
pub struct InheritedState {
    pub style: Style,
    space: CoordinateSpace,
    is_overlay: bool,
    depth: u64,
    /// Whether a group round it needs a curve which is not there yet.
    is_deferred: bool,
}

pub struct ObjectWalker<'a> {
    theme: &'a Theme,
    /// The tables of each named style, one from each file that has it.
    styles: &'a BTreeMap<&'a str, Vec<Node<'a>>>,
    /// How many panels show the objects that are being added.
    pub panel_count: u64,
    cost: Cost,
    is_past_limit: bool,
    pub guides: GuideLints,
    pub palette_cursor: usize,
    pub objects: Vec<Object>,
}

impl<'a> ObjectWalker<'a> {
    pub fn new(
        theme: &'a Theme,
        styles: &'a BTreeMap<&'a str, Vec<Node<'a>>>,
        panel_count: u64,
    ) -> Self {
        let (cost, guides, objects) = Default::default();
        Self {
            theme,
            styles,
            panel_count,
            cost,
            is_past_limit: false,
            guides,
            palette_cursor: 0,
            objects,
        }
    }

    pub fn is_past_limit(&self) -> bool {
        self.is_past_limit
    }

    /// What top-level objects start from.
    pub fn top_level_state(&self, env: Env) -> InheritedState {
        let mut style = Style::default();
        self.apply_style(&mut style, "default", env);
        style.is_fill_inherited = true;
        InheritedState {
            style,
            space: CoordinateSpace::World,
            is_overlay: false,
            depth: 0,
            is_deferred: false,
        }
    }

    /// A walk of its own, with the same settings.
    pub fn fork(&self) -> Self {
        Self::new(self.theme, self.styles, self.panel_count)
    }

    /// Takes over the objects of a sibling, unless what they are depends on what came before.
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

    /// Adds objects. Errors are reported, and the walk carries on while that is of use.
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
        let kind = shapes::checked_type(&table)?;
        let loops = table.read_or("repeat", RepeatLoop::read_all, Vec::new())?;
        self.repeat(&table, kind, &loops, inherited)
    }

    fn repeat(
        &mut self,
        table: &TableReader,
        kind: &'static ObjectType,
        loops: &[RepeatLoop],
        inherited: &InheritedState,
    ) -> ResolveResult<()> {
        let Some((outer, inner)) = loops.split_first() else {
            return self.object(table, kind, inherited);
        };
        let steps = outer.steps(table.env)?;
        let at_least = Cost::objects(steps.end.abs_diff(steps.start));
        self.within_limits((self.cost + at_least).check(), outer.range)?;
        if steps.is_empty() {
            // Or else an endless nest of empty repeats would never reach a limit.
            return self.charge(Cost::objects(1), outer.range);
        }
        let errors = &table.env.context.errors;
        let failures = errors.count();
        for step in steps {
            let counter = outer.counter(step, table.env);
            let env = Env { counter: Some(&counter), ..table.env };
            self.repeat(&env.reader(table.node).any_table()?, kind, inner, inherited)?;
            if errors.count() > failures || self.is_past_limit {
                break;
            }
        }
        Ok(())
    }

    fn object(
        &mut self,
        table: &TableReader,
        kind: &'static ObjectType,
        parent: &InheritedState,
    ) -> ResolveResult<()> {
        let (env, unresolved_before) = (table.env, table.env.context.unresolved_references.get());
        let id = table.read_or_report("id", new_id);
        let mut own = self.inherit(table, kind, parent);
        let outer = env.group_transform.map_or(DAffine3::IDENTITY, |frame| **frame);
        let transform = table.read_or_report("transform", |steps| transform::compose(steps, outer));
        let transform = transform.map(Arc::new).or_else(|| env.group_transform.cloned());
        own.is_deferred |= env.context.unresolved_references.get() > unresolved_before;
        let is_deferred = own.is_deferred;
        let (space, is_overlay) = (own.space, own.is_overlay);
        let template = Object { transform, space, is_overlay, ..Shape::Group(0).into() };

        let added = if kind.name == "group" {
            self.group(table, Object { kind: Some(kind.name), id: id.clone(), ..template }, own)
        } else {
            let mut style = own.style;
            let palette = &self.theme.palette;
            if shapes::takes_palette(kind) {
                style.assign_palette_color(|| {
                    self.palette_cursor += 1;
                    palette[(self.palette_cursor - 1) % palette.len()]
                });
            }
            let reader = ObjectReader { table, kind, style: &style, theme: self.theme };
            reader.shapes().and_then(|parts| self.add(parts, &reader, &template, id.clone()))
        };
        if let Some(id) = id {
            let named = match &added {
                _ if is_deferred => IdTarget::Deferred,
                Ok(index) => self
                    .objects
                    .get(*index)
                    .and_then(Object::curve)
                    .map_or(IdTarget::NotACurve, IdTarget::Curve),
                Err(_) if env.context.unresolved_references.get() > unresolved_before => {
                    IdTarget::Deferred
                }
                Err(error) => IdTarget::Failed(error.clone()),
            };
            env.context.ids.borrow_mut().define(id, named);
        }
        added.map(drop)
    }

    /// Adds a group's children, after the group itself if it has an id. Returns where that would be.
    fn group(
        &mut self,
        table: &TableReader,
        group: Object,
        mut inherited: InheritedState,
    ) -> ResolveResult<usize> {
        inherited.depth += 1;
        inherited.style.is_fill_inherited = true;
        self.within_limits(limits::NESTING_DEPTH.check(inherited.depth), table.node)?;
        self.charge(Cost::objects(1), table.node)?;
        let (index, frame, is_listed) =
            (self.objects.len(), group.transform.clone(), group.id.is_some());
        self.objects.extend(is_listed.then_some(group));
        if let Some(children) = table.get("object") {
            self.list(
                Env { group_transform: frame.as_ref(), ..table.env }.reader(children.node),
                &inherited,
            );
        }
        if is_listed {
            self.objects[index].shape = Shape::Group(self.objects.len() - index - 1);
        }
        Ok(index)
    }

    /// Adds an object and what is drawn with it. Returns where the object itself is.
    fn add(
        &mut self,
        parts: ObjectShapes,
        reader: &ObjectReader,
        template: &Object,
        id: Option<Arc<str>>,
    ) -> ResolveResult<usize> {
        let ObjectShapes { under, main, over } = parts;
        let shapes = under.iter().chain(&over).map(Cost::of);
        self.charge(shapes.fold(Cost::of(&main), Add::add), reader.table.node)?;
        self.guides.record(&main, reader.table, reader.kind);
        let legend = reader.table.read("legend", |name| name.text_block(&reader.style.text))?;
        let object = |shape| Object { shape, ..template.clone() };
        self.objects.extend(under.into_iter().map(object));
        let index = self.objects.len();
        self.objects.push(Object { kind: Some(reader.kind.name), id, legend, ..object(main) });
        self.objects.extend(over.into_iter().map(object));
        Ok(index)
    }

    fn inherit(
        &self,
        table: &TableReader,
        kind: &ObjectType,
        parent: &InheritedState,
    ) -> InheritedState {
        let mut own = parent.clone();
        if shapes::inherits_type_only(kind) {
            own.style = own.style.font_only();
        }
        for name in table.get("style").into_iter().flat_map(ValueReader::one_or_many) {
            let known =
                name.interpolated().and_then(|text| match self.styles.contains_key(&*text) {
                    true => Ok(text),
                    false => Err(name.unknown_name("style", self.styles.keys().copied())),
                });
            if let Some(name) = table.env.context.errors.ok_or_report(known) {
                self.apply_style(&mut own.style, &name, table.env);
            }
        }
        own.style.apply(table, self.theme);
        own.space =
            table.read_or_report("space", |space| space.keyword(&SPACES)).unwrap_or(own.space);
        own.is_overlay =
            table.read_or_report("overlay", ValueReader::flag).unwrap_or(own.is_overlay);
        lints::warn_unused_style_keys(table, kind);
        own
    }

    fn apply_style(&self, style: &mut Style, name: &str, env: Env) {
        let tables = self.styles.get(name).into_iter().flatten();
        tables
            .filter_map(|&table| env.reader(table).any_table().ok())
            .for_each(|keys| style.apply(&keys, self.theme));
    }

    fn charge(&mut self, more: Cost, node: Node) -> ResolveResult<()> {
        self.cost = self.within_limits((self.cost + more.times(self.panel_count)).check(), node)?;
        Ok(())
    }

    fn within_limits<T>(&mut self, counted: ResolveResult<T>, node: Node) -> ResolveResult<T> {
        self.is_past_limit |= counted.is_err();
        counted.map_err(|error| node.locate(error))
    }
}

fn new_id(value: ValueReader) -> ResolveResult<Arc<str>> {
    let id: Arc<str> = value.interpolated()?.into();
    if !value.env.context.ids.borrow_mut().declare(&id, value.node.id()) {
        return Err(value.node.error("another object has this id", "give each its own"));
    }
    Ok(id)
}
