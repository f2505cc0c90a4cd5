//! Clips polylines, and turns them into stroke items and arrowheads.

use glam::{DVec2, DVec4};

use super::arrows::split_arrow;
use super::outlines::HomogeneousPolyline;
use super::pixel_mode;
use crate::base::Rect;
use crate::geometry::camera::{ClippedRun, Projector};
use crate::layout::context::PassContext;
use crate::layout::item::{PageItem, PageItemKind, StrokeItem};
use crate::render::visibility::DepthPolyline;
use crate::scene::StrokeStyle;

/// In pixel mode, a thin line is clipped in integer arithmetic, which moves no pixel. Only a line
/// that leaves this rectangle is clipped in floating point first.
const PIXEL_MODE_CLIP: Rect = Rect::new(DVec2::splat(-1e12), DVec2::splat(1e12));

/// Projects the lines of one object that share one style.
pub struct StrokeProjector<'a> {
    pub context: &'a PassContext,
    pub projector: &'a Projector,
    pub style: &'a StrokeStyle,
    pub object_index: usize,
    /// How far the polylines may be from the curves that they approximate. Zero for straight lines.
    pub depth_tolerance: f64,
}

impl StrokeProjector<'_> {
    /// Whether lines are one pixel wide in pixel mode, and so are drawn by Bresenham's algorithm.
    pub fn is_thin(&self) -> bool {
        self.context.is_aliased && self.style.pen.width * self.context.pixel_ratio < 2.0
    }

    /// Appends the items of one line to `items`. `clipped_runs` is scratch space.
    pub fn project_line(
        &self,
        line: &HomogeneousPolyline,
        clipped_runs: &mut Vec<ClippedRun>,
        items: &mut Vec<PageItem>,
    ) {
        let Some(clip_box) =
            self.context.clip_box.filter(|it| !line.points.iter().all(|&at| it.contains(at)))
        else {
            return self.project_inside_box(line, clipped_runs, items);
        };
        for points in clip_box.clip_polyline(line.points) {
            let is_kept =
                [points.first() == line.points.first(), points.last() == line.points.last()];
            let is_terminal = [0, 1].map(|end| line.is_terminal[end] && is_kept[end]);
            self.project_inside_box(
                &HomogeneousPolyline { points: &points, closed: false, is_terminal },
                clipped_runs,
                items,
            );
        }
    }

    fn project_inside_box(
        &self,
        line: &HomogeneousPolyline,
        clipped_runs: &mut Vec<ClippedRun>,
        items: &mut Vec<PageItem>,
    ) {
        let region = if self.is_thin() { PIXEL_MODE_CLIP } else { self.projector.region };
        let mut points = Vec::new();
        clipped_runs.clear();
        // Vertices are snapped before clipping, because snapping a clipped end would tilt its line.
        let snapped = (self.context.is_aliased && !self.is_thin() && self.depth_tolerance == 0.0)
            .then(|| {
                line.points.iter().map(|&point| self.snap_to_center(point)).collect::<Vec<_>>()
            });
        let whole = snapped.as_deref().unwrap_or(line.points);
        Projector { region, ..*self.projector }.clip_line(whole, &mut points, clipped_runs);
        for (index, &ClippedRun { start, cut, distance }) in clipped_runs.iter().enumerate() {
            let end = clipped_runs.get(index + 1).map_or(points.len(), |next| next.start);
            let points = if clipped_runs.len() == 1 {
                std::mem::take(&mut points)
            } else {
                points[start..end].to_vec()
            };
            let polyline = DepthPolyline {
                points,
                closed: line.closed && cut == [false; 2],
                cut,
                start_length: distance,
            };
            let Some(arrow) = self.style.arrow else {
                items.push(self.stroke_item(polyline, self.depth_tolerance > 0.0));
                continue;
            };
            let ends = [0, 1].map(|end| arrow.ends[end] && line.is_terminal[end] && !cut[end]);
            let (shaft, heads) = split_arrow(polyline, ends, arrow, self.style, self.context);
            items.extend(shaft.map(|shaft| self.stroke_item(shaft, self.depth_tolerance > 0.0)));
            items.extend(heads.into_iter().map(|head| PageItem {
                object_index: self.object_index,
                kind: PageItemKind::Billboard(head),
            }));
        }
    }

    /// Moves a homogeneous point to the centre of its pixel, unless it is behind the eye or out of
    /// range.
    fn snap_to_center(&self, point: DVec4) -> DVec4 {
        let page_point = point.truncate() / point.w;
        if point.w < Projector::MIN_W
            || !page_point.abs().cmplt(PIXEL_MODE_CLIP.max.extend(f64::MAX)).all()
        {
            return point;
        }
        pixel_mode::snap_to_center(page_point, self.style.pen.width * self.context.pixel_ratio)
            .extend(1.0)
            * point.w
    }

    /// Makes the item for a polyline. In pixel mode, one that `is_curved` is thinned so that its
    /// chords leave no doubled pixels where they meet.
    pub fn stroke_item(&self, polyline: DepthPolyline, is_curved: bool) -> PageItem {
        let pixels = self
            .is_thin()
            .then(|| pixel_mode::polyline_pixels(&polyline, self.context.clip, is_curved));
        let (pen, halo) =
            (self.context.scaled_pen(&self.style.pen), self.style.halo * self.context.pixel_ratio);
        let depth_tolerance = self.depth_tolerance
            + if self.context.is_aliased && pixels.is_none() { 0.75 } else { 0.0 };
        let stroke =
            StrokeItem { polyline, pen, hidden: self.style.hidden, halo, depth_tolerance, pixels };
        PageItem { object_index: self.object_index, kind: PageItemKind::Stroke(stroke) }
    }
}
