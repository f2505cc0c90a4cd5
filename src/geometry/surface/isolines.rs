//! Isolines: the curves on a surface along which u or v is constant.

use glam::{DVec2, DVec3};

use super::flatness::{PROBE_PARAMETER, cubic_error, sag};
use super::formula::{Regularity, Survey};
use super::parametric_patch::{ParametricPatch, linspace, parameters};
use super::refine::isotropic_page_point;
use super::trim::border_between;
use crate::base::{Bounds, Rect};
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{EdgeChain, ToleranceWelder, join_segments};

/// The most strips in each direction. More lines would only paint the surface black.
const MAX_STRIPS: usize = 2048;

/// The most points that subdivision may add to all the isolines of one surface.
const MAX_ADDED_POINTS: usize = 2_000_000;

const MAX_DEPTH: u32 = 40;

/// The height, in tolerances, of the lowest peak that is looked for between a line's samples.
const MIN_PEAK: f64 = 5.0;

#[derive(Default)]
pub struct Isolines {
    pub chains: Vec<EdgeChain>,
    /// Whether the budget of points ran out before the lines were within the tolerance.
    pub is_undersampled: bool,
}

/// Finds the isolines that divide `patches` into `strips`, or by default into the number that each
/// patch's layout gives.
///
/// A border shared by two patches is returned once. A border that passes through the points in
/// `drawn`, which come from edges already found, is left out.
pub fn find_isolines(
    patches: &[ParametricPatch],
    survey: Option<&Survey>,
    bounds: Bounds,
    projector: &Projector,
    strips: Option<[usize; 2]>,
    drawn: &[DVec3],
) -> Isolines {
    let mut borders = ToleranceWelder::new(bounds);
    drawn.iter().for_each(|&point| _ = borders.weld(point, 0));
    let mut lines: Vec<Isoline> = Vec::new();
    for (patch, layout) in patches.iter().filter_map(|patch| Some((patch, patch.isolines?))) {
        let (domain, whole) = (patch.domain(), layout.whole);
        for (fixed, count) in strips.unwrap_or(layout.strips).into_iter().enumerate() {
            let (low, high, tolerance) =
                (domain.min[fixed], domain.max[fixed], 1e-9 * domain.size()[fixed]);
            let values = linspace([whole.min[fixed], whole.max[fixed]], count.min(MAX_STRIPS));
            for value in values
                .into_iter()
                .filter(|v| count > 0 && (low - tolerance..=high + tolerance).contains(v))
            {
                let line = Isoline { patch, axis: 1 - fixed, value: value.clamp(low, high) };
                let number = lines.len() as u32 + 1;
                let is_inner = low + tolerance < value && value < high - tolerance;
                if is_inner || borders.weld(line.match_point(), number) == number {
                    lines.push(line);
                }
            }
        }
    }
    let allowance =
        MAX_ADDED_POINTS / lines.iter().map(|line| line.breaks().len()).sum::<usize>().max(1);
    let mut isolines = Isolines::default();
    for axis in [1, 0] {
        let mut flattener = IsolineFlattener {
            projector,
            survey,
            scales: projector.axis_scales(),
            welder: ToleranceWelder::new(bounds),
            points: Vec::new(),
            links: Vec::new(),
            run: Vec::new(),
            is_undersampled: false,
        };
        for line in lines.iter().filter(|line| line.axis == axis) {
            flattener.add(line, allowance);
        }
        isolines.chains.extend(join_segments(&flattener.points, &flattener.links, false));
        isolines.is_undersampled |= flattener.is_undersampled;
    }
    isolines
}

/// The line on a patch that runs along `axis`, with the other parameter fixed at `value`.
struct Isoline<'a> {
    patch: &'a ParametricPatch,
    axis: usize,
    value: f64,
}

impl Isoline<'_> {
    fn breaks(&self) -> &[f64] {
        &self.patch.breaks[self.axis]
    }

    fn at(&self, t: f64) -> DVec2 {
        parameters(self.axis, t, self.value)
    }

    fn point(&self, t: f64) -> DVec3 {
        self.patch.point(self.at(t))
    }

    /// Returns an interior point that identifies the line. A patch that shares this border, and
    /// [`EdgeChain::match_points`], both produce the same point.
    fn match_point(&self) -> DVec3 {
        self.point(match self.breaks() {
            &[start, end] => start.midpoint(end),
            breaks => breaks[breaks.len() / 2],
        })
    }
}

/// Flattens isolines to segments, within the projector's tolerance.
struct IsolineFlattener<'a> {
    projector: &'a Projector,
    /// The survey of the patch, if it is a user's formula.
    survey: Option<&'a Survey>,
    /// The [`Projector::axis_scales`].
    scales: DVec3,
    welder: ToleranceWelder,
    points: Vec<DVec3>,
    links: Vec<[u32; 2]>,
    /// The points since the start of the line or the last hole or break.
    run: Vec<DVec3>,
    is_undersampled: bool,
}

