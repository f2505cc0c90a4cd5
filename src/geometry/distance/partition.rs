//! Divides a set into the part that is near another set, and the rest.
//!
//! Triangles are cut along planes that touch the other set's neighbourhood. So the boundary of a hole
//! in a flat face is exact, however large the triangles around it are.

use glam::DVec3;
use rayon::prelude::*;

use super::piece::{Piece, Plane, farthest_from};
use super::set::{Coverage, SimplexSet};
use super::simplex::Simplex;
use crate::base::Bounds;

/// The number of simplices in one parallel job.
const CHUNK: usize = 512;

/// The rim of a piece is ignored, to this fraction of the resolution. Otherwise every piece that
/// merely touches the boundary would be subdivided along it.
const RIM: f64 = 0.25;

/// A simplex is not cut if its radius is less than this many times the resolution. A fine mesh that
/// crosses another everywhere would otherwise give many times as many triangles.
const MIN_CUT_RADIUS: f64 = 3.0;

#[derive(Default)]
pub struct Partition {
    pub near: Vec<Simplex>,
    pub far: Vec<Simplex>,
}

/// Divides `from` where its distance from `to` passes `distance`. The boundary is accurate to about
/// the `resolution` of the boxes around it.
pub fn partition(
    from: &SimplexSet,
    to: &SimplexSet,
    distance: f64,
    resolution: impl Fn(Bounds) -> f64 + Sync,
) -> Partition {
    let divide_chunk = |chunk: &[Simplex]| {
        let mut classifier = Classifier { to, distance, resolution: &resolution, hint: 0 };
        let mut parts = Partition::default();
        chunk.iter().for_each(|simplex| classifier.divide(simplex, &mut parts));
        parts
    };
    let chunks: Vec<_> = from.simplices().par_chunks(CHUNK).map(divide_chunk).collect();
    let mut all = Partition::default();
    for Partition { near, far } in chunks {
        all.near.extend(near);
        all.far.extend(far);
    }
    all
}

enum Class {
    Near,
    Far,
    /// It may have parts of both kinds, and should be cut here.
    Mixed(Plane),
}

struct Classifier<'a> {
    to: &'a SimplexSet,
    distance: f64,
    resolution: &'a dyn Fn(Bounds) -> f64,
    /// The simplex that was last found to be nearest.
    hint: usize,
}

impl Classifier<'_> {
    fn divide(&mut self, simplex: &Simplex, parts: &mut Partition) {
        if self.to.covers_at(&mut self.hint, simplex, self.distance) {
            return parts.near.push(*simplex);
        }
        let (axis, resolution) = (simplex.vector_area(), (self.resolution)(simplex.bounds()));
        let whole = Piece::new(simplex);
        if whole.radius() < MIN_CUT_RADIUS * resolution {
            let is_near = self.nearest_within(whole.center(), self.distance).is_some();
            return if is_near { &mut parts.near } else { &mut parts.far }.push(*simplex);
        }
        let (mut near, mut far, mut stack) = (Vec::new(), Vec::new(), vec![whole]);
        while let Some(piece) = stack.pop() {
            match self.classify(&piece, axis) {
                Class::Near => near.extend(piece.simplices()),
                Class::Far => far.extend(piece.simplices()),
                Class::Mixed(cut) => stack.extend(piece.split(cut)),
            }
        }
        // Where two surfaces cross, a strip is near that is too thin to be worth its triangles.
        let area = |all: &[Simplex]| all.iter().map(|it| it.vector_area().length()).sum::<f64>();
        let is_mere_strip = area(&near) < (area(&far) / 4.0).min(resolution * resolution);
        if far.is_empty() {
            parts.near.push(*simplex);
        } else if near.is_empty() || is_mere_strip {
            parts.far.push(*simplex);
        } else {
            parts.near.extend(near);
            parts.far.extend(far);
        }
    }

    /// `axis` is perpendicular to the piece.
    fn classify(&mut self, piece: &Piece, axis: DVec3) -> Class {
        let resolution = (self.resolution)(piece.vertices.iter().copied().collect());
        let piece = &piece.shrunk(RIM * resolution);
        let (center, radius) = (piece.center(), piece.radius());
        let Some((index, distance)) = self.nearest_within(center, self.distance + radius) else {
            return Class::Far;
        };
        if radius < resolution || distance + radius < self.distance {
            return if distance <= self.distance { Class::Near } else { Class::Far };
        }
        if distance > self.distance {
            let neighbour = self.find_neighbour(piece, axis);
            return neighbour.map_or(Class::Far, |it| Class::Mixed(self.tangent(it, center)));
        }
        match self.to.coverage(piece, index, self.distance) {
            Coverage::Covered => Class::Near,
            Coverage::Overhangs(side) => Class::Mixed(side),
            Coverage::Unknown => {
                let nearest = &self.to.simplices()[index];
                Class::Mixed(self.tangent(nearest, farthest_from(&piece.vertices, nearest).0))
            }
        }
    }

    /// Finds a simplex that is near `point`, or else the nearest one if that is within `reach`.
    fn nearest_within(&mut self, point: DVec3, reach: f64) -> Option<(usize, f64)> {
        let walked = Some(self.to.walk_toward(point, self.hint)).filter(|it| it.1 <= self.distance);
        let is_in_reach = |bounds: Bounds| bounds.clamp(point).distance(point) <= reach;
        let found = walked.or_else(|| self.to.nearest_where(point, is_in_reach, |_| true))?;
        self.hint = found.0;
        (found.1 <= reach).then_some(found)
    }

    /// Finds a simplex that may be near some of `piece`, though not near its centre.
    fn find_neighbour(&self, piece: &Piece, axis: DVec3) -> Option<&Simplex> {
        let (center, slabs) = (piece.center(), piece.slabs(axis));
        let may_be_near = |simplex: &Simplex| {
            !slabs.exclude(simplex, self.distance)
                && self.tangent(simplex, center).heights(&piece.vertices)[0] < 0.0
        };
        let may_hold = |bounds| !slabs.exclude_box(bounds, self.distance);
        let (index, _) = self.to.nearest_where(center, may_hold, may_be_near)?;
        Some(&self.to.simplices()[index])
    }

    /// The plane that faces `point`, and has just behind it all that is near `simplex`.
    fn tangent(&self, simplex: &Simplex, point: DVec3) -> Plane {
        let nearest = simplex.nearest_point(point);
        let normal = (point - nearest).normalize_or_zero();
        Plane { origin: nearest + normal * self.distance, normal }
    }
}
