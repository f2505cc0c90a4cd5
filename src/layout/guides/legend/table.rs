//! The arrangement of a legend's entries in columns.

use glam::DVec2;

use super::entries::Entry;
use crate::base::Rect;
use crate::layout::guides::primitives::{pixel_center, text};
use crate::scene::{Label, LabelStyle, Object};
use crate::text::TextAlign;

/// The length of a sample line and the padding around each part, in ems.
const SWATCH_LENGTH: f64 = 2.0;
const PADDING: f64 = 0.6;

/// The width of a column besides its text, in ems.
const COLUMN_OVERHEAD: f64 = SWATCH_LENGTH + 2.0 * PADDING;

/// The scales that are tried in turn. Below the last, text could not be read.
const SCALES: [f64; 8] = [1.0, 0.9, 0.8, 0.72, 0.64, 0.56, 0.48, 0.4];

/// Text is not wrapped to less than this width, in ems.
const MIN_WRAP_WIDTH: f64 = 7.0;

pub struct LegendTable<'a> {
    columns: Vec<Vec<Entry<'a>>>,
    /// The font size.
    em: f64,
    /// The factor by which it was shrunk.
    pub scale: f64,
    /// The number of entries that there was no room for.
    pub omitted: usize,
}

impl<'a> LegendTable<'a> {
    /// Makes one column of the entries as they were written.
    pub fn natural(entries: &[Entry<'a>], style: &LabelStyle) -> Self {
        Self { columns: vec![entries.to_vec()], em: style.size, scale: 1.0, omitted: 0 }
    }

    /// Arranges the entries within `room`, at the largest scale and then in the fewest columns that
    /// hold them. If none does, the last row says how many are left out.
    pub fn fitted(entries: &[Entry<'a>], style: &LabelStyle, room: DVec2) -> Self {
        let widest = text_width(entries) / style.size;
        let grids = |scale: f64| {
            let grids = (1..=entries.len()).map(move |count| Grid::new(room, style, scale, count));
            grids.take_while(move |grid| grid.text_width >= widest.min(MIN_WRAP_WIDTH) * grid.em)
        };
        let complete = |grid: Grid| grid.may_hold(entries).then(|| grid.table(entries));
        let mut tables = SCALES.into_iter().flat_map(grids).filter_map(complete);
        tables.find(|table| table.omitted == 0).unwrap_or_else(|| {
            let scale = SCALES[SCALES.len() - 1];
            let grid = grids(scale).last().unwrap_or(Grid::new(room, style, scale, 1));
            grid.abridged_table(entries, style)
        })
    }

    /// Returns the size of the box around it, in whole pixels.
    pub fn size(&self) -> DVec2 {
        let width: f64 = self.columns.iter().map(|column| self.column_width(column)).sum();
        let height = |column: &Vec<Entry>| column.iter().map(|it| row_height(&it.label)).sum();
        let height = self.columns.iter().map(height).fold(0.0, f64::max);
        (DVec2::new(width, height) + PADDING * self.em).ceil()
    }

    /// Returns the swatches and labels, within the box `rect`.
    pub fn objects(&self, rect: Rect) -> Vec<Object> {
        let (em, mut objects) = (self.em, Vec::new());
        let mut left = rect.min.x + PADDING * em;
        for column in &self.columns {
            let mut top = rect.max.y - PADDING * em / 2.0;
            for Entry { swatch, label } in column {
                let start = pixel_center(DVec2::new(left, top - row_height(label) / 2.0));
                let ends = [start, start + DVec2::X * SWATCH_LENGTH * em];
                objects.extend(swatch.map(|swatch| swatch.object(ends, em)));
                objects.push(text(Label {
                    position: (start + DVec2::X * (SWATCH_LENGTH + PADDING) * em).extend(0.0),
                    ..label.clone()
                }));
                top -= row_height(label);
            }
            left += self.column_width(column);
        }
        objects
    }

    fn column_width(&self, column: &[Entry]) -> f64 {
        text_width(column) + COLUMN_OVERHEAD * self.em
    }
}

/// One way to divide the room into equal columns.
#[derive(Clone, Copy)]
struct Grid {
    scale: f64,
    em: f64,
    column_count: usize,
    text_width: f64,
    height: f64,
}

impl Grid {
    fn new(room: DVec2, style: &LabelStyle, scale: f64, column_count: usize) -> Self {
        let em = scale * style.size;
        let inner = room.floor() - PADDING * em;
        let text_width = inner.x / column_count as f64 - COLUMN_OVERHEAD * em;
        Self { scale, em, column_count, text_width, height: inner.y }
    }

    /// Whether `entries` might fit, by a low estimate of their lines that needs no typesetting.
    fn may_hold(&self, entries: &[Entry]) -> bool {
        let height = |Entry { label, .. }: &Entry| {
            let lines = (self.scale * label.box_size().x / self.text_width).floor().max(1.0);
            self.scale * (row_height(label) + (lines - 1.0) * label.size)
        };
        self.fill_columns(entries.iter().map(height), self.height).iter().sum::<usize>()
            == entries.len()
    }

    fn fit<'a>(&self, Entry { swatch, label }: &Entry<'a>, max_height: f64) -> Entry<'a> {
        let label = Label { size: self.scale * label.size, ..label.clone() };
        let room = DVec2::new(self.text_width, max_height);
        Entry { swatch: *swatch, label: label.fitted(room, TextAlign::Left) }
    }

