//! What the ids of a scene name.
//!
//! A curve may be used before it is declared, so a scene is read in passes, and each starts with
//! what the one before it found.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::base::error::Diagnostic;
use crate::language::syntax::NodeId;
use crate::scene::TransformedCurve;

#[derive(Clone)]
pub enum IdTarget {
    /// In world coordinates.
    Curve(TransformedCurve),
    NotACurve,
    /// An object with this error, which its users repeat so that it is reported once.
    Failed(Diagnostic),
    /// An object that needs a curve which is not there yet.
    Deferred,
}

/// A panel, counted from 0, or `None` for the top level.
pub type PanelScope = Option<usize>;

/// Each panel has ids of its own, and shares those of the top level.
#[derive(Default)]
pub struct IdTable {
    /// Where objects are being declared.
    pub scope: PanelScope,
    targets: BTreeMap<(Arc<str>, PanelScope), IdTarget>,
    /// Where in the source each was given.
    declarations: BTreeMap<(Arc<str>, PanelScope), NodeId>,
    /// Those that this pass wanted before they named a curve.
    unresolved: BTreeSet<Arc<str>>,
    /// Whether a pass has been through every panel.
    is_complete: bool,
}

impl IdTable {
    /// Whether the id is free. The copies that a repeat makes of one `place` may share it.
    pub fn declare(&mut self, id: &Arc<str>, node: NodeId) -> bool {
        let is_shared = self.scope.is_some() && self.declarations.contains_key(&(id.clone(), None));
        !is_shared && *self.declarations.entry((id.clone(), self.scope)).or_insert(node) == node
    }

    pub fn define(&mut self, id: Arc<str>, targets: IdTarget) {
        self.targets.insert((id, self.scope), targets);
    }

    /// What the id names here, or else in the first panel that has it. A miss is remembered.
    pub fn find(&mut self, id: &str) -> Option<IdTarget> {
        let id: Arc<str> = id.into();
        let near =
            [self.scope, None].into_iter().find_map(|it| self.targets.get(&(id.clone(), it)));
        let found =
            near.or_else(|| self.find_in_any_panel(&id).filter(|_| self.is_complete)).cloned();
        if matches!(found, None | Some(IdTarget::Deferred)) {
            self.unresolved.insert(id);
        }
        found
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.targets.keys().map(|(id, _)| &**id)
    }

    /// Gets ready for another pass. Returns the ids that were missed, and declared after all.
    pub fn end_pass(&mut self) -> BTreeSet<Arc<str>> {
        (self.scope, self.is_complete) = (None, true);
        let mut unresolved = std::mem::take(&mut self.unresolved);
        unresolved.retain(|id| self.find_in_any_panel(id).is_some());
        unresolved
    }

    fn find_in_any_panel(&self, id: &Arc<str>) -> Option<&IdTarget> {
        let scopes = (id.clone(), None)..=(id.clone(), Some(usize::MAX));
        self.targets.range(scopes).next().map(|(_, targets)| targets)
    }
}
