use std::sync::Arc;

use glam::{DAffine2, DMat2, DVec2, DVec3};

use super::stroke_style::HiddenStyle;
use crate::base::color::Color;
use crate::base::{Rect, unit_vector};
use crate::text::{TextBlock, TextStyle, typeset_plain};

/// Typeset text at a point.
#[derive(Clone, Debug)]
pub struct Label {
    pub position: DVec3,
    pub block: Arc<TextBlock>,
    pub size: f64,
    pub color: Color,
    pub anchor: Anchor,
    pub offset: DVec2,
    /// The unit vector along the baseline.
    pub baseline_direction: DVec2,
    pub background: Option<Color>,
    pub hidden: HiddenStyle,
}

/// The part of a label that sits on its point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    /// Fractions of its width and height, from the bottom left.
    At(DVec2),
    /// None: it goes wherever there is room beside the point.
    Auto,
}

/// The type that a frame or a measure sets its own text in.
#[derive(Clone, Debug)]
pub struct LabelStyle {
    pub style: TextStyle,
    pub size: f64,
    pub color: Color,
}

impl Anchor {
    pub const CENTER: Self = Self::At(DVec2::splat(0.5));
}

impl Label {
    /// Centred on the origin, upright and always shown.
    pub fn new(block: Arc<TextBlock>, size: f64, color: Color) -> Self {
        let (at, offset, baseline_direction) = (DVec3::ZERO, DVec2::ZERO, DVec2::X);
        let (anchor, background, hidden) = (Anchor::CENTER, None, HiddenStyle::Show);
        Self {
            position: at,
            block,
            size,
            color,
            anchor,
            offset,
            baseline_direction,
            background,
            hidden,
        }
    }

    #[must_use]
    pub fn rotated(self, degrees: f64) -> Self {
        Self { baseline_direction: unit_vector(degrees), ..self }
    }

    /// From the block's em units to the page, measured from the label's point.
    pub fn transform(&self) -> DAffine2 {
        let fractions = if let Anchor::At(at) = self.anchor { at } else { DVec2::splat(0.5) };
        let pivot = self.block.anchor_bounds.min + self.block.anchor_bounds.size() * fractions;
        let turn =
            DMat2::from_cols(self.baseline_direction, self.baseline_direction.perp()) * self.size;
        DAffine2::from_mat2_translation(turn, self.offset - turn * pivot)
    }

    /// The width and height of the box that it is anchored by, before any rotation.
    pub fn box_size(&self) -> DVec2 {
        self.block.anchor_bounds.size() * self.size
    }

    /// What is drawn, in em units: the ink, and any backing round it.
    pub fn em_bounds(&self) -> Rect {
        let margin = if self.background.is_some() { 0.16 } else { 0.0 };
        if self.block.ink_bounds.is_empty() {
            self.block.anchor_bounds
        } else {
            self.block.ink_bounds.expanded(margin)
        }
    }

    /// The part of the page that it takes up, measured from its point.
    pub fn page_bounds(&self) -> Rect {
        let placement = self.transform();
        let corners = self.em_bounds().union(self.block.anchor_bounds).corners();
        corners.into_iter().map(|corner| placement.transform_point2(corner)).collect()
    }
}

impl LabelStyle {
    pub fn label(&self, block: &Arc<TextBlock>) -> Label {
        Label::new(block.clone(), self.size, self.color)
    }

    /// A label for generated text, such as a number.
    pub fn plain_label(&self, text: &str) -> Label {
        Label::new(Arc::new(typeset_plain(text, &self.style)), self.size, self.color)
    }
}
