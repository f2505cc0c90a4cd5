//! From the world to the page.

mod projector;

pub use projector::Projector;
