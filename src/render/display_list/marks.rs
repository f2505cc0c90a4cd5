//! Marks: 2D strokes, fills, labels and pixels, painted in order with no depth test.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine2, DVec2};

use super::pen::Pen;
use crate::base::PolygonSet;
use crate::base::color::Color;
use crate::text::TextBlock;

/// Marks in painting order. All strokes share the `lines` and `points` buffers, to avoid an
/// allocation for each.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    pub items: Vec<Mark>,
    pub lines: Vec<StrokePolyline>,
    pub points: Vec<DVec2>,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Stroke(StrokeMark),
    Fill(FillMark),
    Label(LabelMark),
    Pixels(PixelMark),
}

/// Polylines painted as one shape, so a translucent pen does not darken where they overlap.
#[derive(Clone, Debug)]
pub struct StrokeMark {
    pub pen: Pen,
    /// A range of [`Marks::lines`].
    pub lines: Range<usize>,
}

/// One polyline of a stroke. Points may repeat. If all are equal, it is a dot in the shape of the
/// cap.
#[derive(Clone, Debug)]
pub struct StrokePolyline {
    /// A range of [`Marks::points`], never empty.
    pub points: Range<usize>,
    /// Whether the last point is joined to the first.
    pub closed: bool,
    /// Whether the start, and the end, is a cut where the line becomes hidden. A cut end has no
    /// cap.
    pub cut: [bool; 2],
    /// The distance into the dash pattern at the first point. Never negative.
    pub dash_offset: f64,
}

#[derive(Clone, Debug)]
pub struct FillMark {
    pub contours: PolygonSet,
    pub rule: FillRule,
    pub color: Color,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FillRule {
    NonZero,
    EvenOdd,
}

impl FillRule {
    /// Whether the points that have this winding number are inside.
    pub fn covers(self, winding: i32) -> bool {
        if self == Self::EvenOdd { winding % 2 != 0 } else { winding != 0 }
    }
}

#[derive(Clone, Debug)]
pub struct LabelMark {
    pub block: Arc<TextBlock>,
    /// Maps the block's em units to the page, by a scale, a rotation and a translation.
    pub transform: DAffine2,
    /// The text colour. Its alpha also applies to parts that have their own colour.
    pub color: Color,
}

/// Whole pixels of one colour.
#[derive(Clone, Debug)]
pub struct PixelMark {
    /// Disjoint spans, sorted by row and then by column.
    pub spans: Vec<PixelSpan>,
    pub color: Color,
}

/// A horizontal run of pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PixelSpan {
    pub y: i32,
    pub x: Range<i32>,
}
