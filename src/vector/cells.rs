//! Pixels that are meant to be seen as pixels.

use std::ops::Range;

use glam::DVec2;
use image::Rgba;

use super::item::{Effect, Image, Item};
use super::mosaic::{self, Tile};
use crate::color::Color;
use crate::drawing::{Content, Drawing, Pixels};
use crate::geometry::Rect;
use crate::raster;

/// Shaded surfaces that need more runs of equal pixels than this are an image.
const MOST_SHADED_RUNS: usize = 20_000;

/// The pixels of a drawing, as squares of `zoom` pixels a side.
pub fn lower(drawing: &Drawing, zoom: u32, backdrop: Option<Color>) -> Item<'static> {
    let (pixels, zoom) = (raster::to_image(drawing), f64::from(zoom));
    let rows = pixels.as_chunks().0.chunks(drawing.size.x as usize).rev();
    let runs = rows.zip(0..).flat_map(|(row, y)| {
        row.chunk_by(PartialEq::eq).scan(0, move |x, run| {
            let start = std::mem::replace(x, *x + run.len() as i32);
            Some((start..*x, y, Rgba::<u8>(run[0])))
        })
    });
    let is_solid = drawing.layers.iter().any(|layer| matches!(layer.content, Content::Surfaces(_)));
    let items = if is_solid && runs.clone().count() > MOST_SHADED_RUNS {
        vec![Item::Image(Image {
            pixels,
            place: Rect::new(DVec2::ZERO, drawing.size.as_dvec2() * zoom),
        })]
    } else {
        let tiles = runs.map(|(x, y, Rgba([r, g, b, alpha]))| {
            tile(
                x,
                y,
                zoom,
                Color { alpha: f32::from(alpha) / 255.0, ..Color::from_bytes([r, g, b]) },
            )
        });
        mosaic::paint(&tiles.collect::<Vec<_>>(), backdrop)
    };
    Item::Group(Effect::Crisp, items)
}

pub fn lower_spans(Pixels { spans, color }: &Pixels) -> Item<'static> {
    let tiles: Vec<_> =
        spans.iter().map(|span| tile(span.x.clone(), span.y, 1.0, *color)).collect();
    Item::Group(Effect::Crisp, mosaic::paint(&tiles, None))
}

fn tile(x: Range<i32>, y: i32, zoom: f64, color: Color) -> Tile {
    let corner = |x: i32, y: i32| DVec2::new(x.into(), y.into()) * zoom;
    Tile { corners: Rect::new(corner(x.start, y), corner(x.end, y + 1)).corners().into(), color }
}
