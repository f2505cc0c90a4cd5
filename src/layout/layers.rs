//! Converts a pass to display list layers, resolving visibility where it is needed.

use std::ops::Range;

use glam::DVec3;
use rayon::prelude::*;

use super::builder::DisplayListBuilder;
use super::context::PassContext;
use super::item::{Billboard, BillboardContent, PageItem, PageItemKind};
use super::pass::Pass;
use crate::render::display_list::{
    Layer, LayerContent, Light, LightSource, Lighting, Marks, MeshGroup,
};
use crate::render::visibility::{
    DepthPolyline, HiddenLineCutter, Occluder, OcclusionQuery, StrokeRun, Visibility, cut_halos,
    drop_coincident_hidden, drop_overlapping_dashes, separate_tangent_surfaces, sort_for_painting,
};
use crate::scene::HiddenStyle;

/// Returns a pass's layers from back to front. Meshes come first, and strokes are painted over
/// them.
pub fn build_layers(
    Pass { context, needs_depth, batches, .. }: Pass,
    lights: &[Light],
) -> Vec<Layer> {
    let layer = |content| Layer { clip: context.clip, content };
    let has_halo =
        |item: &PageItem| matches!(&item.kind, PageItemKind::Stroke(stroke) if stroke.halo > 0.0);
    if !needs_depth && !batches.par_iter().flatten_iter().any(has_halo) {
        let marks = batches.into_par_iter().filter(|batch| !batch.is_empty()).map(|batch| {
            let mut builder = DisplayListBuilder::for_items(&context, &batch);
            batch.iter().for_each(|item| builder.add_item(item, None, Visibility::VISIBLE));
            layer(LayerContent::Marks(builder.finish()))
        });
        return marks.collect();
    }
    let mut items: Vec<_> = batches.into_iter().flatten().collect();
    separate_surfaces(&mut items);
    let lighting = lighting(lights, &context);
    let marks = visible_marks(&items, &context, &lighting, needs_depth);
    let meshes: Vec<_> = items
        .into_iter()
        .filter_map(
            |item| if let PageItemKind::Mesh(mesh) = item.kind { Some(mesh.0) } else { None },
        )
        .filter(|mesh| mesh.material.opacity > 0.0)
        .collect();
    let surfaces =
        (!meshes.is_empty()).then_some(LayerContent::Surfaces(MeshGroup { meshes, lighting }));
    let marks = (!marks.items.is_empty()).then_some(LayerContent::Marks(marks));
    surfaces.into_iter().chain(marks).map(layer).collect()
}

/// Keeps the meshes of surfaces that touch from poking through each other.
fn separate_surfaces(items: &mut [PageItem]) {
    let (mut meshes, mut objects, mut tolerance) = (Vec::new(), Vec::new(), 0.0_f64);
    for item in items {
        if let PageItemKind::Mesh(mesh) = &mut item.kind {
            tolerance = tolerance.max(mesh.1.tolerance);
            meshes.push(&mut mesh.0);
            objects.push(item.object_index);
        }
    }
    separate_tangent_surfaces(&mut meshes, &objects, tolerance);
}

/// Transforms the lights to view coordinates, or supplies the default ones.
fn lighting(lights: &[Light], context: &PassContext) -> Lighting {
    let in_view = |light: &Light| {
        let source = match light.source {
            LightSource::Ambient => LightSource::Ambient,
            LightSource::Directional(direction) => {
                LightSource::Directional(context.to_view.transform_vector3(direction))
            }
            LightSource::Point(position) => {
                LightSource::Point(context.to_view.transform_point3(position))
            }
        };
        Light { source, ..*light }
    };
    match lights {
        [] => Lighting::studio(context.eye),
        _ => Lighting::new(context.eye, lights.iter().map(in_view).collect()),
    }
}

/// Removes hidden lines, cuts halos, and returns the remaining marks in painting order.
fn visible_marks(
    items: &[PageItem],
    context: &PassContext,
    lighting: &Lighting,
    needs_depth: bool,
) -> Marks {
    let is_on_top = |item: &PageItem| {
        let PageItemKind::Billboard(billboard) = &item.kind else { return false };
        needs_depth
            && billboard.hidden == HiddenStyle::Show
            && matches!(billboard.content, BillboardContent::Label(_))
    };
    let stroke_runs = items.par_iter().enumerate().filter(|(_, item)| !is_on_top(item));
    let stroke_runs =
        stroke_runs.filter_map(|(index, item)| stroke_run(item, index, needs_depth)).collect();
    let stroke_runs = drop_coincident_hidden(
        cut_hidden_lines(stroke_runs, items, context, lighting),
        context.clip,
    );
    let stroke_runs = drop_overlapping_dashes(stroke_runs, context.clip, context.is_aliased);
    let mut stroke_runs = cut_halos(stroke_runs, context.clip, !needs_depth);
    if needs_depth {
        let (hidden, visible): (Vec<_>, _) =
            stroke_runs.into_iter().partition(|it| it.visibility == Visibility::Hidden);
        stroke_runs = hidden.into_iter().chain(sort_for_painting(visible, context.clip)).collect();
    }
    let mut builder = DisplayListBuilder::for_items(context, items);
    for StrokeRun { polyline, source, visibility, .. } in &stroke_runs {
        builder.add_item(&items[*source], Some(polyline), *visibility);
    }
    items
        .iter()
        .filter(|item| is_on_top(item))
        .for_each(|item| builder.add_item(item, None, Visibility::VISIBLE));
    builder.finish()
}

