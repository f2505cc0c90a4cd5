//! The arrangement of all the panels of one frame, and what can be learnt from it.

use glam::DVec2;

use super::detail::place_detail;
use super::framing::{Framing, PlacedPanel};
use super::panel_grid::PanelGrid;
use crate::base::Rect;
use crate::base::error::{Diagnostic, NodeId};
use crate::geometry::camera::{Camera, Lens, Projection, Viewpoint};
use crate::scene::{Canvas, ResolvedScene};

/// How far a drawing may pass the side of its panel without a warning, in CSS pixels.
const OVERFLOW_TOLERANCE: f64 = 0.5;

impl Framing {
    /// Places every panel, and returns them in order.
    pub(super) fn arrange<'a>(&self, scene: &'a ResolvedScene) -> Vec<PlacedPanel<'a>> {
        let (grid, mut panels) = (PanelGrid::new(scene), self.place_views(scene));
        for (index, detail) in scene.details() {
            let parent = panels.partition_point(|it| it.plot.index < detail.parent);
            let placed =
                place_detail(scene, (index, detail), &panels[parent], self.cell(&grid, index));
            panels.insert(panels.partition_point(|it| it.plot.index < index), placed);
        }
        panels
    }

    /// Returns for each panel a camera that gives this framing whatever the objects are. A detail
    /// has none of its own.
    pub fn fixed_cameras(&self, scene: &ResolvedScene) -> Vec<Option<Camera>> {
        let mut cameras = vec![None; scene.panels.len()];
        self.place_views(scene)
            .iter()
            .for_each(|it| cameras[it.plot.index] = Some(fixed_camera(it)));
        cameras
    }

    /// Returns a warning, with the value that causes it, for each panel that does not show what the
    /// scene asks for.
    pub fn warnings(&self, scene: &ResolvedScene) -> Vec<(NodeId, Diagnostic)> {
        let panels = self.arrange(scene);
        let warning = |placed: &PlacedPanel| {
            let panel = placed.plot.panel;
            let Some(detail) = &panel.detail else {
                // Under a shared fit, a panel with no scale takes that of the first that has one.
                let shared = || panels.iter().find_map(|it| it.plot.panel.written_scale.as_ref());
                let is_fitted = placed.plot.camera.lens.is_none();
                let scale = panel.written_scale.as_ref().or_else(|| shared().filter(|_| is_fitted));
                return Some((scale?.source, overflow(placed, panels.len(), "`scale`")?));
            };
            let warning =
                out_of_view(placed, &panels[detail.parent]).or_else(|| match detail.factor {
                    Some(_) => overflow(placed, panels.len(), "`factor`"),
                    None => no_magnification(placed),
                });
            Some((detail.source, warning?))
        };
        panels.iter().filter_map(warning).collect()
    }
}

fn fixed_camera(PlacedPanel { plot, mapping, .. }: &PlacedPanel) -> Camera {
    let (camera, view) = (plot.camera, plot.view);
    let [right, up, back] = [0, 1, 2].map(|row| view.rotation.row(row));
    let (lens, shift) = match (view.window, camera.scale()) {
        (Some(window), _) => (Lens::Window(window), DVec2::ZERO),
        (None, Some(scale)) => (Lens::Scale(scale), mapping.unmap_point(plot.area.center())),
        (None, None) => {
            let [min, max] = [plot.area.min, plot.area.max].map(|it| mapping.unmap_point(it));
            (Lens::Fit(Rect::new(min, max)), DVec2::ZERO)
        }
    };
    let target = view.target + right * shift.x + up * shift.y;
    let (projection, eye_distance) = match camera.projection {
        Projection::Perspective { distance } => {
            (Projection::Perspective { distance: distance.or(Some(view.eye.z)) }, view.eye.z)
        }
        // Any distance gives the direction, but a short one far from the origin would round it.
        parallel => (parallel, target.length().ceil().max(1.0)),
    };
    Camera {
        projection,
        viewpoint: Some(Viewpoint::Eye(target + back * eye_distance)),
        target: Some(target),
        up: Some(up),
        lens: Some(lens),
        ..camera
    }
}

/// The warning for a drawing that leaves its panel, at the scale that `key` gives.
fn overflow(placed: &PlacedPanel, panel_count: usize, key: &str) -> Option<Diagnostic> {
    let (needed, room) = (placed.occupied, placed.plot.cell.body);
    let limits = room.expanded(OVERFLOW_TOLERANCE);
    if limits.union(needed) == limits {
        return None;
    }
    let [needed_size, room_size] = [needed, room].map(|rect| {
        let millimeters = rect.size() * 25.4 / Canvas::CSS_DPI;
        format!("{:.1} × {:.1} mm", millimeters.x, millimeters.y)
    });
    let place = match panel_count {
        1 => "the page".to_owned(),
        _ => format!("panel {}", placed.plot.index + 1),
    };
    let cause = match needed.size().cmple(limits.size()).all() {
        true => "it is too far from the middle".to_owned(),
        false => format!("it needs {needed_size}, and has {room_size}"),
    };
    let message = format!("at this scale the drawing does not fit {place}: {cause}");
    Some(Diagnostic::warning(message).with_help(format!("use a smaller {key}, or more room")))
}

/// The warning for a detail of something that its parent does not show.
fn out_of_view(detail: &PlacedPanel, parent: &PlacedPanel) -> Option<Diagnostic> {
    let PlacedPanel { plot, mapping, .. } = parent;
    let shown = plot.clip_on_plane().map_or(plot.cell.outer, |plane| mapping.map_rect(plane));
    (!detail.plot.magnified?.frame.overlaps(shown)).then(|| {
        Diagnostic::warning(format!("this part lies outside what panel {} shows", plot.index + 1))
            .with_help("give its place in the scene's coordinates")
    })
}

/// The warning for a detail whose panel is no larger than the part that it shows.
fn no_magnification(detail: &PlacedPanel) -> Option<Diagnostic> {
    (detail.mapping.scale.max_element() <= 1.0).then(|| {
        Diagnostic::warning("this panel has no room to magnify so large a part")
            .with_help("choose a smaller part, or give the panel a larger `viewport`")
    })
}
