//! Recursive search for files, in an order that does not depend on the file system.

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::base::Confinement;
use crate::base::error::{Diagnostic, Result};

pub const SCENE_EXTENSIONS: [&str; 2] = ["toml", "json"];

/// A file that [`find_scenes`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Found {
    /// The path to open.
    pub path: PathBuf,
    /// The path relative to the folder that was searched.
    pub relative: PathBuf,
}

/// Lists the `.toml` and `.json` files in the folder `path` and its sub-folders, sorted. If `path`
/// is not a folder, the list is just `path`.
///
/// Names that start with a dot are skipped. Symbolic links are followed, but no folder is visited
/// twice.
pub fn find_scenes(path: impl AsRef<Path>) -> Result<Vec<Found>> {
    Ok(find_files(path.as_ref(), &SCENE_EXTENSIONS, &Confinement::default())?)
}

/// A linked folder that `confinement` refuses is not searched. It is listed as if it were a file, so
/// that the attempt to read it gives an error.
pub fn find_files(
    path: &Path,
    extensions: &[&str],
    confinement: &Confinement,
) -> Result<Vec<Found>, Diagnostic> {
    if !path.is_dir() || confinement.check(path).is_err() {
        let relative = path.file_name().unwrap_or_default().into();
        return Ok(vec![Found { path: path.to_owned(), relative }]);
    }
    let root = path.canonicalize().map_err(|cause| read_error(path, &cause))?;
    // Mark the ancestors as visited, since a link to one of them is also a cycle.
    let mut visited: HashSet<PathBuf> = root.ancestors().skip(1).map(Path::to_owned).collect();
    let mut folders = VecDeque::from([Found { path: path.to_owned(), relative: PathBuf::new() }]);
    let mut files = Vec::new();
    while let Some(folder) = folders.pop_front() {
        let to_diagnostic = |cause| read_error(&folder.path, &cause);
        if !visited.insert(folder.path.canonicalize().map_err(to_diagnostic)?) {
            continue;
        }
        for entry in entries(&folder).map_err(to_diagnostic)? {
            match (entry.path.is_dir(), entry.path.is_symlink()) {
                (true, true) if confinement.check(&entry.path).is_err() => files.push(entry),
                // Visit links last, so that a folder reachable both ways keeps its real name.
                (true, true) => folders.push_back(entry),
                (true, false) => folders.push_front(entry),
                _ if has_extension(&entry.path, extensions) => files.push(entry),
                _ => {}
            }
        }
    }
    files.sort_by(|a, b| a.relative.cmp(&b.relative));
    Ok(files)
}

fn entries(folder: &Found) -> io::Result<Vec<Found>> {
    let names = fs::read_dir(&folder.path)?.map(|entry| Ok(entry?.file_name()));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| !name.as_encoded_bytes().starts_with(b"."));
    names.sort();
    let entry = |name| Found { path: folder.path.join(name), relative: folder.relative.join(name) };
    Ok(names.iter().map(entry).collect())
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|e| found.eq_ignore_ascii_case(e)))
}

pub fn read_error(path: &Path, cause: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read `{}`: {cause}", path.display()))
}

/// Deletes a file within `folder`, and the sub-folders that this leaves empty.
pub fn delete_file(folder: &Path, relative: &Path) -> Result<(), Diagnostic> {
    let path = folder.join(relative);
    fs::remove_file(&path).map_err(|cause| {
        Diagnostic::error(format!("cannot delete `{}`: {cause}", path.display()))
    })?;
    for parent in relative.ancestors().skip(1).filter(|parent| parent.file_name().is_some()) {
        // The call fails harmlessly on a folder that is not empty.
        let _ = fs::remove_dir(folder.join(parent));
    }
    Ok(())
}

/// A relative path with `/` as its separator on every platform.
pub fn slash_path(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree(names: &[&str]) -> tempfile::TempDir {
        let folder = tempfile::tempdir().unwrap();
        for path in names.iter().map(|name| folder.path().join(name)) {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "").unwrap();
        }
        folder
    }

    fn names(path: PathBuf) -> Vec<String> {
        find_scenes(path).unwrap().iter().map(|scene| slash_path(&scene.relative)).collect()
    }

    #[test]
    fn finds_scenes_in_order_and_nothing_else() {
        let folder =
            tree(&["z.toml", "b/c/d.JSON", "a.toml", "b/m.obj", ".git/x.toml", ".#a.toml"]);
        assert_eq!(names(folder.path().into()), ["a.toml", "b/c/d.JSON", "z.toml"]);
        assert_eq!(names(folder.path().join("b/m.obj")), ["m.obj"]);
    }

    #[cfg(unix)]
    #[test]
    fn links_are_followed_except_in_cycles() {
        let folder = tree(&["in/real/a.toml", "out/b.toml", "stray.toml"]);
        for (link, target) in [
            ("in/alias", "real"),
            ("in/real/back", ".."),
            ("in/up", ".."),
            ("in/more", "../out"),
            ("out/again", "../in"),
        ] {
            std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
        }
        assert_eq!(names(folder.path().join("in")), ["more/b.toml", "real/a.toml"]);
    }
}
