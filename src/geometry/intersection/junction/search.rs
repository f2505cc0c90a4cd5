//! Finds the junctions of all pairs of solids whose boxes overlap.

use glam::DVec3;
use rayon::prelude::*;

use super::meshes::MeshJunction;
use super::segments::{CURVED_DISTANCE, FLAT_DISTANCE, Segment, SegmentSet, join};
use super::solid::{IndexedSolid, JunctionSolid};
use super::spheres::{Sphere, circle};
use super::true_curves::true_junction;
use super::view::View;
use crate::base::Bounds;
use crate::geometry::bvh::Bvh;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::EdgeChain;

/// After about this many tests of two triangles, the remaining solids get no junctions.
const MAX_WORK: usize = 600_000_000;

/// The work that a pair of solids counts as at least, and that each point of a line counts as. The
/// second limits the memory.
const WORK_PER_PAIR: usize = 16;
const WORK_PER_POINT: usize = 100;

/// The work is checked after so many solids, whatever the number of threads.
const SOLIDS_PER_ROUND: usize = 64;

/// The most pairs of solids that are intersected again by their true surfaces. A pair that has to
/// be tessellated for that counts as several.
const MAX_TRUE_JUNCTIONS: usize = 256;
const TESSELLATED_PAIR_COST: usize = 16;

/// With more segments than this, a line that three solids share may be drawn more than once.
const MAX_COMPARED_SEGMENTS: usize = 200_000;

/// Solids whose boxes overlap by no more than this many pixels only touch.
const MIN_OVERLAP: f64 = 0.01;

/// The lines on which two solids meet.
pub struct Junction {
    /// Their indices, in increasing order.
    pub solids: [usize; 2],
    pub lines: Vec<EdgeChain>,
    /// Edges of the earlier solid that a flat face of the later one would hide, although they lie on
    /// it. They are to be drawn again where they are visible.
    pub feet: Vec<EdgeChain>,
    is_imprecise: bool,
}

impl Junction {
    fn point_count(&self) -> usize {
        self.lines.iter().chain(&self.feet).map(|chain| chain.points.len()).sum()
    }
}

/// Returns the junctions of `solids`, and the index of the first solid that has none only because
/// there are too many. `projector` must have the same scale along every axis.
pub fn find_junctions(
    solids: &[JunctionSolid],
    projector: Projector,
) -> (Vec<Junction>, Option<usize>) {
    let mut solids: Vec<_> = solids.par_iter().map(IndexedSolid::new).collect();
    let visible = solids.iter().map(|it| it.bounds).map(|bounds| {
        if projector.may_be_visible(bounds.corners()) { bounds } else { Bounds::EMPTY }
    });
    let visible = Vec::from_iter(visible);
    let bvh = Bvh::new(visible.iter().copied(), 1);
    solids
        .par_iter_mut()
        .zip(&visible)
        .for_each(|(it, &bounds)| it.prepare(|| bvh.overlapping(bounds).len()));
    let search = Search { solids, view: View::new(projector) };

    let (mut junctions, mut work, mut first_skipped) = (Vec::new(), 0, None);
    for start in (0..visible.len()).step_by(SOLIDS_PER_ROUND) {
        if work > MAX_WORK {
            first_skipped = Some(start);
            break;
        }
        let round = (start..visible.len().min(start + SOLIDS_PER_ROUND)).into_par_iter();
        let found = round.map(|later| search.with_earlier(later, &bvh.overlapping(visible[later])));
        for (junction, cost) in found.collect::<Vec<_>>().into_iter().flatten() {
            work += cost;
            junctions.extend(junction);
        }
    }
    search.refine(&mut junctions);
    search.remove_repeats(&mut junctions);
    (junctions, first_skipped)
}

struct Search<'a> {
    solids: Vec<IndexedSolid<'a>>,
    view: View,
}

