//! Projects a tessellated solid, and chooses its normals and paint.

use std::sync::Arc;

use glam::DMat4;

use crate::geometry::camera::Projector;
use crate::geometry::mesh::{CREASE_ANGLE, Mesh, Normals};
use crate::render::display_list::{NormalSource, ProjectedMesh, ShadingMaterial, SurfacePaint};
use crate::scene::{BaseColor, ColorScale, Material, Shading};

/// Removes the backs of a model's single-sided faces, so that they are not painted, hide nothing
/// and have no edges. A wireframe, which has no `material`, keeps them.
pub fn cull_back_faces(
    mesh: Arc<Mesh>,
    material: Option<&Material>,
    projector: &Projector,
) -> Arc<Mesh> {
    if material.is_none() || mesh.sidedness.is_empty() {
        return mesh;
    }
    mesh.without_back_faces(projector.eye()).map_or(mesh, Arc::new)
}

pub fn project_solid(
    mut mesh: Arc<Mesh>,
    material: &Material,
    projector: &Projector,
    to_view: DMat4,
) -> ProjectedMesh {
    // A model stores a wall with a colour on each side as two coincident faces. At equal depth the
    // later triangle is shown, so front faces must come last.
    if matches!(material.base_color, BaseColor::FromModel) && mesh.has_face_colors() {
        mesh = mesh.back_faces_first(projector.eye()).into();
    }
    let normals = match material.shading {
        Shading::Smooth if !mesh.normals.is_empty() => NormalSource::Mesh,
        Shading::Smooth => Some(mesh.smooth_normals(CREASE_ANGLE))
            .filter(has_smooth_edges)
            .map_or(NormalSource::Faces, NormalSource::Generated),
        Shading::Flat | Shading::None => NormalSource::Faces,
    };
    let paint = match &material.base_color {
        BaseColor::Uniform(color) => SurfacePaint::Solid(*color),
        BaseColor::FromModel => SurfacePaint::VertexColors,
        BaseColor::Scale(ColorScale { colors, axis, range: [low, high] }) => {
            SurfacePaint::Ramp { colors: colors.clone(), value: axis.extend(-low) / (high - low) }
        }
    };
    let shading = ShadingMaterial {
        paint,
        opacity: material.opacity,
        lit: material.shading != Shading::None,
        is_flat_fill: false,
    };
    ProjectedMesh::new(mesh, normals, projector, to_view, shading)
}

/// Whether the normals vary across any triangle. If not, every edge is a crease, so each face can
/// be shaded flat and stay a polygon in SVG.
fn has_smooth_edges(normals: &Normals) -> bool {
    (0..normals.corners.len()).any(|triangle| {
        let [a, b, c] = normals.triangle(triangle);
        !(a.abs_diff_eq(b, 1e-3) && a.abs_diff_eq(c, 1e-3))
    })
}
