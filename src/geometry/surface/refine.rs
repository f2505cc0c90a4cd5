//! Adaptive subdivision: halves cells, one axis at a time, until each is flat on the page or out of
//! view.
//!
//! Splitting only the axis that bends leaves a cylinder as long strips. Cells are refined breadth
//! first, so a surface that exhausts the budget is uniformly coarse.

use glam::{DVec3, DVec4, Vec4Swizzles};
use rayon::prelude::*;

use super::clip_volume::ClipVolume;
use super::flatness::{CellSamples, SINGULAR_CELL_SIZE};
use super::formula_cell::{FormulaCell, Verdict};
use super::lattice::{Lattice, PatchCell};
use crate::base::Rect;
use crate::geometry::camera::Projector;

/// The most cells that subdivision may add.
const MAX_ADDED_CELLS: usize = 400_000;

/// The most cells that may be tested for breaks at once. A formula with more is noise, and is left
/// in one piece.
const MAX_BROKEN_CELLS: usize = 150_000;

/// The most splits along one axis. More would exhaust the precision of the parameters.
const MAX_DEPTH: u8 = 40;

/// The factor on an estimated deviation, to cover what the samples miss.
const SAFETY_FACTOR: f64 = 1.25;

/// The fewest cells in one parallel job.
pub const MIN_CELLS_PER_JOB: usize = 512;

/// A cell that needs no further splitting.
pub struct LeafCell {
    pub cell: PatchCell,
    pub center: DVec3,
    /// The cell's distance from its triangles, with the axes multiplied by
    /// [`Projector::axis_scales`].
    pub deviation: f64,
    /// Whether it needed splitting when the budget had run out.
    pub is_undersampled: bool,
    state: RefinementState,
}

impl LeafCell {
    /// Whether its triangles may have to be cut at a jump or a pole.
    pub fn may_break(&self) -> bool {
        self.state.may_break
    }
}

#[derive(Clone, Copy)]
struct RefinementState {
    /// The number of splits so far along each axis.
    depths: [u8; 2],
    /// The cell's lengths on the page. They are inherited from its parent, because a cell that is
    /// mostly hole has too few finite samples to measure.
    lengths: [f64; 2],
    is_on_border: bool,
    may_break: bool,
}

struct PendingCell {
    cell: PatchCell,
    state: RefinementState,
    /// The axis along which the parent was split, and the parent's samples on this cell's two ends.
    known: Option<(usize, [[DVec3; 3]; 2])>,
}

enum SplitDecision {
    Keep(LeafCell),
    /// Split along this axis. Also holds the three lines of samples across that axis.
    Split(RefinementState, usize, [[DVec3; 3]; 3]),
}

