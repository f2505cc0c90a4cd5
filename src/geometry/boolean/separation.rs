//! Decides which way, and how far, to part two meshes that run along each other.

use std::collections::BTreeMap;

use super::contact::{Contact, Findings, Votes};
use super::overlap::{MeshPair, Overlap, OverlapKind, REACH};
use super::sizing::{SHALLOW_ANGLE, ShallowCrossing};
use super::source::Region;
use super::tree::Operation;

/// Flush faces are parted by this many times the distance within which they count as flush.
pub const FLUSH_OFFSET: f64 = 4.0;

/// How much farther a face moves in place of another, which may have gone the wrong way.
const FALLBACK_FACTOR: f64 = 3.0;

/// The gap that is left between curved meshes, in units of their combined sag.
const CLEARANCE: f64 = 0.1;

/// How far a triangle must move along its outward normal.
#[derive(Clone, Copy, Debug)]
pub struct Offset {
    pub triangle: usize,
    pub distance: f64,
    /// Whether a skin or a gap could be left without it.
    pub is_required: bool,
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

pub struct Separator<'a> {
    pub pair: MeshPair<'a>,
    pub operation: Operation,
}

impl Separator<'_> {
    /// Returns the moves that part the meshes, and adds to `findings`.
    pub fn separation(&self, findings: &mut Findings) -> Separation {
        let overlaps = self.pair.find_overlaps();
        let mut votes = BTreeMap::<[Region; 2], Votes>::new();
        for overlap in &overlaps {
            if let OverlapKind::Curved(curved) = &overlap.kind {
                votes.entry(self.pair.regions(overlap)).or_default().add(curved.votes);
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
            let regions = self.pair.regions(overlap);
            let upward = match votes[&regions].contact() {
                Some(Contact::Coincident) => self.flush_direction(overlap) * overlap.facing,
                Some(Contact::Tangent | Contact::Oblique) => votes[&regions].side(),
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
            let clearance = CLEARANCE * overlap.uncertainty;
            let clearance =
                votes[&regions].wall_thickness().map_or(clearance, |it| clearance.min(it / 2.0));
            let gap = (upward * curved.heights[0]).min(upward * curved.heights[1]);
            if gap < clearance {
                self.part_curved(overlap, upward * (clearance - gap), &mut separation);
            }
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

    /// Adds the move that raises the second triangle over the first by `rise`.
    fn part_curved(&self, overlap: &Overlap, rise: f64, separation: &mut Separation) {
        // A flat face is exact, and may be flush with another, so it stays.
        let is_flat =
            self.pair.operands.bend(self.pair.meshes[1].source(overlap.triangles[1])).is_flat();
        let (moved, sign) = if is_flat { (0, -1.0) } else { (1, overlap.facing) };
        let (triangle, distance) = (overlap.triangles[moved], sign * rise);
        separation.offsets[moved].push(Offset { triangle, distance, is_required: true });
    }

    /// Returns 1 if the second of two coincident faces should move outward, and −1 if inward.
    fn flush_direction(&self, overlap: &Overlap) -> f64 {
        let [first, second] = self.pair.regions(overlap);
        // Where either face could remain, it is that of the later operand, as in a picture.
        let is_kept = overlap.facing < 0.0 || second > first;
        let is_outward = match self.operation {
            Operation::Union => is_kept,
            Operation::Intersection => !is_kept,
            Operation::Difference => overlap.facing > 0.0,
        };
        if is_outward { 1.0 } else { -1.0 }
    }
}
