//! Builds all the guides of a plot, and measures the space that they need.

use glam::DVec2;

use super::annotation::DrawnAnnotations;
use super::axes_objects::{AxesContext, AxesObjects};
use super::color_bar::color_bar;
use super::legend::LegendLayout;
use super::primitives::{label_beside, label_bounds, objects_bounds, text};
use super::text_fit::{TextFaults, TextFit, TextRoom};
use super::{box_axes, origin_axes};
use crate::base::Rect;
use crate::geometry::camera::{PaddedBounds, ViewportMapping};
use crate::layout::plot::{AxesLayout, Plot};
use crate::scene::{AxesStyle, CoordinateSpace, Label, Legend, LegendPosition, Object, Shape};

/// The gap to the left of a colour bar, or of a legend beside the plot, in CSS pixels.
const SIDE_GAP: f64 = 20.0;

/// The length from which a text counts as long, in ems.
const MIN_LONG_TEXT: f64 = 8.0;

/// A plot's guides at one mapping.
pub struct Guides<'a> {
    plot: &'a Plot<'a>,
    room: TextRoom,
    /// The part of the page that the axes, the window or else the objects take.
    content: Rect,
    pub axes: AxesObjects,
    title: Option<Object>,
    color_bar: Vec<Object>,
    legend: Option<(&'a Legend, LegendPosition)>,
}

/// Returns the rectangle of the axes or the window on the page, if there is either.
pub fn plot_rect(plot: &Plot, mapping: &ViewportMapping) -> Option<Rect> {
    plot.axes_on_plane()
        .or(plot.view.window)
        .filter(|it| !it.is_empty())
        .map(|plane| mapping.map_rect(plane))
}

impl<'a> Guides<'a> {
    pub fn new(plot: &'a Plot<'a>, mapping: &ViewportMapping, text_fit: TextFit) -> Self {
        let shapes = || plot.objects.iter().rev().map(|object| &object.shape);
        let bar =
            shapes().find_map(|it| if let Shape::ColorBar(bar) = it { Some(bar) } else { None });
        let legend = shapes().find_map(|shape| match shape {
            Shape::Legend(it) if text_fit.moves_legend => Some((&**it, LegendPosition::Outside)),
            Shape::Legend(it) => Some((&**it, it.position)),
            _ => None,
        });
        let mut guides = Self {
            plot,
            room: TextRoom::new(plot, text_fit),
            content: plot.area,
            axes: AxesObjects::default(),
            title: None,
            color_bar: Vec::new(),
            legend,
        };
        if plot.axes.is_none() && bar.is_none() && legend.is_none() {
            return guides;
        }
        let objects =
            || Some(mapping.page_bounds(plot.content_bounds())).filter(|it| !it.is_empty());
        guides.content = plot_rect(plot, mapping).or_else(objects).unwrap_or(plot.area);
        if let Some(layout) = &plot.axes {
            guides.axes = guides.build_axes(layout, mapping);
            guides.title = guides.build_title(layout);
        }
        if let Some((bar, scale)) = bar.zip(plot.color_scale()) {
            let content = guides.content;
            let inset = if guides.is_planar() { 0.0 } else { 0.15 * content.size().y };
            let heights = [content.min.y + inset, content.max.y - inset];
            guides.color_bar = color_bar(bar, &scale, guides.next_left(), heights, &guides.room);
        }
        guides
    }

    /// Returns the objects that are always drawn over those of the plot.
    pub fn in_front(&self) -> impl Iterator<Item = &Object> {
        self.axes.in_front.iter().chain(&self.title).chain(&self.color_bar)
    }