/// Subdivides `cells`, adding vertices to `lattice`, and returns the final cells. The cells of a
/// formula stay coarse outside `volume`.
pub fn refine(
    lattice: &mut Lattice,
    cells: Vec<PatchCell>,
    projector: &Projector,
    volume: &ClipVolume,
) -> Vec<LeafCell> {
    let state = RefinementState {
        depths: [0; 2],
        lengths: [f64::INFINITY; 2],
        is_on_border: false,
        may_break: false,
    };
    let mut pending: Vec<_> =
        cells.into_iter().map(|cell| PendingCell { cell, state, known: None }).collect();
    let (mut leaves, mut budget, mut has_holes) = (Vec::new(), MAX_ADDED_CELLS, false);
    let (mut checked, scales) = (0, projector.axis_scales());
    while !pending.is_empty() {
        has_holes |= lattice.positions[checked..].iter().any(|point| !point.is_finite());
        checked = lattice.positions.len();
        let is_noise = pending.iter().filter(|it| it.state.may_break).count() > MAX_BROKEN_CELLS;
        let test = CellFlatnessTest {
            lattice,
            projector,
            volume,
            is_noise,
            scales,
            has_holes,
            may_split: pending.len() <= budget && !is_noise,
        };
        let decisions: Vec<SplitDecision> = if pending.len() < 2 * MIN_CELLS_PER_JOB {
            pending.iter().map(|cell| test.decide(cell)).collect()
        } else {
            pending
                .par_iter()
                .with_min_len(MIN_CELLS_PER_JOB)
                .map(|cell| test.decide(cell))
                .collect()
        };
        let mut halves = Vec::with_capacity(2 * pending.len());
        for (PendingCell { cell, .. }, decision) in pending.iter().zip(decisions) {
            match decision {
                SplitDecision::Keep(leaf) => leaves.push(leaf),
                SplitDecision::Split(state, axis, [start, middle, end]) => {
                    let parts = lattice.split(cell, axis, [middle[0], middle[2]]);
                    for (cell, sides) in parts.into_iter().zip([[start, middle], [middle, end]]) {
                        halves.push(PendingCell { cell, state, known: Some((axis, sides)) });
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

/// Removes and returns the leaves that need another look, because splitting a neighbour has
/// revealed that the border of a hole crosses them.
fn reopen(lattice: &Lattice, leaves: &mut Vec<LeafCell>) -> Vec<PendingCell> {
    let is_newly_crossed =
        |leaf: &mut LeafCell| !leaf.state.is_on_border && is_crossed(lattice, &leaf.cell);
    let crossed = leaves.extract_if(.., is_newly_crossed);
    crossed.map(|LeafCell { cell, state, .. }| PendingCell { cell, state, known: None }).collect()
}

/// Whether some but not all of the vertices around `cell` are in a hole.
fn is_crossed(lattice: &Lattice, cell: &PatchCell) -> bool {
    let mut ring = Vec::new();
    lattice.ring(cell, &mut ring);
    is_mixed(ring.iter().map(|&(vertex, _)| lattice.positions[vertex as usize]))
}

/// Whether some points are finite and some are not.
fn is_mixed(points: impl Iterator<Item = DVec3>) -> bool {
    points.fold(0, |kinds, point| kinds | 1 << u8::from(point.is_finite())) == 0b11
}

/// Decides whether to split a cell, and along which axis.
struct CellFlatnessTest<'a> {
    lattice: &'a Lattice<'a>,
    projector: &'a Projector,
    volume: &'a ClipVolume,
    is_noise: bool,
    scales: DVec3,
    has_holes: bool,
    may_split: bool,
}

impl CellFlatnessTest<'_> {
    fn decide(&self, &PendingCell { cell, mut state, ref known }: &PendingCell) -> SplitDecision {
        let samples = CellSamples::new(self.lattice.patch_of(cell.root), cell.rect, known.as_ref());
        let center = samples.grid[1][1];
        state.is_on_border =
            is_mixed(samples.points()) || self.has_holes && is_crossed(self.lattice, &cell);
        let axis = if state.is_on_border {
            self.split_axis_on_border(&samples, &mut state)
        } else if center.is_finite() {
            self.split_axis(&cell, &samples)
        } else {
            None
        };
        let verdict = match self.lattice.survey.filter(|_| !self.is_noise) {
            None => Verdict::from(axis),
            Some(survey) => FormulaCell {
                formula: &survey.formula,
                has_poles: survey.has_poles(),
                projector: self.projector,
                scales: self.scales,
                volume: self.volume,
                regularity: survey.regularity_of_cell(cell.root),
                rect: cell.rect,
                samples: &samples,
                depths: state.depths,
            }
            .judge(axis),
        };
        state.may_break = verdict.may_break;
        let axis = verdict.split.filter(|&axis| state.depths[axis] < MAX_DEPTH);
        if let Some(axis) = axis.filter(|_| self.may_split) {
            state.depths[axis] += 1;
            state.lengths[axis] /= 2.0;
            let across = |k: usize| samples.line(1 - axis, k);
            return SplitDecision::Split(state, axis, [across(0), across(1), across(2)]);
        }
        let samples = samples.map(|point| point * self.scales);
        let mut deviation = if state.is_on_border {
            samples.steps(0).chain(samples.steps(1)).reduce(f64::min).unwrap_or(0.0)
        } else {
            SAFETY_FACTOR * samples.chord_error().total()
        };
        if state.may_break {
            deviation = deviation.min(FormulaCell::broken_size(self.projector));
        }
        let is_undersampled = axis.is_some();
        SplitDecision::Keep(LeafCell { cell, center, deviation, is_undersampled, state })
    }

    /// Returns the axis along which to split a cell that has no holes, if it needs splitting.
    fn split_axis(&self, cell: &PatchCell, samples: &CellSamples) -> Option<usize> {
        let projector = self.projector;
        let homogeneous = samples.map(|point| projector.homogeneous(point));
        if homogeneous.is_outside_view(projector) {
            return None;
        }
        let weights = homogeneous.points().map(|point| point.w);
        let (near, far) = weights.fold((f64::MAX, 0.0_f64), |(a, b), w| (a.min(w), b.max(w)));
        if near < (far / 2.0).max(Projector::MIN_W) {
            // This near the eye plane, page distances mean nothing. Split the longer axis until the
            // parts are out of view or far enough away to measure.
            let lengths = [0, 1].map(|axis| samples.length(axis));
            let is_flat = samples.chord_error().total() <= 1e-9 * lengths[0].min(lengths[1]);
            return (!is_flat).then_some(larger_axis(lengths));
        }
        let mut page = homogeneous.map(|point| isotropic_page_point(point, near));
        if page.grid[1][1].z.abs() * 1e-14 > projector.tolerance {
            // At this distance the rounding error in depth exceeds the tolerance, so ignore depth.
            page = page.map(|point| point.with_z(0.0));
        }
        let apex = match self.lattice.collapsed_side(cell) {
            Some((axis, _)) => self.lattice.roots[cell.root as usize].has_apex.then_some(axis),
            None => (0..2).find(|&axis| page.is_pinched(axis)),
        };
        if let Some(axis) = apex
            && page.length(1 - axis) > SINGULAR_CELL_SIZE * projector.tolerance
        {
            // An apex has no single normal to interpolate toward, so keep the triangles there tiny.
            return Some(1 - axis);
        }
        let error = page.chord_error();
        let tolerance = projector.tolerance * self.volume.tolerance_factor(samples, self.scales);
        if error.total() <= tolerance || !error.total().is_finite() {
            return None;
        }
        // A long strip can miss the view without lying outside any one clip plane, so an oversized
        // cell is split along its longer axis.
        let size = page.points().map(|point| point.truncate()).collect::<Rect>().size();
        let is_oversized = size.max_element() > 4.0 * projector.region.size().max_element();
        if is_oversized || error.twist > error.along[0].max(error.along[1]) {
            Some(larger_axis([0, 1].map(|axis| page.length(axis))))
        } else {
            Some(larger_axis(error.along))
        }
    }

    /// Returns the axis along which to split a cell on the border of a hole, if it needs splitting.
    fn split_axis_on_border(
        &self,
        samples: &CellSamples,
        state: &mut RefinementState,
    ) -> Option<usize> {
        let RefinementState { lengths, depths, .. } = state;
        let page = samples.map(|point| {
            let point = self.projector.homogeneous(point);
            if point.w >= Projector::MIN_W { isotropic_page_point(point, 0.0) } else { DVec3::NAN }
        });
        for (axis, length) in lengths.iter_mut().enumerate() {
            let measured = page.steps(axis).reduce(f64::max);
            *length = measured.map_or(*length, |step| length.min(2.0 * step));
        }
        let visible = page.points().filter(|point| point.is_finite()).map(|point| point.truncate());
        let visible: Rect = visible.collect();
        let is_outside_view = if visible.is_empty() {
            samples.points().any(DVec3::is_finite)
        } else {
            let margin = lengths[0] + lengths[1] + visible.size().max_element();
            !visible.expanded(margin).overlaps(self.projector.region)
        };
        let is_small = lengths[0].max(lengths[1]) <= SINGULAR_CELL_SIZE * self.projector.tolerance;
        let axis = if lengths[0] == lengths[1] {
            usize::from(depths[1] < depths[0])
        } else {
            larger_axis(*lengths)
        };
        (!is_outside_view && !is_small).then_some(axis)
    }
}

/// Divides a homogeneous point, and scales its depth to match the scale of x and y at w = `near`,
/// so that distances are comparable in all directions.
pub fn isotropic_page_point(point: DVec4, near: f64) -> DVec3 {
    point.xyz() * DVec3::new(1.0, 1.0, near) * point.w.recip()
}

/// Returns the axis with the larger value, or u if they are equal.
fn larger_axis([u, v]: [f64; 2]) -> usize {
    usize::from(v > u)
}
