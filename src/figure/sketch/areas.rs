//! Filled shapes: as outlines for the painter, or as triangles where they must meet others in depth.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DMat4, DVec3, DVec4, Vec3Swizzles};
use lyon_tessellation::math::point;
use lyon_tessellation::path::{EndpointId, Path};
use lyon_tessellation::{self as lyon, BuffersBuilder, FillOptions, FillVertex, VertexSource};

use super::lines::Liner;
use crate::camera::Projector;
use crate::color::Color;
use crate::drawing::{Fill, FillRule, Material, Paint, Sheet};
use crate::figure::item::Part;
use crate::figure::volume::Volume;
use crate::geometry::Contours;
use crate::scene::Outline;
use crate::surface::Mesh;
use crate::trace::trace_formula;

/// The polygons on the page that bound what is in sight of a filled outline.
pub fn polygons(
    outline: &Outline,
    projector: &Projector,
    volume: Option<Volume>,
    liner: &mut Liner,
) -> Vec<Vec<DVec3>> {
    let mut polygons = Vec::new();
    let mut add = |corners: &[DVec4]| {
        polygons.push(match volume {
            Some(volume) => projector.clip_polygon(&volume.polygon(corners.to_vec())),
            None => projector.clip_polygon(corners),
        });
    };
    match outline {
        Outline::Graph(curve) => {
            for mut line in trace_formula(curve, projector) {
                line.extend([line[line.len() - 1], line[0]].map(|end| end.with_y(0.0)));
                add(liner.lift(&line, false, projector));
            }
        }
        Outline::Ellipse(arc) if !arc.is_whole() => {
            let center = [projector.homogeneous(arc.center)];
            liner.each(outline, projector, false, |line| add(&[line.points, &center].concat()));
        }
        _ => liner.each(outline, projector, false, |line| add(line.points)),
    }
    polygons.retain(|polygon| polygon.len() > 2);
    polygons
}

pub fn painted(polygons: &[Vec<DVec3>], color: Color, rule: FillRule) -> Part {
    let mut contours = Contours::default();
    polygons.iter().for_each(|polygon| contours.add(polygon.iter().map(|corner| corner.xy())));
    Part::Area(Fill { contours, rule, color })
}

/// `projector` is the one that the polygons came through.
pub fn in_depth(
    polygons: &[Vec<DVec3>],
    color: Color,
    rule: FillRule,
    projector: &Projector,
) -> Part {
    let projector = Projector { matrix: DMat4::IDENTITY, ..*projector };
    let paint = Paint::Solid(color);
    let material = Material { paint, opacity: color.alpha, lit: false, is_flat_fill: true };
    let mesh = Arc::new(triangulate(polygons, rule));
    let sheet = Sheet::new(mesh, None, Vec::new(), &projector, DMat4::IDENTITY, material);
    Part::Sheet(Box::new((sheet, projector)))
}

/// The sweep is in single precision, but each vertex is then taken from the outline in double, so
/// that a line in the shape's plane stays in it.
fn triangulate(polygons: &[Vec<DVec3>], rule: FillRule) -> Mesh {
    let (mut path, mut corners) = (Path::builder(), BTreeMap::new());
    for polygon in polygons {
        for (index, &corner) in polygon.iter().enumerate() {
            let at = point(corner.x as f32, corner.y as f32);
            let EndpointId(id) = if index == 0 { path.begin(at) } else { path.line_to(at) };
            corners.insert(id, corner);
        }
        path.close();
    }
    let path = path.build();
    let position = |vertex: FillVertex| match vertex.sources().next() {
        Some(VertexSource::Endpoint { id }) => corners[&id.0],
        Some(VertexSource::Edge { from, to, t }) => corners[&from.0].lerp(corners[&to.0], t.into()),
        None => polygons[0][0],
    };
    let rule =
        if rule == FillRule::EvenOdd { lyon::FillRule::EvenOdd } else { lyon::FillRule::NonZero };
    let options = FillOptions::tolerance(1e-3).with_fill_rule(rule);
    let mut buffers = lyon::VertexBuffers::<DVec3, u32>::new();
    let mut builder = BuffersBuilder::new(&mut buffers, position);
    let swept = lyon::FillTessellator::new().tessellate_with_ids(
        path.id_iter(),
        &path,
        None,
        &options,
        &mut builder,
    );
    if swept.is_ok() {
        let triangles = buffers.indices.as_chunks().0.to_vec();
        return Mesh { positions: buffers.vertices, triangles, ..Mesh::default() };
    }
    // Rounding can defeat the sweep. Ear clipping cannot fail, though it knows nothing of holes.
    let mut mesh = Mesh::default();
    for polygon in polygons {
        let start = mesh.positions.len() as u32;
        mesh.positions.extend(polygon);
        mesh.add_face(&(start..start + polygon.len() as u32).collect::<Vec<_>>(), &[]);
    }
    mesh
}
