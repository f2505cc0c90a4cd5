//! The survey of a formula, which is made once, before there is a view: its extent, its poles, and
//! the cells in which samples cannot be trusted.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::map::SurfaceFormula;
use super::peaks::{CellDetail, summits_above};
use super::poles::{Pole, cut_for, find_poles};
use super::samples::{Block, SampleGrid};
use super::search::Sample;
use crate::base::{Bounds, Rect};
use crate::geometry::surface::extent::SampledExtent;
use crate::geometry::surface::parametric_patch::{FORMULA_CELLS, ParametricPatch};
use crate::geometry::surface::side::Side;

/// A feature is looked for if it is higher than this fraction of the surface's size.
const MIN_FEATURE: f64 = 0.005;

/// How much more the slope may vary than the samples show, in surface sizes per step of the grid.
/// Whatever then fits between two samples is no higher than about one per cent of the surface.
const MAX_UNSEEN_SLOPE: f64 = 0.08;

/// How far the samples of a cell can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Regularity {
    /// The cell is continuous, and hides nothing between its samples.
    Regular,
    /// The cell may have a hole, a jump or a pole.
    Unproven,
    /// The cell also has detail that is finer than its samples.
    Detailed,
}

#[derive(Debug)]
pub struct Survey {
    pub formula: SurfaceFormula,
    /// With the poles cut off.
    pub extent: SampledExtent,
    /// The sides toward which the surface goes to infinity.
    pub pole_sides: Vec<Side>,
    /// For each of the [`FORMULA_CELLS`]² cells, along u first.
    cells: Vec<Regularity>,
}

impl Survey {
    /// `patch` must be that of `formula`.
    pub fn new(formula: SurfaceFormula, patch: &ParametricPatch) -> Self {
        let grid = SampleGrid::new(&formula);
        let poles = find_poles(&formula, &grid);
        let SampledExtent { mut points, bounds } = SampledExtent::new(std::slice::from_ref(patch));
        let mut cut = cut_for(&poles, &grid);
        let tops = poles.iter().map(|pole| pole.point);
        let known = tops.clone().fold(bounds, Bounds::including).intersection(cut);
        let size = known.size().max(DVec3::ZERO);

        let unproven = Block::failing(|block| is_regular(&formula, &grid, block, size));
        let find_detail =
            |&cell: &Block| CellDetail::find(&formula, &grid, cell, MIN_FEATURE * size);
        let details: Vec<_> = unproven.par_iter().map(find_detail).collect();
        let mut cells = vec![Regularity::Regular; FORMULA_CELLS * FORMULA_CELLS];
        for (cell, detail) in unproven.iter().zip(&details) {
            if detail.has_fine_detail {
                cells[cell.cell_number()] = Regularity::Detailed;
            } else if !formula.enclose(grid.rect(*cell)).is_continuous() {
                cells[cell.cell_number()] = Regularity::Unproven;
            }
        }

        let mut pole_sides = Vec::new();
        for side in formula.sides() {
            let poles = Vec::from_iter(poles.iter().filter(|pole| pole.side == side));
            let is_clear = |at: DVec2| !poles.iter().any(|pole| is_near(pole, at));
            let height = side.height_of(known) + MIN_FEATURE * size[side.axis];
            let narrow = details.iter().flat_map(|detail| &detail.peaks);
            let narrow = narrow.filter(|peak| peak.0 == side).map(|peak| peak.1);
            // Far up the border of the domain is the flank of a pole that lies just outside it.
            let is_flank = |peak: &Sample| {
                let Rect { min, max } = formula.domain();
                (peak.at.cmpeq(min) | peak.at.cmpeq(max)).any()
                    && side.height(peak.point) > side.height_of(cut) + size[side.axis] / 2.0
            };
            let peaks = narrow.chain(summits_above(&formula, &grid, side, height, is_clear));
            let peaks = Vec::from_iter(peaks.filter(|it| is_clear(it.at) && !is_flank(it)));
            let heights = peaks.iter().map(|peak| side.height(peak.point));
            cut = side.moved(cut, heights.fold(side.height_of(cut), f64::max));
            points.extend(peaks.iter().map(|peak| peak.point));
            pole_sides.extend((!poles.is_empty()).then_some(side));
        }
        let bounds = points.iter().copied().chain(tops.clone()).fold(bounds, Bounds::including);
        let points = points.into_iter().chain(tops).map(|point| cut.clamp(point)).collect();
        let extent = SampledExtent { points, bounds: bounds.intersection(cut) };
        Self { formula, extent, pole_sides, cells }
    }

    pub fn has_poles(&self) -> bool {
        !self.pole_sides.is_empty()
    }

    /// Returns the regularity of the least regular cell that `rect` touches.
    pub fn regularity(&self, rect: Rect) -> Regularity {
        let domain = self.formula.domain();
        let [first, last] = [(rect.min, -1e-6), (rect.max, 1e-6)].map(|(at, margin)| {
            let cell = (at - domain.min) / domain.size() * FORMULA_CELLS as f64 + margin;
            cell.to_array().map(|index| (index as usize).min(FORMULA_CELLS - 1))
        });
        let rows = self.cells.chunks(FORMULA_CELLS).take(last[1] + 1).skip(first[1]);
        rows.flat_map(|row| &row[first[0]..=last[0]]).copied().max().unwrap_or(Regularity::Regular)
    }

    /// Returns the regularity of one cell, by its number.
    pub fn regularity_of_cell(&self, number: u32) -> Regularity {
        self.cells[number as usize]
    }

    /// Whether there may be a jump or a pole in `rect`.
    pub fn may_break(&self, rect: Rect) -> bool {
        self.formula.can_break() && self.regularity(rect) != Regularity::Regular
    }

    /// Returns the sides of `limits` toward which there are poles, and infinity for the others.
    pub fn pole_cut(&self, limits: Bounds) -> Bounds {
        let sides = self.pole_sides.iter();
        sides.fold(Bounds::EVERYTHING, |cut, side| side.moved(cut, side.height_of(limits)))
    }
}

/// Whether `at` is in the cell of `pole` or in one next to it.
fn is_near(pole: &Pole, at: DVec2) -> bool {
    (at - pole.cell.center()).abs().cmple(1.5 * pole.cell.size()).all()
}

/// Whether interval arithmetic proves that `block` is continuous, with slopes that vary little more
/// than those between its samples. `size` is that of the surface.
fn is_regular(formula: &SurfaceFormula, grid: &SampleGrid, block: Block, size: DVec3) -> bool {
    let rect = grid.rect(block);
    let is_resolved = |axis: usize| {
        formula.slopes(axis, rect).into_iter().enumerate().all(|(parameter, slope)| {
            let steps = block.steps_along(parameter);
            let steps = steps.map(|[from, to]| (grid.point(to) - grid.point(from))[axis]);
            let (low, high) =
                steps.fold((f64::MAX, f64::MIN), |(low, high), it| (low.min(it), high.max(it)));
            slope.width() * grid.spacing[parameter] <= high - low + MAX_UNSEEN_SLOPE * size[axis]
        })
    };
    formula.enclose(rect).is_continuous()
        && formula.sides().filter(|side| side.sign > 0.0).all(|side| is_resolved(side.axis))
}
