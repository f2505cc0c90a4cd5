//! `[[panel]]`.

use super::canvas::Theme;
use super::detail::{self, DetailTree};
use super::inherited::InheritedState;
use super::source::{SceneSource, TOP_LEVEL};
use super::style::Style;
use super::table_reader::TableReader;
use super::value_reader::{Env, ValueReader};
use super::walker::ObjectWalker;
use super::{camera, clip, shapes};
use crate::base::error::{Diagnostic, NodeId};
use crate::geometry::region::ClipRegion;
use crate::import::UpAxis;
use crate::language::schema::keywords::HIDDEN;
use crate::language::schema::{KeySet, Keys, document};
use crate::language::syntax::Node;
use crate::scene::modifiers::Clip;
use crate::scene::{CoordinateSpace, Measurement, Object, Panel, Shape};

const KEYS: Keys<document::Panel> = document::Panel::KEYS;

/// An axis lies in a plane if it leaves it by less than this fraction of its length.
const AXIS_TOLERANCE: f64 = 1e-3;

impl SceneSource {
    /// Returns at least one panel. `common` are the top-level objects.
    pub(super) fn read_panels<'a>(
        &'a self,
        env: Env<'a>,
        walker: &mut ObjectWalker,
        inherited: &InheritedState,
        theme: &Theme,
        common: &[Object],
    ) -> Vec<Panel> {
        let (errors, style) = (&env.context.errors, inherited.style.font_only());
        let tables: Vec<_> = self
            .sections(TOP_LEVEL.panel)
            .filter_map(|list| errors.ok_or_report(env.reader(list).items()))
            .flatten()
            .filter_map(|panel| errors.ok_or_report(panel.table::<document::Panel>()))
            .collect();
        let (mut tree, colors_taken) = (DetailTree::new(&tables), walker.palette_cursor);
        let read = |(index, table): (usize, &TableReader<'a>)| {
            (walker.palette_cursor, walker.panel_count) = (colors_taken, tree.family_size(index));
            env.context.ids.borrow_mut().scope = Some(index);
            if let Some(list) = table.get(KEYS.object) {
                walker.list(list, inherited);
            }
            Panel {
                detail: tree.read(index, table, &style, theme),
                objects: std::mem::take(&mut walker.objects),
                ..self.empty_panel(table, &style, theme)
            }
        };
        let mut panels: Vec<_> = tables.iter().enumerate().map(read).collect();
        if panels.is_empty() {
            panels.push(self.panel_with_camera(env, self.sections(TOP_LEVEL.camera)));
        }
        if walker.is_past_limit() {
            return panels;
        }
        for index in tree.parents_first() {
            if let Some(detail) = &panels[index].detail {
                let parent = &panels[detail.parent];
                let objects = detail::inherited_objects(detail, shown_objects(parent, common));
                (panels[index].camera, panels[index].inherited) = (parent.camera, Some(objects));
            }
            modify_objects(&mut panels[index], &tables[index], common);
        }
        for panel in &mut panels {
            let shown = || shown_objects(panel, common);
            if shown().any(|it| it.legend.is_some())
                && !shown().any(|it| matches!(it.shape, Shape::Legend(_)))
            {
                let legend = shapes::default_legend(&style, theme);
                panel.objects.push(Shape::Legend(Box::new(legend)).into());
            }
        }
        panels
    }

    /// Reads a panel's camera, place and text.
    fn empty_panel<'a>(&'a self, table: &TableReader<'a>, style: &Style, theme: &Theme) -> Panel {
        let inherits = table.read_or_report(KEYS.inherit, ValueReader::flag).unwrap_or(true);
        let cameras = self.sections(TOP_LEVEL.camera).filter(|_| inherits);
        let cameras = cameras.chain(table.get(KEYS.camera).map(|camera| camera.node));
        let label = |key| {
            let block = table.read_or_report(key, |text| text.text_block(&style.text))?;
            Some(style.label_style(theme.foreground()).label(&block))
        };
        Panel {
            viewport: table.read_or_report(KEYS.viewport, camera::viewport),
            title: label(KEYS.title),
            caption: label(KEYS.caption),
            inherited: (!inherits).then(Vec::new),
            ..self.panel_with_camera(table.env, cameras)
        }
    }

    /// Each of the camera's `layers` overrides those before it, and the caller overrides them all.
    fn panel_with_camera<'a>(&self, env: Env<'a>, layers: impl Iterator<Item = Node<'a>>) -> Panel {
        let table = TableReader::layered::<document::Camera>(env, layers);
        let mut camera = table.as_ref().map(camera::read).unwrap_or_default();
        if self.model.as_ref().is_some_and(|model| model.up == UpAxis::Y) {
            camera.vertical = glam::DVec3::Y;
        }
        if let Some(vertical) = self.overrides.vertical {
            (camera.vertical, camera.up) = (vertical, None);
        }
        camera.viewpoint = self.overrides.viewpoint.or(camera.viewpoint);
        let written_scale = table.and_then(|table| camera::written_scale(&table, &camera));
        Panel { camera, written_scale, ..Panel::default() }
    }

    /// Points a warning about the layout of a panel at the value that causes it.
    pub fn locate_at(&self, value: NodeId, warning: Diagnostic) -> Diagnostic {
        match self.node_at(value) {
            Some(node) => node.locate(warning),
            None => warning.in_file(self.path()),
        }
    }
}

fn shown_objects<'a>(panel: &'a Panel, common: &'a [Object]) -> impl Iterator<Item = &'a Object> {
    panel.inherited.as_deref().unwrap_or(common).iter().chain(&panel.objects)
}

/// Applies the keys by which a panel shows objects differently from the other panels.
fn modify_objects(panel: &mut Panel, table: &TableReader, common: &[Object]) {
    let clips = table.read_or_report(KEYS.clip, clip::read).unwrap_or_default();
    let hidden = table.read_or_report(KEYS.hidden, |hidden| hidden.keyword(&HIDDEN));
    if clips.is_empty() && hidden.is_none() {
        return;
    }
    // The panel's own lines and notes were written for the section, so they are not cut.
    let own_solids = panel.objects.iter_mut().filter(|it| matches!(it.shape, Shape::Solid(_)));
    let inherited = panel.inherited.get_or_insert_with(|| common.to_vec());
    for object in inherited.iter_mut().chain(own_solids) {
        if object.space == CoordinateSpace::World {
            clips.iter().for_each(|clip| section(object, clip));
        }
        if let (Shape::Solid(solid), Some(hidden)) = (&mut object.shape, hidden) {
            solid.set_hidden(hidden);
        }
    }
}

/// Clips an object for a section view, which also leaves out the centre lines of holes that run
/// behind the cut.
fn section(object: &mut Object, clip: &Clip) {
    object.clip(clip);
    if let Shape::Annotation(annotation) = &object.shape
        && let Measurement::CenterMark { round, .. } = annotation.measurement
        && let ClipRegion::HalfSpace(plane) = clip.region.preimage(object.transform().into())
    {
        let plane = plane / plane.truncate().length();
        let is_parallel = plane.truncate().dot(round.normal()).abs() < AXIS_TOLERANCE;
        let depth = plane.dot(round.center.extend(1.0));
        if is_parallel && depth > AXIS_TOLERANCE * (round.radius + round.half_length) {
            object.shape = Shape::EMPTY;
        }
    }
}
