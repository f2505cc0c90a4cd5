//! The regions of two models that have changed, and those of them that are easy to overlook.

use glam::DVec3;

use crate::base::Bounds;
use crate::geometry::distance::{NOISE, Partition, Simplex, SimplexSet, partition};

/// The accuracy of a region's boundary, relative to the size of what is shown: half a pixel.
const RESOLUTION: f64 = 1e-3;

/// Changes that are nearer together than this fraction of the models' size count as one.
const CLUSTER_GAP: f64 = 0.03;

/// A change is small if its size is less than this fraction of the models'.
const SMALL: f64 = 0.08;

/// If there are more small changes than this, marking them all would hide the model.
const MAX_SMALL_CHANGES: usize = 40;

/// A detail is at least this many times as wide as its change.
const DETAIL_MARGIN: f64 = 2.0;

pub struct Changes<'a> {
    /// The old model and the new one.
    pub sets: &'a [SimplexSet; 2],
    /// Each model's unchanged part, which is near the other, and its changed part.
    pub parts: [Partition; 2],
    /// The bounds of each small change.
    pub small: Vec<Bounds>,
    /// A cube around the farthest point, if that is in a small change.
    pub detail: Option<Bounds>,
}

impl<'a> Changes<'a> {
    /// `farthest` is the farthest point and its distance, or `None` if nothing has changed.
    pub fn new(sets: &'a [SimplexSet; 2], allowed: f64, farthest: Option<(DVec3, f64)>) -> Self {
        let all = sets.iter().flat_map(SimplexSet::simplices).map(Simplex::bounds);
        let size = diagonal(all.fold(Bounds::EMPTY, Bounds::union));
        let Some((point, distance)) = farthest else {
            let unchanged =
                |set: &SimplexSet| Partition { near: set.simplices().into(), far: vec![] };
            let parts = sets.each_ref().map(unchanged);
            return Self { sets, parts, small: Vec::new(), detail: None };
        };
        let divide = |detail: Option<Bounds>| {
            let resolution = |piece: Bounds| match detail {
                Some(detail) if overlap(detail, piece) => {
                    (RESOLUTION * diagonal(detail)).max(NOISE)
                }
                _ => RESOLUTION * size,
            };
            [0, 1].map(|side| partition(&sets[side], &sets[1 - side], allowed, resolution))
        };
        let parts = divide(None);

        // A change may be too small for the resolution, but the farthest point is always in one.
        let at_point = Bounds::EMPTY.including(point);
        let changed = parts.iter().flat_map(|part| &part.far).map(Simplex::bounds);
        let mut small = clusters(changed.chain([at_point]), CLUSTER_GAP * size);
        small.retain(|&cluster| diagonal(cluster) < SMALL * size);
        let worst = small.iter().copied().find(|&cluster| overlap(cluster, at_point));
        if small.len() > MAX_SMALL_CHANGES {
            small = Vec::from_iter(worst);
        }
        let detail = worst.map(|cluster| {
            let width = diagonal(cluster).max((3.0 * distance).min(CLUSTER_GAP * size));
            let center = Bounds::EMPTY.including(cluster.center());
            center.expanded(DVec3::splat(DETAIL_MARGIN * width / 2.0))
        });
        let parts = if detail.is_some() { divide(detail) } else { parts };
        Self { sets, parts, small, detail }
    }
}

fn diagonal(bounds: Bounds) -> f64 {
    bounds.size().length()
}

fn overlap(a: Bounds, b: Bounds) -> bool {
    !a.intersection(b).is_empty()
}

/// Merges boxes until no two are within `gap` of each other.
fn clusters(boxes: impl Iterator<Item = Bounds>, gap: f64) -> Vec<Bounds> {
    let mut clusters = Vec::new();
    for mut merged in boxes {
        // The search starts from the latest, since neighbours in a file are often so in space.
        while let Some(index) =
            clusters.iter().rposition(|&it| overlap(it, merged.expanded(DVec3::splat(gap))))
        {
            merged = merged.union(clusters.swap_remove(index));
        }
        clusters.push(merged);
    }
    clusters
}
