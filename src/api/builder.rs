//! Typed builders for scenes.
//!
//! There is a builder for each object type and each table of a scene file, and it has a method for
//! each key. The required keys are the arguments of `new`.
//!
//! ```
//! use kampyle::DVec3;
//! use kampyle::builder::*;
//!
//! let ring = Torus::new().radius(2).tube_radius(0.4).fill("gold");
//! let axis = Line::new([-DVec3::Z, DVec3::Z]).dash(DashPattern::DashDot).width("0.3mm");
//! let scene = SceneBuilder::new()
//!     .canvas(Canvas::new().size([400, 300]))
//!     .camera(Camera::new().view(NamedView::Isometric))
//!     .object(ring)
//!     .object(axis)
//!     .build()?;
//! assert_eq!(scene.render().dimensions(), (400, 300));
//! # Ok::<(), kampyle::Error>(())
//! ```
//!
//! Keys that many objects share are methods of the traits [`Styled`], [`SceneObject`],
//! [`CurveObject`] and [`SolidObject`].
//!
//! # Values
//!
//! A method's signature names the [`kind`] of value that it takes, and each kind accepts several
//! Rust types. A string can stand for a number or a point, as an expression. Lists of points,
//! numbers, faces and heights become an [`Array`](crate::Array), and never pass through text.
//!
//! ```
//! use kampyle::DVec3;
//! use kampyle::builder::*;
//!
//! let vertices = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
//! let faces: &[[u32; 3]] = &[[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
//! let copies = Mesh::new()
//!     .vertices(&vertices)
//!     .faces(faces)
//!     .repeat(("i", [0, 2]))
//!     .transform(Transform::new().translate(("2 * i", 0)));
//! let scene = SceneBuilder::new().object(copies).build()?;
//! assert_eq!(scene.objects()[2].bounds.unwrap()[1], DVec3::new(5.0, 1.0, 1.0));
//! # Ok::<(), kampyle::Error>(())
//! ```
//!
//! # What is checked when
//!
//! The compiler refuses a key that the type does not have,
//!
//! ```compile_fail,E0599
//! # use kampyle::builder::*;
//! Sphere::new().tube_radius(0.4);
//! ```
//!
//! a value of the wrong kind,
//!
//! ```compile_fail,E0277
//! # use kampyle::builder::*;
//! Sphere::new().center(1.0);
//! ```
//!
//! and a missing required key.
//!
//! ```compile_fail,E0061
//! # use kampyle::builder::*;
//! Bezier::new();
//! ```
//!
//! The values themselves, and the keys that exclude each other, are checked by
//! [`SceneBuilder::build`], with the same messages as for a scene file.

use super::loader::Loader;
use super::scene::Scene;
use crate::base::error::Result;
pub use crate::language::schema::document::{
    Animation, Camera, Canvas, Light, Panel, Rectangle, SceneBuilder, TestTolerance, ViewAngles,
    Zoom,
};
pub use crate::language::schema::families::{CurveObject, SceneObject, SolidObject};
pub use crate::language::schema::keywords::public::*;
// A glob, so that a newly declared type is exported. The module's other items are not `pub`.
pub use crate::language::schema::objects::*;
pub use crate::language::schema::style::*;
pub use crate::language::schema::subtables::*;
pub use crate::language::schema::{Coordinates, Scalar, ValueOf};

/// The kinds of value that keys hold, each with the Rust types that it accepts.
///
/// These types have no values. They appear in the signatures of the builders' methods, where
/// `impl ValueOf<Length, I>` stands for any Rust value that can be a length.
pub mod kind {
    pub use crate::language::schema::kinds::*;
}

impl SceneBuilder {
    /// Checks the scene and makes it ready to draw.
    ///
    /// To override settings or to supply files, pass `builder.as_ref()` to [`Loader::build`].
    pub fn build(&self) -> Result<Scene> {
        Loader::new().build(self.as_ref())
    }
}
