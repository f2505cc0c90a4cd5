//! Structural similarity (Wang et al., 2004), with the defaults of scikit-image: the mean over
//! every 7 by 7 window that fits and over the colour channels, with sample variances.
//!
//! A window with no change scores exactly 1, so only tiles of windows near a change are visited.

use std::array::from_fn;
use std::ops::Range;

use rayon::prelude::*;

use super::marks::{Mark, MarkedRow};
use super::pixels::{BACKDROPS, Image, over};

const WINDOW: usize = 7;
/// Windows along a side of a tile.
const TILE: usize = 32;
/// Pixels along a side of a tile.
const SPAN: usize = TILE + WINDOW - 1;
const C1: f64 = 0.01 * 0.01;
const C2: f64 = 0.03 * 0.03;

/// One channel of a row of a tile. Its fixed length lets the loops become vector instructions.
type Line = [f64; SPAN];

/// The images have one size, with at least a pixel. The window shrinks to fit a tiny one.
pub fn ssim(images @ [a, _]: [&Image; 2], rows: &[MarkedRow]) -> f64 {
    let window = [a.width.min(WINDOW), a.height.min(WINDOW)];
    let (across, down) = (a.width + 1 - window[0], a.height + 1 - window[1]);
    let loss_from = |top: usize| {
        let ys = top..down.min(top + TILE) + window[1] - 1;
        let tiles = (0..across).step_by(TILE).map(|x| x..across.min(x + TILE) + window[0] - 1);
        let is_changed = |xs: &Range<usize>| {
            let mut marks = rows[ys.clone()].iter().filter_map(|row| row.marks.get(xs.clone()));
            marks.any(|marks| marks.iter().any(|&mark| mark != Mark::Same))
        };
        let tile = |xs| Tile { images, rows, window, xs, ys: ys.clone() };
        tiles.filter(is_changed).map(|xs| tile(xs).loss()).sum::<f64>()
    };
    let tops = (0..down).into_par_iter().step_by(TILE).with_max_len(1);
    let losses: Vec<f64> = tops.map(loss_from).collect();
    1.0 - losses.iter().sum::<f64>() / (across * down) as f64
}

struct Tile<'a> {
    images: [&'a Image; 2],
    rows: &'a [MarkedRow],
    window: [usize; 2],
    xs: Range<usize>,
    ys: Range<usize>,
}

impl Tile<'_> {
    /// By how much its windows fall short of 1, in all.
    fn loss(&self) -> f64 {
        let is_solid = |y| self.images.iter().all(|image| image.is_opaque(&self.xs, y));
        let backdrops = if self.ys.clone().all(is_solid) { &BACKDROPS[..1] } else { &BACKDROPS };
        let loss_over = |&backdrop: &f64| {
            let lines: Vec<_> = self.ys.clone().map(|y| self.lines(y, backdrop)).collect();
            (0..3).map(|channel| self.channel_loss(&lines, channel)).sum::<f64>()
        };
        backdrops.iter().map(loss_over).sum::<f64>() / (3 * backdrops.len()) as f64
    }

    /// Row `y`, by image and channel.
    fn lines(&self, y: usize, backdrop: f64) -> [[Line; 3]; 2] {
        let mut lines = [[[0.0; SPAN]; 3]; 2];
        for (at, x) in self.xs.clone().enumerate() {
            let first = over(self.images[0].pixel(x, y), backdrop);
            // This also makes an ignored pixel unchanged.
            let is_same = self.rows[y].mark(x) == Mark::Same;
            let second = if is_same { first } else { over(self.images[1].pixel(x, y), backdrop) };
            for channel in 0..3 {
                (lines[0][channel][at], lines[1][channel][at]) = (first[channel], second[channel]);
            }
        }
        lines
    }

    /// Slides the window down in column sums of `a`, `b`, `a² + b²` and `ab`.
    fn channel_loss(&self, lines: &[[[Line; 3]; 2]], channel: usize) -> f64 {
        let [wide, tall] = self.window;
        let slide = |columns: &mut [Line; 4], y: usize, sign: f64| {
            for x in 0..SPAN {
                let (a, b) = (lines[y][0][channel][x], lines[y][1][channel][x]);
                for (column, moment) in columns.iter_mut().zip([a, b, a * a + b * b, a * b]) {
                    column[x] += sign * moment;
                }
            }
        };
        let count = (wide * tall) as f64;
        let scales = (1.0 / count, count / (count - 1.0).max(1.0));
        let (mut columns, mut losses) = ([[0.0; SPAN]; 4], [0.0; TILE]);
        (0..tall - 1).for_each(|y| slide(&mut columns, y, 1.0));
        for y in tall - 1..lines.len() {
            slide(&mut columns, y, 1.0);
            for (x, loss) in losses.iter_mut().enumerate() {
                // A narrower window is the whole image, and the columns past it hold zeros.
                let sums = from_fn(|moment| columns[moment][x..x + WINDOW].iter().sum());
                *loss += 1.0 - similarity(sums, scales);
            }
            slide(&mut columns, y + 1 - tall, -1.0);
        }
        losses[..self.xs.len() + 1 - wide].iter().sum()
    }
}

fn similarity(sums: [f64; 4], (to_mean, to_sample): (f64, f64)) -> f64 {
    let [a, b, squares, product] = sums.map(|sum| sum * to_mean);
    let variances = (squares - a * a - b * b) * to_sample;
    let covariance = (product - a * b) * to_sample;
    (2.0 * a * b + C1) * (2.0 * covariance + C2) / ((a * a + b * b + C1) * (variances + C2))
}
