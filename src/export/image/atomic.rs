//! Files that appear whole or not at all.
//!
//! The content goes to a temporary file beside the target, which a rename then puts in its place.
//! An interrupt runs no destructors, so the temporary files are also listed for its handler.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use crate::base::error::Diagnostic;

static TEMP_FILES: TempFileRegistry = TempFileRegistry::new();

/// Makes the file `path`, and any missing folders, from what `content` writes.
///
/// On failure an older file of that name is left as it was. A link is followed, and a device or a
/// pipe is written to rather than replaced.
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
            io::ErrorKind::FileTooLarge => error.with_help("make it smaller, or write elsewhere"),
            io::ErrorKind::InvalidInput | io::ErrorKind::Other => error,
            _ => error.with_help("name a file in a folder that you may write to"),
        }
    })
}

/// Removes the files that are being written and refuses new ones, for a process about to exit.
pub fn discard_unfinished() {
    TEMP_FILES.discard();
}

/// The temporary files that exist now, or `None` once they have been discarded.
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
            // Some file systems have no permissions, which is no reason to fail.
            let _ = temporary.as_file().set_permissions(old.permissions());
        }
        let result = write_buffered(temporary.as_file(), content)
            .and_then(|()| temporary.into_temp_path().persist(target).map_err(io::Error::from));
        if let Some(names) = &mut *self.lock() {
            names.retain(|other| *other != name);
        }
        result
    }

    /// Holds the lock throughout, so that no file is made but not yet listed.
    fn create_in(&self, folder: &Path) -> io::Result<NamedTempFile> {
        fs::create_dir_all(folder)?;
        let mut names = self.lock();
        let names = names.as_mut().ok_or_else(|| io::Error::other("interrupted"))?;
        // Opened like any other file: `tempfile`'s own would be readable by its owner alone.
        let file = tempfile::Builder::new()
            .prefix(".kampyle-")
            .make_in(folder, |name| File::create_new(name))?;
        names.push(file.path().to_owned());
        Ok(file)
    }

    fn discard(&self) {
        for name in self.lock().take().unwrap_or_default() {
            // It may have been renamed a moment ago.
            let _ = fs::remove_file(name);
        }
    }
}

fn write_buffered(
    file: &File,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    content(&mut out)?;
    out.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn count(folder: &Path) -> usize {
        fs::read_dir(folder).unwrap().count()
    }

    #[test]
    fn a_failure_keeps_the_old_file_and_leaves_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("made/on/demand.png");
        write_atomically(&path, |out| out.write_all(b"old")).unwrap();
        let error = write_atomically(&path, |out| {
            out.write_all(&[0; 100_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(error.unwrap_err().message().contains("demand.png"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(count(path.parent().unwrap()), 1);
    }

    #[test]
    fn discarding_removes_what_is_under_way_and_stops_what_follows() {
        let folder = tempfile::tempdir().unwrap();
        let (files, path) = (TempFileRegistry::new(), folder.path().join("a.png"));
        let interrupted = files.write(&path, |_| {
            assert_eq!(count(folder.path()), 1);
            files.discard();
            assert_eq!(count(folder.path()), 0);
            Ok(())
        });
        assert!(interrupted.is_err());
        assert!(files.write(&path, |_| Ok(())).is_err());
        assert_eq!(count(folder.path()), 0);
    }

    #[cfg(unix)]
    #[test]
    fn permissions_are_ordinary_and_links_are_followed() {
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
