//! Isolines: the curves on a surface along which u or v is constant.

use glam::{DVec2, DVec3};

use super::flatness::{PROBE_PARAMETER, cubic_error, sag};
use super::holes;
use super::parametric_patch::{ParametricPatch, linspace, parameters};
use super::refine::isotropic_page_point;
use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{EdgeChain, ToleranceWelder, join_segments};

/// The most strips in each direction. More lines would only paint the surface black.
const MAX_STRIPS: usize = 2048;

/// The most points that subdivision may add to all the isolines of one surface.
const MAX_ADDED_POINTS: usize = 2_000_000;

const MAX_DEPTH: u32 = 40;

/// Finds the isolines that divide `patches` into `strips`, or by default into the number that each
/// patch's layout gives.
///
/// A border shared by two patches is returned once. A border that passes through the points in
/// `drawn`, which come from edges already found, is left out.
pub fn find_isolines(
    patches: &[ParametricPatch],
    bounds: Bounds,
    projector: &Projector,
    strips: Option<[usize; 2]>,
    drawn: &[DVec3],
) -> Vec<EdgeChain> {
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
    let family = |axis: usize| {
        let mut flattener = IsolineFlattener {
            projector,
            welder: ToleranceWelder::new(bounds),
            points: Vec::new(),
            links: Vec::new(),
            run: Vec::new(),
        };
        lines
            .iter()
            .filter(|line| line.axis == axis)
            .for_each(|line| flattener.add(line, allowance));
        join_segments(&flattener.points, &flattener.links, false)
    };
    [1, 0].into_iter().flat_map(family).collect()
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
    welder: ToleranceWelder,
    points: Vec<DVec3>,
    links: Vec<[u32; 2]>,
    /// The points since the start of the line or the last hole.
    run: Vec<DVec3>,
}

impl IsolineFlattener<'_> {
    /// Adds `line`, subdividing it with up to `allowance` extra points per break.
    fn add(&mut self, line: &Isoline, allowance: usize) {
        let mut budget = allowance * line.breaks().len();
        let mut start = (line.breaks()[0], line.point(line.breaks()[0]));
        self.extend(start.1);
        for &t in &line.breaks()[1..] {
            let end = (t, line.point(t));
            self.flatten(line, [start, end], 0, &mut budget);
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
            let t = holes::bisect_border(&*line.patch.map, line.at(inside.0), line.at(outside.0))
                [line.axis];
            let border = (t, line.point(t));
            if start.1.is_finite() {
                self.flatten(line, [start, border], depth + 1, budget);
                return self.finish_run();
            }
            self.extend(border.1);
            return self.flatten(line, [border, end], depth + 1, budget);
        }
        let t = start.0.midpoint(end.0);
        let middle = (t, line.point(t));
        let points =
            [start.1, middle.1, end.1, line.point(start.0 + PROBE_PARAMETER * (end.0 - start.0))];
        let needs_split =
            if start.1.is_finite() == middle.1.is_finite() { self.is_bent(points) } else { true };
        if needs_split && depth < MAX_DEPTH && *budget > 0 {
            *budget -= 1;
            self.flatten(line, [start, middle], depth + 1, budget);
            self.flatten(line, [middle, end], depth + 1, budget);
        } else {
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
