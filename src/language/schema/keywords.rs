//! The words that keys hold, and what each stands for. Letter case does not matter.

use colorous::Gradient;
use glam::{DVec2, DVec3};

use crate::geometry::camera::{Aspect, Projection};
use crate::geometry::curve::{EndTangents, Knots, SplineEnds, Tangents};
use crate::geometry::mesh::EdgeSelection;
use crate::render::display_list::{FillRule, LineCap, LineJoin};
use crate::scene::{
    Anchor, ArrowHead, AxesStyle, CoordinateSpace, HiddenStyle, LegendPosition, MarkerShape, Mode,
    Shading,
};
use crate::text::{TextAlign, Typeface};

type Words<T, const N: usize> = [(&'static str, T); N];

/// The overall style of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Look {
    /// Each object as its style says.
    Shaded,
    /// A draughtsman's drawing: blank faces, feature edges and dashed hidden lines.
    LineArt,
}

/// Something that `show` can draw for a curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Construction {
    Hull,
    Comb,
    Polygon,
    Split,
    Levels,
    Tangents,
    ControlPoints,
    Points,
    Knots,
}

pub const MODES: Words<Mode, 2> = [("smooth", Mode::Smooth), ("pixel", Mode::Pixel)];
pub const LOOKS: Words<Look, 2> = [("shaded", Look::Shaded), ("line-art", Look::LineArt)];
pub const SPACES: Words<CoordinateSpace, 2> =
    [("world", CoordinateSpace::World), ("pixel", CoordinateSpace::Pixel)];

pub const PROJECTIONS: Words<Projection, 3> = [
    ("orthographic", Projection::Orthographic),
    ("perspective", Projection::Perspective { distance: None }),
    ("oblique", Projection::Oblique { recession: DVec2::ZERO }),
];
pub const RATIOS: Words<f64, 2> = [("cabinet", 0.5), ("cavalier", 1.0)];
pub const ASPECTS: Words<Aspect, 2> = [("equal", Aspect::Equal), ("stretch", Aspect::Stretch)];
pub const AXES: Words<DVec3, 6> = [
    ("x", DVec3::X),
    ("y", DVec3::Y),
    ("z", DVec3::Z),
    ("-x", DVec3::NEG_X),
    ("-y", DVec3::NEG_Y),
    ("-z", DVec3::NEG_Z),
];

/// Each with the axis that it reverses.
pub const MIRRORS: Words<usize, 5> = [("xy", 2), ("xz", 1), ("yz", 0), ("x", 1), ("y", 0)];

pub const CAPS: Words<LineCap, 3> =
    [("round", LineCap::Round), ("butt", LineCap::Butt), ("square", LineCap::Square)];
pub const JOINS: Words<LineJoin, 3> =
    [("round", LineJoin::Round), ("miter", LineJoin::Miter), ("bevel", LineJoin::Bevel)];

/// In widths of the line, caps included.
pub const DASHES: Words<&[f64], 5> = [
    ("solid", &[]),
    ("dashed", &[5.0, 3.0]),
    ("dotted", &[1.0, 1.7]),
    ("dash-dot", &[9.0, 2.0, 1.0, 2.0]),
    ("long-dash", &[10.0, 3.5]),
];
pub const SHADINGS: Words<Shading, 3> =
    [("smooth", Shading::Smooth), ("flat", Shading::Flat), ("none", Shading::None)];
pub const EDGES: Words<Option<EdgeSelection>, 3> =
    [("none", None), ("feature", Some(EdgeSelection::Feature)), ("all", Some(EdgeSelection::All))];
pub const HIDDEN: Words<HiddenStyle, 3> =
    [("hide", HiddenStyle::Hide), ("dashed", HiddenStyle::Dashed), ("show", HiddenStyle::Show)];
pub const ARROWS: Words<[bool; 2], 4> =
    [("none", [false; 2]), ("start", [true, false]), ("end", [false, true]), ("both", [true; 2])];
pub const HEADS: Words<ArrowHead, 4> = [
    ("stealth", ArrowHead::Stealth),
    ("triangle", ArrowHead::Triangle),
    ("open", ArrowHead::Open),
    ("bar", ArrowHead::Bar),
];
pub const FILL_RULES: Words<FillRule, 2> =
    [("nonzero", FillRule::NonZero), ("evenodd", FillRule::EvenOdd)];
