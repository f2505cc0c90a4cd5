//! The size and settings of the page.

use glam::{DVec2, UVec2};

use crate::base::color::Color;

#[derive(Clone, Debug)]
pub struct Canvas {
    /// In CSS pixels.
    pub size: DVec2,
    pub dpi: f64,
    pub background: Color,
    pub mode: Mode,
    /// How many times each pixel is magnified.
    pub zoom: u32,
    /// The colour of the lines between zoomed pixels.
    pub grid_color: Option<Color>,
    /// The colour in which exact outlines are drawn over zoomed pixels.
    pub ideal_color: Option<Color>,
    /// Whether the page is cropped to what is drawn.
    pub trim: bool,
    pub margin: Option<f64>,
    /// The number of panels in a row.
    pub columns: Option<usize>,
    pub fit: Fit,
}

/// Which panels are fitted together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    /// Views of the same objects share a scale.
    Auto,
    /// All share a scale, and those with the same view a framing.
    Shared,
}

/// How shapes become pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// Edges are blended by how much of each pixel they cover.
    Smooth,
    /// Integer Bresenham routines, with no blended edge pixels.
    Pixel,
}

impl Canvas {
    /// CSS pixels per inch.
    pub const CSS_DPI: f64 = 96.0;

    /// Returns the number of pixels per CSS pixel, before any zoom.
    pub fn scale(&self) -> f64 {
        self.dpi / Self::CSS_DPI
    }

    pub fn is_opaque(&self) -> bool {
        self.background.alpha >= 1.0
    }

    /// Returns the background composited over white, for areas that must hide what is behind them.
    pub fn opaque_background(&self) -> Color {
        let rgb = Color::WHITE.rgb.lerp(self.background.rgb, self.background.alpha);
        Color { rgb, ..Color::WHITE }
    }

    /// Returns the size in pixels, before any zoom.
    pub fn pixel_size(&self) -> UVec2 {
        (self.size * self.dpi / Self::CSS_DPI).round().as_uvec2()
    }

    /// Returns the margin around a scene that is fitted into an area of this size.
    pub fn margin_within(&self, size: DVec2) -> f64 {
        let default = (0.04 * size.min_element()).clamp(2.0, 32.0);
        self.margin.unwrap_or(default).min(0.4 * size.min_element())
    }
}