impl IsolineFlattener<'_> {
    /// Adds `line`, subdividing it with up to `allowance` extra points per break.
    fn add(&mut self, line: &Isoline, allowance: usize) {
        let mut budget = allowance * line.breaks().len();
        let mut start = (line.breaks()[0], line.point(line.breaks()[0]));
        self.extend(start.1);
        for &t in &line.breaks()[1..] {
            let end = (t, line.point(t));
            if self.is_inside_jump(line, start.0.midpoint(end.0)) {
                self.finish_run();
                self.extend(end.1);
            } else {
                self.flatten(line, [start, end], 0, &mut budget);
            }
            start = end;
        }
        self.finish_run();
    }

    /// Adds the points after `start`, up to and including `end`, by recursive subdivision.
    fn flatten(
        &mut self,
        line: &Isoline,
        [start, end]: [(f64, DVec3); 2],
        depth: u32,
        budget: &mut usize,
    ) {
        if start.1.is_finite() != end.1.is_finite() {
            let (inside, outside) = if start.1.is_finite() { (start, end) } else { (end, start) };
            let [inside, outside] = [inside, outside].map(|(t, _)| line.at(t));
            let t = border_between(self.survey, &*line.patch.map, inside, outside)[line.axis];
            let border = (t, line.point(t));
            if start.1.is_finite() {
                self.flatten(line, [start, border], depth + 1, budget);
                return self.finish_run();
            }
            self.extend(border.1);
            return self.flatten(line, [border, end], depth + 1, budget);
        }
        let (ends, may_split) =
            ([line.at(start.0), line.at(end.0)], depth < MAX_DEPTH && *budget > 0);
        let survey = self.survey.filter(|it| may_split && it.may_break(Rect::from_iter(ends)));
        if let Some(around) = survey.and_then(|it| it.formula.find_break(ends, self.scales)) {
            let [before, after] = around.map(|at| (at[line.axis], line.patch.point(at)));
            *budget -= 1;
            self.flatten(line, [start, before], depth + 1, budget);
            self.finish_run();
            self.extend(after.1);
            return self.flatten(line, [after, end], depth + 1, budget);
        }
        let t = start.0.midpoint(end.0);
        let middle = (t, line.point(t));
        let points =
            [start.1, middle.1, end.1, line.point(start.0 + PROBE_PARAMETER * (end.0 - start.0))];
        let needs_split = start.1.is_finite() != middle.1.is_finite()
            || self.is_bent(points)
            || self.hides_peak(ends, [start.1, end.1]);
        if needs_split && may_split {
            *budget -= 1;
            self.flatten(line, [start, middle], depth + 1, budget);
            self.flatten(line, [middle, end], depth + 1, budget);
        } else {
            self.is_undersampled |= needs_split && *budget == 0;
            self.extend(end.1);
        }
    }

    /// Whether a piece is visibly not straight, given its start, middle, end and probe points.
    fn is_bent(&self, points: [DVec3; 4]) -> bool {
        let [start, middle, end, probe] = points;
        let hull = [start, end, probe, middle + 2.0 * (middle - start.midpoint(end))];
        if !probe.is_finite() || !middle.is_finite() || !self.projector.may_be_visible(hull) {
            return false;
        }
        let homogeneous = points.map(|point| self.projector.homogeneous(point));
        let near = homogeneous.iter().map(|point| point.w).fold(f64::MAX, f64::min);
        if near < Projector::MIN_W {
            return sag([start, middle, end]) > 1e-9 * start.distance(end);
        }
        let [start, middle, end, probe] =
            homogeneous.map(|point| isotropic_page_point(point, near));
        sag([start, middle, end]) + cubic_error([start, middle, end], probe)
            > self.projector.tolerance
    }

    /// Whether a piece that looks straight has a visible point far from its `chord`.
    fn hides_peak(&self, ends: [DVec2; 2], chord: [DVec3; 2]) -> bool {
        let rect = Rect::from_iter(ends);
        let survey = self.survey.filter(|it| it.regularity(rect) == Regularity::Detailed);
        let Some(Survey { formula, .. }) = survey else { return false };
        let ([start, end], min_peak) = (chord, MIN_PEAK * self.projector.tolerance);
        formula.sides().any(|side| {
            let negligible = min_peak / self.scales[side.axis];
            let excess = formula.max_height(side, rect) - side.height(start).max(side.height(end));
            excess > negligible
                && formula.search(rect, side, negligible).any(|sample| {
                    let points = [start, sample.point, end];
                    let distance = sag(points.map(|point| point * self.scales));
                    distance > min_peak
                        && self.projector.may_be_visible(points)
                        && distance > (formula.noise(sample.at) * self.scales).length()
                })
        })
    }

    /// Whether `line` runs along a jump at `t` and belongs to neither side, as x = 0 does in sign(x).
    fn is_inside_jump(&self, line: &Isoline, t: f64) -> bool {
        let at = line.at(t);
        self.survey.filter(|it| it.may_break(Rect::new(at, at))).is_some_and(|survey| {
            let step = 1e-8 * survey.formula.domain().size() * DVec2::AXES[1 - line.axis];
            [step, -step].into_iter().all(|step| survey.formula.jumps_at(at, step, self.scales))
        })
    }

    fn extend(&mut self, point: DVec3) {
        self.run.extend(point.is_finite().then_some(point));
    }

    /// Turns the current run into segments. Its ends are welded, so that it joins the line's
    /// continuation on the next patch.
    fn finish_run(&mut self) {
        let is_a_line = self.run.iter().any(|&point| !self.welder.coincide(point, self.run[0]));
        if let (true, &[first, ref inner @ .., last]) = (is_a_line, &self.run[..]) {
            let [first, last] =
                [first, last].map(|end| self.welder.index_in(&mut self.points, end, true));
            let numbers = self.points.len() as u32..(self.points.len() + inner.len()) as u32;
            self.points.extend(inner);
            let starts = [first].into_iter().chain(numbers.clone());
            self.links.extend(starts.zip(numbers.chain([last])).map(|(a, b)| [a, b]));
        }
        self.run.clear();
    }
}
