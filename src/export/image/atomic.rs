//! Atomic file output: a file is written completely or not at all.
//!
//! The content is written to a temporary file in the target's folder, which is then renamed over
//! the target. Destructors do not run on Ctrl-C, so the temporary files are also recorded in a
//! registry from which the signal handler can delete them.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use crate::base::error::Diagnostic;

const WRITE_BUFFER_BYTES: usize = 1 << 16;

static TEMP_FILES: TempFileRegistry = TempFileRegistry::new();

/// Creates the file `path` from what `content` writes, along with any missing parent folders.
///
/// On failure, an existing file at `path` is left unchanged. Symbolic links are followed. A device
/// or a pipe is written to directly rather than replaced.
pub fn write_atomically(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    TEMP_FILES.write(path, content).map_err(|cause| {
        let error = Diagnostic::error(format!("cannot write `{}`: {cause}", path.display()));
        match cause.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                error.with_help("free some space, or write elsewhere")
            }
            io::ErrorKind::FileTooLarge => {
                error.with_help("make the output smaller, or write elsewhere")
            }
            io::ErrorKind::InvalidInput | io::ErrorKind::Other => error,
            _ => error.with_help("choose a file in a folder that you have permission to write to"),
        }
    })
}

/// Deletes the temporary files of all writes in progress, and makes later writes fail. Call this
/// when the process is about to exit.
pub fn discard_unfinished() {
    TEMP_FILES.discard();
}

/// The paths of the existing temporary files, or `None` after [`Self::discard`].
struct TempFileRegistry(Mutex<Option<Vec<PathBuf>>>);

impl TempFileRegistry {
    const fn new() -> Self {
        Self(Mutex::new(Some(Vec::new())))
    }

    fn lock(&self) -> MutexGuard<'_, Option<Vec<PathBuf>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(
        &self,
        path: &Path,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return write_buffered(&File::options().write(true).open(path)?, content);
        }
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let temporary = self.create_in(target.parent().ok_or(io::ErrorKind::IsADirectory)?)?;
        let name = temporary.path().to_owned();
        if let Some(old) = old {
            // Ignore failure: some file systems do not support permissions.
            let _ = temporary.as_file().set_permissions(old.permissions());
        }
        let result = write_buffered(temporary.as_file(), content)
            .and_then(|()| temporary.into_temp_path().persist(target).map_err(io::Error::from));
        if let Some(names) = &mut *self.lock() {
            names.retain(|other| *other != name);
        }
        result
    }

    /// Creates and registers a temporary file. The lock is held across both steps, so that
    /// [`Self::discard`] cannot miss the file.
    fn create_in(&self, folder: &Path) -> io::Result<NamedTempFile> {
        fs::create_dir_all(folder)?;
        let mut names = self.lock();
        let names = names.as_mut().ok_or_else(|| io::Error::other("interrupted"))?;
        // Create the file with default permissions. `tempfile` would make it readable only by its
        // owner.
        let file = tempfile::Builder::new()
            .prefix(".kampyle-")
            .make_in(folder, |name| File::create_new(name))?;
        names.push(file.path().to_owned());
        Ok(file)
    }

    fn discard(&self) {
        for name in self.lock().take().unwrap_or_default() {
            // Ignore failure: the file may have just been renamed to its target.
            let _ = fs::remove_file(name);
        }
    }
}

fn write_buffered(
    file: &File,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(WRITE_BUFFER_BYTES, file);
    content(&mut out)?;
    out.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file_count(folder: &Path) -> usize {
        fs::read_dir(folder).unwrap().count()
    }

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_no_temporary_file() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("made/on/demand.png");
        write_atomically(&path, |out| out.write_all(b"old")).unwrap();
        let error = write_atomically(&path, |out| {
            out.write_all(&[0; 100_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(error.unwrap_err().message().contains("demand.png"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(file_count(path.parent().unwrap()), 1);
    }

    #[test]
    fn discarding_deletes_temporary_files_and_fails_later_writes() {
        let folder = tempfile::tempdir().unwrap();
        let (files, path) = (TempFileRegistry::new(), folder.path().join("a.png"));
        let interrupted = files.write(&path, |_| {
            assert_eq!(file_count(folder.path()), 1);
            files.discard();
            assert_eq!(file_count(folder.path()), 0);
            Ok(())
        });
        assert!(interrupted.is_err());
        assert!(files.write(&path, |_| Ok(())).is_err());
        assert_eq!(file_count(folder.path()), 0);
    }

    #[cfg(unix)]
    #[test]
    fn permissions_are_the_default_and_symlinks_are_followed() {
        let folder = tempfile::tempdir().unwrap();
        let [plain, ours, link] = ["plain", "ours", "link"].map(|name| folder.path().join(name));
        fs::write(&plain, "").unwrap();
        write_atomically(&ours, |_| Ok(())).unwrap();
        let permissions = |path: &Path| fs::metadata(path).unwrap().permissions();
        assert_eq!(permissions(&ours), permissions(&plain));

        std::os::unix::fs::symlink(&plain, &link).unwrap();
        write_atomically(&link, |out| out.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&plain).unwrap(), b"new");
    }

    #[cfg(unix)]
    #[test]
    fn a_pipe_is_written_to_and_not_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let source = pipe.clone();
        let reader = std::thread::spawn(move || fs::read(source).unwrap());
        write_atomically(&pipe, |out| out.write_all(b"through")).unwrap();
        assert!(!pipe.is_file());
        assert_eq!(reader.join().unwrap(), b"through");
    }
}
