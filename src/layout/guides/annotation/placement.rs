//! Places leaders clear of the obstacles and of each other.
//!
//! This is point-feature label placement by local search. Each label has a list of candidate
//! positions, with a cost for each and for each pair that conflicts. Labels take their best
//! candidate in turn until none gains, and two that still conflict are then moved together. Costs
//! are in CSS pixels of leader.

use glam::DVec2;

use super::convex::{Convex, Footprint, distance_to_segment, segments_cross};
use super::leader::{Leader, Ray};
use super::obstacles::{ObstacleKind, Obstacles};
use crate::base::Rect;
use crate::scene::Object;

/// How many clear positions are tried on each ray.
const POSITIONS_PER_RAY: usize = 4;

/// These bound the time that a hopeless crowd of labels takes.
const MAX_ROUNDS: usize = 8;
const MAX_PAIR_MOVES: usize = 200;

/// The gap that a label keeps from the part, in ems, and from lines and labels, in CSS pixels.
const PART_GAP: f64 = 0.8;
const GAP: f64 = 4.0;

const LABEL_ON_LABEL_COST: f64 = 1e4;
const LINE_ON_LABEL_COST: f64 = 5e3;
const LEADERS_CROSS_COST: f64 = 3e3;
const LABEL_ON_PART_COST: f64 = 800.0;
const LEADERS_TOUCH_COST: f64 = 150.0;
const SHARP_CROSSING_COST: f64 = 120.0;
const LINE_CROSSING_COST: f64 = 45.0;

/// The cost of each pixel that a leader runs over another part, or along a line.
const OVER_PART_COST: f64 = 2.0;
const ALONG_LINE_COST: f64 = 4.0;

struct Candidate {
    ray: Ray,
    length: f64,
    center: DVec2,
    footprint: Footprint,
    /// The box of the label, with a gap round it.
    label: Convex,
    /// The bounds of the label and its lines.
    bounds: Rect,
    /// That of the candidate alone.
    cost: f64,
}

/// Returns the objects of each leader. Each must have at least one ray.
pub fn place_leaders(leaders: &[Leader], obstacles: &Obstacles) -> Vec<Vec<Object>> {
    let candidates: Vec<_> = leaders.iter().map(|it| candidates(it, obstacles)).collect();
    let mut search = Search { candidates: &candidates, chosen: Vec::new() };
    search.run();
    let drawn = |(index, leader): (usize, &Leader)| {
        let Candidate { ray, length, .. } = search.current(index);
        leader.drawn(ray, *length)
    };
    leaders.iter().enumerate().map(drawn).collect()
}

/// Returns the positions that a label may take, cheapest first.
fn candidates(leader: &Leader, obstacles: &Obstacles) -> Vec<Candidate> {
    let (footprint, mut candidates) = (leader.footprint(), Vec::new());
    let part_gap = if leader.end.is_some() { PART_GAP * leader.label.size } else { GAP };
    for ray in &leader.rays {
        let origin = ray.tip + leader.to_center(ray.direction);
        // The lengths of leader at which the label is on each obstacle.
        let blocked = obstacles.all.iter().filter_map(|it| {
            let gap = if it.kind.is_subject() { part_gap } else { GAP };
            Some((it.shape.sweep(origin, ray.direction, footprint.grown(gap))?, it.kind))
        });
        let mut blocked: Vec<_> = blocked.collect();
        blocked.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        let first_clear = |from: f64| {
            let pass = |at: f64, &([enter, leave], _): &([f64; 2], _)| {
                if enter < at { at.max(leave) } else { at }
            };
            blocked.iter().fold(from, pass)
        };
        let step = 1.2 * footprint.support(ray.direction) + GAP;
        let mut lengths = vec![ray.length.unwrap_or(leader.min_length())];
        // A label with no line must stay beside its point.
        if ray.length.is_none() && leader.end.is_some() {
            let clear = std::iter::successors(Some(first_clear(lengths[0])), |last| {
                Some(first_clear(last + step))
            });
            lengths.extend(clear.take(POSITIONS_PER_RAY));
            lengths.dedup();
        }
        for length in lengths {
            let covered =
                blocked.iter().filter(|([enter, leave], _)| *enter < length && length < *leave);
            let cover_cost = covered.map(|&(_, kind)| match kind {
                ObstacleKind::Surface | ObstacleKind::Interior => LABEL_ON_PART_COST,
                ObstacleKind::Curve => 2.0 * LABEL_ON_PART_COST,
                ObstacleKind::Line => LINE_ON_LABEL_COST,
                ObstacleKind::Text => LABEL_ON_LABEL_COST,
            });
            let center = origin + ray.direction * length;
            let label = footprint.bounds(center);
            let cost = ray.cost
                + length
                + cover_cost.fold(0.0, f64::max)
                + leader_cost(ray, length, obstacles)
                + obstacles.overflow_cost(label);
            let bounds = label.including(ray.tip).including(start_of(ray)).expanded(GAP);
            let label = Convex::polygon(label.expanded(GAP / 2.0).corners().into());
            candidates.push(Candidate {
                ray: *ray,
                length,
                center,
                footprint,
                label,
                bounds,
                cost,
            });
        }
    }
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    candidates
}

