//! What the ids of a scene name.
//!
//! A curve may be used before it is declared, so a scene is read in passes, and each starts with
//! what the one before it found.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::document::Place;
use crate::error::Diagnostic;
use crate::scene::Placed;

#[derive(Clone)]
pub enum Named {
    /// In world coordinates.
    Curve(Placed),
    NotACurve,
    /// An object with this error, which its users repeat so that it is reported once.
    Failed(Diagnostic),
    /// An object that needs a curve which is not there yet.
    Waiting,
}

/// A panel, counted from 0, or `None` for the top level.
pub type Scope = Option<usize>;

/// Each panel has ids of its own, and shares those of the top level.
#[derive(Default)]
pub struct Ids {
    /// Where objects are being declared.
    pub scope: Scope,
    named: BTreeMap<(Arc<str>, Scope), Named>,
    /// Where in the source each was given.
    places: BTreeMap<(Arc<str>, Scope), Place>,
    /// Those that this pass wanted before they named a curve.
    missed: BTreeSet<Arc<str>>,
    /// Whether a pass has been through every panel.
    is_complete: bool,
}

impl Ids {
    /// Whether the id is free. The copies that a repeat makes of one `place` may share it.
    pub fn claim(&mut self, id: &Arc<str>, place: Place) -> bool {
        let is_shared = self.scope.is_some() && self.places.contains_key(&(id.clone(), None));
        !is_shared && *self.places.entry((id.clone(), self.scope)).or_insert(place) == place
    }

    pub fn define(&mut self, id: Arc<str>, named: Named) {
        self.named.insert((id, self.scope), named);
    }

    /// What the id names here, or else in the first panel that has it. A miss is remembered.
    pub fn find(&mut self, id: &str) -> Option<Named> {
        let id: Arc<str> = id.into();
        let near = [self.scope, None].into_iter().find_map(|it| self.named.get(&(id.clone(), it)));
        let found = near.or_else(|| self.anywhere(&id).filter(|_| self.is_complete)).cloned();
        if matches!(found, None | Some(Named::Waiting)) {
            self.missed.insert(id);
        }
        found
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.named.keys().map(|(id, _)| &**id)
    }

    /// Gets ready for another pass. Returns the ids that were missed, and declared after all.
    pub fn end_pass(&mut self) -> BTreeSet<Arc<str>> {
        (self.scope, self.is_complete) = (None, true);
        let mut missed = std::mem::take(&mut self.missed);
        missed.retain(|id| self.anywhere(id).is_some());
        missed
    }

    fn anywhere(&self, id: &Arc<str>) -> Option<&Named> {
        let scopes = (id.clone(), None)..=(id.clone(), Some(usize::MAX));
        self.named.range(scopes).next().map(|(_, named)| named)
    }
}
