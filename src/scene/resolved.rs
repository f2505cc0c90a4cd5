use super::canvas::Canvas;
use super::label::Label;
use super::object::Object;
use crate::geometry::camera::Camera;
use crate::render::display_list::Light;

/// A scene at one moment.
#[derive(Clone, Debug)]
pub struct ResolvedScene {
    pub canvas: Canvas,
    pub title: Option<String>,
    pub description: Option<String>,
    /// In world coordinates. With none, the default rig follows the camera.
    pub lights: Vec<Light>,
    /// What every panel shows.
    pub objects: Vec<Object>,
    /// Never empty: a scene that has none is one panel.
    pub panels: Vec<Panel>,
}

/// One view, in its own cell of the page.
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
    /// The objects that a panel shows, in order.
    pub fn panel_objects<'a>(
        &'a self,
        panel: &'a Panel,
    ) -> impl Iterator<Item = &'a Object> + Clone {
        self.objects.iter().chain(&panel.objects)
    }

    /// Every object once.
    pub fn all_objects(&self) -> impl Iterator<Item = &Object> + Clone {
        self.objects.iter().chain(self.panels.iter().flat_map(|panel| &panel.objects))
    }
}
