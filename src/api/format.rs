//! The output file formats and their extensions.

use std::path::Path;
use std::str::FromStr;

use super::settings::parse_keyword;
use crate::base::error::Diagnostic;

/// An output file format. It can be parsed from a file extension.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// PNG, or APNG for an animation.
    #[default]
    Png,
    /// SVG, with its text as outlines.
    Svg,
    /// PDF, with its fonts embedded.
    Pdf,
    /// GIF, animated or not.
    Gif,
    /// JPEG, with any transparency composited over white.
    Jpeg,
    /// Lossless WebP.
    WebP,
}

const EXTENSIONS: [(&str, Format); 8] = [
    ("png", Format::Png),
    ("svg", Format::Svg),
    ("pdf", Format::Pdf),
    ("gif", Format::Gif),
    ("jpg", Format::Jpeg),
    ("webp", Format::WebP),
    ("jpeg", Format::Jpeg),
    ("apng", Format::Png),
];

impl Format {
    /// The format that a file's extension names, in any letter case.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        path.as_ref().extension()?.to_str()?.parse().ok()
    }

    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        EXTENSIONS.iter().find(|(_, format)| *format == self).map_or("", |(extension, _)| extension)
    }

    /// Whether one file can hold a whole animation. The other formats export only the first frame.
    pub fn is_animated(self) -> bool {
        matches!(self, Self::Png | Self::Gif)
    }
}

impl FromStr for Format {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Self, Diagnostic> {
        parse_keyword(text, "format", &EXTENSIONS)
    }
}
