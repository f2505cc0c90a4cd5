//! Finds a point that lies on two faces, and the direction of their intersection there.

use glam::{DMat2, DVec2, DVec3};

use super::budget::IntersectionBudget;
use super::face_set::Face;
use super::patch::Foot;
use super::tolerances::Tolerances;

/// Below this sine of the angle between the faces, their curvatures are taken into account.
const SHALLOW_SINE: f64 = 0.05;

/// A difference of curvatures counts as zero below this fraction of the curvatures themselves.
const CURVATURE_NOISE: f64 = 3e-4;

const MAX_ITERATIONS: usize = 32;

/// Faces coincide if they still agree this far to one side, as a fraction of their size.
const COINCIDENCE_RADIUS: f64 = 0.02;

/// How two faces meet at a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contact {
    /// They pass through each other.
    Transversal,
    /// They do so at a small angle, so another branch may be very near.
    Shallow,
    /// They touch along a curve.
    Tangent,
    /// They touch along a curve, across which even their curvatures agree, as z = x³ does z = 0.
    Osculating,
    /// They touch where two branches of their intersection cross.
    Crossing,
    /// They touch, and part in every direction.
    Isolated,
    /// They agree in every direction.
    Coincident,
}

impl Contact {
    /// Returns the width of the band in which faces that touch like this cannot be told apart.
    pub fn uncertainty(self, tolerances: &Tolerances) -> f64 {
        tolerances.contact_radius * if self == Self::Osculating { 4.0 } else { 1.0 }
    }
}

/// A point on two faces, or on their continuations.
#[derive(Clone, Copy, Debug)]
pub struct CommonPoint {
    pub point: DVec3,
    /// The unit tangent of the intersection, or zero if there is no curve.
    pub tangent: DVec3,
    pub contact: Contact,
    /// How far it lies beyond the border of either face.
    pub overshoot: DVec3,
}

#[derive(Clone, Copy)]
pub struct FacePair<'a> {
    pub faces: [Face<'a>; 2],
    pub tolerances: &'a Tolerances,
    pub budget: &'a IntersectionBudget,
}

/// One step of Newton's method.
struct Correction<V> {
    step: V,
    /// If it is the last, how the faces meet, and the tangents of up to two branches.
    result: Option<(Contact, [V; 2])>,
}

