//! Reads a table of a document, key by key.

use std::collections::BTreeSet;

use super::value_reader::{Env, ResolveResult, ValueReader};
use crate::base::error::{Diagnostic, closest_match, suggest_names};
use crate::language::schema::{Key, KeyName, KeySet, keys_for_synonym};
use crate::language::syntax::Node;

/// A table, layered over any others whose keys it overrides, such as those of included files.
#[derive(Clone)]
pub struct TableReader<'a> {
    /// The top layer.
    pub node: Node<'a>,
    /// The other layers, from the bottom up.
    overridden: Vec<Node<'a>>,
    pub env: Env<'a>,
}

impl<'a> ValueReader<'a> {
    /// This as a table with the keys of `T`. Unknown keys are reported, and reading continues.
    pub fn table<T: KeySet>(self) -> ResolveResult<TableReader<'a>> {
        let reader = self.any_table()?;
        reader.check_keys(&[T::KEY_LIST]);
        Ok(reader)
    }

    /// This as a table, whose keys are not checked.
    pub fn any_table(self) -> ResolveResult<TableReader<'a>> {
        if !self.node.is_table() {
            return Err(self.node.mismatch("a table", "{ key = value }, or in TOML a [header]"));
        }
        Ok(TableReader { node: self.node, overridden: Vec::new(), env: self.env })
    }
}

impl<'a> TableReader<'a> {
    /// Layers `tables` so that each overrides those before it. A node that is not a table is
    /// reported and left out. Returns `None` if no table remains.
    pub fn layered<T: KeySet>(
        env: Env<'a>,
        tables: impl Iterator<Item = Node<'a>>,
    ) -> Option<Self> {
        let is_valid =
            |&node: &_| env.context.errors.ok_or_report(env.reader(node).table::<T>()).is_some();
        let mut overridden: Vec<_> = tables.filter(is_valid).collect();
        Some(Self { node: overridden.pop()?, overridden, env })
    }

    /// Reports keys that are in none of the `known` lists, and duplicates, which JSON allows.
    pub fn check_keys(&self, known: &[&[Key]]) {
        let errors = &self.env.context.errors;
        for (index, (key, _)) in self.node.entries().enumerate() {
            let is_this_key = |known: &Key| key.is_text(known.name.as_str());
            if errors.is_full() {
                break;
            } else if !known.iter().any(|keys| keys.iter().any(is_this_key)) {
                let names = known.iter().copied().flatten().map(|key| key.name.as_str());
                errors.add(unknown_key(self.env.reader(key), names));
            } else if self.node.entries().take(index).any(|it| it.0.as_text() == key.as_text()) {
                errors.add(duplicate_key(key));
            }
        }
    }

    /// Reports a duplicate in a table whose keys are names that the user chooses.
    pub fn check_names(&self) {
        let mut seen = BTreeSet::new();
        if let Some((key, _)) = self.node.entries().find(|(key, _)| !seen.insert(key.as_text())) {
            self.env.context.errors.add(duplicate_key(key));
        }
    }

