//! A table of a document, read key by key.

use std::collections::BTreeSet;

use super::value_reader::{Env, ResolveResult, ValueReader};
use crate::base::error::{Diagnostic, closest_match, suggest_names};
use crate::language::schema::{Key, keys_for_synonym};
use crate::language::syntax::Node;

/// A table, over any others whose keys it overrides.
#[derive(Clone)]
pub struct TableReader<'a> {
    pub node: Node<'a>,
    /// The nearest last.
    overridden: Vec<Node<'a>>,
    pub env: Env<'a>,
}

impl<'a> ValueReader<'a> {
    /// This as a table. Keys that are not among `keys` are reported, and reading carries on.
    pub fn table(self, keys: &'static [Key]) -> ResolveResult<TableReader<'a>> {
        let reader = self.any_table()?;
        reader.check_keys([keys].into_iter());
        Ok(reader)
    }

    pub fn any_table(self) -> ResolveResult<TableReader<'a>> {
        if !self.node.is_table() {
            return Err(self.node.mismatch("a table", "{ key = value }, or in TOML a [header]"));
        }
        Ok(TableReader { node: self.node, overridden: Vec::new(), env: self.env })
    }
}

impl<'a> TableReader<'a> {
    /// The valid ones of `tables`, each overriding those before it, unless there are none.
    pub fn layered(
        env: Env<'a>,
        tables: impl Iterator<Item = Node<'a>>,
        keys: &'static [Key],
    ) -> Option<Self> {
        let is_valid =
            |&node: &_| env.context.errors.ok_or_report(env.reader(node).table(keys)).is_some();
        let mut overridden: Vec<_> = tables.filter(is_valid).collect();
        Some(Self { node: overridden.pop()?, overridden, env })
    }

    /// Reports keys that are not in `groups`, or are there twice, as JSON allows.
    pub fn check_keys(&self, groups: impl Iterator<Item = &'static [Key]> + Clone) {
        let names = groups.clone().flatten().map(|key| key.name);
        let errors = &self.env.context.errors;
        for (index, (key, _)) in self.node.entries().enumerate() {
            let name = key.as_text();
            if errors.is_full() {
                break;
            } else if !groups.clone().any(|keys| keys.iter().any(|known| key.is_text(known.name))) {
                errors.add(unknown_key(self.env.reader(key), names.clone()));
            } else if self.node.entries().take(index).any(|(other, _)| other.as_text() == name) {
                errors.add(duplicate_key(key));
            }
        }
    }

    /// The same for a table whose keys are names of the user's choosing.
    pub fn check_names(&self) {
        let mut seen = BTreeSet::new();
        if let Some((key, _)) = self.node.entries().find(|(key, _)| !seen.insert(key.as_text())) {
            self.env.context.errors.add(duplicate_key(key));
        }
    }

    /// The names and values in the top table.
    pub fn entries(&self) -> impl Iterator<Item = (&'a str, ValueReader<'a>)> + use<'a> {
        let env = self.env;
        self.node
            .entries()
            .map(move |(key, value)| (key.as_text().unwrap_or(""), env.reader(value)))
    }

    pub fn get(&self, name: &str) -> Option<ValueReader<'a>> {
        self.layers().find_map(|table| table.get(name)).map(|node| self.env.reader(node))
    }

    pub fn required(&self, name: &str) -> ResolveResult<ValueReader<'a>> {
        self.get(name).ok_or_else(|| {
            // A slip of the pen gives the same error as the check of keys, and so is reported once.
            let is_typo = |key: &Node| {
                key.as_text()
                    .is_some_and(|key| key.len() > 2 && closest_match(key, [name]).is_some())
            };
            match self.node.entries().map(|(key, _)| key).find(is_typo) {
                Some(key) => self.env.reader(key).unknown_name("key", [name].into_iter()),
                None => self.node.error(
                    format!("the key `{name}` is missing"),
                    format!("add `{name}` to this table"),
                ),
            }
        })
    }

    pub fn read<T>(
        &self,
        name: &str,
        read: impl FnOnce(ValueReader<'a>) -> ResolveResult<T>,
    ) -> ResolveResult<Option<T>> {
        self.get(name).map(read).transpose()
    }

    pub fn read_or<T>(
        &self,
        name: &str,
        read: impl FnOnce(ValueReader<'a>) -> ResolveResult<T>,
        default: T,
    ) -> ResolveResult<T> {
        self.get(name).map_or(Ok(default), read)
    }

    pub fn keyword<T: Clone>(&self, name: &str, words: &[(&str, T)]) -> ResolveResult<T> {
        self.read_or(name, |value| value.keyword(words), words[0].1.clone())
    }

    /// The value if it is there and valid. An error is reported, and reading carries on.
    pub fn read_or_report<T>(
        &self,
        name: &str,
        read: impl FnOnce(ValueReader<'a>) -> ResolveResult<T>,
    ) -> Option<T> {
        self.env.context.errors.ok_or_report(self.read(name, read)).flatten()
    }

    /// Whichever of some alternatives is given in the topmost table that has any.
    pub fn one_of(
        &self,
        names: &[&'static str],
    ) -> ResolveResult<Option<(&'static str, ValueReader<'a>)>> {
        for table in self.layers() {
            let mut given = names.iter().filter_map(|&name| Some((name, table.get(name)?)));
            let Some((first, node)) = given.next() else { continue };
            return match given.next() {
                Some((second, node)) => Err(node.error(
                    format!("`{first}` and `{second}` cannot both be given"),
                    "keep one of them",
                )),
                None => Ok(Some((first, self.env.reader(node)))),
            };
        }
        Ok(None)
    }

    /// Refuses keys of the top table that have no effect in some `situation`.
    pub fn forbid(&self, names: &[&str], situation: &str) -> ResolveResult<()> {
        match self.node.entries().find(|(key, _)| names.contains(&key.as_text().unwrap_or(""))) {
            Some((key, _)) => Err(key.error(
                format!("`{}` has no effect {situation}", key.as_text().unwrap_or("")),
                "remove it, or change the setting that it goes with",
            )),
            None => Ok(()),
        }
    }

    /// Points `error` at the first of these keys that is given, or else at the table.
    pub fn locate_at_key(&self, names: &[&str], error: Diagnostic) -> Diagnostic {
        names
            .iter()
            .find_map(|name| self.get(name))
            .map_or(self.node, |value| value.node)
            .locate(error)
    }

    fn layers(&self) -> impl Iterator<Item = Node<'a>> {
        [self.node].into_iter().chain(self.overridden.iter().rev().copied())
    }
}

fn unknown_key<'n>(key: ValueReader, names: impl Iterator<Item = &'n str> + Clone) -> Diagnostic {
    let meant = keys_for_synonym(key.node.as_text().unwrap_or("")).iter().copied();
    let meant: Vec<_> = meant.filter(|&meant| names.clone().any(|name| name == meant)).collect();
    let error = key.unknown_name("key", names);
    match suggest_names(&meant) {
        Some(hint) => error.with_help(hint),
        None => error,
    }
}

fn duplicate_key(key: Node) -> Diagnostic {
    key.error("this key is given twice", "remove one of them")
}
