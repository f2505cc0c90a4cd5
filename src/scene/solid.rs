//! Solids and their materials.

use std::sync::Arc;

use glam::DVec3;

use super::stroke_style::StrokeStyle;
use crate::base::color::Color;
use crate::geometry::mesh::EdgeSelection;
use crate::geometry::surface::Surface;

/// A solid, a mesh or a surface.
#[derive(Clone, Debug)]
pub struct Solid {
    pub surface: Surface,
    /// Whether its triangles come from a file or from `samples`, and are not tessellated for each
    /// view.
    pub has_fixed_mesh: bool,
    /// If `None`, the surface is not painted and hides nothing.
    pub material: Option<Material>,
    pub edges: Option<EdgeSelection>,
    /// The number of strips between lines of constant u, and between lines of constant v.
    pub isolines: [usize; 2],
    /// The style of the edges and the isolines.
    pub stroke: Option<StrokeStyle>,
}

#[derive(Clone, Debug)]
pub struct Material {
    pub base_color: BaseColor,
    pub opacity: f32,
    pub shading: Shading,
}

#[derive(Clone, Debug)]
pub enum BaseColor {
    Uniform(Color),
    /// The colours stored in a model file.
    FromModel,
    Scale(ColorScale),
}

/// A colour map over one coordinate.
#[derive(Clone, Debug)]
pub struct ColorScale {
    /// Evenly spaced over the `range`.
    pub colors: Arc<[Color]>,
    /// A point's value is its dot product with this, before any transform.
    pub axis: DVec3,
    /// Increasing.
    pub range: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shading {
    Smooth,
    Flat,
    None,
}
