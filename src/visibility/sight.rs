//! From the triangles in front of a wire to the runs in which it looks the same.

use std::ops::Range;

use glam::Vec4;

use super::wire::{complement, merge};
use crate::color::Color;

/// Runs shorter than this many pixels are rounding errors or facets, and join their neighbours.
const SPECK: f64 = 0.4;

/// How a run of a wire is seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sight {
    Hidden,
    /// Through translucent surfaces that add up to this premultiplied colour, or through none.
    Through(Vec4),
}

impl Sight {
    pub const CLEAR: Self = Self::Through(Vec4::ZERO);

    /// The colour to paint over the finished surfaces, for `color` to seem to be behind them.
    pub fn tint(self, color: Color) -> Color {
        let Self::Through(veil) = self else { return color };
        Color { rgb: veil.truncate() + color.rgb * (1.0 - veil.w), ..color }
    }

    fn resembles(self, other: Self) -> bool {
        match (self, other) {
            (Self::Through(a), Self::Through(b)) => a.abs_diff_eq(b, 4.0 / 255.0),
            _ => self == other,
        }
    }
}

/// A translucent triangle in front of part of a wire.
pub struct Veil {
    pub places: Range<f64>,
    pub sheet: u32,
    /// How far in front it is at either end of `places`.
    pub leads: [f64; 2],
    pub color: Color,
}

impl Veil {
    fn lead(&self, place: f64) -> f64 {
        let Range { start, end } = self.places;
        let fraction = if end > start { (place - start) / (end - start) } else { 0.0 };
        self.leads[0] + (self.leads[1] - self.leads[0]) * fraction
    }
}

/// Divides a wire of `length` into runs, given where it is `hidden` and what veils it.
pub fn runs(
    length: f64,
    mut hidden: Vec<Range<f64>>,
    mut veils: Vec<Veil>,
) -> Vec<(Range<f64>, Sight)> {
    if length == 0.0 {
        let sight = if hidden.is_empty() { blend(&mut veils, 0.0) } else { Sight::Hidden };
        return vec![(0.0..0.0, sight)];
    }
    let speck = SPECK.min(length / 4.0);
    merge(&mut hidden, speck / 100.0);
    let mut runs: Vec<_> = hidden.iter().map(|range| (range.clone(), Sight::Hidden)).collect();
    veils.sort_by(|a, b| b.places.start.total_cmp(&a.places.start));
    let mut in_front = Vec::new();
    for Range { mut start, end } in complement(&hidden, length) {
        while start < end {
            in_front.extend(std::iter::from_fn(|| veils.pop_if(|veil| veil.places.start <= start)));
            in_front.retain(|veil| veil.places.end > start);
            let changes = in_front.iter().map(|veil| veil.places.end);
            let next =
                changes.chain(veils.last().map(|veil| veil.places.start)).fold(end, f64::min);
            runs.push((start..next, blend(&mut in_front, start.midpoint(next))));
            start = next;
        }
    }
    runs.sort_by(|a, b| a.0.start.total_cmp(&b.0.start));
    join(&mut runs, 0.0);
    join(&mut runs, speck);
    runs
}

/// Joins neighbours that look alike, and any that is shorter than `speck` to the other.
fn join(runs: &mut Vec<(Range<f64>, Sight)>, speck: f64) {
    runs.dedup_by(|next, kept| {
        let is_speck = |run: &Range<f64>| run.end - run.start < speck;
        if is_speck(&kept.0) {
            kept.1 = next.1;
        }
        let is_joined = is_speck(&next.0) || kept.1.resembles(next.1);
        if is_joined {
            kept.0.end = next.0.end;
        }
        is_joined
    });
}

fn blend(veils: &mut [Veil], place: f64) -> Sight {
    veils.sort_by(|a, b| a.lead(place).total_cmp(&b.lead(place)).then(a.sheet.cmp(&b.sheet)));
    // Where the wire runs along a side that two triangles share, they are one layer.
    let is_one = |a: &Veil, b: &Veil| a.sheet == b.sheet && b.lead(place) - a.lead(place) < 1e-4;
    let layers = veils.chunk_by(is_one).map(|layer| layer[0].color);
    Sight::Through(layers.fold(Vec4::ZERO, |behind, Color { rgb, alpha }| {
        rgb.extend(1.0) * alpha + behind * (1.0 - alpha)
    }))
}
