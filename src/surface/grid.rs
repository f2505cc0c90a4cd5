//! Surfaces that are sampled once, on a fixed grid, whatever the view.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::error::{Argument, SurfaceError};
use super::holes::{self, Corner};
use super::mesh::Mesh;
use super::normals::CHUNK;
use super::sheet::{Sheet, evenly};
use super::skin::Skin;
use super::weld::Welder;

/// Samples are meant to be smooth, so only a fold of more degrees than this is a crease.
const FOLD_ANGLE: f64 = 80.0;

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
    let counts = [us.len(), vs.len()];
    let vertices = welded(points, counts);
    let mut mesh = Mesh { positions: points.to_vec(), ..Mesh::default() };
    let (mut deviation, mut borders) = (Vec::new(), HashMap::new());
    for [i, j] in (1..vs.len()).flat_map(|j| (1..us.len()).map(move |i| [i, j])) {
        let places = [[i - 1, j - 1], [i, j - 1], [i, j], [i - 1, j]];
        let mut ring: [Corner; 4] =
            places.map(|[i, j]| (vertices[j * us.len() + i], DVec2::new(us[i], vs[j])));
        let is_kept = |(vertex, _): Corner| points[vertex as usize].is_finite();
        if !is_kept(ring[0]) || !is_kept(ring[2]) {
            ring.rotate_left(1);
        }
        let [a, b, c, d] = ring;
        let mut cut = |inside: Corner, outside: Corner| {
            let vertex = *borders.entry([inside.0, outside.0]).or_insert_with(|| {
                let border = has_borders.then(|| holes::border(&*sheet.map, inside.1, outside.1));
                border.filter(|&border| border != inside.1).map_or(inside.0, |border| {
                    mesh.positions.push(sheet.point(border));
                    mesh.positions.len() as u32 - 1
                })
            });
            (vertex, inside.1)
        };
        // The two halves of a cell make a face, of which only the grid's lines are edges.
        let halves =
            [[a, b, c], [a, c, d]].map(|half| holes::trim(half, half.map(is_kept), &mut cut));
        let parts = halves.into_iter().flatten().map(|part| part.map(|(vertex, _)| vertex));
        let first = mesh.triangles.len();
        mesh.triangles.extend(parts.filter(|&part| holes::is_proper(part)));
        let face = &mesh.triangles[first..];
        let is_inner =
            |a: u32, b: u32| face.iter().any(|t| (0..3).any(|k| [t[k], t[(k + 1) % 3]] == [b, a]));
        let bits = |t: &[u32; 3]| {
            (0..3).map(|k| u8::from(is_inner(t[k], t[(k + 1) % 3])) << k).sum::<u8>()
        };
        mesh.diagonals.extend(face.iter().map(bits));
        deviation.resize(mesh.triangles.len(), cell_deviation(points, counts, [i, j]) as f32);
    }
    holes::drop_unused(&mut mesh);
    Skin { normals: Some(mesh.smooth_normals(FOLD_ANGLE)), mesh: Arc::new(mesh), deviation }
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

/// How far a smooth surface through the samples strays from the cell that ends at `[i, j]`.
fn cell_deviation(points: &[DVec3], counts: [usize; 2], [i, j]: [usize; 2]) -> f64 {
    let point = |[i, j]: [usize; 2]| points[j * counts[0] + i];
    let places = [[i - 1, j - 1], [i, j - 1], [i - 1, j], [i, j]];
    let [a, b, c, d] = places.map(point);
    let normal = (d - a).cross(c - b).try_normalize();
    let across = |offset: DVec3| {
        let size = normal.map_or_else(|| offset.length(), |normal| offset.dot(normal).abs());
        if size.is_finite() { size } else { 0.0 }
    };
    // A parabola sags by an eighth of its second difference. A sixth allows for higher terms.
    let sag = |axis: usize| {
        let inner = places.into_iter().filter(|place| (1..counts[axis] - 1).contains(&place[axis]));
        let differences = inner.map(|place| {
            let [mut before, mut after] = [place; 2];
            before[axis] -= 1;
            after[axis] += 1;
            across(point(before) - 2.0 * point(place) + point(after))
        });
        differences.fold(0.0, f64::max) / 6.0
    };
    sag(0) + sag(1) + across(a - b + d - c) / 4.0
}
