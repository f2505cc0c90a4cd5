//! From a display list to pixels. Nothing here knows of scenes or files.
//!
//! - [`display_list`] is a page that is ready to paint.
//! - [`shading`] gives the colour of a point on a triangle, for raster and vector output alike.
//! - [`visibility`] cuts strokes into visible and hidden runs, and orders them.
//! - [`bresenham`] has the integer routines of pixel mode.
//! - [`raster`] scan-converts a display list.

pub mod bresenham;
pub mod display_list;
pub mod raster;
pub mod shading;
pub mod visibility;
