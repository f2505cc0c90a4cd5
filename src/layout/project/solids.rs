//! Projects the faces and the lines of a solid.

use std::borrow::Cow;

use glam::{DMat4, DVec3};

use super::hatching::HatchLines;
use super::junctions::FeatureSolid;
use super::object_projector::ObjectProjector;
use super::outlines::HomogeneousPolyline;
use super::solid_faces::{SolidFaces, index_in, project_faces};
use super::strokes::StrokeProjector;
use crate::base::Bounds;
use crate::geometry::camera::Projector;
use crate::geometry::mesh::{EdgeChain, PartEdges, clip_mesh};
use crate::geometry::surface::ClipVolume;
use crate::layout::item::{PageItem, PageItemKind};
use crate::render::display_list::Pen;
use crate::scene::{BaseColor, Object, PartStyle, Solid, StrokeStyle};

/// The silhouette of a faceted mesh zigzags along its edges, slightly behind the adjacent faces.
/// This tolerance, in CSS pixels, keeps them from hiding it.
const SILHOUETTE_DEPTH_TOLERANCE: f64 = 0.5;

/// The faces of a curved solid may be moved by up to this many tessellation tolerances where they
/// touch another surface. They must not hide their hatching then.
const HATCH_DEPTH_TOLERANCE: f64 = 2.5;

/// A flattened solid is drawn this many pixels nearer, so that it shows on a floor that it lies in,
/// whichever comes first in the scene.
const SHADOW_DEPTH_BIAS: f64 = 0.01;

/// One solid, as a pass sees it.
struct SolidInView<'a> {
    solid: &'a Solid,
    object_index: usize,
    projector: Projector,
    transform: DMat4,
    /// What is left when its poles are cut off.
    poles: ClipVolume,
    /// The part of `poles` that is within the axes.
    volume: ClipVolume,
}

