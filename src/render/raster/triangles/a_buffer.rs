//! Order-independent transparency with an A-buffer (Carpenter, 1984).
//!
//! Each pixel has a linked list of the translucent fragments in front of its opaque triangles. At
//! every sample, a fragment's weight is its alpha times the transmittance of the nearer fragments.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, mask32x8, u32x8};

use super::depth_buffer::{DepthPlane, DepthSamples};
use super::rasterize::TriangleSetupX8;
use super::shade::CoverageSpans;
use super::tile::{MSAA_SAMPLES, RasterTile, TILE_PIXELS, pixel_index};

/// Up to this many fragments in a pixel, comparing every pair is faster than sorting.
const MAX_UNSORTED_FRAGMENTS: usize = 6;

/// A transmittance no greater than this is flushed to zero. It would otherwise soon become
/// subnormal, which is slow.
const MIN_TRANSMITTANCE: f32 = 1e-9;

/// The part of a translucent triangle that lies in one pixel and is not behind an opaque one.
#[derive(Clone, Copy)]
struct TranslucentFragment {
    /// An index into [`FragmentLists::planes`].
    plane: u32,
    /// The coverage mask, with one bit per sample.
    covered: u8,
    alpha: f32,
    /// The index of the same pixel's previous fragment, or [`FragmentLists::NONE`].
    previous: u32,
}

/// A fragment expanded to a depth and an alpha per sample. Uncovered samples have zero alpha.
struct FragmentSamples {
    triangle_id: u32,
    depths: [f32; MSAA_SAMPLES],
    alphas: [f32; MSAA_SAMPLES],
    /// The nearest depth of any later fragment in the sorted list. Infinite if the list is
    /// unsorted.
    nearest_following: [f32; MSAA_SAMPLES],
}

/// The A-buffer of one tile: a linked list of translucent fragments per pixel.
pub struct FragmentLists {
    /// The depth plane and id of each translucent triangle.
    planes: Vec<(DepthPlane, u32)>,
    fragments: Vec<TranslucentFragment>,
    /// The index of each pixel's most recent fragment.
    heads: Box<[u32; TILE_PIXELS]>,
    /// The fragments of the pixel being resolved.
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

    /// Starts a new tile. Every pixel of the previous tile must have been resolved, since that is
    /// what resets `heads`.
    pub fn clear(&mut self) {
        self.planes.clear();
        self.fragments.clear();
    }

    #[inline(always)]
    pub fn has_fragments(&self, pixel: usize) -> bool {
        self.heads[pixel] != Self::NONE
    }

    /// Rasterizes a translucent triangle into the lists. All opaque triangles must already be in
    /// `depth_buffer`.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        tile: &RasterTile<S>,
        (setup, lane): (&TriangleSetupX8<S>, usize),
        (plane, triangle_id): (DepthPlane, u32),
        depth_buffer: &[DepthSamples; TILE_PIXELS],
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
                // A tie in depth goes to the later triangle, as it does between opaque ones.
                let is_later =
                    u32x8::load_array(simd, depth_buffer[pixel].triangle_ids).simd_lt(triangle_id);
                let depth = plane.at(tile, x, y) + is_later.select(tolerance, -tolerance);
                let covered =
                    (covered & depth.simd_ge(depth_buffer[pixel].depths)).to_bitmask() as u8;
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

    /// Adds the weight of each fragment of pixel (`x`, `y`) to `coverage`, and empties its list.
    /// Returns the transmittance through all the fragments, at each sample.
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
            // Take the shortest prefix that is nearer than all the rest at every sample. Only
            // within such a group can the depth order differ from sample to sample.
            let (mut length, mut farthest) = (0, f32x8::splat(simd, f32::INFINITY));
            for fragment in rest {
                (length, farthest) = (length + 1, farthest.min(fragment.depths));
                if farthest.simd_gt(fragment.nearest_following).all_true() {
                    break;
                }
            }
            let group;
            (group, rest) = rest.split_at(length);
            let incoming = transmittance;
            for (index, fragment) in group.iter().enumerate() {
                let depths = f32x8::load_array(simd, fragment.depths);
                let alphas = f32x8::load_array(simd, fragment.alphas);
                let mut weights = incoming * alphas;
                // Attenuate by each other fragment of the group, at the samples where it is nearer.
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
                    fragment.triangle_id,
                    pixel_index(x, y),
                    1,
                    weights.reduce_sum() / MSAA_SAMPLES as f32,
                );
                transmittance -= transmittance * alphas;
            }
            transmittance = transmittance
                .simd_gt(MIN_TRANSMITTANCE)
                .select(transmittance, f32x8::splat(simd, 0.0));
        }
        transmittance
    }

    /// Moves a pixel's fragments to `gathered`. A long list is sorted nearest first, by the depth
    /// at the first sample.
    #[inline(always)]
    fn gather<S: Simd>(&mut self, tile: &RasterTile<S>, x: i32, y: i32) {
        let simd = tile.simd;
        self.gathered.clear();
        let mut next = std::mem::replace(&mut self.heads[pixel_index(x, y)], Self::NONE);
        let mut depth_bias = 0.0;
        while let Some(fragment) = self.fragments.get(next as usize) {
            let (plane, triangle_id) = &self.planes[fragment.plane as usize];
            // The list runs from the latest fragment to the earliest. Each is pushed back further
            // than the one before, so that the later triangle wins a tie.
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
            for fragment in self.gathered.iter_mut().rev() {
                fragment.nearest_following = nearest.to_array();
                nearest = nearest.max(fragment.depths);
            }
        }
    }
}
