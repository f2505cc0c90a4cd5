//! Projects each kind of object, in parallel batches.

use std::borrow::Cow;

use glam::{DMat4, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::outlines::{HomogeneousPolyline, OutlineFlattener};
use super::strokes::StrokeProjector;
use super::{areas, pixel_mode, solids};
use crate::base::color::Color;
use crate::base::error::NodeId;
use crate::geometry::camera::{ClippedRun, Projector};
use crate::geometry::curve::Curve;
use crate::geometry::mesh::EdgeChain;
use crate::layout::context::PassContext;
use crate::layout::item::{Billboard, BillboardContent, PageItem, PageItemKind};
use crate::layout::memory::MemoryMeter;
use crate::render::display_list::Pen;
use crate::scene::{
    BaseColor, Label, Markers, Material, Object, Outline, Outlined, Shape, Solid, StrokeStyle,
};

/// The silhouette of a faceted mesh zigzags along its edges, slightly behind the adjacent faces.
/// This tolerance, in CSS pixels, keeps them from hiding it.
const SILHOUETTE_DEPTH_TOLERANCE: f64 = 0.5;

/// Up to this many objects, each is its own parallel job, since one may be most of the work. Their
/// items form a single batch.
const MAX_UNBATCHED_OBJECTS: usize = 512;

/// The items of consecutive objects.
#[derive(Default)]
pub struct ProjectedBatch {
    pub items: Vec<PageItem>,
    /// The objects that ran out of their sampling budget.
    pub undersampled: Vec<NodeId>,
}

/// Returns the items of `objects` in order, in batches. Fills become meshes if the pass
/// `needs_depth`. Objects are left out once `memory` has run out.
pub fn project_objects(
    objects: &[&Object],
    context: &PassContext,
    needs_depth: bool,
    memory: &MemoryMeter,
) -> Vec<ProjectedBatch> {
    let size =
        if objects.len() <= MAX_UNBATCHED_OBJECTS { 1 } else { (objects.len() / 32).min(1024) };
    let project_batch = |(index, objects): (usize, &[&Object])| {
        let items = Vec::with_capacity(objects.len());
        let mut batch = ObjectProjector {
            context,
            needs_depth,
            flattener: OutlineFlattener::default(),
            clipped_runs: Vec::new(),
            items,
            is_undersampled: false,
        };
        let mut undersampled = Vec::new();
        for (object_index, object) in (index * size..).zip(objects) {
            if memory.has_run_out() {
                break;
            }
            let first_item = batch.items.len();
            match &object.shape {
                Shape::Outlined(outlined) => batch.project_outlined(outlined, object, object_index),
                Shape::Markers(markers) => batch.project_markers(markers, object, object_index),
                Shape::Solid(solid) => batch.project_solid(solid, object, object_index),
                Shape::Label(label) => batch.project_label(label, object, object_index),
                _ => {}
            }
            memory.add(&batch.items[first_item..], needs_depth);
            if batch.flattener.take_is_undersampled() | std::mem::take(&mut batch.is_undersampled) {
                undersampled.extend(object.source);
            }
        }
        ProjectedBatch { items: batch.items, undersampled }
    };
    let batches = objects.par_chunks(size).with_max_len(1).enumerate().map(project_batch);
    let batches: Vec<_> = batches.collect();
    if size > 1 {
        return batches;
    }
    let mut all = ProjectedBatch::default();
    for batch in batches {
        all.items.extend(batch.items);
        all.undersampled.extend(batch.undersampled);
    }
    vec![all]
}

struct ObjectProjector<'a> {
    context: &'a PassContext,
    needs_depth: bool,
    flattener: OutlineFlattener,
    clipped_runs: Vec<ClippedRun>,
    items: Vec<PageItem>,
    /// Whether the current object is a solid that ran out of its sampling budget.
    is_undersampled: bool,
}