impl ObjectProjector<'_> {
    pub fn project_solid(&mut self, solid: &Solid, object: &Object, object_index: usize) {
        let context = self.context;
        let parts = shown_parts(solid, object, context.limits.region);
        let (strokes, edges) = edge_strokes(&parts);
        let isolines = solid.stroke.as_ref().filter(|_| solid.isolines != [0; 2]);
        let outsets = strokes.iter().copied().chain(isolines).map(StrokeStyle::outset);
        let mut projector = context.projector(object, outsets.fold(0.0, f64::max), true);
        if solid.surface.is_flattened() {
            projector.matrix =
                DMat4::from_translation(SHADOW_DEPTH_BIAS * DVec3::Z) * projector.matrix;
        }
        let poles = context.limits.pole_volume(&solid.surface, object, &projector);
        let axes = context.clip_box.map(|it| it.volume(object.transform())).unwrap_or_default();
        let (volume, transform) = (axes.intersection(&poles), object.transform().into());
        let tessellation = solid.surface.tessellate_within(&projector, &volume);
        self.is_undersampled |= tessellation.is_undersampled;
        self.is_incomplete |= tessellation.is_incomplete;
        let faces =
            SolidFaces::new(tessellation.mesh, &parts, &projector, solid.surface.is_adaptive());

        let view = SolidInView { solid, object_index, projector, transform, poles, volume };
        self.add_faces(&view, &faces);
        if let Some(style) = isolines {
            self.add_isolines(&view, style);
        }
        if strokes.is_empty() {
            return;
        }
        let drawn = self.add_edges(&view, &faces, &strokes, &edges);
        if let Some(solids) = &mut self.feature_solids {
            let (source, mesh) = ((object_index, object, solid), view.poles.clip_mesh(faces.mesh));
            solids.extend(FeatureSolid::new(source, &parts, mesh, drawn, context));
        }
    }

    fn add_faces(&mut self, view: &SolidInView, faces: &SolidFaces) {
        let (context, &SolidInView { solid, object_index, projector, transform, .. }) =
            (self.context, view);
        let clip = |mesh| {
            let clip_boxes = context.clip_box.iter();
            clip_boxes
                .fold(view.poles.clip_mesh(mesh), |mesh, it| it.clip_tessellation(mesh, transform))
        };
        for (mesh, look) in faces.painted(solid.is_inside_out) {
            let mesh = project_faces(clip(mesh), &look, &projector, context.to_view * transform);
            let kind = PageItemKind::Mesh(Box::new((mesh, projector)));
            self.items.push(PageItem { object_index, kind });
        }
        for (mesh, hatch) in faces.hatched() {
            let seen = clip_mesh(&clip(mesh), &projector, &projector);
            let mut lines = HatchLines::new(hatch, context.pixel_ratio);
            lines.add_triangles(&seen.mesh, &seen.page);
            let tolerances = if solid.surface.is_faceted() { 0.0 } else { HATCH_DEPTH_TOLERANCE };
            self.add_hatch(lines, &projector, tolerances * projector.tolerance, object_index);
        }
    }

    fn add_isolines(&mut self, view: &SolidInView, style: &StrokeStyle) {
        let pen = Pen { width: style.pen.width / 2.0, ..style.pen.clone() };
        let isolines = view.solid.surface.isolines(&view.projector, view.solid.isolines);
        self.is_undersampled |= isolines.is_undersampled;
        let chains = isolines.chains.into_iter().flat_map(|chain| view.poles.clip_chain(chain));
        self.add_chains(view, &Vec::from_iter(chains), &StrokeStyle { pen, ..*style });
    }

    /// Returns the edges that it has drawn.
    fn add_edges(
        &mut self,
        view: &SolidInView,
        SolidFaces { mesh, angles, .. }: &SolidFaces,
        strokes: &[&StrokeStyle],
        parts: &[Option<PartEdges>],
    ) -> Vec<EdgeChain> {
        let mut drawn = Vec::new();
        let edges = view.solid.surface.edges_by_stroke(mesh, &view.projector, parts, angles);
        for (chains, style) in edges.into_iter().zip(strokes) {
            let first = drawn.len();
            drawn.extend(chains.into_iter().flat_map(|chain| view.poles.clip_chain(chain)));
            self.add_chains(view, &drawn[first..], style);
        }
        self.add_chains(view, &view.volume.rims(mesh), strokes[0]);
        drawn
    }

    fn add_chains(
        &mut self,
        &SolidInView { solid, object_index, ref projector, .. }: &SolidInView,
        chains: &[EdgeChain],
        style: &StrokeStyle,
    ) {
        let context = self.context;
        for &EdgeChain { ref points, is_closed, is_silhouette } in chains {
            let depth_tolerance = match (solid.surface.is_faceted(), is_silhouette) {
                (false, _) => projector.tolerance,
                (true, true) => SILHOUETTE_DEPTH_TOLERANCE * context.pixel_ratio,
                (true, false) => 0.0,
            };
            let points = self.flattener.transform_points(points, is_closed, projector);
            let line = HomogeneousPolyline { points, closed: is_closed, is_terminal: [false; 2] };
            StrokeProjector { context, projector, style, object_index, depth_tolerance }
                .project_line(&line, &mut self.clipped_runs, &mut self.items);
        }
    }
}

/// Returns the styles of a solid's parts, with its colour map fitted to what lies in `region`.
fn shown_parts(solid: &Solid, object: &Object, region: Bounds) -> Vec<PartStyle> {
    let mut parts = solid.part_styles();
    if let Some(Cow::Owned(fitted)) = object.color_scale_within(region) {
        for material in parts.iter_mut().filter_map(|part| part.material.as_mut()) {
            if let BaseColor::Scale(scale) = &mut material.base_color
                && Some(&*scale) == object.color_scale()
            {
                *scale = fitted.clone();
            }
        }
    }
    parts
}

/// Returns the distinct strokes of the parts that have edges, and the edges of each part.
fn edge_strokes(parts: &[PartStyle]) -> (Vec<&StrokeStyle>, Vec<Option<PartEdges>>) {
    let mut strokes = Vec::new();
    let edges = parts.iter().map(|part| {
        let (selection, stroke) = part.edges.zip(part.stroke.as_ref())?;
        Some(PartEdges { selection, stroke: index_in(&mut strokes, stroke) })
    });
    let edges = edges.collect();
    (strokes, edges)
}
