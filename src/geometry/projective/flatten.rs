//! Merges the triangles that a singular map lays over each other into one face.
//!
//! Once all of them wind the same way, the sides that no neighbour cancels are the folds and
//! borders. Their winding number counts the layers, so the face is where it is positive.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4};
use manifold_rust::cross_section::CrossSection;
use manifold_rust::linalg::Vec2;

use super::map::{cofactors, jacobian, map_point};
use crate::base::Rect;
use crate::geometry::mesh::{Mesh, Normals, triangulate_loops};
use crate::geometry::section::{join_loops, unpaired_sides};

/// A map is singular if it shrinks some direction this much more than another.
const MIN_STRETCH_RATIO: f64 = 1e-11;

/// The size of the framed part of the face in the units of the union, which rounds to 1e-8.
const GRID_SIZE: f64 = 1e4;

/// Coordinates are clamped to this, to stay within the range of the union's integers.
const MAX_COORDINATE: f64 = 1e9;

/// Gaps and spikes narrower than this, in the same units, are left by faces that are seen edge-on.
const MIN_WIDTH: f64 = 1e-6;

/// The plane onto which a singular matrix maps all of space.
#[derive(Clone, Copy, Debug)]
pub struct ImagePlane {
    origin: DVec3,
    /// Orthonormal. They are zero if the image is only a line or a point.
    axes: [DVec3; 2],
    /// A homogeneous point's dot product with this is its distance along the ray that the map
    /// collapses, at about the scale of the image.
    pub lost_coordinate: DVec4,
}

impl ImagePlane {
    /// Returns `None` unless `matrix` is singular. It must give `point` a positive w.
    pub fn of(matrix: DMat4, point: DVec3) -> Option<Self> {
        let longest = |matrix: DMat3| {
            let columns = [matrix.x_axis, matrix.y_axis, matrix.z_axis];
            columns[DVec3::from(columns.map(DVec3::length)).max_position()]
        };
        let jacobian = jacobian(matrix, point);
        let scale = longest(jacobian).length();
        let unit = jacobian / scale.max(f64::MIN_POSITIVE);
        let (normal, ray) = (longest(cofactors(unit)), longest(cofactors(unit).transpose()));
        let is_plane = normal.length() > MIN_STRETCH_RATIO;
        if is_plane && unit.determinant().abs() > MIN_STRETCH_RATIO * normal.length() {
            return None;
        }
        // The front of a level face is its top.
        let normal = normal * normal[normal.abs().max_position()].signum();
        let axes = match is_plane {
            true => normal.normalize().any_orthonormal_pair().into(),
            false => [DVec3::ZERO; 2],
        };
        let ray = ray.normalize_or_zero() * scale;
        Some(Self {
            origin: map_point(matrix, point),
            axes,
            lost_coordinate: ray.extend(-ray.dot(point)),
        })
    }

    /// Returns normals for a mesh that lies in the plane. They reverse where it folds over.
    pub fn normals_of(&self, mesh: &Mesh) -> Normals {
        let normal = self.axes[0].cross(self.axes[1]).normalize_or(DVec3::Z);
        let index = |triangle: usize| {
            let [a, b, c] = mesh.corners(triangle);
            // The margin puts all faces that were edge-on on one side, whatever the rounding.
            let margin = MIN_STRETCH_RATIO * (a.distance_squared(b) + a.distance_squared(c));
            [u32::from((b - a).cross(c - a).dot(normal) <= margin); 3]
        };
        let corners = (0..mesh.triangles.len()).map(index).collect();
        Normals { values: vec![normal.as_vec3(), -normal.as_vec3()], corners }
    }

    /// Returns one layer of triangles over all that `mesh` covers. It lies in the plane, and its
    /// `framed` points give the scale.
    pub fn union(&self, mesh: &Mesh, framed: &[DVec3]) -> Mesh {
        let flat = |&point: &DVec3| DVec2::from(self.axes.map(|it| it.dot(point - self.origin)));
        let size = framed.iter().map(flat).collect::<Rect>().size();
        if size.min_element() <= MIN_STRETCH_RATIO * size.max_element() {
            return Mesh::default();
        }
        let (scale, limit) = (GRID_SIZE / size, DVec2::splat(MAX_COORDINATE));
        let points = mesh.positions.iter().map(|point| (flat(point) * scale).clamp(-limit, limit));
        let outlines = outlines(&mesh.triangles, &points.collect::<Vec<_>>());

        let (points, mut count) = (outlines.concat(), 0);
        let loops = outlines.iter().map(|outline| {
            count += outline.len() as u32;
            Vec::from_iter(count - outline.len() as u32..count)
        });
        let triangles =
            triangulate_loops(&loops.collect::<Vec<_>>(), |it| points[it as usize], MIN_WIDTH);
        let place = |DVec2 { x, y }| self.origin + self.axes[0] * x + self.axes[1] * y;
        let mut face = Mesh::new(points.iter().map(|&it| place(it / scale)).collect(), triangles);
        // A side on the outline has no neighbour, and is drawn even so.
        (0..face.triangles.len()).for_each(|triangle| face.diagonals.set(triangle, [true; 3]));
        face
    }
}

/// Returns the loops around the area that `triangles` cover.
fn outlines(triangles: &[[u32; 3]], points: &[DVec2]) -> Vec<Vec<DVec2>> {
    let point = |vertex: u32| points[vertex as usize];
    let sides = triangles.iter().flat_map(|&[a, b, c]| {
        let is_clockwise = (point(b) - point(a)).perp_dot(point(c) - point(a)) < 0.0;
        if is_clockwise { [[b, a], [c, b], [a, c]] } else { [[a, b], [b, c], [c, a]] }
    });
    let folds = join_loops(unpaired_sides(sides.collect()), point).into_iter();
    let folds =
        folds.map(|fold| fold.into_iter().map(point).map(|it| Vec2::new(it.x, it.y)).collect());
    let outlines = CrossSection::new(folds.collect()).simplify(MIN_WIDTH).to_polygons();
    let outlines = outlines.iter().filter(|outline| outline.len() > 2);
    outlines.map(|outline| outline.iter().map(|it| DVec2::new(it.x, it.y)).collect()).collect()
}
