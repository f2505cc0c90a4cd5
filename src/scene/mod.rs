//! The resolved scene: a typed model with all names, styles, repeats and expressions evaluated.
//!
//! Everything here has been validated, so no later stage can fail on user input. Lengths on the
//! page are in CSS pixels, and every colour already includes its object's opacity.

mod annotation;
mod canvas;
mod clipped;
mod closed_curve;
mod detail;
mod ellipse;
mod guides;
mod hatch;
mod hatched_region;
mod intersection;
mod label;
mod markers;
pub mod modifiers;
mod object;
mod outline;
mod resolved;
mod sampled_curve;
mod solid;
mod solid_clip;
mod solid_parts;
mod stroke_style;
mod transformed_curve;
mod world;

pub use annotation::*;
pub use canvas::{Canvas, Fit, Mode};
pub use clipped::snapped;
pub use closed_curve::is_loop;
pub use detail::{Detail, DetailRegion};
pub use ellipse::Ellipse;
pub use guides::{
    Axes, AxesStyle, AxisSettings, ColorBar, GridLines, Legend, LegendPosition, Tick, Ticks,
};
pub use hatch::Hatch;
pub use hatched_region::BorderSegment;
pub use label::{Anchor, Label, LabelStyle};
pub use markers::{MarkerShape, Markers};
pub use object::{BoundsAccuracy, CoordinateSpace, Object, Outlined, Shape};
pub use outline::{Outline, Subpath};
pub use resolved::{Panel, ResolvedScene, WrittenScale};
pub use sampled_curve::SampledCurve;
pub use solid::{BaseColor, ColorScale, Finish, Material, PartStyle, Shading, Solid};
pub use stroke_style::{Arrow, ArrowHead, HiddenStyle, StrokeStyle};
pub use transformed_curve::TransformedCurve;
pub use world::{World, WorldSolid};
