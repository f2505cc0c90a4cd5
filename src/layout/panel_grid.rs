//! The grid in which panels are arranged.

use glam::DVec2;

use crate::base::Rect;
use crate::scene::{Label, ResolvedScene};

/// The gap between the top of a plot and the baseline of its title, in ems.
pub const TITLE_GAP: f64 = 0.9;

/// A panel's part of the page, in CSS pixels.
#[derive(Clone, Copy, Debug)]
pub struct PanelCell {
    pub outer: Rect,
    /// The part below the title.
    pub body: Rect,
    pub row: usize,
}

/// Returns each panel's cell. Panels fill the grid row by row from the top, and a short last row is
/// centred.
pub fn panel_cells(scene: &ResolvedScene) -> Vec<PanelCell> {
    let (page, count) = (scene.canvas.size, scene.panels.len());
    let size_with =
        |columns: usize| page / DVec2::new(columns as f64, count.div_ceil(columns) as f64);
    let usable_size = |columns: &usize| (size_with(*columns) / DVec2::new(1.1, 1.0)).min_element();
    let best_columns = (1..=count).rev().max_by(|a, b| usable_size(a).total_cmp(&usable_size(b)));
    let columns = scene.canvas.columns.or(best_columns).unwrap_or(1).min(count);
    let size = size_with(columns);
    let titles = scene.panels.iter().filter_map(|panel| panel.title.as_ref());
    let heading = titles.map(title_height).fold(0.0, f64::max).min(size.y / 2.0);
    let cell = |index: usize| {
        let (row, column) = (index / columns, index % columns);
        let indent = columns.saturating_sub(count - row * columns) as f64 / 2.0;
        let min = DVec2::new((column as f64 + indent) * size.x, page.y - (row + 1) as f64 * size.y);
        let outer = Rect::new(min, min + size);
        PanelCell { outer, body: Rect::new(min, outer.max - DVec2::Y * heading), row }
    };
    (0..count).map(cell).collect()
}

/// Returns the height of a title, including the gap below it.
fn title_height(title: &Label) -> f64 {
    title.box_size().y + (TITLE_GAP + 0.25) * title.size
}
