//! Chooses the direction from which the changes of a model are best seen.

use glam::{DMat3, DVec3};

use super::changes::Changes;
use crate::base::unit_vector;
use crate::geometry::bvh::Ray;
use crate::geometry::distance::{NOISE, Simplex, SimplexSet};
use crate::import::UpAxis;

/// The views to choose from, in degrees and in order of preference. The steep ones see into pockets.
const AZIMUTHS: [f64; 4] = [-58.0, -122.0, 58.0, 122.0];
const ELEVATIONS: [f64; 4] = [32.0, 60.0, -32.0, -60.0];

/// A view is good enough if it shows this fraction of what the best one does.
const GOOD_ENOUGH: f64 = 0.6;

/// The changes count as hidden if no more than this fraction of them can be seen.
const MAX_HIDDEN: f64 = 0.2;

/// How many points of each model's changes are tested.
const SAMPLES: usize = 128;

/// The area that a point or a segment counts for.
const MIN_AREA: f64 = NOISE * NOISE;

pub struct Viewpoint {
    /// To view coordinates: x to the right, y up and z toward the eye.
    pub rotation: DMat3,
    /// Whether the changes cannot be seen from outside even so.
    pub is_hidden: bool,
    pub is_from_behind: bool,
    pub is_from_below: bool,
}

impl Viewpoint {
    pub(super) fn showing(changes: &Changes, up: UpAxis) -> Self {
        let samples = [0, 1].map(|side| sample_by_area(&changes.parts[side].far));
        let candidates = ELEVATIONS.iter().flat_map(|&it| AZIMUTHS.map(|azimuth| (azimuth, it)));
        let scored = Vec::from_iter(candidates.map(|(azimuth, elevation)| {
            let toward_eye = rotation(azimuth, elevation, up).row(2);
            let [old, new] =
                [0, 1].map(|side| seen_area(&changes.sets[side], &samples[side], toward_eye));
            ([azimuth, elevation], old[0] + new[0], old[1] + new[1])
        }));
        let best = scored.iter().map(|it| it.1).fold(0.0, f64::max);
        let chosen = scored.iter().find(|it| it.1 >= GOOD_ENOUGH * best);
        let &([azimuth, elevation], seen, all) = chosen.unwrap_or(&scored[0]);
        Self {
            rotation: rotation(azimuth, elevation, up),
            is_hidden: seen < MAX_HIDDEN * all,
            is_from_behind: azimuth > 0.0,
            is_from_below: elevation < 0.0,
        }
    }
}

fn rotation(azimuth: f64, elevation: f64, up: UpAxis) -> DMat3 {
    let (around, rise) = (unit_vector(azimuth), unit_vector(elevation));
    let (right, back) = (around.perp().extend(0.0), (around * rise.x).extend(rise.y));
    let axes = [right, back.cross(right), back].map(|axis| match up {
        UpAxis::Z => axis,
        UpAxis::Y => DVec3::new(axis.x, axis.z, -axis.y),
    });
    DMat3::from_cols(axes[0], axes[1], axes[2]).transpose()
}

/// Picks simplices at even steps of their total area, each with the area that it stands for.
fn sample_by_area(simplices: &[Simplex]) -> Vec<(&Simplex, f64)> {
    let area = |simplex: &Simplex| simplex.vector_area().length().max(MIN_AREA);
    let step = simplices.iter().map(area).sum::<f64>() / SAMPLES as f64;
    let (mut samples, mut unsampled) = (Vec::new(), 0.0);
    for simplex in simplices {
        unsampled += area(simplex);
        if unsampled >= step {
            samples.push((simplex, std::mem::take(&mut unsampled)));
        }
    }
    samples
}

/// The projected area of the `samples` that `model` does not hide, and that of them all.
fn seen_area(model: &SimplexSet, samples: &[(&Simplex, f64)], toward_eye: DVec3) -> [f64; 2] {
    let (mut seen, mut all) = (0.0, 0.0);
    for &(simplex, area) in samples {
        let projected = area * simplex.vector_area().normalize_or(toward_eye).dot(toward_eye).abs();
        let ray = Ray::new(simplex.centroid() + NOISE * toward_eye, toward_eye);
        all += projected;
        if ray.is_some_and(|ray| !model.blocks(&ray)) {
            seen += projected;
        }
    }
    [seen, all]
}
