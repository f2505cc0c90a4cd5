//! Turns what was found on each pair of faces into whole curves and isolated points.

use glam::DVec3;

use super::assemble::{join, remove_overlaps};
use super::chain::Chain;
use super::cubic::Cubic;
use super::tolerances::{Tolerances, box_around};
use crate::geometry::bvh::Bvh;
use crate::geometry::curve::PiecewiseBezier;

/// What two surfaces have in common. Both lists are in order of x, then y, then z.
#[derive(Clone, Debug, Default)]
pub struct SurfaceIntersection {
    /// Each has a parameter from 0 to 1. A closed one ends exactly where it starts.
    pub curves: Vec<PiecewiseBezier>,
    /// Where they touch, away from any curve.
    pub points: Vec<DVec3>,
    /// Whether they share an area. Its border is among the curves only if another face ends there.
    pub is_coincident: bool,
}

/// Pieces and points in no order, some of them more than once.
pub struct Findings {
    pub tolerances: Tolerances,
    /// How far the end of a piece may be from the true border of its face.
    pub border_error: f64,
    pub pieces: Vec<Cubic>,
    pub points: Vec<DVec3>,
    pub is_coincident: bool,
}

impl Findings {
    /// The size up to which a curve counts as a point, as where a plane touches a rim.
    fn speck_size(&self) -> f64 {
        2.0 * (self.tolerances.contact_radius + self.border_error)
    }

    /// Returns the curves, and all points, whether or not they lie on those.
    pub fn into_chains(self) -> (Vec<Chain>, Vec<DVec3>) {
        let (accuracy, speck_size) = (self.tolerances.accuracy, self.speck_size());
        let (pieces, specks): (Vec<_>, Vec<_>) =
            self.pieces.into_iter().partition(|piece| piece.chord_length() > accuracy);
        let pieces = remove_overlaps(&pieces, 8.0 * accuracy + self.border_error);
        let mut chains = Vec::from_iter(pieces.into_iter().map(|it| Chain::open(vec![it])));
        // A border that comes from a mesh, or a point with no normal, leaves a wider gap.
        for reach in [16.0 * accuracy, speck_size + 16.0 * self.border_error] {
            let joined = join(chains, reach, accuracy).into_iter();
            chains = joined.map(|chain| chain.simplified(accuracy)).collect();
        }
        let (chains, small): (Vec<_>, Vec<_>) =
            chains.into_iter().partition(|it| it.bounds(0.0).size().max_element() > speck_size);
        let chains = chains.into_iter().map(|chain| chain.without_hooks(speck_size)).collect();
        let centers = small.iter().map(|chain| chain.bounds(0.0).center());
        (chains, centers.chain(self.points).chain(specks.iter().map(Cubic::start)).collect())
    }

    /// Returns the result, with its coordinates multiplied by `scale`.
    pub fn into_intersection(self, scale: DVec3) -> SurfaceIntersection {
        let (tie, speck_size) = (16.0 * self.tolerances.accuracy, self.speck_size());
        let is_coincident = self.is_coincident;
        let (chains, points) = self.into_chains();
        let points = isolated_points(points, &chains, 2.0 * speck_size);
        let chains = chains.into_iter().map(|chain| chain.normalized(tie)).collect();
        let chains = sorted(chains, |chain: &Chain| chain.pieces[0].start(), tie);
        SurfaceIntersection {
            curves: chains.iter().filter_map(|chain| chain.to_curve(scale)).collect(),
            points: sorted(points, |&point| point, tie).into_iter().map(|it| it * scale).collect(),
            is_coincident,
        }
    }
}

/// Returns the `points` that are further than `distance` from `chains` and from earlier points.
fn isolated_points(points: Vec<DVec3>, chains: &[Chain], distance: f64) -> Vec<DVec3> {
    let pieces = Vec::from_iter(chains.iter().flat_map(|chain| &chain.pieces));
    let near_pieces = Bvh::new(pieces.iter().map(|piece| piece.bounds(distance)), 1);
    let near_points = Bvh::new(points.iter().map(|&point| box_around([point], distance)), 1);
    let (mut isolated, mut is_repeat) = (Vec::new(), vec![false; points.len()]);
    for (index, &point) in points.iter().enumerate() {
        let place = box_around([point], 0.0);
        if !is_repeat[index] {
            near_points.overlapping(place).into_iter().for_each(|other| is_repeat[other] = true);
            let mut near = near_pieces.overlapping(place).into_iter();
            isolated.extend((!near.any(|it| pieces[it].is_near(point, distance))).then_some(point));
        }
    }
    isolated
}

/// Sorts by the x, then y, then z of `position`, where coordinates within `tolerance` are equal.
fn sorted<T>(mut items: Vec<T>, position: impl Fn(&T) -> DVec3, tolerance: f64) -> Vec<T> {
    // That equality is not transitive, so each axis is sorted exactly, in runs that tie on the rest.
    for axis in 0..3 {
        let ties = |a: &T, b: &T| {
            (0..axis).all(|earlier| (position(a) - position(b))[earlier].abs() <= tolerance)
        };
        for run in items.chunk_by_mut(ties) {
            run.sort_by(|a, b| position(a)[axis].total_cmp(&position(b)[axis]));
        }
    }
    items
}
