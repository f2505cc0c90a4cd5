//! A plot: one panel with its camera placed, before its scale is chosen.

use std::borrow::Cow;
use std::sync::OnceLock;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::extent::{find_axes, in_world};
use super::limits::{PlotLimits, PoleCut};
use super::occupancy::LABEL_GAP;
use super::panel_grid::PanelCell;
use super::planar::{page_axes, planar_ranges};
use super::ranges::{LABEL_REACH, axis_ranges, clip_region, is_graph};
use crate::base::{Bounds, Rect, get_or_compute};
use crate::geometry::camera::{
    Aspect, Camera, Lens, PaddedBounds, SceneExtent, ViewTransform, Viewpoint, ViewportMapping,
};
use crate::scene::{
    Anchor, Axes, AxesStyle, BoundsAccuracy, Canvas, ColorScale, CoordinateSpace, Detail,
    DetailRegion, Object, Panel, ResolvedScene, Shape, StrokeStyle,
};

pub struct Plot<'a> {
    pub canvas: &'a Canvas,
    /// The index of its panel.
    pub index: usize,
    pub panel: &'a Panel,
    pub objects: Vec<&'a Object>,
    pub camera: Camera,
    pub view: ViewTransform,
    pub cell: PanelCell,
    /// The part of the page that the window, or else the whole scene, is fitted into.
    pub area: Rect,
    pub axes: Option<AxesLayout<'a>>,
    /// The ranges of its axes, or else the bounds of its objects.
    pub world_bounds: Bounds,
    pub magnified: Option<MagnifiedPart>,
    /// The details that magnify parts of it.
    pub details: Vec<&'a Detail>,
    /// The cache of the objects' edges in the world, which dimensions of circles look for.
    pub edges: OnceLock<Vec<[DVec3; 2]>>,
    /// The cache of [`Self::content_bounds`].
    pub content_bounds: OnceLock<Vec<PaddedBounds>>,
}

/// What a detail takes from its parent. Its projection plane is the parent's page, so its scale is
/// its magnification.
#[derive(Clone, Copy)]
pub struct MagnifiedPart {
    /// The rectangle that it shows, or the square round the circle.
    pub frame: Rect,
    pub is_round: bool,
    /// The ratio of the parent's drawing to the real part, if that is known.
    pub parent_ratio: Option<f64>,
    pub clip_box: Option<Bounds>,
    pub limits: PlotLimits,
}

/// A plot's axes, with their ranges decided.
pub struct AxesLayout<'a> {
    pub axes: &'a Axes,
    pub ranges: Bounds,
    /// The world axes that run across and up the page, if the plot is 2D or seen along an axis.
    pub page_axes: Option<[usize; 2]>,
    /// Whether the plot is 2D and its objects may reach past its ranges.
    pub clips_to_frame: bool,
}

impl<'a> Plot<'a> {
    /// Makes the plot of a panel that is not a detail.
    pub fn new(
        scene: &'a ResolvedScene,
        index: usize,
        cell: PanelCell,
        extent: SceneExtent,
    ) -> Self {
        let panel = &scene.panels[index];
        let (canvas, mut camera) = (&scene.canvas, panel.camera);
        let objects: Vec<_> = scene.panel_objects(panel).collect();
        let viewport = camera.viewport.map_or(cell.body, |Rect { min, max }| {
            Rect::new(
                cell.body.min + min * cell.body.size(),
                cell.body.min + max * cell.body.size(),
            )
        });
        let aspect_ratio = viewport.size().x / viewport.size().y;
        let mut view = ViewTransform::new(&camera, extent, aspect_ratio);

        let axes = find_axes(objects.iter().copied().rev()).map(|axes| {
            let page_axes = page_axes(&view, &camera, extent.is_flat);
            let has_graph = objects.iter().any(|object| is_graph(object));
            let mut ranges = axis_ranges(axes, extent.bounds, page_axes.is_some(), has_graph);
            if let Some(page_axes) = page_axes {
                ranges = planar_ranges(ranges, page_axes, axes, &view, extent);
            } else {
                let stretched =
                    (camera.aspect == Aspect::Stretch).then_some(DVec3::new(1.0, 1.0, 0.7));
                camera.proportions = camera.proportions.or(stretched);
                camera.aspect = Aspect::Equal;
                view = ViewTransform::new(
                    &camera,
                    SceneExtent { bounds: ranges, ..extent },
                    aspect_ratio,
                );
            }
            let clips_to_frame = page_axes.is_some_and(|page_axes| {
                page_axes.iter().any(|&axis| axes.axes[axis].range.is_some())
                    || objects.iter().any(|object| object.runs_to_infinity())
            });
            AxesLayout { axes, ranges, page_axes, clips_to_frame }
        });
        let is_inset = view.window.is_none() || (cell.has_neighbors && camera.viewport.is_none());
        let margin = if is_inset { canvas.margin_within(cell.body.size()) } else { 0.0 };
        Self {
            canvas,
            index,
            panel,
            objects,
            camera,
            view,
            cell,
            area: viewport.expanded(-margin.min(0.4 * viewport.size().min_element())),
            world_bounds: axes.as_ref().map_or(extent.bounds, |axes| axes.ranges),
            axes,
            magnified: None,
            details: details_of(scene, index),
            edges: OnceLock::new(),
            content_bounds: OnceLock::new(),
        }
    }

