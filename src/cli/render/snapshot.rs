//! Noticing that files have changed.
//!
//! It polls, which costs next to nothing for a scene's few files. Unlike notifications, that sees a
//! file which an editor replaces, one that does not exist yet, and one on a network or container mount.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// When each of some files was last written and how long it was, if it was there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FileSnapshot(BTreeMap<PathBuf, Option<(SystemTime, u64)>>);

impl FileSnapshot {
    pub fn of(path: &Path) -> Self {
        Self([(path.to_owned(), modified_and_length(path))].into())
    }

    /// The same files as they are now.
    pub fn refreshed(&self) -> Self {
        Self(self.0.keys().map(|path| (path.clone(), modified_and_length(path))).collect())
    }

    /// A snapshot of `paths`, which were read since `start`, in which a change that came meanwhile
    /// is still seen. Those that this one has keep its stamps, and others get none if they are newer.
    pub fn after_reading(&self, paths: &[PathBuf], start: SystemTime) -> Self {
        let if_older = |path| modified_and_length(path).filter(|&(written, _)| written < start);
        let known = |path| self.0.get(path).copied().unwrap_or_else(|| if_older(path));
        Self(paths.iter().map(|path| (path.clone(), known(path.as_path()))).collect())
    }
}

fn modified_and_length(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

#[test]
fn a_file_that_is_saved_while_it_is_first_read_counts_as_changed_once() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let paths = [file.path().to_owned()];
    let first = FileSnapshot::default().after_reading(&paths, SystemTime::UNIX_EPOCH);
    assert_ne!(first.refreshed(), first);
    let second = first.refreshed().after_reading(&paths, SystemTime::UNIX_EPOCH);
    assert_eq!(second.refreshed(), second);
}