impl FacePair<'_> {
    /// Returns a common point near `start`, if there is one within about `reach`. Its tangent is the
    /// nearest one to `heading`.
    pub fn converge(&self, start: DVec3, heading: DVec3, reach: f64) -> Option<CommonPoint> {
        let found = self.iterate(start, heading, reach)?;
        let is_unclear = found.contact == Contact::Coincident;
        is_unclear.then(|| self.osculation(found, heading)).flatten().or(Some(found))
    }

    /// Returns the middle of the narrow band or the spot round `found` in which the faces agree to
    /// the second order, or `None` if that is a wide area.
    ///
    /// Newton's method stops at the edge of the band, so it is started from either side.
    fn osculation(&self, found: CommonPoint, heading: DVec3) -> Option<CommonPoint> {
        let radius = COINCIDENCE_RADIUS * self.tolerances.size;
        let step_from = |side: DVec3| {
            let start = found.point + radius * side;
            let edge = self.iterate(start, DVec3::ZERO, 2.0 * radius);
            let edge = edge.filter(|it| it.contact == Contact::Coincident)?;
            Some(edge.point - start).filter(|step| step.length() > radius / 2.0)
        };
        let normal = self.faces[0].foot(found.point, self.budget)?.normal;
        let axes = <[DVec3; 2]>::from(normal.any_orthonormal_pair());
        let across = axes.into_iter().find_map(step_from)?.normalize();
        let steps = [step_from(across)?, step_from(-across)?];
        let point = found.point + steps[0].midpoint(steps[1]);
        let tangent = normal.cross(steps[0] - steps[1]).try_normalize()?;
        if step_from(tangent).is_some() {
            return Some(CommonPoint { point, contact: Contact::Isolated, ..found });
        }
        let tangent = tangent * tangent.dot(heading).signum();
        Some(CommonPoint { point, tangent, contact: Contact::Osculating, ..found })
    }

    fn iterate(&self, start: DVec3, heading: DVec3, reach: f64) -> Option<CommonPoint> {
        let reach = reach + 8.0 * self.tolerances.contact_radius;
        let mut point = start;
        for _ in 0..MAX_ITERATIONS {
            let [a, b] = self.faces;
            let feet = [a.foot(point, self.budget)?, b.foot(point, self.budget)?];
            let Correction { step, result } =
                if feet[0].normal.cross(feet[1].normal).length() > SHALLOW_SINE {
                    self.toward_tangent_planes(point, feet)
                } else {
                    self.toward_quadrics(point, feet)?
                };
            if let Some((contact, [first, second])) = result {
                let is_first = first.dot(heading).abs() >= second.dot(heading).abs();
                let tangent = if is_first { first } else { second }.normalize_or_zero();
                let tangent = if tangent.dot(heading) < 0.0 { -tangent } else { tangent };
                let [a, b] = [a.overshoot(point, feet[0]), b.overshoot(point, feet[1])];
                let overshoot = if a.length_squared() > b.length_squared() { a } else { b };
                return Some(CommonPoint { point: point + step, tangent, contact, overshoot });
            }
            point += step.clamp_length_max(0.6 * reach);
            if !point.is_finite() || point.distance(start) > reach {
                return None;
            }
        }
        None
    }

    /// Steps to the nearest point of the line in which the two tangent planes meet.
    fn toward_tangent_planes(&self, point: DVec3, [a, b]: [Foot; 2]) -> Correction<DVec3> {
        let along = a.normal.cross(b.normal);
        let [to_a, to_b] = [a, b].map(|foot| foot.normal.dot(foot.point - point));
        let step =
            (to_a * b.normal.cross(along) + to_b * along.cross(a.normal)) / along.length_squared();
        let is_last = step.length() <= self.tolerances.gap;
        Correction { step, result: is_last.then_some((Contact::Transversal, [along; 2])) }
    }

    /// Steps by the second-order expansion of each face's height over their common tangent plane.
    fn toward_quadrics(&self, point: DVec3, feet: [Foot; 2]) -> Option<Correction<DVec3>> {
        let up = feet[0].normal;
        let axes = <[DVec3; 2]>::from(up.any_orthonormal_pair());
        let frame = TangentFrame { origin: point, up, axes };
        let a = self.height(self.faces[0], feet[0], &frame)?;
        let b = self.height(self.faces[1], feet[1], &frame)?;
        let gap = Quadratic {
            value: b.value - a.value,
            gradient: b.gradient - a.gradient,
            hessian: b.hessian - a.hessian,
        };
        let curvatures = [a, b].map(|it| principal_axes(it.hessian).0.x.abs());
        let curvature = curvatures[0].max(curvatures[1]).max(self.tolerances.size.recip());
        let Correction { step, result } = gap.toward_zero(curvature, self.tolerances)?;
        let tangent = |direction: DVec2| frame.vector(direction, a.gradient.dot(direction));
        Some(Correction {
            step: frame.vector(step, a.at(step)),
            result: result.map(|(contact, branches)| (contact, branches.map(tangent))),
        })
    }

    /// Returns the height of `face` over the plane of `frame`, around the frame's origin.
    fn height(&self, face: Face, foot: Foot, frame: &TangentFrame) -> Option<Quadratic> {
        let hessian = match face {
            Face::Flat(_) => DMat2::ZERO,
            Face::Curved(curved) => {
                // A probe that passes the border stops there, so measure how far each one went.
                let spacing = curved.patch.difference_step * curved.patch.size;
                let across = |axis: DVec3| {
                    let ahead = face.foot(foot.point + spacing * axis, self.budget)?;
                    let behind = face.foot(foot.point - spacing * axis, self.budget)?;
                    let run = frame.coordinates(ahead.point - behind.point);
                    Some((run, frame.slope(ahead.normal) - frame.slope(behind.normal)))
                };
                let (x, y) = (across(frame.axes[0])?, across(frame.axes[1])?);
                let hessian = DMat2::from_cols(x.1, y.1) * DMat2::from_cols(x.0, y.0).inverse();
                Some((hessian + hessian.transpose()) * 0.5).filter(DMat2::is_finite)?
            }
        };
        let offset = foot.point - frame.origin;
        let at_foot =
            Quadratic { value: offset.dot(frame.up), gradient: frame.slope(foot.normal), hessian };
        let shift = -frame.coordinates(offset);
        Some(Quadratic {
            value: at_foot.at(shift),
            gradient: at_foot.gradient + hessian * shift,
            hessian,
        })
    }
}

struct TangentFrame {
    origin: DVec3,
    up: DVec3,
    axes: [DVec3; 2],
}

