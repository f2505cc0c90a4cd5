//! Asks for finer meshes where two surfaces cross at a shallow angle.
//!
//! An error in either mesh moves the line between them by that error over the angle. Where the
//! angle falls to zero, as where the ellipses of a Steinmetz solid cross, the lines would not meet.

use std::collections::BTreeSet;
use std::sync::Arc;

use glam::DVec3;

use super::frame::Frame;
use super::kernel::HalfedgeMesh;
use super::operand::Operands;
use super::source::Region;
use super::tree::Leaf;
use crate::base::Bounds;
use crate::geometry::bvh::Bvh;
use crate::geometry::surface::ClipVolume;

/// The angle, in radians, below which the line between two meshes is visibly ragged.
pub const SHALLOW_ANGLE: f64 = 0.25;

/// The least factor on the tolerance. Lines that cross then miss each other by under a pixel, on a
/// solid whose radius is a thousand pixels.
const MIN_FACTOR: f64 = 1e-3;

/// About the most triangles that all the crossings may add.
const MAX_ADDED_TRIANGLES: f64 = 200_000.0;

/// A small place where two regions cross at less than [`SHALLOW_ANGLE`].
#[derive(Clone, Debug)]
pub struct ShallowCrossing {
    pub regions: [Region; 2],
    /// The corners of the place, which are within `margin` of both surfaces.
    pub polygon: Vec<DVec3>,
    pub margin: f64,
    pub angle: f64,
}

impl ShallowCrossing {
    fn factor(&self, min_factor: f64) -> f64 {
        (self.angle / SHALLOW_ANGLE).max(min_factor)
    }

    /// Returns its bounds in the coordinates of a leaf's surface, where they are tightest.
    fn bounds_in(&self, leaf: &Leaf, frame: Frame) -> Bounds {
        let to_leaf = frame.after(leaf.transform).inverse();
        let corners = self.polygon.iter().map(|&corner| to_leaf.transform_point3(corner));
        Bounds::from_iter(corners).expanded(to_leaf.matrix3.abs() * DVec3::splat(self.margin))
    }
}

/// Drops the crossings of regions that do not meet in `result`.
pub fn keep_seams(
    crossings: &mut Vec<ShallowCrossing>,
    result: &HalfedgeMesh,
    operands: &Operands,
) {
    if crossings.is_empty() {
        return;
    }
    let region = |triangle: usize| operands.region(result.source(triangle));
    let sides =
        (0..3 * result.triangle_count()).map(|it| [it / 3, result.neighbour(it)].map(region));
    let seams: BTreeSet<_> = sides.filter(|[a, b]| a != b).collect();
    crossings.retain(|crossing| seams.contains(&crossing.regions));
}

/// Adds to each leaf's volume a request for finer cells at its `crossings`.
pub fn refine_at(
    crossings: &[ShallowCrossing],
    leaves: &[Leaf],
    frame: Frame,
    volumes: &mut [ClipVolume],
) {
    let added =
        |min_factor: f64| crossings.iter().map(|it| it.factor(min_factor).recip()).sum::<f64>();
    let mut min_factor = MIN_FACTOR;
    while min_factor < 0.25 && added(min_factor) > MAX_ADDED_TRIANGLES {
        min_factor *= 4.0;
    }
    let mut places = vec![Vec::new(); leaves.len()];
    for crossing in crossings {
        for Region { operand, .. } in crossing.regions {
            let bounds = crossing.bounds_in(&leaves[operand], frame);
            places[operand].push((bounds, crossing.factor(min_factor)));
        }
    }
    for (volume, places) in volumes.iter_mut().zip(places).filter(|it| !it.1.is_empty()) {
        let bvh = Bvh::new(places.iter().map(|place| place.0), 1);
        let factor = move |cell| {
            bvh.overlapping(cell).into_iter().map(|it| places[it].1).fold(1.0, f64::min)
        };
        *volume = std::mem::take(volume).with_sizing(Arc::new(factor));
    }
}
