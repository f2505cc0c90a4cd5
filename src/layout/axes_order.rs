//! Where a plot's axes come among its objects.
//!
//! Axes lie under lines and markers, which they would break, but over the fills that are listed
//! before them, which would hide them.

use glam::{DMat4, DVec3, Vec3Swizzles};

use super::context::PassContext;
use super::guides::{AnchoredLabel, AxesObjects, is_fill, label_bounds, objects_bounds, text};
use super::item::PageItemKind;
use super::pass::{Pass, overrides_occlusion, shows_through};
use super::plot::Plot;
use crate::base::Rect;
use crate::geometry::camera::ViewportMapping;
use crate::render::display_list::Lighting;
use crate::render::visibility::{
    DepthPolyline, HiddenLineCutter, Occluder, OcclusionQuery, Visibility,
};
use crate::scene::{BoundsAccuracy, CoordinateSpace, Label, Object, Outlined, Shape};

/// A plot's objects, on either side of the part of its axes that is drawn [`AxesObjects::behind`].
pub struct DrawOrder<'a> {
    pub under_axes: Vec<&'a Object>,
    /// These include the part of the axes that is [`AxesObjects::in_world`].
    pub over_axes: Vec<&'a Object>,
    plot: &'a Plot<'a>,
    mapping: &'a ViewportMapping,
    axes: &'a AxesObjects,
}

impl<'a> DrawOrder<'a> {
    pub fn new(
        plot: &'a Plot<'a>,
        mapping: &'a ViewportMapping,
        axes: &'a AxesObjects,
        skips_overlays: bool,
    ) -> Self {
        let objects = plot.objects.iter().copied().filter(|it| !(skips_overlays && it.is_overlay));
        let mut order =
            Self { under_axes: Vec::new(), over_axes: objects.collect(), plot, mapping, axes };
        let Some(layout) = &plot.axes else { return order };
        let listed = order.over_axes.iter().rposition(|it| matches!(it.shape, Shape::Axes(_)));
        let before = &order.over_axes[..listed.unwrap_or(0)];
        if layout.page_axes.is_none() {
            // Depth decides in 3D. The order matters only for a face in the plane of an axis.
            let index = before.iter().rposition(|it| is_fill(it)).map_or(0, |last| last + 1);
            order.over_axes.splice(index..index, &axes.in_world);
            return order;
        }
        let parts: Vec<_> = axes.behind.iter().map(|part| objects_bounds([part])).collect();
        if let Some(last) = before.iter().rposition(|object| order.may_cover(object, &parts)) {
            order.put_under_axes(last + 1);
        }
        order
    }

    /// Returns the anchored labels that go behind the objects over the axes, and those that go in
    /// front. `passes` draw those objects.
    pub fn anchored_labels(&self, passes: &[Pass], plane_to_page: DMat4) -> [Vec<Object>; 2] {
        let labels = self.axes.anchored_labels.iter().map(|it| &it.label);
        let objects = |labels: Vec<&Label>| labels.into_iter().cloned().map(text).collect();
        if self.plot.axes.as_ref().is_some_and(|layout| layout.page_axes.is_some()) {
            let (behind, in_front) = labels.partition(|label| {
                self.over_axes.iter().any(|object| self.may_cover(object, &[label_bounds(label)]))
            });
            return [behind, in_front].map(objects);
        }
        // In 3D, a label is left out if a surface hides its anchor and reaches the label too.
        let probes = |AnchoredLabel { anchor, label }: &AnchoredLabel| {
            let (anchor, bounds) =
                (self.plot.view.to_plane.project_point3(*anchor), label_bounds(label));
            let on_canvas = self.mapping.map_point(anchor.xy());
            let [a, b, c, d] = bounds.corners();
            [on_canvas, bounds.center(), a, b, c, d].map(|point| {
                let offset = (point - on_canvas) / self.mapping.scale;
                plane_to_page.transform_point3(anchor + offset.extend(0.0))
            })
        };
        let probes: Vec<_> = self.axes.anchored_labels.iter().flat_map(probes).collect();
        let hidden = hidden_points(&probes, passes);
        let shown =
            labels.zip(hidden.as_chunks::<6>().0).filter_map(|(label, [anchor, rest @ ..])| {
                (!(*anchor && rest.contains(&true))).then_some(label)
            });
        [Vec::new(), objects(shown.collect())]
    }

