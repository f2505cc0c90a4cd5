//! Composites the frames of an animation, and stacks the results into one tall image.

use super::error::{corrupt_image, out_of_memory, reserve_memory};
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::compare::pixels::{ChannelData, Image};

/// A channel of 8 or 16 bits.
pub trait Sample: bytemuck::Pod + Eq + Into<u64> {
    const MAX: Self;

    /// `value` must not exceed `MAX`.
    fn narrow(value: u64) -> Self;

    fn big_endian_to_native(self) -> Self;

    fn channel_data(samples: Vec<Self>) -> ChannelData;
}

impl Sample for u8 {
    const MAX: Self = Self::MAX;

    fn narrow(value: u64) -> Self {
        value as Self
    }

    fn big_endian_to_native(self) -> Self {
        self
    }

    fn channel_data(samples: Vec<Self>) -> ChannelData {
        ChannelData::U8(samples)
    }
}

impl Sample for u16 {
    const MAX: Self = Self::MAX;

    fn narrow(value: u64) -> Self {
        value as Self
    }

    fn big_endian_to_native(self) -> Self {
        Self::from_be(self)
    }

    fn channel_data(samples: Vec<Self>) -> ChannelData {
        ChannelData::U16(samples)
    }
}

/// How a frame is combined with the canvas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blend {
    /// It replaces the pixels that it covers, alpha included.
    Source,
    /// It is composited over them.
    Over,
}

/// What becomes of a frame's rectangle before the next frame is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispose {
    None,
    /// It is cleared to transparent black.
    Background,
    /// It gets back what it held before the frame.
    Previous,
}

/// A rectangle of RGBA pixels, with its place on the canvas. It is not empty.
pub struct Patch<T> {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub samples: Vec<T>,
}

impl<T: Sample> Patch<T> {
    fn height(&self) -> usize {
        self.samples.len() / (4 * self.width)
    }

    /// The parts of the rows of `canvas` that this covers.
    fn rows_in<'a>(
        &self,
        canvas: &'a mut [T],
        width: usize,
    ) -> impl Iterator<Item = &'a mut [T]> + use<'a, T> {
        let columns = 4 * self.x..4 * (self.x + self.width);
        let rows = canvas.chunks_exact_mut(4 * width).skip(self.y).take(self.height());
        rows.map(move |row| &mut row[columns.clone()])
    }

    fn draw(&self, canvas: &mut [T], width: usize, blend: Blend) {
        for (below, row) in self.rows_in(canvas, width).zip(self.samples.chunks(4 * self.width)) {
            match blend {
                Blend::Source => below.copy_from_slice(row),
                Blend::Over => {
                    for (below, &pixel) in below.as_chunks_mut().0.iter_mut().zip(row.as_chunks().0)
                    {
                        *below = over(pixel, *below);
                    }
                }
            }
        }
    }
}

/// Porter and Duff's "over" for straight alpha. It is exact, and rounded once to the nearest value.
fn over<T: Sample>(top: [T; 4], bottom: [T; 4]) -> [T; 4] {
    let (max, top_alpha, bottom_alpha): (u64, u64, u64) =
        (T::MAX.into(), top[3].into(), bottom[3].into());
    match top_alpha {
        0 => return bottom,
        _ if top_alpha == max => return top,
        _ => {}
    }
    let (top_weight, bottom_weight) = (top_alpha * max, bottom_alpha * (max - top_alpha));
    let total = top_weight + bottom_weight;
    let divide = |sum: u64, divisor: u64| T::narrow((sum + divisor / 2) / divisor);
    let mix =
        |k: usize| divide(top[k].into() * top_weight + bottom[k].into() * bottom_weight, total);
    [mix(0), mix(1), mix(2), divide(total, max)]
}

/// The frames so far, each as it is shown. The last one is the canvas on which the next is drawn.
pub struct FrameStack<T> {
    width: usize,
    frame_height: usize,
    samples: Vec<T>,
    /// What the disposal of the last frame puts in its rectangle.
    disposal: Option<Patch<T>>,
}

impl<T: Sample> FrameStack<T> {
    pub fn new((width, height): (u32, u32)) -> Self {
        let (width, frame_height) = (width as usize, height as usize);
        Self { width, frame_height, samples: Vec::new(), disposal: None }
    }

    /// Checks that `frames` more frames are within the limits, and allocates them.
    pub fn reserve(&mut self, frames: usize) -> Result<(), Diagnostic> {
        self.reserve_rows(frames as u64 * self.frame_height as u64)?;
        // A decoded frame, its disposal, and the decoder's own canvas or default image.
        reserve_memory(3 * 4 * self.width * self.frame_height * size_of::<T>()).map(drop)
    }

    fn reserve_rows(&mut self, rows: u64) -> Result<(), Diagnostic> {
        let row_len = 4 * self.width;
        let total = (self.samples.len() / row_len) as u64 + rows;
        let bytes = total.saturating_mul((row_len * size_of::<T>()) as u64);
        limits::IMAGE_BYTES.check(bytes)?;
        limits::IMAGE_ROWS.check(total)?;
        self.samples.try_reserve(rows as usize * row_len).map_err(|_| out_of_memory())
    }

    pub fn push(
        &mut self,
        frame: &Patch<T>,
        blend: Blend,
        dispose: Dispose,
    ) -> Result<(), Diagnostic> {
        if frame.x + frame.width > self.width || frame.y + frame.height() > self.frame_height {
            return Err(corrupt_image("a frame lies outside the canvas"));
        }
        self.reserve(1)?;
        let (start, frame_len) = (self.samples.len(), 4 * self.width * self.frame_height);
        match start.checked_sub(frame_len) {
            Some(previous) => self.samples.extend_from_within(previous..),
            None => self.samples.resize(frame_len, T::zeroed()),
        }
        let canvas = &mut self.samples[start..];
        if let Some(disposal) = self.disposal.take() {
            disposal.draw(canvas, self.width, Blend::Source);
        }
        let restored = match dispose {
            Dispose::None => None,
            Dispose::Background => Some(vec![T::zeroed(); frame.samples.len()]),
            Dispose::Previous => {
                Some(frame.rows_in(canvas, self.width).flatten().map(|it| *it).collect())
            }
        };
        self.disposal = restored.map(|samples| Patch { samples, ..*frame });
        frame.draw(canvas, self.width, blend);
        Ok(())
    }

    /// Like [`Self::finish`], for an animation that a viewer may replace with the picture `still`.
    ///
    /// That goes below the frames, unless it repeats the first. A transparent row sets it apart, so
    /// that it cannot match one more frame of another file.
    pub fn finish_with_still(mut self, still: &[T]) -> Result<Image, Diagnostic> {
        if !self.samples.starts_with(still) {
            self.reserve_rows(1 + self.frame_height as u64)?;
            self.samples.resize(self.samples.len() + 4 * self.width, T::zeroed());
            self.samples.extend_from_slice(still);
        }
        self.finish()
    }

    pub fn finish(self) -> Result<Image, Diagnostic> {
        if self.samples.is_empty() {
            return Err(corrupt_image("it has no frames"));
        }
        let (width, height) = (self.width, self.samples.len() / (4 * self.width));
        Ok(Image { width, height, samples: T::channel_data(self.samples) })
    }
}
