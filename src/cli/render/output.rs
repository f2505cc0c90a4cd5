//! What `-o` names, and where that puts one scene's picture.

use std::fmt;
use std::path::{self, Path, PathBuf};

use kampyle::{Format, Result};

use crate::console::refusal;
use crate::overrides::is_stream;

/// Kinds of image that someone may ask for, and would not want a folder to be named after.
const UNSUPPORTED: [&str; 10] =
    ["avif", "bmp", "emf", "eps", "jxl", "mp4", "ppm", "ps", "tif", "tiff"];

/// Where one picture goes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Output {
    Stream,
    File(PathBuf),
    Frames(Numbering),
}

/// Where all the pictures go.
pub enum Destination {
    One(Output),
    Folder(PathBuf),
}

impl Destination {
    pub fn new(out: &Path) -> Result<Self> {
        let text = out.to_string_lossy();
        let is_unsupported = |own| UNSUPPORTED.iter().any(|it| it.eq_ignore_ascii_case(own));
        let output = if is_stream(out) {
            Output::Stream
        } else if text.is_empty() || out.is_dir() || text.ends_with(path::is_separator) {
            return Ok(Self::Folder(out.to_owned()));
        } else if Format::of_path(out).is_some() {
            Numbering::of(out).map_or_else(|| Output::File(out.to_owned()), Output::Frames)
        } else if out.is_file()
            || out.extension().and_then(|it| it.to_str()).is_some_and(is_unsupported)
        {
            return Err(refusal(
                format!("`{text}` is not a kind of image that can be written"),
                "end it with .png, .svg, .pdf, .gif, .jpg or .webp, or name a folder",
            ));
        } else if out.exists() {
            // A device or a pipe.
            Output::File(out.to_owned())
        } else {
            return Ok(Self::Folder(out.to_owned()));
        };
        Ok(Self::One(output))
    }

    /// The format that its extension names.
    pub fn format(&self) -> Option<Format> {
        match self {
            Self::One(Output::File(path) | Output::Frames(Numbering { path, .. })) => {
                Format::of_path(path)
            }
            Self::One(Output::Stream) | Self::Folder(_) => None,
        }
    }

    /// The output of a scene whose place among the inputs is `relative`.
    pub fn of(&self, relative: &Path, format: Format) -> Output {
        match self {
            Self::One(output) => output.clone(),
            Self::Folder(folder) => {
                Output::File(folder.join(relative).with_extension(format.extension()))
            }
        }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stream => f.write_str("standard output"),
            Self::File(path) | Self::Frames(Numbering { path, .. }) => path.display().fmt(f),
        }
    }
}

/// A file's name with a place for the number of a frame: `%d`, or the likes of `%04d`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Numbering {
    path: PathBuf,
    before: String,
    width: usize,
    after: String,
}

impl Numbering {
    fn of(path: &Path) -> Option<Self> {
        let (before, rest) = path.file_name()?.to_str()?.rsplit_once('%')?;
        // The d of `100%done.png` starts a word.
        let is_apart = |(_, after): &(&str, &str)| !after.starts_with(char::is_alphabetic);
        let (digits, after) = rest.split_once('d').filter(is_apart)?;
        let width: u8 =
            if digits.is_empty() { 0 } else { digits.strip_prefix('0')?.parse().ok()? };
        let (path, before, after) = (path.into(), before.into(), after.into());
        Some(Self { path, before, width: width.into(), after })
    }

    pub fn path(&self, frame: u32) -> PathBuf {
        let Self { path, before, width, after } = self;
        path.with_file_name(format!("{before}{frame:0width$}{after}"))
    }
}
