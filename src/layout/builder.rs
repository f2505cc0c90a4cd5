//! Converts page items, with their visibility, to the marks of a display list.

use glam::{DAffine2, DVec2, IVec2, Vec3Swizzles};

use super::context::PassContext;
use super::item::{Billboard, BillboardContent, PageItem, PageItemKind, StrokeItem};
use super::marker_shapes;
use super::project::snap_to_center;
use crate::base::PolygonSet;
use crate::base::color::Color;
use crate::render::display_list::{
    self, FillMark, FillRule, LineCap, LineJoin, Mark, Marks, Pen, PixelMark, PixelSpan,
    StrokeMark, StrokePolyline,
};
use crate::render::visibility::{DepthPolyline, Visibility};
use crate::scene::{Label, MarkerShape};

pub struct DisplayListBuilder<'a> {
    context: &'a PassContext,
    marks: Marks,
    /// The index of the object whose stroke is the last mark. That mark can still take more lines.
    open_stroke: Option<usize>,
    /// The object index, colour and pixels of a mark that is still being collected.
    pixels: Option<(usize, Color, Vec<IVec2>)>,
}

impl<'a> DisplayListBuilder<'a> {
    /// Reserves about the capacity that `items` need, which avoids reallocating a large display
    /// list.
    pub fn for_items(context: &'a PassContext, items: &[PageItem]) -> Self {
        let length = |item: &PageItem| {
            if let PageItemKind::Stroke(it) = &item.kind { it.polyline.points.len() } else { 1 }
        };
        let marks = Marks {
            items: Vec::with_capacity(items.len()),
            lines: Vec::with_capacity(items.len()),
            points: Vec::with_capacity(items.iter().map(length).sum()),
        };
        Self { context, marks, open_stroke: None, pixels: None }
    }

    pub fn finish(mut self) -> Marks {
        self.flush_pixels();
        self.marks
    }

    /// Adds an item. For a stroke, `run` may select one part of its polyline.
    pub fn add_item(
        &mut self,
        item: &PageItem,
        run: Option<&DepthPolyline>,
        visibility: Visibility,
    ) {
        match &item.kind {
            PageItemKind::Stroke(stroke) => self.add_stroke(
                stroke,
                run.unwrap_or(&stroke.polyline),
                visibility,
                item.object_index,
            ),
            PageItemKind::Billboard(billboard) => self.add_billboard(billboard, visibility),
            PageItemKind::Fill(fill) => self.push(Mark::Fill(fill.clone())),
            PageItemKind::Mesh(_) => {}
        }
    }

    fn add_stroke(
        &mut self,
        stroke: &StrokeItem,
        polyline: &DepthPolyline,
        visibility: Visibility,
        object_index: usize,
    ) {
        let pen = match visibility {
            Visibility::Hidden => hidden_pen(&stroke.pen, self.context.pixel_ratio),
            _ => Pen { color: visibility.apparent_color(stroke.pen.color), ..stroke.pen.clone() },
        };
        if let Some(pixels) = &stroke.pixels {
            let start = pixels.partition_point(|pixel| pixel.1 < polyline.start_length - 1e-3);
            let end = polyline.start_length + polyline.length() + 1e-3;
            let run = pixels[start..].iter().take_while(|pixel| pixel.1 <= end);
            let lit =
                run.filter(|pixel| pen.dash.as_ref().is_none_or(|dash| is_in_dash(dash, pixel.1)));
            return self.add_pixels(lit.map(|pixel| pixel.0), pen.color, object_index);
        }
        let points = &polyline.points
            [..polyline.points.len() - usize::from(polyline.closed && polyline.points.len() > 1)];
        match (points, visibility, &pen.dash) {
            // Straight hidden edges often coincide or continue each other. Their dashes agree, because
            // the direction and the phase depend only on the line that an edge lies on.
            (&[a, b], Visibility::Hidden, Some(dash)) => {
                let mut ends = [a.xy(), b.xy()];
                ends.sort_by(|a, b| (a.x + 0.618 * a.y).total_cmp(&(b.x + 0.618 * b.y)));
                let phase = ends[0]
                    .dot((ends[1] - ends[0]).normalize_or_zero())
                    .rem_euclid(dash.iter().sum());
                self.add_line(
                    pen,
                    Some(object_index),
                    ends,
                    StrokePolyline {
                        points: 0..0,
                        closed: false,
                        cut: polyline.cut,
                        dash_offset: phase,
                    },
                );
            }
            _ => {
                let line = StrokePolyline {
                    points: 0..0,
                    closed: polyline.closed,
                    cut: polyline.cut,
                    dash_offset: polyline.start_length,
                };
                self.add_line(pen, Some(object_index), points.iter().map(|point| point.xy()), line);
            }
        }
    }

