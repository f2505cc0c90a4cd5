//! The mesh type, and the one list of its attributes.

use std::borrow::Cow;

use glam::{DVec3, DVec4, Vec2, Vec3, Vec4Swizzles};

use super::attribute::{
    Attribute, Creases, Diagonals, Indexed, NonRidges, PerCorner, PerFace, gather,
};
use super::polygon::triangulate;

/// Defines [`Mesh`] with the given attributes, and the methods that act on all of them.
macro_rules! define_mesh {
    ($($(#[$doc:meta])* $name:ident: $storage:ty,)*) => {
        /// An indexed triangle mesh with optional attributes. An absent attribute is empty.
        #[derive(Clone, Debug, Default, PartialEq)]
        pub struct Mesh {
            pub positions: Vec<DVec3>,
            /// Indices of `positions`.
            pub triangles: Vec<[u32; 3]>,
            $($(#[$doc])* pub $name: $storage,)*
        }

        impl Mesh {
            /// Applies [`Attribute::select`] to every attribute. The caller supplies the result's
            /// positions and triangles.
            pub(super) fn select_attributes(&self, triangles: &[u32]) -> Self {
                Self { $($name: self.$name.select(triangles),)* ..Self::default() }
            }

            /// Applies [`Attribute::interpolate`] to every attribute.
            pub(super) fn interpolate_attributes(&mut self, triangle: usize, corners: [Vec3; 3]) {
                $(self.$name.interpolate(triangle, corners);)*
            }

            /// Applies [`Attribute::append`] to every attribute, before the triangles are appended.
            fn append_attributes(&mut self, other: &Self) {
                let counts = [self.triangles.len(), other.triangles.len()];
                $(Attribute::append(&mut self.$name, &other.$name, counts);)*
            }
        }
    };
}

// An attribute added here is carried through clipping, welding, reordering and merging.
define_mesh! {
    /// The normals of the curved surface that the mesh approximates. A faceted mesh has none: see
    /// [`Mesh::smooth_normals`].
    normals: Normals,
    /// Surface parameters or texture coordinates, (u, v).
    uvs: Indexed<Vec2>,
    /// The samples of a scalar field.
    scalars: Indexed<f64>,
    /// sRGB colours.
    colors: PerCorner<[u8; 3]>,
    /// The object that each triangle came from, in a mesh that combines several.
    object_ids: PerFace<u32>,
    /// The sides that are creases whatever their angle, such as those along a prism's corners.
    creases: Creases,
    /// The sides that are not ridges, whatever their surroundings now suggest.
    non_ridges: NonRidges,
    /// How far the curved surface may lie from each triangle along its normal, in the units of
    /// `positions`, as estimated from samples. A faceted mesh has none.
    deviation: PerFace<f32>,
    /// The sides that triangulation or clipping added, which are not drawn as edges.
    diagonals: Diagonals,
    /// Which sides of each triangle are drawn. If this is absent, both are.
    sidedness: PerFace<Sidedness>,
}

/// Whether the back of a triangle is drawn. Its front is the side from which it winds
/// anticlockwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sidedness {
    #[default]
    Double,
    /// Only the front is drawn.
    Single,
    /// Only the front is drawn, and it is on a closed surface that bounds no solid.
    InsideOut,
}

/// A normal at each corner, on the side from which its triangle winds anticlockwise.
///
/// Triangles that meet smoothly share the index of a normal. Normals have unit length, except
/// where clipping has interpolated them.
pub type Normals = Indexed<Vec3>;

impl Mesh {
    /// Makes a mesh with no attributes.
    pub fn new(positions: Vec<DVec3>, triangles: Vec<[u32; 3]>) -> Self {
        Self { positions, triangles, ..Self::default() }
    }

    /// Returns the positions of a triangle's corners.
    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        self.triangles[triangle].map(|vertex| self.positions[vertex as usize])
    }

    /// Triangulates and adds a polygon of three or more vertices, keeping its winding.
    ///
    /// Returns the new triangles as indices of `vertices`, so that the caller can extend the
    /// attributes that it supplies.
    pub fn add_polygon(&mut self, vertices: &[u32]) -> Cow<'static, [[usize; 3]]> {
        if let &[a, b, c] = vertices {
            self.triangles.push([a, b, c]);
            return Cow::Borrowed(&[[0, 1, 2]]);
        }
        let points = Vec::from_iter(vertices.iter().map(|&it| self.positions[it as usize]));
        let parts = triangulate(&points);
        for part in &parts {
            let is_diagonal = |side| (part[side] + 1) % vertices.len() != part[(side + 1) % 3];
            self.diagonals.set(self.triangles.len(), [0_usize, 1, 2].map(is_diagonal));
            self.triangles.push(part.map(|corner| vertices[corner]));
        }
        parts.into()
    }

    /// Appends the triangles of `other` with their attributes. Its vertex k becomes `vertices[k]`;
    /// positions are left to the caller.
    pub fn append_triangles(&mut self, other: &Self, vertices: &[u32]) {
        self.append_attributes(other);
        let renumber = |triangle: &[u32; 3]| triangle.map(|vertex| vertices[vertex as usize]);
        self.triangles.extend(other.triangles.iter().map(renumber));
    }

    /// Returns the listed triangles with their attributes, in that order, over these `positions`.
    pub(super) fn select_triangles(&self, triangles: &[u32], positions: Vec<DVec3>) -> Self {
        let attributes = self.select_attributes(triangles);
        Self { positions, triangles: gather(&self.triangles, triangles), ..attributes }
    }

    /// Whether each triangle has a single colour, and not all have the same one.
    pub fn has_face_colors(&self) -> bool {
        self.colors.iter().all(|[a, b, c]| a == b && b == c)
            && self.colors.iter().any(|colors| *colors != self.colors[0])
    }

    /// Whether a triangle turns its back to the homogeneous `eye`.
    pub(super) fn faces_away(&self, triangle: usize, eye: DVec4) -> bool {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a).dot(eye.xyz() - a * eye.w) < 0.0
    }

    /// Returns a copy in which the triangles that face away from the homogeneous `eye` come first.
    pub fn back_faces_first(&self, eye: DVec4) -> Self {
        let is_back = |&triangle: &u32| self.faces_away(triangle as usize, eye);
        let triangles = 0..self.triangles.len() as u32;
        let (mut order, fronts): (Vec<_>, Vec<_>) = triangles.partition(is_back);
        order.extend(fronts);
        self.select_triangles(&order, self.positions.clone())
    }
}

/// Whether the three corners of a triangle all differ.
pub fn has_distinct_corners<T: PartialEq>([a, b, c]: [T; 3]) -> bool {
    a != b && b != c && c != a
}
