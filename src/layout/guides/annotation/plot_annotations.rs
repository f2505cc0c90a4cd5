//! The annotations of a plot: whether they are arranged together, and the space that they need.

use glam::{DMat4, DVec2, DVec3};

use super::arrange::arrange;
use super::convex::Convex;
use super::edges::find_edges;
use super::obstacles::Obstacles;
use super::projection::CanvasProjection;
use super::viewed::{Viewed, texts_collide};
use crate::base::{Rect, get_or_compute, limits, unit_vector};
use crate::geometry::camera::ViewportMapping;
use crate::layout::plot::Plot;
use crate::scene::{CoordinateSpace, Fit, Object, Shape};

/// The limits of a layout that nothing cuts off.
const UNLIMITED: Rect = Rect::new(DVec2::splat(-1e10), DVec2::splat(1e10));

/// The objects, in CSS pixels, that draw the annotations of one coordinate space.
pub struct DrawnAnnotations {
    /// Those of each annotation in turn.
    pub objects: Vec<Vec<Object>>,
    /// Whether they stand clear of the whole subject, and not just beside their own points.
    pub is_arranged: bool,
}

/// Returns the objects that draw each of `objects`, which belong to `plot`. If none is an
/// annotation, the list is empty.
pub fn annotations(
    plot: &Plot,
    mapping: &ViewportMapping,
    objects: &[&Object],
) -> Vec<Vec<Object>> {
    let is_annotation = |object: &&Object| matches!(object.shape, Shape::Annotation(_));
    if !objects.iter().any(is_annotation) {
        return Vec::new();
    }
    let window = plot.view.window.map(|window| mapping.map_rect(window));
    let limits = window.map_or(plot.cell.body, |it| it.intersection(plot.cell.outer));
    let [mut in_world, mut on_page] =
        [CoordinateSpace::World, CoordinateSpace::Pixel].map(|space| {
            let limits = if space == CoordinateSpace::World { limits } else { UNLIMITED };
            DrawnAnnotations::new(plot, mapping, objects, space, limits).objects.into_iter()
        });
    let next = |object: &&Object| match object.space {
        _ if !is_annotation(object) => None,
        CoordinateSpace::World => in_world.next(),
        CoordinateSpace::Pixel => on_page.next(),
    };
    objects.iter().map(next).map(Option::unwrap_or_default).collect()
}

impl DrawnAnnotations {
    /// Lays out a plot's annotations as if the page had no edge, to find the space that they need.
    pub fn unlimited(plot: &Plot, mapping: &ViewportMapping) -> Self {
        Self::new(plot, mapping, &plot.objects, CoordinateSpace::World, UNLIMITED)
    }

    fn new(
        plot: &Plot,
        mapping: &ViewportMapping,
        objects: &[&Object],
        space: CoordinateSpace,
        limits: Rect,
    ) -> Self {
        let projection = projection_from(space, plot, mapping);
        let annotations = objects.iter().filter(|it| it.space == space).filter_map(|&object| {
            let Shape::Annotation(annotation) = &object.shape else { return None };
            Some(Viewed { annotation, object, projection: projection.of(object) })
        });
        let annotations: Vec<_> = annotations.collect();
        let dimensions = annotations.iter().filter(|it| it.plain_dimension().is_some());
        // Arranging takes time that grows with the square of their number.
        let are_few = dimensions.count() as u64 <= limits::ANNOTATIONS.max;
        let is_on_sheet =
            || (is_to_scale(plot) || has_cut_solid(plot)) && space == CoordinateSpace::World;
        let is_drawing = annotations.iter().any(|it| !it.can_stand_alone())
            || (are_few
                && !annotations.is_empty()
                && (is_on_sheet() || texts_collide(&annotations)));
        if !is_drawing {
            let objects = annotations.iter().map(Viewed::drawn_alone);
            return Self { objects: objects.collect(), is_arranged: false };
        }

        let obstacles = obstacles(plot, mapping, space, limits);
        let find = || {
            let subject = plot.objects.iter().copied().filter(|it| it.space == space);
            find_edges(subject, projection, plot.cell.outer)
        };
        let on_page = if space == CoordinateSpace::Pixel { find() } else { Vec::new() };
        let edges = || match space {
            CoordinateSpace::World => get_or_compute(&plot.edges, find).as_slice(),
            CoordinateSpace::Pixel => on_page.as_slice(),
        };
        Self { objects: arrange(&annotations, obstacles, &edges, are_few), is_arranged: true }
    }
}

/// Whether it shows a boolean or a section.
fn has_cut_solid(plot: &Plot) -> bool {
    plot.objects.iter().any(|it| matches!(&it.shape, Shape::Solid(it) if it.surface.is_derived()))
}

fn projection_from(
    space: CoordinateSpace,
    plot: &Plot,
    mapping: &ViewportMapping,
) -> CanvasProjection {
    CanvasProjection(match space {
        CoordinateSpace::World => mapping.matrix() * plot.view.to_plane,
        CoordinateSpace::Pixel => DMat4::from_translation(DVec3::new(0.5, 0.5, 0.0)),
    })
}

/// Returns what annotations must keep clear of. Their subject is the objects of the same `space`.
fn obstacles(
    plot: &Plot,
    mapping: &ViewportMapping,
    space: CoordinateSpace,
    limits: Rect,
) -> Obstacles {
    let mut obstacles = Obstacles { all: Vec::new(), room: plot.area, limits, frame: None };
    for object in &plot.objects {
        let projection = projection_from(object.space, plot, mapping);
        obstacles.add_object(object, projection, object.space == space);
    }
    obstacles.merge_if_many();
    if space == CoordinateSpace::World {
        if let Some(part) = plot.magnified {
            obstacles.set_frame(frame_outline(mapping.map_rect(part.frame), part.is_round));
        }
        obstacles.room = room(plot, mapping, &obstacles).unwrap_or(plot.area);
    }
    obstacles
}

fn is_to_scale(plot: &Plot) -> bool {
    plot.camera.scale().is_some() || plot.canvas.fit == Fit::Shared || plot.magnified.is_some()
}

/// Returns the frame of a detail view as a polygon.
fn frame_outline(frame: Rect, is_round: bool) -> Convex {
    let on_circle =
        |step: u32| frame.center() + frame.size() / 2.0 * unit_vector(7.5 * f64::from(step));
    Convex::polygon(if is_round {
        (0..48).map(on_circle).collect()
    } else {
        frame.corners().into()
    })
}

/// Returns where labels can stand without making the picture smaller. Unless a window or axes fix
/// it, it moves with the subject, so that centring the picture does not change the layout.
fn room(plot: &Plot, mapping: &ViewportMapping, obstacles: &Obstacles) -> Option<Rect> {
    if let Some(plane) = plot.axes_on_plane().or(plot.view.window).filter(|it| !it.is_empty()) {
        return Some(mapping.map_rect(plane));
    }
    let shapes = obstacles.subject().chain(&obstacles.frame);
    let subject = shapes.map(|it| it.bounds).reduce(Rect::union)?;
    Some(plot.area.translated(subject.center() - plot.area.center()))
}
