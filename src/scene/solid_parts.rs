//! The styles of the parts of a boolean or a section.

use std::sync::Arc;

use glam::DAffine3;

use super::hatch::Hatch;
use super::solid::{BaseColor, Material, PartStyle, Solid};
use super::stroke_style::HiddenStyle;
use crate::base::color::Color;
use crate::geometry::camera::Projector;
use crate::geometry::surface::Surface;

impl Solid {
    /// Returns the style of each part of its surface.
    pub fn part_styles(&self) -> Vec<PartStyle> {
        if !self.parts.is_empty() {
            return self.parts.clone();
        }
        let (material, stroke, hatch) =
            (self.material.clone(), self.stroke.clone(), self.hatch.clone());
        let Self { edges, finish, .. } = *self;
        let own = PartStyle { material, edges, stroke, hatch, finish, is_cut: false };
        vec![own; self.surface.part_count()]
    }

    /// Returns a solid like this one, but with this `surface` and a style for each of its parts.
    pub fn with_parts(&self, surface: Surface, parts: Vec<PartStyle>) -> Self {
        Self { surface, parts, part: Default::default(), ..self.clone() }.oriented()
    }

    /// Sets [`Self::is_inside_out`], if that matters and the surface is closed.
    pub fn oriented(mut self) -> Self {
        let has_back_fill = self.finish.back_fill.is_some()
            || self.parts.iter().any(|part| part.finish.back_fill.is_some());
        if has_back_fill && !self.surface.bounds().is_empty() {
            let mesh = self.surface.tessellate(&Projector::around(self.surface.bounds(), 1e-2));
            self.is_inside_out = mesh.is_inside_out().unwrap_or(self.is_inside_out);
        }
        self
    }

    /// Sets how all its lines are drawn where they are hidden.
    pub fn set_hidden(&mut self, hidden: HiddenStyle) {
        let strokes = self.parts.iter_mut().map(|part| &mut part.stroke).chain([&mut self.stroke]);
        strokes.flatten().for_each(|stroke| stroke.hidden = hidden);
    }
}

impl PartStyle {
    /// Returns the style of a face that is cut through this part, in its colour or else `fill`.
    pub fn cut(&self, fill: Option<Color>) -> Self {
        let mut cut = Self { is_cut: true, ..self.clone() };
        if let Some(fill) = fill {
            cut.material = self.finish.material(BaseColor::Uniform(fill));
        }
        // The rim of a cut is an edge, however smooth the part is meant to be.
        cut.finish.crease = None;
        cut
    }

    /// Returns the hatch that is drawn on this part.
    pub fn drawn_hatch(&self) -> Option<&Arc<Hatch>> {
        self.hatch.as_ref().filter(|_| self.is_cut)
    }

    /// Returns the material of the other side of its faces.
    pub fn back_material(&self) -> Option<Material> {
        match self.finish.back_fill {
            Some(color) => self.finish.material(BaseColor::Uniform(color)),
            None => self.material.clone(),
        }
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
