//! Clips a solid, and applies a projective map to it.

use std::sync::Arc;

use glam::DMat4;

use super::solid::{BaseColor, ColorScale, Material, PartStyle, Solid};
use crate::base::color::Color;
use crate::geometry::boolean::{CsgTree, Operation};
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
        if classify_surface(&self.surface, region) == Some(true) {
            return self.clone();
        }
        let mut clipper =
            PartClipper { cap_fill, parts: &self.part_styles(), clipped_parts: Vec::new() };
        let surface = clipper.clip(&self.surface, region);
        self.with_surface(surface, clipper.clipped_parts)
    }

    /// Returns the image of the part on which `matrix` gives a positive w.
    ///
    /// A singular matrix flattens it to one face in one colour, unless it is an unpainted mesh,
    /// which keeps its edges.
    pub fn projected(&self, matrix: DMat4) -> Self {
        let is_wireframe = !self.surface.is_adaptive()
            && self.part_styles().iter().all(|part| part.material.is_none());
        let flattening = if is_wireframe { Flattening::Layered } else { Flattening::Merged };
        let Some(image) = ProjectiveImage::new(self.surface.clone(), matrix, flattening) else {
            return self.with_parts(Surface::mesh(Arc::default()), Vec::new());
        };
        if !image.is_merged() {
            let (surface, mut parts) = (Surface::derived(image), self.part_styles());
            if surface.is_flattened() {
                parts.iter_mut().for_each(drop_crease_angle);
            }
            return self.with_surface(surface, parts);
        }
        // Like a cap, the face takes the solid's hatching.
        let mut first = self.part_styles()[0].cut(None);
        first.material.iter_mut().for_each(make_uniform);
        let mut flat = self.with_parts(Surface::derived(image), vec![first]);
        flat.material.iter_mut().for_each(make_uniform);
        flat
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

/// Clips surfaces, and keeps the styles in step with their parts.
struct PartClipper<'a> {
    cap_fill: Option<Color>,
    /// The styles of the surfaces that are still to come.
    parts: &'a [PartStyle],
    clipped_parts: Vec<PartStyle>,
}

impl PartClipper<'_> {
    fn clip(&mut self, surface: &Surface, region: &ClipRegion) -> Surface {
        let (first, is_plane) = (self.parts[0].clone(), matches!(region, ClipRegion::HalfSpace(_)));
        match classify_surface(surface, region) {
            Some(true) => return self.keep(surface),
            Some(false) => {
                self.parts = &self.parts[surface.part_count()..];
                self.clipped_parts.push(first);
                return Surface::mesh(Arc::default());
            }
            None => {}
        }
        // One cap has one style. For several, each operand is capped before they are combined.
        if let Some(tree) = CsgTree::of(surface).filter(|_| is_plane)
            && self.has_mixed_caps(tree)
        {
            return self.clip_tree(tree, Some(region)).into_surface();
        }
        let section = Section::new(self.keep(surface), region.clone());
        self.clipped_parts.extend(is_plane.then(|| first.cut(self.cap_fill)));
        Surface::derived(section)
    }

    fn keep(&mut self, surface: &Surface) -> Surface {
        let (own, rest) = self.parts.split_at(surface.part_count());
        self.clipped_parts.extend_from_slice(own);
        self.parts = rest;
        surface.clone()
    }

    /// Clips the operands that give material. With no `region`, the tree gives none.
    fn clip_tree(&mut self, tree: &CsgTree, region: Option<&ClipRegion>) -> CsgTree {
        match (tree, region) {
            (CsgTree::Leaf(surface, transform), None) => {
                CsgTree::Leaf(self.keep(surface), *transform)
            }
            (&CsgTree::Leaf(ref surface, transform), Some(region)) => {
                CsgTree::Leaf(self.clip(surface, &region.preimage(transform.into())), transform)
            }
            (&CsgTree::Node(operation, ref children), _) => {
                let clip = |(index, child)| {
                    self.clip_tree(child, region.filter(|_| gives_material(operation, index)))
                };
                CsgTree::Node(operation, children.iter().enumerate().map(clip).collect())
            }
        }
    }

    /// Whether cuts through the operands of `tree`, which comes next, would not all look alike.
    fn has_mixed_caps(&self, tree: &CsgTree) -> bool {
        let mut materials = Vec::new();
        find_materials(tree, true, &mut 0, &mut materials);
        let looks = materials.iter().map(|&part| self.parts[part].cut(self.cap_fill));
        let looks = Vec::from_iter(looks.map(|cap| (cap.material, cap.hatch)));
        looks.iter().any(|look| *look != looks[0])
    }
}

/// Whether the inside of a boolean is made of its operand at `index`. The others only shape it.
fn gives_material(operation: Operation, index: usize) -> bool {
    operation == Operation::Union || index == 0
}

/// Adds to `found` the first part of each leaf that gives material, and advances `next_part`.
fn find_materials(
    tree: &CsgTree,
    is_material: bool,
    next_part: &mut usize,
    found: &mut Vec<usize>,
) {
    match tree {
        CsgTree::Node(operation, children) => {
            for (index, child) in children.iter().enumerate() {
                let is_material = is_material && gives_material(*operation, index);
                find_materials(child, is_material, next_part, found);
            }
        }
        CsgTree::Leaf(surface, _) => match CsgTree::of(surface) {
            Some(inner) => find_materials(inner, is_material, next_part, found),
            None => {
                found.extend(is_material.then_some(*next_part));
                *next_part += surface.part_count();
            }
        },
    }
}

/// Keeps the edges of a flattened wireframe, whose faces no longer meet at any angle.
fn drop_crease_angle(part: &mut PartStyle) {
    if part.finish.crease.take() == Some(0.0) {
        part.edges = part.edges.and(Some(EdgeSelection::All));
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
