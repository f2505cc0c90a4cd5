//! The result of typesetting a label.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine2, DVec2};
use tiny_skia::Path;

use super::font::Font;
use super::path;
use super::style::TextStyle;
use crate::base::color::Color;
use crate::base::{PolygonSet, Rect};

/// A typeset label, in em units with y up. The origin is on the first baseline, at the left edge of
/// `anchor_bounds`.
#[derive(Clone, Debug)]
pub struct TextBlock {
    /// The label's source text, including markup.
    pub text: String,
    pub style: TextStyle,
    /// The box by which the label is positioned. It is as wide as the longest line's advance, and
    /// spans from the last baseline to the cap height of the first line.
    ///
    /// Descenders, accents, and simple subscripts and superscripts extend outside it. Labels with
    /// the same anchor therefore share a baseline, and digits are centred. The box grows to contain
    /// larger maths, such as a fraction.
    pub anchor_bounds: Rect,
    /// The tight bounds of the outlines, or [`Rect::EMPTY`] for a blank label.
    pub ink_bounds: Rect,
    /// The glyph runs and shapes, in painting order.
    pub elements: Vec<TextElement>,
    /// The characters that no font has a glyph for, sorted and deduplicated. They are drawn as
    /// `.notdef` boxes.
    pub missing: Vec<char>,
}

#[derive(Clone, Debug)]
pub enum TextElement {
    Run(GlyphRun),
    Shape(MathsShape),
}

/// A sequence of glyphs on one line that share a font, size and colour.
#[derive(Clone, Debug)]
pub struct GlyphRun {
    pub font: Font,
    /// The font size, relative to the label's.
    pub size: f64,
    /// The colour set by the markup, or `None` to use the label's colour.
    pub color: Option<Color>,
    pub glyphs: Vec<Glyph>,
    /// The concatenated text that the glyphs represent.
    pub text: String,
    /// See [`TextElement::transcript`].
    pub transcript: Option<Arc<str>>,
}

#[derive(Clone, Debug)]
pub struct Glyph {
    pub id: u16,
    /// The glyph's origin in the block.
    pub origin: DVec2,
    /// The byte range of [`GlyphRun::text`] that this glyph represents. It covers several
    /// characters for a ligature. If a character has several glyphs, it is empty for all but the
    /// first.
    pub text: Range<usize>,
}

/// A part of a formula that is not a glyph, such as a fraction bar or a stretchy symbol. It is
/// filled with the non-zero rule.
#[derive(Clone, Debug)]
pub struct MathsShape {
    /// The outline in the block's coordinates, with outer contours counter-clockwise.
    pub path: Path,
    /// The colour set by the markup, or `None` to use the label's colour.
    pub color: Option<Color>,
    /// See [`TextElement::transcript`].
    pub transcript: Option<Arc<str>>,
}

/// Polygons of one colour, to be filled together with the non-zero rule.
#[derive(Clone, Debug)]
pub struct TextLayer {
    /// The colour set by the markup, or `None` to use the label's colour.
    pub color: Option<Color>,
    pub contours: PolygonSet,
}

impl TextBlock {
    /// Flattens the label to polygons, in painting order. There is one layer, unless the maths
    /// changes colour.
    ///
    /// `transform` maps em units to pixels, and the polygons are within `tolerance` pixels of the
    /// curves. All outer contours have the same winding direction, so overlaps never cancel.
    pub fn flatten(&self, transform: DAffine2, tolerance: f64) -> Vec<TextLayer> {
        let layer = |elements: &[TextElement]| {
            let mut contours = PolygonSet::default();
            for element in elements {
                element.flatten(transform, tolerance, &mut contours);
            }
            TextLayer { color: elements[0].color(), contours }
        };
        self.elements.chunk_by(|a, b| a.color() == b.color()).map(layer).collect()
    }
}

impl GlyphRun {
    /// The transform from the coordinates of [`Font::outline`] to those of the block.
    pub fn glyph_transform(&self, glyph: &Glyph) -> DAffine2 {
        DAffine2::from_cols(DVec2::X * self.size, DVec2::Y * self.size, glyph.origin)
    }
}

impl TextElement {
    pub fn color(&self) -> Option<Color> {
        match self {
            Self::Run(run) => run.color,
            Self::Shape(shape) => shape.color,
        }
    }

    /// The text of the formula that this element is part of, if its glyphs do not spell it. All the
    /// elements of one formula share the allocation.
    pub fn transcript(&self) -> Option<&Arc<str>> {
        match self {
            Self::Run(run) => run.transcript.as_ref(),
            Self::Shape(shape) => shape.transcript.as_ref(),
        }
    }

    pub(super) fn translate(&mut self, offset: DVec2) {
        match self {
            Self::Run(run) => run.glyphs.iter_mut().for_each(|glyph| glyph.origin += offset),
            Self::Shape(shape) => {
                let shift = tiny_skia::Transform::from_translate(offset.x as f32, offset.y as f32);
                if let Some(moved) = shape.path.clone().transform(shift) {
                    shape.path = moved;
                }
            }
        }
    }

    fn flatten(&self, transform: DAffine2, tolerance: f64, contours: &mut PolygonSet) {
        match self {
            Self::Run(run) => {
                for glyph in &run.glyphs {
                    if let Some(outline) = run.font.outline(glyph.id) {
                        let transform = transform * run.glyph_transform(glyph);
                        path::flatten(outline, transform, tolerance, contours);
                    }
                }
            }
            Self::Shape(shape) => path::flatten(&shape.path, transform, tolerance, contours),
        }
    }
}
