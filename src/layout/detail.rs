//! Detail views: the plot that magnifies a part of another, and its scale.
//!
//! A detail is placed after its parent, in each frame, since it depends on the parent's scale.

use std::sync::OnceLock;

use glam::DVec2;

use super::extent::find_axes;
use super::framing::PlacedPanel;
use super::guide_fit::GuideFit;
use super::panel_grid::PanelCell;
use super::planar::{page_axes, planar_ranges};
use super::plot::{AxesLayout, MagnifiedPart, Plot, details_of};
use super::ranges::axis_ranges;
use crate::base::Rect;
use crate::geometry::camera::{Aspect, Camera, Lens, SceneExtent, ViewTransform, ViewportMapping};
use crate::scene::{Detail, Label, Object, ResolvedScene, Shape};
use crate::text::{numeral, typeset};

/// The least and the greatest half-size of a frame on the parent's page, in CSS pixels.
const HALF_SIZE_LIMITS: [f64; 2] = [1e-8, 1e8];

/// The frame of a region that is behind the eye.
const OFF_PAGE: Rect = Rect::new(DVec2::splat(-2e6), DVec2::splat(-1e6));

/// The scales of ISO 5455, in each power of ten.
const STANDARD_SCALES: [f64; 3] = [1.0, 2.0, 5.0];

/// The magnifications of a figure that is not to scale, in each power of ten.
const ROUND_FACTORS: [f64; 10] = [1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0];

/// Places the panel `index`, which is a `detail` of `parent`.
pub fn place_detail<'a>(
    scene: &'a ResolvedScene,
    (index, detail): (usize, &Detail),
    parent: &PlacedPanel<'a>,
    cell: PanelCell,
) -> PlacedPanel<'a> {
    let part = MagnifiedPart {
        frame: frame_on_page(detail, parent),
        is_round: detail.is_round(),
        parent_ratio: ratio(parent),
        clip_box: parent.plot.clip_box(),
        limits: parent.plot.limits(),
    };
    let mut plot = magnified_plot(scene, index, parent, part, cell);
    let factor = detail.factor.or_else(|| {
        // A caption can state the scale only if it is the same on both axes.
        let is_stated = detail.letter.is_some() && plot.camera.aspect == Aspect::Equal;
        let largest = || plot.fit(&GuideFit::best(&plot).bounds).scale.x;
        is_stated.then(|| round_factor(largest(), part.parent_ratio))
    });
    plot.camera.lens = factor.map(Lens::Scale);
    let GuideFit { bounds, text_fit, .. } = GuideFit::best(&plot);
    let mapping = plot.fit(&bounds);
    PlacedPanel {
        plot,
        mapping,
        occupied: mapping.page_bounds(&bounds),
        subject: part.frame,
        text_fit,
    }
}

/// Returns a caption such as "A (2:1)", or "A (4×)" if the parent is not drawn to scale.
pub fn default_caption(placed: &PlacedPanel) -> Option<Label> {
    let detail = placed.plot.panel.detail.as_ref()?;
    let (letter, number) = (detail.letter.as_ref()?, |value| numeral::format(value, None));
    let scale = match (ratio(placed), placed.plot.camera.scale()) {
        (_, None) => return Some(letter.clone()),
        (Some(ratio), _) if ratio >= 1.0 => format!("{}:1", number(ratio)),
        (Some(ratio), _) => format!("1:{}", number(ratio.recip())),
        (None, Some(factor)) => format!("{}×", number(factor)),
    };
    let block = typeset(&format!("{} ({scale})", letter.block.text), &detail.label_style.style);
    Some(detail.label_style.label(&block.ok()?.into()))
}

/// Returns the ratio of a panel's drawing to the real part, if it is drawn to scale.
fn ratio(PlacedPanel { plot, mapping, .. }: &PlacedPanel) -> Option<f64> {
    match plot.magnified {
        Some(part) => Some(part.parent_ratio? * mapping.scale.x),
        None => Some(plot.panel.written_scale.as_ref()?.measure.as_ref()?.0),
    }
}

