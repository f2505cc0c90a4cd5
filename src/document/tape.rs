use std::ops::Range;

/// Values in source order. A list is followed by its elements, a table by keys and values in turn.
#[derive(Debug, Default)]
pub struct Tape {
    pub cells: Vec<Cell>,
    /// All strings, end to end.
    pub strings: String,
}

#[derive(Clone, Debug)]
pub enum Cell {
    /// Something that no key takes, named for the message.
    Foreign(&'static &'static str),
    Flag(bool),
    Number(f64),
    Text(Range<u32>),
    List(Children),
    Table(Children),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Children {
    pub count: u32,
    /// The index of the first cell after them.
    pub end: u32,
}

impl Tape {
    pub fn push_text(&mut self, text: &str) {
        let start = self.strings.len() as u32;
        self.strings.push_str(text);
        self.cells.push(Cell::Text(start..self.strings.len() as u32));
    }

    /// Adds a list or table, whose children `fill` adds and counts.
    pub fn push_parent<E>(
        &mut self,
        kind: fn(Children) -> Cell,
        fill: impl FnOnce(&mut Self) -> Result<u32, E>,
    ) -> Result<(), E> {
        let index = self.cells.len();
        self.cells.push(kind(Children::default()));
        let count = fill(self)?;
        self.cells[index] = kind(Children { count, end: self.cells.len() as u32 });
        Ok(())
    }

    /// Adds some cells of another tape.
    pub fn append(&mut self, other: &Self, cells: Range<usize>) {
        let (from, to) = (cells.start as u32, self.cells.len() as u32);
        let moved = |Children { count, end }| Children { count, end: end - from + to };
        let cells = &other.cells[cells];
        let mut texts = cells.iter().filter_map(|cell| match cell {
            Cell::Text(at) => Some(at),
            _ => None,
        });
        let first = texts.next().unwrap_or(&(0..0));
        let (start, end) = (first.start, texts.next_back().unwrap_or(first).end);
        let shifted = |at: u32| at - start + self.strings.len() as u32;
        self.cells.extend(cells.iter().map(|cell| match cell {
            Cell::Text(at) => Cell::Text(shifted(at.start)..shifted(at.end)),
            Cell::List(children) => Cell::List(moved(*children)),
            Cell::Table(children) => Cell::Table(moved(*children)),
            plain => plain.clone(),
        }));
        self.strings.push_str(&other.strings[start as usize..end as usize]);
    }

    pub fn text(&self, index: usize) -> Option<&str> {
        let Cell::Text(at) = &self.cells[index] else { return None };
        Some(&self.strings[at.start as usize..at.end as usize])
    }

    /// The indices of the keys of the outermost table.
    pub fn keys_of_root(&self) -> impl Iterator<Item = usize> {
        let if_within = |key: usize| (key < self.cells.len()).then_some(key);
        std::iter::successors(if_within(1), move |key| if_within(self.skip(key + 1)))
    }

    /// The index of the cell after the value at `index` and all that it holds.
    pub fn skip(&self, index: usize) -> usize {
        match self.cells[index] {
            Cell::List(children) | Cell::Table(children) => children.end as usize,
            _ => index + 1,
        }
    }
}

/// Why a text is not TOML or JSON.
pub struct SyntaxError {
    pub message: String,
    pub span: Range<usize>,
}
