//! The styles of the parts of a boolean or a section.

use glam::DAffine3;

use super::solid::{BaseColor, Material, PartStyle, Solid};
use crate::base::color::Color;
use crate::geometry::surface::Surface;

impl Solid {
    /// Returns the style of each part of its surface.
    pub fn part_styles(&self) -> Vec<PartStyle> {
        if !self.parts.is_empty() {
            return self.parts.clone();
        }
        let (material, stroke, hatch) =
            (self.material.clone(), self.stroke.clone(), self.hatch.clone());
        let own = PartStyle { material, edges: self.edges, stroke, hatch, is_cut: false };
        vec![own; self.surface.part_count()]
    }

    /// Returns a solid like this one, but with this `surface` and a style for each of its parts.
    pub fn with_parts(&self, surface: Surface, parts: Vec<PartStyle>) -> Self {
        Self { surface, parts, part: Default::default(), ..self.clone() }
    }
}

impl PartStyle {
    /// Returns the style of a face that is cut through this part, in its colour or else `fill`.
    pub fn cut(&self, fill: Option<Color>) -> Self {
        let mut cut = Self { is_cut: true, ..self.clone() };
        if let (Some(material), Some(fill)) = (&mut cut.material, fill) {
            material.base_color = BaseColor::Uniform(fill);
        }
        cut
    }

    /// Returns the style of this part once `transform` has been applied to its points.
    pub fn transformed(mut self, transform: DAffine3) -> Self {
        if let Some(Material { base_color: BaseColor::Scale(scale), .. }) = &mut self.material {
            scale.axis = transform.matrix3.inverse().transpose() * scale.axis;
            scale.range = scale.range.map(|end| end + scale.axis.dot(transform.translation));
        }
        self
    }
}
