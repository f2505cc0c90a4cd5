//! How a label is to look, and the fonts that follow from that.

use super::embedded::EmbeddedFamily;
use super::font::Font;

/// The typeface of plain text. Maths is always set in TeX's own.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Typeface {
    #[default]
    Sans,
    Serif,
    Custom(Font),
}

/// How the lines of a label line up with each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextAlign {
    Left,
    #[default]
    Center,
    Right,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TextStyle {
    pub typeface: Typeface,
    /// Applies to maths too.
    pub bold: bool,
    /// Leaves maths alone, where a slant has a meaning.
    pub italic: bool,
    pub align: TextAlign,
}

impl TextStyle {
    /// The font that plain text is set in where it can be.
    pub(super) fn font(&self) -> &Font {
        match &self.typeface {
            Typeface::Sans => EmbeddedFamily::Sans.font(self.bold, self.italic),
            Typeface::Serif => EmbeddedFamily::Serif.font(self.bold, self.italic),
            Typeface::Custom(font) => font.synthesised(self.bold, self.italic),
        }
    }

    /// The font to try for what `font` lacks. Every chain ends at the regular sans, which has
    /// the most characters.
    pub(super) fn fallback(&self, font: &Font) -> Option<&'static Font> {
        let styled = EmbeddedFamily::Sans.font(self.bold, self.italic);
        let last = EmbeddedFamily::Sans.font(false, false).synthesised(self.bold, self.italic);
        (font != last).then_some(if font == styled { last } else { styled })
    }
}
