//! Lowers content whose individual pixels must stay visible as sharp squares: aliased pages,
//! magnified layers and pixel marks.
//!
//! The squares are antialiased like any other shape, which is exact at a whole zoom. Without that
//! (SVG's `crispEdges`), a reduced figure loses whole lines, and Cairo closes gaps of one pixel.

use std::ops::Range;

use glam::DVec2;
use image::Rgba;

use super::item::{VectorImage, VectorItem};
use super::mosaic::{self, MosaicTile};
use super::path::VectorPath;
use crate::base::Rect;
use crate::base::color::Color;
use crate::base::error::Diagnostic;
use crate::base::memory::Reservation;
use crate::render::display_list::{DisplayList, LayerContent, PixelMark};
use crate::render::raster;

/// A page with surfaces is embedded as an image if it has more runs of equal pixels than this.
const MAX_SHADED_RUNS: usize = 20_000;

/// The memory to turn one run into a tile, and to merge that with its neighbours.
const BYTES_PER_RUN: u64 = 512;

/// Rasterizes `list` and returns each of its pixels as a square `zoom` pixels wide.
pub fn lower(
    list: &DisplayList,
    zoom: u32,
    memory: &mut Reservation,
) -> Result<Vec<VectorItem<'static>>, Diagnostic> {
    let pixel_count = u64::from(list.size.x) * u64::from(list.size.y);
    memory.grow(4 * pixel_count)?;
    let (pixels, zoom) = (raster::to_image(list), f64::from(zoom));
    let rows = pixels.as_chunks().0.chunks(list.size.x as usize).rev();
    let runs = rows.zip(0..).flat_map(|(row, y)| {
        row.chunk_by(PartialEq::eq).scan(0, move |x, run| {
            let start = std::mem::replace(x, *x + run.len() as i32);
            Some((start..*x, y, Rgba::<u8>(run[0])))
        })
    });
    let has_surfaces =
        list.layers.iter().any(|layer| matches!(layer.content, LayerContent::Surfaces(_)));
    let bounds = Rect::new(DVec2::ZERO, list.size.as_dvec2() * zoom);
    let backdrop = Some(list.background).filter(|color| color.alpha >= 1.0);
    let background = backdrop.map(|color| VectorItem::fill(VectorPath::rect(bounds), color));
    let run_count = runs.clone().count();
    let items = if has_surfaces && run_count > MAX_SHADED_RUNS {
        memory.grow((VectorImage::BYTES_PER_PIXEL - 4) * pixel_count)?;
        vec![VectorItem::Image(VectorImage { pixels, bounds, is_pixelated: true })]
    } else {
        memory.grow(BYTES_PER_RUN * run_count as u64)?;
        let tiles = runs.map(|(x, y, Rgba([r, g, b, alpha]))| {
            let color = Color { alpha: f32::from(alpha) / 255.0, ..Color::from_bytes([r, g, b]) };
            span_tile(x, y, zoom, color)
        });
        mosaic::paint(&tiles.collect::<Vec<_>>(), backdrop)
    };
    Ok(background.into_iter().chain(items).collect())
}

/// Returns the pixel spans of a mark as one shape.
pub fn lower_spans(PixelMark { spans, color }: &PixelMark) -> Vec<VectorItem<'static>> {
    let tiles: Vec<_> =
        spans.iter().map(|span| span_tile(span.x.clone(), span.y, 1.0, *color)).collect();
    mosaic::paint(&tiles, None)
}

/// The rectangle that covers the pixels `x` of row `y`, scaled by `zoom`.
fn span_tile(x: Range<i32>, y: i32, zoom: f64, color: Color) -> MosaicTile {
    let corner = |x: i32, y: i32| DVec2::new(x.into(), y.into()) * zoom;
    let rect = Rect::new(corner(x.start, y), corner(x.end, y + 1));
    MosaicTile { corners: rect.corners().into(), color }
}
