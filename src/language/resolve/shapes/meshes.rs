//! Meshes, written in place or read from a model file.

use std::sync::Arc;

use glam::DVec3;

use super::object_reader::{ObjectReader, ObjectShapes};
use super::solids::styled_solid;
use super::styled::styled_markers;
use crate::base::color::Color;
use crate::base::limits;
use crate::geometry::mesh::{Mesh, weld};
use crate::geometry::surface::Surface;
use crate::import::Model;
use crate::language::resolve::canvas::Theme;
use crate::language::resolve::context::ResolveContext;
use crate::language::resolve::style::Style;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::scene::{BaseColor, MarkerShape, Object, Outline, Shape, Solid};

impl ObjectReader<'_> {
    pub fn mesh(&self) -> ResolveResult<ObjectShapes> {
        let Some(("file", file)) = self.table.one_of(&["file", "vertices"])? else {
            return self
                .solid(Surface::mesh(Arc::new(self.inline_mesh()?)), true, false)
                .map(ObjectShapes::from);
        };
        self.table.forbid(&["faces"], "with `file`")?;
        let context = self.table.env.context;
        let model = context.files.model(&file.path()?).map_err(|error| file.node.locate(error))?;
        let solid =
            faces(&model).map(|surface| self.solid(surface, true, !model.mesh.colors.is_empty()));
        Ok(model_parts(&model, solid.transpose()?, self.style, self.theme, context))
    }

    fn inline_mesh(&self) -> ResolveResult<Mesh> {
        let mut mesh =
            Mesh { positions: self.table.required("vertices")?.points()?, ..Mesh::default() };
        let count = mesh.positions.len();
        let vertex = |value: ValueReader| match value.count(0)? {
            index if index < count => Ok(index as u32),
            index => Err(value.node.error(
                format!("there is no vertex {index}: the mesh has {count}"),
                "count the vertices from 0",
            )),
        };
        let faces = self.table.required("faces")?;
        for face in faces.items()? {
            let corners = face.check_length(limits::FACE_CORNERS)?.list(vertex)?;
            if corners.len() < 3 {
                return Err(face.node.mismatch("a face of three or more vertices", "[0, 1, 2]"));
            }
            mesh.add_polygon(&corners);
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
    style: &Style,
    theme: &Theme,
    context: &ResolveContext,
) -> Vec<Object> {
    let base_color = (!model.mesh.colors.is_empty()).then_some(BaseColor::FromModel);
    let solid = faces(model).map(|surface| Solid {
        has_fixed_mesh: true,
        ..styled_solid(surface, base_color, style, theme)
    });
    let solid = solid.map(|solid| Shape::Solid(Box::new(solid)));
    let ObjectShapes { main, over, .. } = model_parts(model, solid, style, theme, context);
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
    style: &Style,
    theme: &Theme,
    context: &ResolveContext,
) -> ObjectShapes {
    model.warnings.iter().for_each(|warning| context.warnings.add(warning.clone()));
    if model.lines.is_empty()
        && model.points.is_empty()
        && let Some(solid) = solid
    {
        return solid.into();
    }
    let mut over: Vec<_> = solid.into_iter().collect();
    if let Some(stroke) =
        style.stroke_style(Some(Color::BLACK), theme).filter(|_| !model.lines.is_empty())
    {
        let points: Arc<[_]> =
            model.lines.iter().flat_map(|line| line.iter().copied().chain([DVec3::NAN])).collect();
        over.push(Shape::stroked(Outline::line(points), stroke));
    }
    if !model.points.is_empty() {
        // The more points there are, the smaller each must be for the shape to show.
        let size = (300.0 / (model.points.len() as f64).sqrt()).clamp(1.5, 6.0);
        let mut markers =
            styled_markers(model.points[..].into(), MarkerShape::Circle, size, style, theme);
        if style.fill.is_none() {
            markers.colors = model.point_colors[..].into();
        }
        over.push(Shape::Markers(Box::new(markers)));
    }
    ObjectShapes { under: Vec::new(), main: Shape::Group(over.len()), over }
}
