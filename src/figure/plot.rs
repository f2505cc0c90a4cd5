//! One panel with its camera placed, but not yet its scale.

use glam::{DVec2, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::layout::Cell;
use super::occupancy::LABEL_GAP;
use super::ranges::covering;
use crate::camera::{Aspect, Camera, Claim, Extent, Projection, View};
use crate::geometry::{Bounds, Rect};
use crate::scene::{
    Anchor, Axes, Canvas, Detail, Flat, Frame, Ink, Object, Outline, Panel, Shape, Space, Still,
};

pub struct Plot<'a> {
    pub canvas: &'a Canvas,
    pub objects: Vec<&'a Object>,
    pub camera: Camera,
    pub view: View,
    pub cell: Cell,
    /// Where the window goes, or what the scene is fitted into.
    pub area: Rect,
    pub frame: Option<PlotFrame<'a>>,
}

pub struct PlotFrame<'a> {
    pub axes: &'a Axes,
    pub ranges: Bounds,
    /// The axes that run across and up the page, if the plot is seen square on.
    pub facing: Option<[usize; 2]>,
}

fn in_world<'a>(objects: &'a [&Object]) -> impl ParallelIterator<Item = &'a Object> {
    objects.par_iter().with_min_len(256).copied().filter(|object| object.space == Space::World)
}

fn axes_among<'a>(mut objects: impl DoubleEndedIterator<Item = &'a Object>) -> Option<&'a Axes> {
    objects
        .find_map(|object| if let Shape::Axes(axes) = &object.shape { Some(&**axes) } else { None })
}

/// The extent of what a panel shows through its camera.
pub fn extent(still: &Still, panel: &Panel) -> Extent {
    let objects: Vec<_> = still.shown_in(panel).collect();
    let axes = axes_among(objects.iter().copied().rev());
    let detail =
        if panel.camera.lens.is_some() && axes.is_none() { Detail::Hull } else { Detail::Framing };
    let bounds = in_world(&objects).map(|object| object.bounds(detail));
    let bounds = bounds.reduce(|| Bounds::EMPTY, Bounds::union);
    let has_height =
        axes.is_some_and(|Axes { axes: [.., z], .. }| z.range.is_some() || z.label.is_some());
    let is_flat = bounds.is_empty() || (bounds.min.z == 0.0 && bounds.max.z == 0.0);
    Extent { bounds, is_flat: is_flat && !has_height }
}

impl<'a> Plot<'a> {
    pub fn new(still: &'a Still, panel: &'a Panel, cell: Cell, extent: Extent) -> Self {
        let (canvas, mut camera) = (&still.canvas, panel.camera);
        let objects: Vec<_> = still.shown_in(panel).collect();
        let margin = canvas.margin_within(cell.body.size());
        let viewport = camera.viewport.map_or(cell.body, |Rect { min, max }| {
            Rect::new(
                cell.body.min + min * cell.body.size(),
                cell.body.min + max * cell.body.size(),
            )
        });
        let shape = viewport.size().x / viewport.size().y;
        let mut view = View::new(&camera, extent, shape);

        let frame = axes_among(objects.iter().copied().rev()).map(|axes| {
            let facing = facing(&view, &camera, extent.is_flat);
            let is_graph = |it: &&Object| {
                matches!(it.shape, Shape::Flat(Flat { outline: Outline::Graph(_), .. }))
            };
            let mut ranges =
                covering(axes, extent.bounds, facing.is_some(), objects.iter().any(is_graph));
            if let Some(facing) = facing {
                ranges = flattened(ranges, facing, axes, &view, extent);
            } else {
                let stretched =
                    (camera.aspect == Aspect::Stretch).then_some(DVec3::new(1.0, 1.0, 0.7));
                camera.proportions = camera.proportions.or(stretched);
                camera.aspect = Aspect::Equal;
                view = View::new(&camera, Extent { bounds: ranges, ..extent }, shape);
            }
            PlotFrame { axes, ranges, facing }
        });
        let is_inset =
            view.window.is_none() || (still.panels.len() > 1 && camera.viewport.is_none());
        let inset = if is_inset { margin.min(0.4 * viewport.size().min_element()) } else { 0.0 };
        Self { canvas, objects, camera, view, cell, area: viewport.expanded(-inset), frame }
    }

    /// The part of the projection plane that the axes take.
    pub fn frame_on_plane(&self) -> Option<Rect> {
        let PlotFrame { axes, ranges, facing } = *self.frame.as_ref()?;
        let origin = DVec3::ZERO.clamp(ranges.min, ranges.max);
        let tips = DVec3::AXES
            .map(|axis| [ranges.min, ranges.max].map(|end| origin + (end - origin) * axis));
        let corners = ranges.corners();
        let points = if axes.frame == Frame::Origin && facing.is_none() {
            tips.as_flattened()
        } else {
            &corners
        };
        Some(points.iter().filter_map(|&point| self.view.plane(point)).collect())
    }

    /// The part of the plane that objects are clipped to: the window, or 2D axes with a given range.
    pub fn bounds_of_sight(&self) -> Option<Rect> {
        let is_ranged = |frame: &PlotFrame| {
            frame.facing.is_some_and(|facing| {
                facing.iter().any(|&axis| frame.axes.axes[axis].range.is_some())
            })
        };
        let ranged =
            self.frame.as_ref().filter(|frame| is_ranged(frame)).and(self.frame_on_plane());
        ranged.into_iter().chain(self.view.window).reduce(Rect::intersection)
    }

