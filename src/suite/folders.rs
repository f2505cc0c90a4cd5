//! Comparison of two folders of images and models from any source, paired by relative path.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::accept::{Acceptance, ComparedFile};
use super::case::{Case, Status, Subject};
use super::discover::{find_files, has_extension, slash_path};
use super::models::{compare_models, have_same_bytes};
use super::outcome::Outcome;
use crate::base::Confinement;
use crate::base::error::{Diagnostic, Result};
use crate::compare::{Image, Model, Tolerance};

const IMAGE_EXTENSIONS: [&str; 6] = ["png", "apng", "jpg", "jpeg", "webp", "gif"];
const MODEL_EXTENSIONS: [&str; 5] = ["obj", "stl", "ply", "gltf", "glb"];

/// The path of a file in the expected folder and in the actual one, where they have it.
type Pair = [Option<PathBuf>; 2];

/// The settings for comparing each image and model in one folder with the one at the same relative
/// path in another.
///
/// ```no_run
/// let mut diff = kampyle::suite::FolderDiff::new("old", "new");
/// diff.max_distance = Some(0.01);
/// diff.run()?.save_junit("junit.xml")?;
/// # Ok::<(), kampyle::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FolderDiff {
    /// The folder of accepted files.
    pub expected: PathBuf,
    /// The folder to compare with it, which is never written to.
    pub actual: PathBuf,
    /// How far two images may differ.
    pub tolerance: Tolerance,
    /// How far apart two models may be. By default it is the rounding error of their files.
    pub max_distance: Option<f64>,
    /// Copies to `expected` the files that it lacks, cannot read, or has in a form that does not
    /// match. A file that only `expected` has is kept, and is [`Status::Orphaned`].
    pub update: bool,
    /// Deletes the files that only `expected` has, unless some case is an error.
    pub prune: bool,
    /// Keeps the pictures for [`Outcome::save_report`] and [`Outcome::save_pictures`].
    pub keep_pictures: bool,
}

/// Runs a [`FolderDiff`] that changes no file.
pub fn compare_folders(
    expected: impl AsRef<Path>,
    actual: impl AsRef<Path>,
    tolerance: &Tolerance,
    keep_pictures: bool,
) -> Result<Outcome> {
    let diff = FolderDiff::new(expected.as_ref(), actual.as_ref());
    FolderDiff { tolerance: tolerance.clone(), keep_pictures, ..diff }.run()
}

impl FolderDiff {
    /// A comparison with no tolerance, which writes nothing.
    pub fn new(expected: impl Into<PathBuf>, actual: impl Into<PathBuf>) -> Self {
        Self {
            expected: expected.into(),
            actual: actual.into(),
            tolerance: Tolerance::default(),
            max_distance: None,
            update: false,
            prune: false,
            keep_pictures: false,
        }
    }

    /// Compares the files in parallel. An error in one gives a case with [`Status::Error`], not an
    /// `Err`.
    pub fn run(&self) -> Result<Outcome> {
        let pairs = self.find_pairs()?;
        self.check_tolerances(&pairs)?;
        let acceptance = Acceptance::new(&self.expected, &self.actual);
        if self.update || self.prune {
            acceptance.check_folders()?;
        }
        if self.prune && !pairs.is_empty() && pairs.values().all(|pair| pair[1].is_none()) {
            let message = format!("`--prune` would empty `{}`", self.expected.display());
            let help = "check the second folder: it has no images or models";
            return Err(Diagnostic::error(message).with_help(help).into());
        }
        // Everything is read before anything is written, since models may share files.
        let mut files: Vec<_> =
            pairs.par_iter().map(|(relative, pair)| self.compare(relative, pair)).collect();
        if self.update {
            acceptance.update(&mut files);
        }
        if self.prune {
            acceptance.prune(&mut files);
        }
        let cases = files.into_iter().map(|file| acceptance.with_command(file)).collect();
        Ok(Outcome::new(cases, pairs.is_empty()))
    }

