//! A software rasterizer for figures.
#![allow(dead_code, unused_imports)]

mod camera;
mod color;
pub mod compare;
pub mod curve;
mod drawing;
mod encode;
mod error;
mod expr;
mod geometry;
mod input;
mod limits;
mod pixel;
mod raster;
pub mod suite;
mod surface;
#[cfg(test)]
mod testing;
mod text;
mod trace;
mod vector;

pub use error::{Diagnostic, Error, Result};
pub use glam::DVec3;
