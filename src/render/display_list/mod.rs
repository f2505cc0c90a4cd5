//! The display list: a page that is ready to paint, already projected and clipped, with hidden
//! lines removed.
//!
//! The rasterizer and the vector exporters all start from a [`DisplayList`], which is why they
//! agree. Coordinates are pixels from the bottom-left corner of the page, with y up, so pixel
//! centres are at half-integers. All coordinates are finite. Geometry extends beyond the page by at
//! most a stroke's outset or a guard band; only a label may lie anywhere.

mod lights;
mod marks;
mod material;
mod page;
mod pen;
mod projected_mesh;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;

pub use lights::{Light, LightSource, Lighting};
pub use marks::{
    FillMark, FillRule, LabelMark, Mark, Marks, PixelMark, PixelSpan, StrokeMark, StrokePolyline,
};
pub use material::{ShadingMaterial, SurfacePaint};
pub use page::{DisplayList, Layer, LayerContent};
pub use pen::{LineCap, LineJoin, Pen};
pub use projected_mesh::{MeshGroup, NormalSource, ProjectedMesh};
