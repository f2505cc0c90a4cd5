//! The types of text and measurements.

use crate::language::schema::families::object_types;
use crate::language::schema::keywords::public::*;
use crate::language::schema::kinds::*;
use crate::language::schema::subtables::Direction;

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

    /// A dimension line, with extension lines.
    "dimension" Dimension(
        /// The two points that it measures between.
        #[cost(Points)]
        points: PointList,
    ) in MEASUREMENTS {
        /// Default: their distance.
        #[cost(Text)]
        text: Text,
        /// How far it stands to the left, as seen going from the first point to the second. Default
        /// 24.
        offset: Length,
        /// The direction of the extension lines in space. Default: perpendicular to the line on the
        /// page.
        direction: Direction,
    }

    /// The centre lines of a circle or hole.
    "center-mark" CenterMark in MEASUREMENTS {
        /// Default the origin.
        center: Point,
    }
}
