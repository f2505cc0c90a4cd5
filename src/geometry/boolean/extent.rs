//! The bounds and framing points of a boolean, where they follow from those of its leaves.

use glam::DVec3;

use super::tree::{Expression, Leaf, Operation};
use crate::base::Bounds;
use crate::geometry::surface::extreme_points;

/// How far a surface may reach beyond its framing points, as a fraction of its size.
const FRAMING_ERROR: f64 = 0.01;

#[derive(Debug)]
pub struct Extent {
    pub bounds: Bounds,
    pub points: Vec<DVec3>,
}

impl Extent {
    /// Returns `None` if the result must be computed to tell.
    pub fn of_expression(expression: &Expression, leaves: &[Leaf]) -> Option<Self> {
        match expression {
            Expression::Leaf(leaf) => Some(Self::of_leaf(&leaves[*leaf])),
            Expression::Node(Operation::Union, children) => {
                let (mut bounds, mut points) = (Bounds::EMPTY, Vec::new());
                for child in children {
                    let extent = Self::of_expression(child, leaves)?;
                    bounds = bounds.union(extent.bounds);
                    points.extend(extent.points);
                }
                Some(Self { bounds, points: extreme_points(&points, || bounds).into_owned() })
            }
            Expression::Node(Operation::Difference, children) => {
                let (first, cutters) = children.split_first()?;
                let extent = Self::of_expression(first, leaves)?;
                let margin = DVec3::splat(1e-6 * extent.bounds.size().max_element());
                let misses = |cutter: &Expression| {
                    let hull = cutter.hull(leaves).expanded(margin);
                    hull.is_empty() || extent.points.iter().all(|&it| hull.clamp(it) != it)
                };
                cutters.iter().all(misses).then_some(extent)
            }
            Expression::Node(Operation::Intersection, _) => None,
        }
    }

    fn of_leaf(leaf: &Leaf) -> Self {
        let (points, hull) = (leaf.surface.framing_points(), leaf.hull());
        let points = Vec::from_iter(points.iter().map(|&it| leaf.transform.transform_point3(it)));
        Self::of_points(&points, FRAMING_ERROR * hull.size().max_element(), hull)
    }

    /// The extent of a surface that reaches at most `error` beyond `points`, and is inside `hull`.
    pub fn of_points(points: &[DVec3], error: f64, hull: Bounds) -> Self {
        let Bounds { min, max } = points.iter().copied().collect();
        // Where the points come that near to the hull, the surface itself most likely touches it.
        let nearest = |own: DVec3, outer: DVec3| {
            DVec3::select((own - outer).abs().cmple(DVec3::splat(error)), outer, own)
        };
        let bounds = Bounds { min: nearest(min, hull.min), max: nearest(max, hull.max) };
        Self { bounds, points: extreme_points(points, || bounds).into_owned() }
    }
}
