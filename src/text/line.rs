//! One line of a label, which plain text and maths extend in turn.

use glam::DVec2;
use tiny_skia::Path;

use super::block::{Glyph, GlyphRun, MathsShape, TextElement};
use super::font::Font;
use super::path;
use crate::base::Rect;
use crate::base::color::Color;

/// What the glyphs of a run share.
#[derive(Clone, Copy)]
pub struct RunStyle<'a> {
    pub font: &'a Font,
    pub size: f64,
    pub color: Option<Color>,
}

/// A line under way, with its origin at the start of its baseline.
pub struct TextLine {
    pub elements: Vec<TextElement>,
    pub missing: Vec<char>,
    pub ink_bounds: Rect,
    /// The advance so far.
    pub width: f64,
    /// How far the maths reaches above the baseline, as TeX measures it.
    pub height: f64,
    /// The same below the baseline.
    pub depth: f64,
}

impl TextLine {
    pub const EMPTY: Self = Self {
        elements: Vec::new(),
        missing: Vec::new(),
        ink_bounds: Rect::EMPTY,
        width: 0.0,
        height: 0.0,
        depth: 0.0,
    };

    /// Adds a glyph that stands for `characters`, to the last run if it fits there.
    pub fn add_glyph(&mut self, style: RunStyle<'_>, id: u16, at: DVec2, characters: &str) {
        let RunStyle { font, size, color } = style;
        let ink_bounds = font.ink_bounds(id);
        self.ink_bounds = self
            .ink_bounds
            .union(Rect::new(ink_bounds.min * size, ink_bounds.max * size).translated(at));
        let glyph = |start| Glyph { id, origin: at, text: start..start + characters.len() };
        match self.elements.last_mut() {
            Some(TextElement::Run(run))
                if (&run.font, run.size, run.color) == (font, size, color) =>
            {
                run.glyphs.push(glyph(run.text.len()));
                run.text.push_str(characters);
            }
            _ => {
                let (glyphs, text) = (vec![glyph(0)], characters.to_owned());
                self.elements.push(TextElement::Run(GlyphRun {
                    font: font.clone(),
                    size,
                    color,
                    glyphs,
                    text,
                }));
            }
        }
    }

    pub fn add_shape(&mut self, path: Path, color: Option<Color>) {
        self.ink_bounds = self.ink_bounds.union(path::tight_bounds(&path));
        self.elements.push(TextElement::Shape(MathsShape { path, color }));
    }
}
