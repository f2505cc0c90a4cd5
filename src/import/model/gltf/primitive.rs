//! A glTF primitive: one list of points, lines or triangles, with one material.

use glam::{DAffine3, DVec3, Vec3};
use gltf::json;
use gltf::json::mesh::{Mode, Semantic};
use gltf::json::validation::Checked::Valid;

use super::accessor::Accessor;
use super::document::{GltfDocument, damaged, lookup};
use crate::base::color::linear_to_srgb;
use crate::base::error::Diagnostic;
use crate::import::model::builder::{MeshBuilder, strip_triangles};

pub struct GltfPrimitive<'a> {
    mode: Mode,
    positions: Accessor<'a>,
    indices: Option<Accessor<'a>>,
    /// Vertex colours, which multiply the base colour. Both are linear.
    colors: Option<Accessor<'a>>,
    base_color: Option<DVec3>,
    pub is_textured: bool,
}

impl<'a> GltfPrimitive<'a> {
    /// Returns `None` if the primitive has nothing to draw.
    pub fn open(
        document: &'a GltfDocument,
        primitive: &json::mesh::Primitive,
    ) -> Result<Option<Self>, Diagnostic> {
        let attribute = |semantic| {
            let index = primitive.attributes.get(&Valid(semantic));
            index.map(|&index| Accessor::open(document, index, 3)).transpose()
        };
        let Some(positions) = attribute(Semantic::Positions)? else { return Ok(None) };
        let colors = attribute(Semantic::Colors(0))?.map(Accessor::normalized);
        if colors.as_ref().is_some_and(|colors| colors.count < positions.count) {
            return Err(damaged("a primitive has fewer colours than positions"));
        }
        let Valid(mode) = primitive.mode else {
            return Err(damaged("a primitive's `mode` is not from 0 to 6"));
        };
        let indices =
            primitive.indices.map(|index| Accessor::open(document, index, 1)).transpose()?;
        let materials = &document.root.materials;
        let material = primitive.material.map(|index| lookup(materials, index, "materials"));
        let surface = material.transpose()?.map(|material| &material.pbr_metallic_roughness);
        let is_textured = surface.is_some_and(|surface| surface.base_color_texture.is_some());
        // White is the default factor, which most textured materials keep, so it is not a colour.
        let base_color = surface
            .map(|surface| Vec3::from_slice(&surface.base_color_factor.0).as_dvec3())
            .filter(|&color| !(is_textured && color == DVec3::ONE));
        let primitive = Self { mode, positions, indices, colors, base_color, is_textured };
        Ok(Some(primitive).filter(|primitive| primitive.length() > 0))
    }

    /// Returns the number of vertex references, including repeats.
    fn length(&self) -> usize {
        self.indices.as_ref().unwrap_or(&self.positions).count
    }

    /// Returns the numbers of triangles and of points that each instance adds.
    pub fn instance_counts(&self) -> [u64; 2] {
        let length = self.length() as u64;
        match self.mode {
            Mode::Triangles => [length / 3, length],
            Mode::TriangleStrip | Mode::TriangleFan => [length.saturating_sub(2), length],
            Mode::Points | Mode::Lines | Mode::LineLoop | Mode::LineStrip => [0, length],
        }
    }

    pub fn add_instance(
        &self,
        transform: &DAffine3,
        builder: &mut MeshBuilder,
    ) -> Result<(), Diagnostic> {
        let mut vertices = self.add_vertices(transform, builder)?;
        // A mirroring transform turns faces inside out, so reverse their winding.
        let is_mirrored = transform.matrix3.determinant() < 0.0;
        let mut add_triangle = |[a, b, c]: [u32; 3]| {
            builder.add_face(&if is_mirrored { [a, c, b] } else { [a, b, c] }, None)
        };
        match self.mode {
            Mode::Triangles => vertices.as_chunks().0.iter().copied().try_for_each(add_triangle),
            Mode::TriangleStrip => strip_triangles(&vertices).try_for_each(add_triangle),
            Mode::TriangleFan => vertices[1..]
                .array_windows()
                .try_for_each(|&[b, c]| add_triangle([vertices[0], b, c])),
            Mode::Points => builder.add_points(&vertices),
            Mode::Lines => vertices.chunks_exact(2).try_for_each(|ends| builder.add_line(ends)),
            Mode::LineStrip => builder.add_line(&vertices),
            Mode::LineLoop => {
                vertices.push(vertices[0]);
                builder.add_line(&vertices)
            }
        }
    }

    /// Adds the transformed vertices, and returns the builder's index for each vertex reference.
    fn add_vertices(
        &self,
        transform: &DAffine3,
        builder: &mut MeshBuilder,
    ) -> Result<Vec<u32>, Diagnostic> {
        let (first, count) = (builder.vertex_count(), self.positions.count);
        let encode = |light: DVec3| light.min(DVec3::ONE).map(linear_to_srgb).as_vec3();
        let base_color = self.base_color.map(encode);
        let mut add = |vertex: usize| {
            let tinted = |colors: &Accessor| {
                encode(colors.vector(vertex) * self.base_color.unwrap_or(DVec3::ONE))
            };
            let position = transform.transform_point3(self.positions.vector(vertex));
            builder.add_vertex(position, self.colors.as_ref().map(tinted).or(base_color))
        };
        // Many small primitives may share one long array. Those copy only the vertices they use.
        let copies_all = count <= self.length();
        if copies_all {
            (0..count).try_for_each(&mut add)?;
        }
        let number = |k: usize| {
            let vertex =
                self.indices.as_ref().map_or(k, |indices| indices.component(k, 0) as usize);
            if let Some(Accessor { index, .. }) = self.indices.as_ref().filter(|_| vertex >= count)
            {
                let cause = format!("lists vertex {vertex}, but there are only {count}");
                return Err(damaged(format!("`accessors[{index}]` {cause}")));
            }
            if copies_all {
                return Ok((first + vertex) as u32);
            }
            add(vertex).map(|()| (first + k) as u32)
        };
        (0..self.length()).map(number).collect()
    }
}