/// Returns the cost of what the line of a leader passes over.
pub fn leader_cost(ray: &Ray, length: f64, obstacles: &Obstacles) -> f64 {
    let (start, end) = (start_of(ray), ray.tip + ray.direction * length);
    let to_tip = start.distance(ray.tip);
    let costs = obstacles.all.iter().filter_map(|obstacle| {
        let [enter, leave] = obstacle.shape.clip([start, end], 2.0)?;
        // It has to leave whatever it points at.
        let is_beyond_tip = enter > to_tip + 1.0;
        Some(match obstacle.kind {
            ObstacleKind::Text => LINE_ON_LABEL_COST,
            ObstacleKind::Line => {
                ALONG_LINE_COST * (leave - enter - 8.0).max(0.0)
                    + if is_beyond_tip { LINE_CROSSING_COST } else { 0.0 }
            }
            _ if is_beyond_tip => OVER_PART_COST * (leave - enter),
            _ => 0.0,
        })
    });
    costs.sum()
}

fn start_of(ray: &Ray) -> DVec2 {
    ray.across.map_or(ray.tip, |(start, _)| start)
}

impl Candidate {
    fn leader(&self) -> [DVec2; 2] {
        [self.ray.tip, self.ray.tip + self.ray.direction * self.length]
    }

    /// Returns the leader together with the dimension line that it continues.
    fn whole_line(&self) -> [DVec2; 2] {
        [start_of(&self.ray), self.leader()[1]]
    }

    fn conflict_cost(&self, other: &Self) -> f64 {
        if !self.bounds.overlaps(other.bounds) {
            return 0.0;
        }
        let both = Footprint {
            half_size: self.footprint.half_size + other.footprint.half_size,
            radius: self.footprint.radius + other.footprint.radius,
        };
        let cost_if = |condition: bool, cost: f64| if condition { cost } else { 0.0 };
        let line_cost = |a: &Self, b: &Self| {
            let is_on_label = match b.footprint.radius {
                0.0 => b.label.clip(a.whole_line(), 0.0).is_some(),
                radius => distance_to_segment(b.center, a.whole_line()) < radius + GAP / 2.0,
            };
            let is_near = |point| distance_to_segment(point, a.whole_line()) < 1.5 * GAP;
            cost_if(is_on_label, LINE_ON_LABEL_COST)
                + cost_if(b.leader().into_iter().any(is_near), LEADERS_TOUCH_COST)
        };
        // Diameters that cross at a sharp angle are hard to tell apart.
        let are_diameters_crossed = segments_cross(self.whole_line(), other.whole_line());
        let sharpness = (4.0 * self.ray.direction.dot(other.ray.direction).abs() - 3.0).max(0.0);
        cost_if(are_diameters_crossed, SHARP_CROSSING_COST * sharpness)
            + cost_if(both.distance(self.center - other.center) < GAP, LABEL_ON_LABEL_COST)
            + cost_if(segments_cross(self.leader(), other.leader()), LEADERS_CROSS_COST)
            + line_cost(self, other)
            + line_cost(other, self)
    }
}

struct Search<'a> {
    candidates: &'a [Vec<Candidate>],
    /// The index of the candidate of each label that has one yet.
    chosen: Vec<usize>,
}

impl<'a> Search<'a> {
    fn run(&mut self) {
        let count = self.candidates.len();
        for label in 0..count {
            self.chosen.push(self.best_for(label));
        }
        let mut pair_moves = 0;
        for _ in 0..MAX_ROUNDS {
            let before = self.chosen.clone();
            for label in 0..count {
                self.chosen[label] = self.best_for(label);
            }
            for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
                if pair_moves < MAX_PAIR_MOVES
                    && self.current(a).conflict_cost(self.current(b)) >= LEADERS_CROSS_COST
                {
                    pair_moves += 1;
                    [self.chosen[a], self.chosen[b]] = self.best_for_pair([a, b]);
                }
            }
            if self.chosen == before {
                break;
            }
        }
    }

    fn current(&self, label: usize) -> &'a Candidate {
        &self.candidates[label][self.chosen[label]]
    }

    /// Returns the cost of `candidate` among all labels but those that are `moving`. It stops
    /// counting at `bound`.
    fn cost(&self, candidate: &Candidate, moving: &[usize], bound: f64) -> f64 {
        let mut cost = candidate.cost;
        for other in (0..self.chosen.len()).filter(|it| !moving.contains(it)) {
            if cost >= bound {
                break;
            }
            cost += candidate.conflict_cost(self.current(other));
        }
        cost
    }

    fn best_for(&self, label: usize) -> usize {
        let mut best = (f64::INFINITY, 0);
        for (index, candidate) in self.candidates[label].iter().enumerate() {
            let cost = self.cost(candidate, &[label], best.0);
            if cost < best.0 {
                best = (cost, index);
            }
        }
        best.1
    }

    fn best_for_pair(&self, pair: [usize; 2]) -> [usize; 2] {
        let [first, second] = pair.map(|label| {
            let costs = self.candidates[label].iter().map(|it| self.cost(it, &pair, f64::INFINITY));
            costs.zip(&self.candidates[label]).collect::<Vec<_>>()
        });
        let mut best = (f64::INFINITY, [0; 2]);
        for (i, (first_cost, a)) in first.iter().enumerate() {
            for (j, (second_cost, b)) in second.iter().enumerate() {
                if first_cost + second_cost < best.0 {
                    let cost = first_cost + second_cost + a.conflict_cost(b);
                    best = if cost < best.0 { (cost, [i, j]) } else { best };
                }
            }
        }
        best.1
    }
}
