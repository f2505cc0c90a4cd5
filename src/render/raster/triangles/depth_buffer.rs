//! Depth interpolation, and the depth buffer that holds the nearest opaque triangle at each sample.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x8, u32x8};

use super::rasterize::TriangleSetupX8;
use super::tile::{MSAA_SAMPLES, RasterTile, TILE_PIXELS, TILE_WIDTH, pixel_index};
use super::triangle_x8::TriangleX8;

/// Depths that differ by less than this many pixels are equal. Coplanar faces of a model stored in
/// single precision agree no better.
const DEPTH_EPSILON: f32 = 1.0 / 1024.0;

/// A bound on the relative rounding error of an interpolated depth.
const RELATIVE_ERROR: f32 = 4.0 * f32::EPSILON;

/// How far an interpolated depth may lie outside the range of the vertices' depths, in pixels.
const DEPTH_CLAMP_MARGIN: f32 = 0.25;

/// If twice a triangle's area is no more than this, in square pixels, its depth is taken to be
/// constant.
const MIN_DOUBLE_AREA: f64 = 1e-12;

/// Depths and slopes are clamped to this, so that their sums cannot overflow and become NaN.
const MAX_MAGNITUDE: f32 = 1e30;

/// A triangle's depth as a linear function of tile coordinates.
///
/// It is computed from the unsnapped vertices, so that coplanar triangles agree however the plane
/// is triangulated.
#[derive(Clone, Copy)]
pub struct DepthPlane {
    at_origin: f32,
    /// dz/dx and dz/dy.
    slope: [f32; 2],
    /// The far and near bounds that depths are clamped to. Snapping can make a nearly edge-on
    /// triangle cover a sample just outside it, where its plane gives an extreme depth.
    limits: [f32; 2],
    /// Another depth within this distance counts as equal to this plane's.
    pub tolerance: f32,
}

/// Eight [`DepthPlane`]s, one per SIMD lane.
pub struct DepthPlaneX8<S: Simd> {
    at_origin: f32x8<S>,
    slope: [f32x8<S>; 2],
    limits: [f32x8<S>; 2],
    tolerance: f32x8<S>,
}

impl<S: Simd> DepthPlaneX8<S> {
    #[inline(always)]
    pub fn new(triangles: &TriangleX8, tile: &RasterTile<S>) -> Self {
        let simd = tile.simd;
        let ([x, y, z], b, c) =
            (triangles.corner(simd, 0), triangles.corner(simd, 1), triangles.corner(simd, 2));
        let ([bx, by, bz], [cx, cy, cz]) =
            ([b[0] - x, b[1] - y, b[2] - z], [c[0] - x, c[1] - y, c[2] - z]);
        let area = bx * cy - by * cx;
        let scale =
            area.abs().simd_gt(MIN_DOUBLE_AREA).select(area.recip(), f64x8::splat(simd, 0.0));
        let (dz_dx, dz_dy) = ((bz * cy - by * cz) * scale, (bx * cz - bz * cx) * scale);
        let (origin, z) = (tile.origin.as_dvec2(), z - tile.depth_origin);
        let at_origin = to_f32(z - dz_dx * (x - origin.x) - dz_dy * (y - origin.y));
        let (far, near) = (to_f32(z + bz.min(cz).min(0.0)), to_f32(z + bz.max(cz).max(0.0)));

        let slope = [to_f32(dz_dx), to_f32(dz_dy)];
        let largest = at_origin.abs() + (slope[0].abs() + slope[1].abs()) * TILE_WIDTH as f32;
        let max_error = far.abs().max(near.abs()) * RELATIVE_ERROR + DEPTH_CLAMP_MARGIN;
        let tolerance = (largest * RELATIVE_ERROR).min(max_error) + DEPTH_EPSILON;
        Self {
            at_origin,
            slope,
            limits: [far - DEPTH_CLAMP_MARGIN, near + DEPTH_CLAMP_MARGIN],
            tolerance,
        }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> DepthPlane {
        DepthPlane {
            at_origin: self.at_origin[lane],
            slope: [self.slope[0][lane], self.slope[1][lane]],
            limits: [self.limits[0][lane], self.limits[1][lane]],
            tolerance: self.tolerance[lane],
        }
    }
}

/// Converts to single precision, clamping to [`MAX_MAGNITUDE`].
#[inline(always)]
fn to_f32<S: Simd>(values: f64x8<S>) -> f32x8<S> {
    let (lower, upper) = values.split();
    lower.narrow(upper).max(-MAX_MAGNITUDE).min(MAX_MAGNITUDE)
}

impl DepthPlane {
    /// The depth at each sample of pixel (`x`, `y`) of the tile.
    #[inline(always)]
    pub fn at<S: Simd>(&self, tile: &RasterTile<S>, x: i32, y: i32) -> f32x8<S> {
        let ([dz_dx, dz_dy], [far, near]) = (self.slope, self.limits);
        let sample_depths =
            tile.sample_offsets[0] * dz_dx + tile.sample_offsets[1] * dz_dy + self.at_origin;
        (sample_depths + y as f32 * dz_dy + x as f32 * dz_dx).max(far).min(near)
    }
}

/// The depth buffer's entry for one pixel, which fills exactly one cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct DepthSamples {
    pub depths: [f32; MSAA_SAMPLES],
    /// The triangle visible at each sample. A tile's triangles are numbered in mesh order.
    pub triangle_ids: [u32; MSAA_SAMPLES],
}

impl DepthSamples {
    pub const NO_TRIANGLE: u32 = u32::MAX;
    pub const CLEAR: Self = Self {
        depths: [f32::NEG_INFINITY; MSAA_SAMPLES],
        triangle_ids: [Self::NO_TRIANGLE; MSAA_SAMPLES],
    };
}

/// Rasterizes an opaque triangle into the depth buffer. It wins the samples where it is nearer than
/// the stored depth or equal within tolerance, so the later of two coplanar triangles wins.
#[inline(always)]
pub fn draw_opaque<S: Simd>(
    tile: &RasterTile<S>,
    (setup, lane): (&TriangleSetupX8<S>, usize),
    plane: DepthPlane,
    triangle_id: u32,
    pixels: &mut [DepthSamples; TILE_PIXELS],
) {
    let triangle_id = u32x8::splat(tile.simd, triangle_id);
    setup.rasterize(
        lane,
        tile,
        #[inline(always)]
        |x, y, covered| {
            let DepthSamples { depths, triangle_ids } = &mut pixels[pixel_index(x, y)];
            let (depth, stored) = (plane.at(tile, x, y), f32x8::load_array_ref(tile.simd, depths));
            let passes = covered & (depth + plane.tolerance).simd_ge(stored);
            // Selecting between the new and stored depths would compile to a masked store, which on
            // some AMD processors costs more than the rest of this loop.
            let cleared = f32x8::splat(tile.simd, f32::NEG_INFINITY);
            covered.select(depth, cleared).max(stored).store_array(depths);
            passes
                .select(triangle_id, u32x8::load_array_ref(tile.simd, triangle_ids))
                .store_array(triangle_ids);
        },
    );
}
