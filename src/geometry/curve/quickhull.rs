//! 3D convex hulls by Quickhull (Barber, Dobkin and Huhdanpaa, 1996).
//!
//! Points are snapped to a fine integer grid, where orientation tests are exact. In floating point,
//! nearly coplanar points could give inconsistent answers and corrupt the hull.

use std::collections::BTreeMap;

use glam::DVec3;

/// Grid steps per unit length, chosen so that a triple product just fits in an `i128`.
const GRID_STEPS: f64 = (1_u64 << 40) as f64;

/// A point within this many grid steps of a face's plane counts as lying in it.
const COPLANAR_TOLERANCE: f64 = 256.0;

/// A triangle of a convex hull.
pub struct HullTriangle {
    /// Indices of the points, counter-clockwise from outside.
    pub corners: [usize; 3],
    /// Whether the side from each corner is only a diagonal of a flat face.
    pub is_diagonal: [bool; 3],
}

/// The triangles of the convex hull of `points`.
///
/// The points must lie in the unit cube, and the four at `simplex` must not be coplanar.
pub fn triangles(points: &[DVec3], simplex: [usize; 4]) -> Vec<HullTriangle> {
    let points =
        points.iter().map(|point| point.to_array().map(|x| (x * GRID_STEPS) as i128)).collect();
    let mut hull = Quickhull { points, faces: Vec::new(), face_of_edge: BTreeMap::new() };
    let [a, b, c, d] = simplex;
    let (b, c) = if hull.volume(&hull.face([a, b, c]), d) > 0 { (c, b) } else { (b, c) };
    hull.add_faces([[a, b, c], [b, a, d], [c, b, d], [a, c, d]], (0..hull.points.len()).collect());
    let mut next = 0;
    while let Some(face) = hull.faces.get(next) {
        if let Some(&apex) = face.outside.iter().max_by_key(|&&point| hull.volume(face, point)) {
            hull.add_vertex(next, apex);
        }
        next += 1;
    }
    let is_crease = |a: usize, b: usize| {
        let [left, right] = [[a, b], [b, a]].map(|edge| &hull.faces[hull.face_of_edge[&edge]]);
        let is_convex = |face: &HullFace, other: &HullFace| {
            other.vertices.iter().any(|&corner| hull.height(face, corner) < -COPLANAR_TOLERANCE)
        };
        is_convex(left, right) && is_convex(right, left)
    };
    let triangle = |face: &HullFace| HullTriangle {
        corners: face.vertices,
        is_diagonal: face.edges().map(|[a, b]| !is_crease(a, b)),
    };
    hull.faces.iter().filter(|face| !face.is_removed).map(triangle).collect()
}

struct Quickhull {
    points: Vec<[i128; 3]>,
    /// Every face created so far, including removed ones, so that indices stay valid.
    faces: Vec<HullFace>,
    /// The index of the current face to the left of each directed edge.
    face_of_edge: BTreeMap<[usize; 2], usize>,
}

struct HullFace {
    /// Counter-clockwise from outside.
    vertices: [usize; 3],
    normal: [i128; 3],
    /// The outside set: points above this face that are not assigned to another face.
    outside: Vec<usize>,
    /// Whether a later vertex has made this face interior.
    is_removed: bool,
}

impl HullFace {
    fn edges(&self) -> [[usize; 2]; 3] {
        let [a, b, c] = self.vertices;
        [[a, b], [b, c], [c, a]]
    }
}

impl Quickhull {
    fn offset(&self, from: usize, to: usize) -> [i128; 3] {
        [0, 1, 2].map(|axis| self.points[to][axis] - self.points[from][axis])
    }

    fn face(&self, vertices: [usize; 3]) -> HullFace {
        let [u, v] = [1, 2].map(|corner| self.offset(vertices[0], vertices[corner]));
        let normal = [(1, 2), (2, 0), (0, 1)].map(|(i, j)| u[i] * v[j] - u[j] * v[i]);
        HullFace { vertices, normal, outside: Vec::new(), is_removed: false }
    }

    /// Six times the volume between `face` and `point`; positive if the point is outside.
    fn volume(&self, face: &HullFace, point: usize) -> i128 {
        self.offset(face.vertices[0], point).iter().zip(face.normal).map(|(x, n)| x * n).sum()
    }

    /// The signed distance of `point` above the plane of `face`, in grid steps.
    fn height(&self, face: &HullFace, point: usize) -> f64 {
        self.volume(face, point) as f64 / DVec3::from(face.normal.map(|n| n as f64)).length()
    }

    /// Adds `faces`, and assigns each of `points` to the first of them that it lies above, if any.
    fn add_faces(&mut self, faces: impl IntoIterator<Item = [usize; 3]>, mut points: Vec<usize>) {
        for vertices in faces {
            let mut face = self.face(vertices);
            let is_outside = |point: &mut usize| {
                self.volume(&face, *point) > 0 && self.height(&face, *point) > COPLANAR_TOLERANCE
            };
            face.outside = points.extract_if(.., is_outside).collect();
            self.face_of_edge.extend(face.edges().map(|edge| (edge, self.faces.len())));
            self.faces.push(face);
        }
    }

    /// Adds `apex` to the hull: removes the faces visible from it, by flood fill from
    /// `visible_face`, and joins each horizon edge to `apex` with a new face.
    fn add_vertex(&mut self, visible_face: usize, apex: usize) {
        let (mut pending, mut unassigned) = (vec![visible_face], Vec::new());
        let (mut cone, mut removed_edges) = (Vec::new(), Vec::new());
        self.faces[visible_face].is_removed = true;
        while let Some(face) = pending.pop() {
            unassigned.extend(std::mem::take(&mut self.faces[face].outside));
            for [a, b] in self.faces[face].edges() {
                removed_edges.push([a, b]);
                let neighbour = self.face_of_edge[&[b, a]];
                if self.volume(&self.faces[neighbour], apex) <= 0 {
                    cone.push([a, b, apex]);
                } else if !std::mem::replace(&mut self.faces[neighbour].is_removed, true) {
                    pending.push(neighbour);
                }
            }
        }
        for edge in removed_edges {
            self.face_of_edge.remove(&edge);
        }
        self.add_faces(cone, unassigned);
    }
}