    fn add_billboard(&mut self, billboard: &Billboard, visibility: Visibility) {
        let apparent = |color: Color| match visibility {
            Visibility::Hidden => Color { alpha: 0.4 * color.alpha, ..color },
            _ => visibility.apparent_color(color),
        };
        let width = if let BillboardContent::Marker { size, .. } = billboard.content {
            size.max(1.0)
        } else {
            1.0
        };
        let anchor = if self.context.is_aliased {
            snap_to_center(billboard.anchor, width)
        } else {
            billboard.anchor
        }
        .xy();
        match &billboard.content {
            BillboardContent::Marker { marker, size, fill, outline } => {
                let corners = || {
                    marker_shapes::outline(*marker, *size).into_iter().map(|corner| anchor + corner)
                };
                match (fill.map(apparent), marker) {
                    (Some(color), MarkerShape::Circle) => {
                        let pen = Pen {
                            color,
                            width: *size,
                            cap: LineCap::Round,
                            join: LineJoin::Round,
                            dash: None,
                        };
                        self.add_outline(pen, [anchor], false);
                    }
                    (Some(color), _) => self.add_fill(corners(), color),
                    (None, _) => {}
                }
                if let Some(pen) = outline {
                    self.add_outline(
                        Pen { color: apparent(pen.color), ..pen.clone() },
                        corners(),
                        true,
                    );
                }
            }
            BillboardContent::ArrowHead { points, pen, is_filled: true } => {
                self.add_fill(points.iter().copied(), apparent(pen.color))
            }
            BillboardContent::ArrowHead { points, pen, .. } => {
                self.add_outline(
                    Pen { color: apparent(pen.color), ..pen.clone() },
                    points.iter().copied(),
                    false,
                );
            }
            BillboardContent::Label(label) => self.add_label(label, anchor, apparent),
        }
    }

    fn add_label(&mut self, label: &Label, anchor: DVec2, apparent: impl Fn(Color) -> Color) {
        let transform = DAffine2::from_translation(anchor) * label.transform();
        if let Some(background) = label.background {
            self.add_fill(
                label.em_bounds().corners().map(|corner| transform.transform_point2(corner)),
                apparent(background),
            );
        }
        self.push(Mark::Label(display_list::LabelMark {
            block: label.block.clone(),
            transform,
            color: apparent(label.color),
        }));
    }

    fn add_fill(&mut self, corners: impl IntoIterator<Item = DVec2>, color: Color) {
        let mut polygons = PolygonSet::default();
        polygons.add(corners);
        self.push(Mark::Fill(FillMark { contours: polygons, rule: FillRule::NonZero, color }));
    }

    fn add_outline(&mut self, pen: Pen, points: impl IntoIterator<Item = DVec2>, closed: bool) {
        self.add_line(
            pen,
            None,
            points,
            StrokePolyline { points: 0..0, closed, cut: [false; 2], dash_offset: 0.0 },
        );
    }

    /// Adds a polyline. Consecutive ones with the same object and pen form one stroke, which does
    /// not darken where they overlap.
    fn add_line(
        &mut self,
        pen: Pen,
        object_index: Option<usize>,
        points: impl IntoIterator<Item = DVec2>,
        line: StrokePolyline,
    ) {
        self.flush_pixels();
        let Marks { items, lines, points: all } = &mut self.marks;
        let start = all.len();
        all.extend(points);
        lines.push(StrokePolyline { points: start..all.len(), ..line });
        match items.last_mut() {
            Some(Mark::Stroke(last))
                if object_index.is_some()
                    && object_index == self.open_stroke
                    && last.pen == pen =>
            {
                last.lines.end += 1;
            }
            _ => items.push(Mark::Stroke(StrokeMark { pen, lines: lines.len() - 1..lines.len() })),
        }
        self.open_stroke = object_index;
    }

    fn add_pixels(
        &mut self,
        pixels: impl Iterator<Item = IVec2>,
        color: Color,
        object_index: usize,
    ) {
        if self.pixels.as_ref().is_some_and(|open| (open.0, open.1) != (object_index, color)) {
            self.flush_pixels();
        }
        self.pixels.get_or_insert((object_index, color, Vec::new())).2.extend(pixels);
    }

    fn flush_pixels(&mut self) {
        let Some((_, color, mut pixels)) = self.pixels.take() else { return };
        pixels.sort_unstable_by_key(|pixel| (pixel.y, pixel.x));
        let rows = pixels.chunk_by(|a, b| a.y == b.y && b.x <= a.x + 1);
        let spans = rows
            .map(|row| PixelSpan { y: row[0].y, x: row[0].x..row[row.len() - 1].x + 1 })
            .collect();
        self.marks.items.push(Mark::Pixels(PixelMark { spans, color }));
    }

    fn push(&mut self, mark: Mark) {
        self.flush_pixels();
        self.marks.items.push(mark);
    }
}

/// Returns the pen for a hidden line. As in technical drawing, it is thinner and has short dashes.
fn hidden_pen(pen: &Pen, pixel_ratio: f64) -> Pen {
    let dash = [3.0 * pixel_ratio + 1.8 * pen.width, 2.0 * pixel_ratio + 1.2 * pen.width]
        .map(|it| it.max(1.0));
    Pen { width: 0.6 * pen.width, cap: LineCap::Butt, dash: Some(dash.into()), ..*pen }
}

/// Whether the pixel at `distance` along a line is in a dash. Every dash covers at least one pixel.
fn is_in_dash(dash: &[f64], distance: f64) -> bool {
    let mut remaining = (distance + 1e-6).rem_euclid(dash.iter().sum());
    dash.as_chunks().0.iter().any(|&[on, off]| {
        let is_inside = (0.0..on.max(1.0)).contains(&remaining);
        remaining -= on + off;
        is_inside
    })
}
