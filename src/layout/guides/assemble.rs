use glam::DVec2;

use super::annotation::annotation;
use super::color_bar::color_bar;
use super::legend::LegendLayout;
use super::primitives::{label_beside, objects_bounds, text};
use super::{box_axes, origin_axes};
use crate::base::Rect;
use crate::geometry::camera::{PaddedBounds, ViewportMapping};
use crate::layout::plot::Plot;
use crate::scene::{AxesStyle, CoordinateSpace, Label, LegendPosition, Object, Shape};

#[derive(Default)]
pub struct Guides<'a> {
    pub behind: Vec<Object>,
    /// In the world, among the plot's own objects.
    pub in_world: Vec<Object>,
    pub in_front: Vec<Object>,
    pub legend: Option<LegendLayout<'a>>,
}

/// Where the axes or the window are on the page, if there are any.
pub fn plot_rect(plot: &Plot, mapping: &ViewportMapping) -> Option<Rect> {
    plot.axes_on_plane()
        .or(plot.view.window)
        .filter(|it| !it.is_empty())
        .map(|plane| mapping.map_rect(plane))
}

pub fn build_guides<'a>(plot: &Plot<'a>, mapping: &ViewportMapping) -> Guides<'a> {
    let mut guides = Guides::default();
    let bar = plot
        .objects
        .iter()
        .rev()
        .find_map(|it| if let Shape::ColorBar(bar) = &it.shape { Some(bar) } else { None });
    let legend = plot
        .objects
        .iter()
        .rev()
        .find_map(|it| if let Shape::Legend(key) = &it.shape { Some(key) } else { None });
    if plot.axes.is_none() && bar.is_none() && legend.is_none() {
        return guides;
    }
    let project = |point| {
        plot.view
            .project_to_plane(point)
            .map(|at| mapping.map_point(at))
            .filter(|at| at.abs().max_element() < 1e9)
    };
    let content = plot_rect(plot, mapping)
        .or_else(|| Some(mapping.page_bounds(plot.content_bounds())).filter(|it| !it.is_empty()));
    let content = content.unwrap_or(plot.area);
    if let Some(frame) = &plot.axes {
        let Guides { behind, in_world, in_front, .. } = &mut guides;
        match (frame.axes.style, frame.page_axes) {
            (AxesStyle::Box, Some(facing)) => {
                [*behind, *in_front] = box_axes::box_axes_2d(frame, facing, &project)
            }
            (AxesStyle::Box, None) => {
                [*behind, *in_front] = box_axes::box_axes_3d(frame, &plot.view, &project)
            }
            (AxesStyle::Origin, _) => {
                [*behind, *in_world, *in_front] =
                    origin_axes::axes(frame, &project, plot.view.window.is_some())
            }
        }
        if let Some(label) =
            frame.axes.title.as_ref().map(|title| frame.axes.label_style.label(title))
        {
            let top = objects_bounds(&*in_front).union(content).max.y + 0.6 * label.size;
            in_front.push(text(label_beside(
                Label { size: 1.07 * label.size, ..label },
                content.center().with_y(top),
                DVec2::Y,
            )));
        }
    }
    let beside = |guides: &Guides| objects_bounds(&guides.in_front).union(content).max.x + 20.0;
    if let Some((bar, scale)) = bar.zip(plot.objects.iter().find_map(|object| object.color_scale()))
    {
        let is_flat = plot.axes.as_ref().is_some_and(|frame| frame.page_axes.is_some());
        let inset = if is_flat { 0.0 } else { 0.15 * content.size().y };
        let objects =
            color_bar(bar, scale, beside(&guides), [content.min.y + inset, content.max.y - inset]);
        guides.in_front.extend(objects);
    }
    if let Some(legend) = legend {
        let is_framed = plot.axes.as_ref().is_some_and(|frame| frame.page_axes.is_some())
            || plot.view.window.is_some();
        let inside = if is_framed || legend.position == LegendPosition::Outside {
            content
        } else {
            plot.area.expanded(0.7 * legend.label_style.size)
        };
        guides.legend = LegendLayout::new(legend, &plot.objects, inside, beside(&guides));
    }
    guides
}

/// The room that the furniture needs at this `mapping`, beyond the `content` that it goes round.
pub fn guide_bounds(plot: &Plot, mapping: &ViewportMapping) -> Vec<PaddedBounds> {
    let padded_to = |plane: Rect, taken: Rect| {
        let mapped = mapping.map_rect(plane);
        let padding = Rect::new(
            (taken.min - mapped.min).min(DVec2::ZERO),
            (taken.max - mapped.max).max(DVec2::ZERO),
        );
        (!plane.is_empty() && !taken.is_empty()).then_some(PaddedBounds { plane, padding })
    };
    let Guides { behind, in_front, legend, .. } = build_guides(plot, mapping);
    let is_outside = |object: &&Object| matches!(&object.shape, Shape::Legend(it) if it.position == LegendPosition::Outside);
    let legend =
        legend.filter(|_| plot.objects.iter().any(is_outside)).map(|key| key.place(|_| 0.0));
    let taken = objects_bounds(behind.iter().chain(&in_front).chain(legend.iter().flatten()));

    let Some(window) = plot.view.window else {
        let whole = || {
            plot.content_bounds().iter().map(|padded| padded.plane).fold(Rect::EMPTY, Rect::union)
        };
        let to_canvas = mapping.matrix() * plot.view.to_plane;
        let marks = plot.objects.iter().filter(|it| {
            it.space == CoordinateSpace::World && matches!(it.shape, Shape::Annotation(_))
        });
        let marks = marks.map(|mark| {
            padded_to(plot.object_on_plane(mark), objects_bounds(&annotation(mark, to_canvas)))
        });
        return marks
            .chain([padded_to(plot.axes_on_plane().unwrap_or_else(whole), taken)])
            .flatten()
            .collect();
    };
    // A window fills its viewport. Only where none is given, and a frame would be lost, does it shrink.
    let is_cropped = |taken: Rect| {
        !taken.is_empty() && taken.expanded(-8.0).union(plot.cell.body) != plot.cell.body
    };
    if plot.camera.viewport.is_some() || !is_cropped(taken) {
        return Vec::new();
    }
    let margin =
        plot.canvas.margin_within(plot.cell.body.size()) - (plot.area.min - plot.cell.body.min).x;
    padded_to(window, taken.union(mapping.map_rect(window)).expanded(margin)).into_iter().collect()
}
