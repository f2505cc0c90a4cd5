//! Triangles on the page, which hide one another by depth.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use glam::{DMat3, DMat4, DVec3, DVec4, Mat3, Vec3Swizzles, Vec4Swizzles};
use rayon::prelude::*;

use super::clip::clip;
use super::lighting::Lighting;
use super::material::Material;
use crate::camera::Projector;
use crate::surface::{Mesh, Normals, Skin};

/// Sheets that are seen together. What is nearer wins, and at equal depth the later sheet.
#[derive(Clone, Debug)]
pub struct Surfaces {
    pub sheets: Vec<Sheet>,
    pub lighting: Lighting,
}

/// The triangles of one object, all in front of the eye and on or near the page.
#[derive(Clone, Debug)]
pub struct Sheet {
    pub mesh: Arc<Mesh>,
    /// The x, y and depth of each of the mesh's positions.
    pub page: Vec<DVec3>,
    /// How far each triangle may be from the true surface, in the object's units.
    pub deviation: Vec<f32>,
    pub material: Material,
    pub(super) normals: Option<Normals>,
    pub(super) to_view: DMat4,
    /// Takes normals to view coordinates, up to length and sign.
    pub(super) normal_to_view: Mat3,
    /// Gives a point's homogeneous weight, for interpolation in perspective.
    pub(super) weight: DVec4,
}

impl Sheet {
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
        material: Material,
    ) -> Self {
        let guard = Projector { region: projector.region.expanded(Self::GUARD_BAND), ..*projector };
        let skin = Skin { mesh, normals, deviation };
        let (Skin { mesh, normals, deviation }, page) = match project(&skin.mesh, &guard) {
            Some(page) => (skin, page),
            None => clip(&skin, projector, &guard),
        };
        let (normal_to_view, weight) = (cofactors(to_view), projector.matrix.row(3));
        Self { mesh, page, deviation, material, normals, to_view, normal_to_view, weight }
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
    let strays = AtomicBool::new(false);
    let place = |&position: &DVec3| {
        let point = projector.homogeneous(position);
        let page = point.xyz() / point.w;
        if !(point.w >= Projector::NEAR && projector.region.contains(page.xy()) && page.is_finite())
        {
            strays.store(true, Ordering::Relaxed);
        }
        page
    };
    let page = mesh.positions.par_iter().with_min_len(4096).map(place).collect();
    (!strays.into_inner()).then_some(page)
}

/// A multiple of the inverse transpose, which still exists when `transform` flattens.
fn cofactors(transform: DMat4) -> Mat3 {
    let tamed = |matrix: DMat3| {
        matrix / matrix.abs().to_cols_array().into_iter().fold(f64::MIN_POSITIVE, f64::max)
    };
    let DMat3 { x_axis: x, y_axis: y, z_axis: z } = tamed(DMat3::from_mat4(transform));
    tamed(DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y))).as_mat3()
}
