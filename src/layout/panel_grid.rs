//! The cells in which panels stand, and the space that their titles and captions take.

use glam::DVec2;

use crate::base::Rect;
use crate::scene::{Fit, Label, Panel, ResolvedScene};
use crate::text::TextAlign;

/// The gap between a plot and the baseline of its title, or the top of its caption, in ems.
pub const TEXT_GAP: f64 = 0.9;

/// The space above and below a title or a caption together, in ems.
const TEXT_PADDING: f64 = TEXT_GAP + 0.25;

/// The share of a cell's height that any title may take.
const MAX_HEADING: f64 = 0.5;

/// The share of a cell's height that a wrapped title or a caption may take.
const MAX_WRAPPED_BAND: f64 = 0.33;

/// A panel's part of the page, in CSS pixels.
#[derive(Clone, Copy, Debug)]
pub struct PanelCell {
    pub outer: Rect,
    /// The part between the title and the caption.
    pub body: Rect,
    /// Whether it is one of several cells of the grid.
    pub has_neighbors: bool,
}

/// The heights that are set aside in a cell for its title and its caption.
#[derive(Clone, Copy, Debug)]
pub struct TextBands {
    heading: f64,
    footing: f64,
}

impl TextBands {
    /// Returns the bands of each panel. The whole grid has one heading, and each row one footing.
    pub fn measure_all(scene: &ResolvedScene) -> Vec<Self> {
        let grid = PanelGrid::new(scene);
        let height = |label: Option<&Label>| label.map_or(0.0, band_height);
        let titles = grid.fitted_titles();
        let heading = |index: usize| height(titles[index].as_ref());
        let footing = |&index: &usize| {
            let panel = &scene.panels[index];
            // A detail's default caption is as tall as its letter.
            let caption = panel.caption.as_ref().or_else(|| panel.detail.as_ref()?.letter.as_ref());
            height(caption.and_then(|it| grid.fitted_caption(index, it.clone())).as_ref())
        };
        let in_grid = |&index: &usize| scene.panels[index].viewport.is_none();
        let grid_heading = (0..titles.len()).filter(in_grid).map(heading).fold(0.0, f64::max);
        let mut bands = vec![Self { heading: 0.0, footing: 0.0 }; titles.len()];
        for row in grid.rows() {
            let footing = row.iter().map(footing).fold(0.0, f64::max);
            for index in row {
                let heading = if in_grid(index) { grid_heading } else { heading(*index) };
                bands[*index] = Self { heading, footing };
            }
        }
        bands
    }

    pub fn union(self, other: Self) -> Self {
        Self { heading: self.heading.max(other.heading), footing: self.footing.max(other.footing) }
    }
}

/// The cells of all panels. Those with no viewport fill a grid row by row from the top.
pub struct PanelGrid<'a> {
    page: DVec2,
    panels: &'a [Panel],
    cells: Vec<Rect>,
    /// The indices of the panels in each row. A panel with a viewport is a row of its own.
    rows: Vec<Vec<usize>>,
    /// The number of cells in the grid.
    count: usize,
    aligns_views: bool,
}

impl<'a> PanelGrid<'a> {
    pub fn new(scene: &'a ResolvedScene) -> Self {
        let (page, panels) = (scene.canvas.size, &scene.panels[..]);
        let (in_grid, placed): (Vec<_>, Vec<_>) =
            (0..panels.len()).partition(|&index| panels[index].viewport.is_none());
        let count = in_grid.len();
        let size_with =
            |columns: usize| page / DVec2::new(columns as f64, count.div_ceil(columns) as f64);
        let usable_size =
            |columns: &usize| (size_with(*columns) / DVec2::new(1.1, 1.0)).min_element();
        let best = (1..=count).rev().max_by(|a, b| usable_size(a).total_cmp(&usable_size(b)));
        let columns = scene.canvas.columns.or(best).unwrap_or(1).min(count).max(1);
        // A short last row is centred, unless views must stand in line with those above.
        let aligns_views = scene.canvas.fit == Fit::Shared || scene.has_true_scale();
        let size = size_with(columns);

        let on_page = |Rect { min, max }: Rect| Rect::new(min * page, max * page);
        let mut cells =
            Vec::from_iter(panels.iter().map(|it| it.viewport.map_or(Rect::EMPTY, on_page)));
        let mut rows = Vec::from_iter(in_grid.chunks(columns).map(<[_]>::to_vec));
        for (row, indices) in rows.iter().enumerate() {
            let indent = if aligns_views { 0.0 } else { (columns - indices.len()) as f64 / 2.0 };
            for (column, &index) in indices.iter().enumerate() {
                let left = (column as f64 + indent) * size.x;
                let min = DVec2::new(left, page.y - (row + 1) as f64 * size.y);
                cells[index] = Rect::new(min, min + size);
            }
        }
        rows.extend(placed.into_iter().map(|index| vec![index]));
        Self { page, panels, cells, rows, count, aligns_views }
    }

