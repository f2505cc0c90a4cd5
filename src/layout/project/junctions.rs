//! Draws the lines on which solids with feature edges meet.

use std::sync::Arc;

use glam::{DAffine3, DMat4, DVec3, Vec4Swizzles};
use rayon::prelude::*;

use super::outlines::{HomogeneousPolyline, OutlineFlattener};
use super::strokes::StrokeProjector;
use crate::geometry::camera::Projector;
use crate::geometry::intersection::{Junction, JunctionSolid, PlacedSurface, find_junctions};
use crate::geometry::mesh::{EdgeChain, EdgeSelection, Mesh};
use crate::layout::context::PassContext;
use crate::layout::item::PageItem;
use crate::scene::{HiddenStyle, Object, PartStyle, Shape, Solid, StrokeStyle};

/// How far behind a flat face, in pixels, its junction with another may be.
const FLAT_DEPTH_TOLERANCE: f64 = 0.01;

/// A solid that has been projected, and may meet others.
pub struct FeatureSolid {
    object_index: usize,
    stroke: StrokeStyle,
    solid: JunctionSolid,
}

/// Whether at least two of `objects` may have feature edges.
pub fn may_have_junctions(objects: &[&Object]) -> bool {
    let has_features = |object: &&&Object| {
        let Shape::Solid(solid) = &object.shape else { return false };
        let mut selections = solid.parts.iter().map(|part| part.edges).chain([solid.edges]);
        selections.any(|it| it == Some(EdgeSelection::Feature))
    };
    objects.iter().filter(has_features).nth(1).is_some()
}

fn feature_stroke(part: &PartStyle) -> Option<&StrokeStyle> {
    part.stroke.as_ref().filter(|_| part.edges == Some(EdgeSelection::Feature))
}

impl FeatureSolid {
    /// Returns `None` unless one of the `parts` has feature edges. `mesh` and `edges` are as drawn.
    pub fn new(
        (object_index, object, solid): (usize, &Object, &Solid),
        parts: &[PartStyle],
        mut mesh: Arc<Mesh>,
        mut edges: Vec<EdgeChain>,
        context: &PassContext,
    ) -> Option<Self> {
        let stroke = parts.iter().find_map(feature_stroke)?.clone();
        if parts.iter().any(|part| feature_stroke(part).is_none()) {
            let piece_of = |triangle| feature_stroke(&parts[mesh.part_of(triangle)]).map(|_| 0);
            mesh = Arc::new(Mesh::clone(&mesh).split(1, piece_of).pop()?);
        }
        edges.retain(|chain| !chain.is_silhouette);
        let transform = DAffine3::from_scale(axis_scales(context)) * object.transform();
        let is_opaque =
            |part: &PartStyle| part.material.as_ref().is_some_and(|it| it.opacity >= 1.0);
        let solid = JunctionSolid {
            placed: PlacedSurface { surface: solid.surface.clone(), transform },
            mesh,
            edges,
            is_opaque: parts.iter().all(is_opaque),
            hides_inside: parts.iter().all(is_opaque) && context.clip_box.is_none(),
            shows_hidden: stroke.hidden != HiddenStyle::Hide,
        };
        Some(Self { object_index, stroke, solid })
    }

    /// Counts the triangles that it holds, if they were tessellated for this object.
    pub fn triangles_made_for(&self, object_index: usize) -> usize {
        let JunctionSolid { placed, mesh, .. } = &self.solid;
        let is_new = self.object_index == object_index && placed.surface.is_adaptive();
        if is_new { mesh.triangles.len() } else { 0 }
    }
}

/// Returns the factors by which a plot stretches the axes of the world. Angles and distances are
/// judged after them.
fn axis_scales(context: &PassContext) -> DVec3 {
    DVec3::from([0, 1, 2].map(|axis| context.to_view.col(axis).xyz().length()))
}

/// Returns the strokes of the junctions of `solids`, each in the style of the later solid. If there
/// are too many, it also returns the index of the first object that is left without.
pub fn project_junctions(
    solids: Vec<FeatureSolid>,
    objects: &[&Object],
    context: &PassContext,
) -> (Vec<PageItem>, Option<usize>) {
    let (styles, solids): (Vec<_>, Vec<_>) =
        solids.into_iter().map(|it| ((it.object_index, it.stroke), it.solid)).unzip();
    let Some(&(first, _)) = styles.first() else { return Default::default() };
    let outset = styles.iter().map(|(_, style)| style.outset()).fold(0.0, f64::max);
    let projector = Projector {
        matrix: context.to_page * DMat4::from_scale(axis_scales(context).recip()),
        ..context.projector(objects[first], outset, true)
    };
    let (junctions, first_skipped) = find_junctions(&solids, projector);
    let project = |junction: &Junction| {
        let (object_index, ref style) = styles[junction.solids[1]];
        let is_flat = junction.solids.iter().all(|&it| solids[it].placed.surface.is_faceted());
        let depth_tolerance = if is_flat { FLAT_DEPTH_TOLERANCE } else { projector.tolerance };
        // Where a foot is hidden, the edge that it repeats has the dashes.
        let foot_style =
            StrokeStyle { hidden: HiddenStyle::Hide, ..styles[junction.solids[0]].1.clone() };
        let (mut flattener, mut runs, mut items) =
            (OutlineFlattener::default(), Vec::new(), Vec::new());
        for (chains, style) in [(&junction.lines, style), (&junction.feet, &foot_style)] {
            let projector = &projector;
            let strokes =
                StrokeProjector { context, projector, style, object_index, depth_tolerance };
            for &EdgeChain { ref points, is_closed: closed, .. } in chains {
                let points = flattener.transform_points(points, closed, projector);
                let line = HomogeneousPolyline { points, closed, is_terminal: [false; 2] };
                strokes.project_line(&line, &mut runs, &mut items);
            }
        }
        items
    };
    (junctions.par_iter().flat_map_iter(project).collect(), first_skipped.map(|it| styles[it].0))
}
