//! Helpers shared by the integration tests.

mod folder;
mod json;
mod picture;
mod readers;
mod scenes;

pub use folder::Folder;
pub use json::read_scene_as_json;
pub use picture::{BLACK, BLUE, Picture, RED, WHITE};
pub use readers::{downsample, rasterize_export, render_premultiplied};
pub use scenes::{Eye, assert_near, dot, draw, gallery, load, on_page, repository, steps, with};
