//! A single-pass parser for TOML in which the keys of each table are written together.
//!
//! A table is closed once a key or header leaves it. A table that is reopened later then appears as
//! a duplicate key, so the check for duplicates also covers all of TOML's rules on redefinition.

use std::ops::Range;

use super::spanned_tape::SpannedTape;
use super::{fallback, tokens};
use crate::language::syntax::tape::{Children, TapeEntry};

/// Well below the `toml` crate's limit, so that this accepts nothing that the crate refuses.
const MAX_DEPTH: usize = 40;

/// Returns `None` if the text has an error, or uses a form that only [`fallback::parse`] reads.
pub fn parse(text: &str) -> Option<SpannedTape> {
    let mut parser = TomlParser { text, ..TomlParser::default() };
    parser.open(ContainerKind::Table, "", 0..0)?;
    let mut section = 1;
    parser.skip_lines()?;
    while let Some(byte) = parser.peek() {
        if byte == b'[' {
            parser.close_to(section)?;
            parser.header()?;
            section = parser.open.len();
        } else {
            parser.entry(section)?;
        }
        parser.skip_spaces();
        matches!(parser.peek(), None | Some(b'\n' | b'\r' | b'#')).then_some(())?;
        parser.skip_lines()?;
    }
    parser.close_to(0)?;
    Some(parser.parsed)
}

#[derive(Clone, Copy, PartialEq)]
enum ContainerKind {
    List,
    Table,
}

/// A list or table that may yet get more children.
struct OpenContainer<'a> {
    kind: ContainerKind,
    /// The key through which a later header or dotted key can enter it.
    name: &'a str,
    index: usize,
    count: u32,
}

struct TomlKey<'a> {
    name: &'a str,
    span: Range<usize>,
}

#[derive(Default)]
struct TomlParser<'a> {
    text: &'a str,
    at: usize,
    parsed: SpannedTape,
    /// Outermost first.
    open: Vec<OpenContainer<'a>>,
    /// The keys of the open tables, in the same order.
    names: Vec<&'a str>,
}

impl<'a> TomlParser<'a> {
    /// `[a.b]` or `[[a.b]]`.
    fn header(&mut self) -> Option<()> {
        let start = self.at;
        self.expect(b'[')?;
        let is_list = self.expect(b'[').is_some();
        let (depth, key) = self.path(1)?;
        (0..=usize::from(is_list)).try_for_each(|_| self.expect(b']'))?;
        let span = start..self.at;
        let is_same_list =
            |open: &OpenContainer| open.kind == ContainerKind::List && open.name == key.name;
        if is_list && self.open.get(depth).is_some_and(is_same_list) {
            self.close_to(depth + 1)?;
        } else {
            self.push_key(depth, &key)?;
            if is_list {
                self.open(ContainerKind::List, key.name, span.clone())?;
            }
        }
        self.open(ContainerKind::Table, key.name, span)
    }

    /// `a.b = value`, in the table that is open at `depth`.
    fn entry(&mut self, depth: usize) -> Option<()> {
        let (depth, key) = self.path(depth)?;
        self.push_key(depth, &key)?;
        self.expect(b'=')?;
        self.skip_spaces();
        self.value()
    }

    /// Follows or opens a table for each part of a dotted key but the last. Returns that part, and
    /// the depth of the table that it belongs in.
    fn path(&mut self, mut depth: usize) -> Option<(usize, TomlKey<'a>)> {
        loop {
            self.skip_spaces();
            let (name, length) = tokens::key(self.rest())?;
            let key = TomlKey { name, span: self.advance(length) };
            self.skip_spaces();
            if self.expect(b'.').is_none() {
                return Some((depth, key));
            }
            match self.open.get(depth).filter(|open| open.name == name) {
                // A path through a list enters its last table.
                Some(open) => depth += usize::from(open.kind == ContainerKind::List),
                None => {
                    self.push_key(depth, &key)?;
                    self.open(ContainerKind::Table, name, key.span)?;
                }
            }
            depth += 1;
        }
    }

