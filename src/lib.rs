//! A software rasterizer for figures, with correct occlusion, TeX labels and the same bytes on
//! every machine.
//!
//! ```
//! let text = r#"object = [{ type = "bezier", points = [[0, 0], [2, 2], [6, 4], [8, 2]] }]"#;
//! let scene: kampyle::Scene = text.parse()?;
//! let image: kampyle::RgbaImage = scene.render();
//! # assert_eq!(image.dimensions(), (800, 600));
//! # Ok::<(), kampyle::Error>(())
//! ```
//!
//! - [`Scene`] draws to an image, or to a PNG, SVG, PDF or other file.
//! - [`Loader`] reads one with some settings overridden.
//! - [`builder`] makes one in code with typed keys, and [`Table`] with keys that are strings.
//! - A [`Resolver`] supplies the files that a scene reads, from the disk or from memory.
//! - [`curve`] is the mathematics of curves, with no scene or renderer.
//! - [`compare`] and [`suite`] are regression testing, of pictures and of models.
//!
//! Work is shared out on rayon's current pool. Turn off the default `cli` feature to leave out the
//! command line's dependencies.

mod api;
mod base;
pub mod compare;
mod export;
mod geometry;
mod import;
mod language;
mod layout;
mod render;
mod scene;
pub mod suite;
mod text;

pub use api::{
    Axis, Export, Format, Loader, ObjectInfo, RayHit, Scene, Size, Timings, View, builder,
};
pub use base::error::{Diagnostic, Error, Result, Severity};
// Only for the command line. They are not part of the public API.
#[doc(hidden)]
pub use base::Confinement;
#[doc(hidden)]
pub use export::image::{discard_unfinished, write_atomically};
pub use geometry::curve;
pub use geometry::mesh::Measures;
pub use glam::{DVec2, DVec3};
pub use image::RgbaImage;
pub use import::{DiskResolver, MemoryResolver, Resolver};
pub use language::schema::keywords::Look;
pub use language::schema::schema;
pub use language::syntax::{Array, Table, Value};
pub use scene::Mode;
