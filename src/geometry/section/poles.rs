//! Finds which poles of a surface a clip removes.
//!
//! A pole that remains is cut off like any other. One that the clip removes must not be, or
//! `z < 50` would stop at the surface's own, lower bounds.

use std::sync::Arc;

use glam::DAffine3;

use super::extent::{Extent, finite_sides, select_sides};
use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::geometry::surface::{ClipVolume, Surface};

/// A pole that is not clipped within this many times the size of its surface is taken to remain.
const POLE_REACH: f64 = 100.0;

/// What a clip does to the poles of a surface. The first two boxes are infinite on their other sides.
#[derive(Debug)]
pub struct Poles {
    /// The source's bounds, on the sides toward which a pole remains.
    pub remaining: Bounds,
    /// A limit beyond what is kept, on the sides whose poles are all removed.
    pub removed: Bounds,
    /// A box around what is kept.
    pub frame: Bounds,
}

impl Poles {
    /// `cut` applies the clip to a tessellation of `source`.
    pub fn new(
        source: &Surface,
        cut: impl Fn(Arc<Mesh>, &Projector, &ClipVolume) -> Arc<Mesh>,
    ) -> Self {
        let (own, everything) = (source.bounds(), Bounds::EVERYTHING);
        if !source.has_poles() {
            return Self { remaining: everything, removed: everything, frame: own };
        }
        let far = own.expanded(POLE_REACH * own.size());
        let view = Extent::view(select_sides(finite_sides(source.pole_cut(own)), far, own));
        let volume = ClipVolume::new(source.pole_cut(far), DAffine3::IDENTITY);
        let whole = volume.clip_mesh(source.tessellate_within(&view, &volume).mesh);
        let kept = cut(whole.clone(), &view, &volume);
        let [whole, kept] = [whole, kept].map(|it| Bounds::from_iter(it.positions.iter().copied()));

        let reach = kept.expanded(0.01 * whole.size());
        let remains = [reach.min.cmple(whole.min), reach.max.cmpge(whole.max)];
        let remaining = select_sides(remains, source.pole_cut(own), everything);
        let beyond = source.pole_cut(kept.union(own).expanded(own.size()));
        let removed = select_sides(remains, everything, beyond);
        Self { remaining, removed, frame: kept.intersection(remaining) }
    }
}
