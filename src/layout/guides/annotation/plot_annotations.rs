//! The annotations of a plot: whether they are arranged together, and the space that they need.

use glam::{DMat4, DVec2, DVec3};

use super::angle::angle;
use super::arrange::{Viewed, arrange};
use super::convex::Convex;
use super::edges::find_edges;
use super::linear::Linear;
use super::obstacles::Obstacles;
use super::projection::CanvasProjection;
use crate::base::{Rect, get_or_compute, limits, unit_vector};
use crate::geometry::camera::ViewportMapping;
use crate::layout::plot::Plot;
use crate::scene::{
    CoordinateSpace, Dimension, DimensionOffset, DimensionSubject, Fit, Measurement, Object, Shape,
};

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
        let projection_of = |space| {
            CanvasProjection(match space {
                CoordinateSpace::World => mapping.matrix() * plot.view.to_plane,
                CoordinateSpace::Pixel => DMat4::from_translation(DVec3::new(0.5, 0.5, 0.0)),
            })
        };
        let projection = projection_of(space);
        let annotations = objects.iter().filter(|it| it.space == space).filter_map(|&object| {
            let Shape::Annotation(annotation) = &object.shape else { return None };
            Some(Viewed { annotation, object, projection: projection.of(object) })
        });
        let annotations: Vec<_> = annotations.collect();
        let dimensions = annotations.iter().filter(|it| plain_dimension(it).is_some());
        // Arranging takes time that grows with the square of their number.
        let are_few = dimensions.count() as u64 <= limits::ANNOTATIONS.max;
        let is_on_sheet = is_to_scale(plot) && space == CoordinateSpace::World;
        let is_drawing = annotations.iter().any(|it| !can_stand_alone(it))
            || (are_few && !annotations.is_empty() && (is_on_sheet || texts_collide(&annotations)));
        if !is_drawing {
            let objects = annotations.iter().map(|it| drawn_alone(it).unwrap_or_default());
            return Self { objects: objects.collect(), is_arranged: false };
        }

        let mut obstacles = Obstacles { all: Vec::new(), room: UNLIMITED, limits, frame: None };
        for object in &plot.objects {
            obstacles.add_object(object, projection_of(object.space), object.space == space);
        }
        obstacles.merge_if_many();
        if let Some(part) = plot.magnified.filter(|_| space == CoordinateSpace::World) {
            obstacles.set_frame(frame_outline(mapping.map_rect(part.frame), part.is_round));
        }
        obstacles.room = room(plot, mapping, &obstacles)
            .filter(|_| space == CoordinateSpace::World)
            .unwrap_or(plot.area);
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

fn plain_dimension<'a>(viewed: &Viewed<'a>) -> Option<(&'a Dimension, [DVec3; 2])> {
    match &viewed.annotation.measurement {
        Measurement::Dimension(
            it @ Dimension { subject: DimensionSubject::Points(points), .. },
        ) => it.is_plain().then_some((it, *points)),
        _ => None,
    }
}

/// Whether it is an angle or a plain dimension, which do not make their panel a drawing.
fn can_stand_alone(viewed: &Viewed) -> bool {
    matches!(viewed.annotation.measurement, Measurement::Angle { .. })
        || plain_dimension(viewed).is_some()
}

fn linear_alone<'a>(viewed: &Viewed<'a>) -> Option<Linear<'a>> {
    let (dimension, points) = plain_dimension(viewed)?;
    let offset = dimension.offset.given().unwrap_or(DimensionOffset::DEFAULT);
    Linear::at_offset(viewed.annotation, dimension, points, offset, viewed.projection)
}

fn drawn_alone(viewed: &Viewed) -> Option<Vec<Object>> {
    match viewed.annotation.measurement {
        Measurement::Angle { points, radius, is_square } => {
            angle(viewed.annotation, points, radius, is_square, viewed.projection)
        }
        _ => linear_alone(viewed).map(|it| it.drawn_alone()),
    }
}

/// Whether the text of a dimension with no offset would be drawn over that of another.
fn texts_collide(annotations: &[Viewed]) -> bool {
    let text = |viewed: &Viewed| {
        let is_free = plain_dimension(viewed)?.0.offset == DimensionOffset::Unspecified;
        Some((Convex::of_label(&linear_alone(viewed)?.outer_label()?, 0.0), is_free))
    };
    let texts: Vec<_> = annotations.iter().filter_map(text).collect();
    texts.iter().enumerate().any(|(index, (a, is_a_free))| {
        texts[..index].iter().any(|(b, is_b_free)| (*is_a_free || *is_b_free) && a.overlaps(b))
    })
}
