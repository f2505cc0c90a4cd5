//! How a mesh stores its attributes, and how they follow its triangles through edits.
//!
//! Every attribute is addressed by triangle, never by vertex. Vertices can therefore be merged,
//! moved and renumbered without touching any attribute, and a welded vertex may still have a
//! different normal or colour in each triangle (a "face-varying" attribute, in OpenSubdiv's terms).
//!
//! | Storage | Holds | Suits |
//! |---|---|---|
//! | [`PerFace`] | One value a triangle | Identifiers, error bounds |
//! | [`PerCorner`] | Three values a triangle | Values of up to four bytes |
//! | [`Indexed`] | Three indices a triangle, into shared values | Normals, (u, v), scalars |
//!
//! An absent attribute is empty: it allocates nothing, and each operation on it returns at once.

use std::ops::{Deref, DerefMut};

use glam::{Vec2, Vec3};

/// The operations from which clipping, welding, reordering and merging are built.
pub trait Attribute: Default {
    /// Returns the data of the listed triangles, in that order. A triangle may be listed twice.
    fn select(&self, triangles: &[u32]) -> Self;

    /// Replaces the data of `triangle` with that of a triangle inside it, given the barycentric
    /// coordinates of the new corners.
    fn interpolate(&mut self, triangle: usize, corners: [Vec3; 3]);

    /// Appends the data of another mesh. `counts` are the numbers of triangles in the two meshes.
    ///
    /// If only one mesh has the attribute, the triangles of the other get the default value.
    fn append(&mut self, other: &Self, counts: [usize; 2]);
}

/// A value that varies linearly across a triangle.
pub trait Interpolate: Copy + Default {
    /// Returns the value at barycentric coordinates `weights`, given those at the corners.
    fn interpolate(corners: [Self; 3], weights: Vec3) -> Self;
}

/// The result is not normalised, so a part of a triangle is shaded exactly as the whole was.
impl Interpolate for Vec3 {
    fn interpolate([a, b, c]: [Self; 3], weights: Vec3) -> Self {
        a * weights.x + b * weights.y + c * weights.z
    }
}

impl Interpolate for Vec2 {
    fn interpolate([a, b, c]: [Self; 3], weights: Vec3) -> Self {
        a * weights.x + b * weights.y + c * weights.z
    }
}

/// Only the differences are weighted, so the rounding of `weights` cannot swamp a small variation
/// on a large value.
impl Interpolate for f64 {
    fn interpolate([a, b, c]: [Self; 3], weights: Vec3) -> Self {
        a + (b - a) * Self::from(weights.y) + (c - a) * Self::from(weights.z)
    }
}

/// Each channel is rounded to the nearest byte.
impl Interpolate for [u8; 3] {
    fn interpolate(corners: [Self; 3], weights: Vec3) -> Self {
        let corners = corners.map(|bytes| Vec3::from(bytes.map(f32::from)));
        Vec3::interpolate(corners, weights).to_array().map(|channel| (channel + 0.5) as u8)
    }
}

/// One value for each triangle, which every part cut from that triangle inherits.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PerFace<T>(pub Vec<T>);

impl<T: Copy + Default> Attribute for PerFace<T> {
    fn select(&self, triangles: &[u32]) -> Self {
        Self(gather(self, triangles))
    }

    fn interpolate(&mut self, _: usize, _: [Vec3; 3]) {}

    fn append(&mut self, other: &Self, counts: [usize; 2]) {
        append_padded(&mut self.0, other, counts, T::default());
    }
}

/// A value at each corner of each triangle.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PerCorner<T>(pub Vec<[T; 3]>);

impl<T: Interpolate> Attribute for PerCorner<T> {
    fn select(&self, triangles: &[u32]) -> Self {
        Self(gather(self, triangles))
    }

    fn interpolate(&mut self, triangle: usize, corners: [Vec3; 3]) {
        if let Some(values) = self.0.get_mut(triangle) {
            *values = corners.map(|weights| T::interpolate(*values, weights));
        }
    }

    fn append(&mut self, other: &Self, counts: [usize; 2]) {
        append_padded(&mut self.0, other, counts, [T::default(); 3]);
    }
}

/// A value at each corner of each triangle, stored once for all the corners that share it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Indexed<T> {
    pub values: Vec<T>,
    /// For each triangle, the index in `values` at each corner.
    pub corners: Vec<[u32; 3]>,
}

impl<T: Copy> Indexed<T> {
    /// Makes an attribute from one value for each vertex of a mesh with these `triangles`.
    pub fn per_vertex(values: Vec<T>, triangles: &[[u32; 3]]) -> Self {
        Self { values, corners: triangles.to_vec() }
    }

    pub fn is_empty(&self) -> bool {
        self.corners.is_empty()
    }

