//! Annotations: angle marks, dimensions, centre marks, leaders and balloons. Their points are in
//! the scene, but their size is fixed on the page.
//!
//! Angles and plain dimensions each stand at a set distance from their own points. In a drawing,
//! `arrange` lays all annotations out together, among the `obstacles`:
//!
//! 1. Those whose place is given are drawn, and become obstacles too.
//! 2. Linear dimensions are stacked in `rows`, and `linear_text` finds a place on each line.
//! 3. `placement` moves whatever hangs on a `leader`, including most `radial` dimensions.

mod angle;
mod arrange;
mod center_mark;
mod convex;
mod edges;
mod leader;
mod linear;
mod linear_text;
mod obstacles;
mod placement;
mod plot_annotations;
mod projection;
mod radial;
mod rows;
mod viewed;

pub use plot_annotations::{DrawnAnnotations, annotations};
