//! Confinement of symbolic links, for a folder whose content someone else has written.
//!
//! The user may name any path, inside the folder or not. But a link that lies inside the folder is
//! not the user's choice, so a path that passes through one must also end inside.

use std::fs;
use std::path::{Component, Path, PathBuf};

use super::error::Diagnostic;

/// The most links that Linux follows in one path. Other systems follow fewer.
const MAX_LINKS: usize = 40;

/// The folders that their own links must not lead out of. The default has none, and allows any
/// path.
#[derive(Clone, Debug, Default)]
pub struct Confinement {
    /// Absolute, and free of links. The first is the root.
    folders: Vec<PathBuf>,
}

impl Confinement {
    /// Confines links to `root`, if there is one.
    pub fn new(root: Option<&Path>) -> Self {
        Self { folders: root.map(|root| ResolvedPath::of(root).target).into_iter().collect() }
    }

    /// Also confines the links in `folder`, which the user may have put outside the root.
    pub(crate) fn including(mut self, folder: &Path) -> Result<Self, Diagnostic> {
        self.check(folder)?;
        if !self.folders.is_empty() {
            self.folders.push(ResolvedPath::of(folder).target);
        }
        Ok(self)
    }

    /// Refuses a path that a link takes outside. The error is the same whether or not the link's
    /// target exists, so that it reveals nothing about other files.
    pub fn check(&self, path: &Path) -> Result<(), Diagnostic> {
        let Some(root) = self.folders.first() else { return Ok(()) };
        let is_inside = |path: &PathBuf| self.folders.iter().any(|folder| path.starts_with(folder));
        let ResolvedPath { target, links } = ResolvedPath::of(path);
        if !links.iter().any(is_inside) || (is_inside(&target) && links.len() <= MAX_LINKS) {
            return Ok(());
        }
        let (path, root) = (path.display(), root.display());
        Err(Diagnostic::error(format!("a link takes `{path}` outside the root `{root}`"))
            .with_help("replace the link with a real file or folder, or widen `--root`"))
    }
}

/// Where a path leads. Unlike with [`fs::canonicalize`], the target need not exist.
struct ResolvedPath {
    target: PathBuf,
    /// The location of each link that was followed.
    links: Vec<PathBuf>,
}

impl ResolvedPath {
    fn of(path: &Path) -> Self {
        let current = fs::canonicalize(".").unwrap_or_default();
        let mut resolved = Self { target: current, links: Vec::new() };
        resolved.follow(path);
        resolved
    }

    fn follow(&mut self, path: &Path) {
        for component in path.components() {
            match component {
                Component::CurDir => continue,
                Component::ParentDir => _ = self.target.pop(),
                _ => self.target.push(component),
            }
            match fs::read_link(&self.target) {
                Ok(destination) if self.links.len() <= MAX_LINKS => {
                    self.links.push(self.target.clone());
                    self.target.pop();
                    self.follow(&destination);
                }
                // A file system that ignores letter case has several spellings for one folder.
                _ => self.target = fs::canonicalize(&self.target).unwrap_or(self.target.clone()),
            }
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn only_a_link_in_the_root_that_leads_out_of_it_is_refused() {
        let top = tempfile::tempdir().unwrap();
        let path = |name: &str| top.path().join(name);
        for folder in ["root/sub", "root2/deep"] {
            fs::create_dir_all(path(folder)).unwrap();
        }
        for (link, target) in [
            ("root/near", "sub"),
            ("root/round-trip", "../root/sub/new.png"),
            ("root/out", "../root2"),
            ("root/deep", "../root2/deep"),
            ("root/dangling", "../absent/a.png"),
            ("root/chain", "near/../out"),
            ("root/cycle", "cycle"),
            ("alias", "root"),
            ("own", "root2"),
            ("relay", "root/out"),
        ] {
            std::os::unix::fs::symlink(target, path(link)).unwrap();
        }
        let confinement = Confinement::new(Some(&path("alias")));
        for name in ["root/new/a", "alias/near/a", "root/round-trip", "own/a", "root/../root2/a"] {
            assert!(confinement.check(&path(name)).is_ok(), "{name}");
        }
        for name in [
            "root/out/a",
            "alias/out/new/a",
            "root/deep/../a",
            "root/new/../out/a",
            "root/dangling",
            "root/chain",
            "root/cycle",
            "relay/a",
        ] {
            assert!(confinement.check(&path(name)).is_err(), "{name}");
            assert!(Confinement::default().check(&path(name)).is_ok(), "{name}");
        }
    }
}
