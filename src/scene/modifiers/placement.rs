//! The way from an object's coordinates to the world's, through its groups.

use std::sync::Arc;

use glam::{DAffine3, DMat4};

use super::object::{Clip, ProjectiveMap};
use crate::scene::object::Object;

/// An affine transform, and then any number of modifiers, each followed by another transform.
///
/// It is built from the outside in, as a linked list that siblings share.
#[derive(Clone, Debug, Default)]
pub struct Placement {
    transform: Option<Arc<DAffine3>>,
    rest: Option<Arc<(Modifier, Self)>>,
}

#[derive(Debug)]
enum Modifier {
    Clip(Clip),
    Map(ProjectiveMap),
}

impl Placement {
    /// Returns the placement that applies `transform` and then this one.
    #[must_use]
    pub fn after_transform(&self, transform: DAffine3) -> Self {
        let outer = self.transform.as_deref().copied().unwrap_or_default();
        Self { transform: Some(Arc::new(outer * transform)), rest: self.rest.clone() }
    }

    /// Returns the placement that applies `clip` and then this one.
    #[must_use]
    pub fn after_clip(&self, clip: Clip) -> Self {
        self.after(Modifier::Clip(clip))
    }

    /// Returns the placement that applies `map` and then this one.
    #[must_use]
    pub fn after_map(&self, map: ProjectiveMap) -> Self {
        match self.rest.as_deref() {
            // As one matrix, the second map brings back what the first sends to infinity.
            Some((Modifier::Map(next), outer)) if !next.is_one_sided && !map.is_one_sided => {
                let product = next.matrix * self.first_matrix() * map.matrix;
                outer.after(Modifier::Map(ProjectiveMap::new(product)))
            }
            _ => self.after(Modifier::Map(map)),
        }
    }

    fn after(&self, modifier: Modifier) -> Self {
        Self { transform: None, rest: Some(Arc::new((modifier, self.clone()))) }
    }

    /// Returns `object`, which has no transform yet, in its place.
    pub fn apply(&self, mut object: Object) -> Object {
        object.transform.clone_from(&self.transform);
        for (modifier, outer) in self.links() {
            match modifier {
                Modifier::Clip(clip) => object.clip(clip),
                Modifier::Map(map) => object.map(map),
            }
            object.transform = match (&outer.transform, object.transform) {
                (Some(outer), Some(own)) => Some(Arc::new(**outer * *own)),
                (outer, own) => own.or_else(|| outer.clone()),
            };
        }
        object
    }

    /// Returns the product of its transforms and maps.
    pub fn matrix(&self) -> DMat4 {
        self.links().fold(self.first_matrix(), |inner, (modifier, outer)| match modifier {
            Modifier::Clip(_) => outer.first_matrix() * inner,
            Modifier::Map(map) => outer.first_matrix() * map.matrix * inner,
        })
    }

    pub fn clip_count(&self) -> usize {
        self.links().count() - self.map_count()
    }

    pub fn map_count(&self) -> usize {
        self.links().filter(|(modifier, _)| matches!(modifier, Modifier::Map(_))).count()
    }

    fn first_matrix(&self) -> DMat4 {
        self.transform.as_deref().map_or(DMat4::IDENTITY, |&transform| transform.into())
    }

    fn links(&self) -> impl Iterator<Item = &(Modifier, Self)> {
        std::iter::successors(self.rest.as_deref(), |(_, outer)| outer.rest.as_deref())
    }
}
