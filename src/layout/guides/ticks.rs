//! Ticks along one axis, with labels that do not overlap.

use std::sync::Arc;

use glam::DVec2;

use super::axes_objects::AxesContext;
use super::primitives::{label_beside, label_bounds, segments, text};
use super::text_fit::TextRoom;
use crate::base::Rect;
use crate::layout::ranges::nice_steps;
use crate::scene::{Label, LabelStyle, Object, StrokeStyle, Tick, Ticks};
use crate::text::{TextBlock, numeral, typeset};

pub const TICK_LENGTH: f64 = 4.5;

/// Tick labels are smaller than titles by this factor.
const TICK_LABEL_SCALE: f64 = 0.87;

/// More ticks than this could not be told apart.
const MAX_TICKS: f64 = 1000.0;

pub struct TickLayout<'a> {
    pub range: [f64; 2],
    /// Maps a value to the page, or to `None` if it is behind the eye.
    pub position: &'a dyn Fn(f64) -> Option<DVec2>,
    /// The unit vector along the ticks, toward their labels.
    pub outward: DVec2,
    pub ticks: &'a Ticks,
    pub label_style: &'a LabelStyle,
    pub room: &'a TextRoom,
}

pub struct PlacedTick {
    pub value: f64,
    pub position: DVec2,
    pub label: Option<Label>,
}

impl<'a> TickLayout<'a> {
    /// Makes the layout for one of a plot's axes, over its whole range.
    pub fn for_axis(
        context: &AxesContext<'a>,
        axis: usize,
        position: &'a dyn Fn(f64) -> Option<DVec2>,
        outward: DVec2,
    ) -> Self {
        let AxesContext { axes, ranges, room, .. } = *context;
        let (range, ticks) = ([ranges.min[axis], ranges.max[axis]], &axes.axes[axis].ticks);
        Self { range, position, outward, ticks, label_style: &axes.label_style, room }
    }

    /// Places the ticks. A label that would overlap one of `label_rects` is dropped, and the bounds
    /// of the others are added to that list.
    pub fn place_ticks(&self, label_rects: &mut Vec<Rect>) -> Vec<PlacedTick> {
        let [low, high] = self.range;
        let Some([start, end]) = self.ends() else { return Vec::new() };
        let along = (end - start).normalize_or(DVec2::X);
        let mut placed = match self.ticks {
            Ticks::At(ticks) => {
                let epsilon = 1e-9 * (high - low);
                let ticks = ticks
                    .iter()
                    .filter(|tick| (low - epsilon..=high + epsilon).contains(&tick.value));
                let spacing = start.distance(end) / ticks.clone().count() as f64;
                let label = |Tick { value, text }: &Tick| match text {
                    Some(block) => {
                        self.room.fit_tick_label(self.label_style.label(block), along, spacing)
                    }
                    None => self
                        .label_style
                        .plain_label(&numeral::format(*value, None).replace('-', "−")),
                };
                ticks.filter_map(|tick| self.place_tick(tick.value, label(tick))).collect()
            }
            &Ticks::Every(step) => {
                self.multiples(step * ((high - low) / step / MAX_TICKS).ceil().max(1.0))
            }
            Ticks::Auto => {
                // Numbers are wider than they are tall, so a horizontal axis needs more spacing.
                let spacing = (2.3 + along.x.abs()) * self.label_style.size;
                let count = (start.distance(end) / spacing).clamp(2.5, 9.9);
                let choices =
                    nice_steps((high - low) / count).take(6).map(|step| self.multiples(step));
                let is_clear = |ticks: &Vec<PlacedTick>| {
                    let rects: Vec<_> = ticks
                        .iter()
                        .filter_map(|tick| tick.label.as_ref().map(padded_label_bounds))
                        .collect();
                    rects.array_windows().all(|[a, b]| !a.overlaps(*b))
                };
                choices.into_iter().find(is_clear).unwrap_or_default()
            }
        };
        for tick in &mut placed {
            // At a corner, a label may move slightly inward to avoid the label of another axis.
            let nudges: &[f64] = match tick.position {
                at if at.distance(start) < 1.0 => &[0.0, 0.3, 0.6],
                at if at.distance(end) < 1.0 => &[0.0, -0.3, -0.6],
                _ => &[0.0],
            };
            let inward = (start.midpoint(end) - tick.position).dot(along).signum();
            tick.label = tick.label.take().and_then(|label| {
                // A label of several lines may move until its first or last is beside the tick.
                let reach = along.y.abs() * (label.box_size().y / label.size - 1.0) / 2.0;
                let slides = (1..=(reach / 0.3) as u32).map(|step| inward * 0.3 * f64::from(step));
                let nudged = |ems: f64| Label {
                    offset: label.offset + along * ems * label.size,
                    ..label.clone()
                };
                nudges.iter().copied().chain(slides).map(nudged).find(|it| {
                    !label_rects.iter().any(|other| other.overlaps(padded_label_bounds(it)))
                })
            });
            label_rects.extend(tick.label.as_ref().map(padded_label_bounds));
        }
        placed
    }

