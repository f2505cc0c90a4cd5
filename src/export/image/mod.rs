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
mod jpeg;
mod palette;
mod png;
mod png_format;
mod stream;
mod strip;
mod webp;

pub use self::apng::ApngWriter;
pub use self::atomic::{discard_unfinished, write_atomically};
pub use self::gif::{GIF_BYTES_PER_PIXEL, GifFrame, GifWriter, MAX_GIF_FPS};
pub use self::jpeg::{JPEG_BATCH_PIXELS, stream_jpeg};
pub use self::png::{stream_png, write_png};
pub use self::png_format::PngFormat;
pub use self::stream::RowSource;
pub use self::strip::Compression;
pub use self::webp::{WEBP_BYTES_PER_PIXEL, write_webp};
