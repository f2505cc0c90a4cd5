//! A formula's points on a regular grid, and the quadtree of the cells of that grid.

use glam::{DVec2, DVec3, UVec2};
use rayon::prelude::*;

use super::map::SurfaceFormula;
use super::search::Sample;
use crate::base::Rect;
use crate::geometry::surface::parametric_patch::{FORMULA_CELLS, linspace};

/// The number of steps along each side. Each cell has 3 × 3 samples.
const STEPS: u32 = 2 * FORMULA_CELLS as u32;

/// The fewest blocks that one parallel job tests.
const MIN_BLOCKS_PER_JOB: usize = 32;

/// A square of cells, as the index of its first sample and the number of steps along its side.
#[derive(Clone, Copy)]
pub struct Block {
    first: UVec2,
    steps: u32,
}

impl Block {
    const WHOLE: Self = Self { first: UVec2::ZERO, steps: STEPS };

    /// Returns the single cells that fail `test`. A block that passes is not divided.
    pub fn failing(test: impl Fn(Self) -> bool + Sync) -> Vec<Self> {
        let mut blocks = vec![Self::WHOLE];
        loop {
            let failed =
                blocks.into_par_iter().with_min_len(MIN_BLOCKS_PER_JOB).filter(|&it| !test(it));
            let failed: Vec<Self> = failed.collect();
            if failed.first().is_none_or(|block| block.steps == 2) {
                return failed;
            }
            blocks = failed.into_iter().flat_map(Self::quadrants).collect();
        }
    }

    fn quadrants(self) -> [Self; 4] {
        let steps = self.steps / 2;
        let corners = [UVec2::ZERO, UVec2::X, UVec2::Y, UVec2::ONE];
        corners.map(|corner| Self { first: self.first + corner * steps, steps })
    }

    /// Returns the number of its first cell, counting along u first.
    pub fn cell_number(self) -> usize {
        self.first.y as usize / 2 * FORMULA_CELLS + self.first.x as usize / 2
    }

    /// Returns the indices of its samples, along u first.
    pub fn indices(self) -> impl Iterator<Item = UVec2> {
        let row = move |j| (0..=self.steps).map(move |i| self.first + UVec2::new(i, j));
        (0..=self.steps).flat_map(row)
    }

    /// Returns the indices at the ends of each step along `axis`.
    pub fn steps_along(self, axis: usize) -> impl Iterator<Item = [UVec2; 2]> {
        let starts = self.indices().filter(move |it| it[axis] < self.first[axis] + self.steps);
        starts.map(move |start| [start, start + UVec2::AXES[axis]])
    }
}

pub struct SampleGrid {
    parameters: [Vec<f64>; 2],
    /// Along u first. A point in a hole is not finite.
    pub points: Vec<DVec3>,
    pub spacing: DVec2,
}

impl SampleGrid {
    pub fn new(formula: &SurfaceFormula) -> Self {
        let Rect { min, max } = formula.domain();
        let parameters = [0, 1].map(|axis| linspace([min[axis], max[axis]], STEPS as usize));
        let grid = Self { parameters, points: Vec::new(), spacing: (max - min) / f64::from(STEPS) };
        Self {
            points: Self::indices().map(|index| formula.point(grid.at(index))).collect(),
            ..grid
        }
    }

    pub fn indices() -> impl Iterator<Item = UVec2> {
        Block::WHOLE.indices()
    }

    /// Returns the indices of the samples around one, and of that one itself.
    pub fn neighborhood(index: UVec2) -> impl Iterator<Item = UVec2> {
        let around = move |k: u32| k.saturating_sub(1)..=STEPS.min(k + 1);
        around(index.y).flat_map(move |j| around(index.x).map(move |i| UVec2::new(i, j)))
    }

    fn at(&self, index: UVec2) -> DVec2 {
        DVec2::new(self.parameters[0][index.x as usize], self.parameters[1][index.y as usize])
    }

    pub fn point(&self, index: UVec2) -> DVec3 {
        self.points[(index.y * (STEPS + 1) + index.x) as usize]
    }

    pub fn sample(&self, index: UVec2) -> Sample {
        Sample { at: self.at(index), point: self.point(index), spacing: self.spacing }
    }

    pub fn rect(&self, block: Block) -> Rect {
        Rect::new(self.at(block.first), self.at(block.first + block.steps))
    }
}
