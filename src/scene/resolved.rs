//! A whole scene, and its panels.

use super::canvas::Canvas;
use super::label::Label;
use super::object::Object;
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
    /// The objects that all panels show.
    pub objects: Vec<Object>,
    /// Never empty: a scene that declares no panels has one.
    pub panels: Vec<Panel>,
}

/// One view of the scene, in its own cell of the page.
#[derive(Clone, Debug)]
pub struct Panel {
    pub camera: Camera,
    pub title: Option<Label>,
    pub objects: Vec<Object>,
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
        self.objects.iter().chain(&panel.objects)
    }

    /// Returns every object once: the shared ones, then those of each panel.
    pub fn all_objects(&self) -> impl Iterator<Item = &Object> + Clone {
        self.objects.iter().chain(self.panels.iter().flat_map(|panel| &panel.objects))
    }
}
