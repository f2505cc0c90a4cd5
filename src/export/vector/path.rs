//! Bezier paths in page coordinates.

use glam::{DAffine2, DVec2};
use tiny_skia::{PathSegment, Point};

use crate::base::Rect;

/// The shortest segment or dash whose caps are relied on, in pixels. Readers disagree about those
/// of zero length: Typst drops such a path, Cairo such a dash, and Poppler their square caps. This
/// is twice the step to which coordinates are rounded.
pub const MIN_SEGMENT_LENGTH: f64 = 0.02;

/// Items of the same style are merged into one path until it has this many elements. Viewers are
/// slow on longer paths.
pub const MAX_MERGED_ELEMENTS: usize = 2000;

/// A path of lines and Bezier curves. Each subpath starts with a [`PathElement::MoveTo`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct VectorPath(pub Vec<PathElement>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PathElement {
    MoveTo(DVec2),
    LineTo(DVec2),
    QuadTo([DVec2; 2]),
    CubicTo([DVec2; 3]),
    Close,
}

impl VectorPath {
    pub fn rect(rect: Rect) -> Self {
        let [a, b, c, d] = rect.corners();
        let sides = [b, c, d].map(PathElement::LineTo);
        Self([&[PathElement::MoveTo(a)][..], &sides, &[PathElement::Close]].concat())
    }

    /// Returns the ellipse within `bounds`, as four cubics that stray by 0.03% of its radius.
    pub fn ellipse(bounds: Rect) -> Self {
        let handle = 4.0 / 3.0 * (std::f64::consts::SQRT_2 - 1.0);
        let on_page = |unit: DVec2| bounds.center() + unit * bounds.size() / 2.0;
        let quarters = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].map(|from| {
            let to = from.perp();
            PathElement::CubicTo([from + to * handle, to + from * handle, to].map(on_page))
        });
        Self(
            [&[PathElement::MoveTo(on_page(DVec2::X))][..], &quarters, &[PathElement::Close]]
                .concat(),
        )
    }

    /// Converts the outline of a glyph or maths shape, applying `transform` to it.
    pub fn from_outline(outline: &tiny_skia::Path, transform: DAffine2) -> Self {
        let to_page = |Point { x, y }| transform.transform_point2(DVec2::new(x.into(), y.into()));
        let segments = outline.segments().map(|segment| match segment {
            PathSegment::MoveTo(to) => PathElement::MoveTo(to_page(to)),
            PathSegment::LineTo(to) => PathElement::LineTo(to_page(to)),
            PathSegment::QuadTo(a, to) => PathElement::QuadTo([a, to].map(to_page)),
            PathSegment::CubicTo(a, b, to) => PathElement::CubicTo([a, b, to].map(to_page)),
            PathSegment::Close => PathElement::Close,
        });
        Self(segments.collect())
    }

    /// The bounding box of the control points, which contains the path.
    pub fn bounds(&self) -> Rect {
        self.0.iter().flat_map(PathElement::points).copied().collect()
    }
}

impl PathElement {
    /// The element's control points, followed by its end point.
    pub fn points(&self) -> &[DVec2] {
        match self {
            Self::MoveTo(to) | Self::LineTo(to) => std::slice::from_ref(to),
            Self::QuadTo(points) => points,
            Self::CubicTo(points) => points,
            Self::Close => &[],
        }
    }
}