    /// The box that objects are cut to: that of boxed 3D axes with a given range.
    pub fn volume(&self) -> Option<Bounds> {
        let PlotFrame { axes, ranges, facing } = *self.frame.as_ref()?;
        let is_ranged = axes.axes.iter().any(|axis| axis.range.is_some());
        // A side that was not given only roughly bounds the objects, and must cut nothing.
        let slack = DVec3::from(axes.axes.each_ref().map(|axis| f64::from(axis.range.is_none())))
            * ranges.size();
        let bounds = Bounds { min: ranges.min - slack, max: ranges.max + slack };
        (is_ranged && axes.frame == Frame::Box && facing.is_none()).then_some(bounds)
    }

    /// Whether this is a label that is left whole, though the axes' ranges clip all else.
    pub fn is_unclipped(&self, object: &Object) -> bool {
        object.is_shown_label() && object.space == Space::World && self.view.window.is_none() && {
            let is_near = |Rect { min, max }: Rect| {
                let near = Rect::new(min - 0.1 * (max - min), max + 0.1 * (max - min));
                near.overlaps(self.on_plane(object))
            };
            self.bounds_of_sight().is_some_and(is_near)
        }
    }

    /// The room that the objects and the box of the axes need.
    pub fn claims(&self) -> Vec<Claim> {
        if let Some(window) = self.view.window {
            return vec![Claim::around(window, 0.0)];
        }
        let is_clipped = self.bounds_of_sight().is_some();
        let counted =
            in_world(&self.objects).filter(|object| !is_clipped || self.is_unclipped(object));
        let claim = |object| Claim { plane: self.on_plane(object), padding: padding(object) };
        let mut claims: Vec<_> =
            counted.map(claim).filter(|claim| !claim.plane.is_empty()).collect();
        claims.extend(
            self.frame_on_plane()
                .filter(|it| !it.is_empty())
                .map(|plane| Claim::around(plane, 0.0)),
        );
        Claim::merge(&mut claims);
        claims
    }

    pub fn on_plane(&self, object: &Object) -> Rect {
        let mut rect = Rect::EMPTY;
        let is_remark = matches!(object.shape, Shape::Label(_) | Shape::Annotation(_));
        let volume = self.volume().filter(|_| !is_remark);
        let inside = |point: DVec3| volume.map_or(point, |it| point.max(it.min).min(it.max));
        object.survey(Detail::Framing, |point| {
            rect = self.view.plane(inside(point)).map_or(rect, |at| rect.including(at))
        });
        rect
    }
}

/// What an object draws beyond its geometry.
pub fn padding(object: &Object) -> Rect {
    let all_round = |reach: f64| Rect::new(DVec2::ZERO, DVec2::ZERO).expanded(reach);
    match &object.shape {
        Shape::Flat(flat) => all_round(flat.ink.as_ref().map_or(0.0, Ink::reach)),
        Shape::Solid(solid) => {
            all_round(solid.edges.and(solid.ink.as_ref()).map_or(0.0, Ink::reach))
        }
        Shape::Markers(markers) => all_round(markers.reach()),
        Shape::Label(label) if label.anchor == Anchor::Auto => {
            let reach = label.footprint().size() + LABEL_GAP;
            Rect::new(label.offset - reach, label.offset + reach)
        }
        Shape::Label(label) => label.footprint(),
        _ => all_round(0.0),
    }
}

/// The axes that run across and up the page, if any do.
pub fn facing(view: &View, camera: &Camera, is_flat: bool) -> Option<[usize; 2]> {
    let [across, up] = [0, 1].map(|row| {
        let way = view.to_view.row(row).truncate().normalize().abs();
        (0..3).find(|&axis| way[axis] > 1.0 - 1e-12)
    });
    let facing = [across?, up?];
    (camera.projection == Projection::Orthographic || (is_flat && !facing.contains(&2)))
        .then_some(facing)
}

/// The `ranges` of a plot that is seen square on: flat, and filling any window.
fn flattened(
    mut ranges: Bounds,
    facing: [usize; 2],
    axes: &Axes,
    view: &View,
    extent: Extent,
) -> Bounds {
    let depth = 3 - facing[0] - facing[1];
    let level = if extent.bounds.is_empty() { 0.0 } else { extent.bounds.center()[depth] };
    (ranges.min[depth], ranges.max[depth]) = (level, level);
    let weight = (view.to_plane * ranges.center().extend(1.0)).w;
    let shown = view.window.zip(view.plane(ranges.center()));
    for (side, &axis) in
        facing.iter().enumerate().filter(|&(_, &axis)| axes.axes[axis].range.is_none())
    {
        if let Some((window, middle)) = shown {
            let (center, scale) =
                (ranges.center()[axis], view.to_plane.col(axis).truncate().xy()[side] / weight);
            let [a, b] =
                [window.min, window.max].map(|corner| center + (corner - middle)[side] / scale);
            (ranges.min[axis], ranges.max[axis]) = (a.min(b), a.max(b));
        }
    }
    ranges
}