impl TangentFrame {
    fn coordinates(&self, vector: DVec3) -> DVec2 {
        DVec2::new(vector.dot(self.axes[0]), vector.dot(self.axes[1]))
    }

    fn vector(&self, coordinates: DVec2, height: f64) -> DVec3 {
        coordinates.x * self.axes[0] + coordinates.y * self.axes[1] + height * self.up
    }

    /// Returns the gradient of the height of a plane with this `normal`.
    fn slope(&self, normal: DVec3) -> DVec2 {
        -self.coordinates(normal) / normal.dot(self.up)
    }
}

/// A function of two variables, by its expansion at the origin.
#[derive(Clone, Copy)]
struct Quadratic {
    value: f64,
    gradient: DVec2,
    hessian: DMat2,
}

impl Quadratic {
    fn at(&self, point: DVec2) -> f64 {
        self.value + point.dot(self.gradient + self.hessian * point / 2.0)
    }

    /// Steps toward a zero of the gap between two faces, whose greatest curvature is `curvature`.
    /// Returns `None` if they are apart, and no step brings them nearer.
    ///
    /// Where the faces touch, the zero is a double one, which rounding may split or remove. It is
    /// found as a stationary point instead, and the signs of the Hessian there give its kind.
    fn toward_zero(&self, curvature: f64, tolerances: &Tolerances) -> Option<Correction<DVec2>> {
        let Self { value, gradient, hessian } = *self;
        let (bends, across) = principal_axes(hessian);
        let along = across.perp();
        let slopes = DVec2::new(gradient.dot(across), gradient.dot(along));
        let is_bent = bends.abs().cmpgt(DVec2::splat(CURVATURE_NOISE * curvature));
        let stationary = DVec2::select(is_bent, -slopes / bends, DVec2::ZERO);
        let (to_ridge, to_stationary) = (stationary.x * across, across.rotate(stationary));
        let is_zero = |step: DVec2| self.at(step).abs() <= tolerances.clearance;
        let correction = |step: DVec2, contact: Contact, branches: [DVec2; 2]| {
            let result = (step.length() <= tolerances.position).then_some((contact, branches));
            Some(Correction { step, result })
        };
        if !is_bent.x {
            if gradient.length() <= tolerances.accuracy / tolerances.size {
                let result = Some((Contact::Coincident, [DVec2::ZERO; 2]));
                return is_zero(DVec2::ZERO).then_some(Correction { step: DVec2::ZERO, result });
            }
        } else if is_zero(to_ridge) {
            if !is_bent.y || to_ridge.length() > tolerances.contact_radius {
                if slopes.y * slopes.y <= 4.0 * bends.x.abs() * tolerances.clearance {
                    return correction(to_ridge, Contact::Tangent, [along; 2]);
                }
            } else if is_zero(to_stationary) {
                if bends.x * bends.y > 0.0 {
                    return correction(to_stationary, Contact::Isolated, [DVec2::ZERO; 2]);
                }
                let (x, y) = (bends.y.abs().sqrt() * across, bends.x.abs().sqrt() * along);
                return correction(to_stationary, Contact::Crossing, [x + y, x - y]);
            }
        }
        let (uphill, slope) = (gradient.normalize_or(across), gradient.length());
        let bend = if is_bent.x { uphill.dot(hessian * uphill) } else { 0.0 };
        let discriminant = slope * slope - 2.0 * value * bend;
        if discriminant > 0.0 {
            let step = -2.0 * value / (slope + discriminant.sqrt()) * uphill;
            return correction(step, Contact::Shallow, [uphill.perp(); 2]);
        }
        let step = if bends.y * value > 0.0 { to_stationary } else { to_ridge };
        (step.length() > tolerances.position).then_some(Correction { step, result: None })
    }
}

/// Returns the eigenvalues of a symmetric matrix, the larger in magnitude first, and the unit
/// eigenvector of the first.
fn principal_axes(matrix: DMat2) -> (DVec2, DVec2) {
    let [a, b, _, c] = matrix.to_cols_array();
    let mean = a.midpoint(c);
    let spread = DVec2::new((a - c) / 2.0, b).length().copysign(mean);
    let larger = mean + spread;
    let (first, second) = (DVec2::new(b, larger - a), DVec2::new(larger - c, b));
    let vector = if first.length_squared() > second.length_squared() { first } else { second };
    (DVec2::new(larger, mean - spread), vector.normalize_or(DVec2::X))
}
