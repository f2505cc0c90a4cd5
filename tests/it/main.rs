//! Integration tests, which use only the public API and the binary.
//!
//! They are modules of one test program, because linking takes longer than running them. Every
//! expected result is derived independently: from a formula, by brute force, or from a second scene
//! that must look the same.

mod animation;
mod booleans;
mod builder;
mod camera;
#[cfg(feature = "cli")]
mod cli;
mod compatibility;
mod curves;
mod depth;
mod diagnostics;
mod dimensions;
mod faces;
mod features;
mod gallery;
mod inputs;
mod intersections;
mod labels;
mod layers;
mod layout;
mod manual;
mod modifiers;
mod oddities;
mod outlines;
mod pixels;
mod plots;
mod resolver;
mod sections;
mod shapes;
mod sheets;
mod solids;
mod strokes;
mod support;
mod undersampling;
mod vector;
