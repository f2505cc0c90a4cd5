//! Surfaces that are sampled once on a fixed grid, independently of the view.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::error::{SurfaceArgument, SurfaceError};
use super::fixed_mesh::FixedMesh;
use super::holes::{self, HoleBorders, PatchVertex};
use super::parametric_patch::{ParametricPatch, linspace};
use crate::geometry::mesh::{Mesh, PerFace, ToleranceWelder, has_distinct_corners};

/// The fewest points that one parallel job evaluates.
const MIN_POINTS_PER_JOB: usize = 1 << 11;

/// A patch, and the mesh with one quadrilateral for each of its cells.
#[derive(Debug)]
pub struct SampledGrid {
    pub patch: ParametricPatch,
    pub tessellation: FixedMesh,
}

impl SampledGrid {
    /// Samples a patch at its breaks. Cells that overlap a hole are cut along the hole's border.
    pub fn from_formula(patch: ParametricPatch) -> Self {
        let [us, vs] = &patch.breaks;
        let indices = (0..us.len() * vs.len()).into_par_iter().with_min_len(MIN_POINTS_PER_JOB);
        let points = indices.map(|k| patch.point(DVec2::new(us[k % us.len()], vs[k / us.len()])));
        Self { tessellation: tessellate_grid(&patch, &points.collect::<Vec<_>>(), true), patch }
    }

    /// Joins rows of points, with u running along a row. A cell with one missing corner keeps the
    /// opposite triangle.
    pub fn from_points(rows: &[Vec<DVec3>]) -> Result<Self, SurfaceError> {
        let [count, length] = SurfaceArgument::Points.require_rectangular(rows)?;
        let cells = [length - 1, count - 1];
        SurfaceArgument::Points.require_within_limit(cells)?;
        let points: Arc<[DVec3]> = rows.concat().into();
        let table = points.clone();
        let bilinear = move |at: DVec2| {
            // On a grid line, read only that line: a missing neighbour's NaN would spread.
            let mix = |t: f64, point: &dyn Fn(usize) -> DVec3| match t.fract() {
                0.0 => point(t as usize),
                fraction => point(t as usize).lerp(point(t as usize + 1), fraction),
            };
            mix(at.y, &|j| mix(at.x, &|i| table[j * length + i]))
        };
        let patch = ParametricPatch::with_isolines(
            bilinear,
            cells.map(|n| linspace([0.0, n as f64], n)),
            cells,
        );
        Ok(Self { tessellation: tessellate_grid(&patch, &points, false), patch })
    }
}

/// Builds the mesh through `points`, which are the points at the breaks of `patch`, row by row.
///
/// If `has_borders`, the patch is defined between those points, and is searched for the borders of
/// holes.
fn tessellate_grid(patch: &ParametricPatch, points: &[DVec3], has_borders: bool) -> FixedMesh {
    let [us, vs] = &patch.breaks;
    let (counts, cells) = ([us.len(), vs.len()], patch.cell_count());
    let vertices = weld_border(points, counts);
    let mesh = Mesh::new(points.to_vec(), Vec::with_capacity(2 * cells));
    let mut mesher =
        GridMesher { mesh, patch: has_borders.then_some(patch), borders: HoleBorders::default() };
    let mut deviation = Vec::with_capacity(2 * cells);
    let corner = |i: usize, j: usize| (vertices[j * us.len() + i], DVec2::new(us[i], vs[j]));
    for j in 1..vs.len() {
        for i in 1..us.len() {
            mesher.add([corner(i - 1, j - 1), corner(i, j - 1), corner(i, j), corner(i - 1, j)]);
            for triangle in deviation.len()..mesher.mesh.triangles.len() {
                let [a, b, c] = mesher.mesh.corners(triangle);
                let normal = (b - a).cross(c - a).normalize_or_zero();
                deviation.push(cell_deviation(points, counts, [i, j], normal) as f32);
            }
        }
    }
    let mut mesh = mesher.mesh;
    mesh.remove_unused_vertices();
    let mesh = Mesh { normals: mesh.area_normals(), deviation: PerFace(deviation), ..mesh };
    FixedMesh::new(Arc::new(mesh))
}

