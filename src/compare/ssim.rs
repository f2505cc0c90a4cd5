//! Structural similarity, or SSIM (Wang et al., 2004), with the defaults of scikit-image: uniform
//! 7×7 windows, sample variances, and the mean over all windows that fit and all colour channels.
//!
//! An unchanged window scores exactly 1. Windows are therefore grouped into tiles, and only the
//! tiles that contain a change are computed.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};
use rayon::prelude::*;

use super::classify::{ClassifiedRow, PixelClass};
use super::pixels::{BACKDROPS, Image, Rgba16, is_opaque};

const WINDOW: usize = 7;
/// The number of windows along one side of a tile.
const TILE_WINDOWS: usize = 32;
/// The number of pixels that those windows cover.
const TILE_PIXELS: usize = TILE_WINDOWS + WINDOW - 1;
const LANES: usize = 8;
/// `TILE_PIXELS`, rounded up to whole SIMD vectors.
const PADDED_WIDTH: usize = TILE_PIXELS.next_multiple_of(LANES);
/// The stabilising constants of the paper, for a dynamic range of 1.
const C1: f64 = 0.01 * 0.01;
const C2: f64 = 0.03 * 0.03;

/// One channel of one row of a tile, padded with zeros.
type ChannelRow = [f64; PADDED_WIDTH];

/// The mean SSIM of two non-empty images of the same size. The window shrinks to fit an image that
/// is under 7 pixels wide or high.
pub fn ssim(images @ [a, _]: [&Image; 2], rows: &[ClassifiedRow]) -> f64 {
    let window = [a.width.min(WINDOW), a.height.min(WINDOW)];
    let (across, down) = (a.width + 1 - window[0], a.height + 1 - window[1]);
    let level = Level::new();
    let loss_of_tile_row = |top: usize| {
        let ys = top..down.min(top + TILE_WINDOWS) + window[1] - 1;
        let tiles = (0..across)
            .step_by(TILE_WINDOWS)
            .map(|x| x..across.min(x + TILE_WINDOWS) + window[0] - 1);
        let is_changed = |xs: &Range<usize>| {
            let mut classes = rows[ys.clone()].iter().filter_map(|row| row.classes.get(xs.clone()));
            classes.any(|classes| classes.iter().any(|&class| class != PixelClass::Same))
        };
        let mut tile = SsimTile { window, width: 0, rows: Vec::new(), channel_rows: Vec::new() };
        let loss = |xs: Range<usize>| {
            dispatch!(level, simd => {
                tile.load_pixels(images, rows, xs, ys.clone());
                tile.loss(simd)
            })
        };
        tiles.filter(is_changed).map(loss).sum::<f64>()
    };
    let tops = (0..down).into_par_iter().step_by(TILE_WINDOWS).with_max_len(1);
    let losses: Vec<f64> = tops.map(loss_of_tile_row).collect();
    1.0 - losses.iter().sum::<f64>() / (across * down) as f64
}

struct SsimTile {
    window: [usize; 2],
    width: usize,
    /// The pixels of both images.
    rows: Vec<[[Rgba16; PADDED_WIDTH]; 2]>,
    /// The channel of `rows` that is being measured.
    channel_rows: Vec<[ChannelRow; 2]>,
}

impl SsimTile {
    #[inline(always)]
    fn load_pixels(
        &mut self,
        images: [&Image; 2],
        classified: &[ClassifiedRow],
        xs: Range<usize>,
        ys: Range<usize>,
    ) {
        // Pad with opaque black, which is zero over any backdrop.
        let blank = [[[0, 0, 0, u16::MAX]; PADDED_WIDTH]; 2];
        self.width = xs.len();
        self.rows.clear();
        self.rows.resize(ys.len(), blank);
        self.channel_rows.resize(ys.len(), [[0.0; PADDED_WIDTH]; 2]);
        for (y, [first, second]) in ys.zip(&mut self.rows) {
            images[0].read_pixels(xs.start, y, &mut first[..xs.len()]);
            images[1].read_pixels(xs.start, y, &mut second[..xs.len()]);
            // Copy the first image where the class is `Same`, to hide changes in ignored regions.
            let classes =
                classified[y].classes.get(xs.clone()).unwrap_or(&[PixelClass::Same; TILE_PIXELS]);
            for ((second, first), &class) in second.iter_mut().zip(first).zip(classes) {
                let [a, b]: [u64; 2] = [bytemuck::cast(*first), bytemuck::cast(*second)];
                *second = bytemuck::cast(if class == PixelClass::Same { a } else { b });
            }
        }
    }

