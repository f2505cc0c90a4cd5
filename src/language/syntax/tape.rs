//! The flat storage of a parsed document.

use std::ops::Range;

use super::array::Array;

/// A tree in pre-order. A list is followed by its elements, and a table by keys and values in turn.
#[derive(Debug, Default)]
pub struct Tape {
    pub entries: Vec<TapeEntry>,
    /// All strings, end to end.
    pub strings: String,
    pub arrays: Vec<Array>,
}

#[derive(Clone, Debug)]
pub enum TapeEntry {
    /// JSON's `null`.
    Null,
    /// A TOML date or time, which no key takes.
    Date,
    Flag(bool),
    Number(f64),
    Text(Range<u32>),
    List(Children),
    Table(Children),
    /// One level of nesting of `arrays[array]`. An array of shape `[4, 3]` has three entries in a
    /// row: depth 0 is the array, depth 1 stands for its 4 rows, and depth 2 for its 12 numbers.
    Array {
        array: u32,
        depth: u32,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Children {
    pub count: u32,
    /// The index of the first entry after them.
    pub end: u32,
}

impl Tape {
    pub fn push_text(&mut self, text: &str) {
        let start = self.strings.len() as u32;
        self.strings.push_str(text);
        self.entries.push(TapeEntry::Text(start..self.strings.len() as u32));
    }

    pub fn push_array(&mut self, array: Array) {
        let (index, depths) = (self.arrays.len() as u32, 0..=array.shape().len() as u32);
        self.entries.extend(depths.map(|depth| TapeEntry::Array { array: index, depth }));
        self.arrays.push(array);
    }

    /// Adds a list or table, whose children `fill` adds and counts.
    pub fn push_parent<E>(
        &mut self,
        kind: fn(Children) -> TapeEntry,
        fill: impl FnOnce(&mut Self) -> Result<u32, E>,
    ) -> Result<(), E> {
        let index = self.entries.len();
        self.entries.push(kind(Children::default()));
        let count = fill(self)?;
        self.entries[index] = kind(Children { count, end: self.entries.len() as u32 });
        Ok(())
    }

    /// Copies some entries of another tape, which was parsed from text and so has no arrays.
    pub fn append(&mut self, other: &Self, entries: Range<usize>) {
        let (from, to) = (entries.start as u32, self.entries.len() as u32);
        let shift_children = |Children { count, end }| Children { count, end: end - from + to };
        let entries = &other.entries[entries];
        let mut texts = entries.iter().filter_map(|entry| match entry {
            TapeEntry::Text(at) => Some(at),
            _ => None,
        });
        let first = texts.next().unwrap_or(&(0..0));
        let (start, end) = (first.start, texts.next_back().unwrap_or(first).end);
        let shifted = |at: u32| at - start + self.strings.len() as u32;
        self.entries.extend(entries.iter().map(|entry| match entry {
            TapeEntry::Text(at) => TapeEntry::Text(shifted(at.start)..shifted(at.end)),
            TapeEntry::List(children) => TapeEntry::List(shift_children(*children)),
            TapeEntry::Table(children) => TapeEntry::Table(shift_children(*children)),
            plain => plain.clone(),
        }));
        self.strings.push_str(&other.strings[start as usize..end as usize]);
    }

    pub fn text(&self, index: usize) -> Option<&str> {
        let TapeEntry::Text(at) = &self.entries[index] else { return None };
        Some(&self.strings[at.start as usize..at.end as usize])
    }

    /// The indices of the keys of the outermost table.
    pub fn root_keys(&self) -> impl Iterator<Item = usize> {
        let if_within = |key: usize| (key < self.entries.len()).then_some(key);
        std::iter::successors(if_within(1), move |key| if_within(self.next_sibling(key + 1)))
    }

    /// The index of the first entry after the value at `index` and its descendants.
    pub fn next_sibling(&self, index: usize) -> usize {
        match self.entries[index] {
            TapeEntry::List(children) | TapeEntry::Table(children) => children.end as usize,
            TapeEntry::Array { array, depth } => {
                index + 1 + self.arrays[array as usize].shape().len() - depth as usize
            }
            _ => index + 1,
        }
    }
}

/// Why a text is not TOML or JSON.
pub struct SyntaxError {
    pub message: String,
    pub span: Range<usize>,
}
