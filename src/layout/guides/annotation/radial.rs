//! Radii and diameters.
//!
//! Where the circle shows as one, the dimension lies on a line through its centre, with an arrow on
//! the rim. Seen from the side, it is a linear dimension.

use glam::{DVec2, DVec3};

use super::convex::Convex;
use super::edges::{Edges, RIM_STEPS};
use super::leader::{Attachment, Leader, Ray, squareness, with_heads};
use super::linear_text::{CLEARANCE, beside_line, reading_direction};
use super::obstacles::{ObstacleKind, Obstacles};
use super::placement::leader_cost;
use super::projection::CanvasProjection;
use crate::layout::guides::primitives::{line, text};
use crate::scene::{
    Annotation, Dimension, DimensionKind, DimensionSubject, LeaderEnd, Object, RoundFeature,
};

/// A dimension line that is shorter than this many arrowheads does not go inside its circle.
const MIN_INSIDE_LENGTH: f64 = 4.5;

/// How many steps of a rim must have an edge, for two points to be taken as its radius or diameter.
const MIN_RADIUS_STEPS: usize = 5;
const MIN_DIAMETER_STEPS: usize = RIM_STEPS / 4;

/// The cost of a ray that is square to the page, and of leaving a rim point that was chosen.
const SQUARE_COST: f64 = 50.0;
const UNCHOSEN_COST: f64 = 400.0;

/// How much a dimension inside its circle may cost. It allows for crossing a few centre lines.
const MAX_INSIDE_COST: f64 = 200.0;

pub enum DimensionForm<'a> {
    /// A linear dimension between any one of these pairs of points.
    Linear(Vec<[DVec3; 2]>),
    Radial(Leader<'a>),
}

/// Decides how a dimension is drawn in this view. A length has no need of `edges`.
pub fn dimension_form<'a, 'e>(
    annotation: &'a Annotation,
    dimension: &Dimension,
    edges: impl FnOnce() -> Edges<'e>,
) -> Option<DimensionForm<'a>> {
    if let (DimensionKind::Length, DimensionSubject::Points(points)) =
        (dimension.kind, dimension.subject)
    {
        return Some(DimensionForm::Linear(vec![points]));
    }
    let edges = edges();
    let (projection, is_radius) = (edges.projection, dimension.kind == DimensionKind::Radius);
    let offset = dimension.offset.given();
    let has_extension_lines =
        !is_radius && (dimension.along.or(dimension.direction).is_some() || offset.is_some());
    let rim = match dimension.subject {
        DimensionSubject::Points(points) if has_extension_lines => {
            return Some(DimensionForm::Linear(vec![points]));
        }
        DimensionSubject::Points(points) => match Rim::through(points, dimension, edges) {
            Some(rim) => rim,
            None => return Some(DimensionForm::Linear(vec![points])),
        },
        DimensionSubject::Round(round) => {
            let (round, toward_eye) = (edges.trimmed(round), projection.toward_eye(round.center));
            if has_extension_lines || projection.is_edge_on(&round) {
                let across = round.normal().cross(toward_eye).try_normalize();
                let oblique = dimension.direction.map(|it| it.cross(round.normal()));
                let spoke = dimension.along.or(oblique.and_then(DVec3::try_normalize)).or(across);
                let spoke = spoke.unwrap_or(round.axes[0]) * round.radius;
                let near = if is_radius { DVec3::ZERO } else { -spoke };
                let pairs = round.ends().map(|end| [end.center + near, end.center + spoke]);
                return Some(DimensionForm::Linear(pairs.into()));
            }
            Rim::of(round.ends()[usize::from(round.normal().dot(toward_eye) > 0.0)], edges)
        }
    };
    radial_leader(annotation, dimension, &rim, projection).map(DimensionForm::Radial)
}

/// Returns the leader of a radius or diameter, with a ray for each point of `rim`.
fn radial_leader<'a>(
    annotation: &'a Annotation,
    dimension: &Dimension,
    rim: &Rim,
    projection: CanvasProjection,
) -> Option<Leader<'a>> {
    let (is_radius, offset) = (dimension.kind == DimensionKind::Radius, dimension.offset.given());
    let stroke = annotation.stroke.as_ref();
    let arrow = stroke.and_then(|it| it.arrow).map_or(0.0, |arrow| arrow.length);
    let center = projection.point(rim.circle.center)?;
    let mut rays = Vec::new();
    for &(angle, cost) in &rim.angles {
        let [tip, opposite] = [angle, angle + 180.0].map(|it| rim.circle.rim_point(it));
        let Some([tip, opposite]) = projection.segment([tip, opposite]) else { continue };
        let Some(direction) = (tip - center).try_normalize() else { continue };
        let cost = cost + SQUARE_COST * squareness(direction) - direction.dot(DVec2::new(2.0, 3.0));
        let start = if is_radius { center } else { opposite };
        // The far arrow of a diameter needs a rim to point at.
        let has_far_head = !is_radius && rim.includes(angle + 180.0);
        let across =
            (start.distance(tip) > MIN_INSIDE_LENGTH * arrow).then_some((start, has_far_head));
        let outward = Ray { tip, direction, across, length: offset.map(f64::abs), cost };
        if offset.is_none_or(|it| it >= 0.0) {
            rays.push(outward);
        }
        // The free side of a fillet is that of its centre.
        if is_radius && offset.map_or(!rim.includes(angle + 180.0), |it| it < 0.0) {
            rays.push(Ray { direction: -direction, across: None, ..outward });
        }
    }
    let (label, end) = (annotation.label.clone()?, Some(LeaderEnd::Arrow));
    Some(Leader { label, stroke, attachment: Attachment::Underline, end, rays })
}

