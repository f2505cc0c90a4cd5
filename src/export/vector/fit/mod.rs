//! Polylines back to curves.
//!
//! Visibility is settled on flattened curves, and a silhouette never was anything else. So the
//! exporters do not carry Bezier curves through the pipeline, but fit new ones to what is left:
//! as few as stay within 0.05 px of the polyline, meeting smoothly except at its true corners.

mod cubic;
mod path;
mod simplify;
#[cfg(test)]
mod tests;

pub use path::{polygons, polyline};
