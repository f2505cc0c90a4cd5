//! Scenes built in code. They have the keys of a scene file and pass the same checks, so the
//! manual of the one is the manual of the other, and a new key needs no new function.

use std::fmt;

use glam::DVec3;
use serde_json::{Map, Value as Json};

/// A table of a scene: the whole of it, an object, a camera or any other.
///
/// It displays as JSON, which is itself a scene file.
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
pub struct Table(Map<String, Json>);

/// What a key can hold. Numbers, strings, points, tables and lists of them convert to it.
#[derive(Clone, Debug, PartialEq)]
pub struct Value(Json);

impl Table {
    /// A table with no keys.
    pub fn new() -> Self {
        Self::default()
    }

    /// An object of the given `type`.
    pub fn object(kind: &str) -> Self {
        Self::new().set("type", kind)
    }

    /// Gives `key` a value, in place of any that it had.
    #[must_use]
    pub fn set(mut self, key: &str, value: impl Into<Value>) -> Self {
        self.0.insert(key.to_owned(), value.into().0);
        self
    }

    /// Adds to the list that `key` holds. A single value that it had becomes the first of the list.
    #[must_use]
    pub fn push(mut self, key: &str, value: impl Into<Value>) -> Self {
        match self.0.entry(key).or_insert(Json::Array(Vec::new())) {
            Json::Array(list) => list.push(value.into().0),
            single => *single = Json::Array(vec![single.take(), value.into().0]),
        }
        self
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&serde_json::to_string_pretty(&self.0).map_err(|_| fmt::Error)?)
    }
}

macro_rules! from_json {
    ($($source:ty),*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self(value.into())
            }
        }
    )*};
}

from_json!(bool, f32, f64, i32, i64, u32, u64, usize, &str, String);

impl From<Table> for Value {
    fn from(table: Table) -> Self {
        Self(table.0.into())
    }
}

impl From<DVec3> for Value {
    fn from(point: DVec3) -> Self {
        point.to_array().into()
    }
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
        Self(items.into_iter().map(|item| item.into().0).collect())
    }
}
