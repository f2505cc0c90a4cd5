//! The parts of a plot that stand round its objects.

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
    Always(Color),
    /// Only on the walls of a 3D box, where a point cannot be read off without it.
    InSpace(Color),
}

#[derive(Clone, Debug)]
pub struct AxisSettings {
    /// Increasing. Without one, the axis covers the objects.
    pub range: Option<[f64; 2]>,
    pub ticks: Ticks,
    pub label: Option<Arc<TextBlock>>,
}

#[derive(Clone, Debug)]
pub enum Ticks {
    /// Round numbers, as many as there is room for.
    Auto,
    /// The multiples of a positive step.
    Every(f64),
    At(Vec<Tick>),
}

#[derive(Clone, Debug)]
pub struct Tick {
    pub value: f64,
    /// In place of the number.
    pub text: Option<Arc<TextBlock>>,
}

#[derive(Clone, Debug)]
pub struct Legend {
    /// Names for the first objects that have none of their own.
    pub labels: Vec<Arc<TextBlock>>,
    pub position: LegendPosition,
    pub stroke: Option<StrokeStyle>,
    pub background: Option<Color>,
    pub label_style: LabelStyle,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LegendPosition {
    /// Wherever inside the plot it covers least.
    Auto,
    /// At these fractions of the plot, from the bottom left.
    Inside(DVec2),
    /// Beside the plot, on its right.
    Outside,
}

/// The key to the first colour map of its panel.
#[derive(Clone, Debug)]
pub struct ColorBar {
    pub ticks: Ticks,
    pub label: Option<Arc<TextBlock>>,
    pub stroke: StrokeStyle,
    pub label_style: LabelStyle,
}
