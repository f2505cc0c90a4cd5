//! The objects of a scene, with the copies that its sections and details draw.

use crate::scene::{Object, ResolvedScene};

/// Returns each object with the index of the panel that holds it, or `None` at the top level.
pub fn objects_and_copies(scene: &ResolvedScene) -> impl Iterator<Item = (Option<usize>, &Object)> {
    let in_panels = scene.panels.iter().enumerate().flat_map(|(index, panel)| {
        panel.inherited.iter().flatten().chain(&panel.objects).map(move |it| (Some(index), it))
    });
    scene.objects.iter().map(|object| (None, object)).chain(in_panels)
}

/// Returns the same objects in the same order.
pub fn objects_and_copies_mut(scene: &mut ResolvedScene) -> impl Iterator<Item = &mut Object> {
    let panels = scene.panels.iter_mut();
    let in_panels = panels.flat_map(|it| it.inherited.iter_mut().flatten().chain(&mut it.objects));
    scene.objects.iter_mut().chain(in_panels)
}
