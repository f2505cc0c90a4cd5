//! The macros that expand the declarations of keys, tables and keywords.
//!
//! A key is declared like a field of a struct, and always ends with a comma:
//!
//! ```text
//! /// The description, for the manual, the JSON Schema and the builder's method.
//! #[cost(Points)]          // Optional, on the keys of a type or family: a `CostKind`.
//! name as "spelling": Kind, // The spelling is optional. `Kind` is a type from `kinds`.
//! ```

use super::kinds::Kind;
use super::value_of::ValueOf;
use crate::language::syntax::Table;

/// A typed builder: a [`Table`] that can be given only declared keys.
pub trait Builder: Sized {
    #[doc(hidden)]
    fn table_mut(&mut self) -> &mut Table;
}

/// The body of every builder method.
pub(super) fn with_key<B: Builder, K: Kind, I>(
    mut builder: B,
    name: &str,
    value: impl ValueOf<K, I>,
) -> B {
    match K::ACCUMULATES {
        true => builder.table_mut().merge(name, value.into_value()),
        false => builder.table_mut().insert(name, value.into_value()),
    }
    builder
}

/// Expands to its first argument. It picks an optional argument of another macro over a default.
macro_rules! first {
    ($first:expr $(, $default:expr)?) => {
        $first
    };
}

/// Implements `KeySet` for a type.
macro_rules! key_set {
    ($set:ident { $(
        $(#[doc = $doc:literal])+ $(#[cost($cost:ident)])?
        $key:ident $(as $spelling:literal)?: $kind:ty,
    )* }) => {
        const _: () = {
            use $crate::language::schema::macros::first;
            use $crate::language::schema::{Key, KeyName, KeySet};

            // "Field is never read" here means that `resolve` ignores the key.
            #[deny(dead_code)]
            pub struct Names {
                $(pub $key: KeyName,)*
            }

            impl KeySet for $set {
                type Names = Names;

                const KEYS: Names = Names {
                    $($key: KeyName(first!($($spelling,)? stringify!($key))),)*
                };

                const KEY_LIST: &'static [Key] = &[$(Key {
                    name: KeyName(first!($($spelling,)? stringify!($key))),
                    kind: <$kind as $crate::language::schema::kinds::Kind>::KIND,
                    doc: concat!($($doc),+).trim_ascii(),
                    cost: first!($(Some($crate::language::schema::CostKind::$cost),)? None),
                },)*];
            }
        };
    };
}