    /// Whether `object` paints an area whose bounds overlap one of `rects`, in CSS pixels.
    fn may_cover(&self, object: &Object, rects: &[Rect]) -> bool {
        is_fill(object) && !rects.is_empty() && {
            let bounds = match object.space {
                CoordinateSpace::World => self.mapping.map_rect(self.plot.object_on_plane(object)),
                CoordinateSpace::Pixel => objects_bounds([object]),
            };
            rects.iter().any(|rect| rect.overlaps(bounds))
        }
    }

    /// Moves the first `count` objects under the axes, or all if the rest cannot be drawn apart from
    /// them. Text and measures stay on top.
    fn put_under_axes(&mut self, count: usize) {
        let (first, rest) = self.over_axes.split_at(count);
        let count = if self.can_paint_in_turn(first, rest) { count } else { self.over_axes.len() };
        let is_note = |object: &Object| {
            object.space == CoordinateSpace::World
                && (object.is_always_visible_label()
                    || matches!(object.shape, Shape::Annotation(_)))
        };
        self.under_axes = self.over_axes.extract_if(..count, |object| !is_note(object)).collect();
    }

    /// Whether painting `second` over a finished picture of `first` is the same as drawing them
    /// together.
    fn can_paint_in_turn(&self, first: &[&Object], second: &[&Object]) -> bool {
        let can_be_hidden = |object: &&Object| !object.is_always_visible_label();
        let depths = |objects: &[&Object]| {
            let in_world = objects.iter().copied().filter(|it| it.space == CoordinateSpace::World);
            let bounds = in_world.filter(can_be_hidden).map(|it| it.bounds(BoundsAccuracy::Hull));
            let corners = bounds.filter(|it| !it.is_empty()).flat_map(|it| [it.min, it.max]);
            corners
                .map(|corner| self.plot.view.to_view.transform_point3(corner).z)
                .collect::<Vec<_>>()
        };
        let nearest_of_first = depths(first).into_iter().fold(f64::MIN, f64::max);
        let halo = |object: &Object| match &object.shape {
            Shape::Outlined(Outlined { stroke: Some(stroke), .. }) => Some(stroke.halo),
            _ => None,
        };
        let needs_hidden_lines = first.iter().copied().filter(can_be_hidden).any(shows_through)
            && second.iter().any(|it| is_fill(it));
        let needs_halos = first.iter().any(|it| halo(it).is_some())
            && second.iter().any(|it| halo(it).is_some_and(|width| width > 0.0));
        !needs_hidden_lines
            && !second.iter().any(|it| overrides_occlusion(it))
            && !needs_halos
            && depths(second).into_iter().all(|depth| depth >= nearest_of_first)
    }
}

/// Returns for each point of the page whether an opaque surface of `passes` is in front of it.
fn hidden_points(points: &[DVec3], passes: &[Pass]) -> Vec<bool> {
    let probes: Vec<_> = points.iter().map(|&point| DepthPolyline::open(vec![point])).collect();
    let mut hidden = vec![false; points.len()];
    for pass in passes.iter().filter(|pass| pass.needs_depth && !points.is_empty()) {
        let PassContext { clip, eye, .. } = pass.context;
        let occluders = pass.items().filter_map(|item| match &item.kind {
            PageItemKind::Mesh(it) => Some(Occluder { mesh: &it.0, projector: &it.1, rank: 0 }),
            _ => None,
        });
        let (occluders, lighting) = (Vec::from_iter(occluders), Lighting::studio(eye));
        let cutter = HiddenLineCutter::new(&occluders, &lighting, &Vec::from_iter(&probes), clip);
        let query = OcclusionQuery { rank: 0, depth_tolerance: PassContext::TOLERANCE };
        for ((point, probe), is_hidden) in points.iter().zip(&probes).zip(&mut hidden) {
            *is_hidden |= clip.contains(point.xy())
                && cutter.cut(probe, query).iter().any(|run| run.1 == Visibility::Hidden);
        }
    }
    hidden
}
