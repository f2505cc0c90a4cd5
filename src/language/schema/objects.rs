//! The object types, and the keys of each. The keys in parentheses are required.

use super::families::{ObjectKeys, TYPE_KEY, TypeFamily, object_types};
use super::key::{Key, KeySet};
use super::keywords::public::*;
use super::kinds::*;
use super::style::StyleKeys;
use super::subtables::{AxisTicks, DataFile, Direction, Ticks};

/// The description of one object type.
pub(crate) struct ObjectType {
    pub kind: ObjectKind,
    /// The value of `type` that selects it.
    pub name: &'static str,
    pub doc: &'static str,
    /// The keys that are particular to it. [`Self::all_keys`] adds the shared ones.
    pub keys: &'static [Key],
    pub family: &'static TypeFamily,
}

impl ObjectType {
    /// The type with this name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        TYPES.iter().find(|object_type| object_type.name.eq_ignore_ascii_case(name))
    }

    /// The keys that other families of types do not take.
    pub fn own_keys(&self) -> impl Iterator<Item = &'static Key> + use<> {
        self.keys.iter().chain(self.family.keys)
    }

    /// Every key that an object of this type accepts, in several lists.
    pub fn all_keys(&self) -> [&'static [Key]; 5] {
        [self.keys, &[TYPE_KEY], ObjectKeys::KEY_LIST, StyleKeys::KEY_LIST, self.family.keys]
    }
}

