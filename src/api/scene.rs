//! [`Scene`]: drawing and querying a scene that has been loaded.

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;

use glam::DVec3;
use image::RgbaImage;

use super::info::{ObjectInfo, camera_keys, describe, measure};
use super::ray::{RayCaster, RayHit};
use crate::base::error::{Diagnostic, Result, did_you_mean};
use crate::base::{get_or_compute, memory};
use crate::compare::Tolerance;
use crate::geometry::bvh::Ray;
use crate::geometry::curve::Curve;
use crate::geometry::mesh::Measures;
use crate::language::resolve::{ResolvedFrame, SceneSource};
use crate::language::schema::document::Camera;
use crate::layout::{self, Framing, OutputKind, Page};
use crate::render::display_list::DisplayList;
use crate::render::raster;
use crate::scene::{Canvas, ResolvedScene};

/// One scale that is too large can make every panel overflow.
const MAX_LAYOUT_WARNINGS: usize = 8;

/// A scene that has been read and checked, and is ready to draw.
///
/// Get one with [`Scene::open`], by parsing a string, or from a [`Loader`](crate::Loader).
pub struct Scene {
    pub(super) source: SceneSource,
    /// The first frame.
    pub(super) resolved: ResolvedFrame,
    /// Whether its warnings already say that it needs much memory.
    pub(super) is_large: bool,
    /// The framing shared by the frames of an animation. Most single pictures are framed only when
    /// they are drawn.
    framing: Option<Framing>,
    /// Built by the first call to [`Self::cast_ray`].
    ray_caster: OnceLock<RayCaster>,
}

impl Scene {
    pub(super) fn new(source: SceneSource) -> Result<Self> {
        let size_warning = source.check_budget()?;
        let is_large = size_warning.is_some();
        let mut resolved = source.resolve(0.0)?;
        resolved.warnings.extend(size_warning);
        let mut scene =
            Self { source, resolved, is_large, framing: None, ray_caster: OnceLock::new() };
        let first = &scene.resolved.scene;
        let may_overflow = first.has_true_scale() || !first.details().is_empty();
        if scene.frame_count() > 1 || may_overflow {
            // This resolves every frame, so an error in any frame is found before one is drawn.
            let framing =
                Framing::for_frames(scene.frame_count(), &|index| scene.resolve_frame(index))?;
            if may_overflow {
                let warnings = framing.warnings(first).into_iter().take(MAX_LAYOUT_WARNINGS);
                let located =
                    warnings.map(|(value, warning)| scene.source.locate_at(value, warning));
                scene.resolved.warnings.extend(located);
            }
            scene.framing = Some(framing);
        }
        Ok(scene)
    }

    /// Draws the scene, or its first frame. The pixels are the same on every machine.
    ///
    /// # Panics
    ///
    /// If there is not enough memory. [`Self::render_frame`] returns an error instead.
    pub fn render(&self) -> RgbaImage {
        self.render_frame(0).unwrap_or_else(|error| panic!("{error}"))
    }

    /// Draws one frame of an animation, counted from 0.
    pub fn render_frame(&self, index: u32) -> Result<RgbaImage> {
        let display_list = self.display_list(index, OutputKind::Raster)?;
        let bytes = 4 * u64::from(display_list.size.x) * u64::from(display_list.size.y);
        let _memory = memory::reserve(bytes).map_err(|error| error.in_file(self.source.path()))?;
        Ok(raster::to_image(&display_list))
    }

    /// Returns the number of frames, which is 1 unless the scene is animated.
    pub fn frame_count(&self) -> u32 {
        self.resolved.animation.map_or(1, |animation| animation.frames)
    }

