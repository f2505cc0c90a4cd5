//! Writing a scene to a file or a stream.

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use image::RgbaImage;
use rayon::prelude::*;

use super::format::Format;
use super::scene::Scene;
use crate::base::error::{Diagnostic, Result};
use crate::base::{Stopwatch, limits};
use crate::export;
use crate::export::image::{ApngWriter, Compression, GifFrame, GifWriter, PngFormat};
use crate::export::vector::{pdf, svg};
use crate::layout::OutputKind;
use crate::render::display_list::DisplayList;
use crate::render::raster::{self, Level, Rasterizer};

/// How many pixels of an animation are held in memory at once, unless a single frame has more.
const MAX_BUFFERED_PIXELS: u64 = 1 << 26;

/// The settings for writing a scene to a file or a stream. Create one with [`Scene::export`].
#[derive(Clone, Copy)]
#[must_use]
pub struct Export<'a> {
    scene: &'a Scene,
    format: Format,
    compression: Compression,
    frame: Option<u32>,
    progress: &'a (dyn Fn(f64) + Sync),
}

/// How long each stage of an export took.
///
/// For a PNG, each thread draws a strip and then compresses it, so the stages overlap. The elapsed
/// time is then divided between them in proportion to the time that the threads spent on each.
///
/// Both durations are zero on `wasm32-unknown-unknown`, which has no clock.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timings {
    /// The time to turn the scene into pixels, including tessellation and visibility.
    pub draw: Duration,
    /// The time to turn the pixels into the bytes of the file.
    pub encode: Duration,
}

impl Scene {
    /// Draws the scene to a file, in the format that its extension names.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let format = path.extension().unwrap_or_default().to_string_lossy().parse();
        self.export(format.map_err(|error: Diagnostic| error.in_file(path))?)
            .to_file(path)
            .map(drop)
    }

    /// Begins an export, for more control than [`Self::save`] gives.
    pub fn export(&self, format: Format) -> Export<'_> {
        Export {
            scene: self,
            format,
            compression: Compression::Fast,
            frame: None,
            progress: &|_| {},
        }
    }
}

impl<'a> Export<'a> {
    /// Compresses a PNG harder, which takes many times as long. The pixels are the same.
    pub fn compact(self, is_compact: bool) -> Self {
        Self {
            compression: if is_compact { Compression::Small } else { Compression::Fast },
            ..self
        }
    }

    /// Exports only one frame of an animation, counted from 0.
    pub fn frame(self, index: u32) -> Self {
        Self { frame: Some(index), ..self }
    }

    /// Sets a callback that receives the fraction of the work that is done. It is called
    /// periodically, from any thread.
    pub fn on_progress(self, progress: &'a (dyn Fn(f64) + Sync)) -> Self {
        Self { progress, ..self }
    }

    /// Writes the file, creating any missing folders. On failure, an existing file is left
    /// unchanged.
    pub fn to_file(self, path: impl AsRef<Path>) -> Result<Timings> {
        let mut timer = ExportTimer::start();
        let display_list = self.display_list()?;
        export::image::write_atomically(path.as_ref(), |out| {
            self.write(&display_list, out, &mut timer)
        })?;
        Ok(timer.stop())
    }

    /// Writes the file's bytes to `out`. A still PNG is written in strips, so the whole image need
    /// not fit in memory.
    pub fn to_writer(self, mut out: impl Write) -> io::Result<Timings> {
        let mut timer = ExportTimer::start();
        self.write(&self.display_list().map_err(io::Error::other)?, &mut out, &mut timer)?;
        Ok(timer.stop())
    }

    fn display_list(&self) -> Result<DisplayList> {
        let is_vector = matches!(self.format, Format::Svg | Format::Pdf);
        let target = if is_vector { OutputKind::Vector } else { OutputKind::Raster };
        let display_list = self.scene.display_list(self.frame.unwrap_or(0), target)?;
        if self.format == Format::WebP {
            let fits = limits::WEBP_SIDE.check(display_list.size.max_element().into());
            fits.map_err(|error| error.in_file(self.scene.source.path()))?;
        }
        Ok(display_list)
    }

