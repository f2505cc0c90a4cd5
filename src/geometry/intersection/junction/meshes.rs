//! The junction of two meshes.

use glam::DVec3;
use rayon::prelude::*;

use super::segments::{Segment, weld};
use super::solid::IndexedSolid;
use super::view::View;
use crate::base::Bounds;
use crate::geometry::bvh::Bvh;
use crate::geometry::intersection::triangle::{Triangle, TriangleIntersection};

/// A corner within this many pixels of a plane lies in it, as in hidden-line removal.
const COPLANAR_DISTANCE: f64 = 2e-4;

/// Surfaces always count as tangent below this sine of their angle, and never above the second.
const MIN_SINE: f64 = 2e-3;
const MAX_TANGENT_SINE: f64 = 0.3;

/// The meshes of tangent surfaces cross where the angle between the surfaces is less than this many
/// times the sum of the angles between each mesh and its surface.
const TILT_FACTOR: f64 = 1.5;

/// A shallow stretch is noise if it is longer than this many times its extent.
const MAX_WINDING: f64 = 4.0;

const MIN_TRIANGLES_PER_JOB: usize = 4096;

/// A segment in which two triangles meet.
#[derive(Clone, Copy)]
struct Crossing {
    ends: Segment,
    /// The sine of the angle between the smooth surfaces.
    sine: f64,
    /// The sum of the sines of the angles between each triangle and its smooth surface.
    tilt: f64,
    /// Whether it is a side of the first triangle, which stands on the second as the eye sees it.
    is_foot: bool,
}

#[derive(Default)]
pub struct MeshJunction {
    /// The lines along which neither solid has an edge.
    pub segments: Vec<Segment>,
    /// The edges with which the earlier solid stands on a flat face of the later one. That face wins
    /// the tie in depth and hides them, so they must be drawn again.
    pub feet: Vec<Segment>,
    /// Whether curved surfaces cross at so small an angle that their meshes misplace the line.
    pub is_imprecise: bool,
    /// Roughly the number of pairs of triangles that it took.
    pub work: usize,
}

impl MeshJunction {
    pub fn new(solids @ [earlier, later]: [&IndexedSolid; 2], view: &View) -> Self {
        let (crossings, work) = crossings(solids, view);
        let hides_ties = later.solid.is_opaque && later.solid.mesh.deviation.is_empty();
        let (mut new, mut feet) = (Vec::new(), Vec::new());
        for crossing in crossings {
            for part in later.edges().subtract_from(crossing.ends, view) {
                let parts = earlier.edges().subtract_from(part, view);
                feet.extend((parts.is_empty() && crossing.is_foot && hides_ties).then_some(part));
                new.extend(parts.into_iter().map(|ends| Crossing { ends, ..crossing }));
            }
        }
        let tilt = new.iter().map(|it| it.tilt).fold(0.0, f64::max);
        let is_flat = |it: &Crossing| it.tilt < MIN_SINE;
        let is_clear =
            |it: &Crossing| is_flat(it) || it.sine > (TILT_FACTOR * tilt).min(MAX_TANGENT_SINE);
        let is_imprecise = new.iter().any(is_clear)
            && new.iter().any(|it| !is_flat(it) && it.sine <= MAX_TANGENT_SINE);
        let segments = Vec::from_iter(new.iter().map(|it| it.ends));
        let segments = without_noise(segments, &Vec::from_iter(new.iter().map(is_clear)), view);
        Self { segments, feet, is_imprecise, work }
    }
}

