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
//! - [`Loader`] reads one with some settings overridden, and [`Table`] builds one in code.
//! - [`curve`] is the mathematics of curves, with no scene or renderer.
//! - [`compare`] and [`suite`] are picture regression testing.
//!
//! Work is shared out on rayon's current pool. Turn off the default `cli` feature to leave out the
//! command line's dependencies.

mod api;
mod camera;
mod color;
pub mod compare;
mod crew;
pub mod curve;
mod document;
mod drawing;
mod encode;
mod error;
mod expr;
mod figure;
mod format;
mod geometry;
mod input;
mod limits;
mod parse;
mod pixel;
mod raster;
mod relay;
mod scene;
pub mod suite;
mod surface;
#[cfg(test)]
mod testing;
mod text;
mod trace;
mod vector;
mod visibility;

pub use api::{Axis, Export, Format, Loader, ObjectInfo, Scene, Size, Table, Timings, Value, View};
// For the command line alone, and no part of the promise.
#[doc(hidden)]
pub use encode::{discard_unfinished, write_atomically};
pub use error::{Diagnostic, Error, Result};
pub use format::schema;
pub use format::words::Look;
pub use glam::DVec3;
pub use image::RgbaImage;
pub use scene::Mode;
