//! Arranges linear dimensions in rows outside the part, as ISO 129 advises: shorter ones inside
//! longer ones, so that lines do not cross, and chains in line.

use glam::DVec2;

use super::linear::{Linear, Terminator};
use super::obstacles::{ObstacleKind, Obstacles};
use crate::scene::DimensionOffset;

/// Ends of dimension lines that are this close are the same point.
const TOUCH: f64 = 0.75;

/// The space in a row beside its text, and what the first row gets besides, in ems.
const ROW_PADDING: f64 = 0.9;
const FIRST_ROW_PADDING: f64 = 0.3;

/// Returns the one of `sides` with the shortest extension lines, in the first row of that side.
pub fn nearest_side<'a>(sides: Vec<Linear<'a>>, obstacles: &Obstacles) -> Option<Linear<'a>> {
    let in_first_row = |mut linear: Linear<'a>| {
        let size = linear.annotation.label.as_ref().map_or(0.0, |label| label.size);
        let gap = row_spacing(&linear) + FIRST_ROW_PADDING * size;
        linear.set_level(outline_level(&linear, obstacles) + gap);
        let is_cut_off = |it: &Linear| {
            !obstacles.limits.contains(it.middle() + it.normal * row_spacing(it) / 2.0)
        };
        // In a close view, the part may reach past the edge of the picture.
        let mut penalty = 0.0;
        if is_cut_off(&linear) {
            linear.set_level(linear.feet_level() + gap);
            penalty = if is_cut_off(&linear) { 2e4 } else { 1e4 };
        }
        // Of two equal sides, the top or the right is taken.
        let bias = linear.normal.dot(DVec2::new(2.0, 4.0));
        (linear.lengths[0] + linear.lengths[1] + 2.0 * linear.jog() + penalty - bias, linear)
    };
    sides.into_iter().map(in_first_row).min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
}

/// Moves each dimension that `is_automatic` outward from its first row, until it is clear of the
/// others and of text.
pub fn stack(linears: &mut [Linear], is_automatic: &[bool], obstacles: &Obstacles) {
    let (mut waiting, fixed): (Vec<_>, Vec<_>) =
        (0..linears.len()).partition(|&it| is_automatic[it]);
    waiting.sort_by(|&a, &b| linears[a].length().total_cmp(&linears[b].length()));
    let mut stacked: Vec<usize> = Vec::new();
    for chain in chains(linears, waiting) {
        let normal = linears[chain[0]].normal;
        let level_of = |linear: &Linear| normal.dot(linear.middle());
        let spacing = chain.iter().map(|&it| row_spacing(&linears[it])).fold(0.0, f64::max);
        let mut level = chain.iter().map(|&it| level_of(&linears[it])).fold(f64::MIN, f64::max);
        let shares_span = |other: &&Linear| {
            other.normal.dot(normal).abs() > 0.99
                && chain.iter().any(|&it| needs_own_row(&linears[it], other))
        };
        let inner = stacked.iter().map(|&it| &linears[it]).filter(|it| it.normal.dot(normal) > 0.0);
        for other in inner.filter(shares_span) {
            level = level.max(level_of(other) + spacing.max(row_spacing(other)));
        }
        // The levels that it must not come near, from the inside out.
        let fixed = fixed.iter().map(|&it| &linears[it]).filter(shares_span);
        let mut taken: Vec<_> = fixed.map(|it| [level_of(it); 2]).collect();
        let texts = obstacles.all.iter().filter(|it| it.kind == ObstacleKind::Text);
        for text in texts.map(|it| &it.shape) {
            let is_in_span = |&index: &usize| {
                let along = linears[index].along;
                overlap(span(&linears[index], along), [-text.support(-along), text.support(along)])
            };
            if chain.iter().any(is_in_span) {
                taken.push([-text.support(-normal), text.support(normal)]);
            }
        }
        taken.sort_by(|a, b| a[0].total_cmp(&b[0]));
        for [low, high] in taken {
            if level > low - 0.8 * spacing && level < high + 0.8 * spacing {
                level = high + spacing;
            }
        }
        for &index in &chain {
            let linear = &mut linears[index];
            linear.set_level(linear.normal.dot(linear.middle()) + level - level_of(linear));
        }
        stacked.extend(chain);
    }
}

