//! The size and position of a legend's box.

use glam::DVec2;

use super::entries::entries;
use super::table::LegendTable;
use crate::base::Rect;
use crate::layout::guides::primitives::{pixel_center, rectangle};
use crate::scene::{Legend, Object};

/// The gap between the box and the frame of the plot, in ems.
const INSET: f64 = 0.7;

/// The positions that an automatic legend may take, as fractions of the plot, the best first.
const AUTO_POSITIONS: [[f64; 2]; 8] = [
    [1.0, 1.0],
    [0.0, 1.0],
    [1.0, 0.0],
    [0.0, 0.0],
    [0.5, 1.0],
    [0.5, 0.0],
    [1.0, 0.5],
    [0.0, 0.5],
];

/// The share of the plot that a legend may cover.
const MAX_COVER: f64 = 0.4;

/// The room that it has however small the plot is, in ems: about that of one entry.
const MIN_ROOM: DVec2 = DVec2::new(8.0, 2.1);

/// An automatic legend that had to be rearranged is better beside the plot if it still covers more
/// than this share, or shrank below this scale.
const CROWDED_COVER: f64 = 0.25;
const CROWDED_SCALE: f64 = 0.8;

/// A legend whose size is known, and whose position may still be open.
pub struct LegendLayout<'a> {
    legend: &'a Legend,
    table: LegendTable<'a>,
    /// The possible positions of its box, in order of preference. Never empty.
    candidates: Vec<Rect>,
    is_crowded: bool,
}

impl<'a> LegendLayout<'a> {
    /// Lays out the legend of `objects` beside the plot, within `room` if that is given. Returns
    /// `None` if it has no entries.
    pub fn outside(
        legend: &'a Legend,
        objects: &[&'a Object],
        top_left: DVec2,
        room: Option<DVec2>,
    ) -> Option<Self> {
        let entries = Some(entries(legend, objects)).filter(|it| !it.is_empty())?;
        let table = match room {
            Some(room) => LegendTable::fitted(&entries, &legend.label_style, room),
            None => LegendTable::natural(&entries, &legend.label_style),
        };
        let size = table.size();
        let candidates = vec![snapped(top_left - DVec2::Y * size.y, size)];
        Some(Self { legend, table, candidates, is_crowded: false })
    }

    /// Lays out the legend of `objects` at `fractions` of the plot's `frame`, or else at any of the
    /// automatic positions. Returns `None` if it has no entries.
    ///
    /// It may reach beyond the frame, if it stays in the `panel` and hides none of the `labels`.
    pub fn inside(
        legend: &'a Legend,
        objects: &[&'a Object],
        fractions: Option<DVec2>,
        frame: Rect,
        panel: Rect,
        labels: &[Rect],
    ) -> Option<Self> {
        let entries = Some(entries(legend, objects)).filter(|it| !it.is_empty())?;
        let style = &legend.label_style;
        let positions = fractions.map_or(AUTO_POSITIONS.map(DVec2::from).into(), |it| vec![it]);
        let candidates = |frame: Rect, size: DVec2| -> Vec<_> {
            let inner = frame.expanded(-INSET * style.size);
            positions
                .iter()
                .map(|at| snapped(inner.min + (inner.size() - size) * at, size))
                .collect()
        };
        let cover = |rect: Rect| area(rect.intersection(frame)) / area(frame);
        let is_clear = |rect: &Rect| {
            let is_within = |outer: Rect| outer.expanded(0.5).union(*rect) == outer.expanded(0.5);
            let hides_label = !is_within(frame) && labels.iter().any(|it| it.overlaps(*rect));
            is_within(panel) && !hides_label && cover(*rect) <= MAX_COVER
        };
        let table = LegendTable::natural(&entries, style);
        let clear: Vec<_> = candidates(frame, table.size()).into_iter().filter(is_clear).collect();
        if !clear.is_empty() {
            return Some(Self { legend, table, candidates: clear, is_crowded: false });
        }

        let frame = frame.intersection(panel);
        let room = frame.size() - 2.0 * INSET * style.size;
        let min_room = (MIN_ROOM * style.size).min(0.5 * panel.size());
        let tables = [MAX_COVER, MAX_COVER.sqrt(), 1.0].map(|width| {
            let shares = DVec2::new(width, MAX_COVER / width);
            LegendTable::fitted(&entries, style, (frame.size() * shares).min(room).max(min_room))
        });
        let table = tables.into_iter().max_by(|a, b| {
            let by_area = b.size().element_product().total_cmp(&a.size().element_product());
            b.omitted.cmp(&a.omitted).then(a.scale.total_cmp(&b.scale)).then(by_area)
        })?;
        let into_panel = |rect: Rect| {
            snapped(rect.min.min(panel.max - rect.size() - 2.0).max(panel.min + 1.0), rect.size())
        };
        let candidates: Vec<_> =
            candidates(frame, table.size()).into_iter().map(into_panel).collect();
        let is_large = table.scale < CROWDED_SCALE || cover(candidates[0]) > CROWDED_COVER;
        let is_crowded = table.omitted > 0 || (fractions.is_none() && is_large);
        Some(Self { legend, table, candidates, is_crowded })
    }

    /// Whether its position depends on what the plot draws.
    pub fn has_auto_position(&self) -> bool {
        self.candidates.len() > 1
    }

    /// Whether it would be better beside the plot than inside.
    pub fn is_crowded(&self) -> bool {
        self.is_crowded
    }

    pub fn is_abridged(&self) -> bool {
        self.table.omitted > 0
    }

    /// Returns its box at the preferred position.
    pub fn first_rect(&self) -> Rect {
        self.candidates[0]
    }

    /// Returns the legend's objects, at the candidate position with the lowest `cost`.
    pub fn place(&self, cost: impl Fn(Rect) -> f64) -> Vec<Object> {
        let costs = self.candidates.iter().map(|&rect| (cost(rect.expanded(4.0)), rect));
        let Some((_, rect)) = costs.min_by(|a, b| a.0.total_cmp(&b.0)) else { return Vec::new() };
        let frame = rectangle(rect, self.legend.stroke.as_ref(), self.legend.background);
        [frame].into_iter().chain(self.table.objects(rect)).collect()
    }
}

/// Returns a box near `corner` whose sides run through pixel centres.
fn snapped(corner: DVec2, size: DVec2) -> Rect {
    let corner = pixel_center(corner);
    Rect::new(corner, corner + size)
}

fn area(rect: Rect) -> f64 {
    rect.size().max(DVec2::ZERO).element_product()
}
