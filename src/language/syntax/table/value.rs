//! The tree of a scene that is built in code.

use glam::DVec3;
use indexmap::IndexMap;

use crate::language::syntax::array::Array;

/// A table of a scene: the whole of it, an object, a camera or any other.
///
/// Its keys are strings, which are checked when the scene is loaded. The types in
/// [`builder`](crate::builder) make tables whose keys the compiler checks.
///
/// It displays as JSON, which is itself a scene file. A float that is not finite becomes `null`.
///
/// ```
/// use kampyle::{Loader, Table};
///
/// let curve = Table::object("bezier").set("points", [[0, 0], [2, 2], [6, 4], [8, 2]]);
/// let scene = Table::new()
///     .set("canvas", Table::new().set("size", [400, 300]))
///     .push("object", curve.set("stroke", "crimson"));
/// assert_eq!(Loader::new().build(&scene)?.render().dimensions(), (400, 300));
/// # Ok::<(), kampyle::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table(pub(super) IndexMap<String, Value>);

/// What a key can hold. Numbers, strings, points, arrays, tables and lists of them convert to it.
#[derive(Clone, Debug, PartialEq)]
pub struct Value(pub(super) ValueData);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum ValueData {
    /// NaN, which marks a gap.
    Null,
    /// JSON cannot hold this either, but it is an error and not a gap.
    Infinity(f64),
    Flag(bool),
    Number(serde_json::Number),
    Text(String),
    List(Vec<Value>),
    Table(Box<Table>),
    Array(Array),
}

impl Table {
    /// Creates a table with no keys.
    pub fn new() -> Self {
        Self::default()
    }

    /// Creates an object of the given `type`.
    pub fn object(kind: &str) -> Self {
        Self::new().set("type", kind)
    }

    /// Gives `key` a value, in place of any that it had.
    #[must_use]
    pub fn set(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.insert(key, value.into());
        self
    }

    /// Adds to the list that `key` holds. Any other value that it had, such as an [`Array`],
    /// becomes the first item of the list.
    #[must_use]
    pub fn push(mut self, key: &str, value: impl Into<Value>) -> Self {
        let empty = Value(ValueData::List(Vec::new()));
        match self.0.entry(key.to_owned()).or_insert(empty) {
            Value(ValueData::List(list)) => list.push(value.into()),
            single => {
                let first = std::mem::replace(single, Value(ValueData::Null));
                *single = [first, value.into()].into();
            }
        }
        self
    }

    pub(crate) fn insert(&mut self, key: &str, value: Value) {
        self.0.insert(key.to_owned(), value);
    }

    /// Extends the list or table that `key` holds with another. Any other value is replaced.
    pub(crate) fn merge(&mut self, key: &str, value: Value) {
        match (self.0.get_mut(key).map(|held| &mut held.0), value.0) {
            (Some(ValueData::List(held)), ValueData::List(more)) => held.extend(more),
            (Some(ValueData::Table(held)), ValueData::Table(more)) => held.0.extend(more.0),
            (_, value) => self.insert(key, Value(value)),
        }
    }
}

macro_rules! conversions {
    ($($($source:ty),+ => $convert:expr;)*) => {$($(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                let convert: fn($source) -> ValueData = $convert;
                Self(convert(value))
            }
        }
    )+)*};
}

conversions! {
    bool => ValueData::Flag;
    i32, i64, u32, u64, usize => |integer| ValueData::Number(integer.into());
    f64 => |float| match serde_json::Number::from_f64(float) {
        Some(number) => ValueData::Number(number),
        None if float.is_nan() => ValueData::Null,
        None => ValueData::Infinity(float),
    };
    f32 => |float| Self::from(f64::from(float)).0;
    &str => |text| ValueData::Text(text.to_owned());
    String => ValueData::Text;
    DVec3 => |point| Self::from(point.to_array()).0;
    Table => |table| ValueData::Table(Box::new(table));
    Array => ValueData::Array;
}

impl<T: Into<Self>, const N: usize> From<[T; N]> for Value {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Self>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Self>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(ValueData::List(items.into_iter().map(Into::into).collect()))
    }
}
