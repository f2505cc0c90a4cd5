//! Flat things, painted one over another.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine2, DVec2};

use super::pen::Pen;
use crate::base::PolygonSet;
use crate::base::color::Color;
use crate::text::TextBlock;

/// Marks in painting order. Strokes share two buffers, so that none needs an allocation.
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

/// Lines painted as one shape: where they overlap, a translucent pen does not darken.
#[derive(Clone, Debug)]
pub struct StrokeMark {
    pub pen: Pen,
    /// Its part of [`Marks::lines`].
    pub lines: Range<usize>,
}

/// A polyline. Points may repeat; if all are the same, it is a dot in the shape of the cap.
#[derive(Clone, Debug)]
pub struct StrokePolyline {
    /// Its part of [`Marks::points`], never empty.
    pub points: Range<usize>,
    /// Whether the last point is joined to the first.
    pub closed: bool,
    /// Whether its start, and its end, is where it passes out of sight. Such an end has no cap.
    pub cut: [bool; 2],
    /// How far into the dash pattern its first point lies. Not negative.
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

#[derive(Clone, Debug)]
pub struct LabelMark {
    pub block: Arc<TextBlock>,
    /// From the block's em units to the page: a scale, a rotation and a shift.
    pub transform: DAffine2,
    /// Its alpha also applies to the parts that have a colour of their own.
    pub color: Color,
}

/// Whole pixels of one colour.
#[derive(Clone, Debug)]
pub struct PixelMark {
    /// Sorted by row and then column. No two overlap.
    pub spans: Vec<PixelSpan>,
    pub color: Color,
}

/// Pixels side by side in a row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PixelSpan {
    pub y: i32,
    pub x: Range<i32>,
}
