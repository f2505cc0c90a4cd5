//! Reads the top level of a scene, at one moment of its animation.

use std::collections::{BTreeMap, BTreeSet};

use super::context::{ResolveContext, Variable};
use super::ids::IdTable;
use super::inherited::StyleSheet;
use super::settings::{self, Animation};
use super::source::{SceneSource, TOP_LEVEL};
use super::table_reader::TableReader;
use super::value_reader::{Env, ResolveResult, ValueReader};
use super::walker::ObjectWalker;
use super::{canvas, hatch, shapes};
use crate::base::error::{Diagnostic, Error, Result, did_you_mean};
use crate::base::limits;
use crate::compare::Tolerance;
use crate::language::schema::style::StyleKeys;
use crate::language::schema::{KeyName, KeySet, document};
use crate::language::syntax::Node;
use crate::render::display_list::Light;
use crate::scene::ResolvedScene;

/// A curve may be used before it is declared, which takes another pass for each link of a chain.
const MAX_PASSES: usize = 16;

/// A scene at one moment, with the settings that are not part of its picture.
pub struct ResolvedFrame {
    pub scene: ResolvedScene,
    pub animation: Option<Animation>,
    pub tolerance: Option<Tolerance>,
    pub warnings: Vec<Diagnostic>,
}

impl SceneSource {
    /// The scene at `time`, which matters only if it is animated. Call [`Self::check_budget`]
    /// first, which refuses a huge scene much sooner.
    pub fn resolve(&self, time: f64) -> Result<ResolvedFrame> {
        let (mut ids, mut unresolved_before, mut pass) = (IdTable::default(), BTreeSet::new(), 0);
        loop {
            pass += 1;
            let context = self.context(time, ids)?;
            let resolved = self.read(&context);
            let errors = context.errors.take();
            ids = context.ids.take();
            let unresolved = ids.end_pass();
            let may_improve =
                !unresolved.is_empty() && unresolved != unresolved_before && pass < MAX_PASSES;
            match resolved {
                Some(resolved) if errors.is_empty() => return Ok(resolved),
                Some(_) if may_improve => unresolved_before = unresolved,
                _ => return Err(Error::new(errors)),
            }
        }
    }

    /// `[animation]`, unless there is none or `--set time` has made the scene a still.
    pub(super) fn animation_table<'a>(&'a self, env: Env<'a>) -> Option<TableReader<'a>> {
        self.section::<document::Animation>(TOP_LEVEL.animation, env)
            .filter(|_| !env.context.variables.contains_key("time"))
    }

    /// A top-level table, in which each file overrides those that it includes.
    fn section<'a, T: KeySet>(&'a self, key: KeyName, env: Env<'a>) -> Option<TableReader<'a>> {
        TableReader::layered::<T>(env, self.sections(key))
    }

