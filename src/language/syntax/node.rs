use std::ops::Range;
use std::path::{Path, PathBuf};

use super::document::Document;
use super::string_span::span_in_literal;
use super::tape::TapeEntry;
use crate::base::error::{Diagnostic, abbreviate};

/// A value or a key in a document.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Document,
    index: usize,
}

/// What tells a node from every other, for as long as its document lives, without borrowing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId {
    document: usize,
    index: usize,
}

/// What a node holds. A list or table gives its length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NodeValue<'a> {
    Unsupported(&'static str),
    Flag(bool),
    Number(f64),
    Text(&'a str),
    List(usize),
    Table(usize),
}

impl<'a> Node<'a> {
    pub fn root(document: &'a Document) -> Self {
        Self { document, index: 0 }
    }

    #[inline]
    pub fn value(self) -> NodeValue<'a> {
        let tape = &self.document.tape;
        match &tape.entries[self.index] {
            TapeEntry::Unsupported(name) => NodeValue::Unsupported(name),
            TapeEntry::Flag(flag) => NodeValue::Flag(*flag),
            TapeEntry::Number(number) => NodeValue::Number(*number),
            TapeEntry::Text(with_id) => {
                NodeValue::Text(&tape.strings[with_id.start as usize..with_id.end as usize])
            }
            TapeEntry::List(children) => NodeValue::List(children.count as usize),
            TapeEntry::Table(children) => NodeValue::Table(children.count as usize / 2),
        }
    }

    pub fn as_text(self) -> Option<&'a str> {
        if let NodeValue::Text(text) = self.value() { Some(text) } else { None }
    }

    /// Whether it is the string `name`. Keys are short and a length nearly always tells them apart,
    /// so a call to compare memory would cost more than this.
    #[inline]
    pub fn is_text(self, name: &str) -> bool {
        let tape = &self.document.tape;
        let TapeEntry::Text(with_id) = &tape.entries[self.index] else { return false };
        let own = || tape.strings.as_bytes()[with_id.start as usize..].iter();
        with_id.len() == name.len() && own().zip(name.bytes()).all(|(&a, b)| a == b)
    }

    pub fn is_list(self) -> bool {
        matches!(self.value(), NodeValue::List(_))
    }

    pub fn is_table(self) -> bool {
        matches!(self.value(), NodeValue::Table(_))
    }

    /// The elements of a list, or the keys and values of a table in turn. Others have none.
    pub fn children(self) -> impl ExactSizeIterator<Item = Self> + Clone {
        let count = match self.document.tape.entries[self.index] {
            TapeEntry::List(children) | TapeEntry::Table(children) => children.count,
            _ => 0,
        };
        let mut next = self.index + 1;
        (0..count).map(move |_| {
            let child = Self { index: next, ..self };
            next = self.document.tape.next_sibling(next);
            child
        })
    }

    /// The keys and values of a table. Others have none.
    pub fn entries(self) -> impl Iterator<Item = (Self, Self)> {
        let mut children = self.children().take(if self.is_table() { usize::MAX } else { 0 });
        std::iter::from_fn(move || children.next().zip(children.next()))
    }

    pub fn get(self, name: &str) -> Option<Self> {
        let tape = &self.document.tape;
        let TapeEntry::Table(children) = tape.entries[self.index] else { return None };
        let mut key = self.index + 1;
        while key < children.end as usize {
            if (Self { index: key, ..self }).is_text(name) {
                return Some(Self { index: key + 1, ..self });
            }
            key = tape.next_sibling(key + 1);
        }
        None
    }

    /// The elements of a list, or else the value itself.
    pub fn one_or_many(self) -> impl Iterator<Item = Self> {
        let is_list = self.is_list();
        self.children().take_while(move |_| is_list).chain((!is_list).then_some(self))
    }

    /// How many values and bytes of strings it holds, itself included.
    pub fn source_size(self) -> u64 {
        let tape = &self.document.tape;
        let source_size = |cell: &TapeEntry| {
            if let TapeEntry::Text(with_id) = cell { 1 + with_id.len() as u64 } else { 1 }
        };
        tape.entries[self.index..tape.next_sibling(self.index)].iter().map(source_size).sum()
    }

    pub fn id(self) -> NodeId {
        NodeId { document: std::ptr::from_ref(self.document).addr(), index: self.index }
    }

    /// The node at `place`, if that is in the same document.
    pub fn with_id(self, id: NodeId) -> Option<Self> {
        (id.document == self.id().document).then_some(Self { index: id.index, ..self })
    }

    /// Where a path that is written in this node's file leads.
    pub fn resolve_path(self, path: &str) -> PathBuf {
        self.document.path.parent().unwrap_or(Path::new("")).join(path)
    }

    /// Points `fault` here, unless it has a place already.
    pub fn locate(self, diagnostic: Diagnostic) -> Diagnostic {
        if diagnostic.file().is_some() {
            diagnostic
        } else {
            self.locate_span(diagnostic, self.span())
        }
    }

    /// Points `diagnostic` at the source of the bytes `part` of this string's value.
    pub fn locate_within(self, part: Range<usize>, diagnostic: Diagnostic) -> Diagnostic {
        let span = self.span();
        let literal = &self.document.text[span.clone()];
        let inner = self.as_text().and_then(|value| span_in_literal(literal, value, part));
        let inner = inner.map(|inner| span.start + inner.start..span.start + inner.end);
        self.locate_span(diagnostic, inner.unwrap_or(span))
    }

    pub fn error(self, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        self.locate(Diagnostic::error(message).with_help(help))
    }

    /// The error for holding something other than what is `wanted`, of which `example` is one.
    pub fn mismatch(self, wanted: &str, example: &str) -> Diagnostic {
        let found = match self.value() {
            NodeValue::Unsupported(name) => name.to_owned(),
            NodeValue::Flag(flag) => format!("`{flag}`"),
            NodeValue::Number(number) => format!("the number {}", abbreviate(&number.to_string())),
            NodeValue::Text(text) => format!("\"{}\"", abbreviate(text)),
            NodeValue::List(length) => format!("a list of {length}"),
            NodeValue::Table(_) => "a table".to_owned(),
        };
        self.error(format!("expected {wanted}, but found {found}"), format!("write {example}"))
    }

    fn span(self) -> Range<usize> {
        self.document.span(self.index)
    }

    fn locate_span(self, diagnostic: Diagnostic, span: Range<usize>) -> Diagnostic {
        diagnostic.at(&self.document.path, &self.document.text, span)
    }
}
