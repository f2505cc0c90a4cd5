//! Surfaces of revolution and extrusions, with one patch for each smooth segment of the curve.

use std::sync::Arc;

use glam::{BVec2, DVec2, DVec3};

use super::error::{SurfaceArgument, SurfaceError};
use super::parametric_patch::{IsolineLayout, ParametricPatch, linspace, parameters};
use super::patch_set::PatchSet;
use super::profile::{Profile, ProfileSegment};
use super::profile_corners::find_shallow_corners;
use super::stitch::EndCap;
use crate::base::{Rect, unit_vector};
use crate::geometry::curve::Curve;

pub fn revolve(
    curve: &Arc<dyn Curve>,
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
    let profile = Profile::new(curve, angles.len())?;
    let isolines =
        isoline_layout(curve, 1, [start, start + sweep], [(sweep / 15.0).ceil() as usize, 12]);
    let radial = move |point: DVec3| (point - about).reject_from_normalized(axis);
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
    let corners = find_shallow_corners(&profile, |point| axis.cross(radial(point)));
    let (patches, creases): (Vec<_>, _) = (profile.segments.iter().zip(corners))
        .filter(|(segment, _)| has_area(segment))
        .map(|(segment, is_corner)| (patch(segment), BVec2::new(false, is_corner)))
        .unzip();
    if patches.is_empty() && !profile.segments.is_empty() {
        let message = "the curve must leave the axis to sweep a surface, but lies along it";
        return Err(SurfaceArgument::Axis.error(message, "move the curve, or choose another axis"));
    }
    Ok(PatchSet::new(patches).with_creases(creases))
}

pub fn extrude(curve: &Arc<dyn Curve>, vector: DVec3) -> Result<PatchSet, SurfaceError> {
    let direction =
        require_direction(vector, SurfaceArgument::Vector, "the vector of an extrusion")?;
    let profile = Profile::new(curve, 1)?;
    let isolines = isoline_layout(curve, 0, [0.0, 1.0], [24, 1]);
    let patch = |segment: &ProfileSegment| {
        let (breaks, segment) = ([segment.breaks.clone(), vec![0.0, 1.0]], segment.clone());
        // A straight segment sweeps a flat face, which gets no isolines across it.
        let is_flat = segment.breaks.len() == 2;
        let isolines =
            isolines.map(
                |layout| if is_flat { IsolineLayout { strips: [0, 1], ..layout } } else { layout },
            );
        ParametricPatch {
            map: Arc::new(move |at: DVec2| segment.point(at.x) + at.y * vector),
            breaks,
            isolines,
        }
    };
    let patches: Vec<ParametricPatch> = profile.segments.iter().map(patch).collect();
    let is_capped = profile.is_closed()
        && plane_normal(&profile).is_some_and(|normal| normal.dot(direction).abs() > 1e-9);
    let caps = [false, true].map(|is_at_end| EndCap { patches: 0..patches.len(), is_at_end });
    let caps = if is_capped { caps.into() } else { Vec::new() };
    let corners = find_shallow_corners(&profile, |_| direction).into_iter();
    let creases = corners.map(|is_corner| BVec2::new(is_corner, false)).collect();
    Ok(PatchSet::with_caps(patches, caps).with_creases(creases))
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

fn require_direction(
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
