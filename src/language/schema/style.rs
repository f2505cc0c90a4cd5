//! The style keys, which every object takes and which groups pass on to their children.

use super::key::{Key, KeySet, ValueKind};
use super::keywords::public::*;
use super::kinds::*;
use super::macros::{Builder, builder, shared_keys, tables};
use super::value_of::ValueOf;
use crate::language::syntax::{Table, Value};

/// Declares the style keys in groups. The keys of one group affect the same types of object.
macro_rules! style_keys {
    ($($group:ident { $($keys:tt)* })*) => {
        shared_keys! {
            /// The style keys, which every object and every named [`Style`] takes.
            ///
            /// A key that has no effect on an object, such as `font_size` on a sphere, gives a
            /// warning.
            trait Styled: Builder, keys StyleKeys { $($($keys)*)* }
        }

        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(crate) enum StyleGroup {
            $($group,)*
        }

        /// Each group, with how many keys of [`StyleKeys`] it has.
        const GROUP_SIZES: &[(StyleGroup, usize)] =
            &[$((StyleGroup::$group, count_keys!($($keys)*)),)*];
    };
}

macro_rules! count_keys {
    ($($(#[$attribute:meta])+ $key:ident: $kind:ty,)*) => {
        [$(stringify!($key)),*].len()
    };
}

style_keys! {
    Paint {
        /// The colour of lines, `"none"`, or `"palette"` for the next colour of the canvas's
        /// palette. Default black; a filled shape has no outline unless it is given one.
        stroke: Color,
        /// From 0 to 1. Default 1.
        opacity: Number,
    }
    Fill {
        /// The colour of an area, solid, marker or text, `"none"` or `"palette"`. Open lines do not
        /// inherit it.
        fill: Color,
    }
    Area {
        /// Thin lines across a fill, the caps of `clip`, and the faces that a cutter with this key
        /// leaves: `true`, an angle on the page, or a table. With no angle, neighbours differ.
        hatch: Either<Flag, Either<Number, Hatch>>,
        /// Whether it hides or dashes the lines behind it. By default it does if it is opaque.
        occludes: Flag,
    }
    Pen {
        /// The width of lines. Default 1.5.
        width: Length,
        /// The ends of lines and dashes.
        cap: LineCap,
        /// The corners of lines. A mitre longer than four widths becomes a bevel.
        join: LineJoin,
        /// Lengths that are drawn and skipped in turn, or a pattern that scales with `width`.
        dash: Either<DashPattern, List<Length>>,
    }
    Depth {
        /// How a line, marker or text behind an opaque surface is drawn. Text defaults to
        /// `"show"`; `"dashed"` makes markers and text faint.
        hidden: HiddenStyle,
    }
    Halo {
        /// A gap of this length on each side, cut from strokes that pass behind this one.
        halo: Length,
    }
    Arrow {
        /// Which ends of a line have an arrowhead.
        arrow: ArrowEnds,
        /// The shape of the arrowheads.
        arrow_head: ArrowHead,
        /// The length of the arrowheads. Default 6 plus three widths.
        arrow_size: Length,
    }
    Solid {
        /// How a solid is lit. Creases stay sharp; `"none"` gives exactly the colour of `fill`.
        shading: Shading,
        /// The lines of a solid: `"feature"` is silhouettes, creases and borders, and `"all"` is
        /// the edges of its faces.
        edges: EdgeSelection,
        /// The angle, from 0 to 180 degrees, from which faces meet in an edge, for lines and
        /// shading alike. By default it is 35, and less between flat faces.
        crease: Number,
        /// The colour of the other side: under a graph, or inside a solid. `"none"` leaves it out.
        back_fill: Color,
    }
    Font {
        /// `"sans"` (default), `"serif"`, or the path of a TrueType or OpenType file.
        font: FilePath,
        /// The size of text. Default 15.
        font_size: Length,
        /// Bold text and maths.
        bold: Flag,
        /// Italic text.
        italic: Flag,
    }
    Backing {
        /// A background that keeps text legible over lines: a colour, or `true` for the canvas's.
        backing: Either<Flag, Color>,
    }
}

tables! {
    /// The lines of a `hatch`.
    Hatch {
        /// Degrees, counter-clockwise from the horizontal of the page. By default 45, or another
        /// angle where a neighbour has that or the outline runs along it.
        angle: Number,
        /// The distance between lines on the page, at least 1. Default 8.
        spacing: Length,
    }
}

impl StyleGroup {
    /// Each group with its keys.
    pub(crate) fn all() -> impl Iterator<Item = (Self, &'static [Key])> {
        let mut rest = StyleKeys::KEY_LIST;
        GROUP_SIZES.iter().filter_map(move |&(group, size)| Some((group, rest.split_off(..size)?)))
    }
}

builder! {
    /// A named set of style keys, for [`SceneBuilder::style`](crate::builder::SceneBuilder::style).
    Style from Table::new(), () {}
}

impl Styled for Style {}

impl Kind for Style {
    const KIND: ValueKind = ValueKind::Style;
}

impl ValueOf<Self> for Style {
    fn into_value(self) -> Value {
        self.into()
    }
}