    /// The state at the start of a pass.
    pub(super) fn context(&self, time: f64, ids: IdTable) -> ResolveResult<ResolveContext<'_>> {
        let declared = self.sections(TOP_LEVEL.vars).flat_map(Node::entries);
        let declared =
            declared.map(|(name, node)| (name.as_text().unwrap_or(""), Variable::new(node)));
        let mut variables: BTreeMap<_, _> = declared.collect();
        let is_animated = self.sections(TOP_LEVEL.animation).next().is_some();
        if let Some(variable) = variables.get("time").filter(|_| is_animated) {
            return Err(variable.node.error("an animation sets `time` itself", "use another name"));
        }
        for (name, value) in &self.variables {
            let is_known = variables.contains_key(&**name) || (is_animated && name == "time");
            if !is_known {
                let help = did_you_mean(name, variables.keys().copied());
                let help = help.unwrap_or("declare it under [vars]".into());
                let error = Diagnostic::error(format!("the scene has no variable `{name}` to set"));
                return Err(error.with_help(help).in_file(self.path()));
            }
            variables.insert(name, Variable::new(Node::root(value)));
        }
        Ok(ResolveContext::new(&self.files, variables, is_animated.then_some(time), ids))
    }

    /// Makes one pass, whose errors go to the context. Returns `None` if it stopped at a limit.
    fn read<'a>(&'a self, context: &'a ResolveContext<'a>) -> Option<ResolvedFrame> {
        let (env, errors) = (Env::top_level(context), &context.errors);
        let root = TableReader::layered::<document::SceneBuilder>(env, self.roots())?;
        let canvas_table = self.section::<document::Canvas>(TOP_LEVEL.canvas, env);
        let (canvas, theme) = canvas::read(canvas_table.as_ref(), &self.overrides);
        errors.ok_or_report(canvas::check_size(&canvas).map_err(|error| match &canvas_table {
            Some(table) if self.overrides.size.is_none() => {
                let keys = document::Canvas::KEYS;
                table.locate_at_key(&[keys.size, keys.dpi, keys.zoom], error)
            }
            _ => error.in_file(self.path()),
        }));

        let styles = self.styles(env);
        let mut walker = ObjectWalker::new(
            StyleSheet { theme: &theme, named: &styles },
            self.panels().count().max(1) as u64,
        );
        let inherited = walker.styles.top_level_state(env);
        if let Some(model) = &self.model {
            walker.objects.extend(shapes::model_objects(model, &inherited.style, &theme, context));
        }
        self.sections(TOP_LEVEL.object)
            .for_each(|list| self.walk_in_parallel(env.reader(list), &mut walker, &inherited));
        let objects = std::mem::take(&mut walker.objects);
        let panels = self.read_panels(env, &mut walker, &inherited, &theme, &objects);
        if walker.is_past_limit() {
            return None;
        }
        self.check_variables(env);

        if self.model.is_none() && self.roots().all(|root| root.entries().next().is_none()) {
            context.warn(root.node, "this scene is empty", "add an [[object]]");
        }
        root.read_or_report(TOP_LEVEL.schema, ValueReader::text);
        let [title, description] = [TOP_LEVEL.title, TOP_LEVEL.description]
            .map(|key| root.read_or_report(key, ValueReader::interpolated).map(Into::into));
        let mut scene =
            ResolvedScene { canvas, title, description, lights: self.lights(env), objects, panels };
        hatch::finish(&mut scene, self, context);
        walker.guides.warn_empty_guides(&scene, self, context);
        let animation = self.animation_table(env).and_then(|table| {
            errors.ok_or_report(
                Animation::read(&table).and_then(|it| it.check_total_pixels(&scene.canvas, &table)),
            )
        });
        let tolerance = self.section::<document::TestTolerance>(TOP_LEVEL.test, env);
        let tolerance = tolerance.and_then(|it| errors.ok_or_report(settings::tolerance(&it)));
        Some(ResolvedFrame { scene, animation, tolerance, warnings: context.warnings.take() })
    }

    fn lights(&self, env: Env) -> Vec<Light> {
        let errors = &env.context.errors;
        let lists = self
            .sections(TOP_LEVEL.light)
            .map(|it| env.reader(it).check_length(limits::LIGHTS)?.items());
        let lights = lists.filter_map(|list| errors.ok_or_report(list)).flatten();
        lights.filter_map(|light| errors.ok_or_report(settings::light(light))).collect()
    }

    fn styles<'a>(&'a self, env: Env<'a>) -> BTreeMap<&'a str, Vec<Node<'a>>> {
        let (mut styles, errors) = (BTreeMap::<_, Vec<_>>::new(), &env.context.errors);
        for (name, style) in self.named_entries(TOP_LEVEL.style, env) {
            if errors.ok_or_report(style.table::<StyleKeys>()).is_some() {
                styles.entry(name).or_default().push(style.node);
            }
        }
        styles
    }

    /// Finds the errors in variables that nothing uses.
    fn check_variables<'a>(&'a self, env: Env<'a>) {
        for (name, _) in self.named_entries(TOP_LEVEL.vars, env) {
            env.context.errors.ok_or_report(env.variable_value(name).transpose());
        }
    }

    /// The entries, from every file, of a section whose keys are names that the user chooses.
    fn named_entries<'a>(
        &'a self,
        section: KeyName,
        env: Env<'a>,
    ) -> impl Iterator<Item = (&'a str, ValueReader<'a>)> {
        let table = move |node| env.context.errors.ok_or_report(env.reader(node).any_table());
        let tables = self.sections(section).filter_map(table).inspect(TableReader::check_names);
        tables.flat_map(|table| table.entries())
    }
}
