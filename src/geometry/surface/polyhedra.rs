//! Solids and surfaces with flat faces: convex hulls, the Platonic solids and rectangles.

use std::sync::Arc;

use glam::{DVec2, DVec3};

use super::error::{SurfaceArgument, SurfaceError};
use super::shape::Surface;
use crate::geometry::curve::hull_triangles;
use crate::geometry::mesh::Mesh;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlatonicSolid {
    Tetrahedron,
    Cube,
    Octahedron,
    Dodecahedron,
    Icosahedron,
}

impl PlatonicSolid {
    /// Returns the directions of its corners. Some are repeated.
    fn corners(self) -> Vec<DVec3> {
        let golden = (1.0 + 5.0_f64.sqrt()) / 2.0;
        let sign = |bits: u32, bit: u32| if bits >> bit & 1 == 0 { 1.0 } else { -1.0 };
        let cube = Vec::from_iter((0..8).map(|it| DVec3::from([0, 1, 2].map(|bit| sign(it, bit)))));
        // (0, ±y, ±z) and its cyclic permutations.
        let rectangles = |y: f64, z: f64| {
            let corners = [[0.0, y, z], [z, 0.0, y], [y, z, 0.0]].map(DVec3::from);
            Vec::from_iter(cube.iter().flat_map(|&signs| corners.map(|corner| corner * signs)))
        };
        match self {
            // It stands on a face, as it does in a textbook.
            Self::Tetrahedron => {
                let (x, y) = (6.0_f64.sqrt(), 2.0_f64.sqrt());
                let corners = [[0.0, 0.0, 3.0], [0.0, -2.0 * y, -1.0], [x, y, -1.0], [-x, y, -1.0]];
                corners.map(DVec3::from).into()
            }
            Self::Cube => cube,
            Self::Octahedron => rectangles(0.0, 1.0),
            // Its corners are over the faces of the icosahedron, so that the two are duals.
            Self::Dodecahedron => [rectangles(golden, golden.recip()), cube].concat(),
            Self::Icosahedron => rectangles(1.0, golden),
        }
    }
}

impl Surface {
    /// A Platonic solid whose corners lie at `radius` from `center`.
    pub fn platonic(
        solid: PlatonicSolid,
        center: DVec3,
        radius: f64,
    ) -> Result<Self, SurfaceError> {
        SurfaceArgument::Radius.require_positive("a radius", radius)?;
        // Its faces are found at the origin, where they are flat to the last digit.
        let mut mesh =
            hull_mesh(Vec::from_iter(solid.corners().into_iter().map(DVec3::normalize)))?;
        mesh.positions.iter_mut().for_each(|corner| *corner = center + radius * *corner);
        Ok(Self::mesh(Arc::new(mesh)))
    }

    pub fn convex_hull(points: Vec<DVec3>) -> Result<Self, SurfaceError> {
        Ok(Self::mesh(Arc::new(hull_mesh(points)?)))
    }

    /// A rectangle whose sides have this `size` and run along two unit `axes`.
    pub fn rectangle(center: DVec3, [u, v]: [DVec3; 2], size: DVec2) -> Result<Self, SurfaceError> {
        SurfaceArgument::Size.require_positive("a side", size.min_element())?;
        let (u, v) = (u * size.x / 2.0, v * size.y / 2.0);
        let corners = [-u - v, u - v, u + v, v - u].map(|offset| center + offset);
        let mut mesh = Mesh::new(corners.into(), Vec::new());
        mesh.add_polygon(&[0, 1, 2, 3]);
        Ok(Self::mesh(Arc::new(mesh)))
    }
}

fn hull_mesh(points: Vec<DVec3>) -> Result<Mesh, SurfaceError> {
    let triangles = hull_triangles(&points).ok_or_else(|| {
        let help = r#"add a point outside that plane, or use type = "polygon""#;
        SurfaceArgument::Points
            .error("these points lie in one plane, so they enclose no solid", help)
    })?;
    let mut mesh = Mesh::new(points, Vec::new());
    for triangle in triangles {
        mesh.diagonals.set(mesh.triangles.len(), triangle.is_diagonal);
        mesh.triangles.push(triangle.corners.map(|corner| corner as u32));
    }
    mesh.remove_unused_vertices();
    Ok(mesh)
}
