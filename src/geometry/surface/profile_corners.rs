//! Decides which joints of a profile sweep out edges.
//!
//! A polygon's corners do, whatever their angle. But a polyline may also be a table of points on a
//! smooth curve, such as an aerofoil. Its joints are then many and slight, and only those that
//! stand out from the rest are corners.

use glam::DVec3;

use super::profile::{Profile, ProfileSegment};
use crate::geometry::mesh::CREASE_ANGLE;

/// Straight sides that turn by fewer degrees than this are one side with rounded coordinates.
const MIN_TURN: f64 = 0.1;

/// The same where a side is curved. Control points that were meant to be in line are less exact.
const MIN_CURVE_TURN: f64 = 3.0;

/// At least this many shallow joints in a row are samples, if the profile is open, or if most turn
/// by less than [`MAX_SAMPLE_TURN`] degrees.
const MIN_SAMPLES: usize = 12;
const MAX_SAMPLE_TURN: f64 = 4.4;

/// More shallow joints in a row than this are always samples.
const MAX_CORNERS: usize = 100;

/// Among samples, a corner turns this many times as much as those near it, and [`KINK_MARGIN`]
/// degrees more. Or else both of its sides are this many times as long as most.
const KINK_RATIO: f64 = 6.0;
const KINK_MARGIN: f64 = 2.0;

/// The point where a segment starts.
#[derive(Clone, Copy)]
struct Joint {
    segment: usize,
    /// The angle between the swept faces, in degrees. Infinite if there is no face before it.
    turn: f64,
    /// The length of the shorter of the two sides.
    side: f64,
    is_straight: bool,
}

/// Returns, for each segment, whether it starts at a corner that is too shallow to be a crease by
/// its angle. `motion` gives the direction in which a point of the profile is swept.
pub fn find_shallow_corners(profile: &Profile, motion: impl Fn(DVec3) -> DVec3) -> Vec<bool> {
    let count = profile.segments.len();
    let mut joints = Vec::from_iter((0..count).map(|index| Joint::new(profile, index, &motion)));
    let is_shallow = |joint: &Joint| joint.turn < CREASE_ANGLE;
    // Start at a sharp corner, so that no run wraps around the end of a closed profile.
    let first = joints.iter().position(|joint| !is_shallow(joint));
    joints.rotate_left(first.unwrap_or(0));

    let is_open = joints.iter().any(|joint| joint.turn.is_infinite());
    let mut is_corner = vec![false; count];
    for run in joints.split(|joint| !is_shallow(joint)).filter(|run| !run.is_empty()) {
        let is_sampled = run.len() > MAX_CORNERS
            || run.len() >= MIN_SAMPLES
                && (is_open || median(run, |joint| joint.turn) < MAX_SAMPLE_TURN);
        let long_side = KINK_RATIO * median(run, |joint| joint.side);
        for (index, joint) in run.iter().enumerate() {
            let near = (index.saturating_sub(2)..run.len().min(index + 3)).filter(|&k| k != index);
            let usual_turn = near.map(|k| run[k].turn).fold(0.0, f64::max);
            let is_kink = joint.turn > KINK_RATIO * usual_turn + KINK_MARGIN
                || joint.turn > KINK_MARGIN && joint.side > long_side;
            let min_turn = if joint.is_straight { MIN_TURN } else { MIN_CURVE_TURN };
            is_corner[joint.segment] = joint.turn >= min_turn && (is_kink || !is_sampled);
        }
    }
    is_corner
}

impl Joint {
    fn new(profile: &Profile, segment: usize, motion: impl Fn(DVec3) -> DVec3) -> Self {
        let segments = &profile.segments;
        let (before, after) =
            (&segments[(segment + segments.len() - 1) % segments.len()], &segments[segment]);
        let tangents = [before.tangent(before.range()[1]), after.tangent(after.range()[0])];
        let motion = motion(after.point(after.range()[0]));
        let [a, b] = tangents.map(|tangent| tangent.cross(motion).normalize_or_zero());
        let turn = libm::atan2(a.cross(b).length(), a.dot(b)).to_degrees();
        let chords = [before, after].map(chord);
        let is_straight = |k: usize| chords[k].normalize_or_zero().distance(tangents[k]) < 1e-6;
        Self {
            segment,
            turn: if profile.meet(before, after) { turn } else { f64::INFINITY },
            side: chords[0].length().min(chords[1].length()),
            is_straight: is_straight(0) && is_straight(1),
        }
    }
}

fn chord(segment: &ProfileSegment) -> DVec3 {
    let [start, end] = segment.range();
    segment.point(end) - segment.point(start)
}

fn median(joints: &[Joint], measure: impl Fn(&Joint) -> f64) -> f64 {
    let mut values = Vec::from_iter(joints.iter().map(measure));
    *values.select_nth_unstable_by(joints.len() / 2, f64::total_cmp).1
}
