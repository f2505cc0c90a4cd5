//! A typeset label.

use std::ops::Range;

use glam::{DAffine2, DVec2};
use tiny_skia::Path;

use super::font::Font;
use super::path;
use crate::base::color::Color;
use crate::base::{PolygonSet, Rect};

/// A label in em units with y up. The origin is on the first baseline, at the left of `bounds`.
#[derive(Clone, Debug)]
pub struct TextBlock {
    /// The source, as it was written.
    pub text: String,
    /// The box to anchor by: the advance wide, from the last baseline up to the first capitals.
    ///
    /// Descenders, accents and simple scripts overhang it, so that labels anchored alike share a
    /// baseline and digits are centred. It grows to hold larger maths, such as a fraction.
    pub anchor_bounds: Rect,
    /// The extent of what is drawn: [`Rect::EMPTY`] for a blank label.
    pub ink_bounds: Rect,
    /// What is drawn, in painting order.
    pub elements: Vec<TextElement>,
    /// The characters that no font has, sorted and each once. They are drawn as boxes.
    pub missing: Vec<char>,
}

#[derive(Clone, Debug)]
pub enum TextElement {
    Run(GlyphRun),
    Shape(MathsShape),
}

/// Glyphs of one font, size and colour, on one line.
#[derive(Clone, Debug)]
pub struct GlyphRun {
    pub font: Font,
    /// The font's em, in the label's.
    pub size: f64,
    /// Nothing for the label's own colour.
    pub color: Option<Color>,
    pub glyphs: Vec<Glyph>,
    /// The characters that the glyphs stand for, end to end.
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Glyph {
    pub id: u16,
    /// The glyph's origin in the block.
    pub origin: DVec2,
    /// Its part of [`Run::text`]: several characters for a ligature, and none for the later
    /// glyphs of a character that takes several.
    pub text: Range<usize>,
}

/// A rule or a stretched symbol, to be filled by the non-zero rule.
#[derive(Clone, Debug)]
pub struct MathsShape {
    /// In the block's coordinates, with outer contours counter-clockwise.
    pub path: Path,
    /// Nothing for the label's own colour.
    pub color: Option<Color>,
}

/// Polygons of one colour, to be filled together by the non-zero rule.
#[derive(Clone, Debug)]
pub struct TextLayer {
    /// Nothing for the label's own colour.
    pub color: Option<Color>,
    pub contours: PolygonSet,
}

impl TextBlock {
    /// The label as polygons, in painting order: one layer unless the maths changes colour.
    ///
    /// `transform` takes em to pixels, and the polygons are within `tolerance` pixels of the
    /// curves. All outer contours run the same way, so overlaps never cancel.
    pub fn flatten(&self, transform: DAffine2, tolerance: f64) -> Vec<TextLayer> {
        let layer = |elements: &[TextElement]| {
            let mut contours = PolygonSet::default();
            elements
                .iter()
                .for_each(|element| element.flatten(transform, tolerance, &mut contours));
            TextLayer { color: elements[0].color(), contours }
        };
        self.elements.chunk_by(|a, b| a.color() == b.color()).map(layer).collect()
    }
}

impl GlyphRun {
    /// Takes [`Font::outline`] to the glyph's place in the block.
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
