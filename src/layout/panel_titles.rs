//! The positions of the panels' titles.

use glam::DVec2;

use super::framing::PanelPlacement;
use super::guides::{label_bounds, plot_rect, shift_between, text};
use super::panel_grid::{PanelGrid, TITLE_GAP, fitted_titles};
use super::plot::Plot;
use crate::scene::{Anchor, Label, Object, ResolvedScene};

/// Returns the panels' titles. Those of a row share a baseline, just above its tallest plot.
///
/// Each is centred on its plot. If that puts one of a row in the way, they move into their cells.
pub fn place_titles(
    scene: &ResolvedScene,
    plots: &[Plot],
    placements: &[PanelPlacement],
) -> Vec<Object> {
    let (grid, titles) = (PanelGrid::new(scene), fitted_titles(scene));
    let centered_title = |index: usize| {
        let (title, plot) = (titles[index].as_ref()?, &plots[index]);
        let inner = plot_rect(plot, &placements[index].mapping).unwrap_or(plot.cell.outer);
        Some((title, inner.center().x))
    };
    let top = |&index: &usize| {
        let occupied = placements[index].occupied;
        if occupied.is_empty() { plots[index].area.max.y } else { occupied.max.y }
    };
    let (indices, mut objects) = (Vec::from_iter(0..plots.len()), Vec::new());
    for row in indices.chunk_by(|&a, &b| plots[a].cell.row == plots[b].cell.row) {
        let top = row.iter().map(top).fold(f64::MIN, f64::max);
        let is_crowded = row.iter().any(|&index| grid.is_title_in_the_way(index, centered_title));
        for &index in row {
            let Some((title, center)) = centered_title(index) else { continue };
            let cell = plots[index].cell;
            let baseline = top.min(cell.body.max.y) + TITLE_GAP * title.size;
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
