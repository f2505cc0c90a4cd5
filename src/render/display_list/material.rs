//! What a surface is painted with.

use std::sync::Arc;

use glam::DVec4;

use crate::base::color::Color;

#[derive(Clone, Debug)]
pub struct ShadingMaterial {
    pub paint: SurfacePaint,
    /// It already includes the alpha of a [`Paint::Solid`].
    pub opacity: f32,
    /// If not, the surface is exactly the colour of its paint.
    pub lit: bool,
    /// Whether this is a planar filled shape, which vector output keeps as a polygon.
    pub is_flat_fill: bool,
}

#[derive(Clone, Debug)]
pub enum SurfacePaint {
    Solid(Color),
    /// The mesh's own colours, one at each corner of each triangle.
    VertexColors,
    /// One or more colours, evenly spaced from 0 to 1. A point p of the object is at
    /// `value.dot(p.extend(1.0))`, or at the nearer end.
    Ramp {
        colors: Arc<[Color]>,
        value: DVec4,
    },
}

impl ShadingMaterial {
    pub fn is_opaque(&self) -> bool {
        self.opacity >= 1.0 && self.has_uniform_alpha()
    }

    /// Whether its alpha is `opacity` everywhere.
    pub fn has_uniform_alpha(&self) -> bool {
        match &self.paint {
            SurfacePaint::Solid(_) | SurfacePaint::VertexColors => true,
            SurfacePaint::Ramp { colors, .. } => colors.iter().all(|color| color.alpha >= 1.0),
        }
    }
}