fn stroke_run(item: &PageItem, source: usize, needs_depth: bool) -> Option<StrokeRun> {
    let (polyline, color, radius, halo, depth_tolerance) = match &item.kind {
        PageItemKind::Stroke(it) => {
            let depth_tolerance = if needs_depth { it.depth_tolerance } else { 0.0 };
            (it.polyline.clone(), Some(it.pen.color), it.pen.width / 2.0, it.halo, depth_tolerance)
        }
        // A billboard counts as a ball: a line within its radius of the anchor is at the same
        // depth.
        PageItemKind::Billboard(it) => {
            (DepthPolyline::open(vec![it.anchor]), it.content.color(), it.radius, 0.0, it.radius)
        }
        PageItemKind::Fill(_) => (DepthPolyline::open(vec![DVec3::ZERO]), None, 0.0, 0.0, 0.0),
        PageItemKind::Mesh(_) => return None,
    };
    let is_atomic = !matches!(item.kind, PageItemKind::Stroke(_));
    Some(StrokeRun {
        polyline,
        source,
        visibility: Visibility::VISIBLE,
        color,
        radius,
        halo,
        depth_tolerance,
        is_atomic,
    })
}

/// Splits each run where its visibility changes, and drops the parts that are not drawn.
fn cut_hidden_lines(
    stroke_runs: Vec<StrokeRun>,
    items: &[PageItem],
    context: &PassContext,
    lighting: &Lighting,
) -> Vec<StrokeRun> {
    let occluders = items.iter().filter_map(|item| match &item.kind {
        PageItemKind::Mesh(it) => {
            Some(Occluder { mesh: &it.0, projector: &it.1, rank: item.object_index })
        }
        _ => None,
    });
    let occluders: Vec<_> = occluders.collect();
    if occluders.is_empty() || stroke_runs.is_empty() {
        return stroke_runs;
    }
    let polylines: Vec<_> = stroke_runs.iter().map(|stroke_run| &stroke_run.polyline).collect();
    let cutter = HiddenLineCutter::new(&occluders, lighting, &polylines, context.clip);
    let runs = |stroke_run: &StrokeRun| {
        let item = &items[stroke_run.source];
        let (hidden, depth_tolerance) = match &item.kind {
            PageItemKind::Stroke(stroke) => (stroke.hidden, stroke.depth_tolerance),
            PageItemKind::Billboard(
                billboard @ Billboard { content: BillboardContent::ArrowHead { .. }, .. },
            ) => (billboard.hidden, PassContext::FINE_TOLERANCE),
            PageItemKind::Billboard(billboard) => (billboard.hidden, 0.0),
            PageItemKind::Fill(_) | PageItemKind::Mesh(_) => (HiddenStyle::Show, 0.0),
        };
        let mut runs = cutter
            .cut(&stroke_run.polyline, OcclusionQuery { rank: item.object_index, depth_tolerance });
        match hidden {
            HiddenStyle::Hide => runs.retain(|run| run.1 != Visibility::Hidden),
            HiddenStyle::Dashed => {}
            HiddenStyle::Show => runs = vec![(0.0..f64::INFINITY, Visibility::VISIBLE)],
        }
        let ranges = runs.iter().enumerate().map(|(index, (range, visibility))| {
            let is_visible_next = |run: &(Range<f64>, Visibility)| {
                run.1 != Visibility::Hidden && run.0.start == range.end
            };
            let abuts = *visibility != Visibility::Hidden
                && runs.get(index + 1).is_some_and(is_visible_next);
            if abuts { stroke_run.with_seam_overlap(range.clone()) } else { range.clone() }
        });
        let parts = stroke_run
            .slices(ranges)
            .zip(&runs)
            .map(|(part, run)| StrokeRun { visibility: run.1, ..part });
        parts.collect::<Vec<_>>()
    };
    stroke_runs.par_iter().flat_map_iter(runs).collect()
}
