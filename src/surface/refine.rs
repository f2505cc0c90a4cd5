//! Halves cells, one way at a time, until each is flat on the page or out of sight.
//!
//! Cutting only the way that bends keeps a cylinder to long strips. All cells advance a step
//! together, so a surface that exhausts the budget is evenly coarse.

use glam::{DVec3, DVec4, Vec4Swizzles};
use rayon::prelude::*;

use super::flatness::{Samples, axis_scales};
use super::lattice::{Cell, Lattice};
use crate::camera::Projector;
use crate::geometry::Rect;

/// The most cells that halving may add.
const BUDGET: usize = 400_000;

/// Halving one way any more often would pass the precision of the parameters.
const DEEPEST: u8 = 40;

/// The size, in tolerances, of the cells on the border of a hole and at the tip of a cone.
const SPECK: f64 = 12.0;

/// Allows for what the samples of a cell do not show.
const SAFETY: f64 = 1.25;

/// The fewest cells that are worth a thread.
pub const BATCH: usize = 512;

/// A cell that is cut no further.
pub struct Leaf {
    pub cell: Cell,
    pub center: DVec3,
    /// After the axes are multiplied by [`axis_scales`].
    pub deviation: f64,
    progress: Progress,
}

#[derive(Clone, Copy)]
struct Progress {
    depths: [u8; 2],
    /// The cell's lengths on the page. They are handed down, since holes leave little to measure.
    lengths: [f64; 2],
    is_on_border: bool,
}

struct Pending {
    cell: Cell,
    progress: Progress,
    /// The axis on which its parent was halved, and the samples of the sides that it inherits.
    known: Option<(usize, [[DVec3; 3]; 2])>,
}

enum Verdict {
    Keep(Leaf),
    /// With the axis, and the three lines of samples across it.
    Halve(Progress, usize, [[DVec3; 3]; 3]),
}

pub fn refine(lattice: &mut Lattice, cells: Vec<Cell>, projector: &Projector) -> Vec<Leaf> {
    let progress = Progress { depths: [0; 2], lengths: [f64::INFINITY; 2], is_on_border: false };
    let mut pending: Vec<_> =
        cells.into_iter().map(|cell| Pending { cell, progress, known: None }).collect();
    let (mut leaves, mut budget, mut has_holes) = (Vec::new(), BUDGET, false);
    let (mut checked, scales) = (0, axis_scales(projector));
    while !pending.is_empty() {
        has_holes |= lattice.positions[checked..].iter().any(|point| !point.is_finite());
        checked = lattice.positions.len();
        let judge =
            Judge { lattice, projector, scales, has_holes, may_halve: pending.len() <= budget };
        let verdicts: Vec<Verdict> = if pending.len() < 2 * BATCH {
            pending.iter().map(|cell| judge.verdict(cell)).collect()
        } else {
            pending.par_iter().with_min_len(BATCH).map(|cell| judge.verdict(cell)).collect()
        };
        let mut halves = Vec::with_capacity(2 * pending.len());
        for (Pending { cell, .. }, verdict) in pending.iter().zip(verdicts) {
            match verdict {
                Verdict::Keep(leaf) => leaves.push(leaf),
                Verdict::Halve(progress, axis, [start, middle, end]) => {
                    let parts = lattice.split(cell, axis, [middle[0], middle[2]]);
                    for (cell, sides) in parts.into_iter().zip([[start, middle], [middle, end]]) {
                        halves.push(Pending { cell, progress, known: Some((axis, sides)) });
                    }
                    budget -= 1;
                }
            }
        }
        pending = halves;
        if pending.is_empty() && has_holes {
            pending = reopen(lattice, &mut leaves);
        }
    }
    leaves
}

/// Takes back the leaves into which a neighbour has since followed the border of a hole.
fn reopen(lattice: &Lattice, leaves: &mut Vec<Leaf>) -> Vec<Pending> {
    let is_crossed =
        |leaf: &mut Leaf| !leaf.progress.is_on_border && is_crossed(lattice, &leaf.cell);
    let crossed = leaves.extract_if(.., is_crossed);
    crossed.map(|Leaf { cell, progress, .. }| Pending { cell, progress, known: None }).collect()
}

/// Whether the vertices round `cell` are some in a hole and some not.
fn is_crossed(lattice: &Lattice, cell: &Cell) -> bool {
    let mut ring = Vec::new();
    lattice.ring(cell, &mut ring);
    is_mixed(ring.iter().map(|&(vertex, _)| lattice.positions[vertex as usize]))
}

fn is_mixed(points: impl Iterator<Item = DVec3>) -> bool {
    points.fold(0, |kinds, point| kinds | 1 << u8::from(point.is_finite())) == 0b11
}

struct Judge<'a> {
    lattice: &'a Lattice<'a>,
    projector: &'a Projector,
    scales: DVec3,
    has_holes: bool,
    may_halve: bool,
}

