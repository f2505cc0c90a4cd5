//! The rules for touching the disk: regular files only, within the root and the size limit.
//!
//! A scene may come from a stranger, and a model names further files of its own, so every read
//! passes through here. The paths are also remembered, for those who want to watch them.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::base::error::{Diagnostic, abbreviate};
use crate::base::limits;

/// Opens files, and remembers which were asked for.
#[derive(Debug, Default)]
pub struct FileAccess {
    root: Option<PathBuf>,
    requests: Mutex<RequestLog>,
}

#[derive(Debug, Default)]
struct RequestLog {
    in_order: Vec<PathBuf>,
    seen: HashSet<PathBuf>,
}

/// A regular file that may be read.
pub struct CheckedFile {
    /// The path as the user wrote it.
    pub path: PathBuf,
    pub canonical: PathBuf,
    pub length: u64,
}

impl FileAccess {
    /// A `root` that does not exist holds nothing, so every read is then refused.
    pub fn new(root: Option<&Path>) -> Self {
        let resolve = |root: &Path| root.canonicalize().unwrap_or_else(|_| root.to_owned());
        Self { root: root.map(resolve), requests: Mutex::default() }
    }

    pub fn requested(&self) -> Vec<PathBuf> {
        lock(&self.requests).in_order.clone()
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        self.check(path)?.read()
    }

    /// Checks `path` without opening it, because opening a pipe can block for ever.
    pub fn check(&self, path: &Path) -> Result<CheckedFile, Diagnostic> {
        let name = path.to_string_lossy();
        if name.contains("://") {
            let message = format!("`{}` is a URL, and only files are read", abbreviate(&name));
            return Err(Diagnostic::error(message).with_help("download it, and give its path"));
        }
        self.record_request(path);
        let canonical = path.canonicalize();
        self.check_root(path, canonical.as_deref().ok())?;
        let canonical = canonical.map_err(|cause| read_error(path, &cause))?;
        let metadata = fs::metadata(&canonical).map_err(|cause| read_error(path, &cause))?;
        if !metadata.is_file() {
            let message = format!("`{name}` is not a regular file");
            return Err(Diagnostic::error(message)
                .with_help("folders, pipes and devices are not read: name a file"));
        }
        limits::FILE_BYTES.check(metadata.len()).map_err(|error| error.in_file(path))?;
        Ok(CheckedFile { path: path.to_owned(), canonical, length: metadata.len() })
    }

    fn record_request(&self, path: &Path) {
        let mut requests = lock(&self.requests);
        if requests.seen.insert(path.to_owned()) {
            requests.in_order.push(path.to_owned());
        }
    }

    /// A missing file is judged by its nearest folder, so that the message does not give away
    /// what exists outside the root.
    fn check_root(&self, path: &Path, canonical: Option<&Path>) -> Result<(), Diagnostic> {
        let Some(root) = &self.root else { return Ok(()) };
        let location = canonical.map(Path::to_owned).or_else(|| {
            let absolute = std::path::absolute(path).ok()?;
            absolute.ancestors().find_map(|folder| folder.canonicalize().ok())
        });
        if location.is_some_and(|location| location.starts_with(root)) {
            return Ok(());
        }
        let message = format!("`{}` is outside the root `{}`", path.display(), root.display());
        Err(Diagnostic::error(message).with_help("move the file there, or widen `--root`"))
    }
}

impl CheckedFile {
    /// Gives no more than the length that was checked, even if the file has grown since.
    pub fn open(&self) -> Result<io::Take<File>, Diagnostic> {
        let file = File::open(&self.canonical).map_err(|cause| read_error(&self.path, &cause))?;
        Ok(file.take(self.length))
    }

    pub fn read(&self) -> Result<Vec<u8>, Diagnostic> {
        let mut bytes = Vec::with_capacity(self.length as usize);
        self.open()?.read_to_end(&mut bytes).map_err(|cause| read_error(&self.path, &cause))?;
        Ok(bytes)
    }
}

pub fn read_error(path: &Path, cause: &io::Error) -> Diagnostic {
    let path = path.display();
    if cause.kind() == io::ErrorKind::NotFound {
        return Diagnostic::error(format!("cannot find `{path}`"))
            .with_help("a path is relative to the file that names it");
    }
    Diagnostic::error(format!("cannot read `{path}`: {cause}"))
        .with_help("check the path, and that you may read the file")
}

/// What these locks guard only ever gains whole entries, so a panic elsewhere cannot spoil it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
