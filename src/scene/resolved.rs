//! A whole scene, and its panels.

use super::canvas::Canvas;
use super::detail::Detail;
use super::label::Label;
use super::object::Object;
use crate::base::Rect;
use crate::base::error::NodeId;
use crate::geometry::camera::Camera;
use crate::render::display_list::Light;

/// A scene at one instant of time.
#[derive(Clone, Debug)]
pub struct ResolvedScene {
    pub canvas: Canvas,
    pub title: Option<String>,
    pub description: Option<String>,
    /// In world coordinates. If there are none, default lights that follow the camera are used.
    pub lights: Vec<Light>,
    /// The top-level objects, which all panels show by default.
    pub objects: Vec<Object>,
    /// Never empty: a scene that declares no panels has one.
    pub panels: Vec<Panel>,
}

/// One view of the scene, in its own cell of the page.
#[derive(Clone, Debug, Default)]
pub struct Panel {
    /// That of a detail is its parent's.
    pub camera: Camera,
    /// How the camera's scale was written, if it has one.
    pub written_scale: Option<WrittenScale>,
    /// Its cell, in fractions of the page. By default it has one of the grid.
    pub viewport: Option<Rect>,
    pub title: Option<Label>,
    pub caption: Option<Label>,
    pub detail: Option<Detail>,
    /// What it shows in place of the top-level objects, such as a section of them.
    pub inherited: Option<Vec<Object>>,
    pub objects: Vec<Object>,
}

/// A camera's `scale` as it stands in the scene file.
#[derive(Clone, Debug)]
pub struct WrittenScale {
    pub source: NodeId,
    /// Its number and unit, if that is a unit of measurement. A drawing at `"0.5mm"` is taken to be
    /// of a part in millimetres, and so at 1:2.
    pub measure: Option<(f64, String)>,
}

impl AsRef<Self> for ResolvedScene {
    fn as_ref(&self) -> &Self {
        self
    }
}

impl ResolvedScene {
    /// Returns the objects that a panel shows, in order.
    pub fn panel_objects<'a>(
        &'a self,
        panel: &'a Panel,
    ) -> impl Iterator<Item = &'a Object> + Clone {
        self.inherited_objects(panel).iter().chain(&panel.objects)
    }

    /// Returns the objects that a panel shows before its own.
    pub fn inherited_objects<'a>(&'a self, panel: &'a Panel) -> &'a [Object] {
        panel.inherited.as_deref().unwrap_or(&self.objects)
    }

    /// Whether any panel is drawn to a given scale.
    pub fn has_true_scale(&self) -> bool {
        self.panels.iter().any(|panel| panel.camera.scale().is_some())
    }

    /// Returns the index and the settings of each detail, with every parent before its details.
    pub fn details(&self) -> Vec<(usize, &Detail)> {
        let detail_of = |index: usize| self.panels[index].detail.as_ref();
        let depth =
            |detail| std::iter::successors(Some(detail), |it: &&Detail| detail_of(it.parent));
        let indices = 0..self.panels.len();
        let mut details = Vec::from_iter(indices.filter_map(|it| Some((it, detail_of(it)?))));
        details.sort_by_cached_key(|&(_, detail)| depth(detail).count());
        details
    }

    /// Returns every object once: the shared ones, then those of each panel.
    pub fn all_objects(&self) -> impl Iterator<Item = &Object> + Clone {
        self.objects.iter().chain(self.panels.iter().flat_map(|panel| &panel.objects))
    }
}
