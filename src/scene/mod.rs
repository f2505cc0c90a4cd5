//! The resolved scene: what a file means once its names, styles, repeats and formulas are worked out.
//!
//! Everything here has been checked, so no later stage can fail on what a user wrote. Lengths on
//! the page are CSS pixels, and every colour already includes its object's opacity.

mod annotation;
mod canvas;
mod ellipse;
mod frame;
mod ink;
mod label;
mod markers;
mod object;
mod outline;
mod placed;
mod solid;
mod still;

pub use annotation::{Annotation, Measure};
pub use canvas::{Canvas, Mode};
pub use ellipse::Ellipse;
pub use frame::{Axes, Axis, ColorBar, Frame, Grid, Legend, Position, Tick, Ticks};
pub use ink::{Arrow, Head, Hidden, Ink};
pub use label::{Anchor, Label, Lettering};
pub use markers::{Marker, Markers};
pub use object::{Detail, Flat, Object, Shape, Space};
pub use outline::{Outline, Subpath};
pub use placed::Placed;
pub use solid::{Coat, ColorScale, Pigment, Shading, Solid};
pub use still::{Panel, Still};
