//! Filled shapes: as polygons to paint in order, or as triangles where they need a depth test.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::{DMat4, DVec3, Vec3Swizzles};
use lyon_tessellation::math::point;
use lyon_tessellation::path::{EndpointId, Path};
use lyon_tessellation::{self as lyon, BuffersBuilder, FillOptions, FillVertex, VertexSource};

use super::areas;
use super::hatching::HatchLines;
use super::object_projector::ObjectProjector;
use crate::base::PolygonSet;
use crate::base::color::Color;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::Mesh;
use crate::layout::context::PassContext;
use crate::layout::item::{PageItem, PageItemKind};
use crate::render::display_list::{
    FillMark, FillRule, NormalSource, ProjectedMesh, ShadingMaterial, SurfacePaint,
};
use crate::scene::{Object, Outlined};

impl ObjectProjector<'_> {
    pub fn project_fill(&mut self, outlined: &Outlined, object: &Object, object_index: usize) {
        let Some(color) = outlined.fill else { return };
        let (context, rule) = (self.context, outlined.fill_rule);
        let projector = Projector {
            tolerance: PassContext::FINE_TOLERANCE,
            ..context.projector(object, 0.0, false)
        };
        let polygons =
            areas::polygons(&outlined.outline, &projector, context.clip_box, &mut self.flattener);
        if polygons.is_empty() {
            return;
        }
        let is_painted = color.alpha > 0.0 || outlined.occludes == Some(true);
        let kind = is_painted.then(|| match self.needs_depth {
            true => depth_tested_fill(&polygons, (color, rule), outlined.occludes, &projector),
            false => flat_fill(&polygons, color, rule),
        });
        let lines = outlined.hatch.as_ref().map(|hatch| {
            let mut lines = HatchLines::new(hatch, context.pixel_ratio);
            match &kind {
                // An outline need not be planar, and its triangles must not hide their own lines.
                Some(PageItemKind::Mesh(it)) => lines.add_triangles(&it.0.mesh, &it.0.page),
                _ => lines.add_polygons(polygons.iter().map(Vec::as_slice), rule),
            }
            lines
        });
        self.items.extend(kind.map(|kind| PageItem { object_index, kind }));
        if let Some(lines) = lines {
            self.add_hatch(lines, &projector, 0.0, object_index);
        }
    }
}

/// Makes a fill that is painted with no depth test.
fn flat_fill(polygons: &[Vec<DVec3>], color: Color, rule: FillRule) -> PageItemKind {
    let mut contours = PolygonSet::default();
    polygons.iter().for_each(|polygon| contours.add(polygon.iter().map(|corner| corner.xy())));
    PageItemKind::Fill(FillMark { contours, rule, color })
}

/// Makes an unlit mesh of `polygons`, which `projector` has already projected.
fn depth_tested_fill(
    polygons: &[Vec<DVec3>],
    (color, rule): (Color, FillRule),
    occludes: Option<bool>,
    projector: &Projector,
) -> PageItemKind {
    let projector = Projector { matrix: DMat4::IDENTITY, ..*projector };
    let paint = SurfacePaint::Solid(color);
    let material = ShadingMaterial {
        paint,
        opacity: color.alpha,
        lit: false,
        is_flat_fill: true,
        is_turned_away: false,
        occludes,
    };
    let mesh = Arc::new(triangulate(polygons, rule));
    let projected =
        ProjectedMesh::new(mesh, NormalSource::Faces, &projector, DMat4::IDENTITY, material);
    PageItemKind::Mesh(Box::new((projected, projector)))
}

/// Triangulates polygons under a fill rule, with lyon's sweep-line tessellator.
///
/// The sweep runs in single precision. Each vertex is then recomputed from the outline in double
/// precision, so that a line in the shape's plane stays coplanar with the triangles.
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
        return Mesh::new(buffers.vertices, triangles);
    }
    // Rounding can make the sweep fail. Ear clipping always succeeds, but it fills any holes.
    let mut mesh = Mesh::default();
    for polygon in polygons {
        let start = mesh.positions.len() as u32;
        mesh.positions.extend(polygon);
        mesh.add_polygon(&Vec::from_iter(start..start + polygon.len() as u32));
    }
    mesh
}
