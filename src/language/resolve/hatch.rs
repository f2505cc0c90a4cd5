use super::context::ResolveContext;
use super::source::SceneSource;
use crate::scene::ResolvedScene;

pub fn finish(_: &mut ResolvedScene, _: &SceneSource, _: &ResolveContext) {}
