//! Which parts of a stroke are seen, and which of two strokes is on top.
//!
//! A depth buffer cannot do this for lines: a stroke has width on the page but none in space, so
//! any bias either eats a line that lies on a surface or lets a hidden one through. Here a stroke's
//! centre line is cut, analytically, into runs that are seen or hidden, and each run is later drawn
//! at its full width. Pixels and vector files are both made from these same runs.

mod classify;
mod coincident;
mod contact;
mod grid;
mod halo;
mod hidden_lines;
mod paint_order;
mod polyline;
mod screen_triangle;
mod segment;
mod stroke_run;
#[cfg(test)]
mod tests;

pub use classify::Visibility;
pub use coincident::drop_coincident_hidden;
pub use halo::cut_halos;
pub use hidden_lines::{HiddenLineCutter, Occluder, OcclusionQuery};
pub use paint_order::sort_for_painting;
pub use polyline::DepthPolyline;
pub use stroke_run::StrokeRun;