    fn table<'a>(&self, entries: &[Entry<'a>]) -> LegendTable<'a> {
        self.arrange(entries.iter().map(|entry| self.fit(entry, f64::INFINITY)).collect())
    }

    /// Lists as many entries as fit, shrinking any that would take much of a column.
    fn abridged_table<'a>(&self, entries: &[Entry<'a>], style: &LabelStyle) -> LegendTable<'a> {
        let share = self.height * self.column_count as f64 / entries.len() as f64;
        let max_height = (share.max(4.0 * self.em).min(self.height) - self.em).max(self.em);
        let max_rows = (self.height / self.em).ceil().max(1.0) as usize * self.column_count;
        let rows = entries.iter().take(max_rows).map(|entry| self.fit(entry, max_height));
        let mut table = self.arrange(rows.collect());
        table.omitted += entries.len().saturating_sub(max_rows);
        if table.omitted > 0 {
            let mut last = table.columns.pop().unwrap_or_default();
            table.omitted += usize::from(last.pop().is_some());
            let note = style.plain_label(&format!("+{} more", table.omitted));
            last.push(self.fit(&Entry::new(None, note), self.em));
            table.columns.push(last);
        }
        table
    }

    /// Divides as many `rows` as fit among columns that are as short as possible.
    fn arrange<'a>(&self, rows: Vec<Entry<'a>>) -> LegendTable<'a> {
        let fill = |height| self.fill_columns(rows.iter().map(|it| row_height(&it.label)), height);
        let listed: usize = fill(self.height).iter().sum();
        let (mut low, mut high) = (0.0, self.height);
        for _ in 0..12 {
            let middle = f64::midpoint(low, high);
            if fill(middle).iter().sum::<usize>() == listed { high = middle } else { low = middle }
        }
        let (counts, mut rows) = (fill(high), rows.into_iter());
        let columns = counts.into_iter().map(|count| rows.by_ref().take(count).collect()).collect();
        LegendTable { columns, em: self.em, scale: self.scale, omitted: rows.len() }
    }

    /// Returns how many rows of these `heights` each column takes, until the columns run out.
    fn fill_columns(&self, heights: impl Iterator<Item = f64>, max_height: f64) -> Vec<usize> {
        let mut heights = heights.peekable();
        let column = |_| {
            let mut free = max_height;
            let take = || heights.next_if(|&height| height <= free).map(|height| free -= height);
            Some(std::iter::from_fn(take).count()).filter(|&count| count > 0)
        };
        (0..self.column_count).map_while(column).collect()
    }
}

fn text_width(entries: &[Entry]) -> f64 {
    entries.iter().map(|entry| entry.label.box_size().x).fold(0.0, f64::max)
}

fn row_height(label: &Label) -> f64 {
    label.box_size().y + 0.75 * label.size
}
