//! The trait that supplies files.

use std::fmt;
use std::io::{self, Read};
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

/// Supplies every file that a scene reads: the scene itself, includes, fonts, tables, patches,
/// models, and the materials and buffers that models name.
///
/// Set one with [`Loader::resolver`](crate::Loader::resolver). The default is
/// [`DiskResolver`](crate::DiskResolver), and [`MemoryResolver`](crate::MemoryResolver) holds files
/// in a map.
///
/// A resolver only finds bytes. The loader enforces [`Loader::root`](crate::Loader::root) and the
/// size limit, refuses URLs, records the paths, and caches models and tables. It joins each name to
/// the folder of the file that has it, passes the result to [`Self::canonicalize`], and gives the
/// other methods only canonical paths. The methods may be called from any thread, and again when a
/// later frame of an animation is drawn.
///
/// ```
/// use std::io::{self, Read};
/// use std::path::Path;
///
/// /// Files that are compiled into the program.
/// struct Embedded;
///
/// fn find(path: &Path) -> io::Result<&'static [u8]> {
///     match path.to_str() {
///         Some("ramp.csv") => Ok(b"0,0\n4,3"),
///         _ => Err(io::ErrorKind::NotFound.into()),
///     }
/// }
///
/// impl kampyle::Resolver for Embedded {
///     fn size(&self, path: &Path) -> io::Result<u64> {
///         Ok(find(path)?.len() as u64)
///     }
///
///     fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send + '_>> {
///         Ok(Box::new(find(path)?))
///     }
/// }
///
/// let text = "object = [{ type = 'line', points = { file = './ramp.csv' } }]";
/// let scene = kampyle::Loader::new().resolver(Embedded).parse(text)?;
/// assert_eq!(scene.objects()[0].bounds.unwrap()[1].x, 4.0);
/// # Ok::<(), kampyle::Error>(())
/// ```
pub trait Resolver: Send + Sync {
    /// Returns the length of a file in bytes. This is called before [`Self::open`].
    ///
    /// The error's kind should be [`NotFound`](io::ErrorKind::NotFound) if there is no such file,
    /// and [`InvalidInput`](io::ErrorKind::InvalidInput) if `path` is not a regular file.
    fn size(&self, path: &Path) -> io::Result<u64>;

    /// Opens a file for reading. No more than [`Self::size`] bytes are read from it.
    ///
    /// This returns a stream so that a large binary STL file need not be held in memory.
    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send + '_>>;

    /// Returns the one name that all paths to the same file or folder share.
    ///
    /// The loader compares these names to cache files, detect include cycles and enforce the root,
    /// so a resolver that has symbolic links must follow them here. The default only removes `.`,
    /// and each `..` together with the name before it.
    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(normalize_path(path))
    }

    /// Lists the names in a folder, in any order. The default lists none.
    ///
    /// This is used only to find a material or buffer that a model names in the wrong letter case.
    fn file_names(&self, _folder: &Path) -> Vec<String> {
        Vec::new()
    }
}

/// Resolves `.` and `..` lexically. A relative path keeps any `..` that leads above its start.
pub(super) fn normalize_path(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match (component, normal.components().next_back()) {
            (Component::CurDir, _) | (Component::ParentDir, Some(Component::RootDir)) => {}
            (Component::ParentDir, Some(Component::Normal(_))) => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

/// A resolver that a loader shares with the scenes that it loads.
#[derive(Clone)]
pub struct SharedResolver(Arc<dyn Resolver>);

impl SharedResolver {
    pub fn new(resolver: impl Resolver + 'static) -> Self {
        Self(Arc::new(resolver))
    }
}

impl Deref for SharedResolver {
    type Target = dyn Resolver;

    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl fmt::Debug for SharedResolver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("dyn Resolver")
    }
}

// These keep `Loader` and `Scene` unwind safe without a further bound on implementors. A resolver
// is `Sync`, so it must already cope with being used after a call on another thread has panicked.
impl UnwindSafe for SharedResolver {}
impl RefUnwindSafe for SharedResolver {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_are_resolved_lexically() {
        for (path, normal) in [
            ("./a//b/./c", "a/b/c"),
            ("a/b/../../c", "c"),
            ("a/../../c", "../c"),
            ("../../c", "../../c"),
            ("/a/../../c", "/c"),
            ("a/..", ""),
        ] {
            assert_eq!(normalize_path(Path::new(path)), Path::new(normal), "{path}");
        }
    }
}
