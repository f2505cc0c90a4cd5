//! The settings of a plot's guides: its axes, legend and colour bar.

use std::sync::Arc;

use glam::DVec2;

use super::label::LabelStyle;
use super::stroke_style::StrokeStyle;
use crate::base::color::Color;
use crate::text::TextBlock;

#[derive(Clone, Debug)]
pub struct Axes {
    pub style: AxesStyle,
    /// x, y and z.
    pub axes: [AxisSettings; 3],
    pub title: Option<Arc<TextBlock>>,
    pub grid: GridLines,
    pub stroke: StrokeStyle,
    pub label_style: LabelStyle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AxesStyle {
    Box,
    Origin,
}

#[derive(Clone, Copy, Debug)]
pub enum GridLines {
    Never,
    Always {
        color: Color,
        /// The colour of a grid that is drawn over a fill.
        over_fill: Color,
    },
    /// Only on the walls of a 3D box, where coordinates cannot be read without a grid.
    InSpace(Color),
}

#[derive(Clone, Debug)]
pub struct AxisSettings {
    /// An increasing range. By default, the axis covers the objects.
    pub range: Option<[f64; 2]>,
    pub ticks: Ticks,
    pub label: Option<Arc<TextBlock>>,
}

#[derive(Clone, Debug)]
pub enum Ticks {
    /// Round numbers, as many as fit.
    Auto,
    /// The multiples of a positive step.
    Every(f64),
    At(Vec<Tick>),
}

#[derive(Clone, Debug)]
pub struct Tick {
    pub value: f64,
    /// Text to show instead of the number.
    pub text: Option<Arc<TextBlock>>,
}

#[derive(Clone, Debug)]
pub struct Legend {
    /// Labels for the objects that have none of their own, in order.
    pub labels: Vec<Arc<TextBlock>>,
    pub position: LegendPosition,
    pub stroke: Option<StrokeStyle>,
    pub background: Option<Color>,
    pub label_style: LabelStyle,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LegendPosition {
    /// Inside the plot, wherever it covers the least.
    Auto,
    /// At these fractions of the plot, from the bottom left.
    Inside(DVec2),
    /// Beside the plot, on its right.
    Outside,
}

/// A colour bar for the first colour map in its panel.
#[derive(Clone, Debug)]
pub struct ColorBar {
    pub ticks: Ticks,
    pub label: Option<Arc<TextBlock>>,
    pub stroke: StrokeStyle,
    pub label_style: LabelStyle,
}
