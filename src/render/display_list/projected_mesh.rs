//! Meshes projected onto the page, with a depth at each vertex.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::{DMat3, DMat4, DVec3, DVec4, Mat3, Vec3Swizzles, Vec4Swizzles};
use rayon::prelude::*;

use super::lights::Lighting;
use super::material::ShadingMaterial;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{Mesh, Normals, clip_mesh};

/// Meshes that are depth-tested against each other. At equal depth, the later mesh is in front.
#[derive(Clone, Debug)]
pub struct MeshGroup {
    pub meshes: Vec<ProjectedMesh>,
    pub lighting: Lighting,
}

/// The triangles of one object, all in front of the eye and on or near the page.
#[derive(Clone, Debug)]
pub struct ProjectedMesh {
    pub mesh: Arc<Mesh>,
    /// The page x, y and depth of each of the mesh's positions.
    pub page: Vec<DVec3>,
    pub material: ShadingMaterial,
    normal_source: NormalSource,
    /// From object coordinates to those of the [`Lighting`].
    pub(in crate::render) to_view: DMat4,
    /// Maps normals to view coordinates, up to length and sign.
    pub(in crate::render) normal_to_view: Mat3,
    /// The row of the projection matrix that gives a point's w, for perspective correction.
    pub(in crate::render) w_row: DVec4,
}

/// Where the normals that shade a [`ProjectedMesh`] come from.
#[derive(Clone, Debug)]
pub enum NormalSource {
    /// The plane of each triangle, which gives flat shading.
    Faces,
    /// [`Mesh::normals`], which must be present.
    Mesh,
    /// Normals computed for a mesh that has none. A model's mesh is shared between objects and
    /// frames, so storing them in it would mean copying it.
    Generated(Normals),
}

impl ProjectedMesh {
    /// How many pixels a triangle may extend beyond the projector's region without being clipped.
    pub const GUARD_BAND: f64 = 1024.0;

    /// Projects a mesh. It is copied and clipped only if a vertex is behind the eye or beyond the
    /// guard band.
    ///
    /// `to_view` maps the mesh to the coordinates of the [`Lighting`], and may mirror, shear or
    /// flatten it.
    pub fn new(
        mut mesh: Arc<Mesh>,
        mut normal_source: NormalSource,
        projector: &Projector,
        to_view: DMat4,
        material: ShadingMaterial,
    ) -> Self {
        let guard = Projector { region: projector.region.expanded(Self::GUARD_BAND), ..*projector };
        let page = project(&mesh, &guard).unwrap_or_else(|| {
            let clipped = clip_mesh(&mesh, projector, &guard);
            if let NormalSource::Generated(normals) = &mut normal_source {
                *normals = clipped.origins.transfer(normals);
            }
            mesh = Arc::new(clipped.mesh);
            clipped.page
        });
        let (normal_to_view, w_row) = (cofactors(to_view), projector.matrix.row(3));
        Self { mesh, page, material, normal_source, to_view, normal_to_view, w_row }
    }

    /// Returns the normals to interpolate, or `None` if the mesh is shaded flat.
    #[inline(always)]
    pub(in crate::render) fn normals(&self) -> Option<&Normals> {
        match &self.normal_source {
            NormalSource::Faces => None,
            NormalSource::Mesh => Some(&self.mesh.normals),
            NormalSource::Generated(normals) => Some(normals),
        }
    }

    /// Returns the page position and depth of a triangle's corners.
    #[inline]
    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        let [a, b, c] = self.mesh.triangles[triangle];
        [self.page[a as usize], self.page[b as usize], self.page[c as usize]]
    }
}

/// Projects every vertex, or returns `None` if any needs clipping.
fn project(mesh: &Mesh, projector: &Projector) -> Option<Vec<DVec3>> {
    let needs_clipping = AtomicBool::new(false);
    let project_vertex = |&position: &DVec3| {
        let point = projector.homogeneous(position);
        let page = point.xyz() / point.w;
        if !(point.w >= Projector::MIN_W
            && projector.region.contains(page.xy())
            && page.is_finite())
        {
            needs_clipping.store(true, Ordering::Relaxed);
        }
        page
    };
    let page = mesh.positions.par_iter().with_min_len(4096).map(project_vertex).collect();
    (!needs_clipping.into_inner()).then_some(page)
}

/// Returns the normal matrix. The cofactor matrix is a multiple of the inverse transpose, and
/// exists even when `transform` is singular.
fn cofactors(transform: DMat4) -> Mat3 {
    let normalized = |matrix: DMat3| {
        matrix / matrix.abs().to_cols_array().into_iter().fold(f64::MIN_POSITIVE, f64::max)
    };
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = normalized(DMat3::from_mat4(transform));
    normalized(DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y))).as_mat3()
}
