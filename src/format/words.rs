//! The words that keys hold, and what each stands for. Letter case does not matter.

use colorous::Gradient;
use glam::{DVec2, DVec3};

use crate::camera::{Aspect, Projection};
use crate::curve::{EndTangents, Knots, SplineEnds, Tangents};
use crate::drawing::{Cap, FillRule, Join};
use crate::scene::{Anchor, Frame, Head, Hidden, Marker, Mode, Position, Shading, Space};
use crate::surface::Edges;
use crate::text::{Align, Face};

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
pub enum Aid {
    Hull,
    Comb,
    Polygon,
    Split,
    Construction,
    Tangents,
    ControlPoints,
    Points,
    Knots,
}

pub const MODES: Words<Mode, 2> = [("smooth", Mode::Smooth), ("pixel", Mode::Pixel)];
pub const LOOKS: Words<Look, 2> = [("shaded", Look::Shaded), ("line-art", Look::LineArt)];
pub const SPACES: Words<Space, 2> = [("world", Space::World), ("pixel", Space::Pixel)];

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

pub const CAPS: Words<Cap, 3> =
    [("round", Cap::Round), ("butt", Cap::Butt), ("square", Cap::Square)];
pub const JOINS: Words<Join, 3> =
    [("round", Join::Round), ("miter", Join::Miter), ("bevel", Join::Bevel)];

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
pub const EDGES: Words<Option<Edges>, 3> =
    [("none", None), ("feature", Some(Edges::Feature)), ("all", Some(Edges::All))];
pub const HIDDEN: Words<Hidden, 3> =
    [("hide", Hidden::Hide), ("dashed", Hidden::Dashed), ("show", Hidden::Show)];
pub const ARROWS: Words<[bool; 2], 4> =
    [("none", [false; 2]), ("start", [true, false]), ("end", [false, true]), ("both", [true; 2])];
pub const HEADS: Words<Head, 4> = [
    ("stealth", Head::Stealth),
    ("triangle", Head::Triangle),
    ("open", Head::Open),
    ("bar", Head::Bar),
];
pub const FILL_RULES: Words<FillRule, 2> =
    [("nonzero", FillRule::NonZero), ("evenodd", FillRule::EvenOdd)];
pub const MARKERS: Words<Marker, 8> = [
    ("circle", Marker::Circle),
    ("square", Marker::Square),
    ("diamond", Marker::Diamond),
    ("triangle", Marker::Triangle),
    ("triangle-down", Marker::TriangleDown),
    ("star", Marker::Star),
    ("plus", Marker::Plus),
    ("cross", Marker::Cross),
];

pub const FACES: Words<Face, 2> = [("sans", Face::Sans), ("serif", Face::Serif)];
pub const ALIGNS: Words<Align, 3> =
    [("left", Align::Left), ("center", Align::Center), ("right", Align::Right)];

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
pub const POSITIONS: Words<Position, 8> = [
    ("auto", Position::Auto),
    ("top-right", Position::Inside(DVec2::ONE)),
    ("top-left", Position::Inside(DVec2::Y)),
    ("bottom-left", Position::Inside(DVec2::ZERO)),
    ("bottom-right", Position::Inside(DVec2::X)),
    ("top", Position::Inside(DVec2::new(0.5, 1.0))),
    ("bottom", Position::Inside(DVec2::new(0.5, 0.0))),
    ("outside", Position::Outside),
];
pub const FRAMES: Words<Frame, 2> = [("box", Frame::Box), ("origin", Frame::Origin)];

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
pub const AIDS: Words<Aid, 9> = [
    ("polygon", Aid::Polygon),
    ("points", Aid::Points),
    ("control-points", Aid::ControlPoints),
    ("hull", Aid::Hull),
    ("tangents", Aid::Tangents),
    ("knots", Aid::Knots),
    ("comb", Aid::Comb),
    ("construction", Aid::Construction),
    ("split", Aid::Split),
];
pub const PATCH_AIDS: Words<Aid, 2> = [("net", Aid::Polygon), ("points", Aid::Points)];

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
