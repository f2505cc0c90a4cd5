//! Trims triangles at the borders of holes, and cuts them apart at jumps and poles.

use std::collections::HashMap;

use glam::{DVec2, DVec3};

use super::formula::Survey;
use super::holes::{self, PatchVertex};

/// The vertices that trimming has made, keyed by the edge that each lies on, so that neighbouring
/// triangles share them.
///
/// Such a vertex is given the parameters of the corner that it is connected to. Its normal will be
/// taken there, because the slope on a border is often infinite.
pub struct Trimmer<'a> {
    survey: Option<&'a Survey>,
    /// Pixels per unit of each coordinate.
    scales: DVec3,
    /// Keyed by the vertex that is kept, and then the one in the hole.
    borders: HashMap<[u32; 2], u32>,
    /// The vertex on each side of the break, if there is one. The lower vertex comes first.
    breaks: HashMap<[u32; 2], Option<[u32; 2]>>,
}

/// The patch that a triangle lies on, and the list to which new vertices are added.
pub struct TrimTarget<'a> {
    pub map: &'a dyn Fn(DVec2) -> DVec3,
    pub positions: &'a mut Vec<DVec3>,
    /// Whether to look for jumps and poles as well as holes.
    pub may_break: bool,
}

impl TrimTarget<'_> {
    /// Returns the vertex at `at`, which is `corner` itself if that is where it lies.
    fn vertex_at(&mut self, at: DVec2, corner: PatchVertex) -> u32 {
        if at == corner.1 {
            return corner.0;
        }
        self.positions.push((self.map)(at));
        self.positions.len() as u32 - 1
    }
}

impl<'a> Trimmer<'a> {
    /// Only a surface with a `survey` has jumps and poles.
    pub fn new(survey: Option<&'a Survey>, scales: DVec3) -> Self {
        Self { survey, scales, borders: HashMap::new(), breaks: HashMap::new() }
    }

    /// Returns the parts of a triangle that are in no hole and cross no break.
    pub fn trim(
        &mut self,
        corners: [PatchVertex; 3],
        mut target: TrimTarget,
    ) -> Vec<[PatchVertex; 3]> {
        let is_kept = corners.map(|(vertex, _)| target.positions[vertex as usize].is_finite());
        let next = |k: usize| (k + 1) % 3;
        let breaks = [0, 1, 2].map(|k| {
            let is_tested = target.may_break && is_kept[k] && is_kept[next(k)];
            is_tested.then(|| self.break_between(corners[k], corners[next(k)], &mut target))?
        });
        if breaks == [None; 3] {
            return holes::trim(corners, is_kept, |a, b| self.border(a, b, &mut target));
        }
        let is_whole = |k: usize| is_kept[k] && is_kept[next(k)] && breaks[k].is_none();
        let mut parts = Vec::new();
        // Each run of connected corners makes a polygon with the cuts on either side of it.
        for first in (0..3).filter(|&k| is_kept[k] && !is_whole((k + 2) % 3)) {
            let length = 1 + (0..2).take_while(|k| is_whole((first + k) % 3)).count();
            let (before, last) = ((first + 2) % 3, (first + length - 1) % 3);
            let start = match breaks[before] {
                Some([_, after]) => after,
                None => self.border(corners[first], corners[before], &mut target),
            };
            let end = match breaks[last] {
                Some([before, _]) => before,
                None => self.border(corners[last], corners[next(last)], &mut target),
            };
            let [a, b, c] = [0, 1, 2].map(|k| corners[(first + k) % 3]);
            match length {
                1 => parts.push([start, a, end]),
                2 => parts.extend([[start, a, b], [start, b, end]]),
                // The break ends in this triangle. The piece between its two sides would be a wall.
                _ => parts.extend([[start, a, b], [b, c, end]]),
            }
        }
        parts
    }

    /// Returns the last vertex on the way from `inside` to `outside`, which is in a hole.
    fn border(
        &mut self,
        inside: PatchVertex,
        outside: PatchVertex,
        target: &mut TrimTarget,
    ) -> PatchVertex {
        let vertex = self.borders.entry([inside.0, outside.0]).or_insert_with(|| {
            let at = border_between(self.survey, target.map, inside.1, outside.1);
            let formula = self.survey.filter(|_| target.may_break).map(|it| &it.formula);
            let connected = formula.and_then(|it| it.connected_ends([inside.1, at], self.scales));
            target.vertex_at(connected.map_or(at, |[at, _]| at), inside)
        });
        (*vertex, inside.1)
    }

    /// If there is a break between `a` and `b`, returns the last vertex on the side of each.
    fn break_between(
        &mut self,
        a: PatchVertex,
        b: PatchVertex,
        target: &mut TrimTarget,
    ) -> Option<[PatchVertex; 2]> {
        if a.0 > b.0 {
            return self.break_between(b, a, target).map(|[b, a]| [a, b]);
        }
        let [near_a, near_b] = (*self.breaks.entry([a.0, b.0]).or_insert_with(|| {
            let [from, to] = self.survey?.formula.connected_ends([a.1, b.1], self.scales)?;
            Some([target.vertex_at(from, a), target.vertex_at(to, b)])
        }))?;
        Some([(near_a, a.1), (near_b, b.1)])
    }
}

/// Returns the parameters at which a surface ends, going from `inside` to `outside` in a hole.
///
/// A pole is followed as far as possible if the `survey` knows of poles, as they will be cut off.
pub fn border_between(
    survey: Option<&Survey>,
    map: &dyn Fn(DVec2) -> DVec3,
    inside: DVec2,
    outside: DVec2,
) -> DVec2 {
    if survey.is_some_and(Survey::has_poles) {
        return holes::narrow(map, holes::narrow(map, [inside, outside]))[0];
    }
    holes::bisect_border(map, inside, outside)
}
