//! Helpers shared by the integration tests.

mod folder;
mod picture;
mod scenes;

pub use folder::Folder;
pub use picture::{BLACK, BLUE, Picture, RED, WHITE};
pub use scenes::{Eye, assert_near, dot, draw, gallery, load, on_page, repository, steps, with};
