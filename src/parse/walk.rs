//! Down through groups and repeats to a flat list of objects.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::DAffine3;

use super::canvas::Theme;
use super::context::Named;
use super::dress::Dress;
use super::field::{Env, Field, Reading};
use super::fields::Fields;
use super::shapes::{self, Parts, Source};
use super::tally::Tally;
use super::transform;
use crate::document::Node;
use crate::format::objects::Type;
use crate::format::style;
use crate::format::words::SPACES;
use crate::scene::{Object, Shape, Space};
use crate::{Diagnostic, limits};

/// What the children of a group start from, besides its transform.
#[derive(Clone)]
pub struct Heritage {
    pub dress: Dress,
    space: Space,
    is_overlay: bool,
    depth: u64,
    /// In a census, how many objects each one stands for.
    copies: u64,
}

pub struct Walk<'a> {
    theme: &'a Theme,
    /// The tables of each named style, one from each file that has it.
    styles: &'a BTreeMap<&'a str, Vec<Node<'a>>>,
    /// Whether a repeat is run only once, to count quickly what it would make.
    is_census: bool,
    tally: Tally,
    is_past_limit: bool,
    /// Where in the source each id of this panel was given.
    pub id_places: BTreeMap<Arc<str>, (usize, usize)>,
    pub colors_taken: usize,
    pub objects: Vec<Object>,
}

impl<'a> Walk<'a> {
    pub fn new(
        theme: &'a Theme,
        styles: &'a BTreeMap<&'a str, Vec<Node<'a>>>,
        is_census: bool,
    ) -> Self {
        let (tally, id_places, objects) = Default::default();
        Self {
            theme,
            styles,
            is_census,
            tally,
            is_past_limit: false,
            id_places,
            colors_taken: 0,
            objects,
        }
    }

    pub fn is_past_limit(&self) -> bool {
        self.is_past_limit
    }

    /// What top-level objects start from.
    pub fn outermost(&self, env: Env) -> Heritage {
        let mut dress = Dress::default();
        self.apply_style(&mut dress, "default", env);
        dress.is_fill_inherited = true;
        Heritage { dress, space: Space::World, is_overlay: false, depth: 0, copies: 1 }
    }

    /// Adds the objects of a list. Errors are reported, and the walk carries on while that is of use.
    pub fn list(&mut self, list: Field, heritage: &Heritage) {
        let context = list.env.context;
        let Some(entries) = context.errors.attempt(list.items()) else { return };
        self.objects.reserve(entries.len());
        for entry in entries {
            if self.is_past_limit || (context.errors.is_full() && context.misses.get() == 0) {
                break;
            }
            context.errors.attempt(self.entry(entry, heritage));
        }
    }

    fn entry(&mut self, entry: Field, heritage: &Heritage) -> Reading<()> {
        let fields = entry.any_table()?;
        let kind = shapes::checked_type(&fields)?;
        let Some(repeat) = fields.get("repeat") else {
            return self.object(&fields, kind, heritage);
        };
        let counters: Vec<_> = repeat.any_table()?.entries().collect();
        limits::NESTING.check(counters.len() as u64).map_err(|error| repeat.node.locate(error))?;
        self.repeat(&fields, kind, &counters, heritage)
    }

    fn repeat(
        &mut self,
        fields: &Fields,
        kind: &'static Type,
        counters: &[(&str, Field)],
        heritage: &Heritage,
    ) -> Reading<()> {
        let Some((&(name, range), inner)) = counters.split_first() else {
            return self.object(fields, kind, heritage);
        };
        let [first, last] = fields.env.field(range.node).pair(Field::whole)?;
        if last < first - 1.0 {
            let message = format!("a repeat counts upward, but this runs from {first} to {last}");
            return Err(range.node.error(message, format!("write [{last}, {first}]")));
        }
        let count = (last - first + 1.0) as u64;
        let copies = heritage.copies.saturating_mul(count);
        // An empty repeat counts as one, or an endless nest of them would never reach a limit.
        let counted = if count == 0 {
            self.tally.add_objects(heritage.copies)
        } else {
            self.tally.expect_objects(copies)
        };
        self.within_limits(counted, range.node)?;
        let heritage =
            Heritage { copies: if self.is_census { copies } else { 1 }, ..heritage.clone() };
        let mut scope = [fields.env.counters, &[(name, first)]].concat();
        let context = fields.env.context;
        for step in 0..if self.is_census { count.min(1) } else { count } {
            scope[fields.env.counters.len()].1 = first + step as f64;
            let env = Env { counters: &scope, ..fields.env };
            let failures = context.errors.count();
            self.repeat(&env.field(fields.node).any_table()?, kind, inner, &heritage)?;
            if context.errors.count() > failures || self.is_past_limit {
                break;
            }
        }
        Ok(())
    }

