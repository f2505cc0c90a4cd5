//! One line of a label, which plain text and maths extend in turn.

use glam::DVec2;
use tiny_skia::Path;

use super::block::{Glyph, Mark, Run, Shape};
use super::font::Font;
use super::path;
use crate::color::Color;
use crate::geometry::Rect;

/// What the glyphs of a run share.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub font: &'a Font,
    pub size: f64,
    pub color: Option<Color>,
}

/// A line under way, with its origin at the start of its baseline.
pub struct Line {
    pub marks: Vec<Mark>,
    pub missing: Vec<char>,
    pub ink: Rect,
    /// The advance so far.
    pub width: f64,
    /// How far the maths reaches above the baseline, as TeX measures it.
    pub height: f64,
    /// The same below the baseline.
    pub depth: f64,
}

impl Line {
    pub const EMPTY: Self = Self {
        marks: Vec::new(),
        missing: Vec::new(),
        ink: Rect::EMPTY,
        width: 0.0,
        height: 0.0,
        depth: 0.0,
    };

    /// Adds a glyph that stands for `characters`, to the last run if it fits there.
    pub fn add_glyph(&mut self, setting: Setting<'_>, id: u16, at: DVec2, characters: &str) {
        let Setting { font, size, color } = setting;
        let ink = font.ink(id);
        self.ink = self.ink.union(Rect::new(ink.min * size, ink.max * size).translated(at));
        let glyph = |start| Glyph { id, at, text: start..start + characters.len() };
        match self.marks.last_mut() {
            Some(Mark::Run(run)) if (&run.font, run.size, run.color) == (font, size, color) => {
                run.glyphs.push(glyph(run.text.len()));
                run.text.push_str(characters);
            }
            _ => {
                let (glyphs, text) = (vec![glyph(0)], characters.to_owned());
                self.marks.push(Mark::Run(Run { font: font.clone(), size, color, glyphs, text }));
            }
        }
    }

    pub fn add_shape(&mut self, path: Path, color: Option<Color>) {
        self.ink = self.ink.union(path::extent(&path));
        self.marks.push(Mark::Shape(Shape { path, color }));
    }
}
