//! Down through groups and repeats to a flat list of objects.

use std::collections::BTreeMap;
use std::ops::Add;
use std::sync::Arc;

use glam::DAffine3;

use super::canvas::Theme;
use super::dress::Dress;
use super::field::{Env, Field, Reading};
use super::fields::Fields;
use super::idle::{self, Frames};
use super::ids::Named;
use super::repeat::Loop;
use super::shapes::{self, Parts, Source};
use super::tally::Tally;
use super::transform;
use crate::document::Node;
use crate::format::objects::Type;
use crate::format::words::SPACES;
use crate::limits;
use crate::scene::{Object, Shape, Space};

/// What the children of a group start from, besides its transform.
#[derive(Clone)]
pub struct Heritage {
    pub dress: Dress,
    space: Space,
    is_overlay: bool,
    depth: u64,
    /// Whether a group round it needs a curve which is not there yet.
    is_waiting: bool,
}

pub struct Walk<'a> {
    theme: &'a Theme,
    /// The tables of each named style, one from each file that has it.
    styles: &'a BTreeMap<&'a str, Vec<Node<'a>>>,
    /// How many panels show the objects that are being added.
    pub views: u64,
    tally: Tally,
    is_past_limit: bool,
    pub frames: Frames,
    pub colors_taken: usize,
    pub objects: Vec<Object>,
}

impl<'a> Walk<'a> {
    pub fn new(theme: &'a Theme, styles: &'a BTreeMap<&'a str, Vec<Node<'a>>>, views: u64) -> Self {
        let (tally, frames, objects) = Default::default();
        Self { theme, styles, views, tally, is_past_limit: false, frames, colors_taken: 0, objects }
    }

    pub fn is_past_limit(&self) -> bool {
        self.is_past_limit
    }

    /// What top-level objects start from.
    pub fn outermost(&self, env: Env) -> Heritage {
        let mut dress = Dress::default();
        self.apply_style(&mut dress, "default", env);
        dress.is_fill_inherited = true;
        Heritage { dress, space: Space::World, is_overlay: false, depth: 0, is_waiting: false }
    }

    /// A walk of its own, with the same settings.
    pub fn sibling(&self) -> Self {
        Self::new(self.theme, self.styles, self.views)
    }

    /// Takes over the objects of a sibling, unless what they are depends on what came before.
    pub fn absorb(&mut self, mut sibling: Self) -> bool {
        let is_apart =
            sibling.colors_taken == 0 && sibling.frames.is_empty() && !self.is_past_limit;
        let Some(tally) = (self.tally + sibling.tally).check().ok().filter(|_| is_apart) else {
            return false;
        };
        self.tally = tally;
        self.objects.append(&mut sibling.objects);
        true
    }

    pub fn list(&mut self, list: Field, heritage: &Heritage) {
        if let Some(entries) = list.env.context.errors.attempt(list.items()) {
            self.entries(entries.map(|entry| entry.node), list.env, heritage);
        }
    }

