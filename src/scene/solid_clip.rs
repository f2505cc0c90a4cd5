//! Clips a solid, and applies a projective map to it.

use std::sync::Arc;

use glam::DMat4;

use super::solid::{BaseColor, ColorScale, Material, PartStyle, Solid};
use crate::base::color::Color;
use crate::geometry::mesh::EdgeSelection;
use crate::geometry::projective::{Flattening, ProjectiveImage};
use crate::geometry::region::ClipRegion;
use crate::geometry::section::{Section, classify_surface};
use crate::geometry::surface::Surface;

impl Solid {
    /// Returns the part that is in `region`, which is in the coordinates of its surface.
    ///
    /// A plane caps what is closed, in `cap_fill` or else in the style of the part that it cuts.
    pub fn clipped(&self, region: &ClipRegion, cap_fill: Option<Color>) -> Self {
        match classify_surface(&self.surface, region) {
            Some(true) => return self.clone(),
            Some(false) => return self.emptied(),
            None => {}
        }
        let mut parts = self.part_styles();
        let mut is_material = Vec::from_iter(parts.iter().map(|part| !part.is_cut));
        is_material[0] = true;
        let section = Section::new(self.surface.clone(), region.clone(), &is_material);
        let surface = Surface::derived(section);
        let materials = parts.iter().zip(is_material).filter(|it| it.1);
        let caps = Vec::from_iter(materials.map(|(part, _)| part.cut(cap_fill)));
        parts.extend(caps);
        parts.truncate(surface.part_count());
        self.with_surface(surface, parts)
    }

    /// Returns the image of the part on which `matrix` gives a positive w.
    ///
    /// A singular matrix flattens it to one face in one colour, unless it is a wireframe.
    pub fn projected(&self, matrix: DMat4) -> Self {
        let is_wireframe = self.material.is_none()
            && self.edges == Some(EdgeSelection::All)
            && !self.surface.is_adaptive();
        let flattening = if is_wireframe { Flattening::Layered } else { Flattening::Merged };
        let Some(image) = ProjectiveImage::new(self.surface.clone(), matrix, flattening) else {
            return self.emptied();
        };
        if !image.is_merged() {
            return self.with_surface(Surface::derived(image), self.part_styles());
        }
        // Like a cap, the face takes the solid's hatching.
        let mut first = self.part_styles()[0].cut(None);
        first.material.iter_mut().for_each(make_uniform);
        let mut flat = self.with_parts(Surface::derived(image), vec![first]);
        flat.material.iter_mut().for_each(make_uniform);
        flat
    }

    fn emptied(&self) -> Self {
        self.with_parts(Surface::mesh(Arc::default()), Vec::new())
    }

    /// Like [`Self::with_parts`], but an automatic colour range is fitted to the new surface.
    fn with_surface(&self, surface: Surface, parts: Vec<PartStyle>) -> Self {
        let mut solid = self.with_parts(surface, parts);
        let Some(Material { base_color: BaseColor::Scale(own), .. }) = &self.material else {
            return solid;
        };
        if self.has_given_color_range || solid.surface.bounds().is_empty() {
            return solid;
        }
        let values = ColorScale::values_of(&solid.surface.framing_points(), own.axis);
        let of_parts = solid.parts.iter_mut().map(|part| &mut part.material);
        for material in of_parts.chain([&mut solid.material]).flatten() {
            if let BaseColor::Scale(scale) = &mut material.base_color
                && (scale.axis, scale.range) == (own.axis, own.range)
            {
                scale.range = ColorScale::range_over(values);
            }
        }
        solid
    }
}

/// Replaces colours that vary over a solid, since many of its points flatten to each one.
fn make_uniform(material: &mut Material) {
    let color = match &material.base_color {
        BaseColor::Uniform(_) => return,
        BaseColor::FromModel => Color::DEFAULT_SOLID,
        BaseColor::Scale(scale) => scale.colors[scale.colors.len() / 2],
    };
    material.opacity *= color.alpha;
    material.base_color = BaseColor::Uniform(color);
}