    /// Returns the values at the corners of a triangle.
    #[inline(always)]
    pub fn triangle(&self, triangle: usize) -> [T; 3] {
        let [a, b, c] = self.corners[triangle];
        [self.values[a as usize], self.values[b as usize], self.values[c as usize]]
    }

    /// Adds a value and returns its index.
    pub fn push_value(&mut self, value: T) -> u32 {
        self.values.push(value);
        self.values.len() as u32 - 1
    }
}

impl<T: Interpolate> Attribute for Indexed<T> {
    fn select(&self, triangles: &[u32]) -> Self {
        Self { values: self.values.clone(), corners: gather(&self.corners, triangles) }
    }

    fn interpolate(&mut self, triangle: usize, corners: [Vec3; 3]) {
        let Some(&indices) = self.corners.get(triangle) else { return };
        let values = self.triangle(triangle);
        // An original corner keeps its index, and so stays shared with its neighbours.
        self.corners[triangle] =
            corners.map(|weights| match Vec3::AXES.iter().position(|&axis| axis == weights) {
                Some(corner) => indices[corner],
                None => self.push_value(T::interpolate(values, weights)),
            });
    }

    fn append(&mut self, other: &Self, counts: [usize; 2]) {
        let offset = self.values.len() as u32;
        self.values.extend(&other.values);
        let shifted = Vec::from_iter(other.corners.iter().map(|it| it.map(|index| index + offset)));
        let needs_default = self.is_empty() != other.is_empty();
        let default = if needs_default { self.push_value(T::default()) } else { 0 };
        append_padded(&mut self.corners, &shifted, counts, [default; 3]);
    }
}

/// Marks the sides of triangles that are not edges of the polygons that they were cut from.
pub type Diagonals = SideFlags<true>;

/// Marks the sides that lie along a sharp edge of a curved surface.
pub type Creases = SideFlags<false>;

/// Marks the sides that were found not to be ridges before a cut.
pub type NonRidges = SideFlags<true>;

/// A flag on each side of each triangle. A side that a cut makes inside a triangle gets `INNER`.
///
/// Side k of a triangle runs from its corner k to the next. Each triangle has a byte, with bit k
/// for side k. Trailing zeros need not be stored, so a mesh of plain triangles stores nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SideFlags<const INNER: bool>(Vec<u8>);

impl<const INNER: bool> SideFlags<INNER> {
    pub fn contains(&self, triangle: usize, side: usize) -> bool {
        self.bits(triangle) >> side & 1 == 1
    }

    /// Sets the flags of a triangle's sides.
    #[inline]
    pub fn set(&mut self, triangle: usize, sides: [bool; 3]) {
        let bits = u8::from(sides[0]) | u8::from(sides[1]) << 1 | u8::from(sides[2]) << 2;
        if let Some(stored) = self.0.get_mut(triangle) {
            *stored = bits;
        } else if bits != 0 {
            self.0.resize(triangle, 0);
            self.0.push(bits);
        }
    }

    fn bits(&self, triangle: usize) -> u8 {
        self.0.get(triangle).copied().unwrap_or(0)
    }
}

impl<const INNER: bool> Attribute for SideFlags<INNER> {
    fn select(&self, triangles: &[u32]) -> Self {
        if self.0.is_empty() {
            return Self::default();
        }
        Self(triangles.iter().map(|&triangle| self.bits(triangle as usize)).collect())
    }

    /// A new side that lies along an old one keeps its flag.
    fn interpolate(&mut self, triangle: usize, corners: [Vec3; 3]) {
        let flag = |side: usize| {
            let ends = [corners[side], corners[(side + 1) % 3]];
            let lies_along = |old: usize| ends.iter().all(|end| end[(old + 2) % 3] == 0.0);
            INNER != (0..3).any(|old| lies_along(old) && self.contains(triangle, old) != INNER)
        };
        self.set(triangle, [0, 1, 2].map(flag));
    }

    fn append(&mut self, other: &Self, [count, _]: [usize; 2]) {
        if !other.0.is_empty() {
            self.0.resize(count, 0);
            self.0.extend(&other.0);
        }
    }
}

/// Returns the items at `indices`, or nothing if there are no items.
pub(super) fn gather<T: Copy>(items: &[T], indices: &[u32]) -> Vec<T> {
    if items.is_empty() {
        return Vec::new();
    }
    indices.iter().map(|&index| items[index as usize]).collect()
}

/// Joins two lists that should have `counts` items. If just one is empty, `padding` fills it.
fn append_padded<T: Copy>(items: &mut Vec<T>, other: &[T], counts: [usize; 2], padding: T) {
    if !(items.is_empty() && other.is_empty()) {
        items.resize(counts[0], padding);
        items.extend(other);
        items.resize(counts[0] + counts[1], padding);
    }
}

impl<T> Deref for PerFace<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for PerFace<T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T> Deref for PerCorner<T> {
    type Target = Vec<[T; 3]>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T> DerefMut for PerCorner<T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
