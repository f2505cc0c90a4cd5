//! Surfaces that are sampled once on a fixed grid, independently of the view.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::error::{SurfaceArgument, SurfaceError};
use super::fixed_mesh::FixedMesh;
use super::formula::Survey;
use super::holes::{self, PatchVertex};
use super::parametric_patch::{ParametricPatch, linspace};
use super::trim::{TrimTarget, Trimmer};
use crate::base::{Bounds, Rect};
use crate::geometry::mesh::{Mesh, PerFace, ToleranceWelder, has_distinct_corners};

/// The fewest points that one parallel job evaluates.
const MIN_POINTS_PER_JOB: usize = 1 << 11;

/// The size in pixels at which a grid is taken to be seen, to tell which jumps are visible.
const NOMINAL_PIXELS: f64 = 500.0;

/// A patch, and the mesh with one quadrilateral for each of its cells.
#[derive(Debug)]
pub struct SampledGrid {
    pub patch: ParametricPatch,
    pub tessellation: FixedMesh,
    /// `None` for a grid of given points.
    pub survey: Option<Survey>,
}

impl SampledGrid {
    /// Samples a patch at its breaks. Cells are cut along jumps, poles and the borders of holes.
    pub fn from_formula(patch: ParametricPatch, survey: Survey) -> Self {
        let [us, vs] = &patch.breaks;
        let indices = (0..us.len() * vs.len()).into_par_iter().with_min_len(MIN_POINTS_PER_JOB);
        let points = indices.map(|k| patch.point(DVec2::new(us[k % us.len()], vs[k / us.len()])));
        let tessellation = tessellate_grid(&patch, &points.collect::<Vec<_>>(), Some(&survey));
        Self { tessellation, patch, survey: Some(survey) }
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
        Ok(Self { tessellation: tessellate_grid(&patch, &points, None), patch, survey: None })
    }

    /// Returns the box at which the grid's poles are cut off.
    pub fn pole_cut(&self) -> Bounds {
        self.survey.as_ref().map_or(Bounds::EVERYTHING, |it| it.pole_cut(it.extent.bounds))
    }
}

/// Builds the mesh through `points`, which are the points at the breaks of `patch`, row by row.
///
/// A patch with a `survey` is defined between those points too, and is searched for breaks and for
/// the borders of holes.
fn tessellate_grid(
    patch: &ParametricPatch,
    points: &[DVec3],
    survey: Option<&Survey>,
) -> FixedMesh {
    let [us, vs] = &patch.breaks;
    let (counts, cells) = ([us.len(), vs.len()], patch.cell_count());
    let cut = survey.map_or(Bounds::EVERYTHING, |survey| survey.pole_cut(survey.extent.bounds));
    let bounds = Bounds::from_iter(points.iter().copied().filter(|point| point.is_finite()));
    let bounds = bounds.intersection(cut);
    let vertices = weld_border(points, counts, bounds);
    let mesh = Mesh::new(points.to_vec(), Vec::with_capacity(2 * cells));
    let scales = bounds.size().map(|size| if size > 0.0 { NOMINAL_PIXELS / size } else { 0.0 });
    let mut mesher = GridMesher { mesh, patch, survey, trimmer: Trimmer::new(survey, scales) };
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
    patch: &'a ParametricPatch,
    /// A grid of given points has none, and loses whole triangles to a hole.
    survey: Option<&'a Survey>,
    trimmer: Trimmer<'a>,
}

impl GridMesher<'_> {
    fn add(&mut self, mut ring: [PatchVertex; 4]) {
        let mut is_kept = ring.map(|(vertex, _)| self.mesh.positions[vertex as usize].is_finite());
        let first = self.mesh.triangles.len();
        let halves = |[a, b, c, d]: [PatchVertex; 4]| [[a.0, b.0, c.0], [a.0, c.0, d.0]];
        let rect = Rect::new(ring[0].1, ring[2].1);
        let may_break = (self.survey)
            .is_some_and(|it| it.may_break(rect) && !it.formula.enclose(rect).is_continuous());
        if is_kept == [true; 4] && !may_break && halves(ring).into_iter().all(has_distinct_corners)
        {
            self.mesh.triangles.extend(halves(ring));
            self.mesh.diagonals.set(first, [false, false, true]);
            return self.mesh.diagonals.set(first + 1, [true, false, false]);
        }
        if !is_kept[0] || !is_kept[2] {
            ring.rotate_left(1);
            is_kept.rotate_left(1);
        }
        for half in [[0, 1, 2], [0, 2, 3]] {
            let (corners, positions) = (half.map(|k| ring[k]), &mut self.mesh.positions);
            let parts = if self.survey.is_some() {
                self.trimmer
                    .trim(corners, TrimTarget { map: &*self.patch.map, positions, may_break })
            } else {
                holes::trim(corners, half.map(|k| is_kept[k]), |inside, _| inside)
            };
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
}

/// Returns the vertex for each grid point: its own index, or an earlier one on a seam or pole.
fn weld_border(points: &[DVec3], [length, count]: [usize; 2], bounds: Bounds) -> Vec<u32> {
    let mut welder = ToleranceWelder::new(bounds);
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
