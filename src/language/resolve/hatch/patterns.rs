//! Chooses the angle and spacing of automatic hatches, as a drawing office does.
//!
//! Lines run at 45°, and the other way in a neighbouring part. A part that has neighbours of both
//! kinds gets another spacing. This is greedy graph colouring. It goes breadth first, so that two
//! patterns do wherever two can.
//!
//! Only the geometry in space is used, and no camera. So a part is hatched alike in every panel, and
//! in every frame of a turntable.

use std::collections::{BTreeMap, VecDeque};

use rayon::prelude::*;

use super::neighbours::{find_neighbours, plane_axes};
use crate::base::unit_vector;
use crate::scene::{BorderSegment, Hatch, Object, ResolvedScene};

/// Patterns are chosen for this many hatched objects. Any more keep the default.
const MAX_REGIONS: usize = 1000;

/// The angles in order of preference. A part uses the first two that are not along its border.
const ANGLES: [f64; 4] = [Hatch::DEFAULT_ANGLE, 135.0, 75.0, 165.0];

/// The multiples of the default spacing, in order of preference.
const SPACINGS: [f64; 3] = [1.0, 0.6, 1.5];

/// Directions look parallel if the sine of their angle is below this, which is about 7°.
const PARALLEL_SINE: f64 = 0.12;

/// Spacings look equal if their ratio is below this.
const EQUAL_SPACING_RATIO: f64 = 1.2;

/// An angle is avoided if more than this share of a border runs along it. An octagon has a quarter.
const MAX_PARALLEL_SHARE: f64 = 0.27;

#[derive(Clone, Copy)]
struct Pattern {
    angle: f64,
    spacing: f64,
}

/// A hatched object.
struct Region {
    /// The panel that it belongs to, or `None` if all show it.
    panel: Option<usize>,
    /// Its index among the parts. Objects with the same id in different panels are one part.
    part: usize,
    border: Vec<BorderSegment>,
}

struct Part {
    /// The patterns that it may have, in order of preference. There is at least one.
    candidates: Vec<Pattern>,
    neighbours: Vec<usize>,
}

pub fn choose(scene: &mut ResolvedScene) {
    if scene.all_objects().flat_map(Object::hatches).all(|hatch| hatch.has_given_angle) {
        return;
    }
    let regions = regions(scene);
    let hatches = scene.all_objects().filter_map(first_choice);
    let mut parts = Vec::new();
    for (region, hatch) in regions.iter().zip(hatches) {
        if region.part == parts.len() {
            let candidates = candidates(hatch, &region.border);
            parts.push(Part { candidates, neighbours: Vec::new() });
        }
    }
    for panel in 0..scene.panels.len() {
        if panel == 0 || regions.iter().any(|region| region.panel == Some(panel)) {
            link_neighbours(&regions, panel, &mut parts);
        }
    }
    let patterns = color_graph(&parts);
    let in_panels = scene.panels.iter_mut().flat_map(|panel| &mut panel.objects);
    let objects = scene.objects.iter_mut().chain(in_panels);
    for (object, region) in objects.filter(|it| first_choice(it).is_some()).zip(&regions) {
        let Pattern { angle, spacing } = patterns[region.part];
        for hatch in object.hatches_mut().filter(|hatch| !hatch.has_given_angle) {
            hatch.angle = angle;
            hatch.spacing = if hatch.has_given_spacing { hatch.spacing } else { spacing };
        }
    }
}

/// The hatch that stands for an object: one whose angle is open, if it has any.
fn first_choice(object: &Object) -> Option<&Hatch> {
    object.hatches().min_by_key(|hatch| hatch.has_given_angle).map(|hatch| &**hatch)
}

