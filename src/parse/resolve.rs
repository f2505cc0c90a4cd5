//! A script at one moment of time, to a still.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::canvas::{self, Theme};
use super::context::{Context, Named, Variable};
use super::field::{Env, Field, Reading};
use super::fields::Fields;
use super::script::Script;
use super::settings::{self, Animation};
use super::walk::{Heritage, Walk};
use super::{camera, shapes};
use crate::camera::Camera;
use crate::compare::Tolerance;
use crate::document::Node;
use crate::error::closest;
use crate::format::document::{ANIMATION, CAMERA, CANVAS, PANEL, ROOT, TEST};
use crate::format::style;
use crate::input::Up;
use crate::scene::{Panel, Shape, Still};
use crate::{Diagnostic, Error, Result, limits};

/// A curve may be used before it is declared, which takes another pass for each link of a chain.
const MOST_PASSES: usize = 16;

pub struct Resolved {
    pub still: Still,
    pub animation: Option<Animation>,
    pub tolerance: Option<Tolerance>,
    pub warnings: Vec<Diagnostic>,
}

type Ids = BTreeMap<Arc<str>, Named>;

impl Script {
    /// The scene at `time`, which matters only if it is animated.
    pub fn resolve(&self, time: f64) -> Result<Resolved> {
        let lists =
            self.sections("object").chain(self.panels().filter_map(|panel| panel.get("object")));
        if lists.into_iter().any(has_repeat) {
            let context = self.context(time, Ids::new())?;
            if self.read(&context, true).is_none() {
                return Err(Error::new(context.errors.take()));
            }
        }
        let (mut ids, mut missed_before, mut pass) = (Ids::new(), BTreeSet::new(), 0);
        loop {
            pass += 1;
            let context = self.context(time, ids)?;
            let resolved = self.read(&context, false);
            let (errors, missed) = (context.errors.take(), context.missed.take());
            ids = context.ids.take();
            let may_improve =
                missed != missed_before && missed.iter().any(|id| ids.contains_key(&**id));
            match resolved {
                Some(resolved) if errors.is_empty() => return Ok(resolved),
                Some(_) if may_improve && pass < MOST_PASSES => missed_before = missed,
                _ => return Err(Error::new(errors)),
            }
        }
    }

