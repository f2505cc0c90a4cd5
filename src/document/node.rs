use std::ops::Range;
use std::path::{Path, PathBuf};

use super::read::Document;
use super::tape::Cell;
use crate::error::{Diagnostic, abridged};

/// A value or a key in a document.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Document,
    index: usize,
}

/// What tells a node from every other, for as long as its document lives, without borrowing it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    document: usize,
    index: usize,
}

/// What a node holds. A list or table gives its length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value<'a> {
    Foreign(&'static str),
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
    pub fn value(self) -> Value<'a> {
        let tape = &self.document.tape;
        match &tape.cells[self.index] {
            Cell::Foreign(name) => Value::Foreign(name),
            Cell::Flag(flag) => Value::Flag(*flag),
            Cell::Number(number) => Value::Number(*number),
            Cell::Text(at) => Value::Text(&tape.strings[at.start as usize..at.end as usize]),
            Cell::List(children) => Value::List(children.count as usize),
            Cell::Table(children) => Value::Table(children.count as usize / 2),
        }
    }

    pub fn as_text(self) -> Option<&'a str> {
        if let Value::Text(text) = self.value() { Some(text) } else { None }
    }

    /// Whether it is the string `name`. Keys are short and a length nearly always tells them apart,
    /// so a call to compare memory would cost more than this.
    #[inline]
    pub fn spells(self, name: &str) -> bool {
        let tape = &self.document.tape;
        let Cell::Text(at) = &tape.cells[self.index] else { return false };
        let own = || tape.strings.as_bytes()[at.start as usize..].iter();
        at.len() == name.len() && own().zip(name.bytes()).all(|(&a, b)| a == b)
    }

    pub fn is_list(self) -> bool {
        matches!(self.value(), Value::List(_))
    }

    pub fn is_table(self) -> bool {
        matches!(self.value(), Value::Table(_))
    }

    /// The elements of a list, or the keys and values of a table in turn. Others have none.
    pub fn children(self) -> impl ExactSizeIterator<Item = Self> + Clone {
        let count = match self.document.tape.cells[self.index] {
            Cell::List(children) | Cell::Table(children) => children.count,
            _ => 0,
        };
        let mut next = self.index + 1;
        (0..count).map(move |_| {
            let child = Self { index: next, ..self };
            next = self.document.tape.skip(next);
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
        let Cell::Table(children) = tape.cells[self.index] else { return None };
        let mut key = self.index + 1;
        while key < children.end as usize {
            if (Self { index: key, ..self }).spells(name) {
                return Some(Self { index: key + 1, ..self });
            }
            key = tape.skip(key + 1);
        }
        None
    }

    /// The elements of a list, or else the value itself.
    pub fn one_or_many(self) -> impl Iterator<Item = Self> {
        let is_list = self.is_list();
        self.children().take_while(move |_| is_list).chain((!is_list).then_some(self))
    }

    /// How many values and bytes of strings it holds, itself included.
    pub fn weight(self) -> u64 {
        let tape = &self.document.tape;
        let weight = |cell: &Cell| if let Cell::Text(at) = cell { 1 + at.len() as u64 } else { 1 };
        tape.cells[self.index..tape.skip(self.index)].iter().map(weight).sum()
    }

    pub fn place(self) -> Place {
        Place { document: std::ptr::from_ref(self.document).addr(), index: self.index }
    }

    /// The node at `place`, if that is in the same document.
    pub fn at(self, place: Place) -> Option<Self> {
        (place.document == self.place().document).then_some(Self { index: place.index, ..self })
    }

    /// Where a path that is written in this node's file leads.
    pub fn resolve_path(self, path: &str) -> PathBuf {
        self.document.path.parent().unwrap_or(Path::new("")).join(path)
    }

    /// Points `fault` here, unless it has a place already.
    pub fn locate(self, fault: Diagnostic) -> Diagnostic {
        if fault.file().is_some() { fault } else { self.point(fault, self.span()) }
    }

    /// Points `fault` at some bytes of this string, or at all of it if escapes have moved them.
    pub fn locate_within(self, part: Range<usize>, fault: Diagnostic) -> Diagnostic {
        let span = self.span();
        let start = self.as_text().and_then(|text| self.document.text[span.clone()].find(text));
        let within = |start| span.start + start + part.start..span.start + start + part.end;
        self.point(fault, start.map_or(span.clone(), within))
    }

    pub fn error(self, message: impl Into<String>, help: impl Into<String>) -> Diagnostic {
        self.locate(Diagnostic::error(message).with_help(help))
    }

    /// The error for holding something other than what is `wanted`, of which `example` is one.
    pub fn mismatch(self, wanted: &str, example: &str) -> Diagnostic {
        let found = match self.value() {
            Value::Foreign(name) => name.to_owned(),
            Value::Flag(flag) => format!("`{flag}`"),
            Value::Number(number) => format!("the number {}", abridged(&number.to_string())),
            Value::Text(text) => format!("\"{}\"", abridged(text)),
            Value::List(length) => format!("a list of {length}"),
            Value::Table(_) => "a table".to_owned(),
        };
        self.error(format!("expected {wanted}, but found {found}"), format!("write {example}"))
    }

    fn span(self) -> Range<usize> {
        self.document.span(self.index)
    }

    fn point(self, fault: Diagnostic, span: Range<usize>) -> Diagnostic {
        fault.at(&self.document.path, &self.document.text, span)
    }
}
