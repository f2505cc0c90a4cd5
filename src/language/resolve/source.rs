//! A scene file with all that it includes: parsed, but not yet given a meaning.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::overrides::Overrides;
use crate::base::error::{Diagnostic, SourceText};
use crate::base::limits;
use crate::import::{Files, Model};
use crate::language::schema::document::VERSION;
use crate::language::syntax::{Document, Node, NodeId, NodeValue, find_keys};

pub struct SceneSource {
    /// Each after the files that it includes, so the scene's own is last.
    documents: Vec<Document>,
    /// The values of overridden variables, as documents so that errors can point into them.
    pub(super) variables: Vec<(String, Document)>,
    pub(super) overrides: Overrides,
    /// What is shown if the scene is only a model file.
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
        let mut includes = IncludeLoader { files: &files, done: Vec::new(), open: Vec::new() };
        includes.add(path, text)?;
        let documents = includes.done.into_iter().map(|(_, document)| document).collect();
        let variable = |(name, value): &(String, String)| {
            // A list of points is JSON already. Anything else is an expression.
            let is_list = value.split_whitespace().collect::<String>().starts_with("[[");
            let json =
                if is_list { value.clone() } else { serde_json::Value::from(&**value).to_string() };
            Ok((
                name.clone(),
                Document::parse_json(Path::new(&format!("--set {name}")), json.into())?,
            ))
        };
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
        Ok(Self { model: Some(model), ..Self::new(path, "{}".into(), overrides, files)? })
    }

    pub fn path(&self) -> &Path {
        &self.documents[self.documents.len() - 1].path
    }

    /// The names that can be overridden.
    pub fn variable_names(&self) -> impl Iterator<Item = &str> {
        let declared = self.sections("vars").flat_map(Node::entries);
        let time = self.sections("animation").map(|_| "time");
        declared.filter_map(|(name, _)| name.as_text()).chain(time)
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = Node<'_>> {
        self.documents.iter().map(Node::root)
    }

    /// The value of a top-level key in each file that has it.
    pub(super) fn sections(&self, name: &str) -> impl Iterator<Item = Node<'_>> {
        self.roots().filter_map(move |root| root.get(name))
    }

    pub(super) fn panels(&self) -> impl Iterator<Item = Node<'_>> {
        self.sections("panel").filter(|panels| panels.is_list()).flat_map(Node::children)
    }

    pub(super) fn node_at(&self, id: NodeId) -> Option<Node<'_>> {
        self.roots().find_map(|root| root.with_id(id))
    }
}

struct IncludeLoader<'a> {
    files: &'a Files,
    done: Vec<(PathBuf, Document)>,
    /// The files that are part-way through being included, outermost first.
    open: Vec<PathBuf>,
}

impl IncludeLoader<'_> {
    fn add(&mut self, path: &Path, text: SourceText) -> Result<(), Diagnostic> {
        check_written_objects(path, &text)?;
        let document = Document::parse(path, text)?;
        let root = Node::root(&document);
        if !root.is_table() {
            return Err(root.mismatch("a scene", r#"{"object": [...]}"#));
        }
        root.get("version").map_or(Ok(()), check_version)?;
        self.open.push(self.files.identity(path));
        for name in root.get("include").into_iter().flat_map(Node::one_or_many) {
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
        self.add(&path, self.files.text(&path)?)
    }
}

/// Parsing takes several times the memory of a text, so one with too many objects is refused first.
fn check_written_objects(path: &Path, text: &SourceText) -> Result<(), Diagnostic> {
    let max = limits::OBJECTS.max as usize;
    let may_have_more = text.len() > max * "{type='box'}".len();
    // Only objects have a `type`, but for the one variable that may be called so.
    let surplus = may_have_more.then(|| find_keys(text, "type").nth(max + 1)).flatten();
    surplus.map_or(Ok(()), |key| {
        limits::OBJECTS.check(max as u64 + 1).map_err(|error| error.at(path, text, key))
    })
}

/// Comes before all else, since the other errors in a file from the future would mislead.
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
