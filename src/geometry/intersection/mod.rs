//! Where surfaces and curves meet.
//!
//! Two surfaces are intersected face by face, where a *face* is a flat triangle or a smooth patch:
//!
//! - `face_set` covers each surface with coarse triangles. Two that are close give a seed.
//! - `face_pair` moves a seed onto both true faces by Newton's method. Where the faces are tangent,
//!   their curvatures tell a curve of contact from a crossing of two branches or an isolated point.
//! - `march` follows the curve from there by predictor-corrector steps, each a cubic.
//! - `assemble` joins the cubics of all pairs of faces into curves.
//!
//! `points` finds where a curve meets another curve or a surface, and `junction` the lines of a
//! drawing on which solids meet.

mod assemble;
mod budget;
mod chain;
mod cubic;
mod face_pair;
mod face_set;
mod findings;
mod implicit;
mod junction;
mod march;
mod patch;
mod points;
mod scaling;
mod spans;
mod surfaces;
#[cfg(test)]
mod tests;
mod tolerances;
mod triangle;

pub use budget::IntersectionBudget;
pub use face_set::PlacedSurface;
pub use findings::SurfaceIntersection;
pub use implicit::ImplicitBranch;
pub use junction::{Junction, JunctionSolid, find_junctions};
pub use points::{CurveIntersection, intersect_curves, intersect_curves_with_surfaces};
pub use surfaces::intersect_surfaces;
