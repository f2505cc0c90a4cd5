use glam::{DVec2, UVec2};

use super::marks::Marks;
use super::projected_mesh::MeshGroup;
use crate::base::Rect;
use crate::base::color::Color;

/// A page, and the layers that are painted on it in order.
#[derive(Clone, Debug)]
pub struct DisplayList {
    /// In pixels.
    pub size: UVec2,
    /// The size on paper, which `size` is a rounding of.
    pub inches: DVec2,
    pub background: Color,
    /// If not, a pixel is painted wholly or not at all, as its centre is covered.
    pub antialias: bool,
    pub title: Option<String>,
    pub description: Option<String>,
    pub layers: Vec<Layer>,
}

#[derive(Clone, Debug)]
pub struct Layer {
    /// Nothing is painted outside this. Its sides are whole numbers, within the page.
    pub clip: Rect,
    pub content: LayerContent,
}

#[derive(Clone, Debug)]
pub enum LayerContent {
    Marks(Marks),
    Surfaces(MeshGroup),
    /// The pixels of another drawing, each as a square of `zoom` pixels a side. The two pages
    /// share their bottom-left corner.
    Magnified {
        display_list: Box<DisplayList>,
        zoom: u32,
    },
}
