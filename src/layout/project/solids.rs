//! Projects the faces and the lines of a solid.

use std::borrow::Cow;

use glam::DMat4;

use super::object_projector::ObjectProjector;
use super::outlines::HomogeneousPolyline;
use super::solid_faces;
use super::strokes::StrokeProjector;
use crate::geometry::mesh::EdgeChain;
use crate::layout::item::{PageItem, PageItemKind};
use crate::render::display_list::Pen;
use crate::scene::{BaseColor, Material, Object, Solid, StrokeStyle};

/// The silhouette of a faceted mesh zigzags along its edges, slightly behind the adjacent faces.
/// This tolerance, in CSS pixels, keeps them from hiding it.
const SILHOUETTE_DEPTH_TOLERANCE: f64 = 0.5;

impl ObjectProjector<'_> {
    pub fn project_solid(&mut self, solid: &Solid, object: &Object, object_index: usize) {
        let context = self.context;
        let has_lines = solid.edges.is_some() || solid.isolines != [0; 2];
        let style = solid.stroke.as_ref().filter(|_| has_lines);
        let projector = context.projector(object, style.map_or(0.0, StrokeStyle::outset), true);
        let poles = context.limits.pole_volume(&solid.surface, object, &projector);
        let axes = context.clip_box.map(|it| it.volume(object.transform())).unwrap_or_default();
        let volume = axes.intersection(&poles);
        let tessellation = solid.surface.tessellate_within(&projector, &volume);
        self.is_undersampled |= tessellation.is_undersampled;
        let tessellation =
            solid_faces::cull_back_faces(tessellation.mesh, solid.material.as_ref(), &projector);
        let cut_at_poles =
            |chains: Vec<_>| Vec::from_iter(chains.into_iter().flat_map(|it| poles.clip_chain(it)));
        let edges = solid.edges.filter(|_| style.is_some()).map(|selection| {
            let edges = solid.surface.edges(&tessellation, &projector, selection);
            [cut_at_poles(edges), volume.rims(&tessellation)].concat()
        });
        if let Some(material) = &solid.material {
            let material = match object.color_scale_within(context.limits.region) {
                Some(Cow::Owned(scale)) => {
                    &Material { base_color: BaseColor::Scale(scale), ..*material }
                }
                _ => material,
            };
            let transform = DMat4::from(object.transform());
            let tessellation = poles.clip_mesh(tessellation);
            let tessellation =
                context.clip_box.iter().fold(tessellation, |tessellation, clip_box| {
                    clip_box.clip_tessellation(tessellation, transform)
                });
            let mesh = solid_faces::project_solid(
                tessellation,
                material,
                &projector,
                context.to_view * transform,
            );
            self.items.push(PageItem {
                object_index,
                kind: PageItemKind::Mesh(Box::new((mesh, projector))),
            });
        }
        let Some(style) = style else { return };
        let isoline_style = StrokeStyle {
            pen: Pen { width: style.pen.width / 2.0, ..style.pen.clone() },
            ..*style
        };
        let isolines = solid.surface.isolines(&projector, solid.isolines);
        self.is_undersampled |= isolines.is_undersampled;
        let isolines = cut_at_poles(isolines.chains);
        let lines = isolines
            .iter()
            .map(|chain| (chain, &isoline_style))
            .chain(edges.iter().flatten().map(|chain| (chain, style)));
        for (EdgeChain { points, is_closed, is_silhouette }, style) in lines {
            let depth_tolerance = match (solid.surface.is_faceted(), is_silhouette) {
                (false, _) => projector.tolerance,
                (true, true) => SILHOUETTE_DEPTH_TOLERANCE * context.pixel_ratio,
                (true, false) => 0.0,
            };
            let points = self.flattener.transform_points(points, *is_closed, &projector);
            let line = HomogeneousPolyline { points, closed: *is_closed, is_terminal: [false; 2] };
            StrokeProjector {
                context,
                projector: &projector,
                style,
                object_index,
                depth_tolerance,
            }
            .project_line(&line, &mut self.clipped_runs, &mut self.items);
        }
    }
}
