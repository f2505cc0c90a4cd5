//! A mesh whose attributes can be checked from its positions alone, whatever was done to it.

use glam::{DVec2, DVec3, Vec2, Vec3};

use super::attribute::{Indexed, PerCorner, PerFace};
use super::triangle_mesh::Mesh;

/// The number of unit squares along each side of [`attributed_grid`].
pub const GRID_SIZE: u32 = 4;

fn normal_at(point: DVec3) -> Vec3 {
    DVec3::new(0.1 * point.x, 0.3 - 0.2 * point.y, 1.0 + 0.05 * point.x).as_vec3()
}

fn color_at(point: DVec3) -> DVec3 {
    DVec3::new(60.0 * point.x, 250.0 - 50.0 * point.y, 20.0 * (point.x + point.y))
}

fn uv_at(point: DVec3) -> Vec2 {
    point.truncate().as_vec2() / GRID_SIZE as f32
}

/// The offset is too large for single precision to keep the variation.
fn scalar_at(point: DVec3) -> f64 {
    1e9 + point.x - 2.0 * point.y
}

/// Returns the number of the square that holds a triangle.
fn square_of([a, b, c]: [DVec3; 3]) -> u32 {
    let cell = ((a + b + c) / 3.0).as_uvec3();
    cell.x + cell.y * GRID_SIZE
}

/// Makes unconnected unit squares in the plane z = 0, with every third one wound backward.
///
/// Corner attributes are linear in position, and face attributes number the squares. `offset`
/// displaces each vertex.
pub fn attributed_grid(mut offset: impl FnMut() -> DVec3) -> Mesh {
    let mut mesh = Mesh::default();
    for square in 0..GRID_SIZE * GRID_SIZE {
        let origin = DVec2::new((square % GRID_SIZE).into(), (square / GRID_SIZE).into());
        let corners = [DVec2::ZERO, DVec2::X, DVec2::ONE, DVec2::Y];
        mesh.positions.extend(corners.map(|corner| (origin + corner).extend(0.0) + offset()));
        let winding = if square % 3 == 0 { [3, 2, 1, 0] } else { [0, 1, 2, 3] };
        mesh.add_polygon(&winding.map(|corner| 4 * square + corner));
    }
    let triangles = Vec::from_iter((0..mesh.triangles.len()).map(|k| mesh.corners(k)));
    let bytes = |point| color_at(point).round().to_array().map(|channel| channel as u8);
    let points = || mesh.positions.iter().copied();
    let squares = || triangles.iter().copied().map(square_of);
    Mesh {
        normals: Indexed::per_vertex(points().map(normal_at).collect(), &mesh.triangles),
        uvs: Indexed::per_vertex(points().map(uv_at).collect(), &mesh.triangles),
        scalars: Indexed::per_vertex(points().map(scalar_at).collect(), &mesh.triangles),
        colors: PerCorner(triangles.iter().map(|corners| corners.map(bytes)).collect()),
        object_ids: PerFace(squares().collect()),
        deviation: PerFace(squares().map(|square| square as f32).collect()),
        ..mesh
    }
}

/// Checks every attribute of a mesh derived from [`attributed_grid`], and returns its area.
#[track_caller]
pub fn assert_attributes_match_positions(mesh: &Mesh) -> f64 {
    let lengths = [mesh.normals.corners.len(), mesh.colors.len(), mesh.deviation.len()];
    assert_eq!(lengths, [mesh.triangles.len(); 3]);
    let mut area = 0.0;
    for triangle in 0..mesh.triangles.len() {
        let corners @ [a, b, c] = mesh.corners(triangle);
        area += (b - a).cross(c - a).length() / 2.0;
        assert_eq!(mesh.object_ids[triangle], square_of(corners));
        assert_eq!(mesh.deviation[triangle], square_of(corners) as f32);
        for (k, point) in corners.into_iter().enumerate() {
            assert!(mesh.normals.triangle(triangle)[k].abs_diff_eq(normal_at(point), 1e-5));
            assert!(mesh.uvs.triangle(triangle)[k].abs_diff_eq(uv_at(point), 1e-5));
            assert!((mesh.scalars.triangle(triangle)[k] - scalar_at(point)).abs() < 1e-5);
            let color = DVec3::from(mesh.colors[triangle][k].map(f64::from));
            assert!(color.abs_diff_eq(color_at(point), 0.501), "{color} at {point}");
            // The edges of the squares are the sides that lie on a grid line.
            let next = corners[(k + 1) % 3];
            let is_on_line = |axis: usize| {
                [point, next].iter().all(|end| (end[axis] - point[axis].round()).abs() < 1e-7)
            };
            assert_eq!(mesh.diagonals.contains(triangle, k), !is_on_line(0) && !is_on_line(1));
        }
    }
    area
}
