//! The keywords that keys hold, and the meaning of each. Letter case does not matter.
//!
//! The first keyword of a set is the default, unless the key's description names another.

use colorous::Gradient;
use glam::{DVec2, DVec3};

use super::key::ValueKind;
use super::kinds::Kind;
use super::macros::keywords;
use super::value_of::ValueOf;
use crate::geometry::camera::{Aspect, Projection, Viewpoint};
use crate::geometry::curve::{EndTangents, Knots, SplineEnds, Tangents};
use crate::geometry::mesh::EdgeSelection;
use crate::geometry::surface::PlatonicSolid;
use crate::language::syntax::Value;
use crate::render::display_list::{FillRule, LineCap, LineJoin};
use crate::scene::{
    Anchor, ArrowHead, AxesStyle, CoordinateSpace, DimensionKind, Fit, HiddenStyle, LeaderEnd,
    LegendPosition, MarkerShape, Mode, Shading,
};
use crate::text::{TextAlign, Typeface};

/// The overall style of a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Look {
    /// Each object is drawn as its style says.
    Shaded,
    /// A technical drawing: blank faces, feature edges and dashed hidden lines.
    LineArt,
}

/// Something that `show` can draw with a curve. They are painted in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Construction {
    Hull,
    Comb,
    Polygon,
    Split,
    /// The intermediate points of de Casteljau's or de Boor's algorithm.
    Levels,
    Tangents,
    ControlPoints,
    Points,
    Knots,
}

pub const MODES: [(&str, Mode); 2] = [("smooth", Mode::Smooth), ("pixel", Mode::Pixel)];
pub const LOOKS: [(&str, Look); 2] = [("shaded", Look::Shaded), ("line-art", Look::LineArt)];

/// Lets the builders take an enum that is public in its own right.
macro_rules! public_keywords {
    ($($name:ident: $table:ident),+) => {$(
        impl Kind for $name {
            const KIND: ValueKind = ValueKind::Keyword(&$table);
        }

        impl ValueOf<$name> for $name {
            fn into_value(self) -> Value {
                let entry = $table.iter().find(|(_, meaning)| *meaning == self);
                entry.expect("every variant has a keyword").0.into()
            }
        }
    )+};
}

public_keywords!(Mode: MODES, Look: LOOKS);

const fn anchor(x: f64, y: f64) -> Anchor {
    Anchor::At(DVec2::new(x, y))
}

const fn inside(x: f64, y: f64) -> LegendPosition {
    LegendPosition::Inside(DVec2::new(x, y))
}

