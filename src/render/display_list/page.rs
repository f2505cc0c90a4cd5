//! The page and its layers.

use glam::{DVec2, UVec2};

use super::marks::Marks;
use super::projected_mesh::MeshGroup;
use crate::base::Rect;
use crate::base::color::Color;

/// A page, and the layers that are painted on it in order.
#[derive(Clone, Debug)]
pub struct DisplayList {
    /// The size in pixels.
    pub size: UVec2,
    /// The size on paper. `size` is this at some resolution, rounded.
    pub inches: DVec2,
    pub background: Color,
    /// Without antialiasing, a pixel is painted in full if its centre is covered, and otherwise not
    /// at all.
    pub antialias: bool,
    pub title: Option<String>,
    pub description: Option<String>,
    pub layers: Vec<Layer>,
}

#[derive(Clone, Debug)]
pub struct Layer {
    /// The clip rectangle. Its sides are whole numbers, within the page.
    pub clip: Rect,
    pub content: LayerContent,
}

#[derive(Clone, Debug)]
pub enum LayerContent {
    Marks(Marks),
    Surfaces(MeshGroup),
    /// Content that is also clipped to the circle within `bounds`.
    RoundClip {
        bounds: Rect,
        content: Box<LayerContent>,
    },
    /// Another display list, rasterized, with each pixel enlarged to a square of side `zoom`. The
    /// two pages share their bottom-left corner.
    Magnified {
        display_list: Box<DisplayList>,
        zoom: u32,
    },
}
