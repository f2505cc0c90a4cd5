use glam::{DVec2, DVec3, DVec4, Vec4Swizzles};

/// Triangles that share their vertices.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub positions: Vec<DVec3>,
    pub triangles: Vec<[u32; 3]>,
    /// For each triangle, bit k says that the side from corner k to the next is not an edge of
    /// the face that the triangle came from. Empty if every face is a triangle.
    pub diagonals: Vec<u8>,
    /// The sRGB colour at each corner of each triangle. Empty if the mesh has no colours.
    pub colors: Vec<[[u8; 3]; 3]>,
}

impl Mesh {
    /// Adds a face of three or more corners, concave or not, as triangles that keep its winding.
    ///
    /// `colors` has one entry a corner, or none in a mesh without colours.
    pub fn add_face(&mut self, corners: &[u32], colors: &[[u8; 3]]) {
        if corners.len() == 3 {
            return self.add_part_of_face(corners, colors, [0, 1, 2]);
        }
        self.diagonals.resize(self.triangles.len(), 0);
        let points: Vec<DVec3> = corners.iter().map(|&c| self.positions[c as usize]).collect();
        for part in triangulate(&points) {
            self.add_part_of_face(corners, colors, part);
        }
    }

    fn add_part_of_face(&mut self, corners: &[u32], colors: &[[u8; 3]], part: [usize; 3]) {
        let is_diagonal = |k: usize| (part[k] + 1) % corners.len() != part[(k + 1) % 3];
        if corners.len() > 3 || !self.diagonals.is_empty() {
            self.diagonals.push((0..3).map(|k| u8::from(is_diagonal(k)) << k).sum());
        }
        if !colors.is_empty() {
            self.colors.push(part.map(|corner| colors[corner]));
        }
        self.triangles.push(part.map(|corner| corners[corner]));
    }

    pub fn corners(&self, triangle: usize) -> [DVec3; 3] {
        self.triangles[triangle].map(|vertex| self.positions[vertex as usize])
    }

    /// Whether each triangle has one colour, and they are not all alike.
    pub fn has_face_colors(&self) -> bool {
        self.colors.iter().all(|[a, b, c]| a == b && b == c)
            && self.colors.iter().any(|colors| *colors != self.colors[0])
    }

    /// A copy in which the triangles that are turned away from the homogeneous `eye` come first.
    pub fn back_faces_first(&self, eye: DVec4) -> Self {
        fn picked<T: Copy>(items: &[T], order: &[usize]) -> Vec<T> {
            order.iter().filter_map(|&index| items.get(index).copied()).collect()
        }
        let is_back = |&triangle: &usize| {
            let [a, b, c] = self.corners(triangle);
            (b - a).cross(c - a).dot(eye.xyz() - a * eye.w) < 0.0
        };
        let (mut order, fronts): (Vec<_>, Vec<_>) = (0..self.triangles.len()).partition(is_back);
        order.extend(fronts);
        Self {
            positions: self.positions.clone(),
            triangles: picked(&self.triangles, &order),
            diagonals: picked(&self.diagonals, &order),
            colors: picked(&self.colors, &order),
        }
    }
}

/// Whether a triangle's corners all differ.
pub fn has_distinct_corners<T: PartialEq>([a, b, c]: [T; 3]) -> bool {
    a != b && b != c && c != a
}

/// Cuts a polygon into triangles, each given as increasing indices so that it keeps the winding.
fn triangulate(points: &[DVec3]) -> Vec<[usize; 3]> {
    let count = points.len();
    let offsets = || points.iter().map(|&point| point - points[0]);
    let normal: DVec3 = offsets().zip(offsets().skip(1)).map(|(a, b)| a.cross(b)).sum();
    let (across, up) = normal.normalize_or(DVec3::Z).any_orthonormal_pair();
    let flat: Vec<DVec2> = offsets().map(|p| DVec2::new(p.dot(across), p.dot(up))).collect();

    let turn = |k: usize| {
        let [a, b, c] = [k, k + 1, k + 2].map(|k| flat[k % count]);
        (b - a).perp_dot(c - b)
    };
    if (0..count).all(|k| turn(k) > 0.0) {
        return (2..count).map(|k| [0, k - 1, k]).collect();
    }
    if let [a, b, c, d] = *points {
        // Cut where it folds the least. A twisted one crosses itself, and has only one ear.
        let agreement = |[a, b, c, d]: [DVec3; 4]| {
            let [first, second] = [(b - a).cross(c - a), (c - a).cross(d - a)];
            first.normalize_or_zero().dot(second.normalize_or_zero())
        };
        return match agreement([a, b, c, d]) >= agreement([b, c, d, a]) {
            true => vec![[0, 1, 2], [0, 2, 3]],
            false => vec![[1, 2, 3], [0, 1, 3]],
        };
    }
    let mut indices = Vec::<u32>::new();
    earcut::Earcut::new().earcut(flat.iter().map(DVec2::to_array), &[], &mut indices);
    let in_order = |&part: &[u32; 3]| {
        let mut part = part.map(|index| index as usize);
        part.sort_unstable();
        part
    };
    indices.as_chunks().0.iter().map(in_order).collect()
}
