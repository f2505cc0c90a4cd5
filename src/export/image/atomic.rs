//! Atomic file output: a file is written completely or not at all.
//!
//! The content is written to a temporary file in the target's folder, which is then renamed over
//! the target. Destructors do not run on Ctrl-C, so the temporary files are also recorded in a
//! registry from which the signal handler can delete them.
//!
//! Nothing runs when a process aborts, or is killed for using too much memory. So the content is
//! first collected in memory or in a file that has no name, and the temporary file exists only while
//! the finished content is copied to it.

use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{NamedTempFile, SpooledData};

use crate::base::error::{Diagnostic, Error};

const WRITE_BUFFER_BYTES: usize = 1 << 16;

/// Longer content is collected on disk.
const MAX_BYTES_IN_MEMORY: usize = 1 << 20;

static TEMP_FILES: TempFileRegistry = TempFileRegistry::new();

/// Creates the file `path` from what `content` writes, along with any missing parent folders.
///
/// On failure, an existing file at `path` is left unchanged. Symbolic links are followed. A device
/// or a pipe is written to directly rather than replaced, and a pipe's reader may stop early.
pub fn write_atomically(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    TEMP_FILES.write(path, content).map_err(|cause| {
        let cause = match cause.downcast::<Error>() {
            // The content could not be produced, which is no fault of the file.
            Ok(error) => return error.diagnostics()[0].clone(),
            Err(cause) => cause,
        };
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
            return match write_buffered(File::options().write(true).open(path)?, content) {
                Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(()),
                written => written,
            };
        }
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = target.parent().ok_or(io::ErrorKind::IsADirectory)?;
        fs::create_dir_all(folder)?;
        let mut spool = tempfile::spooled_tempfile_in(MAX_BYTES_IN_MEMORY, folder);
        write_buffered(&mut spool, content)?;

        let temporary = self.create_in(folder)?;
        let name = temporary.path().to_owned();
        if let Some(old) = old {
            // Ignore failure: some file systems do not support permissions.
            let _ = temporary.as_file().set_permissions(old.permissions());
        }
        let result = copy(spool.into_inner(), temporary.as_file())
            .and_then(|()| temporary.into_temp_path().persist(target).map_err(io::Error::from));
        if let Some(names) = &mut *self.lock() {
            names.retain(|other| *other != name);
        }
        result
    }

    /// Creates and registers a temporary file. The lock is held across both steps, so that
    /// [`Self::discard`] cannot miss the file.
    fn create_in(&self, folder: &Path) -> io::Result<NamedTempFile> {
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

fn copy(from: SpooledData, mut to: &File) -> io::Result<()> {
    match from {
        SpooledData::InMemory(bytes) => to.write_all(bytes.get_ref()),
        SpooledData::OnDisk(mut file) => {
            file.rewind()?;
            io::copy(&mut file, &mut to).map(drop)
        }
    }
}

fn write_buffered(
    file: impl Write,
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

    #[cfg(target_os = "linux")]
    #[test]
    fn no_file_has_a_name_while_the_content_is_produced() {
        for length in [10, 3 * MAX_BYTES_IN_MEMORY] {
            let folder = tempfile::tempdir().unwrap();
            let bytes: Vec<_> = (0..length).map(|index| (index % 251) as u8).collect();
            let content = |out: &mut dyn Write| {
                bytes.chunks(1000).try_for_each(|chunk| out.write_all(chunk))?;
                assert_eq!(file_count(folder.path()), 0);
                Ok(())
            };
            write_atomically(&folder.path().join("a"), content).unwrap();
            assert!(fs::read(folder.path().join("a")).unwrap() == bytes);
        }
    }

    #[test]
    fn discarding_deletes_temporary_files_and_fails_later_writes() {
        let folder = tempfile::tempdir().unwrap();
        let (files, path) = (TempFileRegistry::new(), folder.path().join("a.png"));
        let _temporary = files.create_in(folder.path()).unwrap();
        assert_eq!(file_count(folder.path()), 1);
        files.discard();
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
