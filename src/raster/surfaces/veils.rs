//! Translucent triangles, which dim whatever is behind them at each sample.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};

use super::depth::{Nearest, Plane};
use super::shares::Shares;
use super::tile::{PIXELS, SAMPLES, Tile, pixel_index};
use super::triangle::Triangles;

/// Up to this many layers, comparing every pair is quicker than sorting.
const FEW: usize = 6;

/// The part of a translucent triangle that is in one pixel, and in front of all that is opaque.
#[derive(Clone, Copy)]
struct Fragment {
    /// Which of [`Veils::planes`].
    plane: u32,
    /// A bit for each sample.
    covered: u8,
    alpha: f32,
    /// The pixel's fragment before this one.
    earlier: u32,
}

/// A fragment, sample by sample.
struct Layer {
    owner: u32,
    depths: [f32; SAMPLES],
    alphas: [f32; SAMPLES],
    /// The nearest that any later entry of the list comes.
    rest: [f32; SAMPLES],
}

pub struct Veils {
    /// Each with its owner.
    planes: Vec<(Plane, u32)>,
    fragments: Vec<Fragment>,
    /// The last fragment of each pixel.
    latest: Box<[u32; PIXELS]>,
    layers: Vec<Layer>,
}

impl Default for Veils {
    fn default() -> Self {
        let latest = Box::new([Self::NONE; PIXELS]);
        Self { planes: Vec::new(), fragments: Vec::new(), latest, layers: Vec::new() }
    }
}

impl Veils {
    const NONE: u32 = u32::MAX;

    /// Starts a new tile. Every pixel of the last must have been resolved.
    pub fn clear(&mut self) {
        self.planes.clear();
        self.fragments.clear();
    }

    #[inline(always)]
    pub fn covers(&self, pixel: usize) -> bool {
        self.latest[pixel] != Self::NONE
    }

    /// Adds a triangle, once all opaque ones are in `nearest`.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        tile: &Tile<S>,
        (triangles, lane): (&Triangles<S>, usize),
        (plane, owner): (Plane, u32),
        nearest: &[Nearest; PIXELS],
        alpha_at: impl Fn(i32, i32) -> f32,
    ) {
        let (simd, index) = (tile.simd, self.planes.len() as u32);
        self.planes.push((plane, owner));
        let tolerance = f32x8::splat(simd, plane.tolerance);
        triangles.cover(
            lane,
            tile,
            #[inline(always)]
            |x, y, covered| {
                let pixel = pixel_index(x, y);
                let is_later = u32x8::load_array(simd, nearest[pixel].owners).simd_lt(owner);
                let depth = plane.at(tile, x, y) + is_later.select(tolerance, -tolerance);
                let covered = (covered & depth.simd_ge(nearest[pixel].depths)).to_bitmask() as u8;
                if covered != 0 {
                    let next = self.fragments.len() as u32;
                    let earlier = std::mem::replace(&mut self.latest[pixel], next);
                    let alpha = alpha_at(x, y);
                    self.fragments.push(Fragment { plane: index, covered, alpha, earlier });
                }
            },
        );
    }

    /// Gives each fragment of a pixel its share, and returns what passes them all at each sample.
    #[inline(always)]
    pub fn resolve<S: Simd>(
        &mut self,
        tile: &Tile<S>,
        x: i32,
        y: i32,
        shares: &mut Shares,
    ) -> f32x8<S> {
        let simd = tile.simd;
        self.gather(tile, x, y);
        let mut passed = f32x8::splat(simd, 1.0);
        let mut rest = self.layers.as_slice();
        while !rest.is_empty() {
            // Only within a group does the order differ from sample to sample.
            let (mut length, mut farthest) = (0, f32x8::splat(simd, f32::INFINITY));
            for layer in rest {
                (length, farthest) = (length + 1, farthest.min(layer.depths));
                if farthest.simd_gt(layer.rest).all_true() {
                    break;
                }
            }
            let group;
            (group, rest) = rest.split_at(length);
            let reaching = passed;
            for (index, layer) in group.iter().enumerate() {
                let depths = f32x8::load_array(simd, layer.depths);
                let alphas = f32x8::load_array(simd, layer.alphas);
                let mut seen = reaching * alphas;
                for other in &group[..index] {
                    seen = depths
                        .simd_le(other.depths)
                        .select(seen - seen * f32x8::load_array(simd, other.alphas), seen);
                }
                for other in &group[index + 1..] {
                    seen = depths
                        .simd_lt(other.depths)
                        .select(seen - seen * f32x8::load_array(simd, other.alphas), seen);
                }
                shares.add(layer.owner, pixel_index(x, y), 1, seen.reduce_sum() / SAMPLES as f32);
                passed -= passed * alphas;
            }
            // What is left of light this faint would soon be subnormal, which is slow.
            passed = passed.simd_gt(1e-9).select(passed, f32x8::splat(simd, 0.0));
        }
        passed
    }

    /// Moves a pixel's fragments to `layers`: roughly nearest first, if they are many.
    #[inline(always)]
    fn gather<S: Simd>(&mut self, tile: &Tile<S>, x: i32, y: i32) {
        let simd = tile.simd;
        self.layers.clear();
        let mut next = std::mem::replace(&mut self.latest[pixel_index(x, y)], Self::NONE);
        let mut setback = 0.0;
        while let Some(fragment) = self.fragments.get(next as usize) {
            let (plane, owner) = &self.planes[fragment.plane as usize];
            // Each is set back a little more than those after it, so that the later wins a tie.
            setback += plane.tolerance;
            let covered = mask32x8::from_bitmask(simd, fragment.covered.into());
            let alphas =
                covered.select(f32x8::splat(simd, fragment.alpha), f32x8::splat(simd, 0.0));
            self.layers.push(Layer {
                owner: *owner,
                depths: (plane.at(tile, x, y) - setback).to_array(),
                alphas: alphas.to_array(),
                rest: [f32::INFINITY; SAMPLES],
            });
            next = fragment.earlier;
        }
        if self.layers.len() > FEW {
            self.layers.sort_by(|a, b| b.depths[0].total_cmp(&a.depths[0]));
            let mut nearest = f32x8::splat(simd, f32::NEG_INFINITY);
            for layer in self.layers.iter_mut().rev() {
                layer.rest = nearest.to_array();
                nearest = nearest.max(layer.depths);
            }
        }
    }
}
