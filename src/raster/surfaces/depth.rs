//! Depth across a triangle, and the nearest opaque triangle at each sample.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, u32x8};
use glam::{DVec3, Vec3Swizzles};

use super::tile::{PIXELS, SAMPLES, Tile, WIDTH, pixel_index};
use super::triangle::Triangle;

/// Depths nearer each other than this, in pixels, are equal: a model stored in single precision is
/// no flatter.
const TIE: f32 = 1.0 / 1024.0;

/// A bound on the relative error of a depth.
const ROUNDING: f32 = 4.0 * f32::EPSILON;

/// How far beyond the depth of its corners a triangle may reach.
const OVERHANG: f32 = 0.25;

/// The depth of a triangle in a tile.
///
/// It comes from the corners before they are snapped, so that triangles in one plane agree however
/// they are cut.
#[derive(Clone, Copy)]
pub struct Plane {
    at_origin: f32,
    slope: [f32; 2],
    /// Snapping can cover a sample beside a triangle that is seen edge on, where its plane is wild.
    limits: [f32; 2],
    /// Another depth within this of its own is equal.
    pub tolerance: f32,
}

impl Plane {
    #[inline(always)]
    pub fn new<S: Simd>(&[a, b, c]: &[DVec3; 3], tile: &Tile<S>) -> Self {
        let normal = (b - a).cross(c - a);
        let slope = normal.xy() * if normal.z.abs() > 1e-12 { -1.0 / normal.z } else { 0.0 };
        let at_origin = (a.z - tile.datum + slope.dot(tile.origin.as_dvec2() - a.xy())) as f32;
        let depths = (DVec3::new(a.z, b.z, c.z) - tile.datum).as_vec3();
        let (far, near, slope) = (depths.min_element(), depths.max_element(), slope.as_vec2());
        let largest = at_origin.abs() + slope.abs().element_sum() * WIDTH as f32;
        let most = far.abs().max(near.abs()) * ROUNDING + OVERHANG;
        let tolerance = TIE + (largest * ROUNDING).min(most);
        Self {
            at_origin,
            slope: slope.into(),
            limits: [far - OVERHANG, near + OVERHANG],
            tolerance,
        }
    }

    /// The depth at each sample of a pixel.
    #[inline(always)]
    pub fn at<S: Simd>(&self, tile: &Tile<S>, x: i32, y: i32) -> f32x8<S> {
        let ([across, up], [far, near]) = (self.slope, self.limits);
        let within = tile.offsets[0] * across + tile.offsets[1] * up + self.at_origin;
        (within + y as f32 * up + x as f32 * across).max(far).min(near)
    }
}

/// The samples of one pixel: a cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Nearest {
    pub depths: [f32; SAMPLES],
    /// Which of the tile's triangles, counted in the order of their sheets.
    pub owners: [u32; SAMPLES],
}

impl Nearest {
    pub const NOBODY: u32 = u32::MAX;
    pub const CLEAR: Self =
        Self { depths: [f32::NEG_INFINITY; SAMPLES], owners: [Self::NOBODY; SAMPLES] };
}

/// Takes the samples at which a triangle is no farther than those before it.
#[inline(always)]
pub fn draw<S: Simd>(
    tile: &Tile<S>,
    triangle: &Triangle,
    plane: Plane,
    owner: u32,
    pixels: &mut [Nearest; PIXELS],
) {
    let owner = u32x8::splat(tile.simd, owner);
    triangle.cover(
        tile,
        #[inline(always)]
        |x, y, covered| {
            let Nearest { depths, owners } = &mut pixels[pixel_index(x, y)];
            let (depth, before) = (plane.at(tile, x, y), f32x8::load_array_ref(tile.simd, depths));
            let wins = covered & (depth + plane.tolerance).simd_ge(before);
            wins.select(depth, before).store_array(depths);
            wins.select(owner, u32x8::load_array_ref(tile.simd, owners)).store_array(owners);
        },
    );
}
