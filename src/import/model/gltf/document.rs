//! The JSON of a glTF file, and the buffers to which it refers.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use gltf::json::Root;
use serde_json::Value;

use super::error::{damaged, version_1_error};
use super::glb::split_glb;
use super::node_properties::{INSTANCING_EXTENSION, NodeProperties, VISIBILITY_EXTENSION};
use super::normalize::normalize_json;
use crate::base::error::{Diagnostic, abbreviate};
use crate::import::access::FileAccess;
use crate::import::model::side_files;
use crate::import::tokenizer::TextFile;

/// A required extension is accepted if its name contains one of these. Such extensions do not
/// affect the shape, or (for quantization) need no special handling.
const IGNORABLE_EXTENSIONS: [&str; 5] =
    ["material", "texture", "light", "technique", "mesh_quantization"];

const SUPPORTED_EXTENSIONS: [&str; 2] = [INSTANCING_EXTENSION, VISIBILITY_EXTENSION];

pub struct GltfDocument {
    pub root: Root,
    /// One for each of `root.nodes`.
    pub nodes: Vec<NodeProperties>,
    /// The bytes of each buffer. A failure to load one is reported only if a drawn mesh uses it.
    pub buffers: Vec<Result<Rc<Vec<u8>>, Diagnostic>>,
}

impl GltfDocument {
    pub fn open(path: &Path, bytes: Vec<u8>, access: &FileAccess) -> Result<Self, Diagnostic> {
        let (json, mut embedded) = split_glb(bytes)?;
        let (root, nodes) = parse_json(&TextFile::new(path, json))?;
        let is_accepted = |name: &str| {
            SUPPORTED_EXTENSIONS.contains(&name)
                || IGNORABLE_EXTENSIONS.iter().any(|part| name.contains(part))
        };
        if let Some(name) = root.extensions_required.iter().find(|name| !is_accepted(name)) {
            let message = format!("the model needs the extension `{}`", abbreviate(name));
            return Err(Diagnostic::error(message)
                .with_help("export it without compression or other extensions"));
        }
        let mut files = HashMap::new();
        let load = |buffer: &gltf::json::Buffer| match &buffer.uri {
            Some(uri) => load_buffer(path, uri, access, &mut files),
            None => embedded.take().map(Rc::new).ok_or_else(|| damaged("a buffer has no `uri`")),
        };
        Ok(Self { buffers: root.buffers.iter().map(load).collect(), root, nodes })
    }
}

fn parse_json(source: &TextFile) -> Result<(Root, Vec<NodeProperties>), Diagnostic> {
    // Some writers pad the JSON of a GLB file with zeros rather than spaces.
    let text = source.text.trim_end_matches('\0');
    let locate = |error: serde_json::Error| {
        let lines_above = text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let at = lines_above.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
        let message = error.to_string();
        let cause = abbreviate(message.split(" at line ").next().unwrap_or_default());
        damaged(format!("this is not valid glTF: {cause}")).at(
            source.path,
            &source.text,
            at..at + 1,
        )
    };
    let mut json: Value = serde_json::from_str(text).map_err(locate)?;
    if json["asset"]["version"].as_str().is_some_and(|version| version.starts_with('1')) {
        return Err(version_1_error());
    }
    normalize_json(&mut json);
    let nodes = json["nodes"].as_array().into_iter().flatten();
    let mut nodes: Vec<_> = nodes.map(NodeProperties::from_json).collect();
    // An error from a `Value` has no line or column, so parse the text again to get them.
    let root: Root = serde_json::from_value(json)
        .map_err(|error| locate(serde_json::from_str::<Root>(text).err().unwrap_or(error)))?;
    // Serde also accepts an array in place of the root object, where no `nodes` were found above.
    nodes.resize(root.nodes.len(), NodeProperties::default());
    Ok((root, nodes))
}

/// Loads a buffer from a data URI or a file. `files` caches files, which many buffers may share.
fn load_buffer(
    model: &Path,
    uri: &str,
    access: &FileAccess,
    files: &mut HashMap<PathBuf, Rc<Vec<u8>>>,
) -> Result<Rc<Vec<u8>>, Diagnostic> {
    if let Some(data) = uri.strip_prefix("data:") {
        let encoded = data.split_once(";base64,").map(|(_, encoded)| encoded);
        let decoded = encoded.and_then(|encoded| STANDARD_PAD_INDIFFERENT.decode(encoded).ok());
        return decoded.map(Rc::new).ok_or_else(|| damaged("a buffer's data is not valid base64"));
    }
    let file = side_files::find(model, &percent_decoded(uri), access)?;
    if let Some(known) = files.get(&file.canonical) {
        return Ok(Rc::clone(known));
    }
    let bytes = Rc::new(file.read()?);
    files.insert(file.canonical, Rc::clone(&bytes));
    Ok(bytes)
}

/// Decodes `%XX` escapes. Any other `%` is kept, because some exporters do not escape file names.
fn percent_decoded(uri: &str) -> String {
    let mut parts = uri.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        let escape = part.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escape.unwrap_or(b'%'));
        bytes.extend(part.bytes().skip(if escape.is_some() { 2 } else { 0 }));
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