    fn object(&mut self, fields: &Fields, kind: &'static Type, parent: &Heritage) -> Reading<()> {
        let (env, misses) = (fields.env, fields.env.context.misses.get());
        let id = fields.attempt("id", |id| self.new_id(id));
        let own = self.heritage(fields, kind, parent);
        let outer = env.frame.map_or(DAffine3::IDENTITY, |frame| **frame);
        let transform = fields.attempt("transform", |steps| transform::compose(steps, outer));
        let transform = transform.map(Arc::new).or_else(|| env.frame.cloned());
        let (space, is_overlay) = (own.space, own.is_overlay);
        let blank = Object { transform, space, is_overlay, ..Shape::Group(0).into() };

        let made = if kind.name == "group" {
            self.group(fields, Object { kind: Some(kind.name), id: id.clone(), ..blank }, own)
        } else {
            let mut dress = own.dress;
            let palette = &self.theme.palette;
            if shapes::takes_palette(kind) {
                dress.take_color(|| {
                    self.colors_taken += 1;
                    palette[(self.colors_taken - 1) % palette.len()]
                });
            }
            let source = Source { fields, kind, dress: &dress, theme: self.theme };
            source
                .parts()
                .and_then(|parts| self.add(parts, &source, &blank, id.clone(), own.copies))
        };
        if let Some(id) = id {
            let named = match &made {
                Ok(index) => self
                    .objects
                    .get(*index)
                    .and_then(Object::curve)
                    .map_or(Named::NotACurve, Named::Curve),
                Err(_) if env.context.misses.get() > misses => Named::Waiting,
                Err(error) => Named::Failed(error.clone()),
            };
            env.context.ids.borrow_mut().insert(id, named);
        }
        made.map(drop)
    }

    /// Adds a group's children, after the group itself if it has an id. Returns where that would be.
    fn group(&mut self, fields: &Fields, group: Object, mut heritage: Heritage) -> Reading<usize> {
        heritage.depth += 1;
        heritage.dress.is_fill_inherited = true;
        let counted =
            limits::NESTING.check(heritage.depth).and(self.tally.add_objects(heritage.copies));
        self.within_limits(counted, fields.node)?;
        let (index, frame, is_listed) =
            (self.objects.len(), group.transform.clone(), group.id.is_some());
        self.objects.extend(is_listed.then_some(group));
        if let Some(children) = fields.get("object") {
            self.list(Env { frame: frame.as_ref(), ..fields.env }.field(children.node), &heritage);
        }
        if is_listed {
            self.objects[index].shape = Shape::Group(self.objects.len() - index - 1);
        }
        Ok(index)
    }

    /// Adds an object and what is drawn with it. Returns where the object itself is.
    fn add(
        &mut self,
        parts: Parts,
        source: &Source,
        blank: &Object,
        id: Option<Arc<str>>,
        copies: u64,
    ) -> Reading<usize> {
        let Parts { under, main, over } = parts;
        let counted = under
            .iter()
            .chain([&main])
            .chain(&over)
            .try_for_each(|shape| self.tally.add(shape, copies));
        self.within_limits(counted, source.fields.node)?;
        let legend = source.fields.read("legend", |name| name.block(&source.dress.text))?;
        let object = |shape| Object { shape, ..blank.clone() };
        self.objects.extend(under.into_iter().map(object));
        let index = self.objects.len();
        self.objects.push(Object { kind: Some(source.kind.name), id, legend, ..object(main) });
        self.objects.extend(over.into_iter().map(object));
        Ok(index)
    }

    fn heritage(&self, fields: &Fields, kind: &Type, parent: &Heritage) -> Heritage {
        let mut own = parent.clone();
        if shapes::inherits_type_only(kind) {
            own.dress = own.dress.type_only();
        }
        for name in fields.get("style").into_iter().flat_map(Field::one_or_many) {
            let known =
                name.interpolated().and_then(|text| match self.styles.contains_key(&*text) {
                    true => Ok(text),
                    false => Err(name.not_among("style", self.styles.keys().copied())),
                });
            if let Some(name) = fields.env.context.errors.attempt(known) {
                self.apply_style(&mut own.dress, &name, fields.env);
            }
        }
        own.dress.apply(fields, self.theme);
        own.space = fields.attempt("space", |space| space.word(&SPACES)).unwrap_or(own.space);
        own.is_overlay = fields.attempt("overlay", Field::flag).unwrap_or(own.is_overlay);
        warn_of_idle_keys(fields, kind);
        own
    }

    fn apply_style(&self, dress: &mut Dress, name: &str, env: Env) {
        let tables = self.styles.get(name).into_iter().flatten();
        tables
            .filter_map(|&table| env.field(table).any_table().ok())
            .for_each(|keys| dress.apply(&keys, self.theme));
    }

    /// The copies that a repeat makes may share an id, but two objects of the source may not.
    fn new_id(&mut self, field: Field) -> Reading<Arc<str>> {
        let id: Arc<str> = field.interpolated()?.into();
        let place = field.node.identity();
        if *self.id_places.entry(id.clone()).or_insert(place) != place {
            return Err(field.node.error("another object has this id", "give each its own"));
        }
        Ok(id)
    }

    fn within_limits(&mut self, counted: Reading<()>, node: Node) -> Reading<()> {
        self.is_past_limit |= counted.is_err();
        counted.map_err(|error| node.locate(error))
    }
}

/// Every object takes every style key, so one that does nothing for it is only a warning.
fn warn_of_idle_keys(fields: &Fields, kind: &Type) {
    for key in style::ALL.into_iter().filter(|group| !kind.family.uses(group)).flatten() {
        if let Some(field) = fields.get(key.name) {
            fields.env.context.warnings.add_with(|| {
                let message = format!("`{}` has no effect on `{}`", key.name, kind.name);
                field.node.locate(Diagnostic::warning(message).with_help("remove it"))
            });
        }
    }
}
