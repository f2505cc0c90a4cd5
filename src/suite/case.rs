//! The result for one scene, or for one pair of images or models.

use std::fmt;
use std::io::{self, Write};

use crate::base::error::{Diagnostic, Error};
use crate::compare::{Diff, Image, ModelStatistics, Statistics, Tolerance};
use crate::export::image::{Compression, PngFormat, write_png};

/// The result of a [`Case`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Status {
    /// The scene could not be rendered, or a file could not be read or written.
    Error(Error),
    /// The picture or model differs from its baseline by more than the tolerance.
    Changed,
    /// There is no baseline, or only the second folder has the file.
    New,
    /// Only the first folder has the file.
    Missing,
    /// The baseline has no scene, or an update has kept a file that only the first folder has. This
    /// does not fail the run.
    Orphaned,
    /// The baseline was written.
    Updated,
    /// An orphan was deleted.
    Pruned,
    /// The picture matches its baseline.
    Passed,
}

impl Status {
    /// Every label, from the most severe to the least.
    pub(super) const LABELS: [&str; 8] =
        ["error", "changed", "new", "missing", "orphaned", "updated", "pruned", "passed"];

    /// The variant's name in lower case.
    pub fn label(&self) -> &'static str {
        Self::LABELS[self.sort_order()]
    }

    /// Whether this fails the run.
    pub fn is_failure(&self) -> bool {
        matches!(self, Self::Error(_) | Self::Changed | Self::New | Self::Missing)
    }

    pub(super) fn sort_order(&self) -> usize {
        match self {
            Self::Error(_) => 0,
            Self::Changed => 1,
            Self::New => 2,
            Self::Missing => 3,
            Self::Orphaned => 4,
            Self::Updated => 5,
            Self::Pruned => 6,
            Self::Passed => 7,
        }
    }
}

/// What a case compares.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Subject {
    Scene,
    Image,
    Model,
}

/// One picture or model of a run. `Display` gives its name and the reason for its status, on one
/// line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Case {
    /// The picture's path within the folder of baselines, with `/` between its parts.
    pub name: String,
    /// The result of the comparison.
    pub status: Status,
    /// How the two pictures differ, if they do not match.
    pub statistics: Option<Statistics>,
    /// How the two models differ, if they do not match.
    pub model_statistics: Option<ModelStatistics>,
    /// The warnings from loading the scene or the models.
    pub warnings: Vec<Diagnostic>,
    pub(super) subject: Subject,
    /// The shell command that would accept the change.
    pub(super) accept_command: Option<String>,
    pub(super) pictures: CasePictures,
}

impl Case {
    pub(super) fn new(name: String, status: Status) -> Self {
        let (statistics, model_statistics, warnings, accept_command, pictures) = Default::default();
        let subject = Subject::Scene;
        Self {
            name,
            status,
            statistics,
            model_statistics,
            warnings,
            subject,
            accept_command,
            pictures,
        }
    }

    /// Compares the expected image with the actual one. Either may be absent.
    pub(super) fn compare(
        name: String,
        images: [Option<&Image>; 2],
        tolerance: &Tolerance,
        keep_pictures: bool,
    ) -> Self {
        let mut case = Self::new(name, Status::Missing);
        match images {
            [Some(expected), Some(actual)] => {
                let diff = Diff::new(expected, actual, tolerance);
                if diff.is_match() {
                    return Self { status: Status::Passed, ..case };
                }
                (case.status, case.statistics) = (Status::Changed, Some(diff.statistics()));
                if keep_pictures {
                    case.pictures.difference = write_to_vec(|out| diff.write_picture(out));
                }
            }
            [None, _] => case.status = Status::New,
            [_, None] => {}
        }
        if keep_pictures {
            [case.pictures.expected, case.pictures.actual] = images.map(|i| i.and_then(encode_png));
        }
        case
    }

    /// An explanation of the status, or `None` if it needs none.
    pub(super) fn reason(&self) -> Option<String> {
        let statistics = self.statistics.map(|it| it.to_string());
        let statistics = statistics.or(self.model_statistics.map(|it| it.to_string()));
        Some(match (&self.status, statistics) {
            (Status::Error(error), _) => error.diagnostics()[0].message().to_owned(),
            (_, Some(statistics)) => statistics,
            (Status::New, _) => "there is nothing to compare it with".into(),
            (Status::Missing | Status::Orphaned | Status::Pruned, _) => match self.subject {
                Subject::Scene => "it has no scene".into(),
                Subject::Image | Subject::Model => "the second folder does not have it".into(),
            },
            _ => return None,
        })
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let reason = self.reason().map(|reason| format!(": {reason}")).unwrap_or_default();
        // A file name can contain a line break or a terminal escape code.
        self.name.chars().chain(reason.chars()).try_for_each(|c| match c.is_control() {
            true => write!(f, "{}", c.escape_default()),
            false => write!(f, "{c}"),
        })
    }
}

/// The pictures of a case, encoded as PNG because raw pixels would take far more memory.
#[derive(Clone, Default)]
pub(super) struct CasePictures {
    pub expected: Option<Vec<u8>>,
    pub actual: Option<Vec<u8>>,
    pub difference: Option<Vec<u8>>,
    /// For models, the other three in one picture.
    pub side_by_side: Option<Vec<u8>>,
}

impl fmt::Debug for CasePictures {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CasePictures").finish_non_exhaustive()
    }
}

/// Encodes the pixels that were compared. The original file is not used, because a browser would
/// animate, rotate or colour-manage it.
pub(super) fn encode_png(image: &Image) -> Option<Vec<u8>> {
    if let Some(rgba) = image.as_rgba16() {
        return write_to_vec(|out| write_png16(out, image.size(), rgba));
    }
    let ([width, height], rgba) = (image.size(), image.to_rgba8());
    let is_opaque = rgba.as_chunks::<4>().0.iter().all(|pixel| pixel[3] == u8::MAX);
    let format = PngFormat { width, height, dpi: 96.0, is_opaque, compression: Compression::Fast };
    write_to_vec(|out| write_png(out, format, &rgba))
}

/// Writes 16 bits per channel, which Kampyle's own encoder has no other need for.
fn write_png16(out: &mut Vec<u8>, [width, height]: [u32; 2], rgba: &[u16]) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_depth(png::BitDepth::Sixteen);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    let mut rows = writer.stream_writer()?;
    for row in rgba.chunks(4 * width as usize) {
        rows.write_all(&Vec::from_iter(row.iter().flat_map(|sample| sample.to_be_bytes())))?;
    }
    rows.finish()?;
    Ok(writer.finish()?)
}

fn write_to_vec(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    write(&mut bytes).ok().map(|()| bytes)
}

#[cfg(test)]
mod tests {
    use image::{ImageBuffer, Rgba};

    use super::*;

    #[test]
    fn a_picture_keeps_all_sixteen_bits() {
        let original = ImageBuffer::from_fn(5, 3, |x, y| {
            Rgba([0x1234, 0xfffe - x as u16, 257 * y as u16 + 1, x as u16])
        });
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("deep.png");
        original.save(&path).unwrap();
        let png = encode_png(&Image::open(path).unwrap()).unwrap();
        assert_eq!(image::load_from_memory(&png).unwrap().into_rgba16(), original);
    }
}