/// Returns where the meshes cross at more than [`MIN_SINE`], and the work that it took.
fn crossings(solids: [&IndexedSolid; 2], view: &View) -> (Vec<Crossing>, usize) {
    let region = solids[0].bounds.intersection(solids[1].bounds);
    let margin = DVec3::splat(COPLANAR_DISTANCE * view.pixel(region.center()));
    let [(first, first_work), (second, second_work)] =
        solids.map(|solid| solid.triangles_in(region.expanded(margin)));
    let (lists, work) = ([first, second], (first_work + second_work) / 8);
    let fewer = usize::from(lists[1].len() < lists[0].len());
    let bounds = |solid: usize, triangle: usize| Bounds::from_iter(solids[solid].corners(triangle));
    let bvh = Bvh::new(lists[fewer].iter().map(|&it| bounds(fewer, it).expanded(margin)), 2);
    let search = |triangles: &[usize]| {
        let (mut found, mut work) = (Vec::new(), 2 * triangles.len());
        for &triangle in triangles {
            for other in bvh.overlapping(bounds(1 - fewer, triangle)) {
                let mut pair = [triangle; 2];
                pair[fewer] = lists[fewer][other];
                found.extend(crossing(solids, pair, view));
                work += 1;
            }
        }
        (found, work)
    };
    let (found, works): (Vec<_>, Vec<_>) =
        lists[1 - fewer].par_chunks(MIN_TRIANGLES_PER_JOB).map(search).unzip();
    (found.concat(), work + works.iter().sum::<usize>())
}

fn crossing(solids: [&IndexedSolid; 2], indices: [usize; 2], view: &View) -> Option<Crossing> {
    let a = Triangle::new(solids[0].corners(indices[0]))?;
    let b = Triangle::new(solids[1].corners(indices[1]))?;
    let tolerance = COPLANAR_DISTANCE * view.pixel(a.corners[0]).min(view.pixel(b.corners[0]));
    let TriangleIntersection::Segment(ends) = a.intersect(&b, tolerance) else { return None };
    if ends[0].distance(ends[1]) <= tolerance {
        return None;
    }
    let middle = ends[0].midpoint(ends[1]);
    let (first, first_tilt) = solids[0].normal_and_tilt(indices[0], &a, middle);
    let (second, second_tilt) = solids[1].normal_and_tilt(indices[1], &b, middle);
    let side = b.normal.dot(view.toward_eye(middle)).signum();
    let is_foot = a.corners.iter().all(|&corner| side * b.height(corner) >= -tolerance);
    let sine = first.cross(second).length();
    (sine > MIN_SINE).then_some(Crossing { ends, sine, tilt: first_tilt + second_tilt, is_foot })
}

/// Keeps the segments that are clear crossings, and of the others the short stretches that link
/// those, as where two equal pipes touch at the middle of their junction.
fn without_noise(segments: Vec<Segment>, is_clear: &[bool], view: &View) -> Vec<Segment> {
    if !is_clear.contains(&true) {
        return Vec::new();
    } else if !is_clear.contains(&false) {
        return segments;
    }
    // A union-find of the ends, whose sets are the stretches.
    let links = weld(&segments, view);
    let mut parents = Vec::from_iter(0..2 * links.len());
    let root = |parents: &mut [usize], end: u32| {
        let mut end = end as usize;
        while parents[end] != end {
            (parents[end], end) = (parents[parents[end]], parents[end]);
        }
        end
    };
    for (&[a, b], _) in links.iter().zip(is_clear).filter(|it| !it.1) {
        let (a, b) = (root(&mut parents, a), root(&mut parents, b));
        parents[a] = b;
    }
    let mut stretches = vec![Stretch::EMPTY; parents.len()];
    for (index, &[a, b]) in links.iter().enumerate() {
        let [start, end] = segments[index];
        if is_clear[index] {
            let [a, b] = [a, b].map(|end| root(&mut parents, end));
            if a != b {
                stretches[a].clear_neighbours += 1;
                stretches[b].clear_neighbours += 1;
            }
        } else {
            let stretch = &mut stretches[root(&mut parents, a)];
            stretch.length += start.distance(end);
            stretch.bounds = stretch.bounds.including(start).including(end);
        }
    }
    let is_kept = |&index: &usize| {
        is_clear[index] || stretches[root(&mut parents, links[index][0])].is_link()
    };
    (0..segments.len()).filter(is_kept).map(|index| segments[index]).collect()
}

/// Connected segments along which the surfaces are nearly tangent.
#[derive(Clone, Copy)]
struct Stretch {
    length: f64,
    bounds: Bounds,
    /// How many clear segments end on it.
    clear_neighbours: usize,
}

impl Stretch {
    const EMPTY: Self = Self { length: 0.0, bounds: Bounds::EMPTY, clear_neighbours: 0 };

    fn is_link(&self) -> bool {
        self.clear_neighbours >= 2 && self.length <= MAX_WINDING * self.bounds.size().length()
    }
}
