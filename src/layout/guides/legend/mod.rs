//! The legend: its `entries`, their arrangement in a `table`, and the `placement` of that.

mod entries;
mod placement;
mod table;

pub use placement::LegendLayout;
