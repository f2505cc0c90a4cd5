use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Path, PathBuf, absolute};
use std::str::FromStr;
use std::sync::Arc;

use super::scene::Scene;
use super::settings::{Axis, Size, View};
use super::table::Table;
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::limits;
use crate::import::{Files, ModelFormat, decode_strictly, reject_unsupported_format};
use crate::language::resolve::{Overrides, SceneSource};
use crate::language::schema::keywords::Look;
use crate::scene::Mode;

/// Reads scenes and models, with some of their settings overridden.
///
/// ```
/// let text = "vars.r = 1\nobject = [{ type = 'sphere', radius = 'r' }]";
/// let scene = kampyle::Loader::new().set("r", "2 + 1").dpi(48.0).parse(text)?;
/// assert_eq!(scene.objects()[0].bounds.unwrap()[1].z, 3.0);
/// # Ok::<(), kampyle::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Loader {
    overrides: Overrides,
    root: Option<PathBuf>,
}

impl Loader {
    /// Overrides nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Overrides the canvas's `size`.
    pub fn size(mut self, size: Size) -> Self {
        self.overrides.size = Some(size.0);
        self
    }

    /// Overrides the canvas's `dpi`.
    pub fn dpi(mut self, dpi: f64) -> Self {
        self.overrides.dpi = Some(dpi);
        self
    }

    /// Overrides the canvas's `mode`.
    pub fn mode(mut self, mode: Mode) -> Self {
        self.overrides.mode = Some(mode);
        self
    }

    /// Overrides the canvas's `look`.
    pub fn look(mut self, look: Look) -> Self {
        self.overrides.look = Some(look);
        self
    }

    /// Overrides every camera's `eye` or `view`.
    pub fn view(mut self, view: View) -> Self {
        self.overrides.viewpoint = Some(view.0);
        self
    }

    /// Says which axis of the scene or model points up.
    pub fn up(mut self, axis: Axis) -> Self {
        self.overrides.vertical = Some(axis.0);
        self
    }

    /// Overrides an entry of `[vars]` with an expression. Setting `time` makes an animation a still.
    pub fn set(mut self, name: &str, value: impl ToString) -> Self {
        self.overrides.variables.push((name.to_owned(), value.to_string()));
        self
    }

    /// Refuses any file that a scene or model names outside `folder`, once links are followed.
    pub fn root(mut self, folder: impl Into<PathBuf>) -> Self {
        self.root = Some(folder.into());
        self
    }

    /// Reads a scene file, or a model file, which gets a fitted camera.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Scene> {
        self.open_with_inputs(path).0
    }

    /// As [`Self::open`], with every path that it tried to read, for a watcher or a build system.
    pub fn open_with_inputs(&self, path: impl AsRef<Path>) -> (Result<Scene>, Vec<PathBuf>) {
        let (path, files) = (path.as_ref(), self.files());
        let scene = self.open_source(path, &files).map_err(Error::from).and_then(Scene::new);
        let others = files.requested().into_iter().filter(|other| other != path);
        (scene, [path.to_owned()].into_iter().chain(others).collect())
    }

    /// The names, in order, that [`Self::set`] can override in a file. Its objects are not read.
    pub fn variables(&self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        if ModelFormat::from_path(path.as_ref()).is_some() {
            return Ok(Vec::new());
        }
        let source = self.open_source(path.as_ref(), &self.files())?;
        Ok(BTreeSet::from_iter(source.variable_names()).into_iter().map(str::to_owned).collect())
    }

    /// Reads a scene or a model from a stream. Messages call it `name`, and paths are relative to that.
    pub fn read(&self, name: impl AsRef<Path>, source: impl Read) -> Result<Scene> {
        let (name, mut bytes) = (name.as_ref(), Vec::new());
        let checked = match source.take(limits::FILE_BYTES.max + 1).read_to_end(&mut bytes) {
            // A blank picture would hide the failure of whatever was to write the scene.
            Ok(0) => {
                Err(Diagnostic::error("there is nothing to read").with_help("check its source"))
            }
            Ok(count) => limits::FILE_BYTES.check(count as u64),
            Err(cause) => Err(Diagnostic::error(format!("cannot read this: {cause}"))),
        };
        checked.map_err(|error| error.in_file(name))?;
        Scene::new(self.source_from_bytes(name, bytes, &self.files())?)
    }

    /// Reads TOML or JSON. Paths in it are relative to the current folder.
    pub fn parse(&self, text: &str) -> Result<Scene> {
        Scene::new(self.source_from_bytes(Path::new("<scene>"), text.into(), &self.files())?)
    }

    /// Checks a scene that was built in code.
    pub fn build(&self, scene: &Table) -> Result<Scene> {
        self.parse(&scene.to_string())
    }

    fn files(&self) -> Arc<Files> {
        Arc::new(Files::new(self.root.as_deref()))
    }

    fn open_source(&self, path: &Path, files: &Arc<Files>) -> Result<SceneSource, Diagnostic> {
        if path.try_exists().is_ok_and(|exists| !exists) {
            let error = Diagnostic::error(format!("cannot find `{}`", path.display()));
            return Err(error.with_help("name a scene or a model file"));
        }
        reject_unsupported_format(path)?;
        if ModelFormat::from_path(path).is_some() && self.root.is_none() {
            return SceneSource::of_model(
                path,
                files.model(path)?,
                self.overrides.clone(),
                files.clone(),
            );
        }
        // The caller may choose a file elsewhere, but one that seems to be in the root must be.
        let is_confined = self.root.as_deref().is_some_and(|root| is_lexically_within(path, root));
        let bytes = if is_confined { files.bytes(path) } else { Files::new(None).bytes(path) };
        self.source_from_bytes(path, bytes?, files)
    }

    fn source_from_bytes(
        &self,
        path: &Path,
        bytes: Vec<u8>,
        files: &Arc<Files>,
    ) -> Result<SceneSource, Diagnostic> {
        let has_extension =
            |name: &str| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(name));
        let (overrides, is_scene) =
            (self.overrides.clone(), has_extension("toml") || has_extension("json"));
        let format = ModelFormat::from_path(path)
            .or_else(|| (!is_scene).then(|| ModelFormat::sniff(&bytes))?);
        if let Some(format) = format {
            let model = Arc::new(files.model_from_bytes(path, bytes, format)?);
            return SceneSource::of_model(path, model, overrides, files.clone());
        }
        let text = match path.file_name().filter(|_| has_extension("bpt")) {
            Some(name) => Table::new()
                .push("object", Table::object("patch").set("file", &*name.to_string_lossy()))
                .to_string(),
            None => decode_strictly(path, bytes)?,
        };
        SceneSource::new(path, text, overrides, files.clone())
    }
}

/// Whether `path` would be in `folder` if no part of it were a link.
fn is_lexically_within(path: &Path, folder: &Path) -> bool {
    let (Ok(path), Ok(folder)) = (absolute(path), absolute(folder)) else { return true };
    path.strip_prefix(folder).is_ok_and(|rest| rest.iter().all(|part| part != ".."))
}

impl Scene {
    /// Reads a scene file, or a model file, which gets a fitted camera.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Loader::new().open(path)
    }
}

/// Reads TOML or JSON. Paths in it are relative to the current folder.
impl FromStr for Scene {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Loader::new().parse(text)
    }
}