/// Returns the dimension with its text inside the circle, if there is a blank place for it.
pub fn drawn_inside(leader: &Leader, obstacles: &Obstacles) -> Option<Vec<Object>> {
    let arrow = leader.stroke.and_then(|it| it.arrow).map_or(0.0, |arrow| arrow.length);
    let cheapest = leader.rays.iter().map(|ray| ray.cost).fold(f64::MAX, f64::min);
    let evaluate = |ray: &Ray| {
        let (start, has_head) = ray.across.filter(|_| ray.length.is_none())?;
        // The text of a diameter keeps off the centre, where other lines cross.
        let center = if has_head { start.midpoint(ray.tip) } else { start };
        let fits = center.distance(ray.tip) > leader.label.box_size().x + 2.0 * arrow;
        let reading = reading_direction(ray.direction);
        let label = beside_line(&leader.label, center.midpoint(ray.tip), reading, 1.0, 0.0);
        let shape = Convex::of_label(&label, 2.0 * CLEARANCE);
        let is_clear = || obstacles.under(&shape).all(|kind| kind == ObstacleKind::Interior);
        let cost = ray.cost + leader_cost(ray, 0.0, obstacles);
        let is_good =
            cost < cheapest + MAX_INSIDE_COST && obstacles.overflow_cost(shape.bounds) == 0.0;
        (fits && is_good && is_clear()).then_some((cost, [start, ray.tip], has_head, label))
    };
    let best = leader.rays.iter().filter_map(evaluate).min_by(|a, b| a.0.total_cmp(&b.0));
    let (_, ends, has_head, label) = best?;
    let line = leader.stroke.map(|style| line(ends, &with_heads(style, [has_head, true])));
    Some(line.into_iter().chain([text(label)]).collect())
}

/// A circle, and the angles at which an arrow may point at it, each with a cost.
struct Rim {
    circle: RoundFeature,
    angles: Vec<(f64, f64)>,
}

impl Rim {
    /// Takes the part of an arc that is drawn, or all of it if none is.
    fn of(circle: RoundFeature, edges: Edges) -> Self {
        let [start, end] = circle.angles;
        let margin = if circle.is_full() { 0.0 } else { 0.2 * (end - start) };
        let is_inside = |&(angle, _): &(f64, f64)| {
            (angle - start - margin).rem_euclid(360.0) <= end - start - 2.0 * margin
        };
        let lists = [edges.along_rim(&circle), [true; RIM_STEPS]]
            .map(|is_drawn| Vec::from_iter(inner_angles(is_drawn).filter(is_inside)));
        let angles = lists.into_iter().find(|it| !it.is_empty());
        Self { circle, angles: angles.unwrap_or(vec![(start.midpoint(end), 0.0)]) }
    }

    /// Finds the circle that two points are a radius or diameter of. Since they do not fix its
    /// plane, it takes the one in which most of the circle is drawn. Returns `None` if it is seen from
    /// the side: a diameter with no such circle, or a radius of one that is edge-on.
    fn through([start, end]: [DVec3; 2], dimension: &Dimension, edges: Edges) -> Option<Self> {
        let is_radius = dimension.kind == DimensionKind::Radius;
        let center = if is_radius { start } else { start.midpoint(end) };
        let (first, radius) = (end - center).normalize_and_length();
        edges.projection.direction(center, first)?;
        let facing = edges.projection.toward_eye(center).reject_from_normalized(first).normalize();
        let normals = DVec3::AXES.into_iter().filter(|axis| axis.dot(first).abs() < 1e-6);
        let circles =
            normals.chain([facing]).map(|it| RoundFeature::circle(center, radius, first, it));
        let (edge_on, visible): (Vec<_>, Vec<_>) =
            circles.partition(|it| edges.projection.is_edge_on(it));
        let rims = visible.into_iter().map(|circle| Self {
            circle,
            angles: inner_angles(edges.along_rim(&circle)).collect(),
        });
        let min_steps = if is_radius { MIN_RADIUS_STEPS } else { MIN_DIAMETER_STEPS };
        let found = rims.max_by_key(|it| it.angles.len()).filter(|it| it.angles.len() >= min_steps);
        if found.is_none() && edge_on.iter().any(|it| edges.follows(it)) {
            return None;
        }
        let Some(mut rim) = found.filter(|_| dimension.offset.given().is_none()) else {
            let circle = RoundFeature::circle(center, radius, first, facing);
            return is_radius.then(|| Self { circle, angles: vec![(0.0, 0.0)] });
        };
        // A point on an axis through the centre is merely the easiest to write. Any other was
        // chosen.
        if first.abs().max_element() < 1.0 - 1e-9 {
            rim.angles.iter_mut().for_each(|(_, cost)| *cost += UNCHOSEN_COST);
            rim.angles.push((0.0, 0.0));
            rim.angles.extend((!is_radius).then_some((180.0, 0.0)));
        }
        Some(rim)
    }

    fn includes(&self, angle: f64) -> bool {
        self.angles.iter().any(|(it, _)| (it - angle + 1.0).rem_euclid(360.0) < 2.0)
    }
}

/// Returns the angles of the steps that are drawn, apart from those at the ends of an arc. Those
/// near an end have a cost.
fn inner_angles(is_drawn: [bool; RIM_STEPS]) -> impl Iterator<Item = (f64, f64)> {
    (0..RIM_STEPS).filter_map(move |step| {
        let is_within = |reach: &usize| {
            is_drawn[(step + reach) % RIM_STEPS] && is_drawn[(step + RIM_STEPS - reach) % RIM_STEPS]
        };
        let depth = (0..6).take_while(is_within).count();
        (depth > 1).then(|| (360.0 * step as f64 / RIM_STEPS as f64, 8.0 * (6 - depth) as f64))
    })
}
