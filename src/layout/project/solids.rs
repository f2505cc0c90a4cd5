//! A solid to its sheet.

use glam::DMat4;

use crate::geometry::camera::Projector;
use crate::geometry::mesh::{CREASE_ANGLE, Normals, Tessellation};
use crate::render::display_list::{ProjectedMesh, ShadingMaterial, SurfacePaint};
use crate::scene::{BaseColor, ColorScale, Material, Shading};

pub fn project_solid(
    tessellation: Tessellation,
    coat: &Material,
    projector: &Projector,
    to_view: DMat4,
) -> ProjectedMesh {
    let Tessellation { mut mesh, normals, deviation } = tessellation;
    // A wall with a colour on each side is two faces, and the later wins. Only models have colours,
    // and they have no normals or deviations to keep in step.
    if matches!(coat.base_color, BaseColor::FromModel) && mesh.has_face_colors() {
        mesh = mesh.back_faces_first(projector.eye()).into();
    }
    let normals = match coat.shading {
        Shading::Smooth => {
            normals.or_else(|| Some(mesh.smooth_normals(CREASE_ANGLE)).filter(has_smooth_edges))
        }
        Shading::Flat | Shading::None => None,
    };
    let paint = match &coat.base_color {
        BaseColor::Uniform(color) => SurfacePaint::Solid(*color),
        BaseColor::FromModel => SurfacePaint::VertexColors,
        BaseColor::Scale(ColorScale { colors, axis, range: [low, high] }) => {
            SurfacePaint::Ramp { colors: colors.clone(), value: axis.extend(-low) / (high - low) }
        }
    };
    let material = ShadingMaterial {
        paint,
        opacity: coat.opacity,
        lit: coat.shading != Shading::None,
        is_flat_fill: false,
    };
    ProjectedMesh::new(mesh, normals, deviation, projector, to_view, material)
}

/// If not, every edge is a crease, and each face can be one colour and stay a polygon in SVG.
fn has_smooth_edges(normals: &Normals) -> bool {
    normals.corners.iter().any(|corners| {
        let [a, b, c] = corners.map(|index| normals.vectors[index as usize]);
        !(a.abs_diff_eq(b, 1e-3) && a.abs_diff_eq(c, 1e-3))
    })
}
