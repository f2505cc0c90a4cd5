//! Fonts for maths: KaTeX's Computer Modern, with fallbacks for the characters that it lacks.

use std::collections::HashMap;
use std::sync::OnceLock;

use ratex_font::FontId;
use ratex_layout::FallbackGlyphMetrics;

use crate::text::embedded::{self, EmbeddedFamily};
use crate::text::font::Font;
use crate::text::style::{TextStyle, Typeface};

/// A glyph, with the scale that makes it match Computer Modern in size.
pub struct MathsGlyph<'a> {
    pub font: &'a Font,
    pub glyph: u16,
    pub size: f64,
}

/// The scale at which Computer Modern looks as large as `font`.
///
/// Computer Modern has a small x-height for its cap height, so no scale matches both. This is the
/// geometric mean of the two scales that match one each.
pub fn computer_modern_scale(font: &Font) -> f64 {
    // Computer Modern's metrics, in em.
    const X_HEIGHT: f64 = 0.431;
    const CAP_HEIGHT: f64 = 0.683;
    // These limit the effect of a custom font with unusual metrics.
    const MIN_SCALE: f64 = 0.75;
    const MAX_SCALE: f64 = 1.5;
    let scale = (font.x_height() / X_HEIGHT * font.cap_height() / CAP_HEIGHT).sqrt();
    scale.clamp(MIN_SCALE, MAX_SCALE)
}

/// Selects the glyph for a character that ratex has placed in the font called `name`.
pub fn select_glyph<'a>(name: &str, character: char, style: &'a TextStyle) -> MathsGlyph<'a> {
    let katex_glyph = FontId::parse(name).and_then(|id| {
        let font = computer_modern(id)?;
        let glyph = font.glyph_id(ratex_font::katex_ttf_glyph_char(id, character.into()))?;
        Some(MathsGlyph { font, glyph, size: 1.0 })
    });
    let (selected, bold, italic) = match katex_glyph {
        Some(selected) => (selected, false, false),
        None => (fallback_glyph(character, style), name.contains("Bold"), name.contains("Italic")),
    };
    MathsGlyph { font: selected.font.with_synthesis(bold || style.bold, italic), ..selected }
}

/// Measures the fallback glyph of each non-ASCII character in `source`, so that ratex can leave
/// room for the characters that its own fonts lack.
pub fn fallback_metrics(source: &str, style: &TextStyle) -> HashMap<char, FallbackGlyphMetrics> {
    let measure = |character| {
        let MathsGlyph { font, glyph, size } = fallback_glyph(character, style);
        let bounds = font.ink_bounds(glyph);
        let [width, height, depth] =
            [font.advance(glyph), bounds.max.y, -bounds.min.y].map(|length| length.max(0.0) * size);
        (character, FallbackGlyphMetrics { width, height, depth })
    };
    source.chars().filter(|character| !character.is_ascii()).map(measure).collect()
}

/// Looks for `character` in DejaVu Serif, DejaVu Sans and the label's custom font, in that order.
fn fallback_glyph(character: char, style: &TextStyle) -> MathsGlyph<'_> {
    let custom = if let Typeface::Custom(font) = &style.typeface { Some(font) } else { None };
    let regular = |family: EmbeddedFamily| family.font(false, false);
    let mut fonts =
        [EmbeddedFamily::Serif, EmbeddedFamily::Sans].into_iter().map(regular).chain(custom);
    let found = fonts.find_map(|font| Some((font, font.glyph_id(character)?)));
    let (font, glyph) = found.unwrap_or_else(|| (regular(EmbeddedFamily::Sans), Font::NOTDEF));
    MathsGlyph { font, glyph, size: 1.0 / computer_modern_scale(font) }
}

/// Loads one of KaTeX's fonts. Returns `None` if `id` denotes a system font.
fn computer_modern(id: FontId) -> Option<&'static Font> {
    const COUNT: usize = FontId::TypewriterRegular as usize + 1;
    static FONTS: [OnceLock<Option<Font>>; COUNT] = [const { OnceLock::new() }; COUNT];
    let bytes = || ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{}.ttf", id.as_str()));
    FONTS.get(id as usize)?.get_or_init(|| bytes().map(embedded::parse)).as_ref()
}
