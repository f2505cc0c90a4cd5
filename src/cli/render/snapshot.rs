//! Noticing that files have changed.
//!
//! It polls, which costs next to nothing for a scene's few files. Unlike notifications, that sees a
//! file which an editor replaces, one that does not exist yet, and one on a network or container mount.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// When each of some files was last written and how long it was, if it was there.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Snapshot(BTreeMap<PathBuf, Option<(SystemTime, u64)>>);

impl Snapshot {
    /// The same files as they are now.
    pub fn retaken(&self) -> Self {
        Self(self.0.keys().map(|path| (path.clone(), stamp(path))).collect())
    }

    /// A snapshot of `paths`. Those that this one has keep its stamps, so that a change which came
    /// while they were being read is still seen.
    pub fn of(&self, paths: &[PathBuf]) -> Self {
        let known = |path: &PathBuf| self.0.get(path).copied().unwrap_or_else(|| stamp(path));
        Self(paths.iter().map(|path| (path.clone(), known(path))).collect())
    }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
