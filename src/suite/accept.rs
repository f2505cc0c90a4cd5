//! Accepting the differences between two folders, by copying and deleting files in the first.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Component, Path, PathBuf};

use super::case::{Case, Status};
use super::discover::{delete_file, read_error};
use super::models::have_same_bytes;
use super::shell::shell_quote;
use crate::base::Confinement;
use crate::base::error::Diagnostic;
use crate::export::image::write_atomically;

/// A case, with the files that stand behind it.
pub struct ComparedFile {
    pub case: Case,
    pub relative: PathBuf,
    /// Where the actual model's materials and buffers were looked for.
    pub side_files: Vec<PathBuf>,
}

pub struct Acceptance<'a> {
    expected: &'a Path,
    actual: &'a Path,
    confinement: Confinement,
}

impl<'a> Acceptance<'a> {
    pub fn new(expected: &'a Path, actual: &'a Path) -> Self {
        Self { expected, actual, confinement: Confinement::new(Some(expected)) }
    }

    /// Refuses folders of which one is inside the other, since writing to the first would then
    /// change the second.
    pub fn check_folders(&self) -> Result<(), Diagnostic> {
        let [a, b] = [self.expected, self.actual].map(real_path);
        if a == b || !(a.starts_with(&b) || b.starts_with(&a)) {
            return Ok(());
        }
        let [a, b] = [self.expected, self.actual].map(Path::display);
        Err(Diagnostic::error(format!("one of `{a}` and `{b}` is inside the other"))
            .with_help("`--update` and `--prune` need two separate folders"))
    }

    /// Copies the files that are new or changed.
    pub fn update(&self, files: &mut [ComparedFile]) {
        let is_outdated = |case: &Case| matches!(case.status, Status::Changed | Status::New);
        let outdated = files.iter().filter(|file| is_outdated(&file.case));
        let replaced = BTreeSet::from_iter(outdated.flat_map(|file| self.changed_side_files(file)));
        let linked = self.link_targets(files);
        for file in files {
            // A model that matches may not fit the new version of a buffer that it shares.
            let shares_a_file = self.side_files(file).any(|it| replaced.contains(&it));
            if is_outdated(&file.case) || (file.case.status == Status::Passed && shares_a_file) {
                let paths = self.files_to_copy(file);
                let copied = (paths.iter().try_for_each(|path| self.check_writable(path, &linked)))
                    .and_then(|()| paths.iter().try_for_each(|path| self.copy(path)));
                file.case.status = status(copied, Status::Updated);
            } else if file.case.status == Status::Missing {
                file.case.status = Status::Orphaned;
            }
        }
    }

    /// Deletes the files that only the first folder has. After an error it deletes none, since one
    /// of them may be the only good copy of a file that was renamed.
    pub fn prune(&self, files: &mut [ComparedFile]) {
        if files.iter().any(|file| matches!(file.case.status, Status::Error(_))) {
            return;
        }
        let is_removed = |case: &Case| matches!(case.status, Status::Missing | Status::Orphaned);
        // A link, or a file system that ignores letter case, can give a file in use another name.
        let kept = files.iter().filter(|file| !is_removed(&file.case));
        let paths =
            kept.flat_map(|it| [self.expected, self.actual].map(|to| to.join(&it.relative)));
        let in_use = BTreeSet::from_iter(paths.map(|path| real_path(&path)));
        for file in files.iter_mut().filter(|file| is_removed(&file.case)) {
            let deleted = (self.check_writable(&file.relative, &in_use))
                .and_then(|()| delete_file(self.expected, &file.relative));
            file.case.status = status(deleted, Status::Pruned);
        }
    }

    /// The case, with the shell command that would accept it if it is not accepted yet.
    pub fn with_command(&self, file: ComparedFile) -> Case {
        let copy = |relative: &PathBuf| {
            let (from, to) = (self.actual.join(relative), self.expected.join(relative));
            let copy = format!("cp {} {}", shell_quote(&from), shell_quote(&to));
            match to.parent().filter(|folder| !folder.exists()) {
                Some(folder) => format!("mkdir -p {} && {copy}", shell_quote(folder)),
                None => copy,
            }
        };
        let accept_command = match file.case.status {
            Status::Changed | Status::New => {
                Some(Vec::from_iter(self.files_to_copy(&file).iter().map(copy)).join(" && "))
            }
            Status::Missing | Status::Orphaned => {
                Some(format!("rm {}", shell_quote(&self.expected.join(&file.relative))))
            }
            _ => None,
        };
        Case { accept_command, ..file.case }
    }

    /// The file itself comes last, so that it never names a file that is not there yet.
    fn files_to_copy(&self, file: &ComparedFile) -> Vec<PathBuf> {
        self.changed_side_files(file).chain([file.relative.clone()]).collect()
    }

    fn changed_side_files(&self, file: &ComparedFile) -> impl Iterator<Item = PathBuf> {
        let is_same = |it: &Path| have_same_bytes(&self.expected.join(it), &self.actual.join(it));
        self.side_files(file).filter(move |it| !is_same(it))
    }

    /// The relative paths of a model's materials and buffers, if they are in the second folder.
    fn side_files(&self, file: &ComparedFile) -> impl Iterator<Item = PathBuf> {
        file.side_files.iter().filter(|path| path.is_file()).filter_map(|path| {
            let mut relative = PathBuf::new();
            for part in path.strip_prefix(self.actual).ok()?.components() {
                match part {
                    Component::ParentDir => relative.pop().then_some(())?,
                    _ => relative.push(part),
                }
            }
            // Hidden files, such as those of version control, are no part of either folder.
            let is_hidden = relative.iter().any(|name| name.as_encoded_bytes().starts_with(b"."));
            (!is_hidden).then_some(relative)
        })
    }

    /// The files that links in either folder lead to. Writing one would change another case.
    fn link_targets(&self, files: &[ComparedFile]) -> BTreeSet<PathBuf> {
        let targets = [self.expected, self.actual].into_iter().flat_map(|folder| {
            let root = real_path(folder);
            files.iter().filter_map(move |file| {
                let target = folder.join(&file.relative).canonicalize().ok()?;
                (target != root.join(&file.relative)).then_some(target)
            })
        });
        targets.collect()
    }

    fn check_writable(
        &self,
        relative: &Path,
        in_use: &BTreeSet<PathBuf>,
    ) -> Result<(), Diagnostic> {
        let path = self.expected.join(relative);
        let cause = if self.confinement.check(&path).is_err() {
            format!("a link takes it outside `{}`", self.expected.display())
        } else if in_use.contains(&real_path(&path)) {
            "the same file also has another name".into()
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(format!("cannot change `{}`: {cause}", path.display()))
            .with_help("replace the link with a real file or folder"))
    }

    fn copy(&self, relative: &Path) -> Result<(), Diagnostic> {
        let from = self.actual.join(relative);
        let mut source = File::open(&from).map_err(|cause| read_error(&from, &cause))?;
        write_atomically(&self.expected.join(relative), |out| io::copy(&mut source, out).map(drop))
    }
}

fn status(result: Result<(), Diagnostic>, success: Status) -> Status {
    result.map_or_else(|error| Status::Error(error.into()), |()| success)
}

/// The absolute path with its links followed, as far as it exists.
fn real_path(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolve =
        |it: &Path| Some(fs::canonicalize(it).ok()?.join(absolute.strip_prefix(it).ok()?));
    absolute.ancestors().find_map(resolve).unwrap_or_else(|| absolute.clone())
}
