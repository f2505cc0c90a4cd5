use std::sync::Arc;

use glam::{DAffine2, DMat2, DVec2, DVec3};

use super::ink::Hidden;
use crate::color::Color;
use crate::geometry::{Rect, direction};
use crate::text::{Block, TextStyle, typeset_plain};

/// Typeset text at a point.
#[derive(Clone, Debug)]
pub struct Label {
    pub at: DVec3,
    pub block: Arc<Block>,
    pub size: f64,
    pub color: Color,
    pub anchor: Anchor,
    pub offset: DVec2,
    /// The unit vector along the baseline.
    pub heading: DVec2,
    pub backing: Option<Color>,
    pub hidden: Hidden,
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
pub struct Lettering {
    pub style: TextStyle,
    pub size: f64,
    pub color: Color,
}

impl Anchor {
    pub const CENTER: Self = Self::At(DVec2::splat(0.5));
}

impl Label {
    /// Centred on the origin, upright and always shown.
    pub fn new(block: Arc<Block>, size: f64, color: Color) -> Self {
        let (at, offset, heading) = (DVec3::ZERO, DVec2::ZERO, DVec2::X);
        let (anchor, backing, hidden) = (Anchor::CENTER, None, Hidden::Show);
        Self { at, block, size, color, anchor, offset, heading, backing, hidden }
    }

    #[must_use]
    pub fn rotated(self, degrees: f64) -> Self {
        Self { heading: direction(degrees), ..self }
    }

    /// From the block's em units to the page, measured from the label's point.
    pub fn placement(&self) -> DAffine2 {
        let fractions = if let Anchor::At(at) = self.anchor { at } else { DVec2::splat(0.5) };
        let pivot = self.block.bounds.min + self.block.bounds.size() * fractions;
        let turn = DMat2::from_cols(self.heading, self.heading.perp()) * self.size;
        DAffine2::from_mat2_translation(turn, self.offset - turn * pivot)
    }

    /// The width and height of the box that it is anchored by, before any rotation.
    pub fn box_size(&self) -> DVec2 {
        self.block.bounds.size() * self.size
    }

    /// What is drawn, in em units: the ink, and any backing round it.
    pub fn extent(&self) -> Rect {
        let margin = if self.backing.is_some() { 0.16 } else { 0.0 };
        if self.block.ink.is_empty() { self.block.bounds } else { self.block.ink.expanded(margin) }
    }

    /// The part of the page that it takes up, measured from its point.
    pub fn footprint(&self) -> Rect {
        let placement = self.placement();
        let corners = self.extent().union(self.block.bounds).corners();
        corners.into_iter().map(|corner| placement.transform_point2(corner)).collect()
    }
}

impl Lettering {
    pub fn label(&self, block: &Arc<Block>) -> Label {
        Label::new(block.clone(), self.size, self.color)
    }

    /// A label for generated text, such as a number.
    pub fn plain(&self, text: &str) -> Label {
        Label::new(Arc::new(typeset_plain(text, &self.style)), self.size, self.color)
    }
}
