//! Tubes: a circle swept along a curve.
//!
//! The frames along the curve decide only where the angle starts, and not the shape. They are
//! rotation-minimising frames, found by double reflection (Wang, Jüttler, Zheng and Liu 2008), so
//! that the cells are not twisted.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::end_cap::EndCap;
use super::error::{SurfaceArgument, SurfaceError};
use super::parametric_patch::ParametricPatch;
use super::patch_set::PatchSet;
use super::profile::{Profile, ProfileSegment};
use super::solids::full_turn;
use super::sweep::isoline_layout;
use crate::base::unit_vector;
use crate::geometry::curve::Curve;

/// The cosine of the sharpest turn that is mitred, 150 degrees. At a sharper one both ends are
/// capped.
const MITRE_LIMIT: f64 = -0.866;

/// The frame at one break of a profile segment.
#[derive(Clone, Copy)]
struct SweepFrame {
    point: DVec3,
    tangent: DVec3,
    normal: DVec3,
    /// The distance from the start of the curve, summed over chords.
    distance: f64,
}

pub fn tubes(curves: &[Arc<dyn Curve>], radius: f64) -> Result<PatchSet, SurfaceError> {
    SurfaceArgument::Radius.require_positive("a radius", radius)?;
    let (mut patches, mut caps) = (Vec::new(), Vec::new());
    for curve in curves {
        add_tube(curve, radius, &mut patches, &mut caps)?;
    }
    Ok(PatchSet::with_caps(patches, caps))
}

fn add_tube(
    curve: &Arc<dyn Curve>,
    radius: f64,
    patches: &mut Vec<ParametricPatch>,
    caps: &mut Vec<EndCap>,
) -> Result<(), SurfaceError> {
    let profile = Profile::new(curve, full_turn().len())?;
    let (segments, count) = (&profile.segments, profile.segments.len());
    // The tangents at the end of a segment and the start of the next, if the two meet.
    let joint = |index: usize| {
        let (segment, next) = (&segments[index], &segments[(index + 1) % count]);
        profile
            .meet(segment, next)
            .then(|| (segment.tangent(segment.range()[1]), next.tangent(next.range()[0])))
    };
    let joints: Vec<_> = (0..count).map(joint).collect();
    let mitre = |joint: &Option<(DVec3, DVec3)>| {
        joint.filter(|(a, b)| a.dot(*b) > MITRE_LIMIT).map(|(a, b)| a + b)
    };
    let mitres: Vec<Option<DVec3>> = joints.iter().map(mitre).collect();
    let mut frames = sweep_frames(segments);
    if let Some(Some(_)) = mitres.last() {
        untwist(&mut frames);
    }
    let length = frames.iter().flatten().last().map_or(0.0, |last| last.distance);
    let isolines = isoline_layout(
        curve,
        1,
        [0.0, 360.0],
        [8, (length / (2.0 * radius)).clamp(1.0, 256.0) as usize],
    );
    for (index, (segment, frames)) in segments.iter().zip(frames).enumerate() {
        let previous = (index + count - 1) % count;
        let ends = [mitres[previous], mitres[index]];
        // At a cusp both segments end in the same disc, so one cap is enough.
        let is_cusp = joints[previous].is_some_and(|(a, b)| (a + b).length() < 1e-6);
        let is_open = [ends[0].is_none() && !is_cusp, ends[1].is_none()];
        let open = [false, true].into_iter().filter(|&end| is_open[usize::from(end)]);
        let loops = || std::iter::once(patches.len()..patches.len() + 1).collect();
        caps.extend(open.map(|is_at_end| EndCap { loops: loops(), along: 0, is_at_end }));
        let map = Arc::new(segment_map(segment.clone(), frames, ends, radius));
        patches.push(ParametricPatch {
            map,
            breaks: [full_turn(), segment.breaks.clone()],
            isolines,
        });
    }
    Ok(())
}

