//! The front door of the library, which joins the stages into a pipeline.
//!
//! Whatever is public here is a promise, so the stages' own types stay behind it.

pub mod builder;
mod diff_picture;
mod export;
mod format;
mod format_limits;
mod info;
mod loader;
mod ray;
mod scene;
mod settings;
#[cfg(test)]
mod tests;

pub use export::{Export, Timings};
pub use format::Format;
pub use info::ObjectInfo;
pub use loader::Loader;
pub use ray::RayHit;
pub use scene::Scene;
pub use settings::{Axis, Size, View};
