//! One line of a label, to which plain text and maths are appended.

use std::sync::Arc;

use glam::DVec2;
use tiny_skia::Path;

use super::block::{Glyph, GlyphRun, MathsShape, TextElement};
use super::font::Font;
use super::path;
use crate::base::Rect;
use crate::base::color::Color;

/// The properties that all glyphs of a [`GlyphRun`] share.
#[derive(Clone, Copy)]
pub struct RunStyle<'a> {
    pub font: &'a Font,
    pub size: f64,
    pub color: Option<Color>,
}

/// A line being typeset, in em units. The origin is at the start of the baseline.
pub struct TextLine {
    pub elements: Vec<TextElement>,
    pub missing: Vec<char>,
    pub ink_bounds: Rect,
    /// The total advance so far, which is where the next glyph goes.
    pub width: f64,
    /// The height of the line's maths above the baseline, by TeX's metrics.
    pub height: f64,
    /// The depth of the line's maths below the baseline, by TeX's metrics.
    pub depth: f64,
    /// The [`TextElement::transcript`] of the glyphs and shapes that are added next.
    pub transcript: Option<Arc<str>>,
}

impl TextLine {
    pub const EMPTY: Self = Self {
        elements: Vec::new(),
        missing: Vec::new(),
        ink_bounds: Rect::EMPTY,
        width: 0.0,
        height: 0.0,
        depth: 0.0,
        transcript: None,
    };

    /// Adds a glyph that represents `characters`. It joins the last run if that has the same style.
    pub fn add_glyph(&mut self, style: RunStyle<'_>, id: u16, origin: DVec2, characters: &str) {
        let RunStyle { font, size, color } = style;
        let Rect { min, max } = font.ink_bounds(id);
        let glyph_bounds = Rect::new(min * size, max * size).translated(origin);
        self.ink_bounds = self.ink_bounds.union(glyph_bounds);
        let glyph = |start| Glyph { id, origin, text: start..start + characters.len() };
        match self.elements.last_mut() {
            Some(TextElement::Run(run))
                if (&run.font, run.size, run.color) == (font, size, color)
                    && run.transcript.as_ref().map(Arc::as_ptr)
                        == self.transcript.as_ref().map(Arc::as_ptr) =>
            {
                run.glyphs.push(glyph(run.text.len()));
                run.text.push_str(characters);
            }
            _ => {
                let (glyphs, text) = (vec![glyph(0)], characters.to_owned());
                let (font, transcript) = (font.clone(), self.transcript.clone());
                let run = GlyphRun { font, size, color, glyphs, text, transcript };
                self.elements.push(TextElement::Run(run));
            }
        }
    }

    pub fn add_shape(&mut self, path: Path, color: Option<Color>) {
        self.ink_bounds = self.ink_bounds.union(path::tight_bounds(&path));
        let transcript = self.transcript.clone();
        self.elements.push(TextElement::Shape(MathsShape { path, color, transcript }));
    }
}