/// Returns the map from (angle, t) to the tube around one segment. `mitres` are the normals of the
/// mitre planes at its ends.
fn segment_map(
    segment: ProfileSegment,
    frames: Vec<SweepFrame>,
    mitres: [Option<DVec3>; 2],
    radius: f64,
) -> impl Fn(DVec2) -> DVec3 {
    // For each end, how far the circle's points at 0° and 90° slide along the tangent to reach the
    // mitre plane.
    let slides = [(0, 0), (1, frames.len() - 1)].map(|(end, frame)| {
        let SweepFrame { tangent, normal, .. } = frames[frame];
        let slide = |mitre: DVec3| {
            DVec2::new(normal.dot(mitre), tangent.cross(normal).dot(mitre)) / -tangent.dot(mitre)
        };
        mitres[end].map_or(DVec2::ZERO, slide)
    });
    move |at: DVec2| {
        let (t, [start, end]) = (at.y, segment.range());
        let index = segment.breaks.partition_point(|&other| other <= t).clamp(1, frames.len() - 1);
        let fraction =
            (t - segment.breaks[index - 1]) / (segment.breaks[index] - segment.breaks[index - 1]);
        let (tangent, turn) = (segment.tangent(t), unit_vector(at.x));
        let normal = perpendicular_to(
            frames[index - 1].normal.lerp(frames[index].normal, fraction),
            tangent,
        );
        let slide = slides[0].lerp(slides[1], (t - start) / (end - start)).dot(turn);
        segment.point(t)
            + radius * (turn.x * normal + turn.y * tangent.cross(normal) + slide * tangent)
    }
}

/// Returns the frames of each segment. Where the curve is undefined, the last valid frame is
/// repeated.
fn sweep_frames(segments: &[ProfileSegment]) -> Vec<Vec<SweepFrame>> {
    let mut last: Option<SweepFrame> = None;
    let mut frame = |segment: &ProfileSegment, t: f64| {
        let (point, tangent) = (segment.point(t), segment.tangent(t));
        if point.is_finite() && tangent.is_finite() {
            let first = || SweepFrame {
                point,
                tangent,
                normal: perpendicular_to(DVec3::Z, tangent),
                distance: 0.0,
            };
            last = Some(last.map_or_else(first, |last| {
                last.transported(point, tangent, t == segment.range()[0])
            }));
        }
        last.unwrap_or(SweepFrame { point, tangent, normal: DVec3::Z, distance: 0.0 })
    };
    segments
        .iter()
        .map(|segment| segment.breaks.iter().map(|&t| frame(segment, t)).collect())
        .collect()
}

impl SweepFrame {
    /// Transports the frame to the next break, or across a corner.
    fn transported(self, point: DVec3, tangent: DVec3, is_corner: bool) -> Self {
        let chord = if is_corner { self.tangent } else { point - self.point };
        let mirror = chord.normalize_or(self.tangent);
        let second = (tangent - self.tangent.reflect(mirror)).normalize_or_zero();
        let normal = perpendicular_to(self.normal.reflect(mirror).reflect(second), tangent);
        Self { point, tangent, normal, distance: self.distance + point.distance(self.point) }
    }
}

/// Makes the frames of a closed curve meet, by spreading their mismatch in angle along its length.
fn untwist(frames: &mut [Vec<SweepFrame>]) {
    let (first, Some(&last)) = (frames[0][0], frames.iter().flatten().last()) else { return };
    let arrived = last.transported(first.point, first.tangent, true).normal;
    let twist =
        libm::atan2(arrived.cross(first.normal).dot(first.tangent), arrived.dot(first.normal));
    for frame in frames.iter_mut().flatten() {
        let turn = unit_vector(twist.to_degrees() * frame.distance / last.distance);
        frame.normal = turn.x * frame.normal + turn.y * frame.tangent.cross(frame.normal);
    }
}

/// Returns the unit vector nearest to `vector` that is perpendicular to the unit `tangent`.
fn perpendicular_to(vector: DVec3, tangent: DVec3) -> DVec3 {
    let perpendicular = vector.reject_from_normalized(tangent);
    if perpendicular.length_squared() > 1e-6 || !tangent.is_finite() {
        perpendicular / perpendicular.length()
    } else {
        tangent.any_orthonormal_vector()
    }
}