    /// Adds objects. Errors are reported, and the walk carries on while that is of use.
    pub fn entries<'n>(
        &mut self,
        entries: impl ExactSizeIterator<Item = Node<'n>>,
        env: Env<'n>,
        heritage: &Heritage,
    ) {
        let context = env.context;
        self.objects.reserve(entries.len());
        for entry in entries {
            if self.is_past_limit || (context.errors.is_full() && context.misses.get() == 0) {
                break;
            }
            context.errors.attempt(self.entry(env.field(entry), heritage));
        }
    }

    fn entry(&mut self, entry: Field, heritage: &Heritage) -> Reading<()> {
        let fields = entry.any_table()?;
        let kind = shapes::checked_type(&fields)?;
        let loops = fields.or("repeat", Loop::all, Vec::new())?;
        self.repeat(&fields, kind, &loops, heritage)
    }

    fn repeat(
        &mut self,
        fields: &Fields,
        kind: &'static Type,
        loops: &[Loop],
        heritage: &Heritage,
    ) -> Reading<()> {
        let Some((outer, inner)) = loops.split_first() else {
            return self.object(fields, kind, heritage);
        };
        let steps = outer.steps(fields.env)?;
        let at_least = Tally::objects(steps.end.abs_diff(steps.start));
        self.within_limits((self.tally + at_least).check(), outer.range)?;
        if steps.is_empty() {
            // Or else an endless nest of empty repeats would never reach a limit.
            return self.count(Tally::objects(1), outer.range);
        }
        let errors = &fields.env.context.errors;
        let failures = errors.count();
        for step in steps {
            let counter = outer.counter(step, fields.env);
            let env = Env { counter: Some(&counter), ..fields.env };
            self.repeat(&env.field(fields.node).any_table()?, kind, inner, heritage)?;
            if errors.count() > failures || self.is_past_limit {
                break;
            }
        }
        Ok(())
    }

    fn object(&mut self, fields: &Fields, kind: &'static Type, parent: &Heritage) -> Reading<()> {
        let (env, misses) = (fields.env, fields.env.context.misses.get());
        let id = fields.attempt("id", new_id);
        let mut own = self.heritage(fields, kind, parent);
        let outer = env.frame.map_or(DAffine3::IDENTITY, |frame| **frame);
        let transform = fields.attempt("transform", |steps| transform::compose(steps, outer));
        let transform = transform.map(Arc::new).or_else(|| env.frame.cloned());
        own.is_waiting |= env.context.misses.get() > misses;
        let is_waiting = own.is_waiting;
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
            source.parts().and_then(|parts| self.add(parts, &source, &blank, id.clone()))
        };
        if let Some(id) = id {
            let named = match &made {
                _ if is_waiting => Named::Waiting,
                Ok(index) => self
                    .objects
                    .get(*index)
                    .and_then(Object::curve)
                    .map_or(Named::NotACurve, Named::Curve),
                Err(_) if env.context.misses.get() > misses => Named::Waiting,
                Err(error) => Named::Failed(error.clone()),
            };
            env.context.ids.borrow_mut().define(id, named);
        }
        made.map(drop)
    }

    /// Adds a group's children, after the group itself if it has an id. Returns where that would be.
    fn group(&mut self, fields: &Fields, group: Object, mut heritage: Heritage) -> Reading<usize> {
        heritage.depth += 1;
        heritage.dress.is_fill_inherited = true;
        self.within_limits(limits::NESTING.check(heritage.depth), fields.node)?;
        self.count(Tally::objects(1), fields.node)?;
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
    ) -> Reading<usize> {
        let Parts { under, main, over } = parts;
        let shapes = under.iter().chain(&over).map(Tally::of);
        self.count(shapes.fold(Tally::of(&main), Add::add), source.fields.node)?;
        self.frames.note(&main, source.fields, source.kind);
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
        idle::warn_of_style_keys(fields, kind);
        own
    }

    fn apply_style(&self, dress: &mut Dress, name: &str, env: Env) {
        let tables = self.styles.get(name).into_iter().flatten();
        tables
            .filter_map(|&table| env.field(table).any_table().ok())
            .for_each(|keys| dress.apply(&keys, self.theme));
    }

    fn count(&mut self, more: Tally, node: Node) -> Reading<()> {
        self.tally = self.within_limits((self.tally + more.times(self.views)).check(), node)?;
        Ok(())
    }

    fn within_limits<T>(&mut self, counted: Reading<T>, node: Node) -> Reading<T> {
        self.is_past_limit |= counted.is_err();
        counted.map_err(|error| node.locate(error))
    }
}

fn new_id(field: Field) -> Reading<Arc<str>> {
    let id: Arc<str> = field.interpolated()?.into();
    if !field.env.context.ids.borrow_mut().claim(&id, field.node.place()) {
        return Err(field.node.error("another object has this id", "give each its own"));
    }
    Ok(id)
}