impl ObjectProjector<'_> {
    fn project_outlined(
        &mut self,
        Outlined { outline, stroke: style, fill, is_closed }: &Outlined,
        object: &Object,
        object_index: usize,
    ) {
        let context = self.context;
        if let &Some((color, rule)) = fill {
            let projector = Projector {
                tolerance: PassContext::FINE_TOLERANCE,
                ..context.projector(object, 0.0, false)
            };
            let polygons =
                areas::polygons(outline, &projector, context.clip_box, &mut self.flattener);
            let kind = match self.needs_depth {
                true => areas::depth_tested_fill(&polygons, color, rule, &projector),
                false => areas::flat_fill(&polygons, color, rule),
            };
            self.items.extend((!polygons.is_empty()).then_some(PageItem { object_index, kind }));
            // In pixel mode, a disc extends to Bresenham's circle, as it would if it were stroked.
            let is_disc = matches!(outline, Outline::Ellipse(ellipse) if ellipse.is_full());
            if context.is_aliased && is_disc && style.is_none() && color.alpha >= 1.0 {
                self.project_stroke(
                    outline,
                    false,
                    &StrokeStyle::solid(color, context.pixel_ratio.recip()),
                    object,
                    object_index,
                );
            }
        }
        if let Some(style) = style {
            self.project_stroke(outline, *is_closed, style, object, object_index);
        }
    }

    fn project_stroke(
        &mut self,
        outline: &Outline,
        is_closed: bool,
        style: &StrokeStyle,
        object: &Object,
        object_index: usize,
    ) {
        let context = self.context;
        let mut projector =
            context.projector(object, style.outset() + style.halo, self.needs_depth);
        // An arrowhead needs an accurate tangent, and a wide stroke magnifies the angle between
        // chords.
        if style.arrow.is_some() || style.pen.width * context.pixel_ratio > 6.0 {
            projector.tolerance =
                PassContext::FINE_TOLERANCE / if style.arrow.is_some() { 4.0 } else { 1.0 };
        }
        let depth_tolerance =
            if matches!(outline, Outline::Polyline { .. }) { 0.0 } else { projector.tolerance };
        let strokes = StrokeProjector {
            context,
            projector: &projector,
            style,
            object_index,
            depth_tolerance,
        };
        let Self { flattener, clipped_runs, items, .. } = self;
        if let (Outline::Ellipse(ellipse), true, None) = (outline, strokes.is_thin(), style.arrow)
            && let Some(polylines) = pixel_mode::conic_polylines(ellipse, &projector)
        {
            let conic = StrokeProjector { depth_tolerance: 0.75, ..strokes };
            items.extend(polylines.into_iter().map(|polyline| conic.stroke_item(polyline, false)));
            if is_closed && !ellipse.is_full() {
                let [start, end] = ellipse.angles.map(|angle| ellipse.eval(angle));
                let radii = [end, ellipse.center, start];
                let points = flattener.transform_points(&radii, false, &projector);
                let line = HomogeneousPolyline { points, closed: false, is_terminal: [false; 2] };
                StrokeProjector { depth_tolerance: 0.0, ..strokes }.project_line(
                    &line,
                    clipped_runs,
                    items,
                );
            }
            return;
        }
        let is_dashed = style.pen.dash.is_some();
        let project = |line: HomogeneousPolyline| strokes.project_line(&line, clipped_runs, items);
        if is_closed {
            flattener.for_each_boundary(outline, &projector, is_dashed, project);
        } else {
            flattener.for_each_polyline(outline, &projector, is_dashed, project);
        }
    }

    fn project_solid(&mut self, solid: &Solid, object: &Object, object_index: usize) {
        let context = self.context;
        let has_lines = solid.edges.is_some() || solid.isolines != [0; 2];
        let style = solid.stroke.as_ref().filter(|_| has_lines);
        let projector = context.projector(object, style.map_or(0.0, StrokeStyle::outset), true);
        let poles = context.limits.pole_volume(&solid.surface, object, &projector);
        let axes = context.clip_box.map(|it| it.volume(object.transform())).unwrap_or_default();
        let volume = axes.intersection(&poles);
        let tessellation = solid.surface.tessellate_within(&projector, &volume);
        self.is_undersampled |= tessellation.is_undersampled;
        let tessellation =
            solids::cull_back_faces(tessellation.mesh, solid.material.as_ref(), &projector);
        let cut_at_poles =
            |chains: Vec<_>| Vec::from_iter(chains.into_iter().flat_map(|it| poles.clip_chain(it)));
        let edges = solid.edges.filter(|_| style.is_some()).map(|selection| {
            let edges = solid.surface.edges(&tessellation, &projector, selection);
            [cut_at_poles(edges), volume.rims(&tessellation)].concat()
        });
        if let Some(material) = &solid.material {
            let material = match object.color_scale_within(context.limits.region) {
                Some(Cow::Owned(scale)) => {
                    &Material { base_color: BaseColor::Scale(scale), ..*material }
                }
                _ => material,
            };
            let transform = DMat4::from(object.transform());
            let tessellation = poles.clip_mesh(tessellation);
            let tessellation =
                context.clip_box.iter().fold(tessellation, |tessellation, clip_box| {
                    clip_box.clip_tessellation(tessellation, transform)
                });
            let mesh = solids::project_solid(
                tessellation,
                material,
                &projector,
                context.to_view * transform,
            );
            self.items.push(PageItem {
                object_index,
                kind: PageItemKind::Mesh(Box::new((mesh, projector))),
            });
        }
        let Some(style) = style else { return };
        let isoline_style = StrokeStyle {
            pen: Pen { width: style.pen.width / 2.0, ..style.pen.clone() },
            ..*style
        };
        let isolines = solid.surface.isolines(&projector, solid.isolines);
        self.is_undersampled |= isolines.is_undersampled;
        let isolines = cut_at_poles(isolines.chains);
        let lines = isolines
            .iter()
            .map(|chain| (chain, &isoline_style))
            .chain(edges.iter().flatten().map(|chain| (chain, style)));
        for (EdgeChain { points, is_closed, is_silhouette }, style) in lines {
            let depth_tolerance = match (solid.surface.is_faceted(), is_silhouette) {
                (false, _) => projector.tolerance,
                (true, true) => SILHOUETTE_DEPTH_TOLERANCE * context.pixel_ratio,
                (true, false) => 0.0,
            };
            let points = self.flattener.transform_points(points, *is_closed, &projector);
            let line = HomogeneousPolyline { points, closed: *is_closed, is_terminal: [false; 2] };
            StrokeProjector {
                context,
                projector: &projector,
                style,
                object_index,
                depth_tolerance,
            }
            .project_line(&line, &mut self.clipped_runs, &mut self.items);
        }
    }

    fn project_markers(&mut self, markers: &Markers, object: &Object, object_index: usize) {
        let context = self.context;
        let projector = context.projector(object, markers.outset(), false);
        let outline = markers.outline.as_ref().map(|pen| context.scaled_pen(pen));
        let (size, radius) =
            (markers.size * context.pixel_ratio, markers.outset() * context.pixel_ratio);
        for (index, &point) in markers.points.iter().enumerate() {
            let is_visible = |anchor: &DVec3| {
                projector.region.contains(anchor.xy())
                    && anchor.is_finite()
                    && context.clip_box.is_none_or(|it| it.contains(projector.homogeneous(point)))
            };
            let Some(anchor) = projector.project(point).filter(is_visible) else { continue };
            let point_color = |fill: Color| {
                markers
                    .colors
                    .get(index)
                    .map_or(fill, |&bytes| Color { alpha: fill.alpha, ..Color::from_bytes(bytes) })
            };
            let content = BillboardContent::Marker {
                marker: markers.marker,
                size,
                fill: markers.fill.map(point_color),
                outline: outline.clone(),
            };
            self.items.push(PageItem {
                object_index,
                kind: PageItemKind::Billboard(Billboard {
                    anchor,
                    radius,
                    hidden: markers.hidden,
                    content,
                }),
            });
        }
    }

    fn project_label(&mut self, label: &Label, object: &Object, object_index: usize) {
        let (pixel_ratio, footprint) = (self.context.pixel_ratio, label.page_bounds());
        let outset = footprint.min.abs().max(footprint.max.abs()).max_element();
        let projector = self.context.projector(object, outset, false);
        let anchor = projector
            .project(label.position)
            .filter(|at| projector.region.contains(at.xy()) && at.is_finite());
        let Some(anchor) = anchor else { return };
        let content = BillboardContent::Label(Box::new(Label {
            size: label.size * pixel_ratio,
            offset: label.offset * pixel_ratio,
            ..label.clone()
        }));
        self.items.push(PageItem {
            object_index,
            kind: PageItemKind::Billboard(Billboard {
                anchor,
                radius: outset * pixel_ratio,
                hidden: label.hidden,
                content,
            }),
        });
    }
}
