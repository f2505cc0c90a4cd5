//! Dimensions, centre marks, leaders and balloons, measured in the SVG.

mod callouts;
mod center_marks;
mod drawing;
mod linear;
mod radial;
mod refusals;
