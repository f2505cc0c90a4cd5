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
}
