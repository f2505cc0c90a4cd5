//! A quick count of what a scene would make, so that too much is refused before any is made.
//!
//! Only the keys that decide an amount are read. Where none of them uses a repeat's counter, one
//! copy stands for all; where one does, each copy is counted until a limit is passed. What cannot
//! be worked out counts as nothing, and is left for the walk, which keeps an exact tally.

use std::cell::Cell;

use super::cost::Cost;
use super::object_cost::ObjectCost;
use super::repeat::RepeatLoop;
use super::value_reader::{Env, ResolveResult, ValueReader};
use crate::base::limits;
use crate::language::syntax::Node;

/// The scene will be refused anyway, and each error costs a search for its place.
const MAX_ERRORS: usize = 20;

#[derive(Default)]
pub struct CostEstimator {
    /// The values and characters that have been worked out inside repeats. The time that a census
    /// takes follows this, so it has a limit too.
    pub evaluated_size: u64,
}

/// An object or a group, with all that is the same in each copy already counted.
struct ObjectTree<'a> {
    node: Node<'a>,
    loops: Vec<RepeatLoop<'a>>,
    cost: ObjectCost<'a>,
    children: Vec<Self>,
    /// The tally of a copy, once one has been counted without reading any counter.
    constant_cost: Cell<Option<Cost>>,
}

impl<'a> ObjectTree<'a> {
    fn all(list: ValueReader<'a>, depth: u64, is_repeated: bool) -> impl Iterator<Item = Self> {
        let errors = &list.env.context.errors;
        let should_continue =
            move |_: &_| depth <= limits::NESTING_DEPTH.max && errors.count() < MAX_ERRORS;
        let nodes = list.node.children().take_while(should_continue);
        nodes.map(move |node| Self::new(list.env.reader(node), depth, is_repeated))
    }

    fn new(entry: ValueReader<'a>, depth: u64, is_repeated: bool) -> Self {
        let ValueReader { node, env } = entry;
        let repeat = node.get("repeat").map(|repeat| RepeatLoop::read_all(env.reader(repeat)));
        let loops =
            repeat.and_then(|loops| env.context.errors.ok_or_report(loops)).unwrap_or_default();
        let is_repeated = is_repeated || !loops.is_empty();
        let children = node.get("object").map(|list| env.reader(list));
        let children = children.map(|list| Self::all(list, depth + 1, is_repeated).collect());
        let (cost, children) = (ObjectCost::of(entry, is_repeated), children.unwrap_or_default());
        Self { node, loops, cost, children, constant_cost: Cell::default() }
    }
}

impl CostEstimator {
    /// Counts the objects of a list. The only errors are limits that they pass.
    pub fn list_cost(&mut self, list: ValueReader) -> ResolveResult<Cost> {
        ObjectTree::all(list, 0, false).try_fold(Cost::default(), |total, entry| {
            checked(total + self.repeat_cost(&entry, &entry.loops, list.env)?, entry.node)
        })
    }

    fn repeat_cost(
        &mut self,
        entry: &ObjectTree,
        loops: &[RepeatLoop],
        env: Env,
    ) -> ResolveResult<Cost> {
        let Some((outer, inner)) = loops.split_first() else { return self.object_cost(entry, env) };
        let errors = &env.context.errors;
        self.charge_evaluation(outer.range, env)?;
        let steps = errors.ok_or_report(outer.steps(env)).unwrap_or_default();
        let count = steps.end.abs_diff(steps.start);
        let minimum = checked(Cost::objects(count.max(1)), outer.range)?;
        let (mut total, failures) = (Cost::default(), errors.count());
        for step in steps {
            let counter = outer.counter(step, env);
            let one = self.repeat_cost(entry, inner, Env { counter: Some(&counter), ..env })?;
            if counter.reads() == 0 {
                return checked(one.times(count), outer.range);
            }
            total = checked(total + one, outer.range)?;
            if errors.count() > failures {
                break;
            }
        }
        Ok(if count == 0 { minimum } else { total })
    }

    fn object_cost(&mut self, entry: &ObjectTree, env: Env) -> ResolveResult<Cost> {
        if let Some(cost) = entry.constant_cost.get() {
            return Ok(cost);
        }
        let reads = || env.counters().map(|counter| counter.reads()).sum::<u64>();
        let reads_before = reads();
        entry.cost.open_values().try_for_each(|value| self.charge_evaluation(value, env))?;
        let mut total = entry.cost.tally(env);
        for child in &entry.children {
            total = checked(total + self.repeat_cost(child, &child.loops, env)?, child.node)?;
        }
        entry.constant_cost.set((reads() == reads_before).then_some(total));
        Ok(total)
    }

    fn charge_evaluation(&mut self, value: Node, env: Env) -> ResolveResult<()> {
        self.evaluated_size += env.counter.map_or(0, |_| value.source_size());
        limits::REPEAT_EVALUATION.check(self.evaluated_size).map_err(|error| value.locate(error))
    }
}

fn checked(cost: Cost, node: Node) -> ResolveResult<Cost> {
    cost.check().map_err(|error| node.locate(error))
}