    /// Returns the tick marks, their labels, and the axis `title` beyond the labels.
    pub fn objects(
        &self,
        placed: Vec<PlacedTick>,
        style: &StrokeStyle,
        title: Option<&Arc<TextBlock>>,
    ) -> Vec<Object> {
        let Some([start, end]) = self.ends() else { return Vec::new() };
        let marks = segments(
            placed.iter().map(|it| [it.position, it.position + self.outward * TICK_LENGTH]),
            style,
        );
        let labels: Vec<_> = placed.into_iter().filter_map(|tick| tick.label).collect();
        let title = title.filter(|block| !block.text.is_empty()).map(|block| {
            let along = (end - start).normalize_or(DVec2::X);
            let normal = along.perp() * along.perp().dot(self.outward).signum();
            let corners = labels.iter().flat_map(|label| label_bounds(label).corners());
            let offset =
                corners.map(|corner| (corner - start).dot(normal)).fold(TICK_LENGTH, f64::max);
            let point = start.midpoint(end) + normal * (offset + 0.5 * self.label_style.size);
            let label = self.label_style.label(block);
            // A word is set along its axis, reading rightward or upward. A short symbol stays
            // upright.
            if block.anchor_bounds.size().x < 2.2 {
                return label_beside(self.room.fit_upright(label), point, normal);
            }
            let label = self.room.fit_along_axis(label, end - start, point, normal);
            let baseline_direction = if along.x.abs() < 0.1 {
                along * along.y.signum()
            } else {
                along * along.x.signum()
            };
            let at = point + normal * label.box_size().y / 2.0;
            Label { position: at.extend(0.0), baseline_direction, ..label }
        });
        [marks].into_iter().chain(labels.into_iter().chain(title).map(text)).collect()
    }

    fn ends(&self) -> Option<[DVec2; 2]> {
        Some([(self.position)(self.range[0])?, (self.position)(self.range[1])?])
    }

    fn multiples(&self, step: f64) -> Vec<PlacedTick> {
        let [first, last] =
            [(self.range[0] / step - 1e-9).ceil(), (self.range[1] / step + 1e-9).floor()];
        let values = (0..(last - first + 1.0).min(MAX_TICKS + 2.0) as u32)
            .map(|index| (first + f64::from(index)) * step);
        let largest = first.abs().max(last.abs()) * step;
        values
            .filter_map(|value| self.place_tick(value, self.number_label(value, step, largest)))
            .collect()
    }

    /// Formats a multiple of `step`, with the digits and notation that suit all ticks up to
    /// `largest`.
    fn number_label(&self, value: f64, step: f64, largest: f64) -> Label {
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
            let digits = numeral::format(value / unit, Some(decimals(step / unit)));
            if let Ok(block) =
                typeset(&format!("${digits}{{\\times}}10^{{{power}}}$"), &self.label_style.style)
            {
                return self.label_style.label(&Arc::new(block));
            }
        }
        let count = if value == 0.0 && power < -4.0 { 0 } else { decimals(step) };
        self.label_style.plain_label(&numeral::format(value, Some(count)).replace('-', "−"))
    }

    fn place_tick(&self, value: f64, label: Label) -> Option<PlacedTick> {
        let (at, size) = ((self.position)(value)?, TICK_LABEL_SCALE * label.size);
        let label = label_beside(
            Label { size, ..label },
            at + self.outward
                * (TICK_LENGTH + (0.36 + 0.3 * self.outward.element_product().abs()) * size),
            self.outward,
        );
        Some(PlacedTick { value, position: at, label: Some(label) })
    }
}

/// Returns a tick label's bounds, with enough padding to separate it from its neighbours.
pub fn padded_label_bounds(label: &Label) -> Rect {
    let (Rect { min, max }, margin) = (label_bounds(label), DVec2::new(0.3, 0.12) * label.size);
    Rect::new(min - margin, max + margin)
}
