//! What both SVG and PDF can say, in the drawing's coordinates.

use glam::DAffine2;
use image::RgbaImage;

use super::path::VectorPath;
use crate::base::Rect;
use crate::base::color::Color;
use crate::render::display_list::{FillRule, Pen};
use crate::text::GlyphRun;

#[derive(Clone, Debug)]
pub enum VectorItem<'a> {
    Fill(VectorFill),
    Stroke(VectorStroke),
    Glyphs(VectorGlyphs<'a>),
    Image(VectorImage),
    Group(GroupEffect<'a>, Vec<VectorItem<'a>>),
}

#[derive(Clone, Debug)]
pub struct VectorFill {
    pub path: VectorPath,
    pub rule: FillRule,
    pub color: Color,
}

#[derive(Clone, Debug)]
pub struct VectorStroke {
    pub path: VectorPath,
    pub pen: Pen,
    /// How far into the dash pattern each subpath starts.
    pub dash_offset: f64,
}

/// Text, always opaque.
#[derive(Clone, Debug)]
pub struct VectorGlyphs<'a> {
    pub run: &'a GlyphRun,
    /// From the label's em units to the page.
    pub transform: DAffine2,
    pub color: Color,
    /// Holds the glyphs.
    pub bounds: Rect,
}

#[derive(Clone, Debug)]
pub struct VectorImage {
    pub pixels: RgbaImage,
    pub bounds: Rect,
}

#[derive(Clone, Debug)]
pub enum GroupEffect<'a> {
    /// Shows what is inside a path, by the non-zero rule.
    Clip(VectorPath),
    /// Fades the group as a whole.
    Opacity(f32),
    /// Gives the group the opacity of the grey that these items paint.
    Mask(Vec<VectorItem<'a>>),
    /// Asks the viewer to keep the edges of pixels sharp.
    CrispEdges,
    /// Names the group with a label's text.
    Label(&'a str),
}

impl VectorItem<'_> {
    /// An area filled by the non-zero rule.
    pub fn fill(path: VectorPath, color: Color) -> Self {
        Self::Fill(VectorFill { path, rule: FillRule::NonZero, color })
    }

    /// Opaque `items` that show as one shape with the given alpha.
    pub fn with_opacity(items: Vec<Self>, alpha: f32) -> Vec<Self> {
        if alpha < 1.0 { vec![Self::Group(GroupEffect::Opacity(alpha), items)] } else { items }
    }
}

/// A box that holds all that `items` paint.
pub fn bounds(items: &[VectorItem<'_>]) -> Rect {
    let item_bounds = |item: &VectorItem<'_>| match item {
        VectorItem::Fill(fill) => fill.path.bounds(),
        VectorItem::Stroke(VectorStroke { path, pen, .. }) => path.bounds().expanded(pen.outset()),
        VectorItem::Glyphs(glyphs) => glyphs.bounds,
        VectorItem::Image(image) => image.bounds,
        VectorItem::Group(GroupEffect::Clip(path), _) => path.bounds(),
        VectorItem::Group(_, items) => bounds(items),
    };
    items.iter().map(item_bounds).fold(Rect::EMPTY, Rect::union)
}
