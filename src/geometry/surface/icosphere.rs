//! The unit sphere as a subdivided icosahedron, for views that show all of it.
//!
//! It needs under half as many triangles as a grid of meridians and parallels. Each level is built
//! once and cached, so thousands of spheres cost little more than copying.

use std::sync::{Arc, OnceLock};

use glam::{DMat3, DVec3, Vec4Swizzles};

use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{Mesh, Normals, PerFace, ToleranceWelder};

/// The most parts into which an edge is divided. A sphere that needs more is larger than most
/// pages.
const MAX_SUBDIVISIONS: usize = 64;

/// With n parts per edge, no triangle is farther from the sphere than this divided by n².
const DEVIATION_FACTOR: f64 = 0.292;

/// Returns a mesh that is within the tolerance from every side, or `None` if the sphere is too
/// large on the page or too near the eye.
pub fn tessellate(projector: &Projector) -> Option<Arc<Mesh>> {
    static CACHE: [OnceLock<Arc<Mesh>>; MAX_SUBDIVISIONS + 1] =
        [const { OnceLock::new() }; MAX_SUBDIVISIONS + 1];
    let parts = (DEVIATION_FACTOR * radius_on_page(projector)? / projector.tolerance).sqrt().ceil();
    let parts = (parts <= MAX_SUBDIVISIONS as f64).then_some((parts as usize).max(1))?;
    // Fine levels are large, so only every fourth is cached.
    let parts = if parts > 16 { parts.next_multiple_of(4) } else { parts };
    Some(CACHE[parts].get_or_init(|| subdivided(parts)).clone())
}

/// Bounds the pixels per unit anywhere on the sphere, if it is well in front of the eye.
fn radius_on_page(projector: &Projector) -> Option<f64> {
    let center = projector.matrix.w_axis;
    let nearest = center.w - projector.matrix.row(3).xyz().length();
    let [x, y, z] = [0, 1, 2].map(|axis| {
        let column = projector.matrix.col(axis);
        (column.xyz() - center.xyz() / center.w * column.w) * DVec3::new(1.0, 1.0, center.w)
    });
    // Gershgorin's bound on the largest singular value of the Jacobian.
    let jacobian = DMat3::from_cols(x, y, z);
    let stretch = ((jacobian.transpose() * jacobian).abs() * DVec3::ONE).max_element().sqrt();
    (nearest > 0.5 * center.w.abs()).then(|| stretch / nearest)
}

/// Returns the faces of an icosahedron, wound anticlockwise seen from outside.
fn icosahedron() -> Vec<[DVec3; 3]> {
    let golden = 1.0_f64.midpoint(5.0_f64.sqrt());
    let rotated = |p: DVec3| DVec3::new(p.z, p.x, p.y);
    let (a, b) = (DVec3::new(0.0, 1.0, golden), DVec3::new(0.0, -1.0, golden));
    // Eight faces fill the octants, and twelve straddle the planes between them.
    let octant = [a, rotated(a), rotated(rotated(a))];
    let straddling = [a, b, rotated(a)];
    let mut faces = Vec::new();
    for signs in (Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE }).corners() {
        faces.push(octant.map(|corner| corner * signs));
        if signs.y > 0.0 {
            let face = straddling.map(|corner| corner * signs);
            faces.extend([face, face.map(rotated), face.map(rotated).map(rotated)]);
        }
    }
    let outward =
        |[a, b, c]: [DVec3; 3]| if a.dot(b.cross(c)) > 0.0 { [a, b, c] } else { [a, c, b] };
    faces.into_iter().map(outward).collect()
}

fn subdivided(parts: usize) -> Arc<Mesh> {
    let mut mesh = Mesh::default();
    let mut welder = ToleranceWelder::new(Bounds { min: DVec3::NEG_ONE, max: DVec3::ONE });
    for [a, b, c] in icosahedron() {
        let mut above: Vec<u32> = Vec::new();
        for i in 0..=parts {
            let vertex = |j: usize| {
                let point =
                    (a * (parts - i) as f64 + b * (i - j) as f64 + c * j as f64).normalize();
                welder.index_in(&mut mesh.positions, point, j == 0 || j == i || i == parts)
            };
            let row: Vec<u32> = (0..=i).map(vertex).collect();
            mesh.triangles.extend((0..i).map(|j| [above[j], row[j], row[j + 1]]));
            mesh.triangles.extend((1..i).map(|j| [above[j - 1], row[j], above[j]]));
            above = row;
        }
    }
    let vectors = mesh.positions.iter().map(|point| point.as_vec3()).collect();
    mesh.normals = Normals::per_vertex(vectors, &mesh.triangles);
    let deviation = (DEVIATION_FACTOR / (parts * parts) as f64) as f32;
    mesh.deviation = PerFace(vec![deviation; mesh.triangles.len()]);
    Arc::new(mesh)
}
