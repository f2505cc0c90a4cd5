//! Rendering a scene for the suite. No other part of the suite depends on how scenes are loaded.

use std::path::Path;

use image::RgbaImage;

use crate::api::Loader;
use crate::base::error::{Diagnostic, Result};
use crate::compare::Tolerance;

/// A scene's picture, or its first frame, with the settings needed to compare and store it.
pub struct RenderedScene {
    pub image: RgbaImage,
    pub dpi: f64,
    /// Whether its PNG has no alpha channel.
    pub is_opaque: bool,
    pub tolerance: Tolerance,
    pub warnings: Vec<Diagnostic>,
}

/// Renders the scene at a path, with an optional root folder that confines its reads. Tests
/// substitute a stub.
pub type RenderFn = fn(&Path, Option<&Path>) -> Result<RenderedScene>;

pub fn render(path: &Path, root: Option<&Path>) -> Result<RenderedScene> {
    let scene = root.into_iter().fold(Loader::new(), Loader::root).open(path)?;
    let (dpi, is_opaque) = (scene.canvas().dpi, scene.canvas().is_opaque());
    let (tolerance, warnings) = (scene.tolerance(), scene.warnings().to_vec());
    Ok(RenderedScene { image: scene.render(), dpi, is_opaque, tolerance, warnings })
}