/// Builds a mesh with one face for each cell.
struct GridMesher<'a> {
    mesh: Mesh,
    /// The patch on which to find the borders of holes. A grid of given points has none.
    patch: Option<&'a ParametricPatch>,
    borders: HoleBorders,
}

impl GridMesher<'_> {
    fn add(&mut self, mut ring: [PatchVertex; 4]) {
        let mut is_kept = ring.map(|(vertex, _)| self.mesh.positions[vertex as usize].is_finite());
        let first = self.mesh.triangles.len();
        let halves = |[a, b, c, d]: [PatchVertex; 4]| [[a.0, b.0, c.0], [a.0, c.0, d.0]];
        if is_kept == [true; 4] && halves(ring).into_iter().all(has_distinct_corners) {
            self.mesh.triangles.extend(halves(ring));
            self.mesh.diagonals.set(first, [false, false, true]);
            return self.mesh.diagonals.set(first + 1, [true, false, false]);
        }
        if !is_kept[0] || !is_kept[2] {
            ring.rotate_left(1);
            is_kept.rotate_left(1);
        }
        for half in [[0, 1, 2], [0, 2, 3]] {
            let parts =
                holes::trim(half.map(|k| ring[k]), half.map(|k| is_kept[k]), |a, b| self.cut(a, b));
            let parts = parts.into_iter().map(|part| part.map(|(vertex, _)| vertex));
            self.mesh.triangles.extend(parts.filter(|&part| has_distinct_corners(part)));
        }
        let face = &self.mesh.triangles[first..];
        let sides = |&[a, b, c]: &[u32; 3]| [[a, b], [b, c], [c, a]];
        let is_inner = |[a, b]: [u32; 2]| face.iter().flat_map(sides).any(|side| side == [b, a]);
        for (k, triangle) in face.iter().enumerate() {
            self.mesh.diagonals.set(first + k, sides(triangle).map(is_inner));
        }
    }

    fn cut(&mut self, inside: PatchVertex, outside: PatchVertex) -> PatchVertex {
        let positions = &mut self.mesh.positions;
        self.patch.map_or(inside, |patch| self.borders.cut(&*patch.map, positions, inside, outside))
    }
}

/// Returns the vertex for each grid point: its own index, or an earlier one on a seam or pole.
fn weld_border(points: &[DVec3], [length, count]: [usize; 2]) -> Vec<u32> {
    let mut welder =
        ToleranceWelder::new(points.iter().copied().filter(|point| point.is_finite()).collect());
    let vertex = |k: usize| {
        let is_outer =
            [0, length - 1].contains(&(k % length)) || [0, count - 1].contains(&(k / length));
        if is_outer { welder.weld(points[k], k as u32) } else { k as u32 }
    };
    (0..points.len()).map(vertex).collect()
}

/// Estimates how far, along `normal`, a smooth surface through the samples lies from the cell whose
/// last corner is `[i, j]`.
fn cell_deviation(points: &[DVec3], counts: [usize; 2], [i, j]: [usize; 2], normal: DVec3) -> f64 {
    let point = |[i, j]: [usize; 2]| points[j * counts[0] + i];
    let corners = [[i - 1, j - 1], [i, j - 1], [i - 1, j], [i, j]];
    let (a, b, c, d) = (point(corners[0]), point(corners[1]), point(corners[2]), point(corners[3]));
    let across = |offset: DVec3| {
        let size = offset.dot(normal).abs();
        if size.is_finite() { size } else { 0.0 }
    };
    // A parabola sags by an eighth of its second difference. A sixth allows for higher terms.
    let sag = |axis: usize| {
        let stride = [1, counts[0]][axis];
        let inner = corners.iter().filter(|corner| (1..counts[axis] - 1).contains(&corner[axis]));
        let differences = inner.map(|&[i, j]| {
            let k = j * counts[0] + i;
            across(points[k - stride] - 2.0 * points[k] + points[k + stride])
        });
        differences.fold(0.0, f64::max) / 6.0
    };
    sag(0) + sag(1) + across(a - b + d - c) / 4.0
}
