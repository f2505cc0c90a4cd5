use std::sync::Arc;

use glam::DVec3;

use super::formulas::graph;
use super::measures::*;
use crate::geometry::mesh::{CREASE_ANGLE, EdgeChain, EdgeSelection, Mesh};
use crate::geometry::surface::Surface;

fn facets(surface: Surface) -> Mesh {
    let Mesh { positions, triangles, .. } =
        Arc::unwrap_or_clone(surface.tessellate(&default_view()));
    Mesh::new(positions, triangles)
}

fn smoothed(mesh: Mesh) -> Mesh {
    Mesh { normals: mesh.smooth_normals(CREASE_ANGLE), ..mesh }
}

fn ball() -> Mesh {
    facets(Surface::sphere(DVec3::ZERO, 1.0).unwrap())
}

/// Reverses the winding of every third triangle, as some exporters do.
fn scrambled(mut mesh: Mesh) -> Mesh {
    mesh.triangles.iter_mut().step_by(3).for_each(|triangle| triangle.swap(0, 1));
    mesh
}

/// Adds a copy of every triangle, with its corners in this order.
fn doubled(mut mesh: Mesh, order: [usize; 3]) -> Mesh {
    let twins: Vec<_> = mesh.triangles.iter().map(|triangle| order.map(|k| triangle[k])).collect();
    mesh.triangles.extend(twins);
    mesh
}

fn inconsistent_balls() -> [Mesh; 3] {
    [scrambled(ball()), doubled(ball(), [2, 1, 0]), doubled(ball(), [1, 2, 0])]
}

#[test]
fn smooth_normals_follow_a_sphere_whatever_the_winding() {
    for mesh in inconsistent_balls().into_iter().chain([ball()]) {
        let tessellation = smoothed(mesh);
        let faces = triangles(&tessellation).flat_map(|[a, b, c]| [(b - a).cross(c - a); 3]);
        for ((point, normal), face) in corners(&tessellation).zip(faces) {
            assert!(normal.distance(point * face.dot(point).signum()) < 0.03);
        }
    }
}

#[test]
fn a_quad_keeps_both_halves_whether_twisted_or_concave() {
    let area = |corners: [[f64; 3]; 4], first: u32| {
        let mut mesh = Mesh { positions: corners.map(DVec3::from).into(), ..Mesh::default() };
        mesh.add_polygon(&[0, 1, 2, 3].map(|corner| (corner + first) % 4));
        assert_eq!(mesh.triangles.len(), 2);
        triangles(&mesh).map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum::<f64>()
    };
    for first in 0..4 {
        assert_eq!(area([[0., 0., 0.], [2., 1., 0.], [4., 0., 0.], [2., 3., 0.]], first), 4.0);
        assert_eq!(area([[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [1., 1., 0.]], first), 1.0);
        assert!(area([[0., 0., 0.], [2., 0., 0.], [0., 1., 0.1], [1., 1., 0.]], first) > 1.4);
    }
}

#[test]
fn smooth_normals_keep_rims_sharp() {
    let tessellation = smoothed(facets(Surface::cylinder(DVec3::ZERO, 1.0, 9.0).unwrap()));
    let is_true = |(point, normal): (DVec3, DVec3)| {
        normal.distance(point.with_z(0.0)) < 1e-5
            || normal.distance(DVec3::Z * point.z / 4.5) < 1e-5
    };
    assert!(corners(&tessellation).all(is_true));
}

#[test]
fn a_convex_mesh_has_one_outline_whatever_the_winding() {
    let toward_eye = DVec3::new(0.31, -0.77, 0.29).normalize();
    let projector = parallel(toward_eye, DVec3::ZERO, 100.0);
    let outline = |mesh| chains(&Surface::mesh(Arc::new(mesh)), &projector, EdgeSelection::Feature);
    let chains = outline(ball());
    assert!(chains.iter().all(|chain| chain.is_silhouette && chain.is_closed));
    assert!(chains.iter().flat_map(|chain| &chain.points).all(|p| p.dot(toward_eye).abs() < 0.1));
    inconsistent_balls().into_iter().for_each(|mesh| assert_eq!(outline(mesh), chains));
}

#[test]
fn a_non_manifold_edge_is_drawn() {
    let positions = [DVec3::ZERO, DVec3::Y, DVec3::X, -DVec3::X, DVec3::Z].into();
    let mesh = Mesh::new(positions, vec![[0, 1, 2], [1, 0, 3], [0, 1, 4]]);
    let chains = chains(&Surface::mesh(Arc::new(mesh)), &default_view(), EdgeSelection::Feature);
    let sides = |chain: &EdgeChain| chain.points.len() - usize::from(!chain.is_closed);
    assert_eq!(chains.iter().map(sides).sum::<usize>(), 7);
}

#[test]
fn the_edges_of_a_grid_run_straight_through() {
    let plane = graph("0", 1.0, Some([4, 6]));
    // Two lines one way, four the other, and the border.
    assert_eq!(chains(&plane.unwrap(), &default_view(), EdgeSelection::All).len(), 7);
}

#[test]
fn few_points_frame_a_large_mesh() {
    let mesh = Surface::sphere(DVec3::ZERO, 9.0).unwrap().tessellate(&default_view());
    let surface = Surface::mesh(mesh.clone());
    let points = surface.framing_points();
    assert!(points.len() < 6200 && mesh.positions.len() > 20_000);
    for direction in mesh.positions.iter().step_by(97) {
        assert!(points.iter().any(|point| point.dot(*direction) > 0.995 * 81.0));
    }
}
