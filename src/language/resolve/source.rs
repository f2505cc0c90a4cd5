//! A scene file and the files that it includes, parsed but not yet interpreted.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::overrides::Overrides;
use crate::base::error::{Diagnostic, NodeId, SourceText};
use crate::base::limits;
use crate::import::{Files, Model};
use crate::language::schema::document::{SceneBuilder, VERSION};
use crate::language::schema::families::TYPE_KEY;
use crate::language::schema::{KeyName, KeySet, Keys};
use crate::language::syntax::{Document, Node, NodeValue, Table, find_keys};

/// The keys of a scene's top level.
pub(super) const TOP_LEVEL: Keys<SceneBuilder> = SceneBuilder::KEYS;

pub struct SceneSource {
    /// Each comes after the files that it includes, so the scene's own is last.
    documents: Vec<Document>,
    /// The values of overridden variables, as documents so that errors can point into them.
    pub(super) variables: Vec<(String, Document)>,
    pub(super) overrides: Overrides,
    /// The model, if a model file was opened instead of a scene file.
    pub(super) model: Option<Arc<Model>>,
    pub(super) files: Arc<Files>,
}

impl SceneSource {
    pub fn new(
        path: &Path,
        text: SourceText,
        overrides: Overrides,
        files: Arc<Files>,
    ) -> Result<Self, Diagnostic> {
        Self::with_includes(parse_scene(path, text)?, overrides, files)
    }

    /// A scene that was built in code. Diagnostics call it `path`.
    pub fn of_table(
        path: &Path,
        table: Table,
        overrides: Overrides,
        files: Arc<Files>,
    ) -> Result<Self, Diagnostic> {
        Self::with_includes(Document::from_table(path, table)?, overrides, files)
    }

    fn with_includes(
        document: Document,
        overrides: Overrides,
        files: Arc<Files>,
    ) -> Result<Self, Diagnostic> {
        let mut includes = IncludeLoader { files: &files, done: Vec::new(), open: Vec::new() };
        includes.add(document)?;
        let documents = includes.done.into_iter().map(|(_, document)| document).collect();
        let variable =
            |(name, value): &(String, String)| Ok((name.clone(), parse_override(name, value)?));
        let variables =
            overrides.variables.iter().map(variable).collect::<Result<_, Diagnostic>>()?;
        Ok(Self { documents, variables, overrides, model: None, files })
    }

    /// The scene that shows one model.
    pub fn of_model(
        path: &Path,
        model: Arc<Model>,
        overrides: Overrides,
        files: Arc<Files>,
    ) -> Result<Self, Diagnostic> {
        Ok(Self { model: Some(model), ..Self::of_table(path, Table::new(), overrides, files)? })
    }

    pub fn path(&self) -> &Path {
        &self.documents[self.documents.len() - 1].path
    }

    /// The names that can be overridden.
    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        let declared = self.sections(TOP_LEVEL.vars).flat_map(Node::entries);
        let time = self.sections(TOP_LEVEL.animation).map(|_| "time");
        declared.filter_map(|(name, _)| name.as_text()).chain(time)
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.documents.iter().map(Node::root)
    }

    /// The value of a top-level key in each file that has it.
    pub(super) fn sections(&self, key: KeyName) -> impl Iterator<Item = Node<'_>> {
        self.roots().filter_map(move |root| root.get(key.as_str()))
    }

    pub(super) fn panels(&self) -> impl Iterator<Item = Node<'_>> {
        self.sections(TOP_LEVEL.panel).filter(|panels| panels.is_list()).flat_map(Node::children)
    }

    pub(super) fn node_at(&self, id: NodeId) -> Option<Node<'_>> {
        self.roots().find_map(|root| root.with_id(id))
    }
}

struct IncludeLoader<'a> {
    files: &'a Files,
    /// The files that are fully loaded, each with its canonical path.
    done: Vec<(PathBuf, Document)>,
    /// The canonical paths of the files whose includes are being loaded, outermost first.
    open: Vec<PathBuf>,
}

impl IncludeLoader<'_> {
    fn add(&mut self, document: Document) -> Result<(), Diagnostic> {
        let root = Node::root(&document);
        if !root.is_table() {
            return Err(root.mismatch("a scene", r#"{"object": [...]}"#));
        }
        root.get(TOP_LEVEL.version.as_str()).map_or(Ok(()), check_version)?;
        self.open.push(self.files.identity(&document.path));
        for name in root.get(TOP_LEVEL.include.as_str()).into_iter().flat_map(Node::one_or_many) {
            self.include(name).map_err(|error| name.locate(error))?;
        }
        self.done.extend(self.open.pop().map(|identity| (identity, document)));
        Ok(())
    }

    fn include(&mut self, name: Node) -> Result<(), Diagnostic> {
        let text = name.as_text().ok_or_else(|| name.mismatch("a path", r#""style.toml""#))?;
        let path = name.resolve_path(text);
        let identity = self.files.identity(&path);
        if self.open.contains(&identity) {
            let message = format!("`{text}` is included in a cycle");
            return Err(name.error(message, "move what the files share into one that both include"));
        }
        if self.done.iter().any(|(done, _)| *done == identity) {
            return Ok(());
        }
        limits::INCLUDE_DEPTH.check(self.open.len() as u64)?;
        self.add(parse_scene(&path, self.files.text(&path)?)?)
    }
}

fn parse_scene(path: &Path, text: SourceText) -> Result<Document, Diagnostic> {
    check_written_objects(path, &text)?;
    Document::parse(path, text)
}

/// The value of `--set name=value`: a list of points in JSON, or else an expression.
fn parse_override(name: &str, value: &str) -> Result<Document, Diagnostic> {
    let is_list = value.split_whitespace().collect::<String>().starts_with("[[");
    let json = if is_list { value.to_owned() } else { serde_json::Value::from(value).to_string() };
    Document::parse_json(Path::new(&format!("--set {name}")), json.into())
}

/// Refuses a text with too many objects before it is parsed, which takes several times its size.
fn check_written_objects(path: &Path, text: &SourceText) -> Result<(), Diagnostic> {
    let max = limits::OBJECTS.max as usize;
    let may_have_more = text.len() > max * "{type='box'}".len();
    // Only objects have a `type`, except that one variable may be called `type` too.
    let surplus =
        may_have_more.then(|| find_keys(text, TYPE_KEY.name.as_str()).nth(max + 1)).flatten();
    surplus.map_or(Ok(()), |key| {
        limits::OBJECTS.check(max as u64 + 1).map_err(|error| error.at(path, text, key))
    })
}

/// This is checked first, because the other errors in a file of a newer version would mislead.
fn check_version(version: Node) -> Result<(), Diagnostic> {
    match version.value() {
        NodeValue::Number(number) if number == f64::from(VERSION) => Ok(()),
        NodeValue::Number(number) if number > f64::from(VERSION) => Err(version.error(
            format!("this Kampyle reads scenes up to version {VERSION}, and this one is newer"),
            "install a newer Kampyle",
        )),
        _ => Err(version.mismatch("a version of the format", "version = 1")),
    }
}
