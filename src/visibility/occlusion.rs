//! Wires against surfaces.

use std::ops::Range;

use glam::{DVec2, DVec3, Vec3Swizzles};
use rayon::prelude::*;

use super::cover::{Cover, where_positive};
use super::grid::{Bins, Grid};
use super::segment::Segment;
use super::sight::{Sight, Veil, runs};
use super::wire::{Wire, complement, merge};
use crate::camera::Projector;
use crate::drawing::{Lighting, Sheet};
use crate::geometry::Rect;

/// What is nearer than this many pixels to a plane lies in it. Models are often single precision.
const IN_PLANE: f64 = 2e-4;

/// How far to either side of a wire a surface must reach to win a tie with it.
const ASIDE: f64 = 0.01;

/// Triangles to a batch when binning.
const BATCH: usize = 1 << 15;

/// A surface that may be in front of wires.
pub struct Occluder<'a> {
    pub sheet: &'a Sheet,
    pub projector: &'a Projector,
    /// At equal depth, the higher rank wins.
    pub rank: usize,
}

/// What the test needs to know of the line that a wire stands for.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    /// It wins against a surface of the same rank, as an edge does against its own face.
    pub rank: usize,
    /// How far behind any surface it may be, in pixels, and still count as on it.
    pub slack: f64,
}

/// The triangles that may matter to some wires, sorted by where they are on the page.
pub struct Occlusion<'a> {
    occluders: &'a [Occluder<'a>],
    lighting: &'a Lighting,
    /// The occluder's index and the triangle's.
    bins: Bins<(u32, u32)>,
}

/// The places along one wire that have something in front of them.
#[derive(Default)]
struct Findings {
    hidden: Vec<Range<f64>>,
    /// Where a surface of higher rank lies in the wire's plane: on its left, and on its right.
    tied: [Vec<Range<f64>>; 2],
    veils: Vec<Veil>,
}

impl<'a> Occlusion<'a> {
    /// Only `wires` may be tested afterwards, and only their parts within `region` truly.
    pub fn new(
        occluders: &'a [Occluder<'a>],
        lighting: &'a Lighting,
        wires: &[&Wire],
        region: Rect,
    ) -> Self {
        let area: Rect = wires.iter().flat_map(|wire| &wire.points).map(|p| p.xy()).collect();
        let counts = occluders.iter().map(|occluder| occluder.sheet.mesh.triangles.len());
        let grid = Grid::new(area.intersection(region).expanded(1.0), counts.clone().sum(), 2.0);
        let mut is_crossed = vec![false; grid.len()];
        for segment in wires.iter().flat_map(|wire| wire.segments()) {
            grid.under(segment.flat(), ASIDE, |cell| is_crossed[cell] = true);
        }
        let batches = counts.enumerate().flat_map(|(index, count)| {
            (0..count).step_by(BATCH).map(move |start| (index, start..count.min(start + BATCH)))
        });
        let bin = |(index, triangles): (usize, Range<usize>)| {
            let mut binned = Vec::new();
            for triangle in triangles {
                let corners = occluders[index].sheet.corners(triangle).map(DVec3::xy);
                grid.under(corners, 0.0, |cell| {
                    if is_crossed[cell] {
                        binned.push((cell as u32, (index as u32, triangle as u32)));
                    }
                });
            }
            binned
        };
        let binned: Vec<_> = batches.collect::<Vec<_>>().into_par_iter().map(bin).collect();
        Self { occluders, lighting, bins: Bins::new(grid, &binned) }
    }

    /// The runs of `wire`, end to end, as lengths along it.
    pub fn runs(&self, wire: &Wire, probe: Probe) -> Vec<(Range<f64>, Sight)> {
        let (mut findings, mut near, mut length) = (Findings::default(), Vec::new(), 0.0);
        for segment in wire.segments() {
            self.bins.near(segment.flat(), ASIDE, &mut near);
            let known = findings.hidden.len();
            length = segment.place(1.0);
            for &triangle in &near {
                self.test(&segment, triangle, probe, &mut findings);
                if findings.hidden[known..].last() == Some(&(segment.start..length)) {
                    break;
                }
            }
        }
        let Findings { mut hidden, tied, veils } = findings;
        if tied.iter().all(|side| !side.is_empty()) {
            // A wire along the rim of a surface is half beside it, and so is not beaten.
            let open = tied.into_iter().flat_map(|mut side| {
                merge(&mut side, 0.0);
                complement(&side, length).collect::<Vec<_>>()
            });
            let mut open = open.collect();
            merge(&mut open, 0.0);
            hidden.extend(complement(&open, length));
        }
        runs(length, hidden, veils)
    }

    fn test(
        &self,
        segment: &Segment,
        (index, triangle): (u32, u32),
        probe: Probe,
        found: &mut Findings,
    ) {
        let (occluder, triangle) = (&self.occluders[index as usize], triangle as usize);
        let sheet = occluder.sheet;
        let Some(cover) = Cover::new(sheet.corners(triangle)) else { return };
        let Some(overlap) = cover.overlap(segment, DVec2::ZERO) else { return };
        let leads = segment.ends.map(|end| cover.lead(end));
        let rounding = IN_PLANE * cover.steepness();
        let places = |part: Range<f64>| segment.place(part.start)..segment.place(part.end);
        let is_opaque = sheet.material.is_opaque();

        let is_in_plane = leads.iter().all(|lead| lead.abs() <= rounding);
        if is_in_plane && is_opaque && occluder.rank > probe.rank && sheet.deviation.is_empty() {
            for (side, sign) in found.tied.iter_mut().zip([ASIDE, -ASIDE]) {
                side.extend(cover.overlap(segment, segment.direction().perp() * sign).map(places));
            }
        }
        if leads.iter().all(|&lead| lead <= rounding) {
            return;
        }
        let slack = rounding + probe.slack * cover.steepness() + occluder.slack(triangle, &cover);
        let Some(behind) = where_positive(overlap, leads.map(|lead| lead - slack)) else { return };
        if is_opaque {
            return found.hidden.push(places(behind));
        }
        let middle = segment.point(behind.start.midpoint(behind.end));
        found.veils.push(Veil {
            leads: [behind.start, behind.end].map(|fraction| cover.lead(segment.point(fraction))),
            places: places(behind),
            sheet: index,
            color: sheet.color_at(triangle, middle.xy(), self.lighting),
        });
    }
}

impl Occluder<'_> {
    /// How far in depth a chord of a curve on the true surface may be behind this facet of it.
    fn slack(&self, triangle: usize, cover: &Cover) -> f64 {
        let Some(&deviation) = self.sheet.deviation.get(triangle) else { return 0.0 };
        let [a, b, c] = self.sheet.mesh.corners(triangle);
        let off_plane = a + (b - a).cross(c - a).normalize_or_zero() * f64::from(deviation);
        let facet = self.projector.page(off_plane).map_or(0.0, |point| cover.lead(point).abs());
        facet + self.projector.tolerance * cover.steepness()
    }
}
