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
        let axis = simplex.vector_area();
        let (mut near, mut far, mut stack) = (Vec::new(), Vec::new(), vec![Piece::new(simplex)]);
        while let Some(piece) = stack.pop() {
            match self.classify(&piece, axis) {
                Class::Near => near.push(piece),
                Class::Far => far.push(piece),
                Class::Mixed(cut) => stack.extend(piece.split(cut)),
            }
        }
        if far.is_empty() {
            parts.near.push(*simplex);
        } else if near.is_empty() {
            parts.far.push(*simplex);
        } else {
            parts.near.extend(near.iter().flat_map(Piece::simplices));
            parts.far.extend(far.iter().flat_map(Piece::simplices));
        }
    }

    /// `axis` is perpendicular to the piece.
    fn classify(&mut self, piece: &Piece, axis: DVec3) -> Class {
        let resolution = (self.resolution)(piece.vertices.iter().copied().collect());
        let piece = &piece.shrunk(RIM * resolution);
        let (center, radius) = (piece.center(), piece.radius());
        let (index, distance) = self.to.nearest(center);
        self.hint = index;
        if radius < resolution || (distance - self.distance).abs() > radius {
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
