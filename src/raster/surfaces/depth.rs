//! Depth across a triangle, and the nearest opaque triangle at each sample.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x8, u32x8};

use super::octet::Octet;
use super::tile::{PIXELS, SAMPLES, Tile, WIDTH, pixel_index};
use super::triangle::Triangles;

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

/// Eight [`Plane`]s.
pub struct Planes<S: Simd> {
    at_origin: f32x8<S>,
    slope: [f32x8<S>; 2],
    limits: [f32x8<S>; 2],
    tolerance: f32x8<S>,
}

impl<S: Simd> Planes<S> {
    #[inline(always)]
    pub fn new(octet: &Octet, tile: &Tile<S>) -> Self {
        let simd = tile.simd;
        let ([x, y, z], b, c) =
            (octet.corner(simd, 0), octet.corner(simd, 1), octet.corner(simd, 2));
        let ([bx, by, bz], [cx, cy, cz]) =
            ([b[0] - x, b[1] - y, b[2] - z], [c[0] - x, c[1] - y, c[2] - z]);
        let area = bx * cy - by * cx;
        let scale = area.abs().simd_gt(1e-12).select(area.recip(), f64x8::splat(simd, 0.0));
        let (across, up) = ((bz * cy - by * cz) * scale, (bx * cz - bz * cx) * scale);
        let (origin, z) = (tile.origin.as_dvec2(), z - tile.datum);
        let at_origin = single(z - across * (x - origin.x) - up * (y - origin.y));
        let (far, near) = (single(z + bz.min(cz).min(0.0)), single(z + bz.max(cz).max(0.0)));

        let slope = [single(across), single(up)];
        let largest = at_origin.abs() + (slope[0].abs() + slope[1].abs()) * WIDTH as f32;
        let most = far.abs().max(near.abs()) * ROUNDING + OVERHANG;
        let tolerance = (largest * ROUNDING).min(most) + TIE;
        Self { at_origin, slope, limits: [far - OVERHANG, near + OVERHANG], tolerance }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Plane {
        Plane {
            at_origin: self.at_origin[lane],
            slope: [self.slope[0][lane], self.slope[1][lane]],
            limits: [self.limits[0][lane], self.limits[1][lane]],
            tolerance: self.tolerance[lane],
        }
    }
}

/// In single precision, and far enough from overflow that no sum of them is undefined.
#[inline(always)]
fn single<S: Simd>(values: f64x8<S>) -> f32x8<S> {
    let (lower, upper) = values.split();
    lower.narrow(upper).max(-1e30).min(1e30)
}

impl Plane {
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
    (triangles, lane): (&Triangles<S>, usize),
    plane: Plane,
    owner: u32,
    pixels: &mut [Nearest; PIXELS],
) {
    let owner = u32x8::splat(tile.simd, owner);
    triangles.cover(
        lane,
        tile,
        #[inline(always)]
        |x, y, covered| {
            let Nearest { depths, owners } = &mut pixels[pixel_index(x, y)];
            let (depth, before) = (plane.at(tile, x, y), f32x8::load_array_ref(tile.simd, depths));
            let wins = covered & (depth + plane.tolerance).simd_ge(before);
            // Choosing between the new and the old would become a masked store, which some AMD
            // processors take longer over than all the rest.
            let nothing = f32x8::splat(tile.simd, f32::NEG_INFINITY);
            covered.select(depth, nothing).max(before).store_array(depths);
            wins.select(owner, u32x8::load_array_ref(tile.simd, owners)).store_array(owners);
        },
    );
}