impl Search<'_> {
    /// Returns the junction of one solid with each earlier one of its `neighbours`, if they have
    /// one, and the work that it took.
    fn with_earlier(&self, later: usize, neighbours: &[usize]) -> Vec<(Option<Junction>, usize)> {
        let own = &self.solids[later];
        let hiding = neighbours.iter().map(|&it| &self.solids[it]);
        let hiding = hiding.filter(|it| it.solid.hides_inside && !own.solid.shows_hidden);
        let hiding = hiding.filter_map(|it| it.sphere);
        let mut hiding = Vec::from_iter(hiding.filter(|it| !self.view.eye_is_within(it.1, it.0)));
        // The nearest hide most, and so end the search soonest.
        let center = own.bounds.center();
        hiding.sort_by_cached_key(|it| it.0.distance_squared(center).to_bits());

        let meet = |&earlier: &usize| {
            let (junction, work) = self.junction([earlier, later], &hiding);
            let points = junction.point_count();
            ((points > 0).then_some(junction), WORK_PER_PAIR + work + WORK_PER_POINT * points)
        };
        let earlier = &neighbours[..neighbours.partition_point(|&it| it < later)];
        earlier.par_iter().with_min_len(16).map(meet).collect()
    }

    /// Returns the junction of two solids, and the work on their meshes. It may lack what is inside
    /// the `hiding` spheres.
    fn junction(&self, solids: [usize; 2], hiding: &[Sphere]) -> (Junction, usize) {
        let pair @ [earlier, later] = solids.map(|it| &self.solids[it]);
        let none = Junction { solids, lines: Vec::new(), feet: Vec::new(), is_imprecise: false };
        if let Some(spheres) = earlier.sphere.zip(later.sphere)
            && let Some(lines) = circle(spheres.into(), hiding, &self.view)
        {
            return (Junction { lines, ..none }, 0);
        }
        let overlap =
            (later.bounds.max - earlier.bounds.min).min(earlier.bounds.max - later.bounds.min);
        let pixel = self.view.pixel(later.bounds.intersection(earlier.bounds).center());
        if overlap.min_element() <= MIN_OVERLAP * pixel && !may_stand_on(pair, overlap) {
            return (none, 0);
        }
        let MeshJunction { segments, feet, is_imprecise, work } =
            MeshJunction::new(pair, &self.view);
        let [lines, feet] = [segments, feet].map(|segments| join(&segments, &self.view));
        (Junction { solids, lines, feet, is_imprecise }, work)
    }

    /// Replaces the lines that the meshes misplace by those of the true surfaces.
    fn refine(&self, junctions: &mut [Junction]) {
        let mut cost = 0;
        let chosen = junctions.iter_mut().filter(|junction| {
            let surfaces = junction.solids.map(|it| &self.solids[it].solid.placed.surface);
            if !junction.is_imprecise || surfaces.iter().all(|it| !it.is_adaptive()) {
                return false;
            }
            let is_quick = surfaces.iter().all(|it| it.is_only_patches() || it.is_faceted());
            cost += if is_quick { 1 } else { TESSELLATED_PAIR_COST };
            cost <= MAX_TRUE_JUNCTIONS
        });
        Vec::from_iter(chosen).into_par_iter().for_each(|junction| {
            if let Some(segments) =
                true_junction(junction.solids.map(|it| &self.solids[it]), &self.view)
            {
                junction.lines = join(&segments, &self.view);
            }
        });
    }

    /// Removes what lies along a later junction, or along an edge of a later solid. The later line is
    /// kept because no face that it lies on can hide it.
    fn remove_repeats(&self, junctions: &mut [Junction]) {
        let segments_of =
            |chains: &[EdgeChain]| Vec::from_iter(chains.iter().flat_map(EdgeChain::segments));
        let count: usize = junctions.iter().map(Junction::point_count).sum();
        if self.solids.len() < 3 || count == 0 || count > MAX_COMPARED_SEGMENTS {
            return;
        }
        // A line is ranked by its later solid and then by its earlier one. An edge ranks just below
        // the junctions of its solid with earlier ones.
        let rank = |junction: &Junction| (junction.solids[1], Some(junction.solids[0]));
        let lines = junctions.iter().flat_map(|junction| {
            let chains = junction.lines.iter().chain(&junction.feet);
            chains.flat_map(EdgeChain::segments).map(move |ends| (ends, rank(junction)))
        });
        let edges = (self.solids.iter().enumerate()).flat_map(|(index, solid)| {
            solid.edge_segments().map(move |ends| (ends, (index, None)))
        });
        let (segments, ranks): (Vec<Segment>, Vec<_>) =
            lines.chain(edges.take(MAX_COMPARED_SEGMENTS)).unzip();
        let all = SegmentSet::new(segments);
        junctions.par_iter_mut().for_each(|junction| {
            let is_flat = |&it: &usize| self.solids[it].solid.placed.surface.is_faceted();
            let distance =
                if junction.solids.iter().all(is_flat) { FLAT_DISTANCE } else { CURVED_DISTANCE };
            let own = rank(junction);
            for chains in [&mut junction.lines, &mut junction.feet] {
                let whole = segments_of(chains);
                let left = whole.iter().flat_map(|&it| {
                    all.subtract_some_from(it, &self.view, distance, |it| ranks[it] > own)
                });
                let left = Vec::from_iter(left);
                if left != whole {
                    *chains = join(&left, &self.view);
                }
            }
        });
    }
}

/// Whether the earlier of two solids that only touch, with this `overlap` of their boxes along each
/// axis, may have an edge inside a face of the later one. Two cubes of a grid have none.
fn may_stand_on([earlier, later]: [&IndexedSolid; 2], overlap: DVec3) -> bool {
    let is_block = |it: &IndexedSolid| {
        let corners = it.bounds.corners();
        it.solid.mesh.triangles.len() == 12
            && it.edge_segments().flatten().all(|end| corners.contains(&end))
    };
    let (axis, slack) = (overlap.min_position(), 1e-9 * later.bounds.size());
    let has_margin = (earlier.bounds.min - later.bounds.min).cmpgt(slack)
        | (later.bounds.max - earlier.bounds.max).cmpgt(slack);
    let is_line = (0..3).any(|other| other != axis && overlap[other] <= slack[other]);
    let is_inset = (0..3).any(|other| other != axis && has_margin.test(other));
    later.solid.is_opaque
        && later.solid.mesh.deviation.is_empty()
        && !is_line
        && (is_inset || !(is_block(earlier) && is_block(later)))
}
