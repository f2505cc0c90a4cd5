//! The positions of the panels' captions.

use glam::DVec2;

use super::detail::default_caption;
use super::framing::PlacedPanel;
use super::guides::{label_bounds, shift_between, text};
use super::panel_grid::{PanelGrid, TEXT_GAP};
use crate::scene::{Anchor, Label, Object};

/// How far a caption may drop from its plot to stand in line with others of its row, in ems.
const MAX_DROP: f64 = 3.0;

/// Returns the panels' captions, each centred close under its plot.
pub fn place_captions(grid: &PanelGrid, panels: &[PlacedPanel]) -> Vec<Object> {
    let caption = |&index: &usize| {
        let placed = &panels[index];
        let caption = placed.plot.panel.caption.clone().or_else(|| default_caption(placed))?;
        let bottom = placed.occupied_or_area().min.y.max(placed.plot.cell.body.min.y);
        Some((placed, grid.fitted_caption(index, caption)?, bottom))
    };
    let mut objects = Vec::new();
    for row in grid.rows() {
        let captions: Vec<_> = row.iter().filter_map(caption).collect();
        let lowest = captions.iter().map(|&(.., bottom)| bottom).fold(f64::MAX, f64::min);
        for (placed, caption, bottom) in captions {
            let bottom = if bottom - lowest <= MAX_DROP * caption.size { lowest } else { bottom };
            let mut caption = Label {
                position: DVec2::new(placed.subject_center(), bottom - TEXT_GAP * caption.size)
                    .extend(0.0),
                anchor: Anchor::At(DVec2::new(0.5, 1.0)),
                ..caption
            };
            let limits = placed.plot.cell.outer.expanded(-caption.size / 2.0);
            caption.position.x += shift_between(label_bounds(&caption), limits);
            objects.push(text(caption));
        }
    }
    objects
}
