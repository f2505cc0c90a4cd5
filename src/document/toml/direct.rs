//! TOML whose tables each stand in one stretch, written to the tape as it is read.
//!
//! A table is closed once a key or header leads out of it. One that is opened again then shows as a
//! key that is there twice, so that check also stands for all of TOML's rules on redefinition.

use std::ops::Range;

use super::located::Located;
use super::{plain, tree};
use crate::document::tape::{Cell, Children};

/// Far enough below the crate's own limit that it would never refuse what is read here.
const MOST_OPEN: usize = 40;

/// Nothing if the text is in error, or is written in a way that only [`tree::parse`] reads.
pub fn parse(text: &str) -> Option<Located> {
    let mut reader = Reader { text, ..Reader::default() };
    reader.open(Kind::Table, "", 0..0)?;
    let mut section = 1;
    reader.skip_lines()?;
    while let Some(byte) = reader.peek() {
        if byte == b'[' {
            reader.close_to(section)?;
            reader.header()?;
            section = reader.open.len();
        } else {
            reader.entry(section)?;
        }
        reader.skip_spaces();
        matches!(reader.peek(), None | Some(b'\n' | b'\r' | b'#')).then_some(())?;
        reader.skip_lines()?;
    }
    reader.close_to(0)?;
    Some(reader.parsed)
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    List,
    Table,
}

/// A list or table that may yet get more children.
struct Open<'a> {
    kind: Kind,
    /// The key by which a later header or dotted key may lead into it.
    name: &'a str,
    cell: usize,
    count: u32,
}

struct Key<'a> {
    name: &'a str,
    span: Range<usize>,
}

#[derive(Default)]
struct Reader<'a> {
    text: &'a str,
    at: usize,
    parsed: Located,
    /// Outermost first.
    open: Vec<Open<'a>>,
    /// The keys of the open tables, in the same order.
    names: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    /// `[a.b]` or `[[a.b]]`.
    fn header(&mut self) -> Option<()> {
        let start = self.at;
        self.expect(b'[')?;
        let is_list = self.expect(b'[').is_some();
        let (depth, key) = self.path(1)?;
        (0..=usize::from(is_list)).try_for_each(|_| self.expect(b']'))?;
        let span = start..self.at;
        let is_same_list = |open: &Open| open.kind == Kind::List && open.name == key.name;
        if is_list && self.open.get(depth).is_some_and(is_same_list) {
            self.close_to(depth + 1)?;
        } else {
            self.push_key(depth, &key)?;
            if is_list {
                self.open(Kind::List, key.name, span.clone())?;
            }
        }
        self.open(Kind::Table, key.name, span)
    }

    /// `a.b = value`, in the table that is open at `depth`.
    fn entry(&mut self, depth: usize) -> Option<()> {
        let (depth, key) = self.path(depth)?;
        self.push_key(depth, &key)?;
        self.expect(b'=')?;
        self.skip_spaces();
        self.value()
    }

    /// Follows or opens a table for each part of a dotted key but the last. Gives that part, and the
    /// depth of the table that it belongs in.
    fn path(&mut self, mut depth: usize) -> Option<(usize, Key<'a>)> {
        loop {
            self.skip_spaces();
            let (name, length) = plain::key(self.rest())?;
            let key = Key { name, span: self.advance(length) };
            self.skip_spaces();
            if self.expect(b'.').is_none() {
                return Some((depth, key));
            }
            match self.open.get(depth).filter(|open| open.name == name) {
                // The way into a list leads to its last table.
                Some(open) => depth += usize::from(open.kind == Kind::List),
                None => {
                    self.push_key(depth, &key)?;
                    self.open(Kind::Table, name, key.span)?;
                }
            }
            depth += 1;
        }
    }

    fn value(&mut self) -> Option<()> {
        let (rest, start) = (self.rest(), self.at);
        match self.peek()? {
            b'[' => return self.bracketed(Kind::List, b']'),
            b'{' => return self.bracketed(Kind::Table, b'}'),
            _ => self.open.last_mut()?.count += 1,
        }
        if let Some(string) = plain::string(rest) {
            let span = self.advance(string.len() + 2);
            self.parsed.push_text(string, span);
        } else if let Some((number, length)) = plain::number(rest) {
            let span = self.advance(length);
            self.parsed.push(Cell::Number(number), span);
        } else {
            let word = plain::spelling(rest)?;
            self.advance(word.len());
            tree::push_value(word, start, &mut self.parsed)?;
        }
        Some(())
    }

    /// A list or an inline table.
    fn bracketed(&mut self, kind: Kind, closing: u8) -> Option<()> {
        let (cell, bracket) = (self.parsed.spans.len(), self.advance(1));
        self.open(kind, "", bracket)?;
        let depth = self.open.len();
        self.skip_lines()?;
        while self.peek()? != closing {
            match kind {
                Kind::List => self.value()?,
                Kind::Table => self.entry(depth)?,
            }
            self.skip_lines()?;
            if self.expect(b',').is_none() {
                break;
            }
            self.skip_lines()?;
        }
        self.expect(closing)?;
        self.parsed.spans[cell].end = self.at as u32;
        self.close_to(depth - 1)
    }

    fn push_key(&mut self, depth: usize, key: &Key<'a>) -> Option<()> {
        self.close_to(depth)?;
        self.names.push(key.name);
        self.parsed.push_text(key.name, key.span.clone());
        Some(())
    }

    fn open(&mut self, kind: Kind, name: &'a str, span: Range<usize>) -> Option<()> {
        self.open.last_mut().into_iter().for_each(|parent| parent.count += 1);
        self.open.push(Open { kind, name, cell: self.parsed.spans.len(), count: 0 });
        self.parsed.push(Cell::Table(Children::default()), span);
        (self.open.len() <= MOST_OPEN).then_some(())
    }

    /// Leaves `depth` lists and tables open.
    fn close_to(&mut self, depth: usize) -> Option<()> {
        while self.open.len() > depth {
            let Open { kind, cell, count, .. } = self.open.pop()?;
            let end = self.parsed.spans.len() as u32;
            self.parsed.tape.cells[cell] = match kind {
                Kind::List => Cell::List(Children { count, end }),
                Kind::Table => {
                    let first = self.names.len() - count as usize;
                    are_distinct(&mut self.names[first..]).then_some(())?;
                    self.names.truncate(first);
                    Cell::Table(Children { count: 2 * count, end })
                }
            };
        }
        Some(())
    }

    /// Skips spaces, line ends and comments.
    fn skip_lines(&mut self) -> Option<()> {
        let is_remark = |byte: &u8| *byte == b'\t' || !byte.is_ascii_control();
        loop {
            match self.peek() {
                Some(b' ' | b'\t' | b'\n') => self.at += 1,
                Some(b'#') => self.at += self.rest().bytes().take_while(is_remark).count(),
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
