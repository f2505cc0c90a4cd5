//! Detecting changes to files by polling.
//!
//! Polling a scene's few files costs almost nothing. Unlike file system notifications, it works for
//! a file that an editor replaces, a file that does not exist yet, and a network or container
//! mount.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The modification time and length of each file, or `None` for a file that does not exist.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FileSnapshot(BTreeMap<PathBuf, Option<(SystemTime, u64)>>);

impl FileSnapshot {
    pub fn of(path: &Path) -> Self {
        Self([(path.to_owned(), modified_and_length(path))].into())
    }

    /// A new snapshot of the same files.
    pub fn refreshed(&self) -> Self {
        Self(self.0.keys().map(|path| (path.clone(), modified_and_length(path))).collect())
    }

    /// A snapshot of `paths`, which a render read at some time after `start`.
    ///
    /// A file saved during that render must still count as changed. So a file already in this
    /// snapshot keeps its entry, and any other file is recorded as absent if it is newer than
    /// `start`.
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
