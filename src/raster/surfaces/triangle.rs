//! Which samples a triangle covers, by edge functions in integers (Pineda).
//!
//! Corners are snapped to 1/256 of a pixel, and a sample on an edge goes to the triangle that has
//! it as a top or left edge. So triangles that share an edge neither overlap nor leave a seam.

use fearless_simd::prelude::*;
use fearless_simd::{i32x8, mask32x8};
use glam::{DVec3, IVec2};

use super::tile::{GRID, Tile};
use crate::raster::window::Window;

const SUBPIXEL_BITS: u32 = 8;

/// From subpixels to steps of the samples' grid.
const GRID_SHIFT: u32 = SUBPIXEL_BITS - GRID.ilog2();

/// Up to this many pixels a side, it is quickest to try every pixel, and 32 bits are enough.
const SMALL: i32 = 20;

/// The corners of a triangle in subpixels.
#[inline(always)]
pub fn snap([a, b, c]: &[DVec3; 3]) -> [IVec2; 3] {
    // Adding 1.5 * 2^52 rounds to a whole number, and leaves it in the low bits.
    const ROUNDER: f64 = (3_u64 << 51) as f64;
    let round = |x: f64| (x * f64::from(1 << SUBPIXEL_BITS) + ROUNDER).to_bits() as i32;
    let snap = |corner: &DVec3| IVec2::new(round(corner.x), round(corner.y));
    [snap(a), snap(b), snap(c)]
}

/// The pixels in which a snapped triangle may cover a sample. None is on the rim of its pixel.
#[inline(always)]
pub fn bounds([a, b, c]: [IVec2; 3]) -> Window {
    let rim = 1 << GRID_SHIFT;
    let (min, max) = (a.min(b).min(c) + (rim - 1), a.max(b).max(c) - rim);
    Window { min: min >> SUBPIXEL_BITS, max: (max >> SUBPIXEL_BITS) + 1 }
}

/// `x * step.x + y * step.y + constant` is not negative inside, for x and y on the samples' grid.
#[derive(Clone, Copy)]
struct Edge {
    step: IVec2,
    constant: i64,
}

impl Edge {
    /// The inside is on the left, if `turn` is 1, or the right, if it is -1.
    #[inline(always)]
    fn new(from: IVec2, to: IVec2, turn: i32) -> Self {
        let step = (to - from).perp() * turn;
        let is_top_or_left = (step.x > 0) | ((step.x == 0) & (step.y < 0));
        let constant = -step.as_i64vec2().dot(from.as_i64vec2()) - i64::from(!is_top_or_left);
        Self { step, constant: constant >> GRID_SHIFT }
    }

    /// Its value at the corner of a pixel.
    #[inline(always)]
    fn at(self, x: i32, y: i32) -> i64 {
        self.constant + self.step.as_i64vec2().dot((IVec2::new(x, y) * GRID).as_i64vec2())
    }

    /// How much greater it is at each sample.
    #[inline(always)]
    fn at_samples<S: Simd>(self, tile: &Tile<S>) -> i32x8<S> {
        tile.steps[0] * self.step.x + tile.steps[1] * self.step.y
    }
}

/// A triangle in a tile.
pub struct Triangle {
    edges: [Edge; 3],
    /// The pixels of the tile that it may cover.
    pub window: Window,
    is_small: bool,
}

impl Triangle {
    /// Nothing if it plainly covers no sample.
    #[inline(always)]
    pub fn new<S: Simd>(corners: &[DVec3; 3], tile: &Tile<S>) -> Option<Self> {
        let ([a, b, c], origin) = (snap(corners), tile.origin << SUBPIXEL_BITS);
        let [a, b, c] = [a - origin, b - origin, c - origin];
        let turn = (b - a).as_i64vec2().perp_dot((c - a).as_i64vec2()).signum() as i32;
        let bounds = bounds([a, b, c]);
        let window = bounds.intersection(tile.window);
        if turn == 0 || window.is_empty() {
            return None;
        }
        let edges = [Edge::new(a, b, turn), Edge::new(b, c, turn), Edge::new(c, a, turn)];
        Some(Self { edges, window, is_small: (bounds.max - bounds.min).max_element() <= SMALL })
    }

