//! Loading a scene from a file, a stream, a string or a [`Table`].

use std::collections::BTreeSet;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use super::scene::Scene;
use super::settings::{Axis, Size, View};
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::limits;
use crate::import::{
    Files, ModelFormat, Resolver, SharedResolver, decode_strictly, reject_unsupported_format,
};
use crate::language::resolve::{Overrides, SceneSource};
use crate::language::schema::document::SceneBuilder;
use crate::language::schema::keywords::Look;
use crate::language::schema::objects::Patch;
use crate::language::syntax::Table;
use crate::scene::Mode;

/// What diagnostics call a scene that has no file.
const UNNAMED_SCENE: &str = "<scene>";

/// Reads scenes and models. It can override their settings, and controls where files come from.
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
    resolver: SharedResolver,
}

impl Loader {
    /// Creates a loader that overrides nothing and reads files from the disk.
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

    /// Sets which axis of the scene or model points up.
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

    /// Gets every file from `resolver` instead of the disk, including the one given to
    /// [`Self::open`]. [`Self::root`] then names a folder of that resolver.
    ///
    /// See [`MemoryResolver`](crate::MemoryResolver) for an example.
    pub fn resolver(mut self, resolver: impl Resolver + 'static) -> Self {
        self.resolver = SharedResolver::new(resolver);
        self
    }

    /// Reads a scene file, or a model file, which gets a fitted camera.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Scene> {
        self.open_with_inputs(path).0
    }

    /// Like [`Self::open`], but also returns every path that it tried to read, even on failure.
    /// This is for file watchers and build systems.
    pub fn open_with_inputs(&self, path: impl AsRef<Path>) -> (Result<Scene>, Vec<PathBuf>) {
        let (path, files) = (path.as_ref(), self.files());
        let scene = self.open_source(path, &files).map_err(Error::from).and_then(resolve_source);
        let others = files.requested().into_iter().filter(|other| other != path);
        (scene, [path.to_owned()].into_iter().chain(others).collect())
    }

    /// Returns the sorted names that [`Self::set`] can override in a file. The file's objects are
    /// not checked.
    pub fn variables(&self, path: impl AsRef<Path>) -> Result<Vec<String>> {
        if ModelFormat::from_path(path.as_ref()).is_some() {
            return Ok(Vec::new());
        }
        let source = self.open_source(path.as_ref(), &self.files())?;
        Ok(BTreeSet::from_iter(source.variable_names()).into_iter().map(str::to_owned).collect())
    }

    /// Reads a scene or a model from a stream, as if it were the file `name`. Messages use that
    /// name, and paths are relative to its folder.
    pub fn read(&self, name: impl AsRef<Path>, source: impl Read) -> Result<Scene> {
        let (name, mut bytes) = (name.as_ref(), Vec::new());
        let help = "check the program or file that supplies the input";
        let checked = match source.take(limits::FILE_BYTES.max + 1).read_to_end(&mut bytes) {
            // Drawing a blank picture would hide a failure of the program that writes the stream.
            Ok(0) => Err(Diagnostic::error("there is nothing to read").with_help(help)),
            Ok(count) => limits::FILE_BYTES.check(count as u64),
            Err(cause) => {
                Err(Diagnostic::error(format!("cannot read the input: {cause}")).with_help(help))
            }
        };
        checked.map_err(|error| error.in_file(name))?;
        resolve_source(self.source_from_bytes(name, bytes, &self.files())?)
    }

    /// Reads TOML or JSON. Relative paths in it go to the resolver unchanged, so on the disk they
    /// start at the current directory.
    pub fn parse(&self, text: &str) -> Result<Scene> {
        Scene::new(self.source_from_bytes(Path::new(UNNAMED_SCENE), text.into(), &self.files())?)
    }

    /// Checks a scene that was built in code.
    pub fn build(&self, scene: &Table) -> Result<Scene> {
        let (name, overrides) = (Path::new(UNNAMED_SCENE), self.overrides.clone());
        Scene::new(SceneSource::of_table(name, scene.clone(), overrides, self.files())?)
    }

    fn files(&self) -> Arc<Files> {
        Arc::new(Files::new(self.resolver.clone(), self.root.as_deref()))
    }

    fn open_source(&self, path: &Path, files: &Arc<Files>) -> Result<SceneSource, Diagnostic> {
        if files.is_missing(path) {
            let error = Diagnostic::error(format!("cannot find `{}`", path.display()));
            return Err(error.with_help("name a scene or a model file"));
        }
        reject_unsupported_format(path)?;
        // `Files::model` can stream the file, but would refuse a main file outside the root.
        if ModelFormat::from_path(path).is_some() && self.root.is_none() {
            let model = files.model(path)?;
            return SceneSource::of_model(path, model, self.overrides.clone(), files.clone());
        }
        self.source_from_bytes(path, files.main_file_bytes(path)?, files)
    }

    fn source_from_bytes(
        &self,
        path: &Path,
        bytes: Vec<u8>,
        files: &Arc<Files>,
    ) -> Result<SceneSource, Diagnostic> {
        let overrides = self.overrides.clone();
        let is_scene = has_extension(path, "toml") || has_extension(path, "json");
        let format = ModelFormat::from_path(path)
            .or_else(|| (!is_scene).then(|| ModelFormat::sniff(&bytes))?);
        if let Some(format) = format {
            let model = Arc::new(files.model_from_bytes(path, bytes, format)?);
            return SceneSource::of_model(path, model, overrides, files.clone());
        }
        if let Some(name) = path.file_name().filter(|_| has_extension(path, "bpt")) {
            // Syntax errors are reported here, where they keep their span in the file.
            files.patches(path).map_err(|error| match error.file() {
                Some(_) => error,
                None => error.in_file(path),
            })?;
            let scene = SceneBuilder::new().object(Patch::new().file(Path::new(name)));
            return SceneSource::of_table(path, scene.into(), overrides, files.clone());
        }
        SceneSource::new(path, decode_strictly(path, bytes)?, overrides, files.clone())
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

/// Resolves the source of a file to a scene.
///
/// A `.bpt` file is shown through a generated scene that has the file's path. Spans in that scene
/// would mean nothing in the file, so its errors name only the file.
fn resolve_source(source: SceneSource) -> Result<Scene> {
    if !has_extension(source.path(), "bpt") {
        return Scene::new(source);
    }
    let remove_span = |error: &Diagnostic| match error.file() {
        Some(file) => error.clone().in_file(file),
        None => error.clone(),
    };
    Scene::new(source)
        .map_err(|error| Error::new(error.diagnostics().iter().map(remove_span).collect()))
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
