//! The ranges of `repeat`.

use std::ops::Range;

use super::field::{Counter, Env, Field, Reading};
use crate::document::Node;
use crate::limits;

/// One entry of a `repeat`, whose range may use the counters before it.
#[derive(Clone, Copy)]
pub struct Loop<'a> {
    name: &'a str,
    pub range: Node<'a>,
}

impl<'a> Loop<'a> {
    /// The entries of `repeat`, outermost first.
    pub fn all(repeat: Field<'a>) -> Reading<Vec<Self>> {
        let fields = repeat.any_table()?;
        let depth = repeat.env.counters().count() + fields.entries().count();
        limits::NESTING.check(depth as u64).map_err(|error| repeat.node.locate(error))?;
        fields.check_names();
        Ok(fields.entries().map(|(name, range)| Self { name, range: range.node }).collect())
    }

    /// The values of the counter. A range that ends just before it starts has none.
    pub fn steps(self, env: Env) -> Reading<Range<i64>> {
        let end = |end: Field| {
            let is_exact = |whole: f64| whole.abs() <= 1e15;
            end.ensure(end.whole()?, "a whole number within the limit of 1e15", is_exact)
        };
        let [first, last] = env.field(self.range).pair(end)?.map(|end| end as i64);
        if last < first - 1 {
            let message = format!("a repeat counts upward, but this runs from {first} to {last}");
            return Err(self.range.error(message, format!("write [{last}, {first}]")));
        }
        Ok(first..last + 1)
    }

    pub fn counter(self, step: i64, env: Env<'a>) -> Counter<'a> {
        Counter::new(self.name, step as f64, env)
    }
}
