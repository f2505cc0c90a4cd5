//! Surfaces against their analytic areas, volumes, normals and outlines.

mod corners;
mod formulas;
mod lines;
mod measures;
mod meshes;
mod patches;
mod ridges;
mod singularities;
mod solids;
mod sweeps;
