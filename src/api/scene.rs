use std::borrow::Cow;
use std::fmt;

use image::RgbaImage;

use super::info::{ObjectInfo, describe};
use crate::base::error::{Diagnostic, Result, did_you_mean};
use crate::compare::Tolerance;
use crate::geometry::curve::Curve;
use crate::language::resolve::{ResolvedFrame, SceneSource};
use crate::layout::{self, Framing, OutputKind};
use crate::render::display_list::DisplayList;
use crate::render::raster;
use crate::scene::{Canvas, ResolvedScene};

/// A scene that has been read and checked, and is ready to draw.
///
/// Get one with [`Scene::open`], by parsing a string, or from a [`Loader`](crate::Loader).
pub struct Scene {
    pub(super) source: SceneSource,
    /// The first frame.
    pub(super) resolved: ResolvedFrame,
    /// That of an animation. A still is framed when it is drawn.
    framing: Option<Framing>,
}

impl Scene {
    pub(super) fn new(source: SceneSource) -> Result<Self> {
        source.check_budget()?;
        let mut scene = Self { resolved: source.resolve(0.0)?, source, framing: None };
        if scene.frame_count() > 1 {
            // This reads every frame, so an error in any is found before one is drawn.
            let framing =
                Framing::for_frames(scene.frame_count(), &|index| scene.resolve_frame(index))?;
            scene.framing = Some(framing);
        }
        Ok(scene)
    }

    /// Draws the scene, or its first frame. The pixels are the same on every machine.
    pub fn render(&self) -> RgbaImage {
        raster::to_image(&self.draw(&self.resolved.scene, OutputKind::Raster))
    }

    /// Draws one frame of an animation, counted from 0.
    pub fn render_frame(&self, index: u32) -> Result<RgbaImage> {
        Ok(raster::to_image(&self.display_list(index, OutputKind::Raster)?))
    }

    /// How many frames there are: 1 unless the scene is animated.
    pub fn frame_count(&self) -> u32 {
        self.resolved.animation.map_or(1, |animation| animation.frames)
    }

    /// What the user should know, though it stopped nothing.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.resolved.warnings
    }

    /// Describes each object, in order. A group is listed only if it has an id.
    pub fn objects(&self) -> Vec<ObjectInfo> {
        describe(&self.resolved.scene.all_objects().collect::<Vec<_>>())
    }

    /// The curve with this `id`, after its transforms.
    pub fn curve(&self, id: &str) -> Result<Box<dyn Curve>> {
        let objects = self.resolved.scene.all_objects();
        let ids = objects.clone().filter_map(|object| object.id.as_deref());
        let mut named = objects.filter(|object| object.id.as_deref() == Some(id));
        let (message, help) = match (named.next(), named.next()) {
            (Some(object), None) => match object.curve() {
                Some(curve) => return Ok(Box::new(curve)),
                None => (
                    format!("`{id}` is not one parametric curve"),
                    "name a line, arc, spline or formula".into(),
                ),
            },
            (Some(_), Some(_)) => (
                format!("several objects have the id `{id}`"),
                r#"give each its own; in a repeat, write id = "name#{i}""#.into(),
            ),
            (None, _) => (
                format!("no object has the id `{id}`"),
                did_you_mean(id, ids).unwrap_or_else(|| format!("add id = \"{id}\" to one")),
            ),
        };
        Err(Diagnostic::error(message).with_help(help).in_file(self.source.path()).into())
    }

    pub(crate) fn canvas(&self) -> &Canvas {
        &self.resolved.scene.canvas
    }

    pub(crate) fn tolerance(&self) -> Tolerance {
        self.resolved.tolerance.clone().unwrap_or_default()
    }

    pub(super) fn display_list(&self, index: u32, target: OutputKind) -> Result<DisplayList> {
        Ok(self.draw(&*self.resolve_frame(index)?, target))
    }

    fn draw(&self, frame: &ResolvedScene, target: OutputKind) -> DisplayList {
        match &self.framing {
            Some(framing) => layout::build_display_list(frame, framing, target),
            None => layout::build_display_list(frame, &Framing::for_scene(frame), target),
        }
    }

    fn resolve_frame(&self, index: u32) -> Result<Cow<'_, ResolvedScene>> {
        let first = &self.resolved.scene;
        let error = |message: String, help| {
            Err(Diagnostic::error(message).with_help(help).in_file(self.source.path()).into())
        };
        let frame = match self.resolved.animation {
            _ if index == 0 => return Ok(Cow::Borrowed(first)),
            Some(animation) if index < animation.frames => {
                self.source.resolve(animation.time(index))?.scene
            }
            _ => return error(format!("there is no frame {index}"), "count the frames from 0"),
        };
        let format = |canvas: &Canvas| (canvas.size, canvas.dpi, canvas.zoom, canvas.is_opaque());
        if format(&frame.canvas) != format(&first.canvas) {
            let message = "the size or the transparency of the canvas changes from frame to frame";
            return error(message.into(), "keep `time` out of them");
        }
        Ok(Cow::Owned(frame))
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scene").field("path", &self.source.path()).finish_non_exhaustive()
    }
}
