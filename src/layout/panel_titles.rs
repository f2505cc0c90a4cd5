//! The positions of the panels' titles.

use glam::DVec2;

use super::framing::PlacedPanel;
use super::guides::{label_bounds, plot_rect, shift_between, text};
use super::panel_grid::{PanelGrid, TEXT_GAP};
use crate::scene::{Anchor, Label, Object};

/// Returns the panels' titles. Those of a row share a baseline, just above its tallest plot.
///
/// Each is centred on its plot. If that puts one of a row in the way, they move into their cells.
pub fn place_titles(grid: &PanelGrid, panels: &[PlacedPanel]) -> Vec<Object> {
    let titles = grid.fitted_titles();
    let centered_title = |index: usize| {
        let (title, placed) = (titles[index].as_ref()?, &panels[index]);
        let PlacedPanel { plot, mapping, .. } = placed;
        // A view that stands in line with others, or a detail, may be far from the middle.
        let center = match grid.aligns_views() || plot.magnified.is_some() {
            true => placed.subject_center(),
            false => plot_rect(plot, mapping).unwrap_or(plot.cell.outer).center().x,
        };
        Some((title, center))
    };
    let top = |&index: &usize| panels[index].occupied_or_area().max.y;
    let mut objects = Vec::new();
    for row in grid.rows() {
        let top = row.iter().map(top).fold(f64::MIN, f64::max);
        let is_crowded =
            (0..row.len()).any(|column| grid.is_title_in_the_way(row, column, centered_title));
        for &index in row {
            let Some((title, center)) = centered_title(index) else { continue };
            let cell = panels[index].plot.cell;
            let baseline = top.min(cell.body.max.y) + TEXT_GAP * title.size;
            let mut title = Label {
                position: DVec2::new(center, baseline).extend(0.0),
                anchor: Anchor::At(DVec2::new(0.5, 0.0)),
                ..title.clone()
            };
            if is_crowded {
                let limits = cell.outer.expanded(-title.size / 2.0);
                title.position.x += shift_between(label_bounds(&title), limits);
            }
            // An exponent or an accent may rise above the band.
            title.position.y -= (label_bounds(&title).max.y + 1.0 - cell.outer.max.y).max(0.0);
            objects.push(text(title));
        }
    }
    objects
}