    /// Whether the scene asks for its views to stand in line.
    pub fn aligns_views(&self) -> bool {
        self.aligns_views
    }

    /// Returns the indices of the panels whose titles, and whose captions, stand in line.
    pub fn rows(&self) -> &[Vec<usize>] {
        &self.rows
    }

    pub fn cell(&self, index: usize, TextBands { heading, footing }: TextBands) -> PanelCell {
        let outer = self.cells[index];
        let body = Rect::new(outer.min + DVec2::Y * footing, outer.max - DVec2::Y * heading);
        let has_neighbors = self.count > 1 && self.panels[index].viewport.is_none();
        PanelCell { outer, body, has_neighbors }
    }

    /// Whether the title of the panel at `column` of `row` would leave the page or run into the
    /// next on either side. `centered_title` gives the title of any panel, with the x of its centre.
    pub fn is_title_in_the_way<'t>(
        &self,
        row: &[usize],
        column: usize,
        centered_title: impl Fn(usize) -> Option<(&'t Label, f64)>,
    ) -> bool {
        let index = row[column];
        let Some((title, center)) = centered_title(index) else { return false };
        let reach = title.box_size().x / 2.0;
        let before = row[..column].iter().rev().find_map(|&other| centered_title(other));
        let after = row[column + 1..].iter().find_map(|&other| centered_title(other));
        let touches = |(other, at): (&Label, f64)| {
            (at - center).abs() < reach + other.box_size().x / 2.0 + 0.3 * title.size
        };
        let reaches_edge = reach + 1.0 > center.min(self.page.x - center);
        let leaves_viewport =
            self.panels[index].viewport.is_some() && 2.0 * reach > self.cells[index].size().x;
        reaches_edge || leaves_viewport || before.into_iter().chain(after).any(touches)
    }

    /// Returns each panel's title, wrapped or shrunk if there is no room for it as it is.
    pub fn fitted_titles(&self) -> Vec<Option<Label>> {
        let centered_title =
            |index: usize| Some((self.panels[index].title.as_ref()?, self.cells[index].center().x));
        let mut titles = vec![None; self.panels.len()];
        for row in &self.rows {
            for (column, &index) in row.iter().enumerate() {
                let Some(mut title) = self.panels[index].title.clone() else { continue };
                if self.is_title_in_the_way(row, column, centered_title) {
                    title = self.wrapped(index, title);
                }
                titles[index] = Some(self.shrunk(index, title, MAX_HEADING));
            }
        }
        titles
    }

    /// Returns a caption wrapped to the width of its panel, or `None` if it is empty.
    pub fn fitted_caption(&self, index: usize, caption: Label) -> Option<Label> {
        let is_empty = caption.block.text.is_empty();
        (!is_empty).then(|| self.shrunk(index, self.wrapped(index, caption), MAX_WRAPPED_BAND))
    }

    fn wrapped(&self, index: usize, label: Label) -> Label {
        let cell = self.cells[index].size();
        let height = MAX_WRAPPED_BAND * cell.y - TEXT_PADDING * label.size;
        let room = DVec2::new(cell.x - label.size, height.max(label.box_size().y));
        label.fitted(room, TextAlign::Center)
    }

    /// Shrinks a label until its band takes at most this `share` of the cell's height.
    fn shrunk(&self, index: usize, mut label: Label, share: f64) -> Label {
        label.size *= (share * self.cells[index].size().y / band_height(&label)).min(1.0);
        label
    }
}

fn band_height(label: &Label) -> f64 {
    label.box_size().y + TEXT_PADDING * label.size
}
