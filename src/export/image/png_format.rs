//! PNG encoding parameters.

use super::strip::Compression;

/// The size, resolution and encoding settings of a PNG.
#[derive(Clone, Copy, Debug)]
pub struct PngFormat {
    pub width: u32,
    pub height: u32,
    pub dpi: f64,
    /// Whether to omit the alpha channel and write RGB.
    pub is_opaque: bool,
    pub compression: Compression,
}
