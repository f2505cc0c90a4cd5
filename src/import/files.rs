//! The entry point for every file that a scene reads, so that confinement to the root, the record
//! of requested paths and caching are each done in one place.

use std::collections::HashMap;
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use glam::DVec3;

use super::access::{FileAccess, lock};
use super::encoding::decode_strictly;
use super::model::{self, Model, ModelFormat};
use super::patches::{self, ControlGrid};
use super::resolver::SharedResolver;
use super::table::{Column, DataTable, HeightGrid, TableData, TableOptions};
use crate::base::error::{Diagnostic, SourceText};

/// Reads files, and parses each model and table once however often it is used.
///
/// The cache is never invalidated: create a new `Files` to see changes. An error in a file's
/// content names that file. The error for a file that cannot be opened has no location, so that the
/// caller can point at where the file was named.
#[derive(Default)]
pub struct Files {
    access: FileAccess,
    models: LoadCache<PathBuf, Model>,
    patches: LoadCache<PathBuf, Vec<ControlGrid>>,
    tables: LoadCache<(PathBuf, TableOptions), DataTable>,
    points: LoadCache<ColumnSelection, TableData<[DVec3]>>,
    heights: LoadCache<ColumnSelection, TableData<HeightGrid>>,
}

/// The columns to read from a table file. If `columns` is empty, they are chosen automatically.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ColumnSelection {
    pub path: PathBuf,
    pub options: TableOptions,
    pub columns: Vec<Column>,
}

impl Files {
    /// With a `root`, a file whose canonical path is outside that folder is refused.
    pub fn new(resolver: SharedResolver, root: Option<&Path>) -> Self {
        Self { access: FileAccess::new(resolver, root), ..Self::default() }
    }

    /// Every path that was requested, whether or not it was found, in order of first use.
    pub fn requested(&self) -> Vec<PathBuf> {
        self.access.requested()
    }

    /// See [`FileAccess::identity`].
    pub fn identity(&self, path: &Path) -> PathBuf {
        self.access.identity(path)
    }

    /// See [`FileAccess::is_missing`].
    pub fn is_missing(&self, path: &Path) -> bool {
        self.access.is_missing(path)
    }

    /// The content of the file that the caller of the library named. See
    /// [`FileAccess::check_main_file`].
    pub fn main_file_bytes(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        self.access.check_main_file(path)?.read()
    }

    /// The content of a file that a scene names.
    pub fn bytes(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        self.access.check(path)?.read()
    }

    /// The text of a scene file: see [`decode_strictly`].
    pub fn text(&self, path: &Path) -> Result<SourceText, Diagnostic> {
        decode_strictly(path, self.bytes(path)?)
    }

    /// Loads a model. The format comes from the extension, or else from the content.
    pub fn model(&self, path: &Path) -> Result<Arc<Model>, Diagnostic> {
        let file = self.access.check(path)?;
        self.models.get_or_load(file.canonical.clone(), || model::load(&file, &self.access))
    }

    /// Parses a model that is already in memory. Materials and buffers are looked for beside
    /// `name`.
    pub fn model_from_bytes(
        &self,
        name: &Path,
        bytes: Vec<u8>,
        format: ModelFormat,
    ) -> Result<Model, Diagnostic> {
        model::parse(name, bytes, format, &self.access)
    }

    /// The Bezier patches of a `.bpt` file.
    pub fn patches(&self, path: &Path) -> Result<Arc<Vec<ControlGrid>>, Diagnostic> {
        let file = self.access.check(path)?;
        self.patches.get_or_load(file.canonical.clone(), || patches::parse(path, file.read()?))
    }

    pub fn table(&self, path: &Path, options: TableOptions) -> Result<Arc<DataTable>, Diagnostic> {
        let file = self.access.check(path)?;
        let key = (file.canonical.clone(), options);
        self.tables.get_or_load(key, || DataTable::parse(path, file.read()?, options))
    }

    /// See [`DataTable::points`].
    pub fn points(
        &self,
        selection: ColumnSelection,
    ) -> Result<Arc<TableData<[DVec3]>>, Diagnostic> {
        let load = || self.table(&selection.path, selection.options)?.points(&selection.columns);
        self.points.get_or_load(selection.clone(), load)
    }

    /// See [`DataTable::heights`].
    pub fn heights(
        &self,
        selection: ColumnSelection,
    ) -> Result<Arc<TableData<HeightGrid>>, Diagnostic> {
        let load = || self.table(&selection.path, selection.options)?.heights(&selection.columns);
        self.heights.get_or_load(selection.clone(), load)
    }
}

/// A cache of loaded values. It keeps errors too, so a bad file is also read only once.
struct LoadCache<K, V>(Mutex<HashMap<K, Result<Arc<V>, Diagnostic>>>);

impl<K, V> Default for LoadCache<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V> LoadCache<K, V> {
    fn get_or_load(
        &self,
        key: K,
        load: impl FnOnce() -> Result<V, Diagnostic>,
    ) -> Result<Arc<V>, Diagnostic> {
        if let Some(cached) = lock(&self.0).get(&key) {
            return cached.clone();
        }
        // The lock is not held while loading. Loading uses rayon, whose work stealing could run
        // another call of this function on the same thread and deadlock.
        let loaded = load().map(Arc::new);
        lock(&self.0).entry(key).or_insert(loaded).clone()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::testing::temp_folder;

    const MODEL: &[u8] = b"mtllib ../m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3";
    const FILES: [(&str, &[u8]); 3] =
        [("in/m.obj", MODEL), ("in/unnamed", MODEL), ("m.mtl", b"newmtl a\nKd 1 0 0")];

    fn confined_to(root: &Path) -> Files {
        Files::new(SharedResolver::default(), Some(root))
    }

    #[test]
    fn a_model_is_loaded_once_and_its_side_files_are_listed() {
        let (folder, files) = (temp_folder(&FILES), Files::default());
        let [model, side, again] =
            ["in/m.obj", "in/../m.mtl", "in/../in/m.obj"].map(|name| folder.path().join(name));
        assert!(Arc::ptr_eq(&files.model(&model).unwrap(), &files.model(&again).unwrap()));
        assert_eq!(files.requested(), [model.clone(), side, again]);
        assert_eq!(files.model(&folder.path().join("in/unnamed")), files.model(&model));
    }

    #[test]
    fn the_root_confines_side_files_and_hides_what_exists() {
        let folder = temp_folder(&FILES);
        let files = confined_to(&folder.path().join("in"));
        let model = files.model(&folder.path().join("in/m.obj")).unwrap();
        assert!(model.mesh.colors.is_empty());
        assert!(model.warnings[0].message().contains("outside the root"));
        for name in ["m.mtl", "in/../m.mtl", "missing"] {
            let error = files.bytes(&folder.path().join(name)).unwrap_err();
            assert!(error.message().contains("outside the root"), "{error}");
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_link_does_not_lead_out_of_the_root() {
        let folder = temp_folder(&FILES);
        let link = folder.path().join("in/link");
        std::os::unix::fs::symlink("../m.mtl", &link).unwrap();
        assert_eq!(Files::default().bytes(&link).unwrap(), FILES[2].1);
        assert!(confined_to(&folder.path().join("in")).bytes(&link).is_err());
    }

    #[test]
    fn only_regular_files_are_read() {
        let error = Files::default().bytes(temp_folder(&[]).path()).unwrap_err();
        assert!(error.message().contains("not a regular file"));
    }
}
