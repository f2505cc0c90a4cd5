//! A limit on the work of intersecting.

use std::cell::Cell;

use crate::base::error::Diagnostic;
use crate::base::limits::Limit;

const STEPS: Limit = Limit {
    max: 100_000_000,
    unit: "steps to find intersections",
    help: "intersect fewer or simpler objects",
};

/// Counts work in steps, each about as costly as a test of two triangles. Every search stops early
/// once the limit is passed.
#[derive(Debug, Default)]
pub struct IntersectionBudget {
    spent: Cell<u64>,
}

impl IntersectionBudget {
    pub(super) fn spend(&self, steps: usize) {
        self.spent.update(|spent| spent + steps as u64);
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.spent.get() > STEPS.max
    }

    pub(super) fn check(&self) -> Result<(), Diagnostic> {
        STEPS.check(self.spent.get().min(STEPS.max + 1))
    }

    /// A budget with only this many steps left.
    pub(super) fn with_remaining(steps: u64) -> Self {
        Self { spent: Cell::new(STEPS.max - steps) }
    }
}
