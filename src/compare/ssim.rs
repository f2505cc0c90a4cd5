//! Structural similarity (Wang et al., 2004), with the defaults of scikit-image: the mean over
//! every 7 by 7 window that fits and over the colour channels, with sample variances.
//!
//! A window with no change scores exactly 1, so only tiles of windows near a change are visited.

use std::ops::Range;

use rayon::prelude::*;

use super::marks::{Mark, MarkedRow};
use super::pixels::{BACKDROPS, Image, Pixel, is_opaque, over};

const WINDOW: usize = 7;
/// Windows along a side of a tile.
const TILE: usize = 32;
const C1: f64 = 0.01 * 0.01;
const C2: f64 = 0.03 * 0.03;

/// Sums of `a`, `b`, `a² + b²` and `ab`.
type Moments = [f64; 4];

/// The images have one size, with at least a pixel. The window shrinks to fit a tiny one.
pub fn ssim([a, b]: [&Image; 2], rows: &[MarkedRow]) -> f64 {
    let window = [a.width.min(WINDOW), a.height.min(WINDOW)];
    let (across, down) = (a.width + 1 - window[0], a.height + 1 - window[1]);
    let loss_from = |top: usize| {
        let ys = top..down.min(top + TILE) + window[1] - 1;
        let tiles = (0..across).step_by(TILE).map(|x| x..across.min(x + TILE) + window[0] - 1);
        let is_changed = |xs: &Range<usize>| {
            let mut marks = rows[ys.clone()].iter().filter_map(|row| row.marks.get(xs.clone()));
            marks.any(|marks| marks.iter().any(|&mark| mark != Mark::Same))
        };
        let mut tile = Tile { window, width: 0, pairs: Vec::new() };
        let mut loss = 0.0;
        for xs in tiles.filter(is_changed) {
            tile.width = xs.len();
            tile.pairs.clear();
            for y in ys.clone() {
                // Reading an ignored pixel from `a` twice makes it unchanged.
                let second = |x| if rows[y].mark(x) == Mark::Same { a } else { b };
                tile.pairs.extend(xs.clone().map(|x| [a.pixel(x, y), second(x).pixel(x, y)]));
            }
            loss += tile.loss();
        }
        loss
    };
    let tops = (0..down).into_par_iter().step_by(TILE).with_max_len(1);
    let losses: Vec<f64> = tops.map(loss_from).collect();
    1.0 - losses.iter().sum::<f64>() / (across * down) as f64
}

struct Tile {
    window: [usize; 2],
    width: usize,
    pairs: Vec<[Pixel; 2]>,
}

impl Tile {
    /// By how much its windows fall short of 1, in all.
    fn loss(&self) -> f64 {
        let is_solid = self.pairs.as_flattened().iter().copied().all(is_opaque);
        let backdrops = if is_solid { &BACKDROPS[..1] } else { &BACKDROPS };
        let loss_over = |&backdrop: &f64| {
            let colors: Vec<_> =
                self.pairs.iter().map(|&[a, b]| (over(a, backdrop), over(b, backdrop))).collect();
            let loss_in = |channel: usize| {
                self.channel_loss(|at| {
                    let (a, b) = (colors[at].0[channel], colors[at].1[channel]);
                    [a, b, a * a + b * b, a * b]
                })
            };
            (0..3).map(loss_in).sum::<f64>()
        };
        backdrops.iter().map(loss_over).sum::<f64>() / (3 * backdrops.len()) as f64
    }

    /// Slides the window down in column sums, and then along them.
    fn channel_loss(&self, moments: impl Fn(usize) -> Moments) -> f64 {
        let [wide, tall] = self.window;
        let count = (wide * tall) as f64;
        let scales = (1.0 / count, count / (count - 1.0).max(1.0));
        let mut columns = vec![[0.0; 4]; self.width];
        let mut loss = 0.0;
        for y in 0..self.pairs.len() / self.width {
            for (x, column) in columns.iter_mut().enumerate() {
                let leaving = y.checked_sub(tall).map_or([0.0; 4], |y| moments(y * self.width + x));
                slide(column, moments(y * self.width + x), leaving);
            }
            if y + 1 < tall {
                continue;
            }
            let mut sums = [0.0; 4];
            for (x, &column) in columns.iter().enumerate() {
                slide(&mut sums, column, x.checked_sub(wide).map_or([0.0; 4], |x| columns[x]));
                if x + 1 >= wide {
                    loss += 1.0 - similarity(sums, scales);
                }
            }
        }
        loss
    }
}

fn slide(sums: &mut Moments, entering: Moments, leaving: Moments) {
    *sums = std::array::from_fn(|at| sums[at] + (entering[at] - leaving[at]));
}

fn similarity(sums: Moments, (to_mean, to_sample): (f64, f64)) -> f64 {
    let [a, b, squares, product] = sums.map(|sum| sum * to_mean);
    let variances = (squares - a * a - b * b) * to_sample;
    let covariance = (product - a * b) * to_sample;
    (2.0 * a * b + C1) * (2.0 * covariance + C2) / ((a * a + b * b + C1) * (variances + C2))
}
