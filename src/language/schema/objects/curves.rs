//! The types of lines, curves and markers.

use crate::language::schema::families::object_types;
use crate::language::schema::keywords::public::*;
use crate::language::schema::kinds::*;
use crate::language::schema::subtables::Direction;

object_types! {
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

    /// The lines on which two surfaces meet.
    "intersection-curve" IntersectionCurve(
        /// The ids of two surfaces, solids, planes or filled flat shapes.
        of: Pair<Text>,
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
}
