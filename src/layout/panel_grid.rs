//! The grid in which panels are arranged, and the space that their titles take.

use glam::DVec2;

use crate::base::Rect;
use crate::scene::{Label, ResolvedScene};
use crate::text::TextAlign;

/// The gap between the top of a plot and the baseline of its title, in ems.
pub const TITLE_GAP: f64 = 0.9;

/// The space above and below a title together, in ems.
const TITLE_PADDING: f64 = TITLE_GAP + 0.25;

/// The share of a cell's height that any title may take, and the share for one that is wrapped.
const MAX_HEADING: f64 = 0.5;
const MAX_WRAPPED_HEADING: f64 = 0.33;

/// A panel's part of the page, in CSS pixels.
#[derive(Clone, Copy, Debug)]
pub struct PanelCell {
    pub outer: Rect,
    /// The part below the title.
    pub body: Rect,
    pub row: usize,
}

/// Panels fill the grid row by row from the top, and a short last row is centred.
#[derive(Clone, Copy)]
pub struct PanelGrid {
    page: DVec2,
    count: usize,
    columns: usize,
    cell_size: DVec2,
}

impl PanelGrid {
    pub fn new(scene: &ResolvedScene) -> Self {
        let (page, count) = (scene.canvas.size, scene.panels.len());
        let size_with =
            |columns: usize| page / DVec2::new(columns as f64, count.div_ceil(columns) as f64);
        let usable_size =
            |columns: &usize| (size_with(*columns) / DVec2::new(1.1, 1.0)).min_element();
        let best = (1..=count).rev().max_by(|a, b| usable_size(a).total_cmp(&usable_size(b)));
        let columns = scene.canvas.columns.or(best).unwrap_or(1).min(count);
        Self { page, count, columns, cell_size: size_with(columns) }
    }

    /// Returns a panel's cell, with a band of height `heading` set aside for its title.
    pub fn cell(&self, index: usize, heading: f64) -> PanelCell {
        let Self { page, count, columns, cell_size: size } = *self;
        let (row, column) = (index / columns, index % columns);
        let indent = columns.saturating_sub(count - row * columns) as f64 / 2.0;
        let min = DVec2::new((column as f64 + indent) * size.x, page.y - (row + 1) as f64 * size.y);
        let outer = Rect::new(min, min + size);
        PanelCell { outer, body: Rect::new(min, outer.max - DVec2::Y * heading), row }
    }

    /// Whether a panel's title would leave the page or run into the next on either side.
    /// `centered_title` gives the title of any panel, with the x of its centre.
    pub fn is_title_in_the_way<'a>(
        &self,
        index: usize,
        centered_title: impl Fn(usize) -> Option<(&'a Label, f64)>,
    ) -> bool {
        let Some((title, center)) = centered_title(index) else { return false };
        let reach = title.box_size().x / 2.0;
        let first = index - index % self.columns;
        let row = first..(first + self.columns).min(self.count);
        let before = (row.start..index).rev().find_map(&centered_title);
        let after = (index + 1..row.end).find_map(&centered_title);
        let touches = |(other, at): (&Label, f64)| {
            (at - center).abs() < reach + other.box_size().x / 2.0 + 0.3 * title.size
        };
        let reaches_edge = reach + 1.0 > center.min(self.page.x - center);
        reaches_edge || before.into_iter().chain(after).any(touches)
    }
}

/// Returns each panel's title, wrapped or shrunk if there is no room for it as it is.
pub fn fitted_titles(scene: &ResolvedScene) -> Vec<Option<Label>> {
    let grid = PanelGrid::new(scene);
    let centered_title = |index: usize| {
        Some((scene.panels[index].title.as_ref()?, grid.cell(index, 0.0).outer.center().x))
    };
    let fitted = |index: usize| {
        let mut title = scene.panels[index].title.clone()?;
        if grid.is_title_in_the_way(index, centered_title) {
            let height = MAX_WRAPPED_HEADING * grid.cell_size.y - TITLE_PADDING * title.size;
            let room = DVec2::new(grid.cell_size.x - title.size, height.max(title.box_size().y));
            title = title.fitted(room, TextAlign::Center);
        }
        title.size *= (MAX_HEADING * grid.cell_size.y / title_height(&title)).min(1.0);
        Some(title)
    };
    (0..grid.count).map(fitted).collect()
}

/// Returns the height of the band at the top of every cell that holds its title.
pub fn heading_height(scene: &ResolvedScene) -> f64 {
    fitted_titles(scene).iter().flatten().map(title_height).fold(0.0, f64::max)
}

fn title_height(title: &Label) -> f64 {
    title.box_size().y + TITLE_PADDING * title.size
}
