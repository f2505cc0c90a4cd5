//! Text labels.

use std::sync::Arc;

use glam::{DAffine2, DMat2, DVec2, DVec3};

use super::stroke_style::HiddenStyle;
use crate::base::color::Color;
use crate::base::{Rect, unit_vector};
use crate::text::{TextAlign, TextBlock, TextStyle, typeset_plain, wrap};

/// Typeset text at a point.
#[derive(Clone, Debug)]
pub struct Label {
    pub position: DVec3,
    pub block: Arc<TextBlock>,
    /// The font size.
    pub size: f64,
    pub color: Color,
    pub anchor: Anchor,
    /// A displacement on the page.
    pub offset: DVec2,
    /// The unit vector along the baseline.
    pub baseline_direction: DVec2,
    pub background: Option<Color>,
    pub hidden: HiddenStyle,
}

/// Which point of a label is placed at its position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    /// Fractions of its width and height, from the bottom left.
    At(DVec2),
    /// Layout puts the label wherever there is free space beside its position.
    Auto,
}

/// The style of the text that a guide or an annotation generates.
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
    /// Makes a label that is centred on the origin, upright and never hidden.
    pub fn new(block: Arc<TextBlock>, size: f64, color: Color) -> Self {
        Self {
            position: DVec3::ZERO,
            block,
            size,
            color,
            anchor: Anchor::CENTER,
            offset: DVec2::ZERO,
            baseline_direction: DVec2::X,
            background: None,
            hidden: HiddenStyle::Show,
        }
    }

    #[must_use]
    pub fn rotated(self, degrees: f64) -> Self {
        Self { baseline_direction: unit_vector(degrees), ..self }
    }

    /// Returns the label wrapped, and if need be shrunk, so that its [`Self::box_size`] is within
    /// `room`. One that fits is unchanged.
    #[must_use]
    pub fn fitted(self, room: DVec2, align: TextAlign) -> Self {
        let room = room.max(DVec2::ONE);
        if self.box_size().cmple(room).all() {
            return self;
        }
        let block = wrap(&self.block, room / self.size, align).map_or(self.block, Arc::new);
        let size = self.size.min((room / block.anchor_bounds.size().abs()).min_element());
        Self { block, size, ..self }
    }

    /// Returns the transform from the block's em units to the page, relative to the label's
    /// position.
    pub fn transform(&self) -> DAffine2 {
        let fractions = if let Anchor::At(at) = self.anchor { at } else { DVec2::splat(0.5) };
        let pivot = self.block.anchor_bounds.min + self.block.anchor_bounds.size() * fractions;
        let linear =
            DMat2::from_cols(self.baseline_direction, self.baseline_direction.perp()) * self.size;
        DAffine2::from_mat2_translation(linear, self.offset - linear * pivot)
    }

    /// Returns the size of the box that the anchor refers to, before any rotation.
    pub fn box_size(&self) -> DVec2 {
        self.block.anchor_bounds.size() * self.size
    }

    /// Returns the bounds of the glyphs and any background, in em units.
    pub fn em_bounds(&self) -> Rect {
        let margin = if self.background.is_some() { 0.16 } else { 0.0 };
        if self.block.ink_bounds.is_empty() {
            self.block.anchor_bounds
        } else {
            self.block.ink_bounds.expanded(margin)
        }
    }

    /// Returns the bounds on the page, relative to the label's position.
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

    /// Makes a label from generated text, such as a number. The text is not read as markup.
    pub fn plain_label(&self, text: &str) -> Label {
        Label::new(Arc::new(typeset_plain(text, &self.style)), self.size, self.color)
    }
}