    /// Lays out the legend, if there is one and it has entries.
    pub fn legend(&self) -> Option<LegendLayout<'a>> {
        let (plot, (legend, position)) = (self.plot, self.legend?);
        let fractions = match position {
            LegendPosition::Auto => None,
            LegendPosition::Inside(fractions) => Some(fractions),
            LegendPosition::Outside => {
                let top_left = self.content.max.with_x(self.next_left());
                let top = objects_bounds(self.in_front()).union(self.axes_bounds()).max.y;
                let room = self.room.for_legend(top_left, top - top_left.y);
                return LegendLayout::outside(legend, &plot.objects, top_left, room);
            }
        };
        let frame = if self.is_planar() || plot.view.window.is_some() {
            self.content
        } else {
            plot.area.expanded(0.7 * legend.label_style.size)
        };
        let labels: Vec<_> = self.labels().map(label_bounds).collect();
        LegendLayout::inside(legend, &plot.objects, fractions, frame, plot.cell.outer, &labels)
    }

    pub fn faults(&self) -> TextFaults {
        let (labels, legend) = (Vec::from_iter(self.labels()), self.legend());
        let can_move = self.plot.view.window.is_none();
        let boxes = self.world_label_bounds().chain(legend.as_ref().map(LegendLayout::first_rect));
        TextFaults {
            is_legend_abridged: legend.as_ref().is_some_and(LegendLayout::is_abridged),
            is_legend_crowded: can_move && legend.as_ref().is_some_and(LegendLayout::is_crowded),
            ..TextFaults::new(&labels, boxes, self.plot.cell.outer)
        }
    }

    /// Whether any text is long enough to gain by wrapping. Short text is not to blame for a small
    /// plot.
    pub fn has_long_text(&self) -> bool {
        let legend = self.outside_legend();
        let is_long = |label: &Label| label.box_size().max_element() > MIN_LONG_TEXT * label.size;
        self.labels().chain(labels_among(&legend)).any(is_long)
    }

    /// Returns the space that the guides need around the plot's content. `mapping` must be the one
    /// that they were built for.
    pub fn padded_bounds(&self, mapping: &ViewportMapping) -> Vec<PaddedBounds> {
        let (plot, occupied) = (self.plot, self.occupied());
        let padded_to = |plane: Rect, occupied: Rect| {
            let mapped = mapping.map_rect(plane);
            let padding = Rect::new(
                (occupied.min - mapped.min).min(DVec2::ZERO),
                (occupied.max - mapped.max).max(DVec2::ZERO),
            );
            (!plane.is_empty() && !occupied.is_empty()).then_some(PaddedBounds { plane, padding })
        };
        let Some(window) = plot.view.window else {
            let whole = || {
                plot.content_bounds()
                    .iter()
                    .map(|padded| padded.plane)
                    .fold(Rect::EMPTY, Rect::union)
            };
            let DrawnAnnotations { objects, is_arranged } =
                DrawnAnnotations::unlimited(plot, mapping);
            let annotations = plot.objects.iter().filter(|it| {
                it.space == CoordinateSpace::World && matches!(it.shape, Shape::Annotation(_))
            });
            let subject = is_arranged.then(whole);
            let annotations = annotations.zip(&objects).map(|(object, drawn)| {
                let plane = subject.unwrap_or_else(|| plot.object_on_plane(object));
                padded_to(plane, objects_bounds(drawn))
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
        let margin = plot.canvas.margin_within(plot.cell.body.size())
            - (plot.area.min - plot.cell.body.min).x;
        padded_to(window, occupied.union(mapping.map_rect(window)).expanded(margin))
            .into_iter()
            .collect()
    }

    fn build_axes(&self, layout: &AxesLayout, mapping: &ViewportMapping) -> AxesObjects {
        let Plot { objects, view, .. } = self.plot;
        let project = |point| {
            view.project_to_plane(point)
                .map(|at| mapping.map_point(at))
                .filter(|at| at.abs().max_element() < 1e9)
        };
        let listed = objects.iter().rposition(|it| matches!(it.shape, Shape::Axes(_)));
        let context = AxesContext {
            axes: layout.axes,
            ranges: layout.ranges,
            project: &project,
            room: &self.room,
            earlier: &objects[..listed.unwrap_or(0)],
        };
        match (layout.axes.style, layout.page_axes) {
            (AxesStyle::Box, Some(page_axes)) => box_axes::box_axes_2d(&context, page_axes),
            (AxesStyle::Box, None) => box_axes::box_axes_3d(&context, view),
            (AxesStyle::Origin, page_axes) => {
                origin_axes::axes(&context, page_axes, view.window.is_some())
            }
        }
    }

    fn build_title(&self, layout: &AxesLayout) -> Option<Object> {
        let label = layout.axes.label_style.label(layout.axes.title.as_ref()?);
        let point = self.content.center().with_y(self.axes_bounds().max.y + 0.6 * label.size);
        let label = Label { size: 1.07 * label.size, ..label };
        Some(text(self.room.fit_title(label, point, |it| label_beside(it, point, DVec2::Y))))
    }

    fn is_planar(&self) -> bool {
        self.plot.axes.as_ref().is_some_and(|layout| layout.page_axes.is_some())
    }

    /// Returns the labels that have their place on the page, apart from those of the legend.
    fn labels(&self) -> impl Iterator<Item = &Label> {
        labels_among(self.axes.behind.iter().chain(self.in_front()))
            .chain(self.axes.anchored_labels.iter().map(|it| &it.label))
    }

    /// Returns the bounds of the tick labels in the world, unless a window clips them like objects.
    fn world_label_bounds(&self) -> impl Iterator<Item = Rect> {
        self.axes.world_label_bounds.iter().copied().filter(|_| self.plot.view.window.is_none())
    }

    fn outside_legend(&self) -> Vec<Object> {
        let is_outside = matches!(self.legend, Some((_, LegendPosition::Outside)));
        is_outside.then(|| self.legend()).flatten().map_or_else(Vec::new, |it| it.place(|_| 0.0))
    }

    /// Returns the bounds of the parts of the axes that stand around the content.
    fn surround_bounds(&self) -> Rect {
        let labels = self.axes.anchored_labels.iter().map(|it| label_bounds(&it.label));
        labels.fold(objects_bounds(&self.axes.in_front), Rect::union)
    }

    fn axes_bounds(&self) -> Rect {
        self.surround_bounds().union(self.content)
    }

    /// Returns the space that the title claims. One that is fitted moves sideways to stay on the
    /// page, so it needs only height.
    fn title_bounds(&self) -> Rect {
        let (bounds, center) = (objects_bounds(&self.title), self.content.center().x);
        match self.room.is_limited() && !bounds.is_empty() {
            true => Rect::new(bounds.min.with_x(center), bounds.max.with_x(center)),
            false => bounds,
        }
    }

    /// Returns where the next guide to the right of the plot starts.
    fn next_left(&self) -> f64 {
        let bounds = self.axes_bounds().union(self.title_bounds());
        bounds.union(objects_bounds(&self.color_bar)).max.x + SIDE_GAP
    }

    /// Returns the bounds of the guides that take space from the plot.
    fn occupied(&self) -> Rect {
        let legend = self.outside_legend();
        let objects = objects_bounds(self.axes.behind.iter().chain(&self.color_bar).chain(&legend));
        // The margin usually has room for these labels.
        let in_world = self.world_label_bounds().filter(|_| self.room.is_limited());
        in_world.chain([self.surround_bounds(), self.title_bounds()]).fold(objects, Rect::union)
    }
}

fn labels_among<'a>(
    objects: impl IntoIterator<Item = &'a Object>,
) -> impl Iterator<Item = &'a Label> {
    let shapes = objects.into_iter().map(|object| &object.shape);
    shapes.filter_map(|shape| if let Shape::Label(label) = shape { Some(&**label) } else { None })
}
