use super::canvas::Canvas;
use super::label::Label;
use super::object::Object;
use crate::camera::Camera;
use crate::drawing::Light;

/// A scene at one moment.
#[derive(Clone, Debug)]
pub struct Still {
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

impl AsRef<Self> for Still {
    fn as_ref(&self) -> &Self {
        self
    }
}

impl Still {
    /// The objects that a panel shows, in order.
    pub fn shown_in<'a>(&'a self, panel: &'a Panel) -> impl Iterator<Item = &'a Object> + Clone {
        self.objects.iter().chain(&panel.objects)
    }

    /// Every object once.
    pub fn all_objects(&self) -> impl Iterator<Item = &Object> + Clone {
        self.objects.iter().chain(self.panels.iter().flat_map(|panel| &panel.objects))
    }
}
