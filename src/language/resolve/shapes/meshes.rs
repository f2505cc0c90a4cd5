//! Meshes, written in place or read from a model file.

use std::sync::Arc;

use glam::DVec3;

use super::markers::styled_markers;
use super::object_reader::{ObjectReader, ObjectShapes};
use super::solid_style::styled_solid;
use crate::base::color::Color;
use crate::base::limits;
use crate::geometry::mesh::{Mesh, weld};
use crate::geometry::surface::Surface;
use crate::import::Model;
use crate::language::resolve::canvas::Theme;
use crate::language::resolve::context::ResolveContext;
use crate::language::resolve::style::Style;
use crate::language::resolve::value_reader::{ResolveResult, ValueReader};
use crate::language::schema::{KeySet, objects};
use crate::language::syntax::Array;
use crate::scene::{BaseColor, MarkerShape, Object, Outline, Shape, Solid};

impl ObjectReader<'_> {
    pub fn mesh(&self) -> ResolveResult<ObjectShapes> {
        let (table, keys) = (self.table, objects::Mesh::KEYS);
        let [Some(file), _] = table.one_of([keys.file, keys.vertices])? else {
            let vertices = table.required(keys.vertices)?.points()?;
            let mesh = inline_mesh(vertices, table.required(keys.faces)?)?;
            return self.fixed_solid(Surface::mesh(Arc::new(mesh)), false).map(ObjectShapes::from);
        };
        table.forbid(&[keys.faces], "with `file`")?;
        let context = table.env.context;
        let model = context.files.model(&file.path()?).map_err(|error| file.node.locate(error))?;
        let has_colors = !model.mesh.colors.is_empty();
        let solid = faces(&model).map(|surface| self.fixed_solid(surface, has_colors));
        Ok(model_parts(&model, solid.transpose()?, self.style, self.theme, context))
    }
}

fn inline_mesh(positions: Vec<DVec3>, faces: ValueReader) -> ResolveResult<Mesh> {
    let count = positions.len();
    let mut mesh = Mesh { positions, ..Mesh::default() };
    let vertex = |value: ValueReader| match value.count(0)? {
        index if index < count => Ok(index as u32),
        index => Err(value.node.error(
            format!("there is no vertex {index}: the mesh has {count}"),
            "count the vertices from 0",
        )),
    };
    if let Some(triangles) = faces.node.as_array().and_then(|it| valid_triangles(it, count)) {
        mesh.triangles.extend(triangles);
    } else {
        for face in faces.items()? {
            let corners = face.check_length(limits::FACE_CORNERS)?.list(vertex)?;
            if corners.len() < 3 {
                return Err(face.node.mismatch("a face of three or more vertices", "[0, 1, 2]"));
            }
            mesh.add_polygon(&corners);
        }
    }
    let mesh = weld(mesh);
    if mesh.triangles.is_empty() {
        let help = "add one, as in [[0, 1, 2]]";
        return Err(faces.node.error("this mesh has no face with an area", help));
    }
    Ok(mesh)
}

/// The rows of `array`, if every one is three indices below `vertex_count`. This is a fast path:
/// any other array is read face by face, which finds its errors.
fn valid_triangles(array: &Array, vertex_count: usize) -> Option<impl Iterator<Item = [u32; 3]>> {
    let is_index = |&n: &f64| n == f64::from(n as u32) && n < vertex_count as f64;
    let is_valid = matches!(array.shape(), [_, 3]) && array.numbers().iter().all(is_index);
    is_valid.then(|| array.numbers().as_chunks().0.iter().map(|row| row.map(|n| n as u32)))
}

/// The objects that show a model file which was opened instead of a scene.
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

/// A model's faces, lines and points. They form a group unless it has only faces.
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
