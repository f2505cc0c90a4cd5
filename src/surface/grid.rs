//! Surfaces that are sampled once, on a fixed grid, whatever the view.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::error::{Argument, SurfaceError};
use super::holes::{self, Borders, Corner};
use super::mesh::{Mesh, is_proper};
use super::normals::CHUNK;
use super::sheet::{Sheet, evenly};
use super::skin::Skin;
use super::weld::Welder;

/// Quadrilaterals between the breaks of a sheet.
#[derive(Debug)]
pub struct Grid {
    pub sheet: Sheet,
    pub skin: Skin,
}

impl Grid {
    /// Cells that a hole reaches into are cut along its border.
    pub fn of_formula(sheet: Sheet) -> Self {
        let [us, vs] = &sheet.breaks;
        let indices = (0..us.len() * vs.len()).into_par_iter().with_min_len(CHUNK / 4);
        let points = indices.map(|k| sheet.point(DVec2::new(us[k % us.len()], vs[k / us.len()])));
        Self { skin: skin(&sheet, &points.collect::<Vec<_>>(), true), sheet }
    }

    /// The parameter u runs along a row. A cell that lacks one corner keeps the opposite half.
    pub fn of_points(rows: &[Vec<DVec3>]) -> Result<Self, SurfaceError> {
        let [count, length] = Argument::Points.rectangular(rows)?;
        let cells = [length - 1, count - 1];
        Argument::Points.within_limit(cells)?;
        let points: Arc<[DVec3]> = rows.concat().into();
        let table = points.clone();
        let bilinear = move |at: DVec2| {
            // On a line of the grid, what is missing beside it must not matter.
            let mix = |t: f64, point: &dyn Fn(usize) -> DVec3| match t.fract() {
                0.0 => point(t as usize),
                fraction => point(t as usize).lerp(point(t as usize + 1), fraction),
            };
            mix(at.y, &|j| mix(at.x, &|i| table[j * length + i]))
        };
        let sheet = Sheet::ruled(bilinear, cells.map(|n| evenly([0.0, n as f64], n)), cells);
        Ok(Self { skin: skin(&sheet, &points, false), sheet })
    }
}

/// The skin through the `points` at the breaks of `sheet`, listed row by row.
fn skin(sheet: &Sheet, points: &[DVec3], has_borders: bool) -> Skin {
    let [us, vs] = &sheet.breaks;
    let (counts, cells) = ([us.len(), vs.len()], sheet.cells());
    let vertices = welded(points, counts);
    let mesh = Mesh {
        positions: points.to_vec(),
        triangles: Vec::with_capacity(2 * cells),
        ..Mesh::default()
    };
    let mut faces =
        Faces { mesh, sheet: has_borders.then_some(sheet), borders: Borders::default() };
    let mut deviation = Vec::with_capacity(2 * cells);
    let corner = |i: usize, j: usize| (vertices[j * us.len() + i], DVec2::new(us[i], vs[j]));
    for j in 1..vs.len() {
        for i in 1..us.len() {
            faces.add([corner(i - 1, j - 1), corner(i, j - 1), corner(i, j), corner(i - 1, j)]);
            for triangle in deviation.len()..faces.mesh.triangles.len() {
                let [a, b, c] = faces.mesh.corners(triangle);
                let normal = (b - a).cross(c - a).normalize_or_zero();
                deviation.push(cell_deviation(points, counts, [i, j], normal) as f32);
            }
        }
    }
    let mut mesh = faces.mesh;
    holes::drop_unused(&mut mesh);
    Skin { normals: Some(mesh.area_normals()), mesh: Arc::new(mesh), deviation }
}

/// A mesh that grows by one face for each cell.
struct Faces<'a> {
    mesh: Mesh,
    /// What knows the borders of the holes, if anything does.
    sheet: Option<&'a Sheet>,
    borders: Borders,
}

impl Faces<'_> {
    fn add(&mut self, mut ring: [Corner; 4]) {
        let mut is_kept = ring.map(|(vertex, _)| self.mesh.positions[vertex as usize].is_finite());
        let halves = |[a, b, c, d]: [Corner; 4]| [[a.0, b.0, c.0], [a.0, c.0, d.0]];
        if is_kept == [true; 4] && halves(ring).into_iter().all(is_proper) {
            self.mesh.triangles.extend(halves(ring));
            return self.mesh.diagonals.extend([0b100, 0b001]);
        }
        if !is_kept[0] || !is_kept[2] {
            ring.rotate_left(1);
            is_kept.rotate_left(1);
        }
        let first = self.mesh.triangles.len();
        for half in [[0, 1, 2], [0, 2, 3]] {
            let parts =
                holes::trim(half.map(|k| ring[k]), half.map(|k| is_kept[k]), |a, b| self.cut(a, b));
            let parts = parts.map(|part| part.map(|(vertex, _)| vertex));
            self.mesh.triangles.extend(parts.filter(|&part| is_proper(part)));
        }
        let face = &self.mesh.triangles[first..];
        let sides = |&[a, b, c]: &[u32; 3]| [[a, b], [b, c], [c, a]];
        let is_inner = |[a, b]: [u32; 2]| face.iter().flat_map(sides).any(|side| side == [b, a]);
        for triangle in face {
            let [a, b, c] = sides(triangle).map(is_inner).map(u8::from);
            self.mesh.diagonals.push(a | b << 1 | c << 2);
        }
    }

    fn cut(&mut self, inside: Corner, outside: Corner) -> Corner {
        let positions = &mut self.mesh.positions;
        self.sheet.map_or(inside, |sheet| self.borders.cut(&*sheet.map, positions, inside, outside))
    }
}

/// The vertex at each place of the grid: its own, unless it is on a seam or a pole.
fn welded(points: &[DVec3], [length, count]: [usize; 2]) -> Vec<u32> {
    let mut welder =
        Welder::new(points.iter().copied().filter(|point| point.is_finite()).collect());
    let vertex = |k: usize| {
        let is_outer =
            [0, length - 1].contains(&(k % length)) || [0, count - 1].contains(&(k / length));
        if is_outer { welder.weld(points[k], k as u32) } else { k as u32 }
    };
    (0..points.len()).map(vertex).collect()
}

/// How far a smooth surface through the samples strays along `normal` from the cell that ends at
/// `[i, j]`.
fn cell_deviation(points: &[DVec3], counts: [usize; 2], [i, j]: [usize; 2], normal: DVec3) -> f64 {
    let point = |[i, j]: [usize; 2]| points[j * counts[0] + i];
    let places = [[i - 1, j - 1], [i, j - 1], [i - 1, j], [i, j]];
    let (a, b, c, d) = (point(places[0]), point(places[1]), point(places[2]), point(places[3]));
    let across = |offset: DVec3| {
        let size = offset.dot(normal).abs();
        if size.is_finite() { size } else { 0.0 }
    };
    // A parabola sags by an eighth of its second difference. A sixth allows for higher terms.
    let sag = |axis: usize| {
        let stride = [1, counts[0]][axis];
        let inner = places.iter().filter(|place| (1..counts[axis] - 1).contains(&place[axis]));
        let differences = inner.map(|&[i, j]| {
            let k = j * counts[0] + i;
            across(points[k - stride] - 2.0 * points[k] + points[k + stride])
        });
        differences.fold(0.0, f64::max) / 6.0
    };
    sag(0) + sag(1) + across(a - b + d - c) / 4.0
}
