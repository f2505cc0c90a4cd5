//! The `hatch` key, and the patterns of the regions that it leaves open.

mod key;
mod neighbours;
mod objects;
mod patterns;

pub use key::HatchSpec;

use super::context::ResolveContext;
use super::source::SceneSource;
use crate::scene::ResolvedScene;

/// Does what needs the whole scene: chooses patterns, and warns of keys that hatch nothing.
pub fn finish(scene: &mut ResolvedScene, source: &SceneSource, context: &ResolveContext) {
    patterns::choose(scene);
    key::warn_unused(scene, source, context);
}
