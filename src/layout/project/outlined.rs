//! Projects lines and curves.

use glam::DMat4;

use super::object_projector::ObjectProjector;
use super::outlines::HomogeneousPolyline;
use super::pixel_mode;
use super::strokes::StrokeProjector;
use crate::geometry::curve::Curve;
use crate::layout::context::PassContext;
use crate::layout::item::{PageItemKind, StrokeItem};
use crate::scene::modifiers::ModifiedOutline;
use crate::scene::{Object, Outline, Outlined, StrokeStyle};

impl ObjectProjector<'_> {
    pub fn project_outlined(&mut self, outlined: &Outlined, object: &Object, object_index: usize) {
        let (context, Outlined { outline, stroke: style, fill, is_closed, .. }) =
            (self.context, outlined);
        self.project_fill(outlined, object, object_index);
        if let &Some(color) = fill {
            // In pixel mode, a disc extends to Bresenham's circle, as it would if it were stroked.
            let is_disc = matches!(outline.unclipped(), Outline::Ellipse(it) if it.is_full());
            if context.is_aliased && is_disc && style.is_none() && color.alpha >= 1.0 {
                self.project_stroke(
                    outline,
                    false,
                    &StrokeStyle::solid(color, context.pixel_ratio.recip()),
                    object,
                    object_index,
                );
            }
        }
        if let Some(style) = style {
            self.project_stroke(outline, *is_closed, style, object, object_index);
        }
    }

    fn project_stroke(
        &mut self,
        outline: &Outline,
        is_closed: bool,
        style: &StrokeStyle,
        object: &Object,
        object_index: usize,
    ) {
        let context = self.context;
        let mut projector =
            context.projector(object, style.outset() + style.halo, self.needs_depth);
        // An arrowhead needs an accurate tangent, and a wide stroke magnifies the angle between
        // chords.
        if style.arrow.is_some() || style.pen.width * context.pixel_ratio > 6.0 {
            projector.tolerance =
                PassContext::FINE_TOLERANCE / if style.arrow.is_some() { 4.0 } else { 1.0 };
        }
        let depth_tolerance = if outline.is_straight() { 0.0 } else { projector.tolerance };
        let strokes = StrokeProjector {
            context,
            projector: &projector,
            style,
            object_index,
            depth_tolerance,
        };
        // Clipping must move no pixel of Bresenham's lines, so those are drawn whole and filtered.
        if let (Outline::Modified(modified), true, None) = (outline, strokes.is_thin(), style.arrow)
            && !modified.is_mapped()
            && let Some(from_page) = projector.matrix.try_inverse()
        {
            let start = self.items.len();
            self.project_stroke(outline.unclipped(), is_closed, style, object, object_index);
            for item in &mut self.items[start..] {
                if let PageItemKind::Stroke(stroke) = &mut item.kind {
                    clip_pixels(stroke, modified, from_page);
                }
            }
            return;
        }
        let Self { flattener, clipped_runs, items, .. } = self;
        if let (Outline::Ellipse(ellipse), true, None) = (outline, strokes.is_thin(), style.arrow)
            && let Some(polylines) = pixel_mode::conic_polylines(ellipse, &projector)
        {
            let conic = StrokeProjector { depth_tolerance: 0.75, ..strokes };
            items.extend(polylines.into_iter().map(|polyline| conic.stroke_item(polyline, false)));
            if is_closed && !ellipse.is_full() {
                let [start, end] = ellipse.angles.map(|angle| ellipse.eval(angle));
                let radii = [end, ellipse.center, start];
                let points = flattener.transform_points(&radii, false, &projector);
                let line = HomogeneousPolyline { points, closed: false, is_terminal: [false; 2] };
                StrokeProjector { depth_tolerance: 0.0, ..strokes }.project_line(
                    &line,
                    clipped_runs,
                    items,
                );
            }
            return;
        }
        let is_dashed = style.pen.dash.is_some();
        let project = |line: HomogeneousPolyline| strokes.project_line(&line, clipped_runs, items);
        if is_closed {
            flattener.for_each_boundary(outline, &projector, is_dashed, project);
        } else {
            flattener.for_each_polyline(outline, &projector, is_dashed, project);
        }
    }
}

/// Drops the pixels of a thin line that stand for points which `outline` has lost.
fn clip_pixels(stroke: &mut StrokeItem, outline: &ModifiedOutline, from_page: DMat4) {
    let (segments, Some(pixels)) = (stroke.polyline.segments(), &mut stroke.pixels) else { return };
    pixels.retain(|&(_, distance)| {
        let along = distance - stroke.polyline.start_length;
        let index = segments.partition_point(|segment| segment.start <= along).saturating_sub(1);
        outline.keeps(from_page.project_point3(segments[index].point_at(along)))
    });
}
