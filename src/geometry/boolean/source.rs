//! Where each triangle of a result came from.

/// The triangle of an operand that a triangle of a result is a part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Source {
    pub operand: usize,
    pub triangle: usize,
    /// Whether it faces the other way in the result, as the faces that a cutter leaves do.
    pub is_reversed: bool,
}

/// A connected piece of an operand's surface with no crease across it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Region {
    pub operand: usize,
    pub index: u32,
}
