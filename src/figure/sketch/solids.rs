//! A solid to its sheet.

use glam::DMat4;

use crate::camera::Projector;
use crate::drawing::{Material, Paint, Sheet};
use crate::scene::{Coat, ColorScale, Pigment, Shading};
use crate::surface::{CREASE_ANGLE, Normals, Skin};

pub fn sheet(skin: Skin, coat: &Coat, projector: &Projector, to_view: DMat4) -> Sheet {
    let Skin { mut mesh, normals, deviation } = skin;
    // A wall with a colour on each side is two faces, and the later wins. Only models have colours,
    // and they have no normals or deviations to keep in step.
    if matches!(coat.pigment, Pigment::Own) && mesh.is_patchwork() {
        mesh = mesh.backs_first(projector.eye()).into();
    }
    let normals = match coat.shading {
        Shading::Smooth => {
            normals.or_else(|| Some(mesh.smooth_normals(CREASE_ANGLE)).filter(is_rounded))
        }
        Shading::Flat | Shading::None => None,
    };
    let paint = match &coat.pigment {
        Pigment::Even(color) => Paint::Solid(*color),
        Pigment::Own => Paint::Corners,
        Pigment::Scale(ColorScale { colors, axis, range: [low, high] }) => {
            Paint::Ramp { colors: colors.clone(), value: axis.extend(-low) / (high - low) }
        }
    };
    let material = Material {
        paint,
        opacity: coat.opacity,
        lit: coat.shading != Shading::None,
        is_flat_fill: false,
    };
    Sheet::new(mesh, normals, deviation, projector, to_view, material)
}

/// If not, every edge is a crease, and each face can be one colour and stay a polygon in SVG.
fn is_rounded(normals: &Normals) -> bool {
    normals.corners.iter().any(|corners| {
        let [a, b, c] = corners.map(|index| normals.vectors[index as usize]);
        !(a.abs_diff_eq(b, 1e-3) && a.abs_diff_eq(c, 1e-3))
    })
}
