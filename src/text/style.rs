//! How a label is to look, and the fonts that follow from that.

use super::embedded::Family;
use super::font::Font;

/// The typeface of plain text. Maths is always set in TeX's own.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Face {
    #[default]
    Sans,
    Serif,
    Custom(Font),
}

/// How the lines of a label line up with each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    Left,
    #[default]
    Center,
    Right,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TextStyle {
    pub face: Face,
    /// Applies to maths too.
    pub bold: bool,
    /// Leaves maths alone, where a slant has a meaning.
    pub italic: bool,
    pub align: Align,
}

impl TextStyle {
    /// The font that plain text is set in where it can be.
    pub(super) fn font(&self) -> &Font {
        match &self.face {
            Face::Sans => Family::Sans.font(self.bold, self.italic),
            Face::Serif => Family::Serif.font(self.bold, self.italic),
            Face::Custom(font) => font.synthesised(self.bold, self.italic),
        }
    }

    /// The font to try for what `font` lacks. Every chain ends at the regular sans, which has
    /// the most characters.
    pub(super) fn fallback(&self, font: &Font) -> Option<&'static Font> {
        let styled = Family::Sans.font(self.bold, self.italic);
        let last = Family::Sans.font(false, false).synthesised(self.bold, self.italic);
        (font != last).then_some(if font == styled { last } else { styled })
    }
}
