//! What the declaration of a key expands to.

use std::fmt;

/// The description of one key.
#[derive(Clone, Copy)]
pub struct Key {
    pub name: KeyName,
    pub kind: ValueKind,
    pub doc: &'static str,
    /// How the key adds to the size of a scene, if it can make an object large.
    pub cost: Option<CostKind>,
}

/// The name of a key. Only a declaration can make one, so no reader can ask for an undeclared key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeyName(pub(super) &'static str);

impl KeyName {
    pub const fn as_str(self) -> &'static str {
        self.0
    }
}

impl PartialEq<KeyName> for &str {
    fn eq(&self, key: &KeyName) -> bool {
        *self == key.0
    }
}

impl fmt::Display for KeyName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// A declared table, or a set of keys that several tables share.
pub trait KeySet {
    /// A struct with a [`KeyName`] field for each key.
    type Names;

    /// The keys by name, for the code that reads them: `Sphere::KEYS.radius`.
    const KEYS: Self::Names;

    /// The keys in the order of their declaration.
    const KEY_LIST: &'static [Key];
}

/// The type of `T::KEYS`.
pub type Keys<T> = <T as KeySet>::Names;

/// What a key holds, as the JSON Schema and the manual describe it.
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
    /// A list of rows of numbers, which may have gaps.
    Rows,
    Color,
    Text,
    Keyword(&'static dyn KeywordSet),
    List(&'static ValueKind),
    Pair(&'static ValueKind),
    Table(&'static [Key]),
    /// A table whose keys are names that the user chooses.
    Map(&'static ValueKind),
    Either(&'static [ValueKind]),
    /// A table of style keys.
    Style,
    Object,
}

/// The keywords that a key may hold, without their meanings.
pub trait KeywordSet {
    fn keywords(&self) -> Vec<&'static str>;
}

impl<T, const N: usize> KeywordSet for [(&'static str, T); N] {
    fn keywords(&self) -> Vec<&'static str> {
        self.iter().map(|(keyword, _)| *keyword).collect()
    }
}

/// How a key's value adds to the size of a scene, which is estimated before the scene is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CostKind {
    /// The objects that it lists, each of which has its own cost.
    Children,
    /// Its points.
    Points,
    /// One label for each of the object's points, unless it lists the labels.
    PointLabels,
    /// The points of SVG path data.
    PathData,
    /// The bytes of a label.
    Text,
    /// At least one triangle for each face.
    Faces,
    /// The triangles of a grid with this many samples each way.
    Samples,
    /// The triangles of a grid of heights.
    Heights,
    /// The triangles and points of a model file.
    Model,
}
