//! Writing a scene to a file or a stream.

use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use glam::UVec2;
use image::RgbaImage;
use rayon::prelude::*;

use super::format::Format;
use super::format_limits::{frame_rate_warning, page_size_warning};
use super::scene::Scene;
use crate::base::error::{Diagnostic, Error, Result};
use crate::base::memory::{self, Reservation};
use crate::base::{Stopwatch, limits};
use crate::export;
use crate::export::image::{
    ApngWriter, Compression, GIF_BYTES_PER_PIXEL, GifFrame, GifWriter, JPEG_BATCH_PIXELS,
    PngFormat, RowSource, WEBP_BYTES_PER_PIXEL,
};
use crate::export::vector::{pdf, svg};
use crate::layout::{OutputKind, Page};
use crate::render::display_list::DisplayList;
use crate::render::raster::{self, Level, Rasterizer};

/// How many pixels of an animation are held in memory at once, unless a single frame has more.
const MAX_BUFFERED_PIXELS: u64 = 1 << 26;

/// The memory of one thread that paints and compresses strips, for each column of the page: 32 rows
/// in floating point and as bytes, filtered and compressed.
const STRIP_BYTES_PER_COLUMN: u64 = 32 * (16 + 4 + 4 + 4);

/// The settings for writing a scene to a file or a stream. Create one with [`Scene::export`].
#[derive(Clone, Copy)]
#[must_use]
pub struct Export<'a> {
    scene: &'a Scene,
    format: Format,
    compression: Compression,
    frame: Option<u32>,
    progress: &'a (dyn Fn(f64) + Sync),
    warning: &'a (dyn Fn(Diagnostic) + Sync),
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
            warning: &|_| {},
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

    /// Sets a callback that receives the warnings that depend on the output, such as for a frame
    /// rate that the format cannot hold. Those of [`Scene::warnings`] are not repeated.
    ///
    /// It is called from any thread, and several frames may give the same warning.
    ///
    /// ```
    /// use kampyle::{Format, Scene};
    ///
    /// let scene: Scene = "canvas.size = [8, 8]\nanimation = { frames = 2, fps = 60 }".parse()?;
    /// let (sender, warnings) = std::sync::mpsc::channel();
    /// let send = |warning| sender.send(warning).unwrap();
    /// scene.export(Format::Gif).on_warning(&send).to_writer(std::io::sink())?;
    /// assert!(warnings.try_recv()?.message().contains("slowed to 50"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn on_warning(self, warning: &'a (dyn Fn(Diagnostic) + Sync)) -> Self {
        Self { warning, ..self }
    }

    /// Writes the file, creating any missing folders. On failure, an existing file is left
    /// unchanged.
    pub fn to_file(self, path: impl AsRef<Path>) -> Result<Timings> {
        let mut timer = ExportTimer::start();
        let first = self.first_frame()?;
        export::image::write_atomically(path.as_ref(), |out| self.write(&first, out, &mut timer))?;
        Ok(timer.stop())
    }

    /// Writes the file's bytes to `out`. A PNG or a JPEG is written in strips, so the whole image
    /// need not fit in memory.
    pub fn to_writer(self, mut out: impl Write) -> io::Result<Timings> {
        let mut timer = ExportTimer::start();
        self.write(&self.first_frame().map_err(io::Error::other)?, &mut out, &mut timer)?;
        Ok(timer.stop())
    }

    /// Draws one frame. `reserve` is first given its number of pixels, and may refuse.
    pub(crate) fn to_image(
        self,
        reserve: impl FnOnce(u64) -> Result<Reservation, Diagnostic>,
    ) -> Result<(RgbaImage, Reservation)> {
        let display_list = self.display_list(self.frame.unwrap_or(0))?;
        let memory = reserve(pixel_count(display_list.size)).map_err(|error| self.locate(error))?;
        Ok((raster::to_image(&display_list), memory))
    }

    fn locate(&self, error: Diagnostic) -> Error {
        error.in_file(self.scene.source.path()).into()
    }

    /// Reports a warning. One that has no location is put in the scene's file.
    fn warn(&self, warning: Diagnostic) {
        let is_located = warning.file().is_some();
        (self.warning)(if is_located { warning } else { warning.in_file(self.scene.source.path()) })
    }

    /// Lays out the first frame to write, and checks it against the limits of the format.
    fn first_frame(&self) -> Result<DisplayList> {
        let display_list = self.display_list(self.frame.unwrap_or(0))?;
        if self.format == Format::WebP {
            let fits = limits::WEBP_SIDE.check(display_list.size.max_element().into());
            fits.map_err(|error| self.locate(error))?;
        }
        let (frames, fps) = self.frames_and_rate();
        let rate = frame_rate_warning(self.format, fps).filter(|_| frames > 1);
        let size = page_size_warning(self.format, display_list.inches);
        rate.into_iter().chain(size).for_each(|warning| self.warn(warning));
        Ok(display_list)
    }

    fn display_list(&self, frame: u32) -> Result<DisplayList> {
        let is_vector = matches!(self.format, Format::Svg | Format::Pdf);
        let target = if is_vector { OutputKind::Vector } else { OutputKind::Raster };
        let Page { display_list, undersampled, memory } = self.scene.page(frame, target)?;
        let size = memory::large_scene_warning(memory).filter(|_| !self.scene.is_large);
        let warnings = self.scene.source.undersampling_warnings(undersampled);
        warnings.into_iter().chain(size).for_each(|warning| self.warn(warning));
        Ok(display_list)
    }

    fn frames_and_rate(&self) -> (u32, f64) {
        let animation = self.scene.resolved.animation.filter(|_| self.frame.is_none());
        animation.map_or((1, 1.0), |it| (it.frames, it.fps))
    }

    fn write(
        &self,
        first: &DisplayList,
        mut out: &mut dyn Write,
        timer: &mut ExportTimer,
    ) -> io::Result<()> {
        let (canvas, size) = (self.scene.canvas(), first.size);
        let (dpi, is_opaque, compression) = (canvas.dpi, canvas.is_opaque(), self.compression);
        let png = PngFormat { width: size.x, height: size.y, dpi, is_opaque, compression };
        let ((frames, fps), rows_done) = (self.frames_and_rate(), AtomicU32::new(0));
        let to_io_error = |error| io::Error::other(self.locate(error));
        let _memory = self.reserve_memory(size).map_err(to_io_error)?;
        let locate = |cause: io::Error| cause.downcast().map_or_else(|cause| cause, to_io_error);

        match self.format {
            Format::Svg => timer.encode(|| svg::write(first, &mut out)).map_err(locate)?,
            Format::Pdf => timer.encode(|| pdf::write(first, &mut out)).map_err(locate)?,
            Format::Png if frames == 1 => {
                let raster = Rasterizer::new(first, Level::new());
                let painter = || self.row_painter(&raster, &rows_done, size.y);
                timer.encode += export::image::stream_png(&mut out, png, painter)?;
            }
            Format::Png => {
                let mut writer = ApngWriter::new(&mut out, png, frames, fps)?;
                if self.frames_at_once(size) > 1 {
                    let write = |image: RgbaImage| timer.encode(|| writer.write_frame(&image));
                    self.for_each_frame(first, |image| image, write)?;
                } else {
                    for index in 0..frames {
                        let frame = self.frame_at(index, first).map_err(io::Error::other)?;
                        let raster = Rasterizer::new(&frame, Level::new());
                        let painter = || self.row_painter(&raster, &rows_done, frames * size.y);
                        timer.encode += writer.stream_frame(painter)?;
                    }
                }
                writer.finish()?;
            }
            Format::Gif => {
                let mut writer = GifWriter::new(&mut out, size.x, size.y, fps)?;
                let write = |frame| timer.encode(|| writer.write_frame(frame));
                self.for_each_frame(first, |image| GifFrame::new(&image), write)?;
                writer.finish()?;
            }
            Format::Jpeg => {
                let raster = Rasterizer::new(first, Level::new());
                let painter = || self.row_painter(&raster, &rows_done, size.y);
                timer.encode += export::image::stream_jpeg(&mut out, size, dpi, painter)?;
            }
            Format::WebP => {
                let image = raster::to_image(first);
                timer.encode(|| export::image::write_webp(&mut out, &image))?;
            }
        }
        timer.encode(|| out.flush())
    }

    /// Claims the memory for the pixels that are held at once. SVG and PDF claim theirs when they
    /// find that they need an image.
    fn reserve_memory(&self, size: UVec2) -> Result<Reservation, Diagnostic> {
        let (pixels, frames) = (pixel_count(size), self.frames_at_once(size));
        let images = match self.format {
            Format::Svg | Format::Pdf => return Ok(Reservation::default()),
            Format::Png if frames > 1 => pixels * u64::from(frames) * 4,
            Format::Png => 0,
            Format::Jpeg => pixels.min(JPEG_BATCH_PIXELS) * (4 + 3),
            Format::Gif => pixels * u64::from(frames) * GIF_BYTES_PER_PIXEL,
            Format::WebP => pixels * WEBP_BYTES_PER_PIXEL,
        };
        let threads = (rayon::current_num_threads() as u64).min(size.y.div_ceil(32).into());
        memory::reserve(images + threads * u64::from(size.x) * STRIP_BYTES_PER_COLUMN)
    }

    /// Returns one thread's source of rows, which reports them as progress towards `row_count`.
    fn row_painter(&self, raster: &Rasterizer, done: &AtomicU32, row_count: u32) -> impl RowSource {
        let (mut paint, progress) = (raster.row_painter(), self.progress);
        move |rows: Range<u32>, bytes: &mut [u8]| {
            let count = rows.len() as u32;
            paint(rows, bytes);
            let done = done.fetch_add(count, Ordering::Relaxed) + count;
            progress(f64::from(done) / f64::from(row_count));
        }
    }

    fn frames_at_once(&self, size: UVec2) -> u32 {
        let max_frames = MAX_BUFFERED_PIXELS / pixel_count(size);
        let batch = max_frames.clamp(1, 2 * rayon::current_num_threads() as u64) as u32;
        batch.min(self.frames_and_rate().0)
    }

    /// The frame at `index` among those to write.
    fn frame_at<'d>(&self, index: u32, first: &'d DisplayList) -> Result<Cow<'d, DisplayList>> {
        if index == 0 { Ok(Cow::Borrowed(first)) } else { self.display_list(index).map(Cow::Owned) }
    }

    /// Draws and prepares a few frames at a time in parallel, and writes them in order.
    fn for_each_frame<T: Send>(
        &self,
        first: &DisplayList,
        prepare: impl Fn(RgbaImage) -> T + Sync,
        mut write: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let ((count, _), batch) = (self.frames_and_rate(), self.frames_at_once(first.size));
        let image = |index| self.frame_at(index, first).map(|frame| raster::to_image(&frame));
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

fn pixel_count(size: UVec2) -> u64 {
    u64::from(size.x) * u64::from(size.y)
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
