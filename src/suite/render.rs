//! Rendering a scene for the suite. No other part of the suite depends on how scenes are loaded.

use std::path::Path;
use std::sync::mpsc;

use image::RgbaImage;

use crate::api::{Format, Loader};
use crate::base::error::{Diagnostic, Result};
use crate::base::limits;
use crate::base::memory::{self, Reservation};
use crate::compare::Tolerance;

/// The memory to test a scene: its picture, its baseline, and the class of each pixel.
const BYTES_PER_PIXEL: u64 = 4 + 4 + 1;

/// A scene's picture, or its first frame, with the settings needed to compare and store it.
pub struct RenderedScene {
    pub image: RgbaImage,
    pub dpi: f64,
    /// Whether its PNG has no alpha channel.
    pub is_opaque: bool,
    pub tolerance: Tolerance,
    pub warnings: Vec<Diagnostic>,
    /// Enough for the comparison as well.
    pub memory: Reservation,
}

/// Renders the scene at a path, with an optional root folder that confines its reads. Tests
/// substitute a stub.
pub type RenderFn = fn(&Path, Option<&Path>) -> Result<RenderedScene>;

pub fn render(path: &Path, root: Option<&Path>) -> Result<RenderedScene> {
    let scene = root.into_iter().fold(Loader::new(), Loader::root).open(path)?;
    let (dpi, is_opaque) = (scene.canvas().dpi, scene.canvas().is_opaque());
    let (sender, export_warnings) = mpsc::channel();
    let warn = |warning| _ = sender.send(warning);
    let (image, memory) = scene.export(Format::Png).on_warning(&warn).to_image(|pixels| {
        // A larger baseline could be written, but never read again.
        limits::IMAGE_BYTES.check(4 * pixels)?;
        memory::reserve(pixels * BYTES_PER_PIXEL)
    })?;
    let warnings = scene.warnings().iter().cloned().chain(export_warnings.try_iter()).collect();
    Ok(RenderedScene { image, dpi, is_opaque, tolerance: scene.tolerance(), warnings, memory })
}
