//! The object types, and the keys of each. The keys in parentheses are required.

mod annotations;
mod curves;
mod groups;
mod guides;
mod solids;

pub use annotations::*;
pub use curves::*;
pub use groups::*;
pub use guides::*;
pub use solids::*;

use super::families::{ObjectKeys, TYPE_KEY, TypeFamily};
use super::key::{Key, KeySet};
use super::style::StyleKeys;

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

/// Lists the declared types, in the order of the manual.
macro_rules! object_kinds {
    ($($name:ident)*) => {
        /// A value of the key `type`. Readers match on it, so a type with no reader does not compile.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum ObjectKind {
            $($name,)*
        }

        pub(crate) const TYPES: &[ObjectType] = &[$(ObjectType {
            kind: ObjectKind::$name,
            name: $name::TYPE_NAME,
            doc: $name::DOC,
            keys: $name::KEY_LIST,
            family: $name::FAMILY,
        },)*];
    };
}

object_kinds! {
    Group
    Line Polygon Circle Ellipse EllipticArc SvgPath Bezier Hermite Spline Lagrange Newton BSpline
    Blend Function Parametric Implicit IntersectionCurve
    Points
    Cuboid Sphere Cylinder Cone Torus SolidArrow Polyhedron Plane Mesh Surface Patch
    Revolve Extrude Tube Union Difference Intersection
    Label Angle Dimension CenterMark
    Axes Legend ColorBar
}
