//! Chooses the angle and spacing of automatic hatches, as a drawing office does.
//!
//! Lines run at 45°, and the other way in a neighbouring part. A part that has neighbours of both
//! kinds gets another spacing. This is greedy graph colouring. It goes breadth first, so that two
//! patterns do wherever two can.
//!
//! Only the geometry in space is used, and no camera. So a part is hatched alike in every panel, and
//! in every frame of a turntable.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rayon::prelude::*;

use super::neighbours::{find_neighbours, plane_axes};
use super::objects::{objects_and_copies, objects_and_copies_mut};
use crate::base::error::NodeId;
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

/// What makes objects in different panels one part.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Identity<'a> {
    Id(&'a str),
    /// A table of the scene file, and which of the copies that it makes.
    Copy(Option<NodeId>, usize),
}

/// A hatched object.
struct Region<'a> {
    object: &'a Object,
    hatch: &'a Hatch,
    /// The panel that holds it, or `None` if it is at the top level.
    panel: Option<usize>,
    /// The index of its part.
    part: usize,
    border: Vec<BorderSegment>,
}

struct Part {
    /// The patterns that it may have, in order of preference. There is at least one.
    candidates: Vec<Pattern>,
    neighbours: Vec<usize>,
}

pub fn choose(scene: &mut ResolvedScene) {
    let objects = objects_and_copies(scene).map(|(_, object)| object);
    if objects.flat_map(Object::hatches).all(|hatch| hatch.has_given_angle) {
        return;
    }
    let regions = regions(scene);
    let patterns = color_graph(&parts(scene, &regions));
    let patterns = Vec::from_iter(regions.iter().map(|region| patterns[region.part]));
    let hatched = objects_and_copies_mut(scene).filter(|it| it.hatches().next().is_some());
    for (object, Pattern { angle, spacing }) in hatched.zip(patterns) {
        for hatch in object.hatches_mut().filter(|hatch| !hatch.has_given_angle) {
            hatch.angle = angle;
            hatch.spacing = if hatch.has_given_spacing { hatch.spacing } else { spacing };
        }
    }
}

/// Returns the hatched objects, in the order of [`objects_and_copies`].
fn regions(scene: &ResolvedScene) -> Vec<Region<'_>> {
    let (mut copies, mut parts) = (BTreeMap::new(), BTreeMap::new());
    let regions = objects_and_copies(scene).filter_map(|(panel, object)| {
        let copy = *copies.entry((panel, object.source)).and_modify(|it| *it += 1).or_insert(0);
        // All the automatic hatches of an object get one pattern, so any of them stands for it.
        let hatch = object.hatches().min_by_key(|hatch| hatch.has_given_angle)?;
        let identity =
            object.id.as_deref().map_or(Identity::Copy(object.source, copy), Identity::Id);
        let next = parts.len();
        let part = *parts.entry(identity).or_insert(next);
        Some(Region { object, hatch, panel, part, border: Vec::new() })
    });
    let mut regions = Vec::from_iter(regions.take(MAX_REGIONS));
    regions.par_iter_mut().for_each(|region| region.border = region.object.hatched_border());
    regions
}

fn parts(scene: &ResolvedScene, regions: &[Region]) -> Vec<Part> {
    let part = |index: usize| {
        let own = Vec::from_iter(regions.iter().filter(|region| region.part == index));
        (!own.is_empty()).then(|| Part { candidates: candidates(&own), neighbours: Vec::new() })
    };
    let mut parts = Vec::from_iter((0..).map_while(part));
    for panel in BTreeSet::from_iter(regions.iter().map(|region| region.panel)) {
        let has_top_level = panel.is_none_or(|index| scene.panels[index].inherited.is_none());
        let is_shown = |it: &&Region| it.panel == panel || it.panel.is_none() && has_top_level;
        let shown = Vec::from_iter(regions.iter().filter(is_shown));
        for pair in find_neighbours(&Vec::from_iter(shown.iter().map(|it| &it.border[..]))) {
            let [a, b] = pair.map(|index| shown[index].part);
            parts[a].neighbours.push(b);
            parts[b].neighbours.push(a);
        }
    }
    parts
}

/// Returns the patterns that suit the `regions` of one part.
fn candidates(regions: &[&Region]) -> Vec<Pattern> {
    let &Hatch { angle, spacing, has_given_angle, has_given_spacing, .. } = regions[0].hatch;
    if has_given_angle {
        return vec![Pattern { angle, spacing }];
    }
    let mut angles = ANGLES;
    angles.sort_by_cached_key(|&angle| regions.iter().any(|it| runs_along(&it.border, angle)));
    if has_given_spacing {
        return angles.map(|angle| Pattern { angle, spacing }).into();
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
