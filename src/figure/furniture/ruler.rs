//! The ticks along one line, with labels that never collide.

use std::sync::Arc;

use glam::DVec2;

use super::pieces::{beyond, room, strokes, text};
use crate::figure::ranges::round_steps;
use crate::geometry::Rect;
use crate::scene::{Ink, Label, Lettering, Object, Tick, Ticks};
use crate::text::{Block, numeral, typeset};

pub const TICK: f64 = 4.5;

/// Tick labels are smaller than titles by this factor.
const SMALL: f64 = 0.87;

/// More ticks than this are only a smear.
const MOST_TICKS: f64 = 1000.0;

pub struct Ruler<'a> {
    pub range: [f64; 2],
    /// Where a value is on the page, unless it is behind the eye.
    pub place: &'a dyn Fn(f64) -> Option<DVec2>,
    /// The unit vector along the ticks, toward their labels.
    pub outward: DVec2,
    pub ticks: &'a Ticks,
    pub lettering: &'a Lettering,
}

pub struct Graduation {
    pub value: f64,
    pub at: DVec2,
    pub label: Option<Label>,
}

impl Ruler<'_> {
    /// The ticks. A label that would touch one of those `taken` is left out, and the rest join them.
    pub fn graduate(&self, taken: &mut Vec<Rect>) -> Vec<Graduation> {
        let [low, high] = self.range;
        let Some([start, end]) = self.ends() else { return Vec::new() };
        let along = (end - start).normalize_or(DVec2::X);
        let mut graduations = match self.ticks {
            Ticks::At(ticks) => {
                let slack = 1e-9 * (high - low);
                let ticks =
                    ticks.iter().filter(|tick| (low - slack..=high + slack).contains(&tick.value));
                let label = |Tick { value, text }: &Tick| match text {
                    Some(block) => self.lettering.label(block),
                    None => self.lettering.plain(&numeral::plain(*value, None).replace('-', "−")),
                };
                ticks.filter_map(|tick| self.graduation(tick.value, label(tick))).collect()
            }
            &Ticks::Every(step) => {
                self.multiples(step * ((high - low) / step / MOST_TICKS).ceil().max(1.0))
            }
            Ticks::Round => {
                // Numbers are wider than they are high, so they need more room along a level axis.
                let spacing = (2.3 + along.x.abs()) * self.lettering.size;
                let count = (start.distance(end) / spacing).clamp(2.5, 9.9);
                let choices =
                    round_steps((high - low) / count).take(6).map(|step| self.multiples(step));
                let is_clear = |ticks: &Vec<Graduation>| {
                    let rooms: Vec<_> = ticks
                        .iter()
                        .filter_map(|tick| tick.label.as_ref().map(clearance))
                        .collect();
                    rooms.array_windows().all(|[a, b]| !a.overlaps(*b))
                };
                choices.into_iter().find(is_clear).unwrap_or_default()
            }
        };
        for graduation in &mut graduations {
            // In a corner, a label may step a little way in from the one of another axis.
            let nudges: &[f64] = match graduation.at {
                at if at.distance(start) < 1.0 => &[0.0, 0.3, 0.6],
                at if at.distance(end) < 1.0 => &[0.0, -0.3, -0.6],
                _ => &[0.0],
            };
            graduation.label = graduation.label.take().and_then(|label| {
                let nudged = |ems: &f64| Label {
                    offset: label.offset + along * ems * label.size,
                    ..label.clone()
                };
                nudges
                    .iter()
                    .map(nudged)
                    .find(|it| !taken.iter().any(|other| other.overlaps(clearance(it))))
            });
            taken.extend(graduation.label.as_ref().map(clearance));
        }
        graduations
    }

    /// The tick marks, their labels, and beyond those the `title`.
    pub fn objects(
        &self,
        graduations: Vec<Graduation>,
        ink: &Ink,
        title: Option<&Arc<Block>>,
    ) -> Vec<Object> {
        let Some([start, end]) = self.ends() else { return Vec::new() };
        let marks = strokes(graduations.iter().map(|it| [it.at, it.at + self.outward * TICK]), ink);
        let labels: Vec<_> =
            graduations.into_iter().filter_map(|graduation| graduation.label).collect();
        let title = title.filter(|block| !block.text.is_empty()).map(|block| {
            let along = (end - start).normalize_or(DVec2::X);
            let normal = along.perp() * along.perp().dot(self.outward).signum();
            let corners = labels.iter().flat_map(|label| room(label).corners());
            let reach = corners.map(|corner| (corner - start).dot(normal)).fold(TICK, f64::max);
            let point = start.midpoint(end) + normal * (reach + 0.5 * self.lettering.size);
            let label = self.lettering.label(block);
            // A word runs along its axis, and reads from the left or from below. A symbol stays upright.
            if block.bounds.size().x < 2.2 {
                return beyond(label, point, normal);
            }
            let heading = if along.x.abs() < 0.1 {
                along * along.y.signum()
            } else {
                along * along.x.signum()
            };
            let at = point + normal * label.box_size().y / 2.0;
            Label { at: at.extend(0.0), heading, ..label }
        });
        [marks].into_iter().chain(labels.into_iter().chain(title).map(text)).collect()
    }

    fn ends(&self) -> Option<[DVec2; 2]> {
        Some([(self.place)(self.range[0])?, (self.place)(self.range[1])?])
    }

    fn multiples(&self, step: f64) -> Vec<Graduation> {
        let [first, last] =
            [(self.range[0] / step - 1e-9).ceil(), (self.range[1] / step + 1e-9).floor()];
        let values = (0..(last - first + 1.0).min(MOST_TICKS + 2.0) as u32)
            .map(|index| (first + f64::from(index)) * step);
        let largest = first.abs().max(last.abs()) * step;
        values
            .filter_map(|value| self.graduation(value, self.numeral(value, step, largest)))
            .collect()
    }

    /// A multiple of `step`, with as many digits as the others up to `largest`.
    fn numeral(&self, value: f64, step: f64, largest: f64) -> Label {
        let decimals = |step: f64| {
            let is_whole =
                |scaled: f64| scaled >= 0.5 && (scaled - scaled.round()).abs() < 1e-6 * scaled;
            let needed = (-libm::log10(step)).ceil().max(0.0) as usize;
            (needed..needed + 2)
                .find(|&count| is_whole(step * libm::pow(10.0, count as f64)))
                .unwrap_or(needed + 2)
        };
        let power = libm::log10(largest * (1.0 + 1e-9)).floor();
        let unit = libm::pow(10.0, power);
        if value != 0.0
            && !(-4.0..6.0).contains(&power)
            && (power.abs() > 12.0 || decimals(step / unit) <= 3)
        {
            let digits = numeral::plain(value / unit, Some(decimals(step / unit)));
            if let Ok(block) =
                typeset(&format!("${digits}{{\\times}}10^{{{power}}}$"), &self.lettering.style)
            {
                return self.lettering.label(&Arc::new(block));
            }
        }
        let count = if value == 0.0 && power < -4.0 { 0 } else { decimals(step) };
        self.lettering.plain(&numeral::plain(value, Some(count)).replace('-', "−"))
    }

    fn graduation(&self, value: f64, label: Label) -> Option<Graduation> {
        let (at, size) = ((self.place)(value)?, SMALL * label.size);
        let label = beyond(
            Label { size, ..label },
            at + self.outward * (TICK + (0.36 + 0.3 * self.outward.element_product().abs()) * size),
            self.outward,
        );
        Some(Graduation { value, at, label: Some(label) })
    }
}

/// The room that a tick label needs, so that it does not read as one with the next.
pub fn clearance(label: &Label) -> Rect {
    let (Rect { min, max }, margin) = (room(label), DVec2::new(0.3, 0.12) * label.size);
    Rect::new(min - margin, max + margin)
}
