//! One list of points, lines or triangles in a mesh.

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
    /// In linear light, like the base colour by which they are multiplied.
    colors: Option<Accessor<'a>>,
    base_color: Option<DVec3>,
    pub is_textured: bool,
}

impl<'a> GltfPrimitive<'a> {
    /// `None` if there is nothing in it to draw.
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
        // White is what a material has when it gives no colour, as most with a texture do.
        let base_color = surface
            .map(|surface| Vec3::from_slice(&surface.base_color_factor.0).as_dvec3())
            .filter(|&color| !(is_textured && color == DVec3::ONE));
        let primitive = Self { mode, positions, indices, colors, base_color, is_textured };
        Ok(Some(primitive).filter(|primitive| primitive.length() > 0))
    }

    /// How many vertices it lists, repeats included.
    fn length(&self) -> usize {
        self.indices.as_ref().unwrap_or(&self.positions).count
    }

    /// The triangles and the points that each copy adds.
    pub fn cost(&self) -> [u64; 2] {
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
        let mut listed = self.add_vertices(transform, builder)?;
        // A mirror turns faces inside out, unless their corners are reversed too.
        let is_mirrored = transform.matrix3.determinant() < 0.0;
        let mut add_triangle = |[a, b, c]: [u32; 3]| {
            builder.add_face(&if is_mirrored { [a, c, b] } else { [a, b, c] }, None)
        };
        match self.mode {
            Mode::Triangles => listed.as_chunks().0.iter().copied().try_for_each(add_triangle),
            Mode::TriangleStrip => strip_triangles(&listed).try_for_each(add_triangle),
            Mode::TriangleFan => {
                listed[1..].array_windows().try_for_each(|&[b, c]| add_triangle([listed[0], b, c]))
            }
            Mode::Points => builder.add_points(&listed),
            Mode::Lines => listed.chunks_exact(2).try_for_each(|ends| builder.add_line(ends)),
            Mode::LineStrip => builder.add_line(&listed),
            Mode::LineLoop => {
                listed.push(listed[0]);
                builder.add_line(&listed)
            }
        }
    }

    /// Gives the listed vertices as the draft numbers them.
    fn add_vertices(
        &self,
        transform: &DAffine3,
        builder: &mut MeshBuilder,
    ) -> Result<Vec<u32>, Diagnostic> {
        let (first, count) = (builder.vertex_count(), self.positions.count);
        let encode = |light: DVec3| light.min(DVec3::ONE).map(linear_to_srgb).as_vec3();
        let plain = self.base_color.map(encode);
        let mut add = |vertex: usize| {
            let tinted = |colors: &Accessor| {
                encode(colors.vector(vertex) * self.base_color.unwrap_or(DVec3::ONE))
            };
            let position = transform.transform_point3(self.positions.vector(vertex));
            builder.add_vertex(position, self.colors.as_ref().map(tinted).or(plain))
        };
        // Many small primitives may share one long array, and must not each copy all of it.
        let takes_all = count <= self.length();
        if takes_all {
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
            if takes_all {
                return Ok((first + vertex) as u32);
            }
            add(vertex).map(|()| (first + k) as u32)
        };
        (0..self.length()).map(number).collect()
    }
}
