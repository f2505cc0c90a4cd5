//! The JSON of a glTF file, and the buffers to which it refers.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD_PAD_INDIFFERENT;
use gltf::json::{Index, Root};
use serde_json::Value;

use super::normalize::normalize_json;
use crate::base::error::{Diagnostic, abbreviate};
use crate::import::access::FileAccess;
use crate::import::model::side_files;
use crate::import::tokenizer::TextFile;

/// A required extension is accepted if its name contains one of these. Such extensions do not
/// affect the shape, or (for quantization) need no special handling.
const IGNORABLE_EXTENSIONS: [&str; 5] =
    ["material", "texture", "light", "technique", "mesh_quantization"];

pub struct GltfDocument {
    pub root: Root,
    /// The bytes of each buffer. A failure to load one is reported only if a drawn mesh uses it.
    pub buffers: Vec<Result<Rc<Vec<u8>>, Diagnostic>>,
}

impl GltfDocument {
    pub fn open(path: &Path, bytes: Vec<u8>, access: &FileAccess) -> Result<Self, Diagnostic> {
        let (json, mut embedded) = split_glb(bytes)?;
        let root = parse_json(&TextFile::new(path, json))?;
        let is_ignorable =
            |name: &&String| IGNORABLE_EXTENSIONS.iter().any(|part| name.contains(part));
        if let Some(name) = root.extensions_required.iter().find(|name| !is_ignorable(name)) {
            let message = format!("the model needs the extension `{}`", abbreviate(name));
            return Err(Diagnostic::error(message)
                .with_help("export it without compression or other extensions"));
        }
        let mut files = HashMap::new();
        let load = |buffer: &gltf::json::Buffer| match &buffer.uri {
            Some(uri) => load_buffer(path, uri, access, &mut files),
            None => embedded.take().map(Rc::new).ok_or_else(|| damaged("a buffer has no `uri`")),
        };
        Ok(Self { buffers: root.buffers.iter().map(load).collect(), root })
    }
}

/// Makes the error for a malformed file.
pub fn damaged(cause: impl Into<String>) -> Diagnostic {
    Diagnostic::error(cause).with_help("the file is damaged: export or copy it again")
}

/// Returns `list[index]`, or an error that refers to the list as `name`.
pub fn lookup<'a, T>(list: &'a [T], index: Index<T>, name: &str) -> Result<&'a T, Diagnostic> {
    list.get(index.value()).ok_or_else(|| damaged(format!("there is no `{name}[{index}]`")))
}

/// Splits a GLB file into its JSON and its binary chunk. Any other file is returned as the JSON.
fn split_glb(bytes: Vec<u8>) -> Result<(Vec<u8>, Option<Vec<u8>>), Diagnostic> {
    let Some(header) = bytes.strip_prefix(b"glTF") else { return Ok((bytes, None)) };
    let mut fields = header.as_chunks().0.iter().map(|&field| u32::from_le_bytes(field) as usize);
    let (version, declared, length) = (fields.next(), fields.next().unwrap_or(0), bytes.len());
    if version == Some(1) {
        return Err(version_1_error());
    }
    // The crate subtracts the header's 12 bytes from this length without checking for overflow.
    if !(12..=length).contains(&declared) {
        return Err(damaged(format!("the header claims {declared} bytes, but there are {length}")));
    }
    let glb =
        gltf::Glb::from_slice(&bytes[..declared]).map_err(|error| damaged(error.to_string()))?;
    Ok((glb.json.into_owned(), glb.bin.map(Vec::from)))
}

fn version_1_error() -> Diagnostic {
    Diagnostic::error("this is glTF 1, and only glTF 2 is supported")
        .with_help("export it as glTF 2.0")
}

fn parse_json(source: &TextFile) -> Result<Root, Diagnostic> {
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
    // An error from a `Value` has no line or column, so parse the text again to get them.
    serde_json::from_value(json)
        .map_err(|error| locate(serde_json::from_str::<Root>(text).err().unwrap_or(error)))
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