/// A builder method for each key. The visibility is empty for the methods of a trait.
macro_rules! setters {
    ($vis:vis, { $(
        $(#[doc = $doc:literal])+ $(#[cost($cost:ident)])?
        $key:ident $(as $spelling:literal)?: $kind:ty,
    )* }) => {$(
        $(#[doc = $doc])+
        #[must_use]
        $vis fn $key<I>(self, value: impl $crate::language::schema::ValueOf<$kind, I>) -> Self {
            let name = $crate::language::schema::macros::first!($($spelling,)? stringify!($key));
            $crate::language::schema::macros::with_key(self, name, value)
        }
    )*};
}

/// A builder's `new`, which takes the required keys and adds them to the table `$start`.
macro_rules! constructor {
    ($name:ident, $start:expr, ()) => {
        impl $name {
            /// Starts with every key at its default.
            pub fn new() -> Self {
                Self($start)
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }
    };
    ($name:ident, $start:expr, ($(
        $(#[doc = $doc:literal])+ $(#[cost($cost:ident)])? $key:ident: $kind:ty,
    )+)) => {
        impl $name {
            /// Starts with the required keys.
            ///
            $(#[doc = concat!("- `", stringify!($key), "`:", $($doc),+)])+
            // Each argument needs a type parameter of its own. A macro cannot create identifiers, so
            // the key's name serves as one.
            #[expect(non_camel_case_types)]
            pub fn new<$($key),+>(
                $($key: impl $crate::language::schema::ValueOf<$kind, $key>),+
            ) -> Self {
                use $crate::language::schema::macros::with_key;
                let builder = Self($start);
                $(let builder = with_key(builder, stringify!($key), $key);)+
                builder
            }
        }
    };
}

/// A builder with its keys. Those in parentheses are required.
macro_rules! builder {
    (
        $(#[$attribute:meta])*
        $name:ident from $start:expr, ($($required:tt)*) { $($optional:tt)* }
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq)]
        pub struct $name($crate::language::syntax::Table);

        $crate::language::schema::macros::constructor!($name, $start, ($($required)*));

        impl $name {
            $crate::language::schema::macros::setters!(pub, { $($optional)* });
        }

        const _: () = {
            use $crate::language::syntax::{Table, Value};

            impl $crate::language::schema::macros::Builder for $name {
                fn table_mut(&mut self) -> &mut Table {
                    &mut self.0
                }
            }

            impl AsRef<Table> for $name {
                fn as_ref(&self) -> &Table {
                    &self.0
                }
            }

            impl From<$name> for Table {
                fn from(builder: $name) -> Self {
                    builder.0
                }
            }

            impl From<$name> for Value {
                fn from(builder: $name) -> Self {
                    builder.0.into()
                }
            }
        };
    };
}

/// Declares tables: `Name(required keys) { optional keys }`. Each is a builder, and also the kind
/// of the keys that hold it.
macro_rules! tables {
    ($(
        $(#[$attribute:meta])*
        $name:ident $(($($required:tt)*))? { $($optional:tt)* }
    )*) => {$(
        $crate::language::schema::macros::builder! {
            $(#[$attribute])*
            $name from Default::default(), ($($($required)*)?) { $($optional)* }
        }

        $crate::language::schema::macros::key_set!($name { $($($required)*)? $($optional)* });

        const _: () = {
            use $crate::language::schema::key::{KeySet, ValueKind};

            impl $crate::language::schema::kinds::Kind for $name {
                const KIND: ValueKind = ValueKind::Table(Self::KEY_LIST);
            }

            impl $crate::language::schema::ValueOf<$name> for $name {
                fn into_value(self) -> $crate::language::syntax::Value {
                    self.into()
                }
            }
        };
    )*};
}

/// Declares keys that many tables share, as a trait for the builders and a `KeySet` for readers.
macro_rules! shared_keys {
    ($(#[$attribute:meta])* trait $name:ident: $parent:path, keys $set:ident { $($keys:tt)* }) => {
        $(#[$attribute])*
        pub trait $name: $parent {
            $crate::language::schema::macros::setters!(, { $($keys)* });
        }

        pub(crate) struct $set;

        $crate::language::schema::macros::key_set!($set { $($keys)* });
    };
}

/// Declares sets of keywords: `Enum, TABLE: Meaning { Variant "keyword" => meaning, }`.
///
/// `TABLE` gives readers the meaning of each keyword. `public::Enum` is for the builders, so that
/// the types of the meanings stay private.
macro_rules! keywords {
    ($(
        $(#[$attribute:meta])*
        $name:ident, $table:ident: $meaning:ty { $($variant:ident $word:literal => $value:expr,)+ }
    )*) => {
        $(
            $(#[$attribute])*
            pub const $table: [(&str, $meaning); [$($word),+].len()] = [$(($word, $value)),+];
        )*

        pub mod public {
            use $crate::language::schema::ValueOf;
            use $crate::language::schema::key::ValueKind;
            use $crate::language::schema::kinds::Kind;
            use $crate::language::syntax::Value;

            $(
                $(#[$attribute])*
                #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
                #[non_exhaustive]
                pub enum $name {
                    $(
                        #[doc = concat!("`\"", $word, "\"`")]
                        $variant,
                    )+
                }

                impl Kind for $name {
                    const KIND: ValueKind = ValueKind::Keyword(&super::$table);
                }

                impl ValueOf<$name> for $name {
                    fn into_value(self) -> Value {
                        super::$table[self as usize].0.into()
                    }
                }
            )*
        }
    };
}

pub(super) use builder;
pub(super) use constructor;
pub(super) use first;
pub(super) use key_set;
pub(super) use keywords;
pub(super) use setters;
pub(super) use shared_keys;
pub(super) use tables;
