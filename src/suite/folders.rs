//! Comparison of two folders of images from any source, paired by relative path.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::case::{Case, Status};
use super::discover::{find_files, slash_path};
use super::outcome::Outcome;
use super::shell::shell_quote;
use crate::base::Confinement;
use crate::base::error::{Diagnostic, Result};
use crate::compare::{Image, Tolerance};

const IMAGE_EXTENSIONS: [&str; 6] = ["png", "apng", "jpg", "jpeg", "webp", "gif"];

/// Compares each image under `expected` with the one at the same relative path under `actual`.
///
/// Set `keep_pictures` to keep the images for [`Outcome::save_report`] and
/// [`Outcome::save_pictures`].
pub fn compare_folders(
    expected: impl AsRef<Path>,
    actual: impl AsRef<Path>,
    tolerance: &Tolerance,
    keep_pictures: bool,
) -> Result<Outcome> {
    let folders = [expected.as_ref(), actual.as_ref()];
    let mut pairs: BTreeMap<PathBuf, [Option<PathBuf>; 2]> = BTreeMap::new();
    for (side, folder) in folders.into_iter().enumerate() {
        if !folder.is_dir() {
            let diagnostic = Diagnostic::error(format!("`{}` is not a folder", folder.display()));
            return Err(diagnostic.with_help("compare two files, or two folders").into());
        }
        for image in find_files(folder, &IMAGE_EXTENSIONS, &Confinement::default())? {
            pairs.entry(image.relative).or_default()[side] = Some(image.path);
        }
    }
    let compare_pair = |(relative, [expected, actual]): (&PathBuf, &[Option<PathBuf>; 2])| {
        let name = slash_path(relative);
        let open = |path: &Option<PathBuf>| path.as_ref().map(Image::open).transpose();
        match rayon::join(|| open(expected), || open(actual)) {
            (Err(error), _) | (_, Err(error)) => Case::new(name, Status::Error(error)),
            (Ok(a), Ok(b)) => Case {
                accept_command: Some(accept_command(actual.as_deref(), &folders[0].join(relative))),
                ..Case::compare(name, [a.as_ref(), b.as_ref()], tolerance, keep_pictures)
            },
        }
    };
    Ok(Outcome::new(pairs.par_iter().map(compare_pair).collect(), pairs.is_empty()))
}

fn accept_command(actual: Option<&Path>, expected: &Path) -> String {
    let Some(actual) = actual else { return format!("rm {}", shell_quote(expected)) };
    let copy = format!("cp {} {}", shell_quote(actual), shell_quote(expected));
    match expected.parent().filter(|folder| !folder.exists()) {
        Some(folder) => format!("mkdir -p {} && {copy}", shell_quote(folder)),
        None => copy,
    }
}
