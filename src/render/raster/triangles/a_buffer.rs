//! Translucent triangles, which dim whatever is behind them at each sample.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};

use super::depth_buffer::{DepthPlane, DepthSamples};
use super::rasterize::TriangleSetupX8;
use super::shade::CoverageSpans;
use super::tile::{MSAA_SAMPLES, RasterTile, TILE_PIXELS, pixel_index};

/// Up to this many layers, comparing every pair is quicker than sorting.
const MAX_UNSORTED_FRAGMENTS: usize = 6;

/// The part of a translucent triangle that is in one pixel, and in front of all that is opaque.
#[derive(Clone, Copy)]
struct TranslucentFragment {
    /// Which of [`Veils::planes`].
    plane: u32,
    /// A bit for each sample.
    covered: u8,
    alpha: f32,
    /// The pixel's fragment before this one.
    previous: u32,
}

/// A fragment, sample by sample.
struct FragmentSamples {
    triangle_id: u32,
    depths: [f32; MSAA_SAMPLES],
    alphas: [f32; MSAA_SAMPLES],
    /// The nearest that any later entry of the list comes.
    nearest_following: [f32; MSAA_SAMPLES],
}

pub struct FragmentLists {
    /// Each with its owner.
    planes: Vec<(DepthPlane, u32)>,
    fragments: Vec<TranslucentFragment>,
    /// The last fragment of each pixel.
    heads: Box<[u32; TILE_PIXELS]>,
    gathered: Vec<FragmentSamples>,
}

impl Default for FragmentLists {
    fn default() -> Self {
        let heads = Box::new([Self::NONE; TILE_PIXELS]);
        Self { planes: Vec::new(), fragments: Vec::new(), heads, gathered: Vec::new() }
    }
}

impl FragmentLists {
    const NONE: u32 = u32::MAX;

    /// Starts a new tile. Every pixel of the last must have been resolved.
    pub fn clear(&mut self) {
        self.planes.clear();
        self.fragments.clear();
    }

    #[inline(always)]
    pub fn has_fragments(&self, pixel: usize) -> bool {
        self.heads[pixel] != Self::NONE
    }

    /// Adds a triangle, once all opaque ones are in `nearest`.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        tile: &RasterTile<S>,
        (setup, lane): (&TriangleSetupX8<S>, usize),
        (plane, triangle_id): (DepthPlane, u32),
        nearest: &[DepthSamples; TILE_PIXELS],
        alpha_at: impl Fn(i32, i32) -> f32,
    ) {
        let (simd, index) = (tile.simd, self.planes.len() as u32);
        self.planes.push((plane, triangle_id));
        let tolerance = f32x8::splat(simd, plane.tolerance);
        setup.rasterize(
            lane,
            tile,
            #[inline(always)]
            |x, y, covered| {
                let pixel = pixel_index(x, y);
                let is_later =
                    u32x8::load_array(simd, nearest[pixel].triangle_ids).simd_lt(triangle_id);
                let depth = plane.at(tile, x, y) + is_later.select(tolerance, -tolerance);
                let covered = (covered & depth.simd_ge(nearest[pixel].depths)).to_bitmask() as u8;
                if covered != 0 {
                    let next = self.fragments.len() as u32;
                    let previous = std::mem::replace(&mut self.heads[pixel], next);
                    let alpha = alpha_at(x, y);
                    self.fragments.push(TranslucentFragment {
                        plane: index,
                        covered,
                        alpha,
                        previous,
                    });
                }
            },
        );
    }

    /// Gives each fragment of a pixel its share, and returns what passes them all at each sample.
    #[inline(always)]
    pub fn resolve<S: Simd>(
        &mut self,
        tile: &RasterTile<S>,
        x: i32,
        y: i32,
        coverage: &mut CoverageSpans,
    ) -> f32x8<S> {
        let simd = tile.simd;
        self.gather(tile, x, y);
        let mut transmittance = f32x8::splat(simd, 1.0);
        let mut rest = self.gathered.as_slice();
        while !rest.is_empty() {
            // Only within a group does the order differ from sample to sample.
            let (mut length, mut farthest) = (0, f32x8::splat(simd, f32::INFINITY));
            for layer in rest {
                (length, farthest) = (length + 1, farthest.min(layer.depths));
                if farthest.simd_gt(layer.nearest_following).all_true() {
                    break;
                }
            }
            let group;
            (group, rest) = rest.split_at(length);
            let incoming = transmittance;
            for (index, layer) in group.iter().enumerate() {
                let depths = f32x8::load_array(simd, layer.depths);
                let alphas = f32x8::load_array(simd, layer.alphas);
                let mut weights = incoming * alphas;
                for other in &group[..index] {
                    weights = depths
                        .simd_le(other.depths)
                        .select(weights - weights * f32x8::load_array(simd, other.alphas), weights);
                }
                for other in &group[index + 1..] {
                    weights = depths
                        .simd_lt(other.depths)
                        .select(weights - weights * f32x8::load_array(simd, other.alphas), weights);
                }
                coverage.add(
                    layer.triangle_id,
                    pixel_index(x, y),
                    1,
                    weights.reduce_sum() / MSAA_SAMPLES as f32,
                );
                transmittance -= transmittance * alphas;
            }
            // What is left of light this faint would soon be subnormal, which is slow.
            transmittance =
                transmittance.simd_gt(1e-9).select(transmittance, f32x8::splat(simd, 0.0));
        }
        transmittance
    }

    /// Moves a pixel's fragments to `layers`: roughly nearest first, if they are many.
    #[inline(always)]
    fn gather<S: Simd>(&mut self, tile: &RasterTile<S>, x: i32, y: i32) {
        let simd = tile.simd;
        self.gathered.clear();
        let mut next = std::mem::replace(&mut self.heads[pixel_index(x, y)], Self::NONE);
        let mut depth_bias = 0.0;
        while let Some(fragment) = self.fragments.get(next as usize) {
            let (plane, triangle_id) = &self.planes[fragment.plane as usize];
            // Each is set back a little more than those after it, so that the later wins a tie.
            depth_bias += plane.tolerance;
            let covered = mask32x8::from_bitmask(simd, fragment.covered.into());
            let alphas =
                covered.select(f32x8::splat(simd, fragment.alpha), f32x8::splat(simd, 0.0));
            self.gathered.push(FragmentSamples {
                triangle_id: *triangle_id,
                depths: (plane.at(tile, x, y) - depth_bias).to_array(),
                alphas: alphas.to_array(),
                nearest_following: [f32::INFINITY; MSAA_SAMPLES],
            });
            next = fragment.previous;
        }
        if self.gathered.len() > MAX_UNSORTED_FRAGMENTS {
            self.gathered.sort_by(|a, b| b.depths[0].total_cmp(&a.depths[0]));
            let mut nearest = f32x8::splat(simd, f32::NEG_INFINITY);
            for layer in self.gathered.iter_mut().rev() {
                layer.nearest_following = nearest.to_array();
                nearest = nearest.max(layer.depths);
            }
        }
    }
}
