//! The symbol table of a scene's ids.
//!
//! A curve may be used before it is declared. A scene is therefore read in passes, and each pass
//! starts with the ids that the previous one defined.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::base::error::Diagnostic;
use crate::base::error::NodeId;
use crate::scene::{Object, TransformedCurve};

#[derive(Clone)]
pub enum IdTarget {
    /// In world coordinates.
    Curve(TransformedCurve),
    NotACurve,
    /// An object that has an error. References to it return the same error, so it is reported once.
    Failed(Diagnostic),
    /// An object that refers to a curve that is not defined yet.
    Deferred,
}

impl IdTarget {
    /// The target for the first of `objects`, in world coordinates. A group is followed by its
    /// descendants.
    pub fn of(objects: &[Object]) -> Self {
        objects.first().and_then(Object::curve).map_or(Self::NotACurve, Self::Curve)
    }
}

/// A panel, counted from 0, or `None` for the top level.
pub type PanelScope = Option<usize>;

/// Each panel has ids of its own, and shares those of the top level.
#[derive(Default)]
pub struct IdTable {
    /// The panel whose objects are being read.
    pub scope: PanelScope,
    targets: BTreeMap<(Arc<str>, PanelScope), IdTarget>,
    /// Where each id is declared in the source.
    declarations: BTreeMap<(Arc<str>, PanelScope), NodeId>,
    /// The ids that this pass looked up before their curves were defined.
    unresolved: BTreeSet<Arc<str>>,
    /// Whether a pass has been through every panel.
    is_complete: bool,
}

impl IdTable {
    /// Returns whether the id was free. The copies that a repeat makes of one `node` may share it.
    pub fn declare(&mut self, id: &Arc<str>, node: NodeId) -> bool {
        let is_shared = self.scope.is_some() && self.declarations.contains_key(&(id.clone(), None));
        !is_shared && *self.declarations.entry((id.clone(), self.scope)).or_insert(node) == node
    }

    pub fn define(&mut self, id: Arc<str>, target: IdTarget) {
        self.targets.insert((id, self.scope), target);
    }

    /// Looks in the current panel, then at the top level, then in the first panel that has the id.
    /// A failed lookup is recorded for [`Self::end_pass`].
    pub fn find(&mut self, id: &str) -> Option<IdTarget> {
        let id: Arc<str> = id.into();
        let in_scope =
            [self.scope, None].into_iter().find_map(|it| self.targets.get(&(id.clone(), it)));
        let found =
            in_scope.or_else(|| self.find_in_any_panel(&id).filter(|_| self.is_complete)).cloned();
        if matches!(found, None | Some(IdTarget::Deferred)) {
            self.unresolved.insert(id);
        }
        found
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.targets.keys().map(|(id, _)| &**id)
    }

    /// Prepares for another pass. Returns the ids whose lookup failed although the scene has them.
    pub fn end_pass(&mut self) -> BTreeSet<Arc<str>> {
        (self.scope, self.is_complete) = (None, true);
        let mut unresolved = std::mem::take(&mut self.unresolved);
        unresolved.retain(|id| self.find_in_any_panel(id).is_some());
        unresolved
    }

    fn find_in_any_panel(&self, id: &Arc<str>) -> Option<&IdTarget> {
        let scopes = (id.clone(), None)..=(id.clone(), Some(usize::MAX));
        self.targets.range(scopes).next().map(|(_, target)| target)
    }
}
