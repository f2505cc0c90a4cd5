use std::sync::Arc;

use glam::DVec3;

use super::ink::Ink;
use crate::color::Color;
use crate::surface::{Edges, Surface};

/// A solid, a mesh or a surface.
#[derive(Clone, Debug)]
pub struct Solid {
    pub surface: Surface,
    /// Whether its triangles are given, by a file or by `samples`, and not made for each view.
    pub is_stored: bool,
    /// Without one it neither paints nor hides.
    pub coat: Option<Coat>,
    pub edges: Option<Edges>,
    /// Into how many strips lines of constant u, and of constant v, cut it.
    pub isolines: [usize; 2],
    /// For the edges and the isolines.
    pub ink: Option<Ink>,
}

#[derive(Clone, Debug)]
pub struct Coat {
    pub pigment: Pigment,
    pub opacity: f32,
    pub shading: Shading,
}

#[derive(Clone, Debug)]
pub enum Pigment {
    Even(Color),
    /// The colours that a model file gives.
    Own,
    Scale(ColorScale),
}

/// Colours by one coordinate.
#[derive(Clone, Debug)]
pub struct ColorScale {
    /// Evenly spaced over the `range`.
    pub colors: Arc<[Color]>,
    /// A point's value is its dot product with this, before any transform.
    pub axis: DVec3,
    /// Increasing.
    pub range: [f64; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shading {
    Smooth,
    Flat,
    None,
}
