//! Text style, and the choice of fonts for it.

use super::embedded::EmbeddedFamily;
use super::font::Font;

/// The typeface of plain text. Maths always uses Computer Modern.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Typeface {
    #[default]
    Sans,
    Serif,
    Custom(Font),
}

/// The horizontal alignment of a label's lines relative to each other.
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
    /// Applies to both plain text and maths.
    pub bold: bool,
    /// Applies only to plain text, because italics carry meaning in maths.
    pub italic: bool,
    pub align: TextAlign,
}

impl TextStyle {
    /// The primary font for plain text.
    pub(super) fn font(&self) -> &Font {
        match &self.typeface {
            Typeface::Sans => EmbeddedFamily::Sans.font(self.bold, self.italic),
            Typeface::Serif => EmbeddedFamily::Serif.font(self.bold, self.italic),
            Typeface::Custom(font) => font.with_synthesis(self.bold, self.italic),
        }
    }

    /// The next font to try for characters that `font` lacks, or `None` at the end of the chain.
    ///
    /// Every chain ends with regular DejaVu Sans, which has the widest coverage, in synthetic bold
    /// or italic if needed.
    pub(super) fn fallback(&self, font: &Font) -> Option<&'static Font> {
        let styled = EmbeddedFamily::Sans.font(self.bold, self.italic);
        let last = EmbeddedFamily::Sans.font(false, false).with_synthesis(self.bold, self.italic);
        (font != last).then_some(if font == styled { last } else { styled })
    }
}
