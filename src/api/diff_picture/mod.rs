//! The picture of how two models differ, built as an ordinary scene.

mod objects;
mod sheet;
mod view;

use std::sync::Arc;

use sheet::Sheet;

use super::loader::Loader;
use super::scene::Scene;
use crate::base::error::Result;
use crate::compare::{Model, ModelDiff};
use crate::language::resolve::{Overrides, SceneSource};

impl ModelDiff {
    /// Draws the old model, the new one and both together, side by side under one camera.
    ///
    /// Removed surface is orange, added surface is blue, and the rest is grey. The camera is turned
    /// toward the changes. Small ones are ringed, and a second row may magnify one.
    pub fn picture(&self) -> Result<Scene> {
        let (changes, viewpoint) = self.changes();
        let distance = self.statistics().distance_text();
        Loader::new().build(&Sheet::new(&changes, &viewpoint, distance).to_table())
    }
}

impl Model {
    /// The model alone, as [`Scene::open`] shows it.
    pub(crate) fn to_scene(&self) -> Result<Scene> {
        let (content, overrides) = (self.content.clone(), Overrides::default());
        Scene::new(SceneSource::of_model(&self.path, content, overrides, Arc::default())?)
    }
}
