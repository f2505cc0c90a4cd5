//! Searches all pairs of faces of two sets of surfaces for where they meet.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;

use super::budget::IntersectionBudget;
use super::chain::Chain;
use super::cubic::Cubic;
use super::face_pair::{CommonPoint, Contact, FacePair};
use super::face_set::{FaceId, FaceSet, PlacedSurface};
use super::findings::{Findings, SurfaceIntersection};
use super::scaling::balancing_scale;
use super::tolerances::Tolerances;
use super::triangle::TriangleIntersection;
use crate::base::Bounds;
use crate::base::error::Diagnostic;

/// How many times a seed that lands beyond the border of a face is reflected back.
const MAX_REFLECTIONS: usize = 2;

/// Intersects the true surfaces, to about 1e-7 of the size of the smaller set.
pub fn intersect_surfaces(
    surfaces: [&[PlacedSurface]; 2],
    budget: &IntersectionBudget,
) -> Result<SurfaceIntersection, Diagnostic> {
    let scale = balancing_scale(surfaces.map(PlacedSurface::bounds_of));
    let [first, second] = surfaces.map(|surfaces| PlacedSurface::scaled(surfaces, scale));
    let findings = search([&first, &second], true, budget);
    budget.check()?;
    Ok(findings.map(|it| it.into_intersection(scale.recip())).unwrap_or_default())
}

/// Returns the curves along which the surfaces pass through each other, without those along which
/// they only touch. Returns `None` if the budget runs out.
pub(super) fn crossing_pieces(
    surfaces: [&[PlacedSurface]; 2],
    budget: &IntersectionBudget,
) -> Option<Vec<Cubic>> {
    let findings = search(surfaces, false, budget).filter(|_| !budget.is_exhausted())?;
    Some(findings.into_chains().0.into_iter().flat_map(|chain| chain.pieces).collect())
}

/// Returns `None` if either set is empty.
fn search(
    surfaces: [&[PlacedSurface]; 2],
    follows_tangency: bool,
    budget: &IntersectionBudget,
) -> Option<Findings> {
    let bounds = Some(surfaces.map(PlacedSurface::bounds_of))
        .filter(|it| it.iter().all(|it| it.is_finite()))?;
    let sets = surfaces.map(|surfaces| FaceSet::new(surfaces, bounds, budget));
    let with = |tolerances: Tolerances| {
        let found = Findings {
            tolerances,
            border_error: sets[0].border_error.max(sets[1].border_error),
            pieces: Vec::new(),
            points: Vec::new(),
            is_coincident: false,
        };
        let branches = BTreeMap::new();
        let mut search = Search { sets: &sets, budget, follows_tangency, branches, found };
        search.run();
        // Traced pieces come first, and so are kept where they overlap the segments of flat faces.
        let traced = search.branches.into_values().flatten().flat_map(|(_, branch)| branch.pieces);
        Findings { pieces: traced.chain(search.found.pieces).collect(), ..search.found }
    };
    let found = with(Tolerances::new(bounds));
    let are_apart = found.pieces.is_empty() && found.points.is_empty() && !found.is_coincident;
    Some(if are_apart && follows_tangency { with(found.tolerances.loosened()) } else { found })
}

/// A place from which to look for the intersection of two faces.
#[derive(Clone, Copy)]
struct Seed {
    faces: [FaceId; 2],
    point: DVec3,
    /// The direction of a branch that ends here, or zero.
    heading: DVec3,
    /// How far away the intersection may be.
    reach: f64,
}

struct Search<'a> {
    sets: &'a [FaceSet; 2],
    budget: &'a IntersectionBudget,
    follows_tangency: bool,
    /// What has been traced on each pair of faces, with its bounds.
    branches: BTreeMap<[FaceId; 2], Vec<(Bounds, Chain)>>,
    found: Findings,
}

