//! The built-in fonts for plain text: DejaVu, which covers Latin, Greek and Cyrillic.
//!
//! Each font is parsed on first use. The linker discards the DejaVu faces that are not named here.

use std::borrow::Cow;
use std::sync::OnceLock;

use super::font::Font;

#[derive(Clone, Copy)]
pub enum EmbeddedFamily {
    Sans,
    Serif,
}

impl EmbeddedFamily {
    pub fn font(self, bold: bool, italic: bool) -> &'static Font {
        static FONTS: [[[OnceLock<Font>; 2]; 2]; 2] =
            [const { [const { [const { OnceLock::new() }; 2] }; 2] }; 2];
        FONTS[self as usize][usize::from(bold)][usize::from(italic)].get_or_init(|| {
            parse(Cow::Borrowed(match (self, bold, italic) {
                (Self::Sans, false, false) => dejavu::sans::regular(),
                (Self::Sans, false, true) => dejavu::sans::oblique(),
                (Self::Sans, true, false) => dejavu::sans::bold(),
                (Self::Sans, true, true) => dejavu::sans::bold_oblique(),
                (Self::Serif, false, false) => dejavu::serif::regular(),
                (Self::Serif, false, true) => dejavu::serif::italic(),
                (Self::Serif, true, false) => dejavu::serif::bold(),
                (Self::Serif, true, true) => dejavu::serif::bold_italic(),
            }))
        })
    }
}

/// Parses a font that is compiled into the program.
pub fn parse(bytes: Cow<'static, [u8]>) -> Font {
    Font::new(bytes).expect("the embedded fonts are valid")
}
