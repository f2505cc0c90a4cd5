//! A script at one moment of time, to a still.

use std::collections::{BTreeMap, BTreeSet};

use super::canvas::{self, Theme};
use super::context::{Context, Variable};
use super::field::{Env, Field, Reading};
use super::fields::Fields;
use super::ids::Ids;
use super::script::Script;
use super::settings::{self, Animation};
use super::walk::{Heritage, Walk};
use super::{camera, shapes};
use crate::camera::Camera;
use crate::compare::Tolerance;
use crate::document::Node;
use crate::drawing::Light;
use crate::error::{Diagnostic, Error, Result, closest};
use crate::format::document::{ANIMATION, CAMERA, CANVAS, PANEL, ROOT, TEST};
use crate::format::style;
use crate::input::Up;
use crate::limits;
use crate::scene::{Panel, Shape, Still};

/// A curve may be used before it is declared, which takes another pass for each link of a chain.
const MOST_PASSES: usize = 16;

pub struct Resolved {
    pub still: Still,
    pub animation: Option<Animation>,
    pub tolerance: Option<Tolerance>,
    pub warnings: Vec<Diagnostic>,
}

impl Script {
    /// The scene at `time`, which matters only if it is animated. See [`Self::check_demand`] first.
    pub fn resolve(&self, time: f64) -> Result<Resolved> {
        let (mut ids, mut missed_before, mut pass) = (Ids::default(), BTreeSet::new(), 0);
        loop {
            pass += 1;
            let context = self.context(time, ids)?;
            let resolved = self.read(&context);
            let errors = context.errors.take();
            ids = context.ids.take();
            let missed = ids.end_pass();
            let may_improve = !missed.is_empty() && missed != missed_before && pass < MOST_PASSES;
            match resolved {
                Some(resolved) if errors.is_empty() => return Ok(resolved),
                Some(_) if may_improve => missed_before = missed,
                _ => return Err(Error::new(errors)),
            }
        }
    }

    /// `[animation]`, unless there is none or `--set time` has made the scene a still.
    pub(super) fn animation_fields<'a>(&'a self, env: Env<'a>) -> Option<Fields<'a>> {
        Fields::layered(env, self.sections("animation"), ANIMATION)
            .filter(|_| !env.context.variables.contains_key("time"))
    }

    pub(super) fn context(&self, time: f64, ids: Ids) -> Reading<Context<'_>> {
        let declared = self.sections("vars").flat_map(Node::entries);
        let declared =
            declared.map(|(name, node)| (name.as_text().unwrap_or(""), Variable::new(node)));
        let mut variables: BTreeMap<_, _> = declared.collect();
        let is_animated = self.sections("animation").next().is_some();
        if let Some(variable) = variables.get("time").filter(|_| is_animated) {
            return Err(variable.node.error("an animation sets `time` itself", "use another name"));
        }
        for (name, value) in &self.variables {
            let is_known = variables.contains_key(&**name) || (is_animated && name == "time");
            if !is_known {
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
    fn read<'a>(&'a self, context: &'a Context<'a>) -> Option<Resolved> {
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
        let mut walk = Walk::new(&theme, &styles, self.panels().count().max(1) as u64);
        let heritage = walk.outermost(env);
        if let Some(model) = &self.model {
            walk.objects.extend(shapes::model_objects(model, &heritage.dress, &theme, context));
        }
        self.sections("object")
            .for_each(|list| self.walk_shared(env.field(list), &mut walk, &heritage));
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

        if self.model.is_none() && self.roots().all(|root| root.entries().next().is_none()) {
            context.warn(root.node, "this scene is empty", "add an [[object]]");
        }
        root.attempt("$schema", Field::text);
        let [title, description] = ["title", "description"]
            .map(|name| root.attempt(name, Field::interpolated).map(Into::into));
        let still = Still { canvas, title, description, lights: self.lights(env), objects, panels };
        walk.frames.warn_of_empty_keys(&still, self, context);
        let animation = self.animation_fields(env).and_then(|fields| {
            errors.attempt(Animation::read(&fields).and_then(|it| it.on(&still.canvas, &fields)))
        });
        let tolerance =
            section("test", TEST).and_then(|it| errors.attempt(settings::tolerance(&it)));
        Some(Resolved { still, animation, tolerance, warnings: context.warnings.take() })
    }

    fn lights(&self, env: Env) -> Vec<Light> {
        let errors = &env.context.errors;
        let lists =
            self.sections("light").map(|it| env.field(it).no_longer_than(limits::LIGHTS)?.items());
        let lights = lists.filter_map(|list| errors.attempt(list)).flatten();
        lights.filter_map(|light| errors.attempt(settings::light(light))).collect()
    }

    fn read_panels(
        &self,
        env: Env,
        walk: &mut Walk,
        heritage: &Heritage,
        theme: &Theme,
    ) -> Vec<Panel> {
        let errors = &env.context.errors;
        let colors_taken = walk.colors_taken;
        let lists =
            self.sections("panel").filter_map(|list| errors.attempt(env.field(list).items()));
        let read = |(index, fields): (usize, Fields)| {
            (walk.colors_taken, walk.views) = (colors_taken, 1);
            env.context.ids.borrow_mut().scope = Some(index);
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
        let panels = lists.flatten().filter_map(|panel| errors.attempt(panel.table(PANEL)));
        panels.enumerate().map(read).collect()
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
        for (name, style) in self.named_entries("style", env) {
            if let Some(fields) = errors.attempt(style.any_table()) {
                fields.check(style::ALL.into_iter());
                styles.entry(name).or_default().push(style.node);
            }
        }
        styles
    }

    /// Finds the errors in variables that nothing uses.
    fn check_variables<'a>(&'a self, env: Env<'a>) {
        for (name, _) in self.named_entries("vars", env) {
            env.context.errors.attempt(env.definition(name).transpose());
        }
    }

    /// The entries, from every file, of a section whose keys are names of the user's choosing.
    fn named_entries<'a>(
        &'a self,
        section: &'a str,
        env: Env<'a>,
    ) -> impl Iterator<Item = (&'a str, Field<'a>)> {
        let table = move |node| env.context.errors.attempt(env.field(node).any_table());
        let tables = self.sections(section).filter_map(table).inspect(Fields::check_names);
        tables.flat_map(|table| table.entries())
    }
}
