//! Meshes, written in place or read from a model file.

use std::sync::Arc;

use glam::DVec3;

use super::flat::dress_markers;
use super::solids::dress_solid;
use super::source::{Parts, Source};
use crate::color::Color;
use crate::input::{Model, weld};
use crate::limits;
use crate::parse::canvas::Theme;
use crate::parse::context::Context;
use crate::parse::dress::Dress;
use crate::parse::field::{Field, Reading};
use crate::scene::{Marker, Object, Outline, Pigment, Shape, Solid};
use crate::surface::{Mesh, Surface};

impl Source<'_> {
    pub fn mesh(&self) -> Reading<Parts> {
        let Some(("file", file)) = self.fields.one_of(&["file", "vertices"])? else {
            return self
                .solid(Surface::mesh(Arc::new(self.inline_mesh()?)), true, false)
                .map(Parts::from);
        };
        self.fields.forbid(&["faces"], "with `file`")?;
        let context = self.fields.env.context;
        let model = context.files.model(&file.path()?).map_err(|error| file.node.locate(error))?;
        let solid =
            faces(&model).map(|surface| self.solid(surface, true, !model.mesh.colors.is_empty()));
        Ok(model_parts(&model, solid.transpose()?, self.dress, self.theme, context))
    }

    fn inline_mesh(&self) -> Reading<Mesh> {
        let mut mesh =
            Mesh { positions: self.fields.need("vertices")?.points()?, ..Mesh::default() };
        let count = mesh.positions.len();
        let vertex = |field: Field| match field.count(0)? {
            index if index < count => Ok(index as u32),
            index => Err(field.node.error(
                format!("there is no vertex {index}: the mesh has {count}"),
                "count the vertices from 0",
            )),
        };
        let faces = self.fields.need("faces")?;
        for face in faces.items()? {
            let corners = face.no_longer_than(limits::FACE_CORNERS)?.list(vertex)?;
            if corners.len() < 3 {
                return Err(face.node.mismatch("a face of three or more vertices", "[0, 1, 2]"));
            }
            mesh.add_face(&corners, &[]);
        }
        let mesh = weld(mesh);
        if mesh.triangles.is_empty() {
            return Err(faces
                .node
                .error("this mesh has no face with an area", "add one, as in [[0, 1, 2]]"));
        }
        Ok(mesh)
    }
}

/// The objects of a scene that is only a model file.
pub fn model_objects(
    model: &Model,
    dress: &Dress,
    theme: &Theme,
    context: &Context,
) -> Vec<Object> {
    let pigment = (!model.mesh.colors.is_empty()).then_some(Pigment::Own);
    let solid = faces(model)
        .map(|surface| Solid { is_stored: true, ..dress_solid(surface, pigment, dress, theme) });
    let solid = solid.map(|solid| Shape::Solid(Box::new(solid)));
    let Parts { main, over, .. } = model_parts(model, solid, dress, theme, context);
    [Object { kind: Some("mesh"), ..main.into() }]
        .into_iter()
        .chain(over.into_iter().map(Object::from))
        .collect()
}

fn faces(model: &Model) -> Option<Surface> {
    (!model.mesh.triangles.is_empty()).then(|| Surface::mesh(model.mesh.clone()))
}

/// A model's faces, lines and points, as a group if it has more than faces.
fn model_parts(
    model: &Model,
    solid: Option<Shape>,
    dress: &Dress,
    theme: &Theme,
    context: &Context,
) -> Parts {
    model.warnings.iter().for_each(|warning| context.warnings.add(warning.clone()));
    if model.lines.is_empty()
        && model.points.is_empty()
        && let Some(solid) = solid
    {
        return solid.into();
    }
    let mut over: Vec<_> = solid.into_iter().collect();
    if let Some(ink) = dress.ink(Some(Color::BLACK), theme).filter(|_| !model.lines.is_empty()) {
        let points: Arc<[_]> =
            model.lines.iter().flat_map(|line| line.iter().copied().chain([DVec3::NAN])).collect();
        over.push(Shape::stroked(Outline::line(points), ink));
    }
    if !model.points.is_empty() {
        // The more points there are, the smaller each must be for the shape to show.
        let size = (300.0 / (model.points.len() as f64).sqrt()).clamp(1.5, 6.0);
        let mut markers =
            dress_markers(model.points[..].into(), Marker::Circle, size, dress, theme);
        if dress.fill.is_none() {
            markers.colors = model.point_colors[..].into();
        }
        over.push(Shape::Markers(Box::new(markers)));
    }
    Parts { under: Vec::new(), main: Shape::Group(over.len()), over }
}