pub const MARKERS: Words<MarkerShape, 8> = [
    ("circle", MarkerShape::Circle),
    ("square", MarkerShape::Square),
    ("diamond", MarkerShape::Diamond),
    ("triangle", MarkerShape::Triangle),
    ("triangle-down", MarkerShape::TriangleDown),
    ("star", MarkerShape::Star),
    ("plus", MarkerShape::Plus),
    ("cross", MarkerShape::Cross),
];

pub const FACES: Words<Typeface, 2> = [("sans", Typeface::Sans), ("serif", Typeface::Serif)];
pub const ALIGNS: Words<TextAlign, 3> =
    [("left", TextAlign::Left), ("center", TextAlign::Center), ("right", TextAlign::Right)];

const fn anchor(x: f64, y: f64) -> Anchor {
    Anchor::At(DVec2::new(x, y))
}

pub const ANCHORS: Words<Anchor, 10> = [
    ("center", Anchor::CENTER),
    ("left", anchor(0.0, 0.5)),
    ("right", anchor(1.0, 0.5)),
    ("top", anchor(0.5, 1.0)),
    ("bottom", anchor(0.5, 0.0)),
    ("top-left", anchor(0.0, 1.0)),
    ("top-right", anchor(1.0, 1.0)),
    ("bottom-left", anchor(0.0, 0.0)),
    ("bottom-right", anchor(1.0, 0.0)),
    ("auto", Anchor::Auto),
];
pub const POSITIONS: Words<LegendPosition, 8> = [
    ("auto", LegendPosition::Auto),
    ("top-right", LegendPosition::Inside(DVec2::ONE)),
    ("top-left", LegendPosition::Inside(DVec2::Y)),
    ("bottom-left", LegendPosition::Inside(DVec2::ZERO)),
    ("bottom-right", LegendPosition::Inside(DVec2::X)),
    ("top", LegendPosition::Inside(DVec2::new(0.5, 1.0))),
    ("bottom", LegendPosition::Inside(DVec2::new(0.5, 0.0))),
    ("outside", LegendPosition::Outside),
];
pub const FRAMES: Words<AxesStyle, 2> = [("box", AxesStyle::Box), ("origin", AxesStyle::Origin)];

pub const KNOTS: Words<Knots, 4> = [
    ("uniform", Knots::Uniform),
    ("chord", Knots::Chord),
    ("centripetal", Knots::Centripetal),
    ("x", Knots::X),
];
pub const TANGENTS: Words<Tangents, 4> = [
    ("catmull-rom", Tangents::CatmullRom),
    ("fmill", Tangents::Fmill),
    ("bessel", Tangents::Bessel),
    ("akima", Tangents::Akima),
];
pub const END_TANGENTS: Words<EndTangents, 2> =
    [("bessel", EndTangents::Bessel), ("chord", EndTangents::Chord)];
pub const ENDS: Words<SplineEnds, 5> = [
    ("natural", SplineEnds::Natural),
    ("clamped", SplineEnds::Clamped(EndTangents::Bessel)),
    ("not-a-knot", SplineEnds::NotAKnot),
    ("cyclic", SplineEnds::Cyclic),
    ("anticyclic", SplineEnds::Anticyclic),
];
pub const CONSTRUCTIONS: Words<Construction, 9> = [
    ("polygon", Construction::Polygon),
    ("points", Construction::Points),
    ("control-points", Construction::ControlPoints),
    ("hull", Construction::Hull),
    ("tangents", Construction::Tangents),
    ("knots", Construction::Knots),
    ("comb", Construction::Comb),
    ("construction", Construction::Levels),
    ("split", Construction::Split),
];
pub const PATCH_CONSTRUCTIONS: Words<Construction, 2> =
    [("net", Construction::Polygon), ("points", Construction::Points)];

pub const COLORMAPS: Words<Gradient, 11> = [
    ("viridis", colorous::VIRIDIS),
    ("plasma", colorous::PLASMA),
    ("inferno", colorous::INFERNO),
    ("magma", colorous::MAGMA),
    ("cividis", colorous::CIVIDIS),
    ("turbo", colorous::TURBO),
    ("blues", colorous::BLUES),
    ("greens", colorous::GREENS),
    ("greys", colorous::GREYS),
    ("red-blue", colorous::RED_BLUE),
    ("spectral", colorous::SPECTRAL),
];
