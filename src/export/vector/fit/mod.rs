//! Curve fitting: converts polylines back to lines and cubic Bezier curves.
//!
//! Hidden-line removal works on flattened curves, and silhouettes only ever exist as polylines. So
//! the original curves are not carried through the pipeline. Instead, each polyline is simplified,
//! split at its corners, and fitted greedily with cubics that stay within about 0.05 px of it. The
//! cubics share their tangents (G1 continuity) everywhere but at corners.

mod cubic;
mod path;
mod simplify;
#[cfg(test)]
mod tests;

pub use path::{polygons, polyline};
