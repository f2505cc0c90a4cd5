//! The material of a projected mesh, as the shader needs it.

use std::sync::Arc;

use glam::DVec4;

use crate::base::color::Color;

#[derive(Clone, Debug)]
pub struct ShadingMaterial {
    pub paint: SurfacePaint,
    /// The opacity, which already includes the alpha of a [`SurfacePaint::Solid`].
    pub opacity: f32,
    /// Whether lights apply. An unlit surface has exactly the colour of its paint.
    pub lit: bool,
    /// Whether this is a planar filled shape, which vector output keeps as a polygon.
    pub is_flat_fill: bool,
    /// Whether this is a flat part on the far side of a curved solid. Vector output draws it with
    /// the curved parts, since a polygon under their image would show around their common outline.
    pub is_turned_away: bool,
    /// Whether it hides the lines behind it. By default it does if it is opaque.
    pub occludes: Option<bool>,
}

/// The source of a surface's colour before lighting.
#[derive(Clone, Debug)]
pub enum SurfacePaint {
    Solid(Color),
    /// The mesh's own colours, one at each corner of each triangle.
    VertexColors,
    /// A colour map of one or more colours, evenly spaced from 0 to 1. The object point p has the
    /// value `value.dot(p.extend(1.0))`, clamped to that range.
    Ramp {
        colors: Arc<[Color]>,
        value: DVec4,
    },
}

impl ShadingMaterial {
    pub fn is_opaque(&self) -> bool {
        self.opacity >= 1.0 && self.has_uniform_alpha()
    }

    pub fn hides_lines(&self) -> bool {
        self.occludes.unwrap_or_else(|| self.is_opaque())
    }

    /// Whether the alpha equals `opacity` everywhere.
    pub fn has_uniform_alpha(&self) -> bool {
        match &self.paint {
            SurfacePaint::Solid(_) | SurfacePaint::VertexColors => true,
            SurfacePaint::Ramp { colors, .. } => colors.iter().all(|color| color.alpha >= 1.0),
        }
    }
}