    /// Fits `bounds` into its area, or centres them there if the camera gives the scale.
    pub fn fit(&self, bounds: &[PaddedBounds]) -> ViewportMapping {
        let Some(scale) = self.camera.scale() else {
            return ViewportMapping::fit(bounds, self.area, self.camera.aspect);
        };
        let target = [PaddedBounds::uniform(Rect::new(DVec2::ZERO, DVec2::ZERO), 0.0)];
        let centered = if self.camera.target.is_some() { &target } else { bounds };
        ViewportMapping::centered(centered, self.area, DVec2::splat(scale))
    }

    /// Returns the part of the projection plane that a detail of this plot shows, unless it is
    /// behind the eye. A circle gives the square round it.
    pub fn region_on_plane(&self, region: DetailRegion) -> Option<Rect> {
        match region {
            DetailRegion::Round { center, radius } => {
                let right = self.view.to_view.inverse().x_axis.truncate().normalize();
                let weight = self.view.to_plane.row(3).dot(center.extend(1.0));
                let radius = radius * self.view.to_plane.row(0).dot(right.extend(0.0)) / weight;
                self.view.project_to_plane(center).map(|at| Rect::new(at, at).expanded(radius))
            }
            DetailRegion::Ranges(ranges) => {
                let whole = Some(self.world_bounds).filter(|it| !it.is_empty());
                let range = |axis: usize| {
                    ranges[axis]
                        .or(whole.map(|it| [it.min[axis], it.max[axis]]))
                        .unwrap_or([0.0; 2])
                };
                let [min, max] = [0, 1].map(|end| [0, 1, 2].map(|axis| range(axis)[end]).into());
                let corners = Bounds { min, max }.corners().into_iter();
                corners.map(|corner| self.view.project_to_plane(corner)).collect()
            }
        }
    }

    /// Supplies the [`Self::content_bounds`], if an earlier plot of the same frame measured them.
    pub fn with_content_bounds(self, known: Option<Vec<PaddedBounds>>) -> Self {
        Self { content_bounds: known.map_or_else(OnceLock::new, OnceLock::from), ..self }
    }

    /// Returns the part of the projection plane that the axes occupy.
    pub fn axes_on_plane(&self) -> Option<Rect> {
        let AxesLayout { axes, ranges, page_axes, .. } = *self.axes.as_ref()?;
        let origin = DVec3::ZERO.clamp(ranges.min, ranges.max);
        let tips = DVec3::AXES
            .map(|axis| [ranges.min, ranges.max].map(|end| origin + (end - origin) * axis));
        let corners = ranges.corners();
        let points = if axes.style == AxesStyle::Origin && page_axes.is_none() {
            tips.as_flattened()
        } else {
            &corners
        };
        Some(points.iter().filter_map(|&point| self.view.project_to_plane(point)).collect())
    }

    /// Returns the part of the projection plane that objects are clipped to: the window, and the
    /// rectangle of 2D axes that they may leave; or the frame of a detail.
    pub fn clip_on_plane(&self) -> Option<Rect> {
        if let Some(part) = self.magnified {
            return Some(part.frame);
        }
        let axes_rect = self.axes.as_ref().filter(|it| it.clips_to_frame).and(self.axes_on_plane());
        axes_rect.into_iter().chain(self.view.window).reduce(Rect::intersection)
    }

    /// Returns the box that objects are clipped to: that of 3D box axes with an explicit range.
    pub fn clip_box(&self) -> Option<Bounds> {
        if let Some(part) = self.magnified {
            return part.clip_box;
        }
        let AxesLayout { axes, ranges, page_axes, .. } = *self.axes.as_ref()?;
        let has_explicit_range = axes.axes.iter().any(|axis| axis.range.is_some());
        // An automatic range bounds the objects only roughly, so it is widened to clip nothing.
        let margin = DVec3::from(axes.axes.each_ref().map(|axis| f64::from(axis.range.is_none())))
            * ranges.size();
        let bounds = ranges.expanded(margin);
        (has_explicit_range && axes.style == AxesStyle::Box && page_axes.is_none())
            .then_some(bounds)
    }

    pub fn limits(&self) -> PlotLimits {
        if let Some(part) = self.magnified {
            return part.limits;
        }
        let axes = self.axes.as_ref();
        let is_view_chosen = match (self.camera.lens, self.camera.viewpoint) {
            (Some(Lens::FieldOfView(_)), viewpoint) => matches!(viewpoint, Some(Viewpoint::Eye(_))),
            _ => self.view.window.is_some(),
        };
        let poles =
            match axes.filter(|it| it.axes.style == AxesStyle::Box || it.page_axes.is_some()) {
                Some(layout) => PoleCut::AtAxes(layout.ranges),
                None if is_view_chosen => PoleCut::Nowhere,
                None => PoleCut::AtBounds,
            };
        let region = axes.map_or(Bounds::EVERYTHING, |it| clip_region(it.axes, it.page_axes));
        PlotLimits { region, poles }
    }