keywords! {
    /// The coordinate system of an object.
    CoordinateSpace, SPACES: CoordinateSpace {
        World "world" => CoordinateSpace::World,
        Pixel "pixel" => CoordinateSpace::Pixel,
    }

    /// A camera's projection.
    Projection, PROJECTIONS: Projection {
        Orthographic "orthographic" => Projection::Orthographic,
        Perspective "perspective" => Projection::Perspective { distance: None },
        Oblique "oblique" => Projection::Oblique { recession: DVec2::ZERO },
    }

    /// A standard direction to look from.
    NamedView, VIEWS: Viewpoint {
        Front "front" => Viewpoint::FRONT,
        Back "back" => Viewpoint::BACK,
        Left "left" => Viewpoint::LEFT,
        Right "right" => Viewpoint::RIGHT,
        Top "top" => Viewpoint::TOP,
        Bottom "bottom" => Viewpoint::BOTTOM,
        Isometric "isometric" => Viewpoint::ISOMETRIC,
        ThreeQuarter "three-quarter" => Viewpoint::THREE_QUARTER,
    }

    /// A standard scale for the receding axis of an oblique projection.
    ObliqueRatio, RATIOS: f64 {
        Cabinet "cabinet" => 0.5,
        Cavalier "cavalier" => 1.0,
    }

    /// How a camera's window fits its viewport.
    Aspect, ASPECTS: Aspect {
        Equal "equal" => Aspect::Equal,
        Stretch "stretch" => Aspect::Stretch,
    }

    /// A direction along a coordinate axis.
    AxisDirection, AXIS_DIRECTIONS: DVec3 {
        X "x" => DVec3::X,
        Y "y" => DVec3::Y,
        Z "z" => DVec3::Z,
        NegX "-x" => DVec3::NEG_X,
        NegY "-y" => DVec3::NEG_Y,
        NegZ "-z" => DVec3::NEG_Z,
    }

    /// The plane of a reflection, or its axis in the xy plane.
    // The meaning is the index of the coordinate that changes sign.
    Mirror, MIRRORS: usize {
        Xy "xy" => 2,
        Xz "xz" => 1,
        Yz "yz" => 0,
        X "x" => 1,
        Y "y" => 0,
    }

    /// The shape of the ends of lines and dashes.
    LineCap, CAPS: LineCap {
        Round "round" => LineCap::Round,
        Butt "butt" => LineCap::Butt,
        Square "square" => LineCap::Square,
    }

    /// The shape of the corners of lines.
    LineJoin, JOINS: LineJoin {
        Round "round" => LineJoin::Round,
        Miter "miter" => LineJoin::Miter,
        Bevel "bevel" => LineJoin::Bevel,
    }

    /// A dash pattern that scales with the width of the line.
    // The lengths are in line widths, and include the caps.
    DashPattern, DASHES: &[f64] {
        Solid "solid" => &[],
        Dashed "dashed" => &[5.0, 3.0],
        Dotted "dotted" => &[1.0, 1.7],
        DashDot "dash-dot" => &[9.0, 2.0, 1.0, 2.0],
        LongDash "long-dash" => &[10.0, 3.5],
    }

    /// How a solid is lit.
    Shading, SHADINGS: Shading {
        Smooth "smooth" => Shading::Smooth,
        Flat "flat" => Shading::Flat,
        None "none" => Shading::None,
    }

    /// Which edges of a solid are drawn.
    EdgeSelection, EDGES: Option<EdgeSelection> {
        None "none" => None,
        Feature "feature" => Some(EdgeSelection::Feature),
        All "all" => Some(EdgeSelection::All),
    }

    /// How something behind an opaque surface is drawn.
    HiddenStyle, HIDDEN: HiddenStyle {
        Hide "hide" => HiddenStyle::Hide,
        Dashed "dashed" => HiddenStyle::Dashed,
        Show "show" => HiddenStyle::Show,
    }

    /// Which ends of a line have an arrowhead.
    ArrowEnds, ARROWS: [bool; 2] {
        None "none" => [false, false],
        Start "start" => [true, false],
        End "end" => [false, true],
        Both "both" => [true, true],
    }

    /// The shape of an arrowhead.
    ArrowHead, HEADS: ArrowHead {
        Stealth "stealth" => ArrowHead::Stealth,
        Triangle "triangle" => ArrowHead::Triangle,
        Open "open" => ArrowHead::Open,
        Bar "bar" => ArrowHead::Bar,
    }

    /// A regular polyhedron.
    PlatonicSolid, PLATONIC_SOLIDS: PlatonicSolid {
        Tetrahedron "tetrahedron" => PlatonicSolid::Tetrahedron,
        Cube "cube" => PlatonicSolid::Cube,
        Octahedron "octahedron" => PlatonicSolid::Octahedron,
        Dodecahedron "dodecahedron" => PlatonicSolid::Dodecahedron,
        Icosahedron "icosahedron" => PlatonicSolid::Icosahedron,
    }

    /// Which areas of a self-intersecting outline are inside it.
    FillRule, FILL_RULES: FillRule {
        NonZero "nonzero" => FillRule::NonZero,
        EvenOdd "evenodd" => FillRule::EvenOdd,
    }

    /// The shape of a marker.
    MarkerShape, MARKER_SHAPES: MarkerShape {
        Circle "circle" => MarkerShape::Circle,
        Square "square" => MarkerShape::Square,
        Diamond "diamond" => MarkerShape::Diamond,
        Triangle "triangle" => MarkerShape::Triangle,
        TriangleDown "triangle-down" => MarkerShape::TriangleDown,
        Star "star" => MarkerShape::Star,
        Plus "plus" => MarkerShape::Plus,
        Cross "cross" => MarkerShape::Cross,
    }

    /// How the lines of a label line up.
    TextAlign, ALIGNS: TextAlign {
        Left "left" => TextAlign::Left,
        Center "center" => TextAlign::Center,
        Right "right" => TextAlign::Right,
    }

    /// The part of a label that lies on its point.
    Anchor, ANCHORS: Anchor {
        Center "center" => Anchor::CENTER,
        Left "left" => anchor(0.0, 0.5),
        Right "right" => anchor(1.0, 0.5),
        Top "top" => anchor(0.5, 1.0),
        Bottom "bottom" => anchor(0.5, 0.0),
        TopLeft "top-left" => anchor(0.0, 1.0),
        TopRight "top-right" => anchor(1.0, 1.0),
        BottomLeft "bottom-left" => anchor(0.0, 0.0),
        BottomRight "bottom-right" => anchor(1.0, 0.0),
        Auto "auto" => Anchor::Auto,
    }

    /// How a leader ends at the point that it indicates.
    LeaderEnd, LEADER_ENDS: LeaderEnd {
        Arrow "arrow" => LeaderEnd::Arrow,
        Dot "dot" => LeaderEnd::Dot,
        Plain "plain" => LeaderEnd::Plain,
    }

    /// What a dimension measures.
    DimensionKind, DIMENSION_KINDS: DimensionKind {
        Length "length" => DimensionKind::Length,
        Radius "radius" => DimensionKind::Radius,
        Diameter "diameter" => DimensionKind::Diameter,
    }

    /// Where a legend stands.
    LegendPosition, POSITIONS: LegendPosition {
        Auto "auto" => LegendPosition::Auto,
        TopRight "top-right" => inside(1.0, 1.0),
        TopLeft "top-left" => inside(0.0, 1.0),
        BottomLeft "bottom-left" => inside(0.0, 0.0),
        BottomRight "bottom-right" => inside(1.0, 0.0),
        Top "top" => inside(0.5, 1.0),
        Bottom "bottom" => inside(0.5, 0.0),
        Outside "outside" => LegendPosition::Outside,
    }

    /// Whether axes form a box round the plot or pass through the origin.
    AxesStyle, AXES_STYLES: AxesStyle {
        Box "box" => AxesStyle::Box,
        Origin "origin" => AxesStyle::Origin,
    }

    /// How the points of an interpolating curve get their parameters.
    KnotRule, KNOTS: Knots {
        Uniform "uniform" => Knots::Uniform,
        Chord "chord" => Knots::Chord,
        Centripetal "centripetal" => Knots::Centripetal,
        X "x" => Knots::X,
    }

    /// How the tangents of a Hermite curve are estimated.
    TangentRule, TANGENTS: Tangents {
        CatmullRom "catmull-rom" => Tangents::CatmullRom,
        Fmill "fmill" => Tangents::Fmill,
        Bessel "bessel" => Tangents::Bessel,
        Akima "akima" => Tangents::Akima,
    }

    /// How the tangents at the two ends of a curve are estimated.
    EndTangentRule, END_TANGENTS: EndTangents {
        Bessel "bessel" => EndTangents::Bessel,
        Chord "chord" => EndTangents::Chord,
    }

    /// The end conditions of a cubic spline.
    EndCondition, ENDS: SplineEnds {
        Natural "natural" => SplineEnds::Natural,
        Clamped "clamped" => SplineEnds::Clamped(EndTangents::Bessel),
        NotAKnot "not-a-knot" => SplineEnds::NotAKnot,
        Cyclic "cyclic" => SplineEnds::Cyclic,
        Anticyclic "anticyclic" => SplineEnds::Anticyclic,
    }

    /// Something that `show` draws with a curve.
    ShowWithCurve, CONSTRUCTIONS: Construction {
        Polygon "polygon" => Construction::Polygon,
        Points "points" => Construction::Points,
        ControlPoints "control-points" => Construction::ControlPoints,
        Hull "hull" => Construction::Hull,
        Tangents "tangents" => Construction::Tangents,
        Knots "knots" => Construction::Knots,
        Comb "comb" => Construction::Comb,
        Construction "construction" => Construction::Levels,
        Split "split" => Construction::Split,
    }

    /// Something that `show` draws with a patch.
    ShowWithPatch, PATCH_CONSTRUCTIONS: Construction {
        Net "net" => Construction::Polygon,
        Points "points" => Construction::Points,
    }

    /// A named colour map.
    Colormap, COLORMAPS: Gradient {
        Viridis "viridis" => colorous::VIRIDIS,
        Plasma "plasma" => colorous::PLASMA,
        Inferno "inferno" => colorous::INFERNO,
        Magma "magma" => colorous::MAGMA,
        Cividis "cividis" => colorous::CIVIDIS,
        Turbo "turbo" => colorous::TURBO,
        Blues "blues" => colorous::BLUES,
        Greens "greens" => colorous::GREENS,
        Greys "greys" => colorous::GREYS,
        RedBlue "red-blue" => colorous::RED_BLUE,
        Spectral "spectral" => colorous::SPECTRAL,
    }

    /// Which panels are fitted together.
    CanvasFit, FITS: Fit {
        Auto "auto" => Fit::Auto,
        Shared "shared" => Fit::Shared,
    }
}

/// The embedded fonts. Any other value of `font` is a path.
pub const TYPEFACES: [(&str, Typeface); 2] = [("sans", Typeface::Sans), ("serif", Typeface::Serif)];