    /// The sum of 1 - SSIM over the tile's windows, averaged over channels and backdrops.
    #[inline(always)]
    fn loss<S: Simd>(&mut self, simd: S) -> f64 {
        let pixels = self.rows.as_flattened().as_flattened();
        let common_bits = pixels.iter().fold(!0, |bits, &it| bits & bytemuck::cast::<_, u64>(it));
        let is_all_opaque = is_opaque(bytemuck::cast(common_bits));
        let (backdrops, mut loss) = (if is_all_opaque { &BACKDROPS[..1] } else { &BACKDROPS }, 0.0);
        for &backdrop in backdrops {
            for channel in 0..3 {
                self.load_channel(channel, (!is_all_opaque).then_some(backdrop));
                loss += self.channel_loss(simd);
            }
        }
        loss / (3 * backdrops.len()) as f64
    }

    /// Fills `channel_rows` with one channel, from 0 to 1, composited over `backdrop` if given.
    #[inline(always)]
    fn load_channel(&mut self, channel: usize, backdrop: Option<f64>) {
        let normalized = |pixel: Rgba16, channel: usize| {
            // Read the pixel as a `u64`: the compiler vectorises a shift but not an index.
            let word = u64::from_le(bytemuck::cast(pixel.map(u16::to_le)));
            f64::from((word >> (16 * channel)) as u16) * (1.0 / f64::from(u16::MAX))
        };
        let values = self.channel_rows.as_flattened_mut().as_flattened_mut().iter_mut();
        let pairs = values.zip(self.rows.as_flattened().as_flattened());
        if let Some(backdrop) = backdrop {
            for (value, &pixel) in pairs {
                let alpha = normalized(pixel, 3);
                *value = normalized(pixel, channel) * alpha + backdrop * (1.0 - alpha);
            }
        } else {
            for (value, &pixel) in pairs {
                *value = normalized(pixel, channel);
            }
        }
    }

    /// The sum of 1 - SSIM over the windows of the loaded channel. It keeps running column sums of
    /// `a`, `b`, `a² + b²` and `ab` as the window slides down.
    #[inline(always)]
    fn channel_loss<S: Simd>(&self, simd: S) -> f64 {
        let [window_width, window_height] = self.window;
        let count = (window_width * window_height) as f64;
        let scales = (1.0 / count, count / (count - 1.0).max(1.0));
        let (mut columns, mut losses) = ([[0.0; PADDED_WIDTH]; 4], [0.0; TILE_WINDOWS]);
        for (y, entering) in self.channel_rows.iter().enumerate() {
            let leaving = y
                .checked_sub(window_height)
                .map_or(&[[0.0; PADDED_WIDTH]; 2], |y| &self.channel_rows[y]);
            for x in (0..PADDED_WIDTH).step_by(LANES) {
                let (new, old) = (moments(simd, entering, x), moments(simd, leaving, x));
                for (moment, column) in columns.iter_mut().enumerate() {
                    let sum = load_lanes(simd, column, x) + (new[moment] - old[moment]);
                    sum.store_slice(&mut column[x..x + LANES]);
                }
            }
            for x in (0..TILE_WINDOWS).step_by(LANES).filter(|_| y + 1 >= window_height) {
                // Summing `WINDOW` columns is also right for a narrower window: that window spans
                // the whole image, and the columns past it are zero.
                let mut sums = [f64x8::splat(simd, 0.0); 4];
                for (sum, column) in sums.iter_mut().zip(&columns) {
                    *sum = load_lanes(simd, column, x);
                    for step in 1..WINDOW {
                        *sum += load_lanes(simd, column, x + step);
                    }
                }
                let loss = load_lanes(simd, &losses, x) - (similarity(sums, scales) - 1.0);
                loss.store_slice(&mut losses[x..x + LANES]);
            }
        }
        losses[..self.width + 1 - window_width].iter().sum()
    }
}

#[inline(always)]
fn load_lanes<S: Simd>(simd: S, values: &[f64], at: usize) -> f64x8<S> {
    f64x8::from_slice(simd, &values[at..at + LANES])
}

#[inline(always)]
fn moments<S: Simd>(simd: S, [first, second]: &[ChannelRow; 2], at: usize) -> [f64x8<S>; 4] {
    let (a, b) = (load_lanes(simd, first, at), load_lanes(simd, second, at));
    [a, b, a * a + b * b, a * b]
}

/// The SSIM of eight windows, from their sums of `a`, `b`, `a² + b²` and `ab`. `to_mean` is 1/n,
/// and `to_sample` is Bessel's correction, n/(n - 1).
#[inline(always)]
fn similarity<S: Simd>(sums: [f64x8<S>; 4], (to_mean, to_sample): (f64, f64)) -> f64x8<S> {
    let (a, b) = (sums[0] * to_mean, sums[1] * to_mean);
    let (squares, product) = (a * a + b * b, a * b);
    let variances = (sums[2] * to_mean - squares) * to_sample;
    let covariance = (sums[3] * to_mean - product) * to_sample;
    (product * 2.0 + C1) * (covariance * 2.0 + C2) / ((squares + C1) * (variances + C2))
}
