//! Raster image encoders: PNG, APNG, GIF, JPEG and WebP.
//!
//! Every encoder takes RGBA8 rows with straight (not premultiplied) alpha, top row first. The
//! output depends only on the pixels and the settings.
//!
//! PNG is written here rather than by the `png` crate, which compresses on one thread: for most
//! figures that would take longer than drawing them.

mod apng;
mod atomic;
mod filter;
mod gif;
mod jpeg_webp;
mod palette;
mod png;
mod png_format;
mod stream;
mod strip;

pub use self::apng::ApngWriter;
pub use self::atomic::{discard_unfinished, write_atomically};
pub use self::gif::{GifFrame, GifWriter};
pub use self::jpeg_webp::{write_jpeg, write_webp};
pub use self::png::{stream_png, write_png};
pub use self::png_format::PngFormat;
pub use self::strip::Compression;
