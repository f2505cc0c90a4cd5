//! Parses a PLY header, which lists the elements and the properties of each.

use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::import::model::scalar::{ByteOrder, ScalarType};
use crate::import::tokenizer::{TextFile, Tokenizer, offset_in};

const END: &str = "end_header";

pub struct PlyHeader {
    /// The byte order, or `None` for ASCII.
    pub order: Option<ByteOrder>,
    pub elements: Vec<PlyElement>,
    pub is_textured: bool,
    /// The length of the header, in bytes of the decoded text.
    pub length: usize,
}

pub struct PlyElement {
    pub kind: PlyElementKind,
    pub count: u64,
    pub properties: Vec<PlyProperty>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum PlyElementKind {
    Vertex,
    Face,
    Strips,
    Edge,
    Other,
}

pub struct PlyProperty {
    pub role: PropertyRole,
    /// The type of a list's length, or `None` for a single value.
    pub length_type: Option<ScalarType>,
    pub scalar: ScalarType,
}

#[derive(Clone, Copy, PartialEq)]
pub enum PropertyRole {
    Coordinate(usize),
    Channel(usize),
    /// Red, green and blue in 32 bits, as the Point Cloud Library writes them.
    PackedColor,
    Index,
    Unused,
}

/// Returns the offset just past the `end_header` line, where binary data would start.
pub fn binary_start(bytes: &[u8]) -> Option<usize> {
    let mut start = 0;
    for line in bytes.split_inclusive(|byte| b"\r\n".contains(byte)) {
        start += line.len();
        if line.trim_ascii().eq_ignore_ascii_case(END.as_bytes()) {
            return Some(start + usize::from(bytes[start - 1..].starts_with(b"\r\n")));
        }
    }
    None
}

impl PlyHeader {
    pub fn parse(source: &TextFile) -> Result<Self, Diagnostic> {
        let text = &source.text;
        let first = Tokenizer(text).next_or_empty();
        if !first.eq_ignore_ascii_case("ply") {
            return Err(source.expected("`ply`", first));
        }
        let mut header = Self { order: None, elements: Vec::new(), is_textured: false, length: 0 };
        for line in text.lines() {
            let mut words = Tokenizer(line);
            let keyword = words.next_or_empty();
            match keyword.to_ascii_lowercase().as_str() {
                "format" => header.order = parse_byte_order(source, words.next_or_empty())?,
                "element" => header.elements.push(PlyElement::parse(source, words)?),
                "property" => match header.elements.last_mut() {
                    Some(element) => element.add_property(source, words)?,
                    None => return Err(source.expected("an element", keyword)),
                },
                "comment" => {
                    header.is_textured |= words.next_or_empty().eq_ignore_ascii_case("TextureFile");
                }
                END => {
                    let complete =
                        header.elements.iter().try_for_each(PlyElement::check_required_properties);
                    complete.map_err(|error| source.locate(keyword, error))?;
                    return Ok(Self { length: offset_in(text, line) + line.len(), ..header });
                }
                // Old versions of Blender wrote comments without the `comment` keyword.
                _ => {}
            }
        }
        Err(source.expected("`end_header`", &text[text.len()..]))
    }

    pub fn vertex_count(&self) -> u64 {
        let vertices =
            self.elements.iter().filter(|element| element.kind == PlyElementKind::Vertex);
        vertices.map(|element| element.count).sum()
    }

    /// Rejects element counts that cannot fit in the `available` bytes of data.
    pub fn check_data_length(&self, available: usize) -> Result<(), Diagnostic> {
        let mut left = available as u64;
        for PlyElement { kind, count, properties } in &self.elements {
            // In ASCII, a value takes at least a digit and a separator.
            let size = |p: &PlyProperty| {
                self.order.map_or(2, |_| p.length_type.unwrap_or(p.scalar).size())
            };
            let record = properties.iter().map(size).sum::<usize>() as u64;
            left = left.checked_sub(record.saturating_mul(*count)).ok_or_else(|| {
                let (name, room) = (kind.name(), left / record);
                let message = format!(
                    "the header claims {count} {name} records, but the file has room for {room}"
                );
                Diagnostic::error(message).with_help("it was cut short: export or copy it again")
            })?;
        }
        Ok(())
    }
}

impl PlyElement {
    fn parse(source: &TextFile, mut words: Tokenizer) -> Result<Self, Diagnostic> {
        let kind = match words.next_or_empty().to_ascii_lowercase().as_str() {
            "vertex" | "vertices" => PlyElementKind::Vertex,
            "face" | "faces" => PlyElementKind::Face,
            "tristrips" => PlyElementKind::Strips,
            "edge" => PlyElementKind::Edge,
            _ => PlyElementKind::Other,
        };
        let word = words.next_or_empty();
        let count = word.parse().map_err(|_| source.expected("a count", word))?;
        let limit = if kind == PlyElementKind::Face { limits::TRIANGLES } else { limits::POINTS };
        limit.check(count).map_err(|error| source.locate(word, error))?;
        Ok(Self { kind, count, properties: Vec::new() })
    }