object_types! {
    /// Objects that share a style and a transform.
    "group" Group in GROUPS {
        /// The children.
        #[cost(Children)]
        object: Many<AnyObject>,
    }

    /// A polyline. A gap in its points, such as an empty cell of a table, breaks it.
    "line" Line(
        /// The points that it passes through.
        #[cost(Points)]
        points: PointList,
    ) in CURVES {}

    /// A closed polyline, which may be concave.
    "polygon" Polygon(
        /// The points that it passes through.
        #[cost(Points)]
        points: PointList,
    ) in CURVES {}

    /// A circle. Its parameter is the angle in degrees.
    "circle" Circle in CURVES {
        /// Default the origin.
        center: Point,
        /// Default 1.
        radius: Number,
        /// The direction that it faces. Default `"z"`.
        normal: Direction,
        /// The degrees at which it starts and ends.
        angles: Range,
    }

    /// An ellipse.
    "ellipse" Ellipse(
        /// The two semi-axes.
        radius: OneOrTwo<Number>,
    ) in CURVES {
        /// Default the origin.
        center: Point,
        /// The direction that it faces. Default `"z"`.
        normal: Direction,
        /// The degrees at which it starts and ends.
        angles: Range,
    }

    /// Part of a circle or ellipse. Filled, it is a sector.
    "arc" EllipticArc(
        /// The degrees at which it starts and ends.
        angles: Range,
    ) in CURVES {
        /// Default the origin.
        center: Point,
        /// One radius or two. Default 1.
        radius: OneOrTwo<Number>,
        /// The direction that it faces. Default `"z"`.
        normal: Direction,
    }

    /// An SVG path, with y up.
    "path" SvgPath(
        /// The path data.
        #[cost(PathData)]
        d: Text,
    ) in CURVES {}

    /// A Bezier curve of any degree.
    "bezier" Bezier(
        /// The control points.
        #[cost(Points)]
        points: PointList,
    ) in CURVES {
        /// Makes it piecewise, with one unit of parameter for each piece.
        degree: Integer,
        /// A positive weight for each control point.
        weights: Numbers,
        /// The parameters at its start and end.
        domain: Range,
    }

    /// Cubic pieces through points, with given or estimated tangents.
    "hermite" Hermite(
        /// The points that it passes through.
        #[cost(Points)]
        points: PointList,
    ) in CURVES {
        /// The parameter of each point. `"x"` gives y = p(x).
        knots: Either<KnotRule, Numbers>,
        /// A rule, or the derivative at each point.
        tangents: Either<TangentRule, PointList>,
        /// The derivatives at the two ends.
        end_tangents: Either<EndTangentRule, Pair<Point>>,
    }

    /// The C² cubic spline through points.
    "spline" Spline(
        /// The points that it passes through.
        #[cost(Points)]
        points: PointList,
    ) in CURVES {
        /// The parameter of each point. `"x"` gives y = p(x).
        knots: Either<KnotRule, Numbers>,
        /// The end conditions. `end_tangents` alone means `"clamped"`.
        ends: EndCondition,
        /// The derivatives at the two ends.
        end_tangents: Either<EndTangentRule, Pair<Point>>,
    }

    /// The interpolating polynomial through points, in barycentric form.
    "lagrange" Lagrange(
        /// The points that it passes through.
        #[cost(Points)]
        points: PointList,
    ) in CURVES {
        /// The parameter of each point. `"x"`, the default, gives y = p(x).
        knots: Either<KnotRule, Numbers>,
    }

    /// The interpolating polynomial through points, by divided differences.
    "newton" Newton(
        /// The points that it passes through.
        #[cost(Points)]
        points: PointList,
    ) in CURVES {
        /// The parameter of each point. `"x"` gives y = p(x).
        knots: Either<KnotRule, Numbers>,
    }

    /// A B-spline, or with weights a NURBS curve.
    "bspline" BSpline(
        /// The control points.
        #[cost(Points)]
        points: PointList,
    ) in CURVES {
        /// Default 3.
        degree: Integer,
        /// The full knot vector, or for a closed curve one period. Default: clamped and uniform
        /// from 0 to 1.
        knots: Numbers,
        /// A positive weight for each control point.
        weights: Numbers,
        /// Knots to insert, which adds control points and keeps the shape.
        insert: Numbers,
    }

    /// The Bezier curve of lowest degree that joins two curves.
    "blend" Blend(
        /// The id of the curve at whose end it starts.
        from: Text,
        /// The id of the curve at whose start it ends.
        to: Text,
    ) in CURVES {
        /// How many derivatives agree at each end. Default 1.
        continuity: OneOrTwo<Integer>,
        /// The parameters at its start and end.
        domain: Range,
    }

    /// The graph of a formula. Filled, it is the area down to the x axis.
    "function" Function(
        /// An expression in x.
        y: Number,
        /// The range of x.
        x: Range,
    ) in CURVES {}

    /// A curve whose coordinates are formulas.
    "parametric" Parametric(
        /// An expression in t.
        x: Number,
        /// An expression in t.
        y: Number,
        /// The range of t.
        t: Range,
    ) in CURVES {
        /// An expression in t. Default 0.
        z: Number,
    }

    /// The curve on which a formula passes through 0.
    "implicit" Implicit(
        /// An expression in x and y.
        f: Number,
        /// The range of x.
        x: Range,
        /// The range of y.
        y: Range,
    ) in CURVES {}

    /// A marker at each point, in `fill` or else `stroke`. With both it is outlined.
    "points" Points(
        /// Where the markers are.
        #[cost(Points)]
        points: PointList,
    ) in MARKERS {
        /// Their shape.
        marker: MarkerShape,
        /// Their diameter. Default 6, or 1 in pixel mode.
        size: Length,
        /// Labels for the points, placed clear of whatever else is drawn: a list, or a letter such
        /// as `"P"` for P₀, P₁, ...
        #[cost(PointLabels)]
        labels: OneOrList<Text>,
        /// Its name in the legend.
        legend: Text,
    }

    /// A box.
    "box" Cuboid in SOLIDS {
        /// Default the origin.
        center: Point,
        /// Its sides. Default 1.
        size: NumberOrPoint,
    }

    /// A sphere.
    "sphere" Sphere in SOLIDS {
        /// Default the origin.
        center: Point,
        /// Default 1.
        radius: Number,
    }

    /// A closed cylinder along z.
    "cylinder" Cylinder in SOLIDS {
        /// Default the origin.
        center: Point,
        /// Default 1.
        radius: Number,
        /// Along z, half above `center` and half below. Default 2.
        height: Number,
    }

    /// A closed cone that points along z.
    "cone" Cone in SOLIDS {
        /// Default the origin.
        center: Point,
        /// Default 1.
        radius: Number,
        /// Along z, half above `center` and half below. Default 2.
        height: Number,
    }

    /// A ring about z.
    "torus" Torus in SOLIDS {
        /// Default the origin.
        center: Point,
        /// Default 1.
        radius: Number,
        /// Default a quarter of `radius`.
        tube_radius: Number,
    }

    /// A model file, or faces written in place.
    "mesh" Mesh in SOLIDS {
        /// An OBJ, STL, PLY, glTF or GLB file. Its colours show unless `fill` is given.
        #[cost(Model)]
        file: FilePath,
        /// Instead of `file`.
        vertices: PointList,
        /// Each is a list of three or more vertices, counted from 0.
        #[cost(Faces)]
        faces: Faces,
    }

    /// z = f(x, y), a parametric surface, or a grid of heights.
    "surface" Surface in SOLIDS {
        /// A range, or an expression in u and v.
        x: OneOrTwo<Number>,
        /// A range, or an expression in u and v.
        y: OneOrTwo<Number>,
        /// An expression in x and y, or in u and v.
        z: Number,
        /// The range of u.
        u: Range,
        /// The range of v.
        v: Range,
        /// A fixed grid of this many points each way. Default: as many as the view needs.
        #[cost(Samples)]
        samples: OneOrTwo<Integer>,
        /// Instead of `z`: a file with a matrix of heights or with three columns that fill a grid,
        /// or rows of heights written in place. The first row is at the start of `y`.
        #[cost(Heights)]
        heights: Either<DataFile, Rows>,
    }

    /// A Bezier, B-spline or NURBS patch.
    "patch" Patch in SOLIDS {
        /// The rows of control points.
        #[cost(Points)]
        points: List<PointList>,
        /// Instead of `points`: Bezier patches in a `.bpt` file.
        file: FilePath,
        /// Makes it a B-spline: the degree from row to row (u), and along a row (v).
        degree: OneOrTwo<Integer>,
        /// One full knot vector for both directions, or one for u and one for v.
        knots: OneOrTwo<Numbers>,
        /// A positive weight for each control point.
        weights: List<Numbers>,
        /// Constructions to draw with it.
        show: OneOrList<ShowWithPatch>,
    }

    /// The surface that a curve sweeps as it turns.
    "revolve" Revolve in SOLIDS {
        /// The id of a curve, or a curve written in place, which is not itself drawn.
        curve: Either<Text, AnyObject>,
        /// A polyline, instead of `curve`.
        #[cost(Points)]
        points: PointList,
        /// By default a plane curve's x is the radius and its y the height along z, and any other
        /// curve turns about z.
        axis: Direction,
        /// A point on the axis. Default the origin.
        about: Point,
        /// The degrees at which it starts and ends.
        angles: Range,
    }

    /// The surface that a curve sweeps as it moves in a straight line. A closed plane curve gets
    /// caps.
    "extrude" Extrude in SOLIDS {
        /// The id of a curve, or a curve written in place, which is not itself drawn.
        curve: Either<Text, AnyObject>,
        /// A polyline, instead of `curve`.
        #[cost(Points)]
        points: PointList,
        /// A height along z, or a vector. Default 1.
        by: NumberOrPoint,
    }

    /// A round tube along a curve.
    "tube" Tube in SOLIDS {
        /// The id of a curve, or a curve written in place, which is not itself drawn.
        curve: Either<Text, AnyObject>,
        /// A polyline, instead of `curve`.
        #[cost(Points)]
        points: PointList,
        /// Default 0.1.
        radius: Number,
    }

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

    /// The axes of a plot, in 2D or 3D to suit the view.
    "axes" Axes in AXES {
        /// A box round the plot, or arrows through the origin.
        frame: AxesStyle,
        /// The titles of x, y and z.
        labels: List<Text>,
        /// Drawn above the plot.
        title: Text,
        /// The range of x. Objects are clipped to it, except by 3D axes through the origin.
        /// Default: that of what the other ranges leave of the objects.
        x: Range,
        /// As for x.
        y: Range,
        /// As for x.
        z: Range,
        /// `false` for none. Default: round numbers, as many as fit.
        ticks: Either<Flag, AxisTicks>,
        /// Lines at the ticks. Default: only in a 3D box.
        grid: Either<Flag, Color>,
    }

    /// A box that names the objects. One is added whenever an object has a `legend` name.
    "legend" Legend in LEGENDS {
        /// Names for the first objects that have none of their own.
        labels: List<Text>,
        /// `"auto"` is wherever it covers least.
        position: LegendPosition,
    }

    /// The scale of the first `colormap`, beside the plot.
    "colorbar" ColorBar in COLOR_BARS {
        /// Its title.
        label: Text,
        /// A step, or a list of values or `[value, "label"]` pairs.
        ticks: Ticks,
    }
}
