use glam::DVec2;

use super::annotation::annotation;
use super::colorbar::color_bar;
use super::legend::Key;
use super::pieces::{beyond, extent, text};
use super::{boxed, origin};
use crate::camera::{Claim, Mapping};
use crate::figure::plot::Plot;
use crate::geometry::Rect;
use crate::scene::{Frame, Label, Object, Position, Shape, Space};

#[derive(Default)]
pub struct Furniture<'a> {
    pub behind: Vec<Object>,
    /// In the world, among the plot's own objects.
    pub within: Vec<Object>,
    pub in_front: Vec<Object>,
    pub legend: Option<Key<'a>>,
}

/// Where the axes or the window are on the page, if there are any.
pub fn heart(plot: &Plot, mapping: &Mapping) -> Option<Rect> {
    plot.frame_on_plane()
        .or(plot.view.window)
        .filter(|it| !it.is_empty())
        .map(|plane| mapping.rect(plane))
}

pub fn furnish<'a>(plot: &Plot<'a>, mapping: &Mapping) -> Furniture<'a> {
    let mut furniture = Furniture::default();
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
    if plot.frame.is_none() && bar.is_none() && legend.is_none() {
        return furniture;
    }
    let project = |point| {
        plot.view.plane(point).map(|at| mapping.point(at)).filter(|at| at.abs().max_element() < 1e9)
    };
    let content = heart(plot, mapping)
        .or_else(|| Some(mapping.taken(&plot.claims())).filter(|it| !it.is_empty()));
    let content = content.unwrap_or(plot.area);
    if let Some(frame) = &plot.frame {
        let Furniture { behind, within, in_front, .. } = &mut furniture;
        match (frame.axes.frame, frame.facing) {
            (Frame::Box, Some(facing)) => {
                [*behind, *in_front] = boxed::flat(frame, facing, &project)
            }
            (Frame::Box, None) => {
                [*behind, *in_front] = boxed::spatial(frame, &plot.view, &project)
            }
            (Frame::Origin, _) => {
                [*behind, *within, *in_front] =
                    origin::axes(frame, &project, plot.view.window.is_some())
            }
        }
        if let Some(label) =
            frame.axes.title.as_ref().map(|title| frame.axes.lettering.label(title))
        {
            let top = extent(&*in_front).union(content).max.y + 0.6 * label.size;
            in_front.push(text(beyond(
                Label { size: 1.07 * label.size, ..label },
                content.center().with_y(top),
                DVec2::Y,
            )));
        }
    }
    let beside = |furniture: &Furniture| extent(&furniture.in_front).union(content).max.x + 20.0;
    if let Some((bar, scale)) = bar.zip(plot.objects.iter().find_map(|object| object.color_scale()))
    {
        let is_flat = plot.frame.as_ref().is_some_and(|frame| frame.facing.is_some());
        let inset = if is_flat { 0.0 } else { 0.15 * content.size().y };
        let objects = color_bar(
            bar,
            scale,
            beside(&furniture),
            [content.min.y + inset, content.max.y - inset],
        );
        furniture.in_front.extend(objects);
    }
    if let Some(legend) = legend {
        let is_framed = plot.frame.as_ref().is_some_and(|frame| frame.facing.is_some())
            || plot.view.window.is_some();
        let inside = if is_framed || legend.position == Position::Outside {
            content
        } else {
            plot.area.expanded(0.7 * legend.lettering.size)
        };
        furniture.legend = Key::new(legend, &plot.objects, inside, beside(&furniture));
    }
    furniture
}

/// The room that the furniture needs at this `mapping`, beyond the `content` that it goes round.
pub fn claims(plot: &Plot, mapping: &Mapping, content: &[Claim]) -> Vec<Claim> {
    let beyond = |plane: Rect, taken: Rect| {
        let seen = mapping.rect(plane);
        let padding = Rect::new(
            (taken.min - seen.min).min(DVec2::ZERO),
            (taken.max - seen.max).max(DVec2::ZERO),
        );
        (!plane.is_empty() && !taken.is_empty()).then_some(Claim { plane, padding })
    };
    let Furniture { behind, in_front, legend, .. } = furnish(plot, mapping);
    let is_outside = |object: &&Object| matches!(&object.shape, Shape::Legend(it) if it.position == Position::Outside);
    let legend =
        legend.filter(|_| plot.objects.iter().any(is_outside)).map(|key| key.place(|_| 0.0));
    let taken = extent(behind.iter().chain(&in_front).chain(legend.iter().flatten()));

    let Some(window) = plot.view.window else {
        let whole = || content.iter().map(|claim| claim.plane).fold(Rect::EMPTY, Rect::union);
        let to_canvas = mapping.matrix() * plot.view.to_plane;
        let marks = plot
            .objects
            .iter()
            .filter(|it| it.space == Space::World && matches!(it.shape, Shape::Annotation(_)));
        let marks =
            marks.map(|mark| beyond(plot.on_plane(mark), extent(&annotation(mark, to_canvas))));
        return marks
            .chain([beyond(plot.frame_on_plane().unwrap_or_else(whole), taken)])
            .flatten()
            .collect();
    };
    // A window fills its viewport. Only where none is given, and a frame would be lost, does it shrink.
    let is_lost = |taken: Rect| {
        !taken.is_empty() && taken.expanded(-8.0).union(plot.cell.body) != plot.cell.body
    };
    if plot.camera.viewport.is_some() || !is_lost(taken) {
        return Vec::new();
    }
    let margin =
        plot.canvas.margin_within(plot.cell.body.size()) - (plot.area.min - plot.cell.body.min).x;
    beyond(window, taken.union(mapping.rect(window)).expanded(margin)).into_iter().collect()
}
