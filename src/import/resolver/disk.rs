//! Files from the file system.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::interface::{Resolver, SharedResolver};

/// The default [`Resolver`], which reads regular files from the file system.
///
/// Relative paths start at the current directory, and symbolic links are followed.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct DiskResolver;

impl Resolver for DiskResolver {
    fn size(&self, path: &Path) -> io::Result<u64> {
        // The file is not opened to find its type, because opening a pipe can block for ever.
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, "not a regular file"));
        }
        Ok(metadata.len())
    }

    fn open(&self, path: &Path) -> io::Result<Box<dyn Read + Send + '_>> {
        Ok(Box::new(File::open(path)?))
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        path.canonicalize()
    }

    fn file_names(&self, folder: &Path) -> Vec<String> {
        let entries = folder.read_dir().into_iter().flatten();
        entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect()
    }
}

impl Default for SharedResolver {
    fn default() -> Self {
        Self::new(DiskResolver)
    }
}
