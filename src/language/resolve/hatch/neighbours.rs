//! Finds which hatched regions touch, nearly touch, or lie one inside another.

use glam::DVec3;

use crate::base::Bounds;
use crate::scene::BorderSegment;

/// Regions are neighbours across a gap of one or two cells of a grid, which has this many along
/// the diagonal of them all. That is a few pixels.
const CELLS_ALONG_DIAGONAL: f64 = 150.0;

/// A region is linked to at most this many earlier ones in each cell, to avoid quadratic time.
const MAX_LINKS_PER_CELL: usize = 8;

/// Returns the pairs of neighbours among the regions with these `borders`, in order.
pub fn find_neighbours(borders: &[&[BorderSegment]]) -> Vec<[usize; 2]> {
    let bounds_of = |it: &&[BorderSegment]| Bounds::from_iter(it.iter().flat_map(|it| it.ends));
    let bounds = Vec::from_iter(borders.iter().map(bounds_of));
    let all = bounds.iter().copied().fold(Bounds::EMPTY, Bounds::union);
    let cell_size = all.size().length() / CELLS_ALONG_DIAGONAL;
    if !cell_size.is_normal() {
        return Vec::new();
    }
    let (mut entries, mut pairs) = (Vec::new(), Vec::new());
    for (region, border) in borders.iter().enumerate() {
        entries.extend(cells_near(border, all.min, cell_size).into_iter().map(|it| (it, region)));
        let Some(point) = border.first().map(|segment| segment.ends[0]) else { continue };
        let is_around = |&other: &usize| {
            other != region
                && bounds[other].clamp(point).distance(point) < cell_size
                && encloses(borders[other], point, cell_size)
        };
        let around = (0..borders.len()).filter(is_around);
        pairs.extend(around.map(|other| [other.min(region), other.max(region)]));
    }
    entries.sort_unstable();
    for cell in entries.chunk_by(|a, b| a.0 == b.0) {
        for (index, &(_, later)) in cell.iter().enumerate() {
            let earlier = &cell[index.saturating_sub(MAX_LINKS_PER_CELL)..index];
            pairs.extend(earlier.iter().map(|&(_, earlier)| [earlier, later]));
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

/// Returns the directions to the right and upward in a plane, as seen from its `normal` with z up.
pub fn plane_axes(normal: DVec3) -> [DVec3; 2] {
    let right =
        if normal.z.abs() > 0.999 { DVec3::Y.cross(normal) } else { DVec3::Z.cross(normal) };
    [right.normalize(), normal.cross(right).normalize()]
}

/// Returns the cells of a grid that are within half a cell of a border.
fn cells_near(border: &[BorderSegment], origin: DVec3, cell_size: f64) -> Vec<[i16; 3]> {
    let mut nodes = Vec::new();
    for segment in border {
        let [a, b] = segment.ends.map(|end| (end - origin) / cell_size);
        let steps = a.distance(b).ceil().max(1.0);
        let points = (0..=steps as u32).map(|step| a.lerp(b, f64::from(step) / steps));
        nodes.extend(points.map(DVec3::round));
    }
    nodes.dedup();
    let around = |node: DVec3| Bounds { min: node - 1.0, max: node }.corners();
    let cells = nodes.into_iter().flat_map(around).map(|cell| cell.to_array().map(|it| it as i16));
    let mut cells = Vec::from_iter(cells);
    cells.sort_unstable();
    cells.dedup();
    cells
}

/// Whether `point` is within `tolerance` of a plane of the region, and inside its border there, by
/// the even-odd rule.
fn encloses(border: &[BorderSegment], point: DVec3, tolerance: f64) -> bool {
    let crosses_ray = |&&BorderSegment { ends, normal }: &&BorderSegment| {
        let [right, up] = plane_axes(normal);
        let in_plane = |offset: DVec3| DVec3::from([right, up, normal].map(|it| it.dot(offset)));
        let [a, b] = ends.map(|end| in_plane(end - point));
        a.z.abs() < tolerance && (a.y > 0.0) != (b.y > 0.0) && a.lerp(b, a.y / (a.y - b.y)).x > 0.0
    };
    border.iter().filter(crosses_ray).count() % 2 == 1
}
