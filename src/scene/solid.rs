//! Solids and their materials.

use std::sync::{Arc, OnceLock};

use glam::DVec3;

use super::hatch::Hatch;
use super::stroke_style::StrokeStyle;
use crate::base::Bounds;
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
    /// The hatching of faces that are cut through it.
    pub hatch: Option<Arc<Hatch>>,
    pub finish: Finish,
    /// Whether the surface, or the closed one that it was cut from, winds clockwise as seen from
    /// outside. This is found only if its back has a colour.
    pub is_inside_out: bool,
    /// The style of each part of the surface. If this is empty, all have the solid's own.
    pub parts: Vec<PartStyle>,
    /// Whether the scene gives the range of its colour map. If not, that follows what is shown.
    pub has_given_color_range: bool,
    /// A cache of the first part that is asked for. Layout asks several times for each panel.
    pub part: OnceLock<SolidPart>,
}

/// How one part of a solid is drawn: an operand of a boolean, or the cap of a section.
#[derive(Clone, Debug)]
pub struct PartStyle {
    pub material: Option<Material>,
    pub edges: Option<EdgeSelection>,
    pub stroke: Option<StrokeStyle>,
    pub hatch: Option<Arc<Hatch>>,
    pub finish: Finish,
    /// Whether a clipping plane or a cutter left its faces. Only those are hatched.
    pub is_cut: bool,
}

/// The part of a solid that lies in a box in the world.
#[derive(Clone, Copy, Debug)]
pub struct SolidPart {
    pub(super) region: Bounds,
    pub(super) bounds: Bounds,
    /// The lowest and highest values of its [`ColorScale`].
    pub(super) color_values: [f64; 2],
}

/// The style of a solid's faces, apart from their colour.
#[derive(Clone, Copy, Debug)]
pub struct Finish {
    pub opacity: f32,
    pub shading: Shading,
    /// Whether faces hide the lines behind them. By default opaque ones do.
    pub occludes: Option<bool>,
    /// The angle in degrees from which faces meet in a crease, if the scene gives one.
    pub crease: Option<f64>,
    /// The colour of the other side, before `opacity`, if it has its own.
    pub back_fill: Option<Color>,
    /// In line art, the colour of the page. Faces that hide lines have it, and others are left out.
    pub blank: Option<Color>,
}

impl Default for Finish {
    fn default() -> Self {
        let (occludes, crease, back_fill, blank) = Default::default();
        Self { opacity: 1.0, shading: Shading::Smooth, occludes, crease, back_fill, blank }
    }
}

impl Finish {
    /// Returns the material of faces in this colour, or `None` if they neither show nor hide.
    pub fn material(&self, mut base_color: BaseColor) -> Option<Material> {
        let Self { mut opacity, shading, occludes, .. } = *self;
        if let BaseColor::Uniform(color) = &mut base_color {
            opacity *= color.alpha;
            color.alpha = opacity;
        }
        match self.blank {
            Some(blank) => occludes.unwrap_or(opacity >= 1.0).then_some(Material {
                base_color: BaseColor::Uniform(blank),
                opacity: 1.0,
                shading: Shading::None,
                occludes: None,
            }),
            None => (opacity > 0.0 || occludes == Some(true)).then_some(Material {
                base_color,
                opacity,
                shading,
                occludes,
            }),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    pub base_color: BaseColor,
    pub opacity: f32,
    pub shading: Shading,
    /// See [`Finish::occludes`].
    pub occludes: Option<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum BaseColor {
    Uniform(Color),
    /// The colours stored in a model file.
    FromModel,
    Scale(ColorScale),
}

/// A colour map over one coordinate.
#[derive(Clone, Debug, PartialEq)]
pub struct ColorScale {
    /// Evenly spaced over the `range`.
    pub colors: Arc<[Color]>,
    /// A point's value is its dot product with this, before any transform.
    pub axis: DVec3,
    /// Increasing.
    pub range: [f64; 2],
}

impl ColorScale {
    /// Returns the lowest and highest values of `points` along `axis`.
    pub fn values_of(points: &[DVec3], axis: DVec3) -> [f64; 2] {
        let values = points.iter().map(|point| point.dot(axis));
        values.fold([f64::MAX, f64::MIN], |[low, high], it| [low.min(it), high.max(it)])
    }

    /// Returns the range for a surface with these lowest and highest values. A level surface gets a
    /// range round its value, so that it takes the middle colour.
    pub fn range_over([low, high]: [f64; 2]) -> [f64; 2] {
        let spread = low.abs().max(1.0) / 2.0;
        if high - low > 1e-12 * low.abs() { [low, high] } else { [low - spread, low + spread] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shading {
    Smooth,
    Flat,
    None,
}
