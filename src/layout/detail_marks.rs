//! The frame of a detail view, and the mark on its parent. All are objects in CSS pixels.

use glam::{DVec2, DVec3};

use super::framing::PlacedPanel;
use super::guides::{label_bounds, text};
use crate::base::color::Color;
use crate::base::{Rect, unit_vector};
use crate::scene::{Detail, Ellipse, Label, Object, Outline, Outlined, Shape, StrokeStyle};

/// The gap between a mark and its letter, in ems.
const LETTER_GAP: f64 = 0.3;

/// The directions in which a letter is tried, in degrees, from the most conventional.
const LETTER_DIRECTIONS: [f64; 8] = [45.0, 135.0, -45.0, -135.0, 90.0, 0.0, 180.0, -90.0];

/// A detail that has been placed.
pub struct DetailMarks<'a> {
    pub detail: &'a Detail,
    /// The bounds of its mark on the parent.
    mark: Rect,
    /// The bounds of the magnified view.
    pub frame: Rect,
}

impl<'a> DetailMarks<'a> {
    /// Returns `None` unless the panel is a detail.
    pub fn new(PlacedPanel { plot, mapping, .. }: &PlacedPanel<'a>) -> Option<Self> {
        let (detail, mark) = (plot.panel.detail.as_ref()?, plot.magnified?.frame);
        Some(Self { detail, mark, frame: mapping.map_rect(mark) })
    }

    pub fn frame_line(&self) -> Object {
        self.stroked(outline(self.frame, self.detail.is_round()))
    }

    pub fn mark_line(&self) -> Object {
        self.stroked(outline(self.mark, self.detail.is_round()))
    }

    /// Returns the lines that join a rectangle with no letter to its mark: the sides of the convex
    /// hull of the two that belong to neither.
    pub fn connectors(&self) -> Vec<Object> {
        if self.detail.is_round() || self.detail.letter.is_some() {
            return Vec::new();
        }
        let (from, to) = (self.mark.corners(), self.frame.corners());
        let is_on_hull = |&(a, b): &(DVec2, DVec2)| {
            let sides = || from.iter().chain(&to).map(|&corner| (b - a).perp_dot(corner - a));
            sides().all(|side| side >= 0.0) || sides().all(|side| side <= 0.0)
        };
        let Color { rgb, .. } = self.detail.stroke.pen.color;
        let faint = StrokeStyle::solid(Color { rgb, alpha: 0.5 }, self.detail.stroke.pen.width);
        let line = |(a, b): (DVec2, DVec2)| {
            Shape::stroked(Outline::line(vec![a.extend(0.0), b.extend(0.0)]), faint.clone()).into()
        };
        from.into_iter().zip(to).filter(is_on_hull).map(line).collect()
    }

    /// Returns the letter beside the mark, where it stays within `limits` and covers the least.
    pub fn letter(&self, limits: Rect, cost: impl Fn(Rect) -> f64) -> Option<Object> {
        let letter = self.detail.letter.as_ref()?;
        let beside = |degrees: f64| {
            let (outward, half) = (unit_vector(degrees), self.mark.size() / 2.0);
            let to_corner = outward / outward.abs().max_element();
            let rim = half * if self.detail.is_round() { outward } else { to_corner };
            let offset = outward * LETTER_GAP * letter.size + to_corner * letter.box_size() / 2.0;
            let position = (self.mark.center() + rim + offset).extend(0.0);
            Label { position, ..letter.clone() }
        };
        let cost = |label: &Label| {
            let bounds = label_bounds(label).expanded(LETTER_GAP * label.size / 2.0);
            cost(bounds) + if limits.union(bounds) == limits { 0.0 } else { 1e9 }
        };
        let candidates = LETTER_DIRECTIONS.map(beside).map(|label| (cost(&label), label));
        candidates.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| text(best.1))
    }

    fn stroked(&self, outline: Outline) -> Object {
        Shape::stroked(outline, self.detail.stroke.clone()).into()
    }
}

/// Returns the area that an inset paints first, so that the panels under it do not show through.
pub fn backing(bounds: Rect, is_round: bool, color: Color) -> Object {
    Shape::Outlined(Outlined::plain(outline(bounds, is_round), None, Some(color))).into()
}

fn outline(bounds: Rect, is_round: bool) -> Outline {
    if !is_round {
        let points = bounds.corners().map(|corner| corner.extend(0.0)).into();
        return Outline::Polyline { points, closed: true };
    }
    let axes = [DVec3::X, DVec3::Y].map(|axis| axis * bounds.size().x / 2.0);
    Outline::Ellipse(
        Ellipse { center: bounds.center().extend(0.0), axes, angles: [0.0, 360.0] }.into(),
    )
}
