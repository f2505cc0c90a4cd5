//! Paints polygons that lie side by side, with no seams between them.
//!
//! A viewer smooths each shape's edge by itself, so where two meet, up to a quarter of what is
//! beneath shows through. Tiles of one colour are therefore merged, and each border that remains
//! is first underlaid with a stroke. The shapes themselves are not fattened, and so stay exact
//! at any zoom. An underlay would show through translucent tiles: they are painted opaque, and
//! take their alpha from a mask that is a mosaic too.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;

use super::boundary::{self, BoundaryEdge, SnappedPoint};
use super::fit;
use super::item::{GroupEffect, VectorItem, VectorStroke};
use super::path::VectorPath;
use crate::base::color::Color;
use crate::render::display_list::{LineCap, LineJoin, Pen};

/// Enough to cover any pixel that a border passes, at the figure's own size.
const UNDERLAY_WIDTH: f64 = 2.0;

/// A polygon that overlaps no other.
pub struct MosaicTile {
    /// Counter-clockwise.
    pub corners: Vec<DVec2>,
    pub color: Color,
}

/// `backdrop` is the opaque colour beneath the tiles, if nothing else is there.
pub fn paint(tiles: &[MosaicTile], backdrop: Option<Color>) -> Vec<VectorItem<'static>> {
    let bytes = |color: Color| (color.to_bytes(), (color.alpha * 255.0).round() as u8);
    let visible = tiles.iter().filter_map(|tile| {
        let Color { rgb, alpha } = tile.color;
        let over = |backdrop: Color| Color { rgb: backdrop.rgb.lerp(rgb, alpha), alpha: 1.0 };
        let color = bytes(backdrop.map_or(tile.color, over));
        (color.1 > 0 && Some(color) != backdrop.map(bytes)).then_some((color, &tile.corners[..]))
    });
    let (colors, polygons): (Vec<_>, Vec<_>) = visible.unzip();
    let Some(&(rgb, alpha)) = colors.first() else { return Vec::new() };
    let polygons = boundary::split_at_t_junctions(polygons);
    let edges = polygons.iter().flat_map(|corners| boundary::edges(corners));
    let (union, opacity) =
        (path_from_loops(&boundary::boundary_loops(edges.collect())), f32::from(alpha) / 255.0);
    if colors.iter().all(|&color| color == (rgb, alpha)) {
        return vec![VectorItem::fill(union, Color { alpha: opacity, ..Color::from_bytes(rgb) })];
    }
    let items = paint_opaque(&polygons, colors.iter().map(|color| color.0), &union);
    if colors.iter().all(|color| color.1 == alpha) {
        return VectorItem::with_opacity(items, opacity);
    }
    let mask = paint_opaque(&polygons, colors.iter().map(|color| [color.1; 3]), &union);
    vec![VectorItem::Group(GroupEffect::Mask(mask), items)]
}

/// The underlay, within the `whole` outline, and then one shape for each colour.
fn paint_opaque(
    polygons: &[Vec<SnappedPoint>],
    colors: impl Iterator<Item = [u8; 3]>,
    union: &VectorPath,
) -> Vec<VectorItem<'static>> {
    let mut edges = BTreeMap::<_, Vec<BoundaryEdge>>::new();
    for (corners, color) in polygons.iter().zip(colors) {
        edges.entry(color).or_default().extend(boundary::edges(corners));
    }
    let (mut underlay, mut shapes, mut earlier) = (Vec::new(), Vec::new(), BTreeSet::new());
    for (color, edges) in edges {
        let (color, loops) = (Color::from_bytes(color), boundary::boundary_loops(edges));
        let mut path = VectorPath::default();
        for corners in &loops {
            let is_border = |&[from, to]: &BoundaryEdge| earlier.contains(&[to, from]);
            let edges: Vec<_> = boundary::edges(corners).map(|e| (e, is_border(&e))).collect();
            for border in edges.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1) {
                let ends = border.iter().map(|([_, to], _)| to.point());
                let points: Vec<_> = [border[0].0[0].point()].into_iter().chain(ends).collect();
                fit::polyline(&points, false, &mut path);
            }
        }
        earlier.extend(loops.iter().flat_map(|corners| boundary::edges(corners)));
        if !path.0.is_empty() {
            let (width, cap, join) = (UNDERLAY_WIDTH, LineCap::Round, LineJoin::Round);
            let pen = Pen { color, width, cap, join, dash: None };
            underlay.push(VectorItem::Stroke(VectorStroke { path, pen, dash_offset: 0.0 }));
        }
        shapes.push(VectorItem::fill(path_from_loops(&loops), color));
    }
    if !underlay.is_empty() {
        shapes.insert(0, VectorItem::Group(GroupEffect::Clip(union.clone()), underlay));
    }
    shapes
}

/// The path around an outline's loops.
pub fn path_from_loops(loops: &[Vec<SnappedPoint>]) -> VectorPath {
    let points =
        |corners: &Vec<SnappedPoint>| corners.iter().map(|corner| corner.point()).collect();
    let contours: Vec<Vec<DVec2>> = loops.iter().map(points).collect();
    fit::polygons(contours.iter().map(Vec::as_slice).filter(|points| !is_sliver(points)))
}

/// Whether a loop is too thin to see. Some viewers would still draw it, as a hairline.
fn is_sliver(points: &[DVec2]) -> bool {
    const MIN_WIDTH: f64 = 0.002;
    let sides = points.iter().zip(points.iter().cycle().skip(1));
    let doubled_area: f64 = sides.clone().map(|(a, b)| (a - points[0]).perp_dot(b - a)).sum();
    doubled_area.abs() < MIN_WIDTH * sides.map(|(a, b)| a.distance(*b)).sum::<f64>()
}
