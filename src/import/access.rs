//! The rules that apply to every file, whichever resolver supplies it: no URLs, regular files only,
//! within the root and within the size limit.
//!
//! A scene may be untrusted, and a model can name further files, so every read passes through here.
//! The requested paths are also recorded, for `--watch` and `--depfile`.

use std::collections::HashSet;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::resolver::{Resolver, SharedResolver};
use crate::base::error::{Diagnostic, abbreviate};
use crate::base::limits;

/// Gets files from a resolver, checks them, and records which were requested.
#[derive(Debug, Default)]
pub struct FileAccess {
    resolver: SharedResolver,
    /// The canonical path of the folder to which reads are confined.
    root: Option<PathBuf>,
    requests: Mutex<RequestLog>,
}

#[derive(Debug, Default)]
struct RequestLog {
    in_order: Vec<PathBuf>,
    seen: HashSet<PathBuf>,
}

/// A file that has passed the checks, and has not been opened yet.
pub struct CheckedFile<'a> {
    /// The path as it was requested, for messages.
    pub path: PathBuf,
    pub canonical: PathBuf,
    pub length: u64,
    resolver: &'a dyn Resolver,
}

impl FileAccess {
    /// A `root` that does not exist contains no files, so every read is then refused.
    pub fn new(resolver: SharedResolver, root: Option<&Path>) -> Self {
        let unconfined = Self { resolver, root: None, requests: Mutex::default() };
        Self { root: root.map(|root| unconfined.identity(dot_if_empty(root))), ..unconfined }
    }

    /// Every path that was requested, whether or not it was found, in order of first use.
    pub fn requested(&self) -> Vec<PathBuf> {
        lock(&self.requests).in_order.clone()
    }

    /// A name that is equal for all paths to one file: the canonical path, or else `path` itself.
    pub fn identity(&self, path: &Path) -> PathBuf {
        self.resolver.canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }

    /// Whether there is certainly nothing at `path`. This ignores the root, so it must not be used
    /// for a path that a scene names.
    pub fn is_missing(&self, path: &Path) -> bool {
        let size = self.resolver.canonicalize(path).and_then(|path| self.resolver.size(&path));
        size.is_err_and(|cause| cause.kind() == io::ErrorKind::NotFound)
    }

    /// The names in `folder`, or none if it cannot be listed.
    pub fn file_names(&self, folder: &Path) -> Vec<String> {
        self.canonical_folder(folder).map_or(Vec::new(), |folder| self.resolver.file_names(&folder))
    }

    /// Checks a file that a scene or a model names.
    pub fn check(&self, path: &Path) -> Result<CheckedFile<'_>, Diagnostic> {
        self.check_within(path, self.root.as_deref())
    }

    /// Checks the file that the caller of the library named.
    ///
    /// The caller may choose a file outside the root. But a path that enters the root must not
    /// leave it through a link, because whoever wrote the scenes may have made that link.
    pub fn check_main_file(&self, path: &Path) -> Result<CheckedFile<'_>, Diagnostic> {
        let enters_root = |root: &&Path| {
            let folders = path.ancestors().skip(1).take_while(|folder| is_within(path, folder));
            folders.filter_map(|it| self.canonical_folder(it)).any(|it| is_within(&it, root))
        };
        self.check_within(path, self.root.as_deref().filter(enters_root))
    }

    fn check_within(
        &self,
        path: &Path,
        root: Option<&Path>,
    ) -> Result<CheckedFile<'_>, Diagnostic> {
        let name = path.to_string_lossy();
        if name.contains("://") {
            let message = format!("`{}` is a URL, and only files are read", abbreviate(&name));
            return Err(Diagnostic::error(message).with_help("download it, and give its path"));
        }
        self.record_request(path);
        let canonical = self.resolver.canonicalize(path);
        if let Some(root) = root {
            self.check_root(path, canonical.as_deref().ok(), root)?;
        }
        let canonical = canonical.map_err(|cause| read_error(path, &cause))?;
        let length = self.resolver.size(&canonical).map_err(|cause| match cause.kind() {
            io::ErrorKind::InvalidInput => {
                Diagnostic::error(format!("`{name}` is not a regular file"))
                    .with_help("folders, pipes and devices are not read: name a file")
            }
            _ => read_error(path, &cause),
        })?;
        limits::FILE_BYTES.check(length).map_err(|error| error.in_file(path))?;
        Ok(CheckedFile { path: path.to_owned(), canonical, length, resolver: &*self.resolver })
    }

    fn record_request(&self, path: &Path) {
        let mut requests = lock(&self.requests);
        if requests.seen.insert(path.to_owned()) {
            requests.in_order.push(path.to_owned());
        }
    }

    /// A missing file is placed by its nearest existing folder. It then gets the same error as a
    /// file that exists, so that messages do not reveal what exists outside the root.
    fn check_root(
        &self,
        path: &Path,
        canonical: Option<&Path>,
        root: &Path,
    ) -> Result<(), Diagnostic> {
        let nearest_folder = || path.ancestors().find_map(|folder| self.canonical_folder(folder));
        let location = canonical.map(Path::to_owned).or_else(nearest_folder);
        if location.is_some_and(|location| is_within(&location, root)) {
            return Ok(());
        }
        let (path, root) = (path.display(), dot_if_empty(root).display());
        Err(Diagnostic::error(format!("`{path}` is outside the root `{root}`"))
            .with_help("move the file there, or widen `--root`"))
    }

    fn canonical_folder(&self, folder: &Path) -> Option<PathBuf> {
        self.resolver.canonicalize(dot_if_empty(folder)).ok()
    }
}

/// Whether `path` is `folder` followed by plain names. A prefix test alone would not do: a
/// resolver's canonical paths may be relative, and the empty path is a prefix of `../a` and `/a`.
fn is_within(path: &Path, folder: &Path) -> bool {
    let is_name = |component| matches!(component, Component::Normal(_));
    path.strip_prefix(folder).is_ok_and(|rest| rest.components().all(is_name))
}

/// The parent of a bare file name is the empty path, which the file system does not accept.
fn dot_if_empty(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

impl CheckedFile<'_> {
    /// Opens the file. The stream ends at the checked length, even if the file has grown since.
    pub fn open(&self) -> Result<impl Read + Send, Diagnostic> {
        let reader = self.resolver.open(&self.canonical);
        Ok(reader.map_err(|cause| read_error(&self.path, &cause))?.take(self.length))
    }

    pub fn read(&self) -> Result<Vec<u8>, Diagnostic> {
        let (mut bytes, to_error) = (Vec::new(), |cause| read_error(&self.path, &cause));
        // A file within the size limit can still be too large for a 32-bit target.
        let capacity = usize::try_from(self.length).unwrap_or(usize::MAX);
        bytes.try_reserve_exact(capacity).map_err(|cause| to_error(cause.into()))?;
        self.open()?.read_to_end(&mut bytes).map_err(to_error)?;
        Ok(bytes)
    }
}

/// The error for a file that cannot be found or read. It has no location: the caller knows where
/// the file was named.
pub fn read_error(path: &Path, cause: &io::Error) -> Diagnostic {
    let path = path.display();
    if cause.kind() == io::ErrorKind::NotFound {
        return Diagnostic::error(format!("cannot find `{path}`"))
            .with_help("a path is relative to the file that names it");
    }
    Diagnostic::error(format!("cannot read `{path}`: {cause}"))
        .with_help("check the path, and that you may read the file")
}

/// Locks `mutex` even if it is poisoned. The collections in this module's mutexes and in the file
/// caches only ever gain whole entries, so a panic cannot leave them inconsistent.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
