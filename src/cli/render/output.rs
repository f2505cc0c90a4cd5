//! What `-o` names, and where that puts one scene's picture.

use std::fmt;
use std::path::{self, Path, PathBuf};

use kampyle::{Format, Result};

use crate::console::error_with_help;
use crate::scene_flags::is_stdio;

/// Kinds of image that someone may ask for, and would not want a folder to be named after.
const UNSUPPORTED_EXTENSIONS: [&str; 10] =
    ["avif", "bmp", "emf", "eps", "jxl", "mp4", "ppm", "ps", "tif", "tiff"];

/// Where one picture goes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum JobOutput {
    Stdout,
    File(PathBuf),
    Frames(FramePattern),
}

/// Where all the pictures go.
pub enum Destination {
    One(JobOutput),
    Folder(PathBuf),
}

impl Destination {
    pub fn new(out: &Path) -> Result<Self> {
        let text = out.to_string_lossy();
        let is_unsupported =
            |own| UNSUPPORTED_EXTENSIONS.iter().any(|it| it.eq_ignore_ascii_case(own));
        let output = if is_stdio(out) {
            JobOutput::Stdout
        } else if text.is_empty() || out.is_dir() || text.ends_with(path::is_separator) {
            return Ok(Self::Folder(out.to_owned()));
        } else if Format::of_path(out).is_some() {
            FramePattern::parse(out)
                .map_or_else(|| JobOutput::File(out.to_owned()), JobOutput::Frames)
        } else if out.is_file()
            || out.extension().and_then(|it| it.to_str()).is_some_and(is_unsupported)
        {
            return Err(error_with_help(
                format!("`{text}` is not a kind of image that can be written"),
                "end it with .png, .svg, .pdf, .gif, .jpg or .webp, or name a folder",
            ));
        } else if out.exists() {
            // A device or a pipe.
            JobOutput::File(out.to_owned())
        } else {
            return Ok(Self::Folder(out.to_owned()));
        };
        Ok(Self::One(output))
    }

    /// The format that its extension names.
    pub fn format(&self) -> Option<Format> {
        match self {
            Self::One(JobOutput::File(path) | JobOutput::Frames(FramePattern { path, .. })) => {
                Format::of_path(path)
            }
            Self::One(JobOutput::Stdout) | Self::Folder(_) => None,
        }
    }

    /// The output of a scene whose place among the inputs is `relative`.
    pub fn output_for(&self, relative: &Path, format: Format) -> JobOutput {
        match self {
            Self::One(output) => output.clone(),
            Self::Folder(folder) => {
                JobOutput::File(folder.join(relative).with_extension(format.extension()))
            }
        }
    }
}

impl fmt::Display for JobOutput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdout => f.write_str("standard output"),
            Self::File(path) | Self::Frames(FramePattern { path, .. }) => path.display().fmt(f),
        }
    }
}

/// A file's name with a place for the number of a frame: `%d`, or the likes of `%04d`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FramePattern {
    path: PathBuf,
    prefix: String,
    width: usize,
    suffix: String,
}

impl FramePattern {
    fn parse(path: &Path) -> Option<Self> {
        let (before, rest) = path.file_name()?.to_str()?.rsplit_once('%')?;
        // The d of `100%done.png` starts a word.
        let ends_placeholder = |(_, after): &(&str, &str)| !after.starts_with(char::is_alphabetic);
        let (digits, after) = rest.split_once('d').filter(ends_placeholder)?;
        let width: u8 =
            if digits.is_empty() { 0 } else { digits.strip_prefix('0')?.parse().ok()? };
        let (path, before, after) = (path.into(), before.into(), after.into());
        Some(Self { path, prefix: before, width: width.into(), suffix: after })
    }

    pub fn path(&self, frame: u32) -> PathBuf {
        let Self { path, prefix: before, width, suffix: after } = self;
        path.with_file_name(format!("{before}{frame:0width$}{after}"))
    }
}