impl Search<'_> {
    fn run(&mut self) {
        let [first, second] = self.sets;
        let mut tried = BTreeSet::new();
        for (a, element) in first.elements().iter().enumerate() {
            if self.budget.is_exhausted() {
                return;
            }
            for b in second.elements_in(element.bounds(self.found.tolerances.gap)) {
                let mut seeds = Vec::from_iter(self.compare([a, b], &mut tried));
                while let Some(seed) = seeds.pop().filter(|_| !self.budget.is_exhausted()) {
                    self.follow(seed, &mut seeds);
                }
            }
        }
    }

    /// Intersects two elements if they are flat, and otherwise returns a seed if they are close.
    ///
    /// Elements that are close without crossing are many, so each gives one seed for each face of
    /// the other set. `tried` holds those, as the element's set and index, and the face.
    fn compare(
        &mut self,
        indices: [usize; 2],
        tried: &mut BTreeSet<(usize, usize, FaceId)>,
    ) -> Option<Seed> {
        self.budget.spend(1);
        let elements @ [a, b] = [0, 1].map(|set| &self.sets[set].elements()[indices[set]]);
        let margin = a.deviation + b.deviation + self.found.tolerances.gap;
        if !a.triangle.plane_is_near(&b.triangle, margin)
            || !b.triangle.plane_is_near(&a.triangle, margin)
        {
            return None;
        }
        let faces = [0, 1].map(|set| self.sets[set].face_id(indices[set]));
        let diameters = elements.map(|it| it.triangle.side_range()[1]);
        let smaller = usize::from(diameters[1] < diameters[0]);
        let (own, other) = (&elements[smaller].triangle, &elements[1 - smaller].triangle);
        let nearest = || own.nearest_point(other.nearest_point(own.centroid()));
        let intersection = a.triangle.intersect(&b.triangle, self.found.tolerances.gap);
        if a.is_flat() && b.is_flat() {
            match intersection {
                TriangleIntersection::Segment(ends) => self.found.pieces.push(Cubic::line(ends)),
                TriangleIntersection::Coplanar => {
                    let centroid = own.centroid();
                    self.found.is_coincident |=
                        other.nearest_point(centroid).distance(centroid) <= margin;
                }
                TriangleIntersection::None => {}
            }
            return None;
        }
        let point = match intersection {
            TriangleIntersection::Segment([start, end]) => start.midpoint(end),
            _ => tried.insert((smaller, indices[smaller], faces[1 - smaller])).then(nearest)?,
        };
        Some(Seed { faces, point, heading: DVec3::ZERO, reach: diameters[smaller] + margin })
    }

    /// Traces the branch near `seed` if it is new, and adds `seeds` for the faces at its ends.
    fn follow(&mut self, seed: Seed, seeds: &mut Vec<Seed>) {
        let faces = [0, 1].map(|set| self.sets[set].face(seed.faces[set]));
        let tolerances = self.found.tolerances;
        let pair = FacePair { faces, tolerances: &tolerances, budget: self.budget };
        let Some(start) = Self::land(&pair, seed) else { return };
        match start.contact {
            Contact::Coincident => return self.found.is_coincident = true,
            Contact::Isolated => return self.found.points.push(start.point),
            Contact::Tangent | Contact::Osculating if !self.follows_tangency => return,
            _ if self.is_traced(seed.faces, &start) => return,
            _ => {}
        }
        let branch = pair.trace(start).simplified(self.found.tolerances.accuracy / 2.0);
        if branch.pieces.is_empty() {
            return self.found.points.push(start.point);
        }
        let reach = self.found.tolerances.accuracy + 2.0 * self.found.border_error;
        for (point, heading) in branch.ends().into_iter().filter(|_| !branch.is_closed) {
            let [first, second] = self.sets.each_ref().map(|set| set.faces_near(point, reach));
            let pairs = first.iter().flat_map(|&a| second.iter().map(move |&b| [a, b]));
            let pairs = pairs.filter(|faces| !matches!(faces, [FaceId::Flat(_), FaceId::Flat(_)]));
            seeds.extend(pairs.map(|faces| Seed { faces, point, heading, reach: 8.0 * reach }));
        }
        let bounds = branch.bounds(self.found.tolerances.contact_radius);
        self.branches.entry(seed.faces).or_default().push((bounds, branch));
    }

    /// Returns a point near `seed` that is within the borders of both faces.
    fn land(pair: &FacePair, Seed { mut point, heading, reach, .. }: Seed) -> Option<CommonPoint> {
        for _ in 0..=MAX_REFLECTIONS {
            let found = pair.converge(point, heading, reach)?;
            if pair.contains(&found) {
                return Some(found);
            } else if found.overshoot.length() > reach {
                break;
            }
            point = found.point - 2.0 * found.overshoot;
        }
        None
    }

    fn is_traced(&self, faces: [FaceId; 2], start: &CommonPoint) -> bool {
        let distance = match start.contact {
            Contact::Transversal => 8.0 * self.found.tolerances.accuracy,
            contact => contact.uncertainty(&self.found.tolerances),
        };
        let branches = self.branches.get(&faces).map_or(&[][..], Vec::as_slice);
        self.budget.spend(branches.len() / 16);
        let near = branches.iter().filter(|it| it.0.clamp(start.point) == start.point);
        near.inspect(|(_, branch)| self.budget.spend(branch.pieces.len() / 8))
            .any(|(_, branch)| branch.pieces.iter().any(|it| it.is_near(start.point, distance)))
    }
}
