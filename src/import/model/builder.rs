//! Collects the vertices, faces, lines and points that a reader finds, and builds a [`Model`].
//!
//! A file may list a face before its vertices, so no index is followed until everything is read.

use std::path::Path;
use std::sync::Arc;

use glam::{DVec3, Vec3};

use super::color_scale::full_scale;
use super::content::{Model, Rgb, UpAxis};
use crate::base::color::Color;
use crate::base::error::Diagnostic;
use crate::base::limits;
use crate::geometry::mesh::{Mesh, Sidedness, weld};

/// The largest usable coordinate. With larger ones, computing normals and areas would overflow.
const MAX_COORDINATE: f64 = 1e60;

/// A model under construction. Each `add_` method fails if the model would exceed a limit.
///
/// The reader must ensure that every index refers to a vertex by the time it calls `finish`.
#[derive(Default)]
pub struct MeshBuilder {
    positions: Vec<DVec3>,
    vertex_colors: SparseColors,
    faces: IndexLists,
    face_colors: SparseColors,
    /// Faces past the end of this are double-sided.
    face_sidedness: Vec<Sidedness>,
    triangle_count: u64,
    lines: IndexLists,
    points: Vec<u32>,
    pub warnings: Vec<Diagnostic>,
}

impl MeshBuilder {
    pub fn vertex_count(&self) -> usize {
        self.positions.len()
    }

    pub fn face_count(&self) -> usize {
        self.faces.lengths.len()
    }

    /// Adds a vertex. Its sRGB colour takes precedence over the colours of its faces.
    pub fn add_vertex(&mut self, position: DVec3, color: Option<Vec3>) -> Result<(), Diagnostic> {
        limits::POINTS.check(self.positions.len() as u64 + 1)?;
        if let Some(color) = color {
            self.vertex_colors.set(self.positions.len(), color);
        }
        self.positions.push(position);
        Ok(())
    }

    /// Adds a polygon. One with two corners becomes a line, and one with a single corner a point,
    /// because that is how exporters write loose edges and vertices.
    pub fn add_face(&mut self, corners: &[u32], color: Option<Vec3>) -> Result<(), Diagnostic> {
        if corners.len() < 3 {
            return self.add_line(corners);
        }
        limits::FACE_CORNERS.check(corners.len() as u64)?;
        self.triangle_count += corners.len() as u64 - 2;
        limits::TRIANGLES.check(self.triangle_count)?;
        if let Some(color) = color {
            self.set_face_color(self.face_count(), color);
        }
        self.faces.push(corners);
        Ok(())
    }

    pub fn set_face_color(&mut self, face: usize, color: Vec3) {
        self.face_colors.set(face, color);
    }

    /// Makes the faces from `first` on single-sided, if they turn out to be on a closed surface.
    pub fn set_single_sided_from(&mut self, first: usize) {
        self.face_sidedness.resize(first, Sidedness::Double);
        self.face_sidedness.resize(self.face_count(), Sidedness::Single);
    }

    pub fn add_line(&mut self, vertices: &[u32]) -> Result<(), Diagnostic> {
        if vertices.len() < 2 {
            return self.add_points(vertices);
        }
        limits::POINTS.check((self.lines.indices.len() + vertices.len()) as u64)?;
        self.lines.push(vertices);
        Ok(())
    }

    pub fn add_points(&mut self, vertices: &[u32]) -> Result<(), Diagnostic> {
        limits::POINTS.check((self.points.len() + vertices.len()) as u64)?;
        self.points.extend(vertices);
        Ok(())
    }

