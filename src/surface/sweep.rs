//! Surfaces of revolution and extrusions, with one sheet for each smooth run of their curve.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::atlas::Atlas;
use super::error::{Argument, SurfaceError};
use super::profile::{Profile, Run};
use super::sheet::{Ruling, Sheet, evenly, parameters};
use super::stitch::Cap;
use crate::curve::Curve;
use crate::geometry::{Rect, direction};

pub fn revolve(
    curve: &Arc<dyn Curve>,
    about: DVec3,
    axis: DVec3,
    [start, end]: [f64; 2],
) -> Result<Atlas, SurfaceError> {
    let axis = unit(axis, Argument::Axis, "an axis")?;
    if start == end || !(end - start).is_finite() {
        let message = format!("the two angles must differ, but are {start} and {end}");
        return Err(Argument::Angles.error(message, "use [0, 360] for a full turn"));
    }
    let (start, sweep) = (start.min(end) % 360.0, (end - start).abs().min(360.0));
    let angles = evenly([start, start + sweep], 2 * (sweep / 90.0).ceil() as usize);
    let profile = Profile::new(curve, angles.len())?;
    let ruling = ruling(curve, 1, [start, start + sweep], [(sweep / 15.0).ceil() as usize, 12]);
    let arm = move |point: DVec3| (point - about).reject_from_normalized(axis);
    // A run along the axis sweeps nothing.
    let sweeps = |run: &&Run| !run.samples().all(|point| arm(point).length() <= profile.slack());
    let sheet = |run: &Run| {
        let (breaks, run) = ([angles.clone(), run.breaks.clone()], run.clone());
        let map = move |at: DVec2| {
            let (point, turn) = (run.point(at.y), direction(at.x));
            let arm = arm(point);
            (point - arm) + turn.x * arm + turn.y * axis.cross(arm)
        };
        Sheet { map: Arc::new(map), breaks, ruling }
    };
    let sheets: Vec<Sheet> = profile.runs.iter().filter(sweeps).map(sheet).collect();
    if sheets.is_empty() && !profile.runs.is_empty() {
        let message = "the curve must leave the axis to sweep a surface, but lies along it";
        return Err(Argument::Axis.error(message, "move the curve, or choose another axis"));
    }
    Ok(Atlas::new(sheets))
}

pub fn extrude(curve: &Arc<dyn Curve>, vector: DVec3) -> Result<Atlas, SurfaceError> {
    let heading = unit(vector, Argument::Vector, "the vector of an extrusion")?;
    let profile = Profile::new(curve, 1)?;
    let ruling = ruling(curve, 0, [0.0, 1.0], [24, 1]);
    let sheet = |run: &Run| {
        let (breaks, run) = ([run.breaks.clone(), vec![0.0, 1.0]], run.clone());
        // A flat side is a face, and has no edges but its own.
        let is_flat = run.breaks.len() == 2;
        let ruling =
            ruling.map(|r| Ruling { strips: if is_flat { [0, 1] } else { r.strips }, ..r });
        Sheet { map: Arc::new(move |at: DVec2| run.point(at.x) + at.y * vector), breaks, ruling }
    };
    let sheets: Vec<Sheet> = profile.runs.iter().map(sheet).collect();
    let is_capped = profile.is_closed()
        && plane_normal(&profile).is_some_and(|normal| normal.dot(heading).abs() > 1e-9);
    let caps = [false, true].map(|is_at_end| Cap { sheets: 0..sheets.len(), is_at_end });
    Ok(Atlas::capped(sheets, if is_capped { caps.into() } else { Vec::new() }))
}

/// The ruling of a surface on whose `axis` the curve runs, while the other parameter crosses `range`.
pub fn ruling(
    curve: &Arc<dyn Curve>,
    axis: usize,
    range: [f64; 2],
    strips: [usize; 2],
) -> Option<Ruling> {
    let (start, end) = curve.domain().into_inner();
    let whole = Rect::new(parameters(axis, start, range[0]), parameters(axis, end, range[1]));
    Some(Ruling { whole, strips })
}

fn unit(vector: DVec3, argument: Argument, noun: &str) -> Result<DVec3, SurfaceError> {
    (vector / vector.abs().max_element()).try_normalize().ok_or_else(|| {
        let message = format!("{noun} must have a direction, but is {vector}");
        argument.error(message, "use a vector that is not zero, such as [0, 0, 1]")
    })
}

/// The normal of the plane in which a closed profile lies, if it lies in one and encloses an area.
fn plane_normal(profile: &Profile) -> Option<DVec3> {
    let points: Vec<DVec3> = profile.runs.iter().flat_map(Run::samples).collect();
    let offsets = || points.iter().map(|&point| point - points[0]);
    let area: DVec3 = offsets().zip(offsets().skip(1)).map(|(a, b)| a.cross(b)).sum();
    let slack = 1e-6 * profile.bounds.size().max_element() + profile.slack();
    area.try_normalize().filter(|normal| offsets().all(|offset| offset.dot(*normal).abs() <= slack))
}
