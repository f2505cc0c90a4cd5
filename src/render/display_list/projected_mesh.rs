//! Triangles on the page, which hide one another by depth.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::{DMat3, DMat4, DVec3, DVec4, Mat3, Vec3Swizzles, Vec4Swizzles};
use rayon::prelude::*;

use super::clip::clip_mesh;
use super::lighting::Lighting;
use super::material::ShadingMaterial;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{Mesh, Normals, Tessellation};

/// Sheets that are seen together. What is nearer wins, and at equal depth the later sheet.
#[derive(Clone, Debug)]
pub struct MeshGroup {
    pub meshes: Vec<ProjectedMesh>,
    pub lighting: Lighting,
}

/// The triangles of one object, all in front of the eye and on or near the page.
#[derive(Clone, Debug)]
pub struct ProjectedMesh {
    pub mesh: Arc<Mesh>,
    /// The x, y and depth of each of the mesh's positions.
    pub page: Vec<DVec3>,
    /// How far each triangle may be from the true surface, in the object's units.
    pub deviation: Vec<f32>,
    pub material: ShadingMaterial,
    pub normals: Option<Normals>,
    pub to_view: DMat4,
    /// Takes normals to view coordinates, up to length and sign.
    pub normal_to_view: Mat3,
    /// Gives a point's homogeneous weight, for interpolation in perspective.
    pub w_row: DVec4,
}

impl ProjectedMesh {
    /// How many pixels a triangle may stray from the projector's region without being cut.
    pub const GUARD_BAND: f64 = 1024.0;

    /// Projects a mesh. It is shaded flat if it has no `normals`.
    ///
    /// `to_view` takes it to the coordinates of the [`Lighting`], and may mirror, shear or flatten.
    /// Only if a vertex is behind the eye or beyond the guard band is a new, clipped mesh made.
    pub fn new(
        mesh: Arc<Mesh>,
        normals: Option<Normals>,
        deviation: Vec<f32>,
        projector: &Projector,
        to_view: DMat4,
        material: ShadingMaterial,
    ) -> Self {
        let guard = Projector { region: projector.region.expanded(Self::GUARD_BAND), ..*projector };
        let skin = Tessellation { mesh, normals, deviation };
        let (Tessellation { mesh, normals, deviation }, page) = match project(&skin.mesh, &guard) {
            Some(page) => (skin, page),
            None => clip_mesh(&skin, projector, &guard),
        };
        let (normal_to_view, w_row) = (cofactors(to_view), projector.matrix.row(3));
        Self { mesh, page, deviation, material, normals, to_view, normal_to_view, w_row }
    }

    /// Where the corners of a triangle are on the page.
    #[inline]
    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        let [a, b, c] = self.mesh.triangles[triangle];
        [self.page[a as usize], self.page[b as usize], self.page[c as usize]]
    }
}

/// Where each vertex is on the page, unless one is out of the projector's sight.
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

/// A multiple of the inverse transpose, which still exists when `transform` flattens.
fn cofactors(transform: DMat4) -> Mat3 {
    let normalized = |matrix: DMat3| {
        matrix / matrix.abs().to_cols_array().into_iter().fold(f64::MIN_POSITIVE, f64::max)
    };
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = normalized(DMat3::from_mat4(transform));
    normalized(DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y))).as_mat3()
}