    /// The names and values of the top layer.
    pub fn entries(&self) -> impl Iterator<Item = (&'a str, ValueReader<'a>)> + use<'a> {
        let env = self.env;
        self.node
            .entries()
            .map(move |(key, value)| (key.as_text().unwrap_or(""), env.reader(value)))
    }

    pub fn get(&self, key: KeyName) -> Option<ValueReader<'a>> {
        self.layers().find_map(|table| table.get(key.as_str())).map(|node| self.env.reader(node))
    }

    pub fn required(&self, key: KeyName) -> ResolveResult<ValueReader<'a>> {
        self.get(key).ok_or_else(|| self.missing_key(key.as_str()))
    }

    pub fn read<T>(
        &self,
        key: KeyName,
        read: impl FnOnce(ValueReader<'a>) -> ResolveResult<T>,
    ) -> ResolveResult<Option<T>> {
        self.get(key).map(read).transpose()
    }

    pub fn read_or<T>(
        &self,
        key: KeyName,
        read: impl FnOnce(ValueReader<'a>) -> ResolveResult<T>,
        default: T,
    ) -> ResolveResult<T> {
        self.get(key).map_or(Ok(default), read)
    }

    /// The meaning of the keyword that `key` holds. The default is the first of `keywords`.
    pub fn keyword<T: Clone>(&self, key: KeyName, keywords: &[(&str, T)]) -> ResolveResult<T> {
        self.read_or(key, |value| value.keyword(keywords), keywords[0].1.clone())
    }

    /// The value, if it is present and valid. An error is reported, and reading continues.
    pub fn read_or_report<T>(
        &self,
        key: KeyName,
        read: impl FnOnce(ValueReader<'a>) -> ResolveResult<T>,
    ) -> Option<T> {
        self.env.context.errors.ok_or_report(self.read(key, read)).flatten()
    }

    /// The values of keys that exclude each other, of which at most one is `Some`.
    ///
    /// Only the highest layer that has any of them counts, so a panel's `eye` replaces the
    /// top-level `view`.
    pub fn one_of<const N: usize>(
        &self,
        keys: [KeyName; N],
    ) -> ResolveResult<[Option<ValueReader<'a>>; N]> {
        for table in self.layers() {
            let values = keys.map(|key| table.get(key.as_str()));
            let mut given = keys.iter().zip(values).filter_map(|(key, value)| Some((key, value?)));
            let Some((first, _)) = given.next() else { continue };
            if let Some((second, value)) = given.next() {
                let message = format!("`{first}` and `{second}` cannot both be given");
                return Err(value.error(message, "keep one of them"));
            }
            return Ok(values.map(|value| value.map(|node| self.env.reader(node))));
        }
        Ok([None; N])
    }

    /// Refuses `keys` in the top layer, because they have no effect in this `situation`.
    pub fn forbid(&self, keys: &[KeyName], situation: &str) -> ResolveResult<()> {
        self.forbid_where(|name| keys.iter().any(|&key| name == key), situation)
    }

    /// Like [`Self::forbid`], for the keys that pass a test.
    pub fn forbid_where(
        &self,
        is_forbidden: impl Fn(&str) -> bool,
        situation: &str,
    ) -> ResolveResult<()> {
        let mut names = self.node.entries().map(|(key, _)| (key, key.as_text().unwrap_or("")));
        match names.find(|(_, name)| is_forbidden(name)) {
            Some((key, name)) => Err(key.error(
                format!("`{name}` has no effect {situation}"),
                "remove it, or change the setting that it goes with",
            )),
            None => Ok(()),
        }
    }

    /// Locates `error` at the first of `keys` that is present, or else at the table.
    pub fn locate_at_key(&self, keys: &[KeyName], error: Diagnostic) -> Diagnostic {
        let value = keys.iter().find_map(|&key| self.get(key));
        value.map_or(self.node, |value| value.node).locate(error)
    }

    /// From the top down.
    fn layers(&self) -> impl Iterator<Item = Node<'a>> {
        [self.node].into_iter().chain(self.overridden.iter().rev().copied())
    }

    fn missing_key(&self, name: &str) -> Diagnostic {
        let is_typo = |key: &Node| {
            key.as_text().is_some_and(|key| key.len() > 2 && closest_match(key, [name]).is_some())
        };
        match self.node.entries().map(|(key, _)| key).find(is_typo) {
            // `check_keys` has reported this same error, so the user sees it once.
            Some(key) => self.env.reader(key).unknown_name("key", [name].into_iter()),
            None => self.node.error(
                format!("the key `{name}` is missing"),
                format!("add `{name}` to this table"),
            ),
        }
    }
}

fn unknown_key<'n>(key: ValueReader, names: impl Iterator<Item = &'n str> + Clone) -> Diagnostic {
    let meant = keys_for_synonym(key.node.as_text().unwrap_or("")).iter().copied();
    let meant: Vec<_> = meant.filter(|&meant| names.clone().any(|name| name == meant)).collect();
    let error = key.unknown_name("key", names);
    match suggest_names(&meant) {
        Some(help) => error.with_help(help),
        None => error,
    }
}

fn duplicate_key(key: Node) -> Diagnostic {
    key.error("this key is given twice", "remove one of them")
}