    /// Returns the problems that did not stop the scene from loading.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.resolved.warnings
    }

    /// Describes each object, in order. A group is listed only if it has an id.
    pub fn objects(&self) -> Vec<ObjectInfo> {
        describe(&self.resolved.scene.all_objects().collect::<Vec<_>>())
    }

    /// Returns the area and volume of each of [`Self::objects`], in the same order.
    ///
    /// They are exact for flat faces, and within 0.5% for curved ones. A group has the sums over
    /// its solids, with no allowance for overlaps.
    ///
    /// ```
    /// let scene: kampyle::Scene = r#"object = [{ type = "box", size = [1, 2, 3] }]"#.parse()?;
    /// let measures = scene.measures()[0];
    /// assert_eq!((measures.area, measures.volume), (Some(22.0), Some(6.0)));
    /// # Ok::<(), kampyle::Error>(())
    /// ```
    pub fn measures(&self) -> Vec<Measures> {
        measure(&self.resolved.scene.all_objects().collect::<Vec<_>>())
    }

    /// Returns for each panel the camera that holds its view still, whatever becomes of the objects.
    ///
    /// A scene with no panels has one entry. That of a panel with a `zoom` is `None`.
    ///
    /// ```
    /// use kampyle::builder::*;
    ///
    /// let page = SceneBuilder::new().canvas(Canvas::new().size([80, 60]));
    /// let fitted = page.clone().object(Sphere::new().radius(2)).build()?;
    /// let camera = fitted.cameras().remove(0).unwrap();
    /// let smaller = page.camera(camera).object(Sphere::new().radius(1)).build()?;
    /// assert_ne!(smaller.render(), fitted.render());
    /// # Ok::<(), kampyle::Error>(())
    /// ```
    pub fn cameras(&self) -> Vec<Option<Camera>> {
        let scene = &self.resolved.scene;
        let cameras = match &self.framing {
            Some(framing) => framing.fixed_cameras(scene),
            None => Framing::for_uncropped_scene(scene).fixed_cameras(scene),
        };
        let keys = |(camera, panel): (Option<_>, _)| Some(camera_keys(&camera?, panel));
        cameras.into_iter().zip(&scene.panels).map(keys).collect()
    }

    /// Returns the first point at which a ray meets a solid, a mesh or a surface, painted or not.
    ///
    /// The ray is in world coordinates, and tests the first frame, with the objects of all panels.
    /// Curved surfaces are followed to within 1/10,000 of the size of all the solids together.
    /// Each solid is tessellated and indexed when a ray first comes near it, so later rays are
    /// fast. A ray with a zero `direction`, or with numbers that are not finite, meets nothing.
    ///
    /// ```
    /// use kampyle::{DVec3, Scene};
    ///
    /// let scene: Scene = r#"object = [{ type = "box", id = "cube", size = 2 }]"#.parse()?;
    /// let hit = scene.cast_ray(DVec3::new(0.0, 0.0, 5.0), DVec3::NEG_Z).unwrap();
    /// assert_eq!((hit.distance, hit.normal), (4.0, DVec3::Z));
    /// assert_eq!(scene.objects()[hit.object].id.as_deref(), Some("cube"));
    /// # Ok::<(), kampyle::Error>(())
    /// ```
    pub fn cast_ray(&self, origin: DVec3, direction: DVec3) -> Option<RayHit> {
        let ray = Ray::new(origin, direction)?;
        get_or_compute(&self.ray_caster, || RayCaster::new(&self.resolved.scene)).cast(&ray)
    }

    /// Returns the curve with this `id`, after its transforms.
    pub fn curve(&self, id: &str) -> Result<Box<dyn Curve>> {
        let objects = self.resolved.scene.all_objects();
        let ids = objects.clone().filter_map(|object| object.id.as_deref());
        let mut named = objects.filter(|object| object.id.as_deref() == Some(id));
        let (message, help) = match (named.next(), named.next()) {
            (Some(object), None) => match object.curve() {
                Some(curve) => return Ok(Box::new(curve)),
                None => (
                    format!("`{id}` is not one parametric curve"),
                    "give the id of a line, an arc, a spline or a formula".into(),
                ),
            },
            (Some(_), Some(_)) => (
                format!("several objects have the id `{id}`"),
                r#"give each a different id; in a repeat, write id = "name#{i}""#.into(),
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

    pub(super) fn display_list(&self, index: u32, output: OutputKind) -> Result<DisplayList> {
        Ok(self.page(index, output)?.display_list)
    }

    pub(super) fn page(&self, index: u32, output: OutputKind) -> Result<Page> {
        let frame = self.resolve_frame(index)?;
        let page = match &self.framing {
            Some(framing) => layout::build_page(&frame, framing, output),
            None => layout::build_page(&frame, &Framing::for_scene(&frame), output),
        };
        Ok(page.map_err(|error| error.in_file(self.source.path()))?)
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
            return error(
                message.into(),
                "do not use `time` in `size`, `dpi`, `zoom` or the opacity of `background`",
            );
        }
        Ok(Cow::Owned(frame))
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scene").field("path", &self.source.path()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_ray_builds_the_spatial_index() {
        let text = "canvas.size = [16, 16]
object = [{ type = 'sphere' }, { type = 'box' }]";
        let scene: Scene = text.parse().unwrap();
        scene.render();
        scene.display_list(0, OutputKind::Vector).unwrap();
        assert_eq!(scene.objects().len(), scene.measures().len());
        assert!(scene.ray_caster.get().is_none());
        assert!(scene.cast_ray(DVec3::ZERO, DVec3::X).is_some());
        assert!(scene.ray_caster.get().is_some());
    }
}
