use glam::{DAffine2, DVec2};
use tiny_skia::{PathSegment, Point};

use crate::geometry::Rect;

/// Lines and Bezier curves. Each subpath starts with a move.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path(pub Vec<Segment>);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment {
    Move(DVec2),
    Line(DVec2),
    Quad([DVec2; 2]),
    Cubic([DVec2; 3]),
    Close,
}

impl Path {
    pub fn rect(rect: Rect) -> Self {
        let [a, b, c, d] = rect.corners();
        let sides = [b, c, d].map(Segment::Line);
        Self([&[Segment::Move(a)][..], &sides, &[Segment::Close]].concat())
    }

    /// A glyph, or another part of a label, in its place.
    pub fn from_outline(outline: &tiny_skia::Path, transform: DAffine2) -> Self {
        let place = |Point { x, y }| transform.transform_point2(DVec2::new(x.into(), y.into()));
        let segments = outline.segments().map(|segment| match segment {
            PathSegment::MoveTo(to) => Segment::Move(place(to)),
            PathSegment::LineTo(to) => Segment::Line(place(to)),
            PathSegment::QuadTo(a, to) => Segment::Quad([a, to].map(place)),
            PathSegment::CubicTo(a, b, to) => Segment::Cubic([a, b, to].map(place)),
            PathSegment::Close => Segment::Close,
        });
        Self(segments.collect())
    }

    /// The box around the control points.
    pub fn bounds(&self) -> Rect {
        self.0.iter().flat_map(Segment::points).copied().collect()
    }
}

impl Segment {
    /// The control points and then the end.
    pub fn points(&self) -> &[DVec2] {
        match self {
            Self::Move(to) | Self::Line(to) => std::slice::from_ref(to),
            Self::Quad(points) => points,
            Self::Cubic(points) => points,
            Self::Close => &[],
        }
    }
}