    /// Calls `visit` with the x, y and covered samples of every pixel that has any, and some more.
    #[inline(always)]
    pub fn cover<S: Simd>(&self, tile: &Tile<S>, visit: impl FnMut(i32, i32, mask32x8<S>)) {
        if self.is_small { self.cover_box(tile, visit) } else { self.cover_spans(tile, visit) }
    }

    #[inline(always)]
    fn cover_box<S: Simd>(&self, tile: &Tile<S>, mut visit: impl FnMut(i32, i32, mask32x8<S>)) {
        let ([a, b, c], IVec2 { x: left, y: bottom }) = (self.edges, self.window.min);
        let mut starts = [
            a.at_samples(tile) + a.at(left, bottom) as i32,
            b.at_samples(tile) + b.at(left, bottom) as i32,
            c.at_samples(tile) + c.at(left, bottom) as i32,
        ];
        for y in self.window.rows() {
            let mut values = starts;
            for x in self.window.columns() {
                visit(x, y, (values[0] | values[1] | values[2]).simd_ge(0));
                for (value, edge) in values.iter_mut().zip(self.edges) {
                    *value += edge.step.x * GRID;
                }
            }
            for (start, edge) in starts.iter_mut().zip(self.edges) {
                *start += edge.step.y * GRID;
            }
        }
    }

    /// Tests samples only near the edges, in each row.
    #[inline(always)]
    fn cover_spans<S: Simd>(&self, tile: &Tile<S>, mut visit: impl FnMut(i32, i32, mask32x8<S>)) {
        let [a, b, c] = self.edges;
        let at_samples = [a.at_samples(tile), b.at_samples(tile), c.at_samples(tile)];
        let spreads = self.edges.map(|edge| Spread::new(edge.step));
        for y in self.window.rows() {
            let (mut touched, mut filled) = (self.window.columns(), self.window.columns());
            for (edge, spread) in self.edges.iter().zip(&spreads) {
                let value = edge.at(0, y);
                spread.narrow(&mut touched, value + spread.most, 1);
                spread.narrow(&mut filled, value + spread.least, -1);
            }
            let mut x = touched.start;
            while x < touched.end {
                if filled.contains(&x) {
                    for x in x..filled.end {
                        visit(x, y, mask32x8::splat(tile.simd, true));
                    }
                    x = filled.end;
                    continue;
                }
                let mut signs = i32x8::splat(tile.simd, 0);
                for (edge, at_samples) in self.edges.iter().zip(at_samples) {
                    signs |= at_samples + edge.at(x, y).clamp(-1 << 30, 1 << 30) as i32;
                }
                visit(x, y, signs.simd_ge(0));
                x += 1;
            }
        }
    }
}

/// How an edge function varies within a pixel, and along a row.
struct Spread {
    least: i64,
    most: i64,
    /// How many pixels to the right it has grown by one. Zero if it never does.
    run: f64,
}

impl Spread {
    #[inline(always)]
    fn new(step: IVec2) -> Self {
        let across = (step * GRID).as_i64vec2();
        Self {
            least: across.x.min(0) + across.y.min(0),
            most: across.x.max(0) + across.y.max(0),
            run: if across.x == 0 { 0.0 } else { 1.0 / across.x as f64 },
        }
    }

    /// Keeps the columns in which a function that starts at `value` is not negative. In doubt, it
    /// keeps more if `leaning` is 1 and fewer if it is -1.
    #[inline(always)]
    fn narrow(&self, columns: &mut std::ops::Range<i32>, value: i64, leaning: i32) {
        let (zero, doubt) = (-value as f64 * self.run, f64::from(leaning) * 1e-6);
        if self.run > 0.0 {
            columns.start = columns.start.max((zero + 1.0 - doubt) as i32);
        } else if self.run < 0.0 {
            columns.end = columns.end.min((zero + 1.0 + doubt) as i32);
        } else if value < 0 {
            columns.end = 0;
        }
    }
}
