//! Tells whether two smooth regions that are near each other coincide, touch or cross.
//!
//! Curved meshes are too rough to tell, so it is the surfaces over them that are compared. One pair
//! of triangles cannot tell coincidence from tangency either, so all the pairs vote, by area.

use std::collections::BTreeMap;

use glam::DVec3;

use super::face::Face;
use super::sizing::ShallowCrossing;
use super::source::Region;

/// Regions coincide if they do so over this share of the area in which they are near.
const MIN_COINCIDENT_SHARE: f64 = 0.6;

/// Regions that seem to coincide have a thin wall between them if one is measurably on the same side
/// of the other over this share of the area.
const MIN_PARALLEL_SHARE: f64 = 0.9;

/// Surfaces that come this near to being parallel, in radians, are tangent.
pub const TANGENT_ANGLE: f64 = 0.01;

/// Regions cross if one is on each side of the other, in at least this ratio of areas.
const MIN_CROSSING_RATIO: f64 = 0.15;

/// How two regions, at least one of them curved, run along each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Contact {
    /// One ends on the other at a shallow angle, as a taper does on a rod.
    Oblique,
    /// They touch at a point or along a curve.
    Tangent,
    /// They are one surface over some area.
    Coincident,
}

/// What was learnt about the operands' surfaces while combining them.
#[derive(Default)]
pub struct Findings {
    /// Each pair of regions is listed in both orders.
    pub contacts: BTreeMap<[Region; 2], Contact>,
    pub crossings: Vec<ShallowCrossing>,
    /// Whether some solid had to be left out.
    pub is_incomplete: bool,
    /// Whether some operand is coarser than the tolerance.
    pub is_coarse: bool,
}

impl Findings {
    pub fn merge(&mut self, other: Self) {
        self.contacts.extend(other.contacts);
        self.crossings.extend(other.crossings);
        self.is_incomplete |= other.is_incomplete;
        self.is_coarse |= other.is_coarse;
    }
}

/// The areas over which the second surface lies on, above and below the first.
#[derive(Clone, Copy, Default)]
pub struct Votes {
    all: f64,
    coincident: f64,
    above: f64,
    below: f64,
    /// The area that is just measurably above, less that which is so below.
    bias: f64,
    /// The integral of its height.
    volume: f64,
    /// Whether the two are parallel anywhere.
    is_tangent: bool,
}

impl Votes {
    pub fn add(&mut self, other: Self) {
        self.all += other.all;
        self.coincident += other.coincident;
        self.above += other.above;
        self.below += other.below;
        self.bias += other.bias;
        self.volume += other.volume;
        self.is_tangent |= other.is_tangent;
    }

    /// Returns the mean distance between surfaces that are parallel, and nearer than their meshes
    /// can resolve.
    pub fn wall_thickness(self) -> Option<f64> {
        (self.bias.abs() > MIN_PARALLEL_SHARE * self.all).then(|| self.volume.abs() / self.all)
    }

    /// Returns 1 if the second surface is mostly above the first, and −1 if below.
    pub fn side(self) -> f64 {
        self.volume.signum()
    }

    /// Returns `None` if the surfaces cross.
    pub fn contact(self) -> Option<Contact> {
        if self.coincident > MIN_COINCIDENT_SHARE * self.all && self.wall_thickness().is_none() {
            return Some(Contact::Coincident);
        }
        let crosses = self.above.min(self.below) > MIN_CROSSING_RATIO * self.above.max(self.below);
        (!crosses).then_some(if self.is_tangent { Contact::Tangent } else { Contact::Oblique })
    }
}

/// Samples two surfaces over a convex polygon. Returns the least angle between them, and the votes.
///
/// A `measurable` height is beyond the error on a sphere or a cylinder, and a `significant` one on
/// any surface.
pub fn compare_surfaces(
    polygon: &[DVec3],
    [first, second]: [Face; 2],
    facing: f64,
    [measurable, significant]: [f64; 2],
) -> (f64, Votes) {
    let center = polygon.iter().sum::<DVec3>() / polygon.len() as f64;
    let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
    let area = sides.map(|(&a, &b)| (a - center).cross(b - center).length() / 2.0).sum::<f64>();
    let share = area / (polygon.len() + 1) as f64;
    let difference = |point: DVec3| first.normal_at(point) - facing * second.normal_at(point);
    let (mut votes, central) = (Votes { all: area, ..Votes::default() }, difference(center));
    let (mut least_angle, mut greatest_angle) = (central.length(), 0.0_f64);
    for &point in polygon.iter().chain([&center]) {
        let height = first.surface_distance(point) - facing * second.surface_distance(point);
        votes.volume += share * height;
        if height.abs() > measurable {
            votes.bias += share.copysign(height);
        }
        if height.abs() > significant {
            *(if height > 0.0 { &mut votes.above } else { &mut votes.below }) += share;
        }
        // The difference of the normals is linear, so this bounds its length from below.
        let difference = difference(point);
        least_angle = least_angle.min(difference.dot(central.normalize_or_zero()).max(0.0));
        greatest_angle = greatest_angle.max(difference.length());
    }
    let are_curved = !first.bend.is_flat() && !second.bend.is_flat();
    let are_parallel = greatest_angle < 0.3 * (first.bend.tilt + second.bend.tilt);
    if are_curved && are_parallel && votes.above + votes.below == 0.0 {
        votes.coincident = area;
    }
    (least_angle, Votes { is_tangent: least_angle < TANGENT_ANGLE, ..votes })
}