/// Returns the greatest magnification up to `largest` that gives a standard scale. If there is no
/// scale, or no standard one magnifies, it is a round number itself.
fn round_factor(largest: f64, parent_ratio: Option<f64>) -> f64 {
    let standard = parent_ratio.map(|ratio| round_down(ratio * largest, &STANDARD_SCALES) / ratio);
    standard.filter(|&it| it > 1.001).unwrap_or_else(|| round_down(largest, &ROUND_FACTORS))
}

/// Rounds down to one of `mantissas` times a power of ten.
fn round_down(value: f64, mantissas: &[f64]) -> f64 {
    let power = libm::pow(10.0, libm::log10(value).floor());
    mantissas.iter().map(|it| it * power).rfind(|&it| it <= value).unwrap_or(power)
}

/// Returns the part of its parent's page that a detail shows.
fn frame_on_page(detail: &Detail, PlacedPanel { plot, mapping, .. }: &PlacedPanel) -> Rect {
    let frame = plot.region_on_plane(detail.region).map(|plane| mapping.map_rect(plane));
    let Some(frame) = frame.filter(|it| it.size().is_finite()) else { return OFF_PAGE };
    // In a stretched plot, the radius is measured across the page.
    let size = if detail.is_round() { DVec2::splat(frame.size().x) } else { frame.size() };
    let [least, greatest] = HALF_SIZE_LIMITS.map(DVec2::splat);
    let half = (size / 2.0).clamp(least, greatest);
    Some(Rect::new(frame.center() - half, frame.center() + half))
        .filter(|it| it.has_area())
        .unwrap_or(OFF_PAGE)
}

fn magnified_plot<'a>(
    scene: &'a ResolvedScene,
    index: usize,
    PlacedPanel { plot: parent, mapping, .. }: &PlacedPanel<'a>,
    part: MagnifiedPart,
    cell: PanelCell,
) -> Plot<'a> {
    let (panel, view) = (&scene.panels[index], view_onto_page(&parent.view, mapping));
    // A label is shown whole or not at all.
    let is_shown = |object: &&Object| match &object.shape {
        Shape::Label(label) => view
            .project_to_plane(object.transform().transform_point3(label.position))
            .is_some_and(|at| part.contains(at)),
        _ => true,
    };
    let inherited = scene.inherited_objects(panel).iter().filter(is_shown);
    let objects: Vec<_> = inherited.chain(&panel.objects).collect();

    let bounds = parent.world_bounds;
    let extent = SceneExtent { bounds, is_flat: bounds.size().z <= 0.0 };
    let axes = find_axes(objects.iter().copied().rev()).filter(|_| !part.is_round);
    let axes = axes.zip(page_axes(&view, &parent.camera, extent.is_flat)).map(|(axes, on_page)| {
        let (whole, window) = (axis_ranges(axes, bounds, true, false), Some(part.frame));
        let ranges = planar_ranges(whole, on_page, axes, &ViewTransform { window, ..view }, extent);
        AxesLayout { axes, ranges, page_axes: Some(on_page), clips_to_frame: true }
    });
    let aspect = if part.is_round { Aspect::Equal } else { parent.camera.aspect };
    Plot {
        canvas: parent.canvas,
        index,
        panel,
        objects,
        camera: Camera { target: None, lens: None, viewport: None, aspect, ..parent.camera },
        view,
        cell,
        area: cell.body.expanded(-parent.canvas.margin_within(cell.body.size())),
        world_bounds: axes.as_ref().map_or(bounds, |axes| axes.ranges),
        axes,
        magnified: Some(part),
        details: details_of(scene, index),
        edges: OnceLock::new(),
        content_bounds: OnceLock::new(),
    }
}

/// Returns `view` with the page, as `mapping` gives it, for its projection plane.
fn view_onto_page(view: &ViewTransform, mapping: &ViewportMapping) -> ViewTransform {
    ViewTransform { to_plane: mapping.matrix() * view.to_plane, window: None, ..*view }
}

#[test]
fn a_detail_takes_a_standard_scale_if_one_magnifies() {
    for (largest, parent_ratio, expected) in [
        (7.3, Some(0.5), 4.0),
        (10.0, Some(0.5), 10.0),
        (1.9, Some(0.5), 1.5),
        (7.3, None, 6.0),
        (999.0, None, 800.0),
    ] {
        assert_eq!(round_factor(largest, parent_ratio), expected);
    }
}
