//! A coarse grid of what is drawn where, used to place labels and legends in free space.

use glam::{DVec2, UVec2, Vec3Swizzles};

use super::item::{Billboard, BillboardContent, PageItemKind};
use super::pass::Pass;
use crate::base::{Rect, unit_vector};
use crate::scene::{Anchor, Label};

/// The cost of covering a cell, by what is drawn in it.
const SURFACE_WEIGHT: u8 = 1;
const LINE_WEIGHT: u8 = 12;
const SYMBOL_WEIGHT: u8 = 60;

/// The smallest gap between an automatic label and its point, in CSS pixels.
pub const LABEL_GAP: f64 = 7.0;

pub struct OccupancyGrid {
    area: Rect,
    cell_size: f64,
    size: UVec2,
    weights: Vec<u8>,
}

impl OccupancyGrid {
    /// Records what `passes` draw within `area`, except the labels that are still to be placed.
    pub fn new(passes: &[Pass], area: Rect, pixel_ratio: f64) -> Self {
        let cell_size = (1.5 * pixel_ratio).max(area.size().max_element() / 2048.0);
        let size = (area.size() / cell_size).as_uvec2() + 1;
        let mut grid =
            Self { area, cell_size, size, weights: vec![0; size.element_product() as usize] };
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
                        let steps = (segment.length / cell_size).ceil().clamp(1.0, 4096.0);
                        let points = (0..=steps as u32)
                            .map(|step| segment.point(f64::from(step) / steps).xy());
                        points.for_each(|point| {
                            grid.mark(around(point, stroke.pen.width / 2.0), weight)
                        });
                    }
                }
                PageItemKind::Billboard(Billboard {
                    anchor,
                    content: BillboardContent::Label(label),
                    ..
                }) => {
                    if label.anchor != Anchor::Auto {
                        grid.mark(label.page_bounds().translated(anchor.xy()), SYMBOL_WEIGHT);
                    }
                }
                PageItemKind::Billboard(billboard) => {
                    grid.mark(around(billboard.anchor.xy(), billboard.radius), SYMBOL_WEIGHT)
                }
                PageItemKind::Fill(fill) => {
                    fill.contours.iter().for_each(|polygon| grid.mark_polygon(polygon, clip))
                }
                PageItemKind::Mesh(mesh) => {
                    let corners =
                        (0..mesh.0.mesh.triangles.len()).map(|index| mesh.0.corners(index));
                    corners.for_each(|corners| {
                        grid.mark_polygon(&corners.map(|corner| corner.xy()), clip)
                    });
                }
            }
        }
        grid
    }

    /// Returns the cost of covering `rect`.
    pub fn cost(&self, rect: Rect) -> f64 {
        self.rows(rect).flat_map(|row| &self.weights[row]).map(|&weight| f64::from(weight)).sum()
    }

    /// Moves each automatic label of `passes` to the freest position beside its point, within
    /// `area`.
    pub fn place_labels(&mut self, passes: &mut [Pass], area: Rect) {
        for Pass { context, batches, .. } in passes {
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
                        context.clip.intersection(area),
                        context.pixel_ratio,
                    );
                }
            }
        }
    }

    /// Tries 16 directions at three distances, and takes the position that costs least.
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
            // Nearby marks count a little, so that the most open of the free positions wins.
            let covered = self.cost(rect.expanded(pixel_ratio))
                + 0.03 * self.cost(rect.expanded(0.7 * label.size));
            let outward = direction.dot((point - clip.center()).normalize_or_zero());
            let cost = covered + 150.0 * extra_gap - direction.y - 2.0 * outward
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

    /// Marks each row of cells between a polygon's leftmost and rightmost crossings.
    fn mark_polygon(&mut self, polygon: &[DVec2], clip: Rect) {
        let Rect { min, max } = polygon.iter().copied().collect::<Rect>().intersection(clip);
        // Each row tests every side, so rows are skipped for a polygon with very many sides.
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

    /// Returns the indices of the cells under `rect`, as one range per row.
    fn rows(&self, rect: Rect) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let rect = rect.intersection(self.area);
        let [low, high] = [rect.min, rect.max]
            .map(|it| ((it - self.area.min) / self.cell_size).as_uvec2().min(self.size - 1));
        let (rows, width) = (if rect.is_empty() { 0..0 } else { low.y..high.y + 1 }, self.size.x);
        rows.map(move |row| (row * width + low.x) as usize..(row * width + high.x + 1) as usize)
    }
}
