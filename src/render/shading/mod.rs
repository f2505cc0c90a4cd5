//! The one shader: the colour of a point on a triangle, for pixels, strokes and vector output.

mod triangle_shader;

pub use triangle_shader::{Interpolants, TriangleShader};