    /// Returns the first colour map of its objects, with the range over which it is shown.
    pub fn color_scale(&self) -> Option<ColorScale> {
        let region = self.limits().region;
        self.objects
            .iter()
            .find_map(|object| object.color_scale_within(region))
            .map(Cow::into_owned)
    }

    /// Whether `object` is a label at or near the axes' rectangle, which is exempt from clipping to
    /// it.
    pub fn is_unclipped(&self, object: &Object) -> bool {
        object.is_always_visible_label()
            && object.space == CoordinateSpace::World
            && self.view.window.is_none()
            && {
                let is_near = |Rect { min, max }: Rect| {
                    let near =
                        Rect::new(min - LABEL_REACH * (max - min), max + LABEL_REACH * (max - min));
                    near.overlaps(self.object_on_plane(object))
                };
                self.clip_on_plane().is_some_and(is_near)
            }
    }

    /// Returns the space that the objects and the box of the axes need.
    pub fn content_bounds(&self) -> &[PaddedBounds] {
        get_or_compute(&self.content_bounds, || self.measure_content()).as_slice()
    }

    fn measure_content(&self) -> Vec<PaddedBounds> {
        if let Some(window) = self.view.window {
            return vec![PaddedBounds::uniform(window, 0.0)];
        }
        let is_clipped = self.clip_on_plane().is_some();
        let counted =
            in_world(&self.objects).filter(|object| !is_clipped || self.is_unclipped(object));
        let padded =
            |object| PaddedBounds { plane: self.object_on_plane(object), padding: padding(object) };
        let mut padded_bounds: Vec<_> =
            counted.map(padded).filter(|padded| !padded.plane.is_empty()).collect();
        padded_bounds.extend(
            self.axes_on_plane()
                .filter(|it| !it.is_empty())
                .map(|plane| PaddedBounds::uniform(plane, 0.0)),
        );
        padded_bounds.extend(self.magnified.map(|part| PaddedBounds::uniform(part.frame, 1.0)));
        // A plot that is clipped or stretched has axes, round which there is room for a letter.
        if !is_clipped && self.camera.aspect == Aspect::Equal {
            padded_bounds.extend(self.details.iter().filter_map(|detail| self.mark_bounds(detail)));
        }
        PaddedBounds::merge(&mut padded_bounds);
        padded_bounds
    }

    /// Returns the space that the mark of a detail needs, with room for its letter at a corner.
    fn mark_bounds(&self, detail: &Detail) -> Option<PaddedBounds> {
        let margin = detail.letter.as_ref().map_or(1.0, |letter| letter.size);
        Some(PaddedBounds::uniform(self.region_on_plane(detail.region)?, margin))
    }

    /// Returns the bounds of an object on the projection plane.
    pub fn object_on_plane(&self, object: &Object) -> Rect {
        let mut rect = Rect::EMPTY;
        let is_annotation = matches!(object.shape, Shape::Label(_) | Shape::Annotation(_));
        let clipping_axes = self.clip_box().and(self.axes.as_ref()).filter(|_| !is_annotation);
        let inside = |point: DVec3| clipping_axes.map_or(point, |it| it.ranges.clamp(point));
        object.visit_bounding_points(BoundsAccuracy::Framing, |point| {
            rect = self.view.project_to_plane(inside(point)).map_or(rect, |at| rect.including(at))
        });
        rect
    }
}

impl MagnifiedPart {
    pub fn contains(&self, point: DVec2) -> bool {
        let is_in_circle = || point.distance(self.frame.center()) <= self.frame.size().x / 2.0;
        self.frame.contains(point) && (!self.is_round || is_in_circle())
    }
}

/// Returns the details that magnify the panel `parent`.
pub fn details_of(scene: &ResolvedScene, parent: usize) -> Vec<&Detail> {
    let details = scene.panels.iter().filter_map(|panel| panel.detail.as_ref());
    details.filter(|detail| detail.parent == parent).collect()
}

/// Returns how far an object is drawn beyond its geometry on each side, in CSS pixels.
pub fn padding(object: &Object) -> Rect {
    let uniform = |outset: f64| Rect::new(DVec2::ZERO, DVec2::ZERO).expanded(outset);
    match &object.shape {
        Shape::Outlined(outlined) => {
            uniform(outlined.stroke.as_ref().map_or(0.0, StrokeStyle::outset))
        }
        Shape::Solid(solid) => {
            uniform(solid.edges.and(solid.stroke.as_ref()).map_or(0.0, StrokeStyle::outset))
        }
        Shape::Markers(markers) => uniform(markers.outset()),
        Shape::Label(label) if label.anchor == Anchor::Auto => {
            let outset = label.page_bounds().size() + LABEL_GAP;
            Rect::new(label.offset - outset, label.offset + outset)
        }
        Shape::Label(label) => label.page_bounds(),
        _ => uniform(0.0),
    }
}