impl Judge<'_> {
    fn verdict(&self, &Pending { cell, mut progress, ref known }: &Pending) -> Verdict {
        let samples = Samples::new(self.lattice.sheet_of(cell.root), cell.rect, known.as_ref());
        let center = samples.grid[1][1];
        progress.is_on_border =
            is_mixed(samples.points()) || self.has_holes && is_crossed(self.lattice, &cell);
        let axis = if progress.is_on_border {
            self.axis_on_border(&samples, &mut progress)
        } else if center.is_finite() {
            self.axis(&cell, &samples)
        } else {
            None
        };
        if let Some(axis) = axis.filter(|&axis| self.may_halve && progress.depths[axis] < DEEPEST) {
            progress.depths[axis] += 1;
            progress.lengths[axis] /= 2.0;
            let across = |k: usize| samples.line(1 - axis, k);
            return Verdict::Halve(progress, axis, [across(0), across(1), across(2)]);
        }
        let samples = samples.map(|point| point * self.scales);
        let deviation = if progress.is_on_border {
            samples.steps(0).chain(samples.steps(1)).reduce(f64::min).unwrap_or(0.0)
        } else {
            SAFETY * samples.bends().total()
        };
        Verdict::Keep(Leaf { cell, center, deviation, progress })
    }

    /// The axis on which to halve a cell without holes, if any.
    fn axis(&self, cell: &Cell, samples: &Samples) -> Option<usize> {
        let projector = self.projector;
        let homogeneous = samples.map(|point| projector.homogeneous(point));
        if homogeneous.is_unseen(projector) {
            return None;
        }
        let weights = homogeneous.points().map(|point| point.w);
        let (near, far) = weights.fold((f64::MAX, 0.0_f64), |(a, b), w| (a.min(w), b.max(w)));
        if near < (far / 2.0).max(Projector::NEAR) {
            // So near the eye the page is no measure: cut toward it until the cell is out of sight.
            let lengths = [0, 1].map(|axis| samples.length(axis));
            let is_flat = samples.bends().total() <= 1e-9 * lengths[0].min(lengths[1]);
            return (!is_flat).then_some(larger(lengths));
        }
        let mut page = homogeneous.map(|point| undistorted(point, near));
        if page.grid[1][1].z.abs() * 1e-14 > projector.tolerance {
            // So far away, rounding makes depth rougher than any halving could smooth.
            page = page.map(|point| point.with_z(0.0));
        }
        let tip = match self.lattice.collapsed_side(cell) {
            Some((axis, _)) => self.lattice.roots[cell.root as usize].has_tip.then_some(axis),
            None => (0..2).find(|&axis| page.is_pinched(axis)),
        };
        if let Some(axis) = tip
            && page.length(1 - axis) > SPECK * projector.tolerance
        {
            // Normals cannot be blended toward a point that has many, so keep those triangles tiny.
            return Some(1 - axis);
        }
        let bends = page.bends();
        if bends.total() <= projector.tolerance || !bends.total().is_finite() {
            return None;
        }
        // A long strip can miss the view without being beyond any one side of it.
        let size = page.points().map(|point| point.truncate()).collect::<Rect>().size();
        let is_oversized = size.max_element() > 4.0 * projector.region.size().max_element();
        if is_oversized || bends.twist > bends.along[0].max(bends.along[1]) {
            Some(larger([0, 1].map(|axis| page.length(axis))))
        } else {
            Some(larger(bends.along))
        }
    }

    /// The axis on which to halve a cell that the border of a hole crosses, if any.
    fn axis_on_border(&self, samples: &Samples, progress: &mut Progress) -> Option<usize> {
        let Progress { lengths, depths, .. } = progress;
        let page = samples.map(|point| {
            let point = self.projector.homogeneous(point);
            if point.w >= Projector::NEAR { undistorted(point, 0.0) } else { DVec3::NAN }
        });
        for (axis, length) in lengths.iter_mut().enumerate() {
            let measured = page.steps(axis).reduce(f64::max);
            *length = measured.map_or(*length, |step| length.min(2.0 * step));
        }
        let seen = page.points().filter(|point| point.is_finite()).map(|point| point.truncate());
        let seen: Rect = seen.collect();
        let is_unseen = if seen.is_empty() {
            samples.points().any(DVec3::is_finite)
        } else {
            let margin = lengths[0] + lengths[1] + seen.size().max_element();
            !seen.expanded(margin).overlaps(self.projector.region)
        };
        let is_small = lengths[0].max(lengths[1]) <= SPECK * self.projector.tolerance;
        let axis = if lengths[0] == lengths[1] {
            usize::from(depths[1] < depths[0])
        } else {
            larger(*lengths)
        };
        (!is_unseen && !is_small).then_some(axis)
    }
}

/// The page point, with depth in the scale that x and y have where the weight is `near`.
pub fn undistorted(point: DVec4, near: f64) -> DVec3 {
    point.xyz() * DVec3::new(1.0, 1.0, near) * point.w.recip()
}

fn larger([u, v]: [f64; 2]) -> usize {
    usize::from(v > u)
}
