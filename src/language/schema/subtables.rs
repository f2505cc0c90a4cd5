//! The tables that stand inside objects.

use super::keywords::public::*;
use super::kinds::*;
use super::macros::tables;
use super::value_of::ValueOf;
use crate::language::syntax::Value;

/// A coordinate axis, or any vector that is not zero.
pub(super) type Direction = Either<AxisDirection, Point>;

/// The step between ticks, or a list of them.
pub(super) type Ticks = Either<Number, List<Either<Number, LabelledTick>>>;

/// Planes, or conditions on x, y and z.
pub(super) type Clips = OneOrList<Either<Text, ClipPlane>>;

tables! {
    /// One step of an object's `transform`. It takes one of `translate`, `scale`, `rotate`,
    /// `mirror`, `shear`, `matrix` and `project`.
    Transform {
        /// Moves by this vector.
        translate: Point,
        /// One factor, or one for each axis.
        scale: NumberOrPoint,
        /// Degrees, counter-clockwise as seen from the tip of `axis`.
        rotate: Number,
        /// The axis of `rotate`. Default `"z"`.
        axis: Direction,
        /// Reflects in a plane, or across an axis of the xy plane.
        mirror: Mirror,
        /// Adds multiples of coordinates to others.
        shear: Shear,
        /// The rows of a matrix in homogeneous form: 3×3 for the plane, 4×4 for space. It may be
        /// projective.
        matrix: Matrix,
        /// Flattens onto a plane, as a shadow is.
        project: PlaneProjection,
        /// The point that the step leaves in place. Default the origin.
        about: Point,
    }

    /// A projection onto a plane. It takes one of `from` and `direction`.
    PlaneProjection {
        /// The point from which the rays start.
        from: Point,
        /// The direction of parallel rays.
        direction: Direction,
        /// A point of the plane. Default the origin.
        at: Point,
        /// Perpendicular to the plane. Default `"z"`.
        normal: Direction,
    }

    /// A plane that cuts an object.
    ClipPlane(
        /// Points to the side that is removed.
        normal: Direction,
    ) {
        /// A point of the plane. Default the origin.
        at: Point,
        /// The colour of the caps on closed solids. Default their own.
        fill: Color,
    }

    /// The factors of a shear.
    Shear {
        /// x += a·y
        xy: Number,
        /// x += a·z
        xz: Number,
        /// y += a·x
        yx: Number,
        /// y += a·z
        yz: Number,
        /// z += a·x
        zx: Number,
        /// z += a·y
        zy: Number,
    }

    /// Points or heights in a text file.
    DataFile(
        /// A CSV, TSV or space-separated file.
        file: FilePath,
    ) {
        /// Two or three columns, by heading or by number from 1.
        columns: List<Column>,
        /// What separates the cells. Default: detected from the file.
        delimiter: Text,
        /// `"."` or `","`. Default: detected from the file.
        decimal: Text,
        /// The file's encoding, such as `"windows-1252"`. Default: detected from the file.
        encoding: Text,
        /// Whether a row of names stands above the data. Default: detected from the file.
        header: Flag,
        /// Whether a line that starts with `#`, `%` or `//` is skipped. Default: true, with a
        /// warning if it looks like data.
        comments: Flag,
        /// Whether the first column labels the rows, as R's row names and pandas' index do, and is
        /// not data. Default: detected from the file.
        row_names: Flag,
        /// If false, a blank row breaks a line, as in gnuplot, and a row of empty cells in a matrix
        /// is a row of holes. Default: true, with a warning if it looks like a gap.
        skip_blank_rows: Flag,
        /// How many lines to skip at the top, for a title that looks like data.
        skip: Integer,
    }

    /// The constructions of `show` that take a number.
    ShowOptions {
        /// De Casteljau's or de Boor's construction at this parameter.
        construction: Number,
        /// The two halves of the Bezier piece that is cut at this parameter.
        split: Number,
        /// The derivatives at the knots, times this. By default they reach the Bezier control
        /// points.
        tangents: Number,
        /// A curvature comb whose teeth are the curvature times this.
        comb: Number,
    }

    /// The ticks of each axis.
    AxisTicks {
        /// A step, or a list of values or `[value, "label"]` pairs.
        x: Ticks,
        /// As for x.
        y: Ticks,
        /// As for x.
        z: Ticks,
    }
}

impl ValueOf<PointList> for DataFile {
    fn into_value(self) -> Value {
        self.into()
    }
}

impl ValueOf<Variable> for DataFile {
    fn into_value(self) -> Value {
        self.into()
    }
}