/// Returns how each end of a dimension is marked if it is too short for arrows inside.
pub fn terminators(linear: &Linear, all: &[Linear]) -> [Terminator; 2] {
    let [start, end] = linear.ends();
    [(start, -linear.along), (end, linear.along)].map(|(end, outward)| {
        let continues = |other: &&Linear| {
            other.ends().iter().any(|it| it.distance(end) < TOUCH)
                && (other.middle() - end).normalize_or_zero().dot(outward) > 0.99
        };
        match all.iter().find(continues).map(Linear::outside_arrow) {
            None => Terminator::OutsideArrow,
            Some(None) => Terminator::Shared,
            Some(Some(_)) => Terminator::Dot,
        }
    })
}

/// Returns the range that a dimension line covers along a unit vector.
pub fn span(linear: &Linear, along: DVec2) -> [f64; 2] {
    let [a, b] = linear.ends().map(|end| end.dot(along));
    [a.min(b), a.max(b)]
}

pub fn overlap(a: [f64; 2], b: [f64; 2]) -> bool {
    a[1].min(b[1]) - a[0].max(b[0]) > TOUCH
}

/// Groups the dimensions that follow each other end to end. `waiting` is in order of length, and so
/// is the result, by the longest member of each chain.
fn chains(linears: &[Linear], mut waiting: Vec<usize>) -> Vec<Vec<usize>> {
    let mut chains = Vec::new();
    while !waiting.is_empty() {
        let mut chain = vec![waiting.remove(0)];
        let first = &linears[chain[0]];
        // Positions are compared along the extension lines, which may be oblique.
        let across = first.extensions[0].perp();
        let mut covered = span(first, across);
        loop {
            let continues = |&index: &usize| {
                let (next, [low, high]) = (&linears[index], span(&linears[index], across));
                next.normal.dot(first.normal) > 0.999
                    && next.extensions[0].dot(first.extensions[0]) > 0.999
                    && ((low - covered[1]).abs() < TOUCH || (high - covered[0]).abs() < TOUCH)
            };
            let Some(position) = waiting.iter().position(continues) else { break };
            let [low, high] = span(&linears[waiting[position]], across);
            covered = [covered[0].min(low), covered[1].max(high)];
            chain.push(waiting.remove(position));
        }
        chains.push(chain);
    }
    let longest =
        |chain: &[usize]| chain.iter().map(|&it| linears[it].length()).fold(0.0, f64::max);
    chains.sort_by(|a, b| longest(a).total_cmp(&longest(b)));
    chains
}

/// Whether two parallel dimensions would run into each other in one row.
fn needs_own_row(linear: &Linear, other: &Linear) -> bool {
    let across = linear.extensions[0].perp();
    let reach = |it: &Linear| {
        let tail = it.outside_arrow().map_or(0.0, |arrow| 2.0 * arrow.length);
        let [low, high] = span(it, across);
        [low - tail, high + tail]
    };
    overlap(reach(linear), reach(other))
}

/// Returns how far the parts that a dimension spans reach along its normal.
fn outline_level(linear: &Linear, obstacles: &Obstacles) -> f64 {
    let across = linear.extensions[0].perp();
    let [a, b] = linear.feet.map(|foot| foot.dot(across));
    let spanned = obstacles.subject().filter(|part| {
        part.support(across) > a.min(b) - TOUCH && -part.support(-across) < a.max(b) + TOUCH
    });
    spanned.map(|part| part.support(linear.normal)).fold(linear.feet_level(), f64::max)
}

fn row_spacing(linear: &Linear) -> f64 {
    let label = linear.annotation.label.as_ref();
    label.map_or(DimensionOffset::DEFAULT, |it| it.box_size().y + ROW_PADDING * it.size)
}
