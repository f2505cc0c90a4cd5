//! The object types that hold other objects.

use crate::language::schema::families::object_types;
use crate::language::schema::kinds::*;

object_types! {
    /// Objects that share a style and a transform.
    "group" Group in GROUPS {
        /// The children.
        #[cost(Children)]
        object: Many<AnyObject>,
    }

    /// One solid that is all of its children.
    "union" Union in SOLIDS {
        /// The children: closed solids, groups of them, or further booleans.
        #[cost(Children)]
        object: Many<AnyObject>,
    }

    /// One solid that is its first child less the others.
    "difference" Difference in SOLIDS {
        /// The children: closed solids, groups of them, or further booleans.
        #[cost(Children)]
        object: Many<AnyObject>,
    }

    /// One solid that is what all its children share.
    "intersection" Intersection in SOLIDS {
        /// The children: closed solids, groups of them, or further booleans.
        #[cost(Children)]
        object: Many<AnyObject>,
    }
}
