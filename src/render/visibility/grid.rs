//! A uniform grid over the page: the spatial index that limits a segment's tests to nearby items.

use glam::{DVec2, UVec2};

use crate::base::Rect;

/// The mean number of items per cell that a grid is sized for.
const ITEMS_PER_CELL: usize = 2;

/// The geometry of a grid of square cells, which are numbered row by row.
#[derive(Clone, Copy, Debug)]
pub struct UniformGrid {
    origin: DVec2,
    cells_per_pixel: f64,
    size: UVec2,
}

impl UniformGrid {
    const MAX_CELLS: usize = 1 << 20;

    /// A grid over `area` sized for `count` items, with cells at least `min_width` pixels wide.
    pub fn new(area: Rect, count: usize, min_width: f64) -> Self {
        let area = if area.is_empty() { Rect::new(DVec2::ZERO, DVec2::ZERO) } else { area };
        let sides = area.size().max(DVec2::ONE);
        let cells = (count / ITEMS_PER_CELL).clamp(1, Self::MAX_CELLS) as f64;
        let width = (sides.element_product() / cells).sqrt().max(min_width);
        let size = (sides / width).as_uvec2() + 1;
        Self { origin: area.min, cells_per_pixel: width.recip(), size }
    }

    /// The number of cells.
    pub fn len(&self) -> usize {
        self.size.element_product() as usize
    }

    /// Calls `visit` once for each cell within `margin` of the segment or triangle with these
    /// `corners`. The test is conservative, so a few other cells may be visited too.
    #[inline]
    pub fn for_each_cell<const N: usize>(
        &self,
        corners: [DVec2; N],
        margin: f64,
        mut visit: impl FnMut(usize),
    ) {
        let corners = corners.map(|corner| (corner - self.origin) * self.cells_per_pixel);
        let margin = margin * self.cells_per_pixel;
        let Rect { min, max } = corners.into_iter().collect::<Rect>().expanded(margin);
        let cells = |low: f64, high: f64, count: u32| low as u32..((high + 1.0) as u32).min(count);
        let rows = cells(min.y, max.y, self.size.y);
        for row in rows.clone() {
            let y_range = [f64::from(row) - margin, f64::from(row) + 1.0 + margin];
            // With so few rows, the bounding box is tight enough.
            let [left, right] = match rows.len() {
                0..=2 => [min.x + margin, max.x - margin],
                _ => x_extent(corners, y_range),
            };
            for column in cells(left - margin, right + margin, self.size.x) {
                visit((row * self.size.x + column) as usize);
            }
        }
    }
}

/// The smallest and largest x of the part of a convex polygon with y in `low..=high`.
fn x_extent<const N: usize>(corners: [DVec2; N], [low, high]: [f64; 2]) -> [f64; 2] {
    let mut extent = [f64::INFINITY, f64::NEG_INFINITY];
    for (index, &from) in corners.iter().enumerate() {
        let to = corners[(index + 1) % N];
        if from.y.max(to.y) >= low && from.y.min(to.y) <= high {
            let slope = if from.y == to.y { 0.0 } else { (to.x - from.x) / (to.y - from.y) };
            for end in [from, to] {
                let x = end.x + (end.y.clamp(low, high) - end.y) * slope;
                extent = [extent[0].min(x), extent[1].max(x)];
            }
        }
    }
    extent
}

/// The items in each cell of a [`UniformGrid`], stored contiguously.
pub struct GridBins<T> {
    grid: UniformGrid,
    /// Cell `i` holds `items[starts[i]..starts[i + 1]]`.
    starts: Vec<usize>,
    items: Vec<T>,
}

impl<T: Copy + Default + Ord> GridBins<T> {
    /// Builds the bins from batches of `(cell, item)` pairs, with a counting sort.
    pub fn new(grid: UniformGrid, batches: &[Vec<(u32, T)>]) -> Self {
        let mut starts = vec![0; grid.len() + 1];
        batches.iter().flatten().for_each(|&(cell, _)| starts[cell as usize] += 1);
        (0..grid.len()).for_each(|cell| starts[cell + 1] += starts[cell]);
        let mut items = vec![T::default(); starts[grid.len()]];
        for &(cell, item) in batches.iter().flatten() {
            starts[cell as usize] -= 1;
            items[starts[cell as usize]] = item;
        }
        Self { grid, starts, items }
    }

    /// Replaces `found` with the items in the cells within `margin` of a segment, sorted and
    /// without duplicates.
    pub fn query(&self, ends: [DVec2; 2], margin: f64, found: &mut Vec<T>) {
        self.query_where(ends, margin, |_| true, found);
    }

    /// Like [`Self::query`], for a segment or a triangle, and only for the items that are wanted.
    pub fn query_where<const N: usize>(
        &self,
        corners: [DVec2; N],
        margin: f64,
        is_wanted: impl Fn(&T) -> bool,
        found: &mut Vec<T>,
    ) {
        found.clear();
        self.grid.for_each_cell(corners, margin, |cell| {
            let items = &self.items[self.starts[cell]..self.starts[cell + 1]];
            found.extend(items.iter().copied().filter(&is_wanted));
        });
        found.sort_unstable();
        found.dedup();
    }

    /// Like [`Self::query`], for only the `count` items of each cell that were binned last. Returns
    /// `false`, and finds nothing, unless those are at most a third of all.
    pub fn query_last(&self, ends: [DVec2; 2], count: usize, found: &mut Vec<T>) -> bool {
        let items = |cell: usize| &self.items[self.starts[cell]..self.starts[cell + 1]];
        let (mut taken, mut total) = (0, 0);
        self.grid.for_each_cell(ends, 0.0, |cell| {
            taken += items(cell).len().min(count);
            total += items(cell).len();
        });
        found.clear();
        if total == 0 || 3 * taken > total {
            return false;
        }
        // The counting sort fills each cell from its end.
        self.grid.for_each_cell(ends, 0.0, |cell| found.extend(items(cell).iter().take(count)));
        found.sort_unstable();
        found.dedup();
        true
    }

    /// The number of ordered pairs of items that share a cell, summed over all cells.
    pub fn pair_count(&self) -> usize {
        self.starts.windows(2).map(|cell| (cell[1] - cell[0]).pow(2)).sum()
    }
}
