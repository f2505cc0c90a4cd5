//! The tests that a cell of a formula gets besides that of flatness, which sees only samples.
//!
//! A cell that is cut off is not split, one with a jump or a pole is split until it is small enough
//! to be trimmed, and one that hides a peak is split until the samples see it.

use glam::{DVec2, DVec3};

use super::clip_volume::ClipVolume;
use super::flatness::{CellSamples, SINGULAR_CELL_SIZE};
use super::formula::{Enclosure, Regularity, SurfaceFormula};
use super::parametric_patch::parameters;
use crate::base::{Bounds, Rect};
use crate::geometry::camera::Projector;

/// The size in pixels below which a cell is never split for a break. Trimming finds the break
/// itself, so the size limits only how well its corners are kept.
const MIN_BROKEN_CELL_SIZE: f64 = 0.6;

/// The fewest splits along each axis of a cell with a break. Its size on the page cannot be
/// measured if every coordinate is discontinuous.
const MIN_BROKEN_DEPTH: u8 = 4;

/// The height, in tolerances, of the lowest peak that is looked for between a cell's samples.
const MIN_PEAK: f64 = 5.0;

/// What to do with a cell.
#[derive(Clone, Copy)]
pub struct Verdict {
    /// The axis along which to split it, if any.
    pub split: Option<usize>,
    /// Whether its triangles may have to be cut at a jump or a pole.
    pub may_break: bool,
}

impl From<Option<usize>> for Verdict {
    fn from(split: Option<usize>) -> Self {
        Self { split, may_break: false }
    }
}

pub struct FormulaCell<'a> {
    pub formula: &'a SurfaceFormula,
    pub has_poles: bool,
    pub projector: &'a Projector,
    /// The [`Projector::axis_scales`].
    pub scales: DVec3,
    pub volume: &'a ClipVolume,
    pub regularity: Regularity,
    pub rect: Rect,
    pub samples: &'a CellSamples,
    /// The number of splits so far along each axis.
    pub depths: [u8; 2],
}

