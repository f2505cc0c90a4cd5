//! The edges of a plot's objects, which tell how much of a circle or cylinder is really drawn.

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles};

use super::obstacles::is_closed;
use super::projection::CanvasProjection;
use crate::base::Rect;
use crate::geometry::mesh::{CreaseAngles, EdgeSelection, PartEdges};
use crate::scene::{BoundsAccuracy, Object, RoundFeature, Shape};

/// The number of equal steps in which a rim is examined.
pub const RIM_STEPS: usize = 72;

/// How far an edge may be from a rim, as a fraction of its radius. A polygon of 12 sides passes.
const RIM_TOLERANCE: f64 = 0.035;

/// Returns the feature edges of solids and the segments of curves, after their transforms.
pub fn find_edges<'a>(
    objects: impl Iterator<Item = &'a Object>,
    projection: CanvasProjection,
    region: Rect,
) -> Vec<[DVec3; 2]> {
    let mut edges = Vec::new();
    for object in objects {
        match &object.shape {
            Shape::Solid(solid) => {
                let (projector, to_world) =
                    (projection.of(object).projector(region), object.transform());
                let mesh = solid.surface.tessellate(&projector);
                let features = PartEdges { selection: EdgeSelection::Feature, stroke: 0 };
                let parts = vec![Some(features); solid.surface.part_count()];
                let chains = solid.surface.edges_by_stroke(
                    &mesh,
                    &projector,
                    &parts,
                    &CreaseAngles::default(),
                );
                for chain in chains.iter().flatten() {
                    edges.extend(
                        chain.segments().map(|it| it.map(|p| to_world.transform_point3(p))),
                    );
                }
            }
            Shape::Outlined(outlined) => {
                let mut points = Vec::new();
                object.visit_bounding_points(BoundsAccuracy::Framing, |point| points.push(point));
                points.extend(points.first().copied().filter(|_| is_closed(outlined)));
                edges.extend(points.array_windows::<2>());
            }
            _ => {}
        }
    }
    edges
}

/// Edges, as one annotation sees them.
#[derive(Clone, Copy)]
pub struct Edges<'a> {
    pub in_world: &'a [[DVec3; 2]],
    pub to_local: DAffine3,
    /// For the annotation's own coordinates.
    pub projection: CanvasProjection,
}

impl Edges<'_> {
    /// Returns the stretch of a named cylinder that has edges on it: the hole that it cuts.
    pub fn trimmed(self, round: RoundFeature) -> RoundFeature {
        if !round.is_named || round.half_length == 0.0 {
            return round;
        }
        let (normal, tolerance) = (round.normal(), RIM_TOLERANCE * round.radius);
        let height_on_wall = |point: DVec3| {
            let (height, spoke) = ((point - round.center).dot(normal), point - round.center);
            let is_on_wall = ((spoke - height * normal).length() - round.radius).abs() < tolerance;
            (is_on_wall && height.abs() < 1.001 * round.half_length).then_some(height)
        };
        let heights = self.local().filter_map(|[a, b]| {
            height_on_wall(a.midpoint(b)).and(Some([height_on_wall(a)?, height_on_wall(b)?]))
        });
        let (low, high) = heights
            .flatten()
            .fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it), high.max(it)));
        if low > high {
            return round;
        }
        let center = round.center + normal * low.midpoint(high);
        RoundFeature { center, half_length: (high - low) / 2.0, ..round }
    }

    /// Returns for each step round `circle` whether an edge follows it there on the page.
    pub fn along_rim(self, circle: &RoundFeature) -> [bool; RIM_STEPS] {
        let from_page = self.projection.homography(circle).inverse();
        let in_plane = |point: DVec2| {
            let point = from_page * point.extend(1.0);
            point.xy() / point.z
        };
        let step_of =
            |point: DVec2| libm::atan2(point.y, point.x).to_degrees() * RIM_STEPS as f64 / 360.0;
        let mut is_drawn = [false; RIM_STEPS];
        for ends in self.local().filter_map(|ends| self.projection.segment(ends)) {
            let [a, b] = ends.map(in_plane);
            if [a, b, a.midpoint(b)].iter().all(|it| (it.length() - 1.0).abs() < RIM_TOLERANCE) {
                let (start, turn) = (step_of(a), step_of(DVec2::new(a.dot(b), a.perp_dot(b))));
                let [first, last] = [turn.min(0.0), turn.max(0.0)].map(|it| (start + it).round());
                for step in first as i32..=last as i32 {
                    is_drawn[step.rem_euclid(RIM_STEPS as i32) as usize] = true;
                }
            }
        }
        is_drawn
    }

    /// Whether an edge follows some of `circle` in space, where it may be seen edge-on.
    pub fn follows(self, circle: &RoundFeature) -> bool {
        let is_on_rim = |point: &DVec3| {
            let spoke = (*point - circle.center) / circle.radius;
            (spoke.length() - 1.0).abs() < RIM_TOLERANCE && spoke.dot(circle.normal()).abs() < 1e-3
        };
        self.local().any(|[a, b]| a != b && [a, b, a.midpoint(b)].iter().all(is_on_rim))
    }

    fn local(self) -> impl Iterator<Item = [DVec3; 2]> {
        self.in_world.iter().map(move |ends| ends.map(|end| self.to_local.transform_point3(end)))
    }
}
