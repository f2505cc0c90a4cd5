//! Composition of panels, passes and pixel zoom into one display list.

mod page;
mod page_geometry;
mod panel;

pub use page::{Page, build_page};
