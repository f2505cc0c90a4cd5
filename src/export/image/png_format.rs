use super::strip::Compression;

/// Everything about a PNG but its pixels.
#[derive(Clone, Copy, Debug)]
pub struct PngFormat {
    pub width: u32,
    pub height: u32,
    pub dpi: f64,
    /// Drops the alpha channel.
    pub is_opaque: bool,
    pub compression: Compression,
}
