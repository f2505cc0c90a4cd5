//! A model file that has been read for comparison.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::DVec3;

use crate::base::Bounds;
use crate::base::error::{Diagnostic, Result};
use crate::import::{self, Files, ModelFormat, reject_unsupported_format};

/// How much of a file is read to tell whether it is a model.
const SNIFFED_BYTES: u64 = 1 << 16;

/// A model to compare: the faces, lines and points of a file, in its own coordinates.
#[derive(Clone)]
pub struct Model {
    pub(crate) path: PathBuf,
    pub(crate) content: Arc<import::Model>,
    /// The paths at which its materials and buffers were looked for.
    pub(crate) side_files: Vec<PathBuf>,
}

impl Model {
    /// Reads an OBJ, STL, PLY, glTF or GLB file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let (path, files) = (path.as_ref(), Files::default());
        if files.is_missing(path) {
            let error = Diagnostic::error(format!("cannot find `{}`", path.display()));
            return Err(error.with_help("name a model file").into());
        }
        let content = files.model(path)?;
        let side_files = files.requested().into_iter().filter(|other| other != path).collect();
        Ok(Self { path: path.to_owned(), content, side_files })
    }

    /// Whether a file is a model and not an image, by its extension or else by how it starts. It
    /// may still be damaged, or in a format that cannot be read.
    pub fn is_model_file(path: impl AsRef<Path>) -> bool {
        let path = path.as_ref();
        if ModelFormat::from_path(path).is_some() || reject_unsupported_format(path).is_err() {
            return true;
        }
        let mut head = Vec::new();
        let read = |file: File| file.take(SNIFFED_BYTES).read_to_end(&mut head);
        path.is_file()
            && File::open(path).and_then(read).is_ok()
            && ModelFormat::sniff(&head).is_some()
    }

    /// The problems that did not stop the file from being read.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.content.warnings
    }

    pub(super) fn vertices(&self) -> impl Iterator<Item = DVec3> + Clone {
        let import::Model { mesh, lines, points, .. } = &*self.content;
        mesh.positions.iter().chain(lines.iter().flatten()).chain(points).copied()
    }

    pub(super) fn bounds(&self) -> Bounds {
        self.vertices().collect()
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("path", &self.path).finish_non_exhaustive()
    }
}
