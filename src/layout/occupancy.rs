//! A coarse map of where the ink is, to put labels and legends where it is not.

use glam::{DVec2, UVec2, Vec3Swizzles};

use super::item::{Billboard, BillboardContent, PageItemKind};
use super::pass::Pass;
use crate::base::{Rect, unit_vector};
use crate::scene::{Anchor, Label};

/// How bad it is to cover a cell of each kind.
const SURFACE_WEIGHT: u8 = 1;
const LINE_WEIGHT: u8 = 12;
const SYMBOL_WEIGHT: u8 = 60;

/// The least room between an automatic label and its point, in CSS pixels.
pub const LABEL_GAP: f64 = 7.0;

pub struct OccupancyGrid {
    area: Rect,
    cell_size: f64,
    size: UVec2,
    weights: Vec<u8>,
}

impl OccupancyGrid {
    /// The ink of `passes` within `area`, but for the labels that are still to be placed.
    pub fn new(passes: &[Pass], area: Rect, pixel_ratio: f64) -> Self {
        let cell = (1.5 * pixel_ratio).max(area.size().max_element() / 2048.0);
        let size = (area.size() / cell).as_uvec2() + 1;
        let mut map =
            Self { area, cell_size: cell, size, weights: vec![0; size.element_product() as usize] };
        for (item, clip) in
            passes.iter().flat_map(|pass| pass.items().map(|item| (item, pass.context.clip)))
        {
            let around = |point: DVec2, radius: f64| {
                Rect::new(point, point).expanded(radius).intersection(clip)
            };
            match &item.kind {
                PageItemKind::Stroke(stroke) => {
                    let faintness = (stroke.pen.color.rgb.min_element() + 1.0
                        - stroke.pen.color.alpha)
                        .min(1.0);
                    let weight = if faintness > 0.8 { SURFACE_WEIGHT } else { LINE_WEIGHT };
                    for segment in stroke.polyline.segments() {
                        let steps = (segment.length / cell).ceil().clamp(1.0, 4096.0);
                        let points = (0..=steps as u32)
                            .map(|step| segment.point(f64::from(step) / steps).xy());
                        points.for_each(|point| {
                            map.mark(around(point, stroke.pen.width / 2.0), weight)
                        });
                    }
                }
                PageItemKind::Billboard(Billboard {
                    anchor,
                    content: BillboardContent::Label(label),
                    ..
                }) => {
                    if label.anchor != Anchor::Auto {
                        map.mark(label.page_bounds().translated(anchor.xy()), SYMBOL_WEIGHT);
                    }
                }
                PageItemKind::Billboard(billboard) => {
                    map.mark(around(billboard.anchor.xy(), billboard.radius), SYMBOL_WEIGHT)
                }
                PageItemKind::Fill(fill) => {
                    fill.contours.iter().for_each(|polygon| map.mark_polygon(polygon, clip))
                }
                PageItemKind::Mesh(mesh) => {
                    let corners =
                        (0..mesh.0.mesh.triangles.len()).map(|index| mesh.0.corners(index));
                    corners.for_each(|corners| {
                        map.mark_polygon(&corners.map(|corner| corner.xy()), clip)
                    });
                }
            }
        }
        map
    }

    /// How much ink lies in `rect`.
    pub fn cost(&self, rect: Rect) -> f64 {
        self.rows(rect).flat_map(|row| &self.weights[row]).map(|&weight| f64::from(weight)).sum()
    }

    /// Puts each automatic label of `passes` in the clearest place beside its point, in `area`.
    pub fn place_labels(&mut self, passes: &mut [Pass], area: Rect) {
        for Pass { context: stage, batches, .. } in passes {
            for item in batches.iter_mut().flatten() {
                if let PageItemKind::Billboard(Billboard {
                    anchor,
                    content: BillboardContent::Label(label),
                    ..
                }) = &mut item.kind
                    && label.anchor == Anchor::Auto
                {
                    self.place_label(
                        label,
                        anchor.xy(),
                        stage.clip.intersection(area),
                        stage.pixel_ratio,
                    );
                }
            }
        }
    }

    fn place_label(&mut self, label: &mut Label, point: DVec2, clip: Rect, pixel_ratio: f64) {
        let footprint = label.page_bounds().translated(point);
        let candidates = [0.0, 0.35, 0.8].into_iter().flat_map(|extra_gap| {
            (0..16).map(move |turn| (unit_vector(90.0 - 22.5 * f64::from(turn)), extra_gap))
        });
        let evaluate = |(direction, extra_gap): (DVec2, f64)| {
            let gap = LABEL_GAP * pixel_ratio + extra_gap * label.size;
            let beside = footprint.size() / 2.0 * direction / direction.abs().max_element();
            let shift = point + label.offset + direction * gap + beside - footprint.center();
            let rect = footprint.translated(shift);
            let is_cropped = rect.intersection(clip) != rect;
            // Ink nearby counts a little, so that of the clear places the most open one wins.
            let ink = self.cost(rect.expanded(pixel_ratio))
                + 0.03 * self.cost(rect.expanded(0.7 * label.size));
            let outward = direction.dot((point - clip.center()).normalize_or_zero());
            let cost = ink + 150.0 * extra_gap - direction.y - 2.0 * outward
                + if is_cropped { 1e6 } else { 0.0 };
            (cost, shift)
        };
        let shift = candidates
            .map(evaluate)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(DVec2::ZERO, |best| best.1);
        (label.anchor, label.offset) = (Anchor::CENTER, label.offset + shift);
        self.mark(footprint.translated(shift), SYMBOL_WEIGHT);
    }

    /// Marks each row of cells from one side of a polygon to the other.
    fn mark_polygon(&mut self, polygon: &[DVec2], clip: Rect) {
        let Rect { min, max } = polygon.iter().copied().collect::<Rect>().intersection(clip);
        // A polygon of very many sides is as well served by fewer rows.
        let step = self.cell_size * (1 + polygon.len() / 4096) as f64;
        for y in
            ((min.y / step).ceil() as u32..=(max.y / step) as u32).map(|row| f64::from(row) * step)
        {
            let sides = polygon.iter().zip(polygon.iter().cycle().skip(1));
            let crossings = sides
                .filter(|(a, b)| (a.y > y) != (b.y > y))
                .map(|(a, b)| a.lerp(*b, (y - a.y) / (b.y - a.y)));
            self.mark(crossings.collect::<Rect>().intersection(clip), SURFACE_WEIGHT);
        }
    }

    fn mark(&mut self, rect: Rect, weight: u8) {
        for row in self.rows(rect) {
            self.weights[row].iter_mut().for_each(|cell| *cell = weight.max(*cell));
        }
    }

    /// The indices of the cells under `rect`, row by row.
    fn rows(&self, rect: Rect) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let rect = rect.intersection(self.area);
        let [low, high] = [rect.min, rect.max]
            .map(|it| ((it - self.area.min) / self.cell_size).as_uvec2().min(self.size - 1));
        let (rows, width) = (if rect.is_empty() { 0..0 } else { low.y..high.y + 1 }, self.size.x);
        rows.map(move |row| (row * width + low.x) as usize..(row * width + high.x + 1) as usize)
    }
}
