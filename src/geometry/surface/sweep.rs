//! Surfaces of revolution and extrusions, with one patch for each smooth segment of the curves.

use std::ops::Range;
use std::sync::Arc;

use glam::{BVec2, DVec2, DVec3};

use super::end_cap::EndCap;
use super::error::{SurfaceArgument, SurfaceError};
use super::parametric_patch::{IsolineLayout, ParametricPatch, linspace, parameters};
use super::patch_set::PatchSet;
use super::profile::{Profile, ProfileSegment};
use super::profile_corners::find_shallow_corners;
use crate::base::{Rect, unit_vector};
use crate::geometry::curve::Curve;

/// The patches that some curves have swept so far.
#[derive(Default)]
struct SweptPatches {
    patches: Vec<ParametricPatch>,
    creases: Vec<BVec2>,
    /// The patches of each curve that bounds the caps.
    capped_loops: Vec<Range<usize>>,
}

impl SweptPatches {
    /// Adds the patches of one curve, each with its creased borders.
    fn add(&mut self, patches: impl Iterator<Item = (ParametricPatch, BVec2)>, is_capped: bool) {
        let first = self.patches.len();
        for (patch, creases) in patches {
            self.patches.push(patch);
            self.creases.push(creases);
        }
        self.capped_loops.extend(is_capped.then_some(first..self.patches.len()));
    }

    /// `along` is the parameter that runs along the curves.
    fn finish(self, along: usize) -> PatchSet {
        let cap = |is_at_end| EndCap { loops: self.capped_loops.clone(), along, is_at_end };
        let caps = [false, true].map(cap).into();
        PatchSet::with_caps(self.patches, caps).with_creases(self.creases)
    }
}

pub fn revolve(
    curves: &[Arc<dyn Curve>],
    about: DVec3,
    axis: DVec3,
    [start, end]: [f64; 2],
) -> Result<PatchSet, SurfaceError> {
    let axis = require_direction(axis, SurfaceArgument::Axis, "an axis")?;
    if start == end || !(end - start).is_finite() {
        let message = format!("the two angles must differ, but are {start} and {end}");
        return Err(SurfaceArgument::Angles.error(message, "use [0, 360] for a full turn"));
    }
    let (start, sweep) = (start.min(end) % 360.0, (end - start).abs().min(360.0));
    let angles = linspace([start, start + sweep], 2 * (sweep / 90.0).ceil() as usize);
    let radial = move |point: DVec3| (point - about).reject_from_normalized(axis);
    let motion = |point: DVec3| axis.cross(radial(point));
    let (mut swept, mut has_segments) = (SweptPatches::default(), false);
    for curve in curves {
        let profile = Profile::new(curve, angles.len())?;
        let isolines =
            isoline_layout(curve, 1, [start, start + sweep], [(sweep / 15.0).ceil() as usize, 12]);
        // A segment that lies on the axis sweeps no area.
        let has_area = |segment: &ProfileSegment| {
            !segment.samples().all(|point| radial(point).length() <= profile.tolerance())
        };
        let patch = |segment: &ProfileSegment| {
            let (breaks, segment) = ([angles.clone(), segment.breaks.clone()], segment.clone());
            let map = move |at: DVec2| {
                let (point, turn) = (segment.point(at.y), unit_vector(at.x));
                let radial = radial(point);
                (point - radial) + turn.x * radial + turn.y * axis.cross(radial)
            };
            ParametricPatch { map: Arc::new(map), breaks, isolines }
        };
        let patches = (profile.segments.iter().zip(find_shallow_corners(&profile, motion)))
            .filter(|(segment, _)| has_area(segment))
            .map(|(segment, is_corner)| (patch(segment), BVec2::new(false, is_corner)));
        swept.add(patches, sweep < 360.0 && sweeps_a_solid(&profile, motion));
        has_segments |= !profile.segments.is_empty();
    }
    if swept.patches.is_empty() && has_segments {
        let message = "the curve must leave the axis to sweep a surface, but lies along it";
        return Err(SurfaceArgument::Axis.error(message, "move the curve, or choose another axis"));
    }
    Ok(swept.finish(1))
}

pub fn extrude(curves: &[Arc<dyn Curve>], vector: DVec3) -> Result<PatchSet, SurfaceError> {
    let direction =
        require_direction(vector, SurfaceArgument::Vector, "the vector of an extrusion")?;
    let mut swept = SweptPatches::default();
    for curve in curves {
        let profile = Profile::new(curve, 1)?;
        let isolines = isoline_layout(curve, 0, [0.0, 1.0], [24, 1]);
        let patch = |segment: &ProfileSegment| {
            let (breaks, segment) = ([segment.breaks.clone(), vec![0.0, 1.0]], segment.clone());
            // A straight segment sweeps a flat face, which gets no isolines across it.
            let is_flat = segment.breaks.len() == 2;
            let isolines = isolines
                .map(|it| if is_flat { IsolineLayout { strips: [0, 1], ..it } } else { it });
            ParametricPatch {
                map: Arc::new(move |at: DVec2| segment.point(at.x) + at.y * vector),
                breaks,
                isolines,
            }
        };
        let patches = (profile.segments.iter().zip(find_shallow_corners(&profile, |_| direction)))
            .map(|(segment, is_corner)| (patch(segment), BVec2::new(is_corner, false)));
        swept.add(patches, sweeps_a_solid(&profile, |_| direction));
    }
    Ok(swept.finish(0))
}

/// Whether `profile` is a closed plane curve that `motion` takes out of its plane, to one side.
fn sweeps_a_solid(profile: &Profile, motion: impl Fn(DVec3) -> DVec3) -> bool {
    let Some(normal) = profile.is_closed().then(|| plane_normal(profile)).flatten() else {
        return false;
    };
    let motions = || profile.segments.iter().flat_map(ProfileSegment::samples).map(&motion);
    let tolerance = 1e-9 * motions().map(DVec3::length).fold(0.0, f64::max);
    let moves_along = |side: DVec3| motions().any(|motion| motion.dot(side) > tolerance);
    moves_along(normal) != moves_along(-normal)
}

/// Returns the isoline layout of a swept surface, where `curve` runs along parameter `axis` and the
/// other parameter spans `range`.
pub fn isoline_layout(
    curve: &Arc<dyn Curve>,
    axis: usize,
    range: [f64; 2],
    strips: [usize; 2],
) -> Option<IsolineLayout> {
    let (start, end) = curve.domain().into_inner();
    let whole = Rect::new(parameters(axis, start, range[0]), parameters(axis, end, range[1]));
    Some(IsolineLayout { whole, strips })
}

pub fn require_direction(
    vector: DVec3,
    argument: SurfaceArgument,
    noun: &str,
) -> Result<DVec3, SurfaceError> {
    (vector / vector.abs().max_element()).try_normalize().ok_or_else(|| {
        let message = format!("{noun} must have a direction, but is {vector}");
        argument.error(message, "use a vector that is not zero, such as [0, 0, 1]")
    })
}

/// Returns the normal of a closed profile's plane, if it is planar and encloses an area.
fn plane_normal(profile: &Profile) -> Option<DVec3> {
    let points: Vec<DVec3> = profile.segments.iter().flat_map(ProfileSegment::samples).collect();
    let offsets = || points.iter().map(|&point| point - points[0]);
    let area: DVec3 = offsets().zip(offsets().skip(1)).map(|(a, b)| a.cross(b)).sum();
    let tolerance = 1e-6 * profile.bounds.size().max_element() + profile.tolerance();
    area.try_normalize()
        .filter(|normal| offsets().all(|offset| offset.dot(*normal).abs() <= tolerance))
}
