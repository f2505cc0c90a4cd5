//! Images for comparison. They are stored as RGBA at their file's bit depth, and read as 16-bit.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use image::RgbaImage;

/// Red, green, blue and straight alpha, each up to 65,535.
pub(super) type Rgba16 = [u16; 4];

/// The factor that scales an 8-bit value to 16 bits: 65,535 / 255.
pub(super) const U8_TO_U16: u16 = 257;

/// An image to compare, decoded from a file or converted from a render.
#[derive(Clone)]
pub struct Image {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) samples: ChannelData,
}

#[derive(Clone)]
pub(super) enum ChannelData {
    U8(Vec<u8>),
    U16(Vec<u16>),
}

impl Image {
    /// The width and the height.
    pub fn size(&self) -> [u32; 2] {
        [self.width as u32, self.height as u32]
    }

    /// The whole image as 8-bit RGBA.
    pub(crate) fn to_rgba8(&self) -> Cow<'_, [u8]> {
        self.samples.to_u8(0..self.width * self.height * 4)
    }

    /// The whole image as 16-bit RGBA, or `None` if it has only 8 bits per channel.
    pub(crate) fn as_rgba16(&self) -> Option<&[u16]> {
        match &self.samples {
            ChannelData::U8(_) => None,
            ChannelData::U16(samples) => Some(samples),
        }
    }

    /// Row `y` as 8-bit RGBA.
    pub(super) fn row_rgba8(&self, y: usize) -> Cow<'_, [u8]> {
        self.samples.to_u8(y * self.width * 4..(y + 1) * self.width * 4)
    }

    #[inline]
    pub(super) fn pixel(&self, x: usize, y: usize) -> Rgba16 {
        let at = y * self.width + x;
        match &self.samples {
            ChannelData::U8(samples) => samples.as_chunks().0[at].map(|s| u16::from(s) * U8_TO_U16),
            ChannelData::U16(samples) => samples.as_chunks().0[at],
        }
    }

    /// Fills `pixels` from row `y`, starting at column `x`.
    #[inline(always)]
    pub(super) fn read_pixels(&self, x: usize, y: usize, pixels: &mut [Rgba16]) {
        let (start, wide) = ((y * self.width + x) * 4, pixels.as_flattened_mut());
        match &self.samples {
            ChannelData::U8(samples) => {
                for (wide, &narrow) in wide.iter_mut().zip(&samples[start..]) {
                    *wide = u16::from(narrow) * U8_TO_U16;
                }
            }
            ChannelData::U16(samples) => wide.copy_from_slice(&samples[start..start + wide.len()]),
        }
    }

    /// How many of a pixel's eight neighbours are bit-identical to it. The pixel must not be on the
    /// border.
    #[inline]
    pub(super) fn count_identical_neighbours(&self, x: usize, y: usize) -> usize {
        fn count<T: PartialEq>(pixels: &[T], at: usize, width: usize) -> usize {
            let in_row = |middle: usize| {
                pixels[middle - 1..middle + 2].iter().filter(|&it| *it == pixels[at]).count()
            };
            in_row(at - width) + in_row(at) + in_row(at + width) - 1
        }
        let at = y * self.width + x;
        match &self.samples {
            ChannelData::U8(samples) => count(samples.as_chunks::<4>().0, at, self.width),
            ChannelData::U16(samples) => count(samples.as_chunks::<4>().0, at, self.width),
        }
    }

    /// Whether part of row `y` is bit-identical in both images. Pixels can still compare equal when
    /// this is false: they may be fully transparent, or stored at different depths.
    pub(super) fn has_identical_run(&self, other: &Self, columns: &Range<usize>, y: usize) -> bool {
        let span = |width: usize| (y * width + columns.start) * 4..(y * width + columns.end) * 4;
        match (&self.samples, &other.samples) {
            (ChannelData::U8(a), ChannelData::U8(b)) => a[span(self.width)] == b[span(other.width)],
            (ChannelData::U16(a), ChannelData::U16(b)) => {
                a[span(self.width)] == b[span(other.width)]
            }
            _ => false,
        }
    }
}

impl ChannelData {
    fn to_u8(&self, span: Range<usize>) -> Cow<'_, [u8]> {
        match self {
            Self::U8(samples) => samples[span].into(),
            Self::U16(samples) => samples[span].iter().map(|s| (s >> 8) as u8).collect(),
        }
    }
}

impl From<RgbaImage> for Image {
    fn from(image: RgbaImage) -> Self {
        let (width, height) = (image.width() as usize, image.height() as usize);
        Self { width, height, samples: ChannelData::U8(image.into_raw()) }
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Image({}x{})", self.width, self.height)
    }
}

pub(super) fn is_opaque(pixel: Rgba16) -> bool {
    pixel[3] == u16::MAX
}

/// The largest change in any channel. If either pixel is fully transparent, only alpha counts.
pub(super) fn max_channel_delta(a: Rgba16, b: Rgba16) -> u16 {
    let first = if a[3] == 0 || b[3] == 0 { 3 } else { 0 };
    (first..4).fold(0, |largest, channel| largest.max(a[channel].abs_diff(b[channel])))
}

/// The grey levels, black and white, over which translucent pixels are compared. Any single
/// backdrop would hide some changes.
pub(super) const BACKDROPS: [f64; 2] = [0.0, 1.0];

/// Composites `pixel` over a grey `backdrop` in sRGB. The backdrop and the result run from 0 to 1.
pub(super) fn composite_over(pixel: Rgba16, backdrop: f64) -> [f64; 3] {
    let [r, g, b, alpha] = pixel.map(|sample| f64::from(sample) * (1.0 / f64::from(u16::MAX)));
    [r, g, b].map(|channel| channel * alpha + backdrop * (1.0 - alpha))
}
