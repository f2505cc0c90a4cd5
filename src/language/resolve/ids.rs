//! The symbol table of a scene's ids.
//!
//! An object may be used before it is declared. A scene is therefore read in passes, and each pass
//! starts with the ids that the previous one defined.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

use super::named_objects::{Intersector, NamedObject};
use crate::base::error::Diagnostic;
use crate::base::error::NodeId;
use crate::scene::Object;

#[derive(Clone)]
pub enum IdTarget {
    Object(Rc<NamedObject>),
    /// An object that has an error. References to it return the same error, so it is reported once.
    Failed(Diagnostic),
    /// An object that refers to an id that is not defined yet.
    Deferred,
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
    /// The ids that this pass looked up before their objects were defined.
    unresolved: BTreeSet<Arc<str>>,
    /// The ids whose members are needed, should they turn out to be groups.
    needing_members: BTreeSet<Arc<str>>,
    /// Whether a pass has been through every panel.
    is_complete: bool,
    pub intersector: Intersector,
}

impl IdTable {
    /// Returns whether the id was free. The copies that a repeat makes of one `node` may share it.
    pub fn declare(&mut self, id: &Arc<str>, node: NodeId) -> bool {
        let is_shared = self.scope.is_some() && self.declarations.contains_key(&(id.clone(), None));
        !is_shared && *self.declarations.entry((id.clone(), self.scope)).or_insert(node) == node
    }

    /// The target for the first of `objects`, which has this `id`. A group is followed by its
    /// descendants.
    pub fn target(&self, id: &str, objects: &[Object]) -> IdTarget {
        objects.split_first().map_or(IdTarget::Deferred, |(object, following)| {
            let keeps_members = self.needing_members.contains(id);
            IdTarget::Object(Rc::new(NamedObject::new(object, following, keeps_members)))
        })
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

    /// Like [`Self::find`], but a group is deferred until a pass has kept its members.
    pub fn find_with_members(&mut self, id: &str) -> Option<IdTarget> {
        self.needing_members.insert(id.into());
        match self.find(id) {
            Some(IdTarget::Object(named)) if named.lacks_members() => {
                self.unresolved.insert(id.into());
                Some(IdTarget::Deferred)
            }
            found => found,
        }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.targets.keys().map(|(id, _)| &**id)
    }

    /// Prepares for another pass. Returns the ids whose lookup failed although the scene has them.
    pub fn end_pass(&mut self) -> BTreeSet<Arc<str>> {
        (self.scope, self.is_complete) = (None, true);
        self.intersector = Intersector::default();
        let mut unresolved = std::mem::take(&mut self.unresolved);
        unresolved.retain(|id| self.find_in_any_panel(id).is_some());
        unresolved
    }

    fn find_in_any_panel(&self, id: &Arc<str>) -> Option<&IdTarget> {
        let scopes = (id.clone(), None)..=(id.clone(), Some(usize::MAX));
        self.targets.range(scopes).next().map(|(_, target)| target)
    }
}
