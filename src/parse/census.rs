//! A quick count of what a scene would make, so that too much is refused before any is made.
//!
//! Only the keys that decide an amount are read. Where none of them uses a repeat's counter, one
//! copy stands for all; where one does, each copy is counted until a limit is passed. What cannot
//! be worked out counts as nothing, and is left for the walk, which keeps an exact tally.

use std::cell::Cell;

use super::amount::Amount;
use super::field::{Env, Field, Reading};
use super::repeat::Loop;
use super::tally::Tally;
use crate::document::Node;
use crate::limits;

/// The scene will be refused anyway, and each error costs a search for its place.
const MOST_ERRORS: usize = 20;

#[derive(Default)]
pub struct Census {
    /// The values and characters that have been worked out inside repeats. The time that a census
    /// takes follows this, so it has a limit too.
    pub work: u64,
}

/// An object or a group, with all that is the same in each copy already counted.
struct Entry<'a> {
    node: Node<'a>,
    loops: Vec<Loop<'a>>,
    amount: Amount<'a>,
    children: Vec<Self>,
    /// The tally of a copy, once one has been counted without reading any counter.
    settled: Cell<Option<Tally>>,
}

impl<'a> Entry<'a> {
    fn all(list: Field<'a>, depth: u64, is_repeated: bool) -> impl Iterator<Item = Self> {
        let errors = &list.env.context.errors;
        let is_of_use = move |_: &_| depth <= limits::NESTING.most && errors.count() < MOST_ERRORS;
        let nodes = list.node.children().take_while(is_of_use);
        nodes.map(move |node| Self::new(list.env.field(node), depth, is_repeated))
    }

    fn new(entry: Field<'a>, depth: u64, is_repeated: bool) -> Self {
        let Field { node, env } = entry;
        let repeat = node.get("repeat").map(|repeat| Loop::all(env.field(repeat)));
        let loops = repeat.and_then(|loops| env.context.errors.attempt(loops)).unwrap_or_default();
        let is_repeated = is_repeated || !loops.is_empty();
        let children = node.get("object").map(|list| env.field(list));
        let children = children.map(|list| Self::all(list, depth + 1, is_repeated).collect());
        let (amount, children) = (Amount::of(entry, is_repeated), children.unwrap_or_default());
        Self { node, loops, amount, children, settled: Cell::default() }
    }
}

impl Census {
    /// Counts the objects of a list. The only errors are limits that they pass.
    pub fn count(&mut self, list: Field) -> Reading<Tally> {
        Entry::all(list, 0, false).try_fold(Tally::default(), |total, entry| {
            checked(total + self.copies(&entry, &entry.loops, list.env)?, entry.node)
        })
    }

    fn copies(&mut self, entry: &Entry, loops: &[Loop], env: Env) -> Reading<Tally> {
        let Some((outer, inner)) = loops.split_first() else { return self.copy(entry, env) };
        let errors = &env.context.errors;
        self.work_out(outer.range, env)?;
        let steps = errors.attempt(outer.steps(env)).unwrap_or_default();
        let count = steps.end.abs_diff(steps.start);
        let least = checked(Tally::objects(count.max(1)), outer.range)?;
        let (mut total, failures) = (Tally::default(), errors.count());
        for step in steps {
            let counter = outer.counter(step, env);
            let one = self.copies(entry, inner, Env { counter: Some(&counter), ..env })?;
            if counter.reads() == 0 {
                return checked(one.times(count), outer.range);
            }
            total = checked(total + one, outer.range)?;
            if errors.count() > failures {
                break;
            }
        }
        Ok(if count == 0 { least } else { total })
    }

    fn copy(&mut self, entry: &Entry, env: Env) -> Reading<Tally> {
        if let Some(tally) = entry.settled.get() {
            return Ok(tally);
        }
        let reads = || env.counters().map(|counter| counter.reads()).sum::<u64>();
        let reads_before = reads();
        entry.amount.open_values().try_for_each(|value| self.work_out(value, env))?;
        let mut total = entry.amount.tally(env);
        for child in &entry.children {
            total = checked(total + self.copies(child, &child.loops, env)?, child.node)?;
        }
        entry.settled.set((reads() == reads_before).then_some(total));
        Ok(total)
    }

    fn work_out(&mut self, value: Node, env: Env) -> Reading<()> {
        self.work += env.counter.map_or(0, |_| value.weight());
        limits::COUNTING.check(self.work).map_err(|error| value.locate(error))
    }
}

fn checked(tally: Tally, node: Node) -> Reading<Tally> {
    tally.check().map_err(|error| node.locate(error))
}
