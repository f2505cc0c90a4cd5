//! Builds all the guides of a plot, and measures the space that they need.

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

/// A plot's guides, by when they are drawn. All but `in_world` are in CSS pixels.
#[derive(Default)]
pub struct Guides<'a> {
    pub behind: Vec<Object>,
    /// In world coordinates, drawn in the same pass as the plot's objects.
    pub in_world: Vec<Object>,
    pub in_front: Vec<Object>,
    pub legend: Option<LegendLayout<'a>>,
}

/// Returns the rectangle of the axes or the window on the page, if there is either.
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
        .find_map(|it| if let Shape::Legend(legend) = &it.shape { Some(legend) } else { None });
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
    if let Some(layout) = &plot.axes {
        let Guides { behind, in_world, in_front, .. } = &mut guides;
        match (layout.axes.style, layout.page_axes) {
            (AxesStyle::Box, Some(page_axes)) => {
                [*behind, *in_front] = box_axes::box_axes_2d(layout, page_axes, &project)
            }
            (AxesStyle::Box, None) => {
                [*behind, *in_front] = box_axes::box_axes_3d(layout, &plot.view, &project)
            }
            (AxesStyle::Origin, _) => {
                [*behind, *in_world, *in_front] =
                    origin_axes::axes(layout, &project, plot.view.window.is_some())
            }
        }
        if let Some(label) =
            layout.axes.title.as_ref().map(|title| layout.axes.label_style.label(title))
        {
            let top = objects_bounds(&*in_front).union(content).max.y + 0.6 * label.size;
            in_front.push(text(label_beside(
                Label { size: 1.07 * label.size, ..label },
                content.center().with_y(top),
                DVec2::Y,
            )));
        }
    }
    let right_of = |guides: &Guides| objects_bounds(&guides.in_front).union(content).max.x + 20.0;
    if let Some((bar, scale)) = bar.zip(plot.objects.iter().find_map(|object| object.color_scale()))
    {
        let is_flat = plot.axes.as_ref().is_some_and(|layout| layout.page_axes.is_some());
        let inset = if is_flat { 0.0 } else { 0.15 * content.size().y };
        let objects = color_bar(
            bar,
            scale,
            right_of(&guides),
            [content.min.y + inset, content.max.y - inset],
        );
        guides.in_front.extend(objects);
    }
    if let Some(legend) = legend {
        let has_border = plot.axes.as_ref().is_some_and(|layout| layout.page_axes.is_some())
            || plot.view.window.is_some();
        let inside = if has_border || legend.position == LegendPosition::Outside {
            content
        } else {
            plot.area.expanded(0.7 * legend.label_style.size)
        };
        guides.legend = LegendLayout::new(legend, &plot.objects, inside, right_of(&guides));
    }
    guides
}

/// Returns the space that the guides need around the plot's content at this `mapping`.
pub fn guide_bounds(plot: &Plot, mapping: &ViewportMapping) -> Vec<PaddedBounds> {
    let padded_to = |plane: Rect, occupied: Rect| {
        let mapped = mapping.map_rect(plane);
        let padding = Rect::new(
            (occupied.min - mapped.min).min(DVec2::ZERO),
            (occupied.max - mapped.max).max(DVec2::ZERO),
        );
        (!plane.is_empty() && !occupied.is_empty()).then_some(PaddedBounds { plane, padding })
    };
    let Guides { behind, in_front, legend, .. } = build_guides(plot, mapping);
    let is_outside = |object: &&Object| matches!(&object.shape, Shape::Legend(it) if it.position == LegendPosition::Outside);
    let legend =
        legend.filter(|_| plot.objects.iter().any(is_outside)).map(|legend| legend.place(|_| 0.0));
    let occupied = objects_bounds(behind.iter().chain(&in_front).chain(legend.iter().flatten()));

    let Some(window) = plot.view.window else {
        let whole = || {
            plot.content_bounds().iter().map(|padded| padded.plane).fold(Rect::EMPTY, Rect::union)
        };
        let to_canvas = mapping.matrix() * plot.view.to_plane;
        let annotations = plot.objects.iter().filter(|it| {
            it.space == CoordinateSpace::World && matches!(it.shape, Shape::Annotation(_))
        });
        let annotations = annotations.map(|object| {
            padded_to(plot.object_on_plane(object), objects_bounds(&annotation(object, to_canvas)))
        });
        return annotations
            .chain([padded_to(plot.axes_on_plane().unwrap_or_else(whole), occupied)])
            .flatten()
            .collect();
    };
    // A window fills its viewport. It shrinks only if no viewport was given and the guides would be
    // cropped.
    let is_cropped = |occupied: Rect| {
        !occupied.is_empty() && occupied.expanded(-8.0).union(plot.cell.body) != plot.cell.body
    };
    if plot.camera.viewport.is_some() || !is_cropped(occupied) {
        return Vec::new();
    }
    let margin =
        plot.canvas.margin_within(plot.cell.body.size()) - (plot.area.min - plot.cell.body.min).x;
    padded_to(window, occupied.union(mapping.map_rect(window)).expanded(margin))
        .into_iter()
        .collect()
}