    fn add_property(&mut self, source: &TextFile, mut words: Tokenizer) -> Result<(), Diagnostic> {
        let (mut word, mut length_type) = (words.next_or_empty(), None);
        if word.eq_ignore_ascii_case("list") {
            length_type = Some(parse_scalar_type(source, words.next_or_empty())?);
            word = words.next_or_empty();
        }
        let (scalar, name) =
            (parse_scalar_type(source, word)?, words.next_or_empty().to_ascii_lowercase());
        let role = match (self.kind, name.trim_start_matches("diffuse_")) {
            (PlyElementKind::Other, _) => PropertyRole::Unused,
            (PlyElementKind::Vertex, "x") => PropertyRole::Coordinate(0),
            (PlyElementKind::Vertex, "y") => PropertyRole::Coordinate(1),
            (PlyElementKind::Vertex, "z") => PropertyRole::Coordinate(2),
            (_, "red" | "r") => PropertyRole::Channel(0),
            (_, "green" | "g") => PropertyRole::Channel(1),
            (_, "blue" | "b") => PropertyRole::Channel(2),
            (_, "rgb" | "rgba") if length_type.is_none() && scalar.size() == 4 => {
                PropertyRole::PackedColor
            }
            (PlyElementKind::Vertex, _) => PropertyRole::Unused,
            (_, "vertex_indices" | "vertex_index" | "vertex1" | "vertex2") => PropertyRole::Index,
            _ => PropertyRole::Unused,
        };
        // A packed colour is often declared as a float, but only its bits matter.
        let scalar = if role == PropertyRole::PackedColor { ScalarType::U32 } else { scalar };
        self.properties.push(PlyProperty { role, length_type, scalar });
        Ok(())
    }

    fn check_required_properties(&self) -> Result<(), Diagnostic> {
        let has = |role| self.count == 0 || self.properties.iter().any(|p| p.role == role);
        let missing = match self.kind {
            PlyElementKind::Vertex if !has(PropertyRole::Coordinate(0)) => "x",
            PlyElementKind::Vertex if !has(PropertyRole::Coordinate(1)) => "y",
            PlyElementKind::Face | PlyElementKind::Strips if !has(PropertyRole::Index) => {
                "vertex_indices"
            }
            _ => return Ok(()),
        };
        let message = format!("the {} element has no property `{missing}`", self.kind.name());
        Err(Diagnostic::error(message).with_help("rename the property in the header"))
    }
}

impl PlyElementKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Vertex => "vertex",
            Self::Face => "face",
            Self::Strips => "strip",
            Self::Edge => "edge",
            Self::Other => "extra",
        }
    }
}

fn parse_byte_order(source: &TextFile, word: &str) -> Result<Option<ByteOrder>, Diagnostic> {
    match word.to_ascii_lowercase().as_str() {
        "ascii" => Ok(None),
        "binary_little_endian" => Ok(Some(ByteOrder::Little)),
        "binary_big_endian" => Ok(Some(ByteOrder::Big)),
        _ => Err(source.expected("`ascii`, `binary_little_endian` or `binary_big_endian`", word)),
    }
}

fn parse_scalar_type(source: &TextFile, word: &str) -> Result<ScalarType, Diagnostic> {
    Ok(match word.to_ascii_lowercase().as_str() {
        "char" | "int8" => ScalarType::I8,
        "uchar" | "uint8" => ScalarType::U8,
        "short" | "int16" => ScalarType::I16,
        "ushort" | "uint16" => ScalarType::U16,
        "int" | "int32" => ScalarType::I32,
        "uint" | "uint32" => ScalarType::U32,
        "int64" => ScalarType::I64,
        "uint64" => ScalarType::U64,
        "float" | "float32" => ScalarType::F32,
        "double" | "float64" => ScalarType::F64,
        _ => return Err(source.expected("a type such as `float` or `uchar`", word)),
    })
}
