//! The room that each text of a plot's guides may take, and the test of whether all can be read.

use glam::DVec2;

use super::primitives::{label_bounds, shift_between};
use crate::base::Rect;
use crate::layout::plot::Plot;
use crate::scene::Label;
use crate::text::TextAlign;

/// The shares of the page that each kind of text may take, measured away from the plot.
const TITLE_SHARE: f64 = 0.2;
const AXIS_TITLE_SHARE: f64 = 0.14;
const UPRIGHT_SHARE: f64 = 0.24;
const LEGEND_SHARE: f64 = 0.33;

/// However short an axis is, its title may be as long as this share of the page. There is less room
/// on a slanted axis, whose title would run into that of the next.
const MIN_AXIS_TITLE_LENGTH: f64 = 0.4;
const MIN_SLANTED_TITLE_LENGTH: f64 = 0.2;

/// The margin around the text of a plot with a given place, in CSS pixels. Descenders need it.
const FIXED_PLOT_MARGIN: f64 = 5.0;

/// How a plot treats the text of its guides.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextFit {
    /// A factor on the share of the page that each text may take, or `None` to set it as written.
    pub room_factor: Option<f64>,
    /// Whether the legend goes beside the plot, because it is too large for its place inside.
    pub moves_legend: bool,
}

impl TextFit {
    pub const NATURAL: Self = Self { room_factor: None, moves_legend: false };

    pub fn stricter(self, other: Self) -> Self {
        Self {
            room_factor: self.room_factor.into_iter().chain(other.room_factor).reduce(f64::min),
            moves_legend: self.moves_legend || other.moves_legend,
        }
    }
}

/// The limits on a plot's text. With [`TextFit::NATURAL`] there are none.
pub struct TextRoom {
    factor: Option<f64>,
    /// The part of the page that the plot and its guides share.
    page: Rect,
    /// Whether the plot has a given place, and so cannot make way.
    is_plot_fixed: bool,
}

impl TextRoom {
    pub fn new(plot: &Plot, text_fit: TextFit) -> Self {
        let (body, has_window) = (plot.cell.body, plot.view.window.is_some());
        let is_plot_fixed = has_window && plot.camera.viewport.is_some();
        let margin =
            if is_plot_fixed { FIXED_PLOT_MARGIN } else { plot.canvas.margin_within(body.size()) };
        let page = if has_window { body.expanded(-margin) } else { plot.area };
        Self { factor: text_fit.room_factor, page, is_plot_fixed }
    }

    pub fn is_limited(&self) -> bool {
        self.factor.is_some()
    }

    /// Fits the title of a plot, which stands on `point`. `place` gives a label its position.
    pub fn fit_title(&self, label: Label, point: DVec2, place: impl Fn(Label) -> Label) -> Label {
        let height = self.depth(TITLE_SHARE, point, DVec2::Y);
        self.shifted_into(place(self.fit(label, self.page.size().with_y(height))), self.page)
    }

    /// Fits a title that runs along an `axis`, from `point` outward along `normal`.
    pub fn fit_along_axis(&self, label: Label, axis: DVec2, point: DVec2, normal: DVec2) -> Label {
        let is_slanted = normal.abs().min_element() > 0.1;
        let share = if is_slanted { MIN_SLANTED_TITLE_LENGTH } else { MIN_AXIS_TITLE_LENGTH };
        let length = axis.length().max(share * self.extent(normal.perp()));
        self.fit(label, DVec2::new(length, self.depth(AXIS_TITLE_SHARE, point, normal)))
    }

    /// Fits a horizontal label that is outside the plot.
    pub fn fit_upright(&self, label: Label) -> Label {
        self.fit(label, self.share(UPRIGHT_SHARE) * self.page.size())
    }

    /// Fits a horizontal label that stays between the sides of a 2D plot's `frame`.
    pub fn fit_in_frame(&self, label: Label, frame: Rect, place: impl Fn(Label) -> Label) -> Label {
        let width = (0.45 * frame.size().x).max(UPRIGHT_SHARE * self.page.size().x);
        let room = DVec2::new(width, self.share(TITLE_SHARE) * self.page.size().y);
        let limits = frame.expanded(1.5 * label.size);
        self.shifted_into(place(self.fit(label, room)), limits)
    }

    /// Fits the given text of a tick, on an axis whose ticks are `spacing` apart.
    pub fn fit_tick_label(&self, label: Label, along: DVec2, spacing: f64) -> Label {
        let room = self.share(UPRIGHT_SHARE) * self.page.size();
        let (room, align) = if along.x.abs() > along.y.abs() {
            (DVec2::new(spacing.max(4.0 * label.size), 0.7 * room.y).min(room), TextAlign::Center)
        } else {
            (room.with_y(spacing.max(label.size)).min(room), TextAlign::Right)
        };
        if self.is_limited() { label.fitted(room, align) } else { label }
    }

