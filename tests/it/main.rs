//! Kampyle as its users meet it: through the public API, and through the binary.
//!
//! The topics are modules of one program because linking takes longer than running them. Each
//! expected answer is known another way: by a formula, by brute force, or from a second scene that
//! must look the same.

mod animation;
mod camera;
#[cfg(feature = "cli")]
mod cli;
mod compatibility;
mod curves;
mod depth;
mod gallery;
mod inputs;
mod labels;
mod layout;
mod manual;
mod oddities;
mod pixels;
mod strokes;
mod support;
mod vector;
