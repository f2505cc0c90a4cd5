//! Hidden-line removal, halos, and the painting order of strokes.
//!
//! A depth buffer cannot do this for lines: a stroke has width on the page but none in space, so
//! any depth bias either erodes a line that lies on a surface or lets a hidden one through.
//! Instead, a stroke's centre line is cut analytically into visible and hidden runs, and each run
//! is later drawn at its full width. Raster and vector output use the same runs.
//!
//! - `tangency` first separates the meshes of surfaces that touch.
//! - `hidden_lines` cuts centre lines against triangles.
//! - `coincident` removes hidden runs that lie along visible ones.
//! - `overlapping_dashes` removes those that lie along other hidden ones.
//! - `halo` cuts gaps in runs that pass behind a haloed line.
//! - `paint_order` sorts runs so that the nearer is on top at each crossing.
//!
//! Points have x and y on the page and a depth z that increases toward the eye, all in pixels. A
//! position on a polyline is an arc length: the distance along it on the page, ignoring depth.

mod classify;
mod coincident;
mod contact;
mod grid;
mod halo;
mod hidden_lines;
mod overlapping_dashes;
mod paint_order;
mod polyline;
mod screen_triangle;
mod segment;
mod stroke_run;
mod tangency;
#[cfg(test)]
mod tests;
mod voxels;

pub use classify::Visibility;
pub use coincident::drop_coincident_hidden;
pub use halo::cut_halos;
pub use hidden_lines::{HiddenLineCutter, Occluder, OcclusionQuery};
pub use overlapping_dashes::drop_overlapping_dashes;
pub use paint_order::sort_for_painting;
pub use polyline::DepthPolyline;
pub use stroke_run::StrokeRun;
pub use tangency::separate_tangent_surfaces;
