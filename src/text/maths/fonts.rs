//! The fonts of a formula: KaTeX's Computer Modern, and stand-ins for what it lacks.

use std::collections::HashMap;
use std::sync::OnceLock;

use ratex_font::FontId;
use ratex_layout::FallbackGlyphMetrics;

use crate::text::embedded::{self, Family};
use crate::text::font::Font;
use crate::text::style::{Face, TextStyle};

/// A glyph, and the size in the formula's em at which it matches Computer Modern.
pub struct Choice<'a> {
    pub font: &'a Font,
    pub glyph: u16,
    pub size: f64,
}

/// The size at which Computer Modern looks as large as `font`. Its lower case is small for its
/// capitals, so this splits the difference between matching the one and the other.
pub fn size_beside(font: &Font) -> f64 {
    const X_HEIGHT: f64 = 0.431;
    const CAP_HEIGHT: f64 = 0.683;
    (font.x_height() / X_HEIGHT * font.cap_height() / CAP_HEIGHT).sqrt().clamp(0.75, 1.5)
}

/// The glyph for a character that ratex has set in the font called `name`.
pub fn choose<'a>(name: &str, character: char, style: &'a TextStyle) -> Choice<'a> {
    let own = FontId::parse(name).and_then(|id| {
        let font = computer_modern(id)?;
        let glyph = font.glyph(ratex_font::katex_ttf_glyph_char(id, character.into()))?;
        Some(Choice { font, glyph, size: 1.0 })
    });
    let (choice, bold, italic) = match own {
        Some(choice) => (choice, false, false),
        None => (stand_in(character, style), name.contains("Bold"), name.contains("Italic")),
    };
    Choice { font: choice.font.synthesised(bold || style.bold, italic), ..choice }
}

/// The room that the stand-ins for the characters of `source` would take.
pub fn stand_in_metrics(source: &str, style: &TextStyle) -> HashMap<char, FallbackGlyphMetrics> {
    let measure = |character| {
        let Choice { font, glyph, size } = stand_in(character, style);
        let ink = font.ink(glyph);
        let [width, height, depth] =
            [font.advance(glyph), ink.max.y, -ink.min.y].map(|length| length.max(0.0) * size);
        (character, FallbackGlyphMetrics { width, height, depth })
    };
    source.chars().filter(|character| !character.is_ascii()).map(measure).collect()
}

fn stand_in(character: char, style: &TextStyle) -> Choice<'_> {
    let custom = if let Face::Custom(font) = &style.face { Some(font) } else { None };
    let regular = |family: Family| family.font(false, false);
    let mut fonts = [Family::Serif, Family::Sans].into_iter().map(regular).chain(custom);
    let found = fonts.find_map(|font| Some((font, font.glyph(character)?)));
    let (font, glyph) = found.unwrap_or_else(|| (regular(Family::Sans), Font::MISSING));
    Choice { font, glyph, size: 1.0 / size_beside(font) }
}

/// Nothing for an `id` that stands for a system font.
fn computer_modern(id: FontId) -> Option<&'static Font> {
    const COUNT: usize = FontId::TypewriterRegular as usize + 1;
    static FONTS: [OnceLock<Option<Font>>; COUNT] = [const { OnceLock::new() }; COUNT];
    let bytes = || ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{}.ttf", id.as_str()));
    FONTS.get(id as usize)?.get_or_init(|| bytes().map(embedded::open)).as_ref()
}
