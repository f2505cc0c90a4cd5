//! The meaning of `-o`, and the output path that it gives each scene.

use std::fmt;
use std::path::{self, Path, PathBuf};

use kampyle::{Format, Result};

use crate::console::error_with_help;
use crate::scene_flags::is_stdio;

/// Extensions of formats that cannot be written. `-o a.tiff` is an error, not a request for a
/// folder of that name.
const UNSUPPORTED_EXTENSIONS: [&str; 10] =
    ["avif", "bmp", "emf", "eps", "jxl", "mp4", "ppm", "ps", "tif", "tiff"];

/// The output of one job.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum JobOutput {
    Stdout,
    File(PathBuf),
    Frames(FramePattern),
}

/// The value of `-o`.
pub enum Destination {
    One(JobOutput),
    Folder(PathBuf),
}

impl Destination {
    pub fn new(out: &Path) -> Result<Self> {
        let text = out.to_string_lossy();
        let is_unsupported =
            |extension| UNSUPPORTED_EXTENSIONS.iter().any(|it| it.eq_ignore_ascii_case(extension));
        let output = if is_stdio(out) || is_redirected_stdout(out) {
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

    /// The format that the output file's extension names, if there is one.
    pub fn format(&self) -> Option<Format> {
        match self {
            Self::One(JobOutput::File(path) | JobOutput::Frames(FramePattern { path, .. })) => {
                Format::of_path(path)
            }
            Self::One(JobOutput::Stdout) | Self::Folder(_) => None,
        }
    }

    /// The output for a scene whose path within its input folder is `relative`.
    pub fn output_for(&self, relative: &Path, format: Format) -> JobOutput {
        match self {
            Self::One(output) => output.clone(),
            Self::Folder(folder) => {
                JobOutput::File(folder.join(relative).with_extension(format.extension()))
            }
        }
    }
}

/// Whether `out` names standard output, and that has been redirected to a file. The file must then
/// be written to, not replaced.
fn is_redirected_stdout(out: &Path) -> bool {
    ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].map(Path::new).contains(&out) && out.is_file()
}

impl fmt::Display for JobOutput {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stdout => f.write_str("standard output"),
            Self::File(path) | Self::Frames(FramePattern { path, .. }) => path.display().fmt(f),
        }
    }
}

/// A file name with a placeholder for the frame number, such as `%d` or `%04d`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FramePattern {
    path: PathBuf,
    prefix: String,
    width: usize,
    suffix: String,
}

impl FramePattern {
    fn parse(path: &Path) -> Option<Self> {
        let (prefix, rest) = path.file_name()?.to_str()?.rsplit_once('%')?;
        // `%d` followed by a letter, as in `100%done.png`, is not a placeholder.
        let ends_placeholder =
            |(_, suffix): &(&str, &str)| !suffix.starts_with(char::is_alphabetic);
        let (digits, suffix) = rest.split_once('d').filter(ends_placeholder)?;
        let width: u8 =
            if digits.is_empty() { 0 } else { digits.strip_prefix('0')?.parse().ok()? };
        let (path, prefix, suffix) = (path.into(), prefix.into(), suffix.into());
        Some(Self { path, prefix, width: width.into(), suffix })
    }

    pub fn path(&self, frame: u32) -> PathBuf {
        let Self { path, prefix, width, suffix } = self;
        path.with_file_name(format!("{prefix}{frame:0width$}{suffix}"))
    }
}
