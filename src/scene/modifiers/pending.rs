//! Signatures whose bodies belong in `solid_clip.rs` and `annotation.rs`.

use glam::DVec3;

use crate::scene::annotation::Annotation;

impl Annotation {
    pub fn mapped(&self, _: impl Fn(DVec3) -> DVec3) -> Self {
        todo!()
    }
}