    fn value(&mut self) -> Option<()> {
        let (rest, start) = (self.rest(), self.at);
        match self.peek()? {
            b'[' => return self.bracketed(ContainerKind::List, b']'),
            b'{' => return self.bracketed(ContainerKind::Table, b'}'),
            _ => self.open.last_mut()?.count += 1,
        }
        if let Some(string) = tokens::string(rest) {
            let span = self.advance(string.len() + 2);
            self.parsed.push_text(string, span);
        } else if let Some((number, length)) = tokens::number(rest) {
            let span = self.advance(length);
            self.parsed.push(TapeEntry::Number(number), span);
        } else {
            let word = tokens::raw_value(rest)?;
            self.advance(word.len());
            fallback::push_value(word, start, &mut self.parsed)?;
        }
        Some(())
    }

    /// A list or an inline table.
    fn bracketed(&mut self, kind: ContainerKind, closing: u8) -> Option<()> {
        let (index, bracket) = (self.parsed.spans.len(), self.advance(1));
        self.open(kind, "", bracket)?;
        let depth = self.open.len();
        self.skip_lines()?;
        while self.peek()? != closing {
            match kind {
                ContainerKind::List => self.value()?,
                ContainerKind::Table => self.entry(depth)?,
            }
            self.skip_lines()?;
            if self.expect(b',').is_none() {
                break;
            }
            self.skip_lines()?;
        }
        self.expect(closing)?;
        self.parsed.spans[index].end = self.at as u32;
        self.close_to(depth - 1)
    }

    fn push_key(&mut self, depth: usize, key: &TomlKey<'a>) -> Option<()> {
        self.close_to(depth)?;
        self.names.push(key.name);
        self.parsed.push_text(key.name, key.span.clone());
        Some(())
    }

    fn open(&mut self, kind: ContainerKind, name: &'a str, span: Range<usize>) -> Option<()> {
        self.open.last_mut().into_iter().for_each(|parent| parent.count += 1);
        self.open.push(OpenContainer { kind, name, index: self.parsed.spans.len(), count: 0 });
        self.parsed.push(TapeEntry::Table(Children::default()), span);
        (self.open.len() <= MAX_DEPTH).then_some(())
    }

    /// Closes lists and tables until only `depth` are open.
    fn close_to(&mut self, depth: usize) -> Option<()> {
        while self.open.len() > depth {
            let OpenContainer { kind, index, count, .. } = self.open.pop()?;
            let end = self.parsed.spans.len() as u32;
            self.parsed.tape.entries[index] = match kind {
                ContainerKind::List => TapeEntry::List(Children { count, end }),
                ContainerKind::Table => {
                    let first = self.names.len() - count as usize;
                    are_distinct(&mut self.names[first..]).then_some(())?;
                    self.names.truncate(first);
                    TapeEntry::Table(Children { count: 2 * count, end })
                }
            };
        }
        Some(())
    }

    /// Skips spaces, line ends and comments.
    fn skip_lines(&mut self) -> Option<()> {
        let is_comment_byte = |byte: &u8| *byte == b'\t' || !byte.is_ascii_control();
        loop {
            match self.peek() {
                Some(b' ' | b'\t' | b'\n') => self.at += 1,
                Some(b'#') => self.at += self.rest().bytes().take_while(is_comment_byte).count(),
                Some(b'\r') => self.at += self.rest().starts_with("\r\n").then_some(2)?,
                _ => return Some(()),
            }
        }
    }

    fn skip_spaces(&mut self) {
        while matches!(self.peek(), Some(b' ' | b'\t')) {
            self.at += 1;
        }
    }

    fn expect(&mut self, byte: u8) -> Option<()> {
        (self.peek()? == byte).then(|| self.at += 1)
    }

    fn advance(&mut self, length: usize) -> Range<usize> {
        self.at += length;
        self.at - length..self.at
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }
}

fn are_distinct(names: &mut [&str]) -> bool {
    names.sort_unstable_by_key(|&name| (name.len(), name));
    names.windows(2).all(|pair| pair[0] != pair[1])
}