    fn find_pairs(&self) -> Result<BTreeMap<PathBuf, Pair>, Diagnostic> {
        let extensions = [&IMAGE_EXTENSIONS[..], &MODEL_EXTENSIONS].concat();
        let mut pairs: BTreeMap<PathBuf, Pair> = BTreeMap::new();
        for (side, folder) in [&self.expected, &self.actual].into_iter().enumerate() {
            if side == 0 && self.update && folder.symlink_metadata().is_err() {
                continue;
            }
            if !folder.is_dir() {
                let error = Diagnostic::error(format!("`{}` is not a folder", folder.display()));
                return Err(error.with_help("compare two files, or two folders"));
            }
            for file in find_files(folder, &extensions, &Confinement::default())? {
                pairs.entry(file.relative).or_default()[side] = Some(file.path);
            }
        }
        Ok(pairs)
    }

    /// Refuses a tolerance for one kind of file where there is only the other kind, since it was
    /// probably meant for those.
    fn check_tolerances(&self, pairs: &BTreeMap<PathBuf, Pair>) -> Result<(), Diagnostic> {
        let has_only = |kind| !pairs.is_empty() && pairs.keys().all(|it| subject(it) == kind);
        if has_only(Subject::Model) && self.tolerance != Tolerance::default() {
            return Err(Diagnostic::error(
                "the tolerance is for images, and there are only models",
            )
            .with_help("use `--max-distance` for models"));
        }
        if has_only(Subject::Image) && self.max_distance.is_some() {
            return Err(Diagnostic::error(
                "`--max-distance` is for models, and there are only images",
            )
            .with_help("use `--tolerance` or `--perceptual` for images"));
        }
        Ok(())
    }

    fn compare(&self, relative: &Path, pair: &Pair) -> ComparedFile {
        let (name, subject) = (slash_path(relative), subject(relative));
        let mut side_files = Vec::new();
        let case = match subject {
            Subject::Model => self.compare_models(name.clone(), pair, &mut side_files),
            _ => self.open(pair, |path| Image::open(path)).map(|[a, b]| {
                let images = [a.as_ref(), b.as_ref()];
                Case::compare(name.clone(), images, &self.tolerance, self.keep_pictures)
            }),
        };
        let case = case.unwrap_or_else(|error| Case::new(name, Status::Error(error)));
        ComparedFile { case: Case { subject, ..case }, relative: relative.to_owned(), side_files }
    }

    /// Also lists the `side_files` of the actual model.
    fn compare_models(
        &self,
        name: String,
        pair: &Pair,
        side_files: &mut Vec<PathBuf>,
    ) -> Result<Case> {
        let models = match (self.open(pair, |path| Model::open(path)), pair) {
            // Other files share these extensions, such as a compiler's `.obj`.
            (Err(_), [Some(a), Some(b)])
                if have_same_bytes(a, b) && [a, b].iter().all(|it| Model::open(it).is_err()) =>
            {
                let warning = Diagnostic::warning("this cannot be read as a model")
                    .with_help("it passes because the two files have the same bytes");
                return Ok(Case {
                    warnings: vec![warning.in_file(b)],
                    ..Case::new(name, Status::Passed)
                });
            }
            (models, _) => models?,
        };
        side_files.extend(models[1].iter().flat_map(|model| model.side_files.clone()));
        compare_models(name, &models, self.max_distance, self.keep_pictures)
    }

    fn open<T: Send>(
        &self,
        [expected, actual]: &Pair,
        open: impl Fn(&Path) -> Result<T> + Sync,
    ) -> Result<[Option<T>; 2]> {
        let open = |path: &Option<PathBuf>| path.as_deref().map(&open).transpose();
        let is_file = expected.as_deref().is_some_and(Path::is_file);
        match rayon::join(|| open(expected), || open(actual)) {
            // What cannot be read is about to be replaced.
            (Err(_), Ok(new @ Some(_))) if self.update && is_file => Ok([None, new]),
            (old, new) => Ok([old?, new?]),
        }
    }
}

fn subject(path: &Path) -> Subject {
    if has_extension(path, &MODEL_EXTENSIONS) { Subject::Model } else { Subject::Image }
}
