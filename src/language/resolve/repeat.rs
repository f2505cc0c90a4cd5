//! The loops of `repeat`.

use std::ops::Range;

use super::value_reader::{Env, LoopCounter, ResolveResult, ValueReader};
use crate::base::limits;
use crate::language::syntax::Node;

/// One entry of a `repeat`, whose range may use the counters of the entries before it.
#[derive(Clone, Copy)]
pub struct RepeatLoop<'a> {
    name: &'a str,
    pub range: Node<'a>,
}

impl<'a> RepeatLoop<'a> {
    /// The entries of `repeat`, outermost first.
    pub fn read_all(repeat: ValueReader<'a>) -> ResolveResult<Vec<Self>> {
        let table = repeat.any_table()?;
        let depth = repeat.env.counters().count() + table.entries().count();
        limits::NESTING_DEPTH.check(depth as u64).map_err(|error| repeat.node.locate(error))?;
        table.check_names();
        Ok(table.entries().map(|(name, range)| Self { name, range: range.node }).collect())
    }

    /// The values of the counter. A range that ends just before it starts has none.
    pub fn steps(self, env: Env) -> ResolveResult<Range<i64>> {
        let end = |end: ValueReader| {
            let is_exact = |whole: f64| whole.abs() <= 1e15;
            end.ensure(end.integer()?, "a whole number within the limit of 1e15", is_exact)
        };
        let [first, last] = env.reader(self.range).pair(end)?.map(|end| end as i64);
        if last < first - 1 {
            let message = format!("a repeat counts upward, but this runs from {first} to {last}");
            return Err(self.range.error(message, format!("write [{last}, {first}]")));
        }
        Ok(first..last + 1)
    }

    pub fn counter(self, step: i64, env: Env<'a>) -> LoopCounter<'a> {
        LoopCounter::new(self.name, step as f64, env)
    }
}
