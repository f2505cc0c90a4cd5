//! Finds the finite peaks that a grid of samples misses or underestimates.

use glam::{DVec2, DVec3};

use super::map::SurfaceFormula;
use super::samples::{Block, SampleGrid};
use super::search::Sample;
use crate::geometry::surface::side::Side;

/// The most local maxima of a grid that are climbed, for each side.
const MAX_CLIMBS: usize = 32;

/// What a search of one cell has found.
#[derive(Default)]
pub struct CellDetail {
    /// Whether there is a point far from the surface that the cell's 3 × 3 samples imply.
    pub has_fine_detail: bool,
    /// The summits of what rises above all those samples.
    pub peaks: Vec<(Side, Sample)>,
}

impl CellDetail {
    /// Searches `cell`, ignoring whatever is within `negligible` of its samples.
    pub fn find(
        formula: &SurfaceFormula,
        grid: &SampleGrid,
        cell: Block,
        negligible: DVec3,
    ) -> Self {
        let mut detail = Self::default();
        let points = Vec::from_iter(cell.indices().map(|index| grid.point(index)));
        if !points.iter().all(|point| point.is_finite()) {
            return detail;
        }
        let rect = grid.rect(cell);
        for side in formula.sides() {
            let (axis, negligible) = (side.axis, negligible[side.axis]);
            let samples = Vec::from_iter(formula.search(rect, side, negligible));
            let is_unexpected = |sample: &Sample| {
                let expected = biquadratic(&points, (sample.at - rect.min) / rect.size());
                let residual = (sample.point - expected)[axis].abs();
                residual > negligible && residual > formula.noise(sample.at)[axis]
            };
            detail.has_fine_detail = detail.has_fine_detail || samples.iter().any(is_unexpected);
            let highest = points.iter().map(|&point| side.height(point)).fold(f64::MIN, f64::max);
            let start = formula.highest(samples, side, highest + 2.0 * negligible);
            detail.peaks.extend(start.map(|start| (side, formula.summit(start, side, rect))));
        }
        detail
    }
}

/// Interpolates 3 × 3 `points`, listed along u first, at a `fraction` of the way across them.
fn biquadratic(points: &[DVec3], fraction: DVec2) -> DVec3 {
    let weights = |t: f64| [(1.0 - t) * (1.0 - 2.0 * t), 4.0 * t * (1.0 - t), t * (2.0 * t - 1.0)];
    let (along_u, along_v) = (weights(fraction.x), weights(fraction.y));
    points.iter().enumerate().map(|(k, &point)| point * (along_u[k % 3] * along_v[k / 3])).sum()
}

/// Returns the summits above `height` that are reached from the local maxima of `grid` for which
/// `may_start` holds.
pub fn summits_above(
    formula: &SurfaceFormula,
    grid: &SampleGrid,
    side: Side,
    height: f64,
    may_start: impl Fn(DVec2) -> bool,
) -> Vec<Sample> {
    let domain = formula.domain();
    if formula.max_height(side, domain) <= height {
        return Vec::new();
    }
    let height_at = |index| side.height(grid.point(index));
    let with_potential = |index| {
        let own = height_at(index);
        let mut around = SampleGrid::neighborhood(index).map(height_at).filter(|it| it.is_finite());
        let lowest = around.try_fold(own, |low, it| (it <= own).then(|| low.min(it)))?;
        // The more steeply the samples fall away, the higher the summit between them may be.
        let (potential, start) = (own + 2.0 * (own - lowest), grid.sample(index));
        (start.point.is_finite() && potential > height && may_start(start.at))
            .then_some((potential, start))
    };
    let mut starts = Vec::from_iter(SampleGrid::indices().filter_map(with_potential));
    starts.sort_by(|a, b| b.0.total_cmp(&a.0));
    let summits =
        starts.iter().take(MAX_CLIMBS).map(|&(_, start)| formula.summit(start, side, domain));
    summits.filter(|summit| side.height(summit.point) > height).collect()
}
