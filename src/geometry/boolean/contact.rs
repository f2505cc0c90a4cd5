//! Finds where two meshes run along each other, and which way to part them.
//!
//! Two flat triangles are flush if they are within rounding of one plane. Curved meshes are too
//! rough for that test, so it is the surfaces over them that are compared. One pair of triangles
//! cannot tell coincidence from tangency, so all the pairs of two smooth regions vote, by area.

use std::collections::BTreeMap;

use glam::DVec3;
use rayon::prelude::*;

use super::face::Face;
use super::kernel::HalfedgeMesh;
use super::operand::Operands;
use super::prism::Prism;
use super::sizing::{SHALLOW_ANGLE, ShallowCrossing};
use super::source::Region;
use super::tree::Operation;
use crate::base::Bounds;

/// Flat faces that differ by a larger angle, in radians, are not flush.
pub const FLUSH_ANGLE: f64 = 1e-3;

/// Flush faces are parted by this many times the distance within which they count as flush.
pub const FLUSH_OFFSET: f64 = 4.0;

/// How much farther a face moves in place of another, which may have gone the wrong way.
const FALLBACK_FACTOR: f64 = 3.0;

// These are in units of the two triangles' combined sag.
/// Triangles that are farther apart than this are not compared.
const REACH: f64 = 2.0;
/// Surfaces that are closer than this are taken to meet.
const HEIGHT_ERROR: f64 = 0.15;
/// The gap that is left between curved meshes.
const CLEARANCE: f64 = 0.1;

/// Regions coincide if they do so over this share of the area in which they are near.
const MIN_COINCIDENT_SHARE: f64 = 0.6;

/// Regions cross if one is on each side of the other, in at least this ratio of areas.
const MIN_CROSSING_RATIO: f64 = 0.15;

const MIN_TRIANGLES_PER_JOB: usize = 2048;

/// How two regions, at least one of them curved, run along each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Contact {
    /// They touch at a point or along a curve.
    Tangent,
    /// They are one surface over some area.
    Coincident,
}

/// How far a triangle must move along its outward normal.
#[derive(Clone, Copy, Debug)]
pub struct Offset {
    pub triangle: usize,
    pub distance: f64,
    /// Whether a skin or a gap could be left without it.
    pub is_required: bool,
}

/// What was learnt about the operands' surfaces while combining them.
#[derive(Default)]
pub struct Findings {
    /// Each pair of regions is listed in both orders.
    pub contacts: BTreeMap<[Region; 2], Contact>,
    pub crossings: Vec<ShallowCrossing>,
    /// Whether some solid had to be left out.
    pub is_incomplete: bool,
}

impl Findings {
    pub fn merge(&mut self, other: Self) {
        self.contacts.extend(other.contacts);
        self.crossings.extend(other.crossings);
        self.is_incomplete |= other.is_incomplete;
    }
}

/// The moves that part two meshes.
#[derive(Default)]
pub struct Separation {
    /// For the first mesh and for the second.
    pub offsets: [Vec<Offset>; 2],
    /// An offset of the second mesh that must not fail, and that of the first which can replace it.
    pub fallbacks: Vec<[Offset; 2]>,
    /// The largest distance within which flat faces were found flush, or zero if none were.
    pub flush_distance: f64,
}

/// Two triangles, one of each mesh, that overlap nearly in one plane. Heights are those of the
/// second above the first.
struct Overlap {
    triangles: [usize; 2],
    /// 1 if they face the same way, and −1 if they face each other.
    facing: f64,
    /// The distance that their meshes cannot resolve.
    uncertainty: f64,
    kind: OverlapKind,
}

enum OverlapKind {
    /// Both are flat. They have no area in common if they only touch along their sides.
    Flush {
        has_area: bool,
    },
    Curved(CurvedOverlap),
}

struct CurvedOverlap {
    polygon: Vec<DVec3>,
    /// The lowest and highest height between the triangles.
    heights: [f64; 2],
    /// The least angle between the surfaces, in radians.
    angle: f64,
    votes: Votes,
}

/// The areas over which the second surface lies on, above and below the first.
#[derive(Clone, Copy, Default)]
struct Votes {
    all: f64,
    coincident: f64,
    above: f64,
    below: f64,
    /// The integral of its height.
    volume: f64,
}

impl Votes {
    fn add(&mut self, other: Self) {
        self.all += other.all;
        self.coincident += other.coincident;
        self.above += other.above;
        self.below += other.below;
        self.volume += other.volume;
    }