    fn write(
        &self,
        display_list: &DisplayList,
        mut out: &mut dyn Write,
        timer: &mut ExportTimer,
    ) -> io::Result<()> {
        let (canvas, [width, height]) = (self.scene.canvas(), display_list.size.to_array());
        let (dpi, is_opaque, compression) = (canvas.dpi, canvas.is_opaque(), self.compression);
        let png = PngFormat { width, height, dpi, is_opaque, compression };
        let animation = self.scene.resolved.animation.filter(|_| self.frame.is_none());
        let (frames, fps) = animation.map_or((1, 1.0), |it| (it.frames, it.fps));

        match self.format {
            Format::Svg => timer.encode(|| svg::write(display_list, &mut out))?,
            Format::Pdf => timer.encode(|| pdf::write(display_list, &mut out))?,
            Format::Png if frames == 1 => {
                let (raster, done) =
                    (Rasterizer::new(display_list, Level::new()), AtomicU32::new(0));
                let painter = || {
                    let (mut paint, done) = (raster.row_painter(), &done);
                    move |rows: Range<u32>, bytes: &mut [u8]| {
                        let count = rows.len() as u32;
                        paint(rows, bytes);
                        let done = done.fetch_add(count, Ordering::Relaxed) + count;
                        (self.progress)(f64::from(done) / f64::from(height));
                    }
                };
                timer.encode += export::image::stream_png(&mut out, png, painter)?;
            }
            Format::Png => {
                let mut writer = ApngWriter::new(&mut out, png, frames, fps)?;
                let write = |image: RgbaImage| timer.encode(|| writer.write_frame(&image));
                self.for_each_frame(display_list, frames, |image| image, write)?;
                writer.finish()?;
            }
            Format::Gif => {
                let mut writer = GifWriter::new(&mut out, width, height, fps)?;
                let write = |frame| timer.encode(|| writer.write_frame(frame));
                self.for_each_frame(display_list, frames, |image| GifFrame::new(&image), write)?;
                writer.finish()?;
            }
            Format::Jpeg => {
                let image = raster::to_image(display_list);
                timer.encode(|| export::image::write_jpeg(&mut out, &image, dpi))?;
            }
            Format::WebP => {
                let image = raster::to_image(display_list);
                timer.encode(|| export::image::write_webp(&mut out, &image))?;
            }
        }
        timer.encode(|| out.flush())
    }

    /// Draws and prepares a few frames at a time in parallel, and writes them in order.
    fn for_each_frame<T: Send>(
        &self,
        first: &DisplayList,
        count: u32,
        prepare: impl Fn(RgbaImage) -> T + Sync,
        mut write: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let max_frames = MAX_BUFFERED_PIXELS / (u64::from(first.size.x) * u64::from(first.size.y));
        let batch = max_frames.clamp(1, 2 * rayon::current_num_threads() as u64) as u32;
        let image = |index| {
            if index == 0 { Ok(raster::to_image(first)) } else { self.scene.render_frame(index) }
        };
        for start in (0..count).step_by(batch as usize) {
            let end = count.min(start + batch);
            let frames: Result<Vec<_>> =
                (start..end).into_par_iter().map(|index| image(index).map(&prepare)).collect();
            frames.map_err(io::Error::other)?.into_iter().try_for_each(&mut write)?;
            (self.progress)(f64::from(end) / f64::from(count));
        }
        Ok(())
    }
}

/// Measures the time spent on encoding, and counts the rest as drawing.
struct ExportTimer {
    total: Stopwatch,
    encode: Duration,
}

impl ExportTimer {
    fn start() -> Self {
        Self { total: Stopwatch::start(), encode: Duration::ZERO }
    }

    fn encode<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let stopwatch = Stopwatch::start();
        let result = work();
        self.encode += stopwatch.elapsed();
        result
    }

    fn stop(self) -> Timings {
        Timings { draw: self.total.elapsed().saturating_sub(self.encode), encode: self.encode }
    }
}
