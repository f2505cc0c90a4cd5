//! Pixels that are meant to be seen as pixels.

use std::ops::Range;

use glam::DVec2;

use super::item::{Effect, Item};
use super::mosaic::{self, Tile};
use crate::color::Color;
use crate::drawing::Pixels;
use crate::geometry::Rect;

pub fn lower_spans(Pixels { spans, color }: &Pixels) -> Item<'static> {
    let tiles: Vec<_> =
        spans.iter().map(|span| tile(span.x.clone(), span.y, 1.0, *color)).collect();
    Item::Group(Effect::Crisp, mosaic::paint(&tiles, None))
}

fn tile(x: Range<i32>, y: i32, zoom: f64, color: Color) -> Tile {
    let corner = |x: i32, y: i32| DVec2::new(x.into(), y.into()) * zoom;
    Tile { corners: Rect::new(corner(x.start, y), corner(x.end, y + 1)).corners().into(), color }
}