    /// Triangulates and welds the faces. A file that has only vertices becomes a point cloud.
    pub fn finish(mut self, path: &Path, up: UpAxis) -> Result<Model, Diagnostic> {
        if self.faces.is_empty() && self.lines.is_empty() && self.points.is_empty() {
            self.points = (0..self.positions.len() as u32).collect();
        }
        // Exporters write white to mean no colour. Taken literally, it would override face
        // colours, or make a point cloud invisible on a white page.
        let (mut vertex_colors, face_colors) =
            (self.vertex_colors.into_bytes(), self.face_colors.into_bytes());
        let is_white = vertex_colors.iter().all(|&color| color == Some([u8::MAX; 3]));
        if is_white && (self.faces.is_empty() || !face_colors.is_empty()) {
            vertex_colors = Vec::new();
        }
        // Scanners write NaN for points that they could not measure.
        let is_usable = |position: &DVec3| position.abs().cmple(DVec3::splat(MAX_COORDINATE));
        let usable: Vec<bool> = self.positions.iter().map(|p| is_usable(p).all()).collect();
        if let Some(first) = usable.iter().position(|usable| !usable) {
            let message = format!("vertex {} is not finite, or is too large", first + 1);
            let help = "such vertices, and the faces that use them, are ignored";
            self.warnings.push(Diagnostic::warning(message).with_help(help).in_file(path));
        }
        let is_usable = |vertex: &u32| usable[*vertex as usize];
        let position_of = |vertex: &u32| self.positions[*vertex as usize];
        let runs = self.lines.iter().flat_map(|line| line.split(|vertex| !is_usable(vertex)));
        let lines =
            runs.filter(|run| run.len() > 1).map(|run| run.iter().map(position_of).collect());
        let lines = lines.collect();
        self.points.retain(is_usable);
        let points = self.points.iter().map(position_of).collect();

        let color_of = |vertex: u32, face: Option<usize>| {
            let own = vertex_colors.get(vertex as usize).copied().flatten();
            let color = own.or_else(|| *face_colors.get(face?)?);
            color.unwrap_or(Color::DEFAULT_SOLID.to_bytes())
        };
        let mut point_colors = Vec::new();
        if !vertex_colors.is_empty() {
            point_colors.extend(self.points.iter().map(|&vertex| color_of(vertex, None)));
        }
        let triangles = Vec::with_capacity(self.triangle_count as usize);
        let mut mesh = Mesh::new(self.positions, triangles);
        let has_colors = !(vertex_colors.is_empty() && face_colors.is_empty());
        for (face, corners) in self.faces.iter().enumerate() {
            if corners.iter().all(is_usable) {
                let triangles = mesh.add_polygon(corners);
                if has_colors {
                    let color = |corner: usize| color_of(corners[corner], Some(face));
                    mesh.colors.extend(triangles.iter().map(|triangle| triangle.map(color)));
                }
                if !self.face_sidedness.is_empty() {
                    let sidedness = self.face_sidedness.get(face).copied().unwrap_or_default();
                    mesh.sidedness.resize(mesh.triangles.len(), sidedness);
                }
            }
        }
        drop((self.faces, vertex_colors, face_colors));
        let mut mesh = weld(mesh);
        mesh.resolve_sidedness();
        let mesh = Arc::new(mesh);
        Ok(Model { mesh, lines, points, point_colors, up, warnings: self.warnings })
    }
}

/// Splits a triangle strip into triangles, all wound like the first.
pub fn strip_triangles(vertices: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    let wound =
        |(k, &[a, b, c]): (usize, &[u32; 3])| if k % 2 == 0 { [a, b, c] } else { [b, a, c] };
    vertices.array_windows().enumerate().map(wound)
}

/// Many short lists of vertex indices in one buffer, to avoid an allocation for each.
#[derive(Default)]
struct IndexLists {
    indices: Vec<u32>,
    lengths: Vec<u32>,
}

impl IndexLists {
    fn is_empty(&self) -> bool {
        self.lengths.is_empty()
    }

    fn push(&mut self, list: &[u32]) {
        self.indices.extend(list);
        self.lengths.push(list.len() as u32);
    }

    fn iter(&self) -> impl Iterator<Item = &[u32]> {
        let mut rest = &self.indices[..];
        self.lengths.iter().map_while(move |&length| rest.split_off(..length as usize))
    }
}

/// The colours of vertices or faces, of which some may have none.
#[derive(Default)]
struct SparseColors {
    /// The colours as written. An item with no colour is NaN, or lies past the end.
    channels: Vec<Vec3>,
}

impl SparseColors {
    fn set(&mut self, item: usize, color: Vec3) {
        if color.is_finite() {
            self.channels.resize(self.channels.len().max(item + 1), Vec3::NAN);
            self.channels[item] = color;
        }
    }

    fn into_bytes(self) -> Vec<Option<Rgb>> {
        let full = full_scale(&self.channels);
        let bytes = |color: &Vec3| Color { rgb: color / full, alpha: 1.0 }.to_bytes();
        self.channels.iter().map(|color| color.is_finite().then(|| bytes(color))).collect()
    }
}
