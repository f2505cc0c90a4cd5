//! A picture ready to be painted: projected, clipped, and with visibility settled.
//!
//! The rasterizer and the vector exporters all start from a [`Drawing`], which is why they agree.
//! Coordinates are pixels from the bottom-left corner of the page, with y up, so the centre of a
//! pixel is at a half. They are finite, and geometry strays only a stroke's reach or a modest
//! guard band from the page. Only a label may lie anywhere.

mod clip;
mod gamma;
mod lighting;
mod marks;
mod material;
mod page;
mod pen;
mod projected_mesh;
#[cfg(test)]
mod tests;
mod vec3x8;

pub use clip::clip_mesh;
pub use lighting::{Light, LightSource, Lighting};
pub use marks::{
    FillMark, FillRule, LabelMark, Mark, Marks, PixelMark, PixelSpan, StrokeMark, StrokePolyline,
};
pub use material::{ShadingMaterial, SurfacePaint};
pub use page::{DisplayList, Layer, LayerContent};
pub use pen::{LineCap, LineJoin, Pen};
pub use projected_mesh::{MeshGroup, ProjectedMesh};
pub use vec3x8::Vec3x8;
