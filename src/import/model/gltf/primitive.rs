//! A glTF primitive: one list of points, lines or triangles, with one material.

use glam::{DAffine3, DVec3, Vec3};
use gltf::json;
use gltf::json::mesh::{Mode, Semantic};
use gltf::json::validation::Checked::Valid;

use super::accessor::Accessor;
use super::document::GltfDocument;
use super::error::{damaged, lookup};
use super::skin::{JointInfluences, Skin};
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
    influences: Option<JointInfluences<'a>>,
    is_double_sided: bool,
    pub is_textured: bool,
}

impl<'a> GltfPrimitive<'a> {
    /// Returns `None` if the primitive has nothing to draw. Its joints are read only if it
    /// `is_skinned`.
    pub fn open(
        document: &'a GltfDocument,
        primitive: &json::mesh::Primitive,
        is_skinned: bool,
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
        let material = material.transpose()?;
        // The default material is single-sided. But a file with no materials or colours is bare
        // geometry, as an STL file is, and if it is inside out then that is a mistake.
        let is_bare = materials.is_empty() && colors.is_none();
        let is_double_sided = material.map_or(is_bare, |material| material.double_sided);
        let surface = material.map(|material| &material.pbr_metallic_roughness);
        let is_textured = surface.is_some_and(|surface| surface.base_color_texture.is_some());
        // White is the default factor, which most textured materials keep, so it is not a colour.
        let base_color = surface
            .map(|surface| Vec3::from_slice(&surface.base_color_factor.0).as_dvec3())
            .filter(|&color| !(is_textured && color == DVec3::ONE));
        let influences = match is_skinned {
            true => JointInfluences::open(document, primitive, positions.count)?,
            false => None,
        };
        let primitive = Self {
            mode,
            positions,
            indices,
            colors,
            base_color,
            influences,
            is_double_sided,
            is_textured,
        };
        Ok(Some(primitive).filter(|primitive| primitive.length() > 0))
    }

    pub fn has_joints(&self) -> bool {
        self.influences.is_some()
    }

    /// Returns the number of vertex references, including repeats.
    fn length(&self) -> usize {
        self.indices.as_ref().unwrap_or(&self.positions).count
    }

    /// Returns the numbers of triangles and of points that each copy adds.
    pub fn counts(&self) -> [u64; 2] {
        let length = self.length() as u64;
        match self.mode {
            Mode::Triangles => [length / 3, length],
            Mode::TriangleStrip | Mode::TriangleFan => [length.saturating_sub(2), length],
            Mode::Points | Mode::Lines | Mode::LineLoop | Mode::LineStrip => [0, length],
        }
    }

    /// Adds one copy for a node with this `world` transform and `skin`. `instance` is the copy's
    /// own transform within the node.
    pub fn add_copy(
        &self,
        world: &DAffine3,
        instance: &DAffine3,
        skin: Option<&Skin>,
        builder: &mut MeshBuilder,
    ) -> Result<(), Diagnostic> {
        let skinning = skin.zip(self.influences.as_ref());
        let transform = if skinning.is_some() { *instance } else { *world * *instance };
        let position = |vertex: usize| {
            let mut position = self.positions.vector(vertex);
            if let Some((skin, influences)) = skinning {
                position = skin.pose(influences, vertex, position)?;
            }
            Ok(transform.transform_point3(position))
        };
        let vertices = self.add_vertices(position, builder)?;
        let is_mirrored = (transform.matrix3.determinant() < 0.0)
            != skinning.is_some_and(|(skin, _)| skin.is_mirrored);
        let first_face = builder.face_count();
        self.add_elements(vertices, is_mirrored, builder)?;
        if !self.is_double_sided {
            builder.set_single_sided_from(first_face);
        }
        Ok(())
    }

    /// Adds the points, lines or triangles that `vertices` form.
    fn add_elements(
        &self,
        mut vertices: Vec<u32>,
        is_mirrored: bool,
        builder: &mut MeshBuilder,
    ) -> Result<(), Diagnostic> {
        // A mirroring transform turns faces inside out, so reverse their winding.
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

    /// Adds the vertices, and returns the builder's index for each vertex reference.
    fn add_vertices(
        &self,
        position: impl Fn(usize) -> Result<DVec3, Diagnostic>,
        builder: &mut MeshBuilder,
    ) -> Result<Vec<u32>, Diagnostic> {
        let (first, count) = (builder.vertex_count(), self.positions.count);
        let encode = |light: DVec3| light.min(DVec3::ONE).map(linear_to_srgb).as_vec3();
        let base_color = self.base_color.map(encode);
        let mut add = |vertex: usize| {
            let tinted = |colors: &Accessor| {
                encode(colors.vector(vertex) * self.base_color.unwrap_or(DVec3::ONE))
            };
            builder.add_vertex(position(vertex)?, self.colors.as_ref().map(tinted).or(base_color))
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
