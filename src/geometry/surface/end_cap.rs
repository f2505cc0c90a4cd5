//! The flat faces that close the ends of a swept surface.

use std::ops::Range;

use glam::{DVec2, DVec3};

use super::lattice::Lattice;
use crate::geometry::mesh::Mesh;

/// A flat face that closes patches along their border at one end of a parameter.
#[derive(Clone, Debug)]
pub struct EndCap {
    /// For its outline and for each of its holes, the consecutive patches that go round it.
    pub loops: Vec<Range<usize>>,
    /// The parameter that runs round the cap: 0 for u, 1 for v.
    pub along: usize,
    /// Whether the cap is at the highest value of the other parameter, and not the lowest.
    pub is_at_end: bool,
}

impl EndCap {
    /// Returns the vertices of each loop, wound consistently with the patches.
    pub fn outlines(&self, lattice: &Lattice) -> Vec<Vec<u32>> {
        let outlines = self.loops.iter().map(|patches| self.outline(lattice, patches));
        outlines.filter(|outline| outline.len() >= 3).collect()
    }

    fn outline(&self, lattice: &Lattice, patches: &Range<usize>) -> Vec<u32> {
        let [first, last] = [patches.start, patches.end]
            .map(|patch| lattice.roots.partition_point(|root| root.patch < patch));
        let (end, across) = (usize::from(self.is_at_end), 1 - self.along);
        let mut path = Vec::new();
        for root in &lattice.roots[first..last] {
            let [own, whole] = [root.cell.rect, lattice.patches[root.patch].domain()]
                .map(|rect| [rect.min, rect.max][end][across]);
            if own == whole {
                let side = root.cell.sides[self.along][end];
                lattice.walk(side, [DVec2::ZERO; 2], &mut path);
                // The next side starts elsewhere if the profile runs along the axis of revolution.
                path.push((lattice.ends(side)[1], DVec2::ZERO));
            }
        }
        let mut vertices: Vec<u32> = path.into_iter().map(|(vertex, _)| vertex).collect();
        vertices.dedup();
        if vertices.first() == vertices.last() {
            vertices.pop();
        }
        if self.is_at_end != (self.along == 0) {
            vertices.reverse();
        }
        vertices
    }

    /// Adds the cap to `mesh`, unless one of its `outlines` has a gap.
    pub fn add_to(&self, mesh: &mut Mesh, outlines: &[Vec<u32>]) {
        if outlines.iter().flatten().any(|&vertex| !mesh.positions[vertex as usize].is_finite()) {
            return;
        }
        let first = mesh.triangles.len();
        match outlines {
            [] => return,
            [outline] => drop(mesh.add_polygon(outline)),
            _ => mesh.add_region(outlines),
        }
        let added = first..mesh.triangles.len();
        // The rim of a very oblique extrusion is shallow. That of a revolved profile is a right
        // angle, except on the axis, where the two caps of a half turn make one face.
        for triangle in added.clone().filter(|_| self.along == 0) {
            let is_on_rim = [0, 1, 2].map(|side| !mesh.diagonals.contains(triangle, side));
            mesh.creases.set(triangle, is_on_rim);
        }
        let areas = added.map(|triangle| {
            let [a, b, c] = mesh.corners(triangle);
            (b - a).cross(c - a)
        });
        let normal = mesh.normals.push_value(areas.sum::<DVec3>().normalize_or(DVec3::Z).as_vec3());
        mesh.normals.corners.resize(mesh.triangles.len(), [normal; 3]);
        mesh.deviation.resize(mesh.triangles.len(), 0.0);
    }
}
