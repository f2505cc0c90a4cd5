//! A circle carried along a curve.
//!
//! The frames decide only where the angle starts, not the shape. They are rotation-minimising,
//! by double reflection (Wang, Jüttler, Zheng and Liu 2008), so that the cells are not twisted.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::atlas::Atlas;
use super::error::{Argument, SurfaceError};
use super::profile::{Profile, Run};
use super::sheet::Sheet;
use super::solids::full_turn;
use super::stitch::Cap;
use super::sweep::ruling;
use crate::curve::Curve;
use crate::geometry::direction;

/// The cosine of the sharpest turn that is mitred: 150 degrees. Beyond it both ends are capped.
const MITRE_LIMIT: f64 = -0.866;

/// The frame at a break of a run.
#[derive(Clone, Copy)]
struct Station {
    point: DVec3,
    tangent: DVec3,
    normal: DVec3,
    /// The length of the chords from the start of the curve.
    distance: f64,
}

pub fn tube(curve: &Arc<dyn Curve>, radius: f64) -> Result<Atlas, SurfaceError> {
    Argument::Radius.positive("a radius", radius)?;
    let profile = Profile::new(curve, full_turn().len())?;
    let (runs, count) = (&profile.runs, profile.runs.len());
    // The tangents with which each run arrives and the next departs, if they meet.
    let joint = |index: usize| {
        let (run, next) = (&runs[index], &runs[(index + 1) % count]);
        profile
            .meet(run, next)
            .then(|| (run.tangent(run.range()[1]), next.tangent(next.range()[0])))
    };
    let joints: Vec<_> = (0..count).map(joint).collect();
    let mitre = |joint: &Option<(DVec3, DVec3)>| {
        joint.filter(|(a, b)| a.dot(*b) > MITRE_LIMIT).map(|(a, b)| a + b)
    };
    let mitres: Vec<Option<DVec3>> = joints.iter().map(mitre).collect();
    let mut stations = stations(runs);
    if let Some(Some(_)) = mitres.last() {
        untwist(&mut stations);
    }
    let length = stations.iter().flatten().last().map_or(0.0, |last| last.distance);
    let ruling =
        ruling(curve, 1, [0.0, 360.0], [8, (length / (2.0 * radius)).clamp(1.0, 256.0) as usize]);
    let (mut sheets, mut caps) = (Vec::new(), Vec::new());
    for (index, (run, stations)) in runs.iter().zip(stations).enumerate() {
        let previous = (index + count - 1) % count;
        let ends = [mitres[previous], mitres[index]];
        // At a cusp both runs end in the same disc, and one cap is enough.
        let is_cusp = joints[previous].is_some_and(|(a, b)| (a + b).length() < 1e-6);
        let is_open = [ends[0].is_none() && !is_cusp, ends[1].is_none()];
        let open = [false, true].into_iter().filter(|&end| is_open[usize::from(end)]);
        caps.extend(open.map(|is_at_end| Cap { sheets: index..index + 1, is_at_end }));
        let map = Arc::new(map(run.clone(), stations, ends, radius));
        sheets.push(Sheet { map, breaks: [full_turn(), run.breaks.clone()], ruling });
    }
    Ok(Atlas::capped(sheets, caps))
}

fn map(
    run: Run,
    stations: Vec<Station>,
    mitres: [Option<DVec3>; 2],
    radius: f64,
) -> impl Fn(DVec2) -> DVec3 {
    // For each end, how far a point of the circle slides along the tube to reach the mitre.
    let slides = [(0, 0), (1, stations.len() - 1)].map(|(end, station)| {
        let Station { tangent, normal, .. } = stations[station];
        let slide = |mitre: DVec3| {
            DVec2::new(normal.dot(mitre), tangent.cross(normal).dot(mitre)) / -tangent.dot(mitre)
        };
        mitres[end].map_or(DVec2::ZERO, slide)
    });
    move |at: DVec2| {
        let (t, [start, end]) = (at.y, run.range());
        let index = run.breaks.partition_point(|&other| other <= t).clamp(1, stations.len() - 1);
        let fraction = (t - run.breaks[index - 1]) / (run.breaks[index] - run.breaks[index - 1]);
        let (tangent, turn) = (run.tangent(t), direction(at.x));
        let normal =
            square_to(stations[index - 1].normal.lerp(stations[index].normal, fraction), tangent);
        let slide = slides[0].lerp(slides[1], (t - start) / (end - start)).dot(turn);
        run.point(t) + radius * (turn.x * normal + turn.y * tangent.cross(normal) + slide * tangent)
    }
}

/// The stations of each run. Where the curve is undefined, the last frame waits for it.
fn stations(runs: &[Run]) -> Vec<Vec<Station>> {
    let mut last: Option<Station> = None;
    let mut station = |run: &Run, t: f64| {
        let (point, tangent) = (run.point(t), run.tangent(t));
        if point.is_finite() && tangent.is_finite() {
            let first =
                || Station { point, tangent, normal: square_to(DVec3::Z, tangent), distance: 0.0 };
            last = Some(
                last.map_or_else(first, |last| last.carried(point, tangent, t == run.range()[0])),
            );
        }
        last.unwrap_or(Station { point, tangent, normal: DVec3::Z, distance: 0.0 })
    };
    runs.iter().map(|run| run.breaks.iter().map(|&t| station(run, t)).collect()).collect()
}

impl Station {
    /// The frame at the next break, or on the other side of a corner.
    fn carried(self, point: DVec3, tangent: DVec3, is_corner: bool) -> Self {
        let chord = if is_corner { self.tangent } else { point - self.point };
        let mirror = chord.normalize_or(self.tangent);
        let second = (tangent - self.tangent.reflect(mirror)).normalize_or_zero();
        let normal = square_to(self.normal.reflect(mirror).reflect(second), tangent);
        Self { point, tangent, normal, distance: self.distance + point.distance(self.point) }
    }
}

/// Spreads over a closed curve the angle by which its frame would miss itself.
fn untwist(stations: &mut [Vec<Station>]) {
    let (first, Some(&last)) = (stations[0][0], stations.iter().flatten().last()) else { return };
    let arrived = last.carried(first.point, first.tangent, true).normal;
    let miss =
        libm::atan2(arrived.cross(first.normal).dot(first.tangent), arrived.dot(first.normal));
    for station in stations.iter_mut().flatten() {
        let turn = direction(miss.to_degrees() * station.distance / last.distance);
        station.normal = turn.x * station.normal + turn.y * station.tangent.cross(station.normal);
    }
}

/// The unit vector nearest to `vector` that is square to the unit `tangent`.
fn square_to(vector: DVec3, tangent: DVec3) -> DVec3 {
    let square = vector.reject_from_normalized(tangent);
    if square.length_squared() > 1e-6 || !tangent.is_finite() {
        square / square.length()
    } else {
        tangent.any_orthonormal_vector()
    }
}