    /// Returns `None` if the surfaces cross.
    fn contact(self) -> Option<Contact> {
        if self.coincident > MIN_COINCIDENT_SHARE * self.all {
            return Some(Contact::Coincident);
        }
        let crosses = self.above.min(self.below) > MIN_CROSSING_RATIO * self.above.max(self.below);
        (!crosses).then_some(Contact::Tangent)
    }
}

/// Two meshes that are about to be combined.
pub struct MeshPair<'a> {
    pub meshes: [&'a HalfedgeMesh; 2],
    pub operands: &'a Operands,
    pub operation: Operation,
    /// The sum of how far each mesh may be from its surface.
    pub max_error: f64,
}

impl MeshPair<'_> {
    /// Returns the moves that part the meshes, and adds to `findings`.
    pub fn separation(&self, findings: &mut Findings) -> Separation {
        let overlaps = self.find_overlaps();
        let mut votes = BTreeMap::<[Region; 2], Votes>::new();
        for overlap in &overlaps {
            if let OverlapKind::Curved(curved) = &overlap.kind {
                votes.entry(self.regions(overlap)).or_default().add(curved.votes);
            }
        }
        for (&[a, b], votes) in &votes {
            let entries = votes.contact().map(|contact| [([a, b], contact), ([b, a], contact)]);
            findings.contacts.extend(entries.into_iter().flatten());
        }
        let mut separation = Separation::default();
        for overlap in &overlaps {
            let curved = match &overlap.kind {
                OverlapKind::Curved(curved) => curved,
                &OverlapKind::Flush { has_area } => {
                    self.part_flat(overlap, has_area, &mut separation);
                    continue;
                }
            };
            let regions = self.regions(overlap);
            let upward = match votes[&regions].contact() {
                Some(Contact::Coincident) => self.flush_direction(overlap) * overlap.facing,
                Some(Contact::Tangent) => votes[&regions].volume.signum(),
                None => {
                    findings.crossings.extend((curved.angle < SHALLOW_ANGLE).then(|| {
                        ShallowCrossing {
                            regions,
                            polygon: curved.polygon.clone(),
                            margin: REACH * overlap.uncertainty,
                            angle: curved.angle,
                        }
                    }));
                    continue;
                }
            };
            self.part_curved(overlap, curved, upward, &mut separation);
        }
        separation
    }

    fn part_flat(&self, overlap: &Overlap, has_area: bool, separation: &mut Separation) {
        let [first, second] = overlap.triangles;
        let is_difference = self.operation == Operation::Difference;
        // The order of other pairs decides only whose colour is seen.
        let could_leave_skin = is_difference == (overlap.facing > 0.0);
        let direction = match (could_leave_skin && !has_area, is_difference) {
            (false, _) => self.flush_direction(overlap),
            // Pieces that would meet only along an edge are kept apart.
            (true, true) => 1.0,
            (true, false) => -1.0,
        };
        let distance = direction * FLUSH_OFFSET * overlap.uncertainty;
        let offset =
            Offset { triangle: second, distance, is_required: could_leave_skin && has_area };
        separation.offsets[1].push(offset);
        separation.flush_distance = separation.flush_distance.max(overlap.uncertainty);
        if offset.is_required {
            let distance = -FALLBACK_FACTOR * overlap.facing * distance;
            separation.fallbacks.push([offset, Offset { triangle: first, distance, ..offset }]);
        }
    }

    /// Adds the move that puts the second triangle above the first, or below if `upward` is −1.
    fn part_curved(
        &self,
        overlap: &Overlap,
        curved: &CurvedOverlap,
        upward: f64,
        separation: &mut Separation,
    ) {
        let gap = (upward * curved.heights[0]).min(upward * curved.heights[1]);
        let shortfall = CLEARANCE * overlap.uncertainty - gap;
        if shortfall > 0.0 {
            // A flat face is exact, and may be flush with another, so it stays.
            let is_flat = self.operands.bend(self.meshes[1].source(overlap.triangles[1])).is_flat();
            let (moved, sign) = if is_flat { (0, -1.0) } else { (1, overlap.facing) };
            let distance = sign * upward * shortfall;
            separation.offsets[moved].push(Offset {
                triangle: overlap.triangles[moved],
                distance,
                is_required: true,
            });
        }
    }

    /// Returns 1 if the second of two coincident faces should move outward, and −1 if inward.
    fn flush_direction(&self, overlap: &Overlap) -> f64 {
        let [first, second] = self.regions(overlap);
        // Where either face could remain, it is that of the later operand, as in a picture.
        let is_kept = overlap.facing < 0.0 || second > first;
        let is_outward = match self.operation {
            Operation::Union => is_kept,
            Operation::Intersection => !is_kept,
            Operation::Difference => overlap.facing > 0.0,
        };
        if is_outward { 1.0 } else { -1.0 }
    }

    fn regions(&self, overlap: &Overlap) -> [Region; 2] {
        [0, 1].map(|k| self.operands.region(self.meshes[k].source(overlap.triangles[k])))
    }

    fn find_overlaps(&self) -> Vec<Overlap> {
        let [first, second] = self.meshes;
        let margin = DVec3::splat(REACH * (self.max_error + self.min_uncertainty()));
        let overlaps_of = |triangle: usize| {
            let mut overlaps = Vec::new();
            let bounds = Bounds::from_iter(second.corners(triangle)).expanded(margin);
            first.for_each_near(bounds, |other| overlaps.extend(self.overlap([other, triangle])));
            overlaps
        };
        let triangles = (0..second.triangle_count()).into_par_iter();
        triangles.with_min_len(MIN_TRIANGLES_PER_JOB).flat_map_iter(overlaps_of).collect()
    }

    /// A move must be well above the kernel's own tolerance to have an effect.
    fn min_uncertainty(&self) -> f64 {
        10.0 * self.meshes[0].epsilon().max(self.meshes[1].epsilon())
    }

    fn overlap(&self, triangles: [usize; 2]) -> Option<Overlap> {
        let ([first, second], operands) = (self.meshes, self.operands);
        let sources = [first.source(triangles[0]), second.source(triangles[1])];
        let bends = [operands.bend(sources[0]), operands.bend(sources[1])];
        let are_flat = bends[0].is_flat() && bends[1].is_flat();
        let max_angle =
            if are_flat { FLUSH_ANGLE } else { SHALLOW_ANGLE + bends[0].tilt + bends[1].tilt };
        let cosine = first.normal(triangles[0]).dot(second.normal(triangles[1]));
        if cosine.abs() < 1.0 - max_angle * max_angle / 2.0
            || !sources.iter().all(|&source| operands.is_fine(source))
        {
            return None;
        }
        let rounding = operands[sources[0]].precision + operands[sources[1]].precision;
        let uncertainty = bends[0].sag + bends[1].sag + rounding.max(self.min_uncertainty());
        let (base, top) = (first.corners(triangles[0]), second.corners(triangles[1]));
        let faces = sources.map(|source| operands.face(source));
        // The source's plane is more accurate than that of a narrow part of it. But a curved mesh
        // may have been moved since.
        let up = faces[0].normal;
        let up = if are_flat { up } else { normal_of(base).filter(|it| it.dot(up) > 0.9)? };
        let height = |point: DVec3| up.dot(point - base[0]);
        let reach = REACH * uncertainty;
        let is_beyond = |sign: f64| top.iter().all(|&corner| sign * height(corner) > reach);
        if up == DVec3::ZERO || is_beyond(1.0) || is_beyond(-1.0) {
            return None;
        }
        let polygon = Prism::new(base, up, uncertainty, reach).clip_triangle(top);
        let facing = cosine.signum();
        if are_flat {
            if polygon.is_empty() || polygon.iter().any(|&point| height(point).abs() > uncertainty)
            {
                return None;
            }
            let has_area = !Prism::new(base, up, -uncertainty, reach).clip_triangle(top).is_empty();
            return Some(Overlap {
                triangles,
                facing,
                uncertainty,
                kind: OverlapKind::Flush { has_area },
            });
        }
        let heights = polygon.iter().map(|&point| height(point));
        let heights = [heights.clone().reduce(f64::min)?, heights.reduce(f64::max)?];
        let (angle, votes) = compare_surfaces(&polygon, faces, facing, uncertainty);
        let curved = CurvedOverlap { polygon, heights, angle, votes };
        Some(Overlap { triangles, facing, uncertainty, kind: OverlapKind::Curved(curved) })
    }
}

/// Samples two surfaces over a convex polygon. Returns the least angle between them, and the votes.
fn compare_surfaces(
    polygon: &[DVec3],
    [first, second]: [Face; 2],
    facing: f64,
    uncertainty: f64,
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
        if height.abs() > HEIGHT_ERROR * uncertainty {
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
    (least_angle, votes)
}

fn normal_of([a, b, c]: [DVec3; 3]) -> Option<DVec3> {
    (b - a).cross(c - a).try_normalize()
}
