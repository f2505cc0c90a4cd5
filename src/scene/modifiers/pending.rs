//! Signatures whose bodies belong in `solid_clip.rs` and `annotation.rs`.

use glam::{DMat4, DVec3};

use crate::base::color::Color;
use crate::geometry::region::ClipRegion;
use crate::scene::annotation::Annotation;
use crate::scene::solid::Solid;

impl Solid {
    pub fn clipped(&self, _: &ClipRegion, _: Option<Color>) -> Self {
        todo!()
    }

    pub fn projected(&self, _: DMat4) -> Self {
        todo!()
    }
}

impl Annotation {
    pub fn mapped(&self, _: impl Fn(DVec3) -> DVec3) -> Self {
        todo!()
    }
}
