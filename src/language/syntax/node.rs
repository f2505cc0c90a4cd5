//! A cursor into a document's tree.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::ptr::NonNull;

use super::array::Array;
use super::document::Document;
use super::string_span::span_in_literal;
use super::tape::TapeEntry;
use crate::base::error::{Diagnostic, NodeId, abbreviate};

/// A value or a key in a document. An [`Array`] appears as nested lists of numbers.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Document,
    /// Its entry in the tape.
    index: u32,
    /// Inside an array, which of the entry's rows or numbers it is, in row-major order. Otherwise 0.
    flat_index: u32,
}

/// What a node holds. A list or table gives its length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeValue<'a> {
    Null,
    Date,
    Flag(bool),
    Number(f64),
    Text(&'a str),
    List(usize),
    Table(usize),
}

impl<'a> Node<'a> {
    pub fn root(document: &'a Document) -> Self {
        Self { document, index: 0, flat_index: 0 }
    }

    #[inline]
    pub fn value(self) -> NodeValue<'a> {
        let tape = &self.document.tape;
        match self.entry() {
            TapeEntry::Null => NodeValue::Null,
            TapeEntry::Date => NodeValue::Date,
            TapeEntry::Flag(flag) => NodeValue::Flag(*flag),
            TapeEntry::Number(number) => NodeValue::Number(*number),
            TapeEntry::Text(bytes) => {
                NodeValue::Text(&tape.strings[bytes.start as usize..bytes.end as usize])
            }
            TapeEntry::List(children) => NodeValue::List(children.count as usize),
            TapeEntry::Table(children) => NodeValue::Table(children.count as usize / 2),
            &TapeEntry::Array { array, depth } => {
                let array = &tape.arrays[array as usize];
                match array.shape().get(depth as usize) {
                    Some(&length) => NodeValue::List(length),
                    None => NodeValue::Number(array.numbers()[self.flat_index as usize]),
                }
            }
        }
    }

    pub fn as_text(self) -> Option<&'a str> {
        self.document.tape.text(self.index as usize)
    }

    /// The array, if this is the whole of one. It lets a reader take all the numbers at once.
    pub fn as_array(self) -> Option<&'a Array> {
        self.enclosing_array().and_then(|(array, depth)| (depth == 0).then_some(array))
    }

    /// Whether it is the string `name`.
    ///
    /// Keys are short and nearly always differ in length, so this loop is faster than `memcmp`.
    #[inline]
    pub fn is_text(self, name: &str) -> bool {
        let TapeEntry::Text(bytes) = self.entry() else { return false };
        let own = || self.document.tape.strings.as_bytes()[bytes.start as usize..].iter();
        bytes.len() == name.len() && own().zip(name.bytes()).all(|(&a, b)| a == b)
    }

    pub fn is_list(self) -> bool {
        matches!(self.value(), NodeValue::List(_))
    }

    pub fn is_table(self) -> bool {
        matches!(self.entry(), TapeEntry::Table(_))
    }

    /// Whether it marks missing data: `null`, or NaN in an array, which JSON writes as `null`.
    pub fn is_gap(self) -> bool {
        match self.value() {
            NodeValue::Null => true,
            NodeValue::Number(number) => number.is_nan() && self.enclosing_array().is_some(),
            _ => false,
        }
    }

    /// The elements of a list, or the keys and values of a table in turn. Other nodes have none.
    pub fn children(self) -> impl ExactSizeIterator<Item = Self> + Clone {
        let (count, is_array) = match (self.entry(), self.enclosing_array()) {
            (TapeEntry::List(children) | TapeEntry::Table(children), _) => (children.count, false),
            (_, Some((array, depth))) => (array.shape().get(depth).map_or(0, |&n| n as u32), true),
            _ => (0, false),
        };
        let mut next = self.index + 1;
        (0..count).map(move |position| {
            if is_array {
                return Self {
                    index: next,
                    flat_index: self.flat_index * count + position,
                    ..self
                };
            }
            let child = Self { index: next, ..self };
            next = child.next_sibling();
            child
        })
    }

    /// The keys and values of a table. Other nodes have none.
    pub fn entries(self) -> impl Iterator<Item = (Self, Self)> {
        let end = if let TapeEntry::Table(children) = self.entry() { children.end } else { 0 };
        let mut key = self.index + 1;
        std::iter::from_fn(move || {
            (key < end).then(|| {
                let [name, value] = [key, key + 1].map(|index| Self { index, ..self });
                key = value.next_sibling();
                (name, value)
            })
        })
    }

    pub fn get(self, name: &str) -> Option<Self> {
        self.entries().find(|(key, _)| key.is_text(name)).map(|(_, value)| value)
    }

    /// The elements of a list, or else the value itself.
    pub fn one_or_many(self) -> impl Iterator<Item = Self> {
        let is_list = self.is_list();
        self.children().take_while(move |_| is_list).chain((!is_list).then_some(self))
    }

    /// How many values and bytes of strings it holds, itself included: the work of reading it once.
    pub fn source_size(self) -> u64 {
        let tape = &self.document.tape;
        let size = |entry: &TapeEntry| match entry {
            TapeEntry::Text(bytes) => 1 + bytes.len() as u64,
            &TapeEntry::Array { array, depth: 0 } => {
                1 + tape.arrays[array as usize].numbers().len() as u64
            }
            _ => 1,
        };
        tape.entries[self.index as usize..self.next_sibling() as usize].iter().map(size).sum()
    }

    pub fn id(self) -> NodeId {
        let document = NonNull::from(self.document).addr();
        NodeId { document, index: self.index, flat_index: self.flat_index }
    }

    /// The node that `id` identifies, if it is in the same document as this one.
    pub fn with_id(self, id: NodeId) -> Option<Self> {
        (id.document == self.id().document).then_some(Self {
            index: id.index,
            flat_index: id.flat_index,
            ..self
        })
    }

    /// Interprets `path` relative to the folder of this node's file.
    pub fn resolve_path(self, path: &str) -> PathBuf {
        self.document.path.parent().unwrap_or(Path::new("")).join(path)
    }

    /// Gives `diagnostic` the location of this node, unless it already has one.
    pub fn locate(self, diagnostic: Diagnostic) -> Diagnostic {
        if diagnostic.file().is_some() {
            return diagnostic;
        }
        self.locate_span(self.with_array_index(diagnostic), self.span())
    }

    /// Gives `diagnostic` the location in the source of the bytes `part` of this string's value.
    pub fn locate_within(self, part: Range<usize>, diagnostic: Diagnostic) -> Diagnostic {
        let span = self.span();
        let literal = &self.document.text()[span.clone()];
        let inner = self.as_text().and_then(|value| span_in_literal(literal, value, part));
        let inner = inner.map(|inner| span.start + inner.start..span.start + inner.end);
        self.locate_span(diagnostic, inner.unwrap_or(span))
    }

    pub fn error(self, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        self.locate(Diagnostic::error(message).with_help(help))
    }

    /// The error for a value of the wrong kind. `example` shows a value of the `expected` kind.
    pub fn mismatch(self, expected: &str, example: &str) -> Diagnostic {
        let found = match self.value() {
            NodeValue::Null => "null".to_owned(),
            NodeValue::Date => "a date".to_owned(),
            NodeValue::Flag(flag) => format!("`{flag}`"),
            NodeValue::Number(number) => format!("the number {}", abbreviate(&number.to_string())),
            NodeValue::Text(text) => format!("\"{}\"", abbreviate(text)),
            NodeValue::List(length) => format!("a list of {length}"),
            NodeValue::Table(_) => "a table".to_owned(),
        };
        self.error(format!("expected {expected}, but found {found}"), format!("write {example}"))
    }

    #[inline]
    fn entry(self) -> &'a TapeEntry {
        &self.document.tape.entries[self.index as usize]
    }

    fn next_sibling(self) -> u32 {
        self.document.tape.next_sibling(self.index as usize) as u32
    }

    /// The array that this is part of, and how deeply it is nested in it.
    fn enclosing_array(self) -> Option<(&'a Array, usize)> {
        let &TapeEntry::Array { array, depth } = self.entry() else { return None };
        Some((&self.document.tape.arrays[array as usize], depth as usize))
    }

    /// Adds this node's index in its array to the hint, because a span cannot point into an array.
    fn with_array_index(self, diagnostic: Diagnostic) -> Diagnostic {
        let Some((array, depth @ 1..)) = self.enclosing_array() else { return diagnostic };
        let (mut index, mut rest) = (vec![0; depth], self.flat_index as usize);
        for axis in (0..depth).rev() {
            (index[axis], rest) = (rest % array.shape()[axis], rest / array.shape()[axis]);
        }
        let help = diagnostic.help().map_or(String::new(), |help| format!(": {help}"));
        diagnostic.with_help(format!("see index {index:?} of the array{help}"))
    }

    fn span(self) -> Range<usize> {
        self.document.span(self.index as usize)
    }

    fn locate_span(self, diagnostic: Diagnostic, span: Range<usize>) -> Diagnostic {
        diagnostic.at(&self.document.path, self.document.text(), span)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::language::syntax::table::Table;

    /// Every value below `node`, in pre-order.
    fn flatten(node: Node) -> Vec<NodeValue> {
        [node.value()].into_iter().chain(node.children().flat_map(flatten)).collect()
    }

    fn counting(shape: Vec<usize>) -> Array {
        let numbers = (0..shape.iter().product()).map(|index: usize| index as f64).collect();
        Array::with_shape(shape, numbers)
    }

    proptest! {
        #![proptest_config(crate::base::testing::seeded(200))]

        #[test]
        fn a_table_reads_as_the_json_that_it_displays(shapes in vec(vec(0..4_usize, 1..4), 0..4)) {
            let arrays: Vec<_> = shapes.into_iter().map(counting).collect();
            let inner = Table::new().set("b", f64::NAN).set("c", arrays).set("d", 0.1_f32);
            let table = Table::object("é\"").set("a", inner).push("e", true).push("e", -3);
            let parsed = Document::parse_json(Path::new(""), table.to_string().into()).unwrap();
            let direct = Document::from_table(Path::new(""), table).unwrap();
            prop_assert_eq!(flatten(Node::root(&direct)), flatten(Node::root(&parsed)));
        }
    }

    #[test]
    fn diagnostics_point_at_an_array_and_past_it() {
        let table = Table::new().set("a", counting(vec![4, 2, 3])).set("b", true);
        let document = Document::from_table(Path::new(""), table).unwrap();
        let [array, flag] = ["a", "b"].map(|key| Node::root(&document).get(key).unwrap());
        let number = [2, 1, 0].into_iter().try_fold(array, |node, at| node.children().nth(at));
        let error = number.unwrap().mismatch("a word", "one");
        assert_eq!(error.message(), "expected a word, but found the number 15");
        assert_eq!(error.help(), Some("see index [2, 1, 0] of the array: write one"));
        assert_eq!(&document.text()[number.unwrap().span()], r#""<array of shape [4, 2, 3]>""#);
        assert_eq!(&document.text()[flag.span()], "true");
    }
}
