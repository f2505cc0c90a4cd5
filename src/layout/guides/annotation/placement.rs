//! Places leaders clear of the obstacles and of each other.
//!
//! This is point-feature label placement by local search. Each label has a list of candidate
//! positions, with a cost for each and for each pair that conflicts. Labels take their best
//! candidate in turn until none gains. Conflicts that remain are weighted more and more, until a
//! neighbour gives way: Morris's breakout method (1993). Costs are in CSS pixels of leader.

use std::collections::BTreeMap;

use glam::DVec2;

use super::convex::{Convex, Footprint, distance_to_segment, segments_cross};
use super::leader::{Leader, Ray};
use super::obstacles::{Obstacle, ObstacleKind, Obstacles};
use crate::base::Rect;
use crate::scene::Object;

/// How many clear positions are tried on each ray.
const POSITIONS_PER_RAY: usize = 6;

/// These bound the time that a hopeless crowd of labels takes.
const MAX_ROUNDS: usize = 4;
const MAX_BREAKOUT_MOVES: usize = 1000;

/// The gap that a label keeps from the part, in ems, and from lines and labels, in CSS pixels.
const PART_GAP: f64 = 0.8;
const GAP: f64 = 4.0;

/// A line touches whatever is this close to it, in CSS pixels.
const TOUCH: f64 = 2.0;

const LABEL_ON_LABEL_COST: f64 = 1e4;
const LINE_ON_LABEL_COST: f64 = 5e3;
const LEADERS_CROSS_COST: f64 = 3e3;
const LABEL_ON_PART_COST: f64 = 2.5e3;
const LEADERS_TOUCH_COST: f64 = 150.0;
const SHARP_CROSSING_COST: f64 = 120.0;
const GLANCING_COST: f64 = 100.0;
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
    let search = Search::run(&candidates);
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
                ObstacleKind::Curve => 1.5 * LABEL_ON_PART_COST,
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
    let (mut cost, mut over_parts) = (0.0, 0.0);
    for Obstacle { kind, shape } in &obstacles.all {
        let Some([enter, leave]) = shape.clip([start, end], TOUCH) else { continue };
        let (is_before_tip, is_beyond_tip) = (leave < to_tip - 1.0, enter > to_tip + 1.0);
        match kind {
            ObstacleKind::Text => cost += LINE_ON_LABEL_COST,
            ObstacleKind::Line => {
                cost += ALONG_LINE_COST * (leave - enter - 4.0 * TOUCH).max(0.0);
                cost += if is_before_tip || is_beyond_tip { LINE_CROSSING_COST } else { 0.0 };
            }
            _ if is_beyond_tip => over_parts += leave - enter,
            // It has to leave whatever it points at, but should not graze an edge of that.
            _ => {
                let sines =
                    shape.normals_near(ray.tip, TOUCH).map(|it| it.dot(ray.direction).abs());
                let glance = sines.reduce(f64::max).map_or(0.0, |sine| (1.0 - 1.5 * sine).max(0.0));
                cost += GLANCING_COST * glance;
            }
        }
    }
    cost + (OVER_PART_COST * over_parts).min(LABEL_ON_PART_COST / 4.0)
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
    /// How many times each pair of labels, the greater first, has been found in conflict. A label
    /// that is displaced is in conflict with itself.
    strikes: BTreeMap<[usize; 2], u32>,
}

impl<'a> Search<'a> {
    fn run(candidates: &'a [Vec<Candidate>]) -> Self {
        let mut search = Self { candidates, chosen: Vec::new(), strikes: BTreeMap::new() };
        for label in 0..candidates.len() {
            search.chosen.push(search.best_for(label));
        }
        search.descend();
        search.break_out();
        search.descend();
        search
    }

    /// Moves each label in turn to its best candidate, until none moves.
    fn descend(&mut self) {
        for _ in 0..MAX_ROUNDS {
            let before = self.chosen.clone();
            for label in 0..before.len() {
                self.chosen[label] = self.best_for(label);
            }
            if self.chosen == before {
                break;
            }
        }
    }

    /// Moves the labels that conflict until none does, and keeps the best arrangement that it meets.
    fn break_out(&mut self) {
        let (mut best, mut moves) = ((f64::INFINITY, Vec::new()), 0);
        loop {
            let pairs = (0..self.chosen.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
            let mut total: f64 = (0..self.chosen.len()).map(|it| self.current(it).cost).sum();
            let displaced =
                (0..self.chosen.len()).filter(|&it| self.is_displaced(it, self.current(it)));
            let mut conflicts: Vec<_> = displaced.map(|label| [label; 2]).collect();
            for [a, b] in pairs {
                let cost = self.current(a).conflict_cost(self.current(b));
                total += cost;
                conflicts.extend((cost >= LEADERS_CROSS_COST).then_some([a, b]));
            }
            if total < best.0 {
                best = (total, self.chosen.clone());
            }
            if conflicts.is_empty() || moves >= MAX_BREAKOUT_MOVES {
                break;
            }
            for pair in conflicts.into_iter().take(MAX_BREAKOUT_MOVES / 2) {
                *self.strikes.entry(pair).or_default() += 1;
                pair.into_iter().for_each(|label| self.chosen[label] = self.best_for(label));
                moves += 2;
            }
        }
        self.chosen = best.1;
        self.strikes.clear();
    }

    fn current(&self, label: usize) -> &'a Candidate {
        &self.candidates[label][self.chosen[label]]
    }

    /// Whether a candidate is far worse than the label's best, as one that covers the part is.
    fn is_displaced(&self, label: usize, candidate: &Candidate) -> bool {
        candidate.cost > self.candidates[label][0].cost + LABEL_ON_PART_COST / 2.0
    }

    fn strikes(&self, a: usize, b: usize) -> f64 {
        self.strikes.get(&[a.max(b), a.min(b)]).map_or(0.0, |&count| count.into())
    }

    fn best_for(&self, label: usize) -> usize {
        let mut best = (f64::INFINITY, 0);
        for (index, candidate) in self.candidates[label].iter().enumerate() {
            let mut cost = candidate.cost;
            if self.is_displaced(label, candidate) {
                cost += LEADERS_CROSS_COST * self.strikes(label, label);
            }
            for other in (0..self.chosen.len()).filter(|&other| other != label) {
                if cost >= best.0 {
                    break;
                }
                let conflict = candidate.conflict_cost(self.current(other));
                cost += conflict;
                if conflict >= LEADERS_CROSS_COST {
                    cost += conflict * self.strikes(label, other);
                }
            }
            if cost < best.0 {
                best = (cost, index);
            }
        }
        best.1
    }
}