impl FormulaCell<'_> {
    /// Revises `bent`, the axis along which the samples alone would split the cell.
    pub fn judge(&self, bent: Option<usize>) -> Verdict {
        let is_cut_off = || self.volume.any_plane(|plane| self.samples.map(plane).is_negative());
        if self.regularity == Regularity::Regular {
            return bent.filter(|_| !is_cut_off()).into();
        }
        let enclosure = self.formula.enclose(self.rect);
        if enclosure.bounds.is_empty() {
            return bent.into();
        }
        if self.volume.excludes(enclosure.bounds) {
            return None.into();
        }
        if self.formula.can_break() && !enclosure.is_continuous() {
            return Verdict { split: self.split_at_break(bent, enclosure), may_break: true };
        }
        if self.has_poles && bent.is_some() && self.is_speck() {
            return None.into();
        }
        match self.regularity {
            Regularity::Detailed => bent.or_else(|| self.split_at_peak(enclosure)).into(),
            _ => bent.filter(|_| !is_cut_off()).into(),
        }
    }

    /// Returns the size in pixels to which a cell with a break is split.
    pub fn broken_size(projector: &Projector) -> f64 {
        (SINGULAR_CELL_SIZE * projector.tolerance).max(MIN_BROKEN_CELL_SIZE)
    }

    /// Whether the cell covers next to nothing of the page. Seen end on, a pole has many such cells,
    /// which bend only in depth.
    fn is_speck(&self) -> bool {
        let page =
            self.samples.points().map(|point| Some(self.projector.project(point)?.truncate()));
        let size = Option::<Rect>::from_iter(page).map(|rect| rect.size().max_element());
        size.is_some_and(|size| size <= MIN_BROKEN_CELL_SIZE)
    }

    /// Returns the axis along which to split a cell that is not proven to be continuous.
    fn split_at_break(&self, bent: Option<usize>, enclosure: Enclosure) -> Option<usize> {
        // A coordinate that jumps says nothing about the size of the cell.
        let footprint = self
            .samples
            .map(|point| DVec3::select(enclosure.continuous, point * self.scales, DVec3::ZERO));
        let is_large = |axis: usize| {
            self.depths[axis] < MIN_BROKEN_DEPTH
                || footprint.length(axis) > Self::broken_size(self.projector)
        };
        if bent.is_some_and(is_large) {
            return bent;
        }
        if !self.may_be_visible(enclosure.bounds) {
            return None;
        }
        let large = (0..2).filter(|&axis| is_large(axis)).min_by_key(|&axis| self.depths[axis]);
        let is_broken = |&axis: &usize| (0..3).any(|line| self.break_on(axis, line).is_some());
        match ((0..2).find(is_broken), large) {
            (Some(axis), _) if is_large(axis) => Some(axis),
            (Some(axis), Some(other)) if self.is_straight_break(axis) => {
                let error = self.samples.map(|point| point * self.scales).chord_error();
                (error.along[other] > self.projector.tolerance).then_some(other)
            }
            (Some(_), _) => large,
            // The samples around a pole never become flat.
            (None, _) if enclosure.is_unbounded() => {
                large.filter(|_| bent.is_some() || self.split_at_peak(enclosure).is_some())
            }
            (None, _) => bent.or_else(|| large.and_then(|_| self.split_at_peak(enclosure))),
        }
    }

    /// Returns where one of the three lines of samples along `axis` is broken.
    fn break_on(&self, axis: usize, line: usize) -> Option<f64> {
        let Rect { min, max } = self.rect;
        let across = [min, self.rect.center(), max][line][1 - axis];
        let ends = [min, max].map(|end| parameters(axis, end[axis], across));
        self.formula.find_break(ends, self.scales).map(|[before, _]| before[axis])
    }

    /// Whether the only break is at one value of `axis`, so that the cell can stay a long strip.
    fn is_straight_break(&self, axis: usize) -> bool {
        let first = self.break_on(axis, 0);
        (1..3).all(|line| self.break_on(axis, line) == first)
            && (0..3).all(|line| self.break_on(1 - axis, line).is_none())
    }

    /// Looks for a point that is far from a cell whose samples are flat. If there is one, returns
    /// the axis along which the surface changes more around it.
    fn split_at_peak(&self, enclosure: Enclosure) -> Option<usize> {
        if self.regularity != Regularity::Detailed || !self.samples.points().all(DVec3::is_finite) {
            return None;
        }
        let (sampled, min_peak) =
            (Bounds::from_iter(self.samples.points()), MIN_PEAK * self.projector.tolerance);
        let [[a, _, b], [_, center, _], [c, _, d]] = self.samples.map(|it| it * self.scales).grid;
        let normal = (d - a).cross(b - c).normalize_or_zero();
        let is_far = |at: DVec2, point: DVec3| {
            let off_plane = (point * self.scales - center).dot(normal).abs();
            let distance = off_plane.max(((point - sampled.clamp(point)) * self.scales).length());
            distance > min_peak && distance > (self.formula.noise(at) * self.scales).length()
        };
        let (side, peak) = self.formula.sides().find_map(|side| {
            let negligible = min_peak / self.scales[side.axis];
            let excess = side.height_of(enclosure.bounds) - side.height_of(sampled);
            if excess <= negligible || !self.may_be_visible(enclosure.bounds) {
                return None;
            }
            let mut samples = self.formula.search(self.rect, side, negligible);
            Some((side, samples.find(|sample| is_far(sample.at, sample.point))?))
        })?;
        let change = |axis: usize| {
            let ends = [self.rect.min, self.rect.max];
            let ends = ends.map(|end| parameters(axis, end[axis], peak.at[1 - axis]));
            let [a, b] = ends.map(|end| side.height(peak.point - self.formula.point(end)).abs());
            a.max(b)
        };
        // Along a ridge there is nothing to resolve. Around a point, the cell should stay square.
        let [u, v] = [change(0), change(1)];
        let is_ridge = u.max(v) > 2.0 * u.min(v);
        Some(usize::from(if is_ridge { v > u } else { self.depths[1] < self.depths[0] }))
    }

    fn may_be_visible(&self, bounds: Bounds) -> bool {
        // An infinite corner cannot be projected.
        let finite = Bounds { min: DVec3::splat(-1e100), max: DVec3::splat(1e100) };
        self.projector.may_be_visible(bounds.corners().map(|corner| finite.clamp(corner)))
    }
}
