//! Which function reads each object type.

use super::object_reader::{ObjectReader, ObjectShapes};
use crate::geometry::boolean::Operation;
use crate::language::resolve::value_reader::ResolveResult;
use crate::language::schema::objects::ObjectKind;
use crate::scene::{Outline, Shape};

/// The function that reads the keys of one object type.
#[derive(Clone, Copy)]
pub enum TypeReader {
    /// For lines and curves. The keys of their family and their style are applied afterwards, so
    /// the same function can read the profile of a swept surface.
    Outline(fn(&ObjectReader) -> ResolveResult<Outline>),
    Shape(fn(&ObjectReader) -> ResolveResult<Shape>),
    /// For types that add other shapes to their own, such as labels.
    Composite(fn(&ObjectReader) -> ResolveResult<ObjectShapes>),
    /// For booleans, whose children the walker reads.
    Boolean(Operation),
}

impl TypeReader {
    /// Returns `None` for a group, which has no shape and is expanded by the walker.
    pub fn of(kind: ObjectKind) -> Option<Self> {
        Some(match kind {
            ObjectKind::Group => return None,
            ObjectKind::Union => Self::Boolean(Operation::Union),
            ObjectKind::Difference => Self::Boolean(Operation::Difference),
            ObjectKind::Intersection => Self::Boolean(Operation::Intersection),
            ObjectKind::Line => Self::Outline(|object| object.line()),
            ObjectKind::Polygon => Self::Outline(|object| object.polygon()),
            ObjectKind::Circle => Self::Outline(|object| object.circle()),
            ObjectKind::Ellipse => Self::Outline(|object| object.ellipse()),
            ObjectKind::EllipticArc => Self::Outline(|object| object.arc()),
            ObjectKind::SvgPath => Self::Outline(|object| object.path()),
            ObjectKind::Bezier => Self::Outline(|object| object.bezier()),
            ObjectKind::Hermite => Self::Outline(|object| object.hermite()),
            ObjectKind::Spline => Self::Outline(|object| object.spline()),
            ObjectKind::Lagrange => Self::Outline(|object| object.lagrange()),
            ObjectKind::Newton => Self::Outline(|object| object.newton()),
            ObjectKind::BSpline => Self::Outline(|object| object.bspline()),
            ObjectKind::Blend => Self::Outline(|object| object.blend()),
            ObjectKind::Function => Self::Outline(|object| object.function()),
            ObjectKind::Parametric => Self::Outline(|object| object.parametric()),
            ObjectKind::Implicit => Self::Outline(|object| object.implicit()),
            ObjectKind::IntersectionCurve => Self::Outline(|object| object.intersection_curve()),
            ObjectKind::Points => Self::Composite(|object| object.markers()),
            ObjectKind::Cuboid => Self::Shape(|object| object.cuboid()),
            ObjectKind::Sphere => Self::Shape(|object| object.sphere()),
            ObjectKind::Cylinder => Self::Shape(|object| object.cylinder()),
            ObjectKind::Cone => Self::Shape(|object| object.cone()),
            ObjectKind::Torus => Self::Shape(|object| object.torus()),
            ObjectKind::SolidArrow => Self::Shape(|object| object.solid_arrow()),
            ObjectKind::Polyhedron => Self::Shape(|object| object.polyhedron()),
            ObjectKind::Plane => Self::Shape(|object| object.plane()),
            ObjectKind::Mesh => Self::Composite(|object| object.mesh()),
            ObjectKind::Surface => Self::Shape(|object| object.surface()),
            ObjectKind::Patch => Self::Composite(|object| object.patch()),
            ObjectKind::Revolve => Self::Shape(|object| object.revolve()),
            ObjectKind::Extrude => Self::Shape(|object| object.extrude()),
            ObjectKind::Tube => Self::Shape(|object| object.tube()),
            ObjectKind::Label => Self::Shape(|object| object.text()),
            ObjectKind::Angle => Self::Shape(|object| object.angle()),
            ObjectKind::Dimension => Self::Shape(|object| object.dimension()),
            ObjectKind::CenterMark => Self::Composite(|object| object.center_mark()),
            ObjectKind::Axes => Self::Shape(|object| object.axes()),
            ObjectKind::Legend => Self::Shape(|object| object.legend()),
            ObjectKind::ColorBar => Self::Shape(|object| object.color_bar()),
        })
    }
}
