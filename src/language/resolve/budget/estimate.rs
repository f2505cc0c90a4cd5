//! Estimates the cost of a list of objects without building them.
//!
//! Only the keys that have a cost are read. If none of them uses a repeat's counter, the cost of one
//! copy is multiplied. Otherwise each copy is counted, until a limit is passed. A value that cannot
//! be evaluated yet costs nothing here, and is counted when the object is built.

use std::cell::Cell;

use super::cost::Cost;
use super::object_cost::ObjectCost;
use crate::base::limits;
use crate::language::resolve::repeat::RepeatLoop;
use crate::language::resolve::value_reader::{Env, ResolveResult, ValueReader};
use crate::language::schema::KeySet;
use crate::language::schema::families::ObjectKeys;
use crate::language::syntax::Node;

/// Estimation stops here: the scene will be refused anyway, and locating each error is slow.
const MAX_ERRORS: usize = 20;

#[derive(Default)]
pub struct CostEstimator {
    /// The values and characters that have been evaluated inside repeats. The time of an estimate
    /// is proportional to this, so it has a limit too.
    pub evaluated_size: u64,
}

/// An object or a group, parsed once for all the copies that repeats make of it.
struct ObjectTree<'a> {
    node: Node<'a>,
    loops: Vec<RepeatLoop<'a>>,
    cost: ObjectCost<'a>,
    children: Vec<Self>,
    /// The cost of a copy, once it is known not to depend on any counter.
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
        let repeat = node.get(ObjectKeys::KEYS.repeat.as_str());
        let repeat = repeat.map(|repeat| RepeatLoop::read_all(env.reader(repeat)));
        let loops =
            repeat.and_then(|loops| env.context.errors.ok_or_report(loops)).unwrap_or_default();
        let is_repeated = is_repeated || !loops.is_empty();
        let cost = ObjectCost::of(node, is_repeated);
        let lists = cost.children.into_iter().map(|list| env.reader(list));
        let children = lists.flat_map(|list| Self::all(list, depth + 1, is_repeated)).collect();
        Self { node, loops, cost, children, constant_cost: Cell::default() }
    }
}

impl CostEstimator {
    /// The cost of a list of objects. It fails only if they pass a limit.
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
        let (mut total, errors_before) = (Cost::default(), errors.count());
        for step in steps {
            let counter = outer.counter(step, env);
            let one = self.repeat_cost(entry, inner, Env { counter: Some(&counter), ..env })?;
            if counter.reads() == 0 {
                return checked(one.times(count), outer.range);
            }
            total = checked(total + one, outer.range)?;
            if errors.count() > errors_before {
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
        entry.cost.evaluated_values().try_for_each(|value| self.charge_evaluation(value, env))?;
        let mut total = entry.cost.evaluate(env);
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
