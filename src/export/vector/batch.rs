//! Batching: merges fills and strokes of the same style into shared paths.
//!
//! A scatter plot would otherwise need an element or two for each marker, and librsvg and resvg
//! refuse a file with over a million elements. Items that do not overlap can be painted in any
//! order, so an item may join any earlier path that comes after everything that it overlaps.

use std::collections::BTreeMap;
use std::ops::Range;

use glam::DVec2;

use super::item::{self, VectorItem};
use super::path::{MAX_MERGED_ELEMENTS, VectorPath};
use crate::base::Rect;
use crate::base::color::Color;

/// Merges `items` without changing what they paint within `clip`.
pub fn merge(items: Vec<VectorItem<'_>>, clip: Rect) -> Vec<VectorItem<'_>> {
    let mut grid = OverlapGrid::new(clip);
    let mut batches = Vec::new();
    // For each style, the indices of the batches that still have room, in ascending order.
    let mut open_batches = BTreeMap::<BatchStyle, Vec<usize>>::new();
    for mut item in items {
        let bounds = item::bounds(std::slice::from_ref(&item));
        let mut index = batches.len();
        if let Some((style, path)) = style_and_path(&mut item) {
            let open = open_batches.entry(style).or_default();
            let earliest = grid.earliest_index(bounds);
            let slot = open.partition_point(|&batch| batch < earliest);
            match open.get(slot).and_then(|&batch| style_and_path(&mut batches[batch])) {
                Some((_, merged)) => {
                    index = open[slot];
                    merged.0.append(&mut path.0);
                    if merged.0.len() >= MAX_MERGED_ELEMENTS {
                        open.remove(slot);
                    }
                }
                None => open.push(index),
            }
        }
        if index == batches.len() {
            batches.push(item);
        }
        grid.insert(bounds, index);
    }
    batches
}

/// Everything that two items must share to be one path. Floats are held as their bits, for `Ord`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum BatchStyle {
    Fill { color: ([u8; 3], u32), rule: u8 },
    Stroke { color: ([u8; 3], u32), width: u64, cap: u8, join: u8 },
}

/// Returns `None` if the item cannot be merged with others.
fn style_and_path<'a>(item: &'a mut VectorItem<'_>) -> Option<(BatchStyle, &'a mut VectorPath)> {
    let bits = |color: Color| (color.to_bytes(), color.alpha.to_bits());
    let (style, path) = match item {
        VectorItem::Fill(fill) => {
            (BatchStyle::Fill { color: bits(fill.color), rule: fill.rule as u8 }, &mut fill.path)
        }
        VectorItem::Stroke(stroke) if stroke.pen.dash.is_none() => {
            let pen = &stroke.pen;
            let (color, width) = (bits(pen.color), pen.width.to_bits());
            let (cap, join) = (pen.cap as u8, pen.join as u8);
            (BatchStyle::Stroke { color, width, cap, join }, &mut stroke.path)
        }
        _ => return None,
    };
    (path.0.len() < MAX_MERGED_ELEMENTS).then_some((style, path))
}

/// A uniform grid that records which batch is the last to paint in each cell.
struct OverlapGrid {
    clip: Rect,
    cell_size: f64,
    columns: usize,
    /// For each cell, the index after that of its last batch.
    cells: Vec<usize>,
    /// The index after that of the last batch that is taken to cover every cell.
    floor: usize,
    /// The index after that of the last batch of all.
    end: usize,
}

impl OverlapGrid {
    /// In pixels.
    const MIN_CELL_SIZE: f64 = 2.0;
    const MAX_CELLS_PER_SIDE: f64 = 1024.0;
    /// An item that covers more cells is taken to cover them all, which bounds its cost.
    const MAX_CELLS_PER_ITEM: usize = 1024;

    fn new(clip: Rect) -> Self {
        let cell_size =
            (clip.size().max_element() / Self::MAX_CELLS_PER_SIDE).max(Self::MIN_CELL_SIZE);
        let [columns, rows] = (clip.size() / cell_size).to_array().map(|count| count as usize + 1);
        Self { clip, cell_size, columns, cells: vec![0; columns * rows], floor: 0, end: 0 }
    }

    /// The earliest batch that is painted after everything that overlaps `bounds`.
    fn earliest_index(&self, bounds: Rect) -> usize {
        let Some(rows) = self.rows(bounds) else { return self.end };
        rows.flat_map(|row| &self.cells[row]).copied().fold(self.floor, usize::max)
    }

    /// Records that batch `index` paints within `bounds`.
    fn insert(&mut self, bounds: Rect, index: usize) {
        self.end = self.end.max(index + 1);
        match self.rows(bounds) {
            Some(rows) => rows.for_each(|row| self.cells[row].fill(index + 1)),
            None => self.floor = index + 1,
        }
    }

    /// The range of `cells` that `bounds` covers in each row, or `None` if they are too many.
    fn rows(&self, bounds: Rect) -> Option<impl Iterator<Item = Range<usize>> + use<>> {
        let cell = |point: DVec2| {
            let offset = point.clamp(self.clip.min, self.clip.max) - self.clip.min;
            (offset / self.cell_size).to_array().map(|index| index as usize)
        };
        let ([left, bottom], [right, top]) = (cell(bounds.min), cell(bounds.max.max(bounds.min)));
        let (columns, count) = (self.columns, (right + 1 - left) * (top + 1 - bottom));
        let row = move |row: usize| row * columns + left..row * columns + right + 1;
        (count <= Self::MAX_CELLS_PER_ITEM).then(|| (bottom..=top).map(row))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;
    use crate::export::vector::path::PathElement;
    use crate::export::vector::testing::{BLUE, PAGE, RED};

    fn square(x: f64, y: f64, side: f64, color: Color) -> VectorItem<'static> {
        VectorItem::fill(VectorPath::rect(Rect::from_ranges([x, x + side], [y, y + side])), color)
    }

    /// The colour of each path that covers `point`, in painting order.
    fn colors_at(items: &[VectorItem<'_>], point: DVec2) -> Vec<Color> {
        let color = |item: &VectorItem<'_>| {
            let VectorItem::Fill(fill) = item else { unreachable!() };
            let mut squares = fill.path.0.split(|element| *element == PathElement::Close);
            let covers = |it: &[PathElement]| VectorPath(it.to_vec()).bounds().contains(point);
            squares.any(covers).then_some(fill.color)
        };
        items.iter().filter_map(color).collect()
    }

    #[test]
    fn disjoint_items_make_one_path_for_each_style() {
        let squares =
            (0..9).map(|k| square(f64::from(k) * 10.0, 0.0, 5.0, [RED, BLUE][k as usize % 2]));
        assert_eq!(merge(squares.collect(), PAGE).len(), 2);
    }

    proptest! {
        #![proptest_config(seeded(20))]

        #[test]
        fn every_point_is_painted_in_the_same_order(
            squares in prop::collection::vec((-9.0..99.0, -9.0..99.0, 0.1..1.0, 0..2_usize), 60)
        ) {
            let item = |&(x, y, size, color): &(f64, f64, f64, usize)| {
                square(x, y, 120.0 * size * size * size, [RED, BLUE][color])
            };
            let items: Vec<_> = squares.iter().map(item).collect();
            let merged = merge(items.clone(), PAGE);
            for cell in 0..32 * 32 {
                let point = DVec2::new((cell % 32).into(), (cell / 32).into()) * 3.0;
                prop_assert_eq!(colors_at(&merged, point), colors_at(&items, point));
            }
        }
    }
}
