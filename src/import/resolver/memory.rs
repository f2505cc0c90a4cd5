//! Files from a map in memory.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::interface::{Resolver, normalize_path};

/// A [`Resolver`] that holds its files in memory, and never uses the disk or the current directory.
///
/// `.` and `..` in names are resolved lexically, so `a.csv`, `./a.csv` and `b/../a.csv` are one
/// file. Folders need not be added.
///
/// ```
/// use kampyle::{Loader, MemoryResolver};
///
/// let files = MemoryResolver::new()
///     .with_file("plots/wing.toml", "object = [{ type = 'mesh', file = '../wing.obj' }]")
///     .with_file("wing.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
/// let scene = Loader::new().resolver(files).open("plots/wing.toml")?;
/// assert_eq!(scene.objects()[0].triangles, Some(1));
/// # Ok::<(), kampyle::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct MemoryResolver {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl MemoryResolver {
    /// Creates a resolver with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file, replacing any other at the same path.
    #[must_use]
    pub fn with_file(mut self, path: impl AsRef<Path>, content: impl Into<Vec<u8>>) -> Self {
        self.files.insert(normalize_path(path.as_ref()), content.into());
        self
    }

    fn content(&self, path: &Path) -> io::Result<&[u8]> {
        self.files.get(path).map(Vec::as_slice).ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}

/// Collects pairs of a path and the file's content.
impl<P: AsRef<Path>, C: Into<Vec<u8>>> FromIterator<(P, C)> for MemoryResolver {
    fn from_iter<I: IntoIterator<Item = (P, C)>>(files: I) -> Self {
        files.into_iter().fold(Self::new(), |all, (path, content)| all.with_file(path, content))
    }
}

impl Resolver for MemoryResolver {
    fn size(&self, path: &Path) -> io::Result<u64> {
        Ok(self.content(path)?.len() as u64)
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send + '_>> {
        Ok(Box::new(self.content(path)?))
    }

    fn file_names(&self, folder: &Path) -> Vec<String> {
        let paths = self.files.keys().filter(|path| path.parent() == Some(folder));
        paths.filter_map(|path| Some(path.file_name()?.to_str()?.to_owned())).collect()
    }
}

/// Shows only the paths, since the contents can be huge.
impl fmt::Debug for MemoryResolver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MemoryResolver").field(&self.files.keys()).finish()
    }
}