    fn panels(&self) -> impl Iterator<Item = Node<'_>> {
        self.sections("panel").filter(|panels| panels.is_list()).flat_map(Node::children)
    }

    fn context(&self, time: f64, ids: Ids) -> Reading<Context<'_>> {
        let declared = self.sections("vars").flat_map(Node::entries);
        let declared =
            declared.map(|(name, node)| (name.as_text().unwrap_or(""), Variable::new(node)));
        let mut variables: BTreeMap<_, _> = declared.collect();
        let is_animated = self.sections("animation").next().is_some();
        if let Some(variable) = variables.get("time").filter(|_| is_animated) {
            return Err(variable.node.error("an animation sets `time` itself", "use another name"));
        }
        for (name, value) in &self.variables {
            if !variables.contains_key(&**name) && !(is_animated && name == "time") {
                let hint = closest(name, variables.keys().copied())
                    .map(|name| format!("did you mean `{name}`?"));
                let error = Diagnostic::error(format!("the scene has no variable `{name}` to set"));
                return Err(error
                    .with_help(hint.unwrap_or("declare it under [vars]".into()))
                    .in_file(self.path()));
            }
            variables.insert(name, Variable::new(Node::root(value)));
        }
        Ok(Context::new(&self.files, variables, is_animated.then_some(time), ids))
    }

    /// One pass, whose errors go to the context. It gives nothing if it stopped at a limit.
    fn read<'a>(&'a self, context: &'a Context<'a>, is_census: bool) -> Option<Resolved> {
        let (env, errors) = (Env::outermost(context), &context.errors);
        let section = |name, keys| Fields::layered(env, self.sections(name), keys);
        let root = Fields::layered(env, self.roots(), ROOT)?;
        let canvas_fields = section("canvas", CANVAS);
        let (canvas, theme) = canvas::read(canvas_fields.as_ref(), &self.overrides);
        errors.attempt(canvas::check_size(&canvas).map_err(|error| match &canvas_fields {
            Some(fields) if self.overrides.size.is_none() => {
                fields.blame(&["size", "dpi", "zoom"], error)
            }
            _ => error.in_file(self.path()),
        }));

        let styles = self.styles(env);
        let mut walk = Walk::new(&theme, &styles, is_census);
        let heritage = walk.outermost(env);
        if let Some(model) = &self.model {
            walk.objects.extend(shapes::model_objects(model, &heritage.dress, &theme, context));
        }
        self.sections("object").for_each(|list| walk.list(env.field(list), &heritage));
        let objects = std::mem::take(&mut walk.objects);
        let mut panels = self.read_panels(env, &mut walk, &heritage, &theme);
        if panels.is_empty() {
            panels.push(Panel { camera: self.camera(env, None), title: None, objects: Vec::new() });
        }
        for panel in &mut panels {
            let shown = || objects.iter().chain(&panel.objects);
            if shown().any(|it| it.legend.is_some())
                && !shown().any(|it| matches!(it.shape, Shape::Legend(_)))
            {
                let legend = shapes::plain_legend(&heritage.dress.type_only(), &theme);
                panel.objects.push(Shape::Legend(Box::new(legend)).into());
            }
        }
        if walk.is_past_limit() {
            return None;
        }
        self.check_variables(env);

        let lights =
            self.sections("light").filter_map(|list| errors.attempt(env.field(list).items()));
        let lights =
            lights.flatten().filter_map(|light| errors.attempt(settings::light(light))).collect();
        let [title, description] = ["title", "description"]
            .map(|name| root.attempt(name, Field::interpolated).map(Into::into));
        let animation =
            section("animation", ANIMATION).and_then(|it| errors.attempt(Animation::read(&it)));
        Some(Resolved {
            still: Still { canvas, title, description, lights, objects, panels },
            animation: animation.filter(|_| !context.variables.contains_key("time")),
            tolerance: section("test", TEST)
                .and_then(|it| errors.attempt(settings::tolerance(&it))),
            warnings: context.warnings.take(),
        })
    }

    fn read_panels(
        &self,
        env: Env,
        walk: &mut Walk,
        heritage: &Heritage,
        theme: &Theme,
    ) -> Vec<Panel> {
        let errors = &env.context.errors;
        let (colors_taken, id_places) = (walk.colors_taken, walk.id_places.clone());
        let lists = self.sections("panel").filter_map(|list| {
            let counted = limits::PANELS.check(list.children().len() as u64);
            errors.attempt(counted.map_err(|error| list.locate(error)).and(env.field(list).items()))
        });
        let read = |fields: Fields| {
            (walk.colors_taken, walk.id_places) = (colors_taken, id_places.clone());
            if let Some(list) = fields.get("object") {
                walk.list(list, heritage);
            }
            let dress = heritage.dress.type_only();
            let lettering = dress.lettering(theme.contrast());
            Panel {
                camera: self.camera(env, fields.node.get("camera")),
                title: fields
                    .attempt("title", |title| title.block(&dress.text))
                    .map(|it| lettering.label(&it)),
                objects: std::mem::take(&mut walk.objects),
            }
        };
        lists.flatten().filter_map(|panel| errors.attempt(panel.table(PANEL))).map(read).collect()
    }

    fn camera<'a>(&'a self, env: Env<'a>, own: Option<Node<'a>>) -> Camera {
        let fields = Fields::layered(env, self.sections("camera").chain(own), CAMERA);
        let mut camera = fields.as_ref().map_or_else(Camera::default, camera::read);
        if self.model.as_ref().is_some_and(|model| model.up == Up::Y) {
            camera.vertical = glam::DVec3::Y;
        }
        if let Some(vertical) = self.overrides.vertical {
            (camera.vertical, camera.up) = (vertical, None);
        }
        camera.viewpoint = self.overrides.viewpoint.or(camera.viewpoint);
        camera
    }

    fn styles<'a>(&'a self, env: Env<'a>) -> BTreeMap<&'a str, Vec<Node<'a>>> {
        let (mut styles, errors) = (BTreeMap::<_, Vec<_>>::new(), &env.context.errors);
        let tables =
            self.sections("style").filter_map(|it| errors.attempt(env.field(it).any_table()));
        for (name, style) in tables.flat_map(|table| table.entries()) {
            if let Some(fields) = errors.attempt(style.any_table()) {
                fields.check(style::ALL.into_iter());
                styles.entry(name).or_default().push(style.node);
            }
        }
        styles
    }

    /// Finds the errors in variables that nothing uses.
    fn check_variables<'a>(&'a self, env: Env<'a>) {
        let errors = &env.context.errors;
        let tables =
            self.sections("vars").filter_map(|it| errors.attempt(env.field(it).any_table()));
        for (name, _) in tables.flat_map(|table| table.entries()) {
            errors.attempt(env.definition(name).transpose());
        }
    }
}

fn has_repeat(list: Node) -> bool {
    list.children()
        .any(|entry| entry.get("repeat").is_some() || entry.get("object").is_some_and(has_repeat))
}
