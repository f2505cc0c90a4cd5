//! A tape that is built together with its spans.

use std::ops::Range;

use crate::language::syntax::tape::{Tape, TapeEntry};

/// A tape, and the bytes of the text that each of its entries stands for.
#[derive(Default)]
pub struct SpannedTape {
    pub tape: Tape,
    pub spans: Vec<Range<u32>>,
}

impl SpannedTape {
    pub fn push(&mut self, entry: TapeEntry, span: Range<usize>) {
        self.tape.entries.push(entry);
        self.spans.push(narrow(span));
    }

    pub fn push_text(&mut self, text: &str, span: Range<usize>) {
        self.tape.push_text(text);
        self.spans.push(narrow(span));
    }

    /// Copies some entries of another tape, whose text starts at byte `origin` of this one's.
    pub fn append(&mut self, other: &Self, entries: Range<usize>, origin: usize) {
        self.tape.append(&other.tape, entries.clone());
        let moved = |span: &Range<u32>| origin as u32 + span.start..origin as u32 + span.end;
        self.spans.extend(other.spans[entries].iter().map(moved));
    }
}

fn narrow(span: Range<usize>) -> Range<u32> {
    span.start as u32..span.end as u32
}
