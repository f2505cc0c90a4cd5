//! The one shader: the colour of a point on a triangle, for pixels, strokes and vector output.

mod gamma;
mod lighting;
#[cfg(test)]
mod tests;
mod triangle_shader;
mod vec3x8;

pub use triangle_shader::{Interpolants, TriangleShader};
