//! The types of solids and surfaces.

use crate::language::schema::families::object_types;
use crate::language::schema::keywords::public::*;
use crate::language::schema::kinds::*;
use crate::language::schema::subtables::{DataFile, Direction};

object_types! {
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

    /// A closed cylinder.
    "cylinder" Cylinder in SOLIDS {
        /// Default the origin.
        center: Point,
        /// Default 1.
        radius: Number,
        /// Along z, half above `center` and half below. Default 2.
        height: Number,
        /// The centre of one end, instead of `center` and `height`.
        from: Point,
        /// The centre of the other end.
        to: Point,
    }

    /// A closed cone.
    "cone" Cone in SOLIDS {
        /// Default the origin.
        center: Point,
        /// Default 1.
        radius: Number,
        /// Along z, half above `center` and half below, with the tip on top. Default 2.
        height: Number,
        /// The centre of its base, instead of `center` and `height`.
        from: Point,
        /// Its tip.
        to: Point,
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

    /// A solid arrow.
    "arrow" SolidArrow(
        /// Its tip.
        to: Point,
    ) in SOLIDS {
        /// The centre of its tail. Default the origin.
        from: Point,
        /// That of the shaft, to which the head is in proportion. Default a fortieth of its length.
        radius: Number,
    }

    /// A Platonic solid, or the convex hull of points.
    "polyhedron" Polyhedron in SOLIDS {
        /// Which Platonic solid it is.
        name: PlatonicSolid,
        /// Default the origin.
        center: Point,
        /// The distance of its corners from `center`. Default 1.
        radius: Number,
        /// The points that it encloses, instead of `name`.
        #[cost(Points)]
        points: PointList,
    }

    /// A square or rectangular piece of a plane.
    "plane" Plane in SOLIDS {
        /// Default the origin.
        center: Point,
        /// The direction that it faces. Default `"z"`.
        normal: Direction,
        /// Its sides, which run as the axes of an `ellipse` do. Default 2.
        size: OneOrTwo<Number>,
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

    /// The surface that a curve sweeps as it turns. A closed plane curve that turns part of the way
    /// gets caps.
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
    /// caps, with holes where the `fill_rule` of a path leaves them.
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
}
