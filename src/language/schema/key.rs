/// A key of a table.
#[derive(Clone, Copy)]
pub struct Key {
    pub name: &'static str,
    pub kind: ValueKind,
    pub doc: &'static str,
}

/// What a key holds.
#[derive(Clone, Copy)]
pub enum ValueKind {
    Flag,
    /// A number, or an expression in a string.
    Number,
    /// A number of CSS pixels, an expression, or a string with a unit.
    Length,
    Point,
    /// A list of points, a variable that names one, or a table in a file.
    Points,
    Color,
    Text,
    Word(&'static dyn Words),
    List(&'static ValueKind),
    Pair(&'static ValueKind),
    Table(&'static [Key]),
    /// A table whose keys are names of the user's choosing.
    Map(&'static ValueKind),
    Either(&'static [ValueKind]),
    /// A table of style keys.
    Style,
    Object,
}

pub const fn key(name: &'static str, kind: ValueKind, doc: &'static str) -> Key {
    Key { name, kind, doc }
}

/// The words that a key may hold, whatever they stand for.
pub trait Words {
    fn words(&self) -> Vec<&'static str>;
}

impl<T, const N: usize> Words for [(&'static str, T); N] {
    fn words(&self) -> Vec<&'static str> {
        self.iter().map(|(word, _)| *word).collect()
    }
}

pub const RANGE: ValueKind = ValueKind::Pair(&ValueKind::Number);
pub const NUMBERS: ValueKind = ValueKind::List(&ValueKind::Number);
pub const ONE_OR_TWO: ValueKind = ValueKind::Either(&[ValueKind::Number, RANGE]);
pub const TEXTS: ValueKind = ValueKind::List(&ValueKind::Text);
