//! The mathematics of expressions, curves, cameras, meshes and surfaces. Nothing here knows of
//! files, scenes or pixels.

pub mod boolean;
pub mod bvh;
pub mod camera;
pub mod curve;
pub mod distance;
pub mod expr;
pub mod intersection;
pub mod mesh;
pub mod projective;
pub mod region;
pub mod sampling;
pub mod section;
pub mod surface;
