//! Paints adjacent polygons without visible seams (conflation artefacts).
//!
//! A viewer antialiases each shape separately, so up to a quarter of the background shows through
//! along an edge that two shapes share. To prevent that, tiles of the same colour are merged into
//! one shape, and a stroke, the underlay, is painted beneath each remaining shared edge. The shapes
//! themselves are not dilated, so they stay exact at any zoom.
//!
//! The underlay would show through translucent tiles. These are therefore painted opaque, and get
//! their alpha from a group opacity or from a luminance mask that is built in the same way.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;

use super::boundary::{self, BoundaryEdge, SnappedPoint};
use super::fit;
use super::item::{GroupEffect, VectorItem, VectorStroke};
use super::path::VectorPath;
use crate::base::color::Color;
use crate::render::display_list::{LineCap, LineJoin, Pen};

/// The width of the underlay in pixels: enough to cover every pixel that an edge passes through
/// when the figure is viewed at its own size.
const UNDERLAY_WIDTH: f64 = 2.0;

/// A polygon of one colour. Tiles must not overlap.
pub struct MosaicTile {
    /// The corners in counter-clockwise order.
    pub corners: Vec<DVec2>,
    pub color: Color,
}

/// Returns items that paint `tiles` without seams.
///
/// `backdrop` is the colour beneath the tiles, if it is known to be uniform and opaque. The tiles
/// are then blended with it in advance, and those that match it are omitted.
pub fn paint(tiles: &[MosaicTile], backdrop: Option<Color>) -> Vec<VectorItem<'static>> {
    let quantize = |color: Color| (color.to_bytes(), (color.alpha * 255.0).round() as u8);
    let visible = tiles.iter().filter_map(|tile| {
        let Color { rgb, alpha } = tile.color;
        let over = |backdrop: Color| Color { rgb: backdrop.rgb.lerp(rgb, alpha), alpha: 1.0 };
        let color = quantize(backdrop.map_or(tile.color, over));
        (color.1 > 0 && Some(color) != backdrop.map(quantize)).then_some((color, &tile.corners[..]))
    });
    let (colors, polygons): (Vec<_>, Vec<_>) = visible.unzip();
    let Some(&(rgb, alpha)) = colors.first() else { return Vec::new() };
    let polygons = boundary::split_at_t_junctions(polygons);
    let edges = polygons.iter().flat_map(|corners| boundary::edges(corners));
    let union = path_from_loops(&boundary::loops(edges.collect()));
    let opacity = f32::from(alpha) / 255.0;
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

/// Returns the underlay followed by one opaque shape per colour. The underlay is clipped to
/// `union`, the outline of all the polygons.
fn paint_opaque(
    polygons: &[Vec<SnappedPoint>],
    colors: impl Iterator<Item = [u8; 3]>,
    union: &VectorPath,
) -> Vec<VectorItem<'static>> {
    let mut edges = BTreeMap::<_, Vec<BoundaryEdge>>::new();
    for (corners, color) in polygons.iter().zip(colors) {
        edges.entry(color).or_default().extend(boundary::edges(corners));
    }
    let (mut underlay, mut shapes, mut earlier_edges) = (Vec::new(), Vec::new(), BTreeSet::new());
    for (color, edges) in edges {
        let (color, loops) = (Color::from_bytes(color), boundary::loops(edges));
        let mut path = VectorPath::default();
        for corners in &loops {
            // An edge is shared if an earlier colour has it in reverse. Testing only earlier
            // colours gives each shared edge one underlay.
            let is_shared = |&[from, to]: &BoundaryEdge| earlier_edges.contains(&[to, from]);
            let edges: Vec<_> =
                boundary::edges(corners).map(|edge| (edge, is_shared(&edge))).collect();
            for shared in edges.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1) {
                let ends = shared.iter().map(|([_, to], _)| to.point());
                let points: Vec<_> = [shared[0].0[0].point()].into_iter().chain(ends).collect();
                fit::polyline(&points, false, &mut path);
            }
        }
        earlier_edges.extend(loops.iter().flat_map(|corners| boundary::edges(corners)));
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

/// Fits a path to boundary loops, omitting slivers.
pub fn path_from_loops(loops: &[Vec<SnappedPoint>]) -> VectorPath {
    let points =
        |corners: &Vec<SnappedPoint>| corners.iter().map(|corner| corner.point()).collect();
    let contours: Vec<Vec<DVec2>> = loops.iter().map(points).collect();
    fit::polygons(contours.iter().map(Vec::as_slice).filter(|points| !is_sliver(points)))
}

/// Whether a loop is too thin to see. Such loops are dropped, because some viewers would draw them
/// as hairlines.
fn is_sliver(points: &[DVec2]) -> bool {
    /// In pixels. The width of a thin loop is about twice its area divided by its perimeter.
    const MIN_WIDTH: f64 = 0.002;
    let edges = points.iter().zip(points.iter().cycle().skip(1));
    let doubled_area: f64 = edges.clone().map(|(a, b)| (a - points[0]).perp_dot(b - a)).sum();
    doubled_area.abs() < MIN_WIDTH * edges.map(|(a, b)| a.distance(*b)).sum::<f64>()
}
