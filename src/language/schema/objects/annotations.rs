//! The types of text and measurements.

use crate::language::schema::ValueOf;
use crate::language::schema::families::object_types;
use crate::language::schema::keywords::public::*;
use crate::language::schema::kinds::*;
use crate::language::schema::subtables::Direction;
use crate::language::syntax::Table;

object_types! {
    /// A label, in `fill` or else `stroke`.
    "text" Label(
        /// Where it is.
        at: Point,
        /// `$...$` is TeX maths, and `#{expression}` or `#{expression:decimals}` a number.
        #[cost(Text)]
        text: Text,
    ) in LABELS {
        /// Default `font_size`.
        size: Length,
        /// The part of the label that sits on `at`. `"auto"` puts it beside the point, clear of
        /// whatever else is drawn.
        anchor: Anchor,
        /// A shift on the page, to the right and up.
        offset: Pair<Length>,
        /// Degrees, counter-clockwise.
        rotate: Number,
        /// How its lines line up. Default: as `anchor`.
        align: TextAlign,
        /// A line from the label to `at`. `true` ends it in an arrowhead, or for a balloon in a
        /// dot. With no `offset`, the label finds a place clear of the solids and of other labels.
        leader: Either<Flag, LeaderEnd>,
        /// A ring round the label, which `backing` fills.
        balloon: Flag,
    }

    /// A mark on an angle: an arc, or a square if it is a right angle.
    "angle" Angle(
        /// A point on one arm, the vertex, and a point on the other arm.
        #[cost(Points)]
        points: PointList,
    ) in MEASUREMENTS {
        /// Its label.
        #[cost(Text)]
        text: Text,
        /// Default 26.
        radius: Length,
        /// Whether it is marked as a right angle. Default: if it is one.
        square: Flag,
    }

    /// A length, radius or diameter, as on a technical drawing.
    "dimension" Dimension(
        /// The two points that it measures between. A radius runs from the centre to the rim.
        #[cost(Points)]
        points: PointList,
    ) in MEASUREMENTS {
        /// Instead of `points`: the id of a circle, arc or cylinder. Its diameter is measured by
        /// default, or the radius of an arc.
        of: Text,
        /// What it measures. A radius is written with R, and a diameter with ⌀.
        kind: DimensionKind,
        /// Measures only the part of the distance that is in this direction.
        along: Direction,
        /// Default: what it measures, which is `#{value}` in a text of your own.
        #[cost(Text)]
        text: Text,
        /// How far it stands to the left, as seen going from the first point to the second, or for
        /// a radius beyond the rim. `"auto"` is clear of the part and of other dimensions. Default
        /// 24, or `"auto"` in a drawing.
        offset: Length,
        /// The direction of the extension lines in space. Default: perpendicular to the dimension
        /// line.
        direction: Direction,
    }

    /// The centre lines of a circle or hole. Seen from the side, they are its axis.
    "center-mark" CenterMark in MEASUREMENTS {
        /// The middle of the circle. Default the origin.
        center: Point,
        /// That of the circle, which the lines overrun a little. Default 1, or with `from` and `to`
        /// a small cross.
        radius: Number,
        /// The direction of the circle's axis. Default `"z"`.
        normal: Direction,
        /// One end of the axis of a hole or shaft, instead of `center` and `normal`.
        from: Point,
        /// The other end of the axis.
        to: Point,
        /// Instead of the other keys: the id of a circle, arc or cylinder.
        of: Text,
    }
}

impl Dimension {
    /// Starts with the key `of`, the id of a circle, arc or cylinder, in place of `points`.
    pub fn from_id<I>(id: impl ValueOf<Text, I>) -> Self {
        Self(Table::object("dimension")).of(id)
    }
}
