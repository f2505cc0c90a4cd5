//! The intermediate representation shared by the SVG and PDF writers.
//!
//! Coordinates are those of the display list: pixels, with the origin at the bottom left and y up.

use glam::DAffine2;
use image::RgbaImage;

use super::path::VectorPath;
use crate::base::Rect;
use crate::base::color::Color;
use crate::render::display_list::{FillRule, Pen};
use crate::text::GlyphRun;

/// Both formats state the page size in points.
pub const POINTS_PER_INCH: f64 = 72.0;

/// The padding, in pixels, added to the bounds of a mask, group or image so that they include its
/// antialiased edge.
pub const ANTIALIAS_MARGIN: f64 = 2.0;

/// A drawing primitive that both SVG and PDF can express.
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
    /// The distance into the dash pattern at which each subpath starts.
    pub dash_offset: f64,
}

/// A run of glyphs. Its colour is always opaque; translucent text is wrapped in a
/// [`GroupEffect::Opacity`].
#[derive(Clone, Debug)]
pub struct VectorGlyphs<'a> {
    pub run: &'a GlyphRun,
    /// Maps the label's em units to the page.
    pub transform: DAffine2,
    pub color: Color,
    /// A rectangle on the page that contains the glyphs. It need not be tight.
    pub bounds: Rect,
}

/// An embedded raster image, stretched to fill `bounds`.
#[derive(Clone, Debug)]
pub struct VectorImage {
    pub pixels: RgbaImage,
    pub bounds: Rect,
    /// Whether to ask the viewer to show each pixel as a square, instead of interpolating.
    pub is_pixelated: bool,
}

impl VectorImage {
    /// The peak memory to rasterize an image, crop it, and compress it for either format.
    pub const BYTES_PER_PIXEL: u64 = 14;
}

/// An effect that applies to a group of items as a whole.
#[derive(Clone, Debug)]
pub enum GroupEffect<'a> {
    /// Clips the group to a path, using the non-zero fill rule.
    Clip(VectorPath),
    /// Composites the group, then multiplies its alpha by this factor.
    Opacity(f32),
    /// A luminance mask: the grey level that these items paint becomes the group's opacity.
    Mask(Vec<VectorItem<'a>>),
    /// Attaches a label's source text to the group, for accessibility.
    Label(&'a str),
    /// Replaces the text of the group's glyphs, when it is searched or copied.
    ActualText(&'a str),
}

impl VectorItem<'_> {
    /// Creates a fill that uses the non-zero rule.
    pub fn fill(path: VectorPath, color: Color) -> Self {
        Self::Fill(VectorFill { path, rule: FillRule::NonZero, color })
    }

    /// Applies `alpha` to opaque `items` as a group, so that they are no darker where they overlap.
    pub fn with_opacity(items: Vec<Self>, alpha: f32) -> Vec<Self> {
        if alpha < 1.0 { vec![Self::Group(GroupEffect::Opacity(alpha), items)] } else { items }
    }
}

/// Returns a conservative bounding box of everything that `items` paint.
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
