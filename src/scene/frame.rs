//! The parts of a plot that stand round its objects.

use std::sync::Arc;

use glam::DVec2;

use super::ink::Ink;
use super::label::Lettering;
use crate::color::Color;
use crate::text::Block;

#[derive(Clone, Debug)]
pub struct Axes {
    pub frame: Frame,
    /// x, y and z.
    pub axes: [Axis; 3],
    pub title: Option<Arc<Block>>,
    pub grid: Grid,
    pub ink: Ink,
    pub lettering: Lettering,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Frame {
    Box,
    Origin,
}

#[derive(Clone, Copy, Debug)]
pub enum Grid {
    Never,
    Always(Color),
    /// Only on the walls of a 3D box, where a point cannot be read off without it.
    InSpace(Color),
}

#[derive(Clone, Debug)]
pub struct Axis {
    /// Increasing. Without one, the axis covers the objects.
    pub range: Option<[f64; 2]>,
    pub ticks: Ticks,
    pub label: Option<Arc<Block>>,
}

#[derive(Clone, Debug)]
pub enum Ticks {
    /// Round numbers, as many as there is room for.
    Round,
    /// The multiples of a positive step.
    Every(f64),
    At(Vec<Tick>),
}

#[derive(Clone, Debug)]
pub struct Tick {
    pub value: f64,
    /// In place of the number.
    pub text: Option<Arc<Block>>,
}

#[derive(Clone, Debug)]
pub struct Legend {
    /// Names for the first objects that have none of their own.
    pub labels: Vec<Arc<Block>>,
    pub position: Position,
    pub ink: Option<Ink>,
    pub backing: Option<Color>,
    pub lettering: Lettering,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Position {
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
    pub label: Option<Arc<Block>>,
    pub ink: Ink,
    pub lettering: Lettering,
}