    /// Returns the room for a legend beside the plot, whose top is `headroom` below that of the
    /// guides.
    pub fn for_legend(&self, top_left: DVec2, headroom: f64) -> Option<DVec2> {
        let height = match self.is_plot_fixed {
            true => top_left.y - self.page.min.y,
            // The legend is moved to whole pixels, which may add one at each end.
            false => self.page.size().y - headroom - 2.0,
        };
        self.factor.map(|_| DVec2::new(self.depth(LEGEND_SHARE, top_left, DVec2::X), height))
    }

    fn fit(&self, label: Label, room: DVec2) -> Label {
        if self.is_limited() { label.fitted(room, TextAlign::Center) } else { label }
    }

    fn shifted_into(&self, mut label: Label, limits: Rect) -> Label {
        if self.is_limited() {
            label.position.x += shift_between(label_bounds(&label), limits);
        }
        label
    }

    fn share(&self, share: f64) -> f64 {
        share * self.factor.unwrap_or(1.0)
    }

    /// Returns the length of the page in a direction.
    fn extent(&self, direction: DVec2) -> f64 {
        self.page.size().dot(direction * direction)
    }

    /// Returns how far a text may reach from `point` along the unit vector `outward`.
    fn depth(&self, share: f64, point: DVec2, outward: DVec2) -> f64 {
        let depth = self.share(share) * self.extent(outward);
        let edge = DVec2::select(outward.cmpgt(DVec2::ZERO), self.page.max, self.page.min);
        let to_edge = (edge - point).dot(outward);
        // With almost no space, shrinking the text to fit would only make it unreadable.
        if self.is_plot_fixed && to_edge > 4.0 { depth.min(to_edge) } else { depth }
    }
}

/// What is wrong with the text of a plot's guides, with the worst first. The default is nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TextFaults {
    /// The total distance by which things leave their panel, in CSS pixels.
    pub overflow: u64,
    /// Whether the legend leaves entries out.
    pub is_legend_abridged: bool,
    /// Whether a legend inside the plot is too large for it, and could go beside it.
    pub is_legend_crowded: bool,
    /// The number of pairs of labels that overlap.
    pub overlaps: usize,
}

impl TextFaults {
    /// Tests `labels` and other `boxes` against the `panel` that they must stay in.
    pub fn new(labels: &[&Label], boxes: impl Iterator<Item = Rect>, panel: Rect) -> Self {
        let outlines: Vec<_> = labels.iter().map(|label| ink_outline(label)).collect();
        let overflow = |rect: Rect| {
            (panel.min - rect.min).max(rect.max - panel.max).max_element().round() as u32
        };
        let bounds = outlines.iter().map(|&outline| Rect::from_iter(outline)).chain(boxes);
        let overlaps_earlier = |(index, outline)| {
            outlines[..index].iter().filter(|other| rectangles_overlap(outline, other)).count()
        };
        Self {
            overflow: bounds.map(overflow).map(u64::from).sum(),
            overlaps: outlines.iter().enumerate().map(overlaps_earlier).sum(),
            ..Self::default()
        }
    }
}

/// Returns the corners of the rectangle around a label's glyphs, which may be rotated.
fn ink_outline(label: &Label) -> [DVec2; 4] {
    let transform = label.transform();
    label.em_bounds().corners().map(|it| transform.transform_point2(it) + label.position.truncate())
}

/// The separating axis test.
fn rectangles_overlap(a: &[DVec2; 4], b: &[DVec2; 4]) -> bool {
    let has_separating_side = |a: &[DVec2; 4], b: &[DVec2; 4]| {
        (0..4).any(|side| {
            let (start, end) = (a[side], a[(side + 1) % 4]);
            b.iter().all(|corner| (end - start).perp_dot(corner - start) <= 0.0)
        })
    };
    !has_separating_side(a, b) && !has_separating_side(b, a)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rotated_rectangles_overlap_only_where_they_share_area() {
        let square = Rect::new(DVec2::ZERO, DVec2::ONE).corners();
        let diamond = |center: f64| {
            [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].map(|corner| corner + center)
        };
        // The diamond's side passes through the square's corner when its centre is at 1.5.
        assert!(rectangles_overlap(&square, &diamond(1.4)));
        assert!(!rectangles_overlap(&square, &diamond(1.6)));
    }
}
