//! Finds where a surface goes to infinity, and chooses the height at which to cut it off.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::map::SurfaceFormula;
use super::samples::{Block, SampleGrid};
use super::search::Sample;
use crate::base::{Bounds, Rect};
use crate::geometry::surface::extent::climb;
use crate::geometry::surface::side::Side;

/// The distances at which a pole is approached, as fractions of the grid's spacing.
const APPROACH: [f64; 3] = [1e-1, 1e-3, 1e-5];

/// The first step of each of the climbs that close in on a pole, as fractions of the grid's spacing.
const CLIMB_STEPS: [f64; 2] = [0.5, 1e-3];

/// A greater height is a pole, however it is approached: overflow hides the pole of exp(1/x).
const MAX_HEIGHT: f64 = 1e100;

/// The preferred distance from a surface's median height to the cut, in widths of the surface.
const PREFERRED_PROPORTION: f64 = 1.5;

/// A place at which a surface goes to infinity.
#[derive(Clone, Copy, Debug)]
pub struct Pole {
    pub side: Side,
    /// The cell of the grid that holds it.
    pub cell: Rect,
    /// A point far up it.
    pub point: DVec3,
}

/// Returns a pole for each cell of `grid` and each side that has any.
pub fn find_poles(formula: &SurfaceFormula, grid: &SampleGrid) -> Vec<Pole> {
    // The margin catches a pole that the domain misses only by rounding, as it does that of tan.
    let margin = APPROACH[2] * grid.spacing;
    let widened = |Rect { min, max }: Rect| Rect::new(min - margin, max + margin);
    let cells = Block::failing(|block| !formula.enclose(widened(grid.rect(block))).is_unbounded());
    let poles_in = |&block: &Block| {
        let cell = grid.rect(block);
        let is_unbounded = move |side, rect| formula.max_height(side, widened(rect)) > MAX_HEIGHT;
        formula.sides().filter(move |&side| is_unbounded(side, cell)).filter_map(move |side| {
            let by_height =
                |a: &Sample, b: &Sample| side.height(a.point).total_cmp(&side.height(b.point));
            let is_pole = |&Sample { at, point, .. }: &Sample| {
                side.height(point) > MAX_HEIGHT
                    || (is_unbounded(side, Rect::new(at, at))
                        && diverges(formula, side, at, grid.spacing))
            };
            let highest = formula.search(cell, side, MAX_HEIGHT).max_by(by_height)?;
            // Loose bounds, as of x² − 2x + 1, are infinite beside a pole too, and can lead the
            // search away from it. Climbing needs no bounds.
            let summit = || {
                CLIMB_STEPS.into_iter().fold(highest, |from, step| {
                    let at =
                        climb(&|at| formula.point(at), cell, side, from.at, step * grid.spacing);
                    Sample { at, point: formula.point(at), ..from }
                })
            };
            let top = Some(highest).filter(is_pole).or_else(|| Some(summit()).filter(is_pole))?;
            Some(Pole { side, cell, point: top.point })
        })
    };
    cells.par_iter().flat_map_iter(poles_in).collect()
}

/// Whether the height grows without bound as `at` is approached from some direction.
///
/// Even a logarithm gains as much from the second step of the approach as from the first. A
/// removable singularity or a jump gains next to nothing.
fn diverges(formula: &SurfaceFormula, side: Side, at: DVec2, spacing: DVec2) -> bool {
    // These avoid the axes and diagonals, along which curves of poles tend to run.
    let directions = [DVec2::new(1.0, 0.382), DVec2::new(-0.382, 1.0)];
    directions.into_iter().flat_map(|it| [it, -it]).any(|direction| {
        let path = APPROACH.map(|distance| at + distance * direction * spacing);
        let [far, middle, near] = path.map(|at| side.height(formula.point(at)));
        formula.domain().contains(path[2])
            && middle > far
            && near - middle > ((middle - far) / 2.0).max(formula.noise(path[2])[side.axis])
    })
}

/// The sorted heights of the finite samples of a grid, toward one side.
struct Distribution(Vec<f64>);

impl Distribution {
    fn new(grid: &SampleGrid, side: Side) -> Self {
        let finite = grid.points.iter().filter(|point| point.is_finite());
        let mut heights = Vec::from_iter(finite.map(|&point| side.height(point)));
        heights.sort_by(f64::total_cmp);
        Self(heights)
    }

    fn quantile(&self, fraction: f64) -> f64 {
        self.0.get((fraction * self.0.len() as f64) as usize).copied().unwrap_or(0.0)
    }

    fn spread(&self, tail: f64) -> f64 {
        self.quantile(1.0 - tail) - self.quantile(tail)
    }
}

/// Returns the box at which to cut off `poles`. It is infinite on the sides that have none.
///
/// Each cut removes at most an eighth of the samples, and is no higher than Tukey's fence or the
/// 95th percentile. Between those, it gives the surface good proportions in an unstretched view.
pub fn cut_for(poles: &[Pole], grid: &SampleGrid) -> Bounds {
    let sides = Side::all().filter(|&side| poles.iter().any(|pole| pole.side == side));
    sides.fold(Bounds::EVERYTHING, |cut, side| {
        let across = Side::all().filter(|other| other.axis != side.axis && other.sign > 0.0);
        let width = across.map(|it| Distribution::new(grid, it).spread(0.01)).fold(0.0, f64::max);
        let heights = Distribution::new(grid, side);
        let preferred = heights.quantile(0.5) + PREFERRED_PROPORTION * width;
        let fence = heights.quantile(0.75) + 2.0 * heights.spread(0.25);
        let highest = fence.max(heights.quantile(0.95));
        // If the surface is level but for its poles, the samples suggest no height.
        let highest = if highest > heights.quantile(0.5) { highest } else { preferred };
        side.moved(cut, preferred.max(heights.quantile(0.875)).min(highest))
    })
}
