//! The display list of a whole page.

use std::collections::BTreeSet;

use glam::{DVec2, UVec2};
use rayon::prelude::*;

use super::page_geometry::PageGeometry;
use crate::base::color::Color;
use crate::base::error::{Diagnostic, NodeId};
use crate::base::{Rect, memory};
use crate::geometry::surface::Shortfall;
use crate::layout::context::OutputKind;
use crate::layout::framing::{Framing, PlacedPanel};
use crate::layout::layers::build_layers;
use crate::layout::panel_captions::place_captions;
use crate::layout::panel_grid::PanelGrid;
use crate::layout::panel_titles::place_titles;
use crate::layout::pass::Pass;
use crate::layout::zoom;
use crate::render::display_list::{DisplayList, Layer, LayerContent, Light};
use crate::scene::{Canvas, Mode, ResolvedScene};

/// One frame, laid out.
pub struct Page {
    pub display_list: DisplayList,
    /// The objects that are drawn coarsely, or with parts missing.
    pub undersampled: BTreeSet<(NodeId, Shortfall)>,
    /// About how many bytes its objects take to draw.
    pub memory: u64,
}

/// Fails only for want of memory.
pub fn build_page(
    scene: &ResolvedScene,
    framing: &Framing,
    output: OutputKind,
) -> Result<Page, Diagnostic> {
    let canvas = &scene.canvas;
    let crop = framing.crop.unwrap_or(Rect::new(DVec2::ZERO, canvas.size));
    let size = Canvas { size: crop.size(), ..canvas.clone() }.pixel_size().max(UVec2::ONE);
    let is_exact = output == OutputKind::Raster && scene.has_true_scale();
    let crop = if is_exact { unstretched(crop, size, canvas) } else { crop };
    let is_aliased = canvas.mode == Mode::Pixel;
    let is_vector = output == OutputKind::Vector;
    let has_overlay = || scene.all_objects().any(|object| object.is_overlay);
    // Zoomed or aliased pixels become an embedded image, with anything smooth drawn over it.
    let is_magnified = canvas.zoom > 1 || (is_aliased && (is_vector || has_overlay()));

    let panels = framing.arrange(scene);
    let page = PageGeometry { crop, size, pixel_ratio: canvas.scale(), output, is_aliased };
    let display_list = |page: &PageGeometry, layers| DisplayList {
        size: page.size,
        inches: crop.size() * (page.size.as_dvec2() / size.as_dvec2()) / Canvas::CSS_DPI,
        background: canvas.background,
        antialias: !page.is_aliased,
        title: scene.title.clone(),
        description: scene.description.clone(),
        layers,
    };
    let (mut undersampled, mut memory) = (BTreeSet::new(), 0);
    let mut to_layers = |passes: Vec<Pass>| -> Result<Vec<_>, Diagnostic> {
        let bytes: u64 = passes.iter().map(|pass| pass.memory.clone()).sum::<Result<u64, _>>()?;
        memory += bytes;
        memory::check_growth(memory, bytes)?;
        undersampled.extend(passes.iter().flat_map(|pass| &pass.undersampled));
        let passes = passes
            .into_par_iter()
            .filter(|pass| pass.items().next().is_some() && !pass.context.clip.is_empty());
        Ok(passes.flat_map_iter(|pass| clipped_layers(pass, &scene.lights)).collect())
    };
    let base =
        PageGeometry { output: if is_magnified { OutputKind::Raster } else { output }, ..page };
    let mut passes: Vec<_> = panels
        .par_iter()
        .flat_map_iter(|it| base.panel_passes(it, &panels, is_magnified))
        .collect();
    let grid = PanelGrid::new(scene);
    let (titles, captions) = (place_titles(&grid, &panels), place_captions(&grid, &panels));
    passes.push(base.canvas_pass(titles.iter().chain(&captions), crop));
    let pixels = display_list(&base, to_layers(passes)?);
    if !is_magnified {
        return Ok(Page { display_list: pixels, undersampled, memory });
    }

    let zoomed = PageGeometry { size: size * canvas.zoom, is_aliased: false, ..page };
    let mut passes = vec![zoomed.canvas_pass(&zoom::pixel_grid(canvas, crop, size), crop)];
    for PlacedPanel { plot, mapping, .. } in &panels {
        let ideals = zoom::ideal_outlines(canvas, &plot.objects);
        let overlays = plot.objects.iter().copied().filter(|object| object.is_overlay);
        let mut overlay_passes =
            zoomed.object_passes(plot, mapping, ideals.iter().chain(overlays).collect());
        zoomed.place_labels(&mut overlay_passes, None, plot);
        passes.extend(overlay_passes);
    }
    let content = LayerContent::Magnified { display_list: Box::new(pixels), zoom: canvas.zoom };
    let layers = [Layer { clip: zoomed.pixel_rect(crop), content }]
        .into_iter()
        .chain(to_layers(passes)?)
        .collect();
    let display_list =
        DisplayList { background: Color::TRANSPARENT, ..display_list(&zoomed, layers) };
    Ok(Page { display_list, undersampled, memory })
}

/// Returns the part of the canvas that `size` pixels cover at exactly its dpi.
///
/// Otherwise a page is stretched to fill its whole pixels. A vector file stretches it back, but an
/// image would not be true to scale.
fn unstretched(crop: Rect, size: UVec2, canvas: &Canvas) -> Rect {
    let half = size.as_dvec2() / canvas.scale() / 2.0;
    Rect::new(crop.center() - half, crop.center() + half)
}

fn clipped_layers(pass: Pass, lights: &[Light]) -> impl Iterator<Item = Layer> + use<> {
    let round_clip = pass.context.round_clip;
    build_layers(pass, lights).into_iter().map(move |layer| match round_clip {
        Some(bounds) => {
            let content = LayerContent::RoundClip { bounds, content: Box::new(layer.content) };
            Layer { content, ..layer }
        }
        None => layer,
    })
}