/// Returns the hatched objects, in the order of [`ResolvedScene::all_objects`].
fn regions(scene: &ResolvedScene) -> Vec<Region> {
    let panels = scene.panels.iter().enumerate();
    let lists = panels.map(|(index, panel)| (Some(index), &panel.objects));
    let lists = [(None, &scene.objects)].into_iter().chain(lists);
    let objects = lists.flat_map(|(panel, objects)| objects.iter().map(move |it| (panel, it)));
    let hatched = objects.filter(|(_, object)| first_choice(object).is_some()).take(MAX_REGIONS);
    let mut parts = BTreeMap::new();
    let with_part = hatched.enumerate().map(|(index, (panel, object))| {
        let next = parts.len();
        (panel, *parts.entry(object.id.as_deref().ok_or(index)).or_insert(next), object)
    });
    let region = |(panel, part, object): (_, _, &Object)| Region {
        panel,
        part,
        border: object.hatched_border(),
    };
    Vec::from_iter(with_part).into_par_iter().map(region).collect()
}

fn link_neighbours(regions: &[Region], panel: usize, parts: &mut [Part]) {
    let shown = Vec::from_iter(regions.iter().filter(|it| it.panel.is_none_or(|it| it == panel)));
    for pair in find_neighbours(&Vec::from_iter(shown.iter().map(|region| &region.border[..]))) {
        let [a, b] = pair.map(|index| shown[index].part);
        parts[a].neighbours.push(b);
        parts[b].neighbours.push(a);
    }
}

fn candidates(hatch: &Hatch, border: &[BorderSegment]) -> Vec<Pattern> {
    let Hatch { angle, spacing, .. } = *hatch;
    if hatch.has_given_angle {
        return vec![Pattern { angle, spacing }];
    }
    let (mut angles, along_border): (Vec<_>, Vec<_>) =
        ANGLES.into_iter().partition(|&angle| !runs_along(border, angle));
    angles.extend(along_border);
    if hatch.has_given_spacing {
        return angles.into_iter().map(|angle| Pattern { angle, spacing }).collect();
    }
    let both_ways = |factor: f64| {
        [angles[0], angles[1]].map(|angle| Pattern { angle, spacing: factor * spacing })
    };
    SPACINGS.into_iter().flat_map(both_ways).collect()
}

/// Whether much of a border runs at this angle, when its region is seen square on.
fn runs_along(border: &[BorderSegment], angle: f64) -> bool {
    let (direction, mut parallel, mut total) = (unit_vector(angle), 0.0, 0.0);
    for &BorderSegment { ends: [a, b], normal } in border {
        let ([right, up], length) = (plane_axes(normal), a.distance(b));
        let across = (b - a).dot(direction.x * up - direction.y * right);
        parallel += if across.abs() < PARALLEL_SINE * length { length } else { 0.0 };
        total += length;
    }
    parallel > MAX_PARALLEL_SHARE * total
}

/// Gives each part the first of its candidates that is least like its neighbours' patterns.
fn color_graph(parts: &[Part]) -> Vec<Pattern> {
    let fixed = |part: &Part| (part.candidates.len() == 1).then_some(part.candidates[0]);
    let mut patterns = Vec::from_iter(parts.iter().map(fixed));
    let beside_fixed = parts.iter().filter(|it| fixed(it).is_some()).flat_map(|it| &it.neighbours);
    let (mut queue, mut starts) = (VecDeque::from_iter(beside_fixed.copied()), 0..parts.len());
    while let Some(index) = queue.pop_front().or_else(|| starts.next()) {
        if patterns[index].is_some() {
            continue;
        }
        let Part { candidates, neighbours } = &parts[index];
        let likeness = |own: &Pattern| {
            let others = neighbours.iter().filter_map(|&other| patterns[other]);
            let parallel = others.filter(|other| own.is_parallel_to(*other));
            (parallel.clone().filter(|other| own.is_as_dense_as(*other)).count(), parallel.count())
        };
        patterns[index] = candidates.iter().copied().min_by_key(likeness);
        queue.extend(neighbours);
    }
    patterns.into_iter().flatten().collect()
}

impl Pattern {
    fn is_parallel_to(self, other: Self) -> bool {
        unit_vector(self.angle - other.angle).y.abs() < PARALLEL_SINE
    }

    fn is_as_dense_as(self, other: Self) -> bool {
        self.spacing.max(other.spacing) < EQUAL_SPACING_RATIO * self.spacing.min(other.spacing)
    }
}
