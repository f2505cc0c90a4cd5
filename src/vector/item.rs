//! What both SVG and PDF can say, in the drawing's coordinates.

use glam::DAffine2;
use image::RgbaImage;

use super::path::Path;
use crate::color::Color;
use crate::drawing::{FillRule, Pen};
use crate::geometry::Rect;
use crate::text::Run;

#[derive(Clone, Debug)]
pub enum Item<'a> {
    Fill(Fill),
    Stroke(Stroke),
    Glyphs(Glyphs<'a>),
    Image(Image),
    Group(Effect<'a>, Vec<Item<'a>>),
}

#[derive(Clone, Debug)]
pub struct Fill {
    pub path: Path,
    pub rule: FillRule,
    pub color: Color,
}

#[derive(Clone, Debug)]
pub struct Stroke {
    pub path: Path,
    pub pen: Pen,
    /// How far into the dash pattern each subpath starts.
    pub phase: f64,
}

/// Text, always opaque.
#[derive(Clone, Debug)]
pub struct Glyphs<'a> {
    pub run: &'a Run,
    /// From the label's em units to the page.
    pub transform: DAffine2,
    pub color: Color,
    /// Holds the glyphs.
    pub bounds: Rect,
}

#[derive(Clone, Debug)]
pub struct Image {
    pub pixels: RgbaImage,
    pub place: Rect,
}

#[derive(Clone, Debug)]
pub enum Effect<'a> {
    /// Shows what is inside a path, by the non-zero rule.
    Clip(Path),
    /// Fades the group as a whole.
    Opacity(f32),
    /// Gives the group the opacity of the grey that these items paint.
    Mask(Vec<Item<'a>>),
    /// Asks the viewer to keep the edges of pixels sharp.
    Crisp,
    /// Names the group with a label's text.
    Label(&'a str),
}

impl Item<'_> {
    /// An area filled by the non-zero rule.
    pub fn fill(path: Path, color: Color) -> Self {
        Self::Fill(Fill { path, rule: FillRule::NonZero, color })
    }

    /// Opaque `items` that show as one shape with the given alpha.
    pub fn faded(items: Vec<Self>, alpha: f32) -> Vec<Self> {
        if alpha < 1.0 { vec![Self::Group(Effect::Opacity(alpha), items)] } else { items }
    }
}

/// A box that holds all that `items` paint.
pub fn bounds(items: &[Item<'_>]) -> Rect {
    let of_item = |item: &Item<'_>| match item {
        Item::Fill(fill) => fill.path.bounds(),
        Item::Stroke(Stroke { path, pen, .. }) => path.bounds().expanded(pen.reach()),
        Item::Glyphs(glyphs) => glyphs.bounds,
        Item::Image(image) => image.place,
        Item::Group(Effect::Clip(path), _) => path.bounds(),
        Item::Group(_, items) => bounds(items),
    };
    items.iter().map(of_item).fold(Rect::EMPTY, Rect::union)
}
