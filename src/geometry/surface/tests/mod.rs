//! Surfaces against their analytic areas, volumes, normals and outlines.

mod formulas;
mod lines;
mod measures;
mod meshes;
mod patches;
mod singularities;
mod solids;
mod sweeps;
