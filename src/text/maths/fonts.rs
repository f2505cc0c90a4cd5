//! The fonts of a formula: KaTeX's Computer Modern, and stand-ins for what it lacks.

use std::collections::HashMap;
use std::sync::OnceLock;

use ratex_font::FontId;
use ratex_layout::FallbackGlyphMetrics;

use crate::text::embedded::{self, EmbeddedFamily};
use crate::text::font::Font;
use crate::text::style::{TextStyle, Typeface};

/// A glyph, and the size in the formula's em at which it matches Computer Modern.
pub struct MathsGlyph<'a> {
    pub font: &'a Font,
    pub glyph: u16,
    pub size: f64,
}

/// The size at which Computer Modern looks as large as `font`. Its lower case is small for its
/// capitals, so this splits the difference between matching the one and the other.
pub fn computer_modern_scale(font: &Font) -> f64 {
    const X_HEIGHT: f64 = 0.431;
    const CAP_HEIGHT: f64 = 0.683;
    (font.x_height() / X_HEIGHT * font.cap_height() / CAP_HEIGHT).sqrt().clamp(0.75, 1.5)
}

/// The glyph for a character that ratex has set in the font called `name`.
pub fn select_glyph<'a>(name: &str, character: char, style: &'a TextStyle) -> MathsGlyph<'a> {
    let katex_glyph = FontId::parse(name).and_then(|id| {
        let font = computer_modern(id)?;
        let glyph = font.glyph_id(ratex_font::katex_ttf_glyph_char(id, character.into()))?;
        Some(MathsGlyph { font, glyph, size: 1.0 })
    });
    let (choice, bold, italic) = match katex_glyph {
        Some(choice) => (choice, false, false),
        None => (fallback_glyph(character, style), name.contains("Bold"), name.contains("Italic")),
    };
    MathsGlyph { font: choice.font.synthesised(bold || style.bold, italic), ..choice }
}

/// The room that the stand-ins for the characters of `source` would take.
pub fn fallback_metrics(source: &str, style: &TextStyle) -> HashMap<char, FallbackGlyphMetrics> {
    let measure = |character| {
        let MathsGlyph { font, glyph, size } = fallback_glyph(character, style);
        let ink = font.ink_bounds(glyph);
        let [width, height, depth] =
            [font.advance(glyph), ink.max.y, -ink.min.y].map(|length| length.max(0.0) * size);
        (character, FallbackGlyphMetrics { width, height, depth })
    };
    source.chars().filter(|character| !character.is_ascii()).map(measure).collect()
}

fn fallback_glyph(character: char, style: &TextStyle) -> MathsGlyph<'_> {
    let custom = if let Typeface::Custom(font) = &style.typeface { Some(font) } else { None };
    let regular = |family: EmbeddedFamily| family.font(false, false);
    let mut fonts =
        [EmbeddedFamily::Serif, EmbeddedFamily::Sans].into_iter().map(regular).chain(custom);
    let found = fonts.find_map(|font| Some((font, font.glyph_id(character)?)));
    let (font, glyph) = found.unwrap_or_else(|| (regular(EmbeddedFamily::Sans), Font::NOTDEF));
    MathsGlyph { font, glyph, size: 1.0 / computer_modern_scale(font) }
}

/// Nothing for an `id` that stands for a system font.
fn computer_modern(id: FontId) -> Option<&'static Font> {
    const COUNT: usize = FontId::TypewriterRegular as usize + 1;
    static FONTS: [OnceLock<Option<Font>>; COUNT] = [const { OnceLock::new() }; COUNT];
    let bytes = || ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{}.ttf", id.as_str()));
    FONTS.get(id as usize)?.get_or_init(|| bytes().map(embedded::open)).as_ref()
}
