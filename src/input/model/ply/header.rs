//! The header: which records follow, and what each of their values is for.

use crate::error::Diagnostic;
use crate::input::model::scalar::{ByteOrder, Scalar};
use crate::input::source::{Source, Words, offset};
use crate::limits;

const END: &str = "end_header";

pub struct Header {
    /// `None` for text.
    pub order: Option<ByteOrder>,
    pub elements: Vec<Element>,
    pub is_textured: bool,
    /// In bytes of the decoded text.
    pub length: usize,
}

pub struct Element {
    pub kind: Kind,
    pub count: u64,
    pub properties: Vec<Property>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Vertex,
    Face,
    Strips,
    Edge,
    Other,
}

pub struct Property {
    pub role: Role,
    /// The type of a list's length. A single value has none.
    pub length: Option<Scalar>,
    pub scalar: Scalar,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Coordinate(usize),
    Channel(usize),
    /// Red, green and blue in one word, as the Point Cloud Library keeps them.
    PackedColor,
    Index,
    Unused,
}

/// Where the data would start if it were binary.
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

impl Header {
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        let text = &source.text;
        let first = Words(text).next_or_empty();
        if !first.eq_ignore_ascii_case("ply") {
            return Err(source.expected("`ply`", first));
        }
        let mut header = Self { order: None, elements: Vec::new(), is_textured: false, length: 0 };
        for line in text.lines() {
            let mut words = Words(line);
            let keyword = words.next_or_empty();
            match keyword.to_ascii_lowercase().as_str() {
                "format" => header.order = byte_order(source, words.next_or_empty())?,
                "element" => header.elements.push(Element::parse(source, words)?),
                "property" => match header.elements.last_mut() {
                    Some(element) => element.add_property(source, words)?,
                    None => return Err(source.expected("an element", keyword)),
                },
                "comment" => {
                    header.is_textured |= words.next_or_empty().eq_ignore_ascii_case("TextureFile");
                }
                END => {
                    let complete = header.elements.iter().try_for_each(Element::check);
                    complete.map_err(|fault| source.locate(keyword, fault))?;
                    return Ok(Self { length: offset(text, line) + line.len(), ..header });
                }
                // Old versions of Blender wrote a comment without saying so.
                _ => {}
            }
        }
        Err(source.expected("`end_header`", &text[text.len()..]))
    }

    pub fn vertex_count(&self) -> u64 {
        let vertices = self.elements.iter().filter(|element| element.kind == Kind::Vertex);
        vertices.map(|element| element.count).sum()
    }

    /// Refuses counts that `available` bytes of data cannot hold.
    pub fn check_room(&self, available: usize) -> Result<(), Diagnostic> {
        let mut left = available as u64;
        for Element { kind, count, properties } in &self.elements {
            // As text, a value takes a digit and the space before it.
            let size = |p: &Property| self.order.map_or(2, |_| p.length.unwrap_or(p.scalar).size());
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

impl Element {
    fn parse(source: &Source, mut words: Words) -> Result<Self, Diagnostic> {
        let kind = match words.next_or_empty().to_ascii_lowercase().as_str() {
            "vertex" | "vertices" => Kind::Vertex,
            "face" | "faces" => Kind::Face,
            "tristrips" => Kind::Strips,
            "edge" => Kind::Edge,
            _ => Kind::Other,
        };
        let word = words.next_or_empty();
        let count = word.parse().map_err(|_| source.expected("a count", word))?;
        let limit = if kind == Kind::Face { limits::TRIANGLES } else { limits::POINTS };
        limit.check(count).map_err(|fault| source.locate(word, fault))?;
        Ok(Self { kind, count, properties: Vec::new() })
    }

    fn add_property(&mut self, source: &Source, mut words: Words) -> Result<(), Diagnostic> {
        let (mut word, mut length) = (words.next_or_empty(), None);
        if word.eq_ignore_ascii_case("list") {
            length = Some(scalar(source, words.next_or_empty())?);
            word = words.next_or_empty();
        }
        let (scalar, name) = (scalar(source, word)?, words.next_or_empty().to_ascii_lowercase());
        let role = match (self.kind, name.trim_start_matches("diffuse_")) {
            (Kind::Other, _) => Role::Unused,
            (Kind::Vertex, "x") => Role::Coordinate(0),
            (Kind::Vertex, "y") => Role::Coordinate(1),
            (Kind::Vertex, "z") => Role::Coordinate(2),
            (_, "red" | "r") => Role::Channel(0),
            (_, "green" | "g") => Role::Channel(1),
            (_, "blue" | "b") => Role::Channel(2),
            (_, "rgb" | "rgba") if length.is_none() && scalar.size() == 4 => Role::PackedColor,
            (Kind::Vertex, _) => Role::Unused,
            (_, "vertex_indices" | "vertex_index" | "vertex1" | "vertex2") => Role::Index,
            _ => Role::Unused,
        };
        // Even where that word is called a float, only its bits count.
        let scalar = if role == Role::PackedColor { Scalar::U32 } else { scalar };
        self.properties.push(Property { role, length, scalar });
        Ok(())
    }

    fn check(&self) -> Result<(), Diagnostic> {
        let has = |role| self.count == 0 || self.properties.iter().any(|p| p.role == role);
        let missing = match self.kind {
            Kind::Vertex if !has(Role::Coordinate(0)) => "x",
            Kind::Vertex if !has(Role::Coordinate(1)) => "y",
            Kind::Face | Kind::Strips if !has(Role::Index) => "vertex_indices",
            _ => return Ok(()),
        };
        let message = format!("the {} element has no property `{missing}`", self.kind.name());
        Err(Diagnostic::error(message).with_help("rename the property in the header"))
    }
}

impl Kind {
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

fn byte_order(source: &Source, word: &str) -> Result<Option<ByteOrder>, Diagnostic> {
    match word.to_ascii_lowercase().as_str() {
        "ascii" => Ok(None),
        "binary_little_endian" => Ok(Some(ByteOrder::Little)),
        "binary_big_endian" => Ok(Some(ByteOrder::Big)),
        _ => Err(source.expected("`ascii`, `binary_little_endian` or `binary_big_endian`", word)),
    }
}

fn scalar(source: &Source, word: &str) -> Result<Scalar, Diagnostic> {
    Ok(match word.to_ascii_lowercase().as_str() {
        "char" | "int8" => Scalar::I8,
        "uchar" | "uint8" => Scalar::U8,
        "short" | "int16" => Scalar::I16,
        "ushort" | "uint16" => Scalar::U16,
        "int" | "int32" => Scalar::I32,
        "uint" | "uint32" => Scalar::U32,
        "int64" => Scalar::I64,
        "uint64" => Scalar::U64,
        "float" | "float32" => Scalar::F32,
        "double" | "float64" => Scalar::F64,
        _ => return Err(source.expected("a type such as `float` or `uchar`", word)),
    })
}
