//! A binary space partition (BSP) of the page into convex cells of uniform colour.
//!
//! The recursion is that of Warnock's algorithm (1969), but it splits along face edges and along
//! the lines where faces intersect, so it ends with exact cells rather than at a fixed resolution.
//! Splitting along randomly chosen edges gives O(n log n) cells for n faces that do not overlap
//! (Paterson and Yao, 1990). Two halves that turn out to have the same colour are merged again.

use glam::DVec2;

use super::face::BspFace;
use super::line::{LineSide, SplitLine};
use crate::base::Rect;
use crate::base::color::Color;

// n faces that all intersect one another can produce O(n³) cells. The partition gives up at these
// limits, which bound its running time (face tests), the file size (cells) and the stack (levels).
const BASE_FACE_TESTS: usize = 20_000_000;
const EXTRA_TESTS_PER_FACE: usize = 200;
const MAX_CELLS: usize = 300_000;
const MAX_LEVELS: usize = 500;

/// The splitting edge is taken from the nearest of this many candidate faces, since faces further
/// back may turn out to be hidden.
const SPLIT_CANDIDATES: usize = 5;

/// A leaf of the partition: a convex polygon with a uniform appearance.
pub struct BspCell {
    /// The corners in counter-clockwise order.
    pub corners: Vec<DVec2>,
    pub appearance: CellAppearance,
}

#[derive(Clone, Copy, PartialEq)]
pub struct CellAppearance {
    /// The composite of the vector faces that are visible in the cell.
    pub color: Color,
    /// Whether the fallback image is visible through translucent vector faces.
    pub tints_image: bool,
}

impl CellAppearance {
    const TRANSPARENT: Self = Self { color: Color::TRANSPARENT, tints_image: false };

    /// Composites this appearance over `face`, with the Porter-Duff "over" operator.
    fn over(self, face: &BspFace) -> Self {
        let Color { rgb, alpha } = self.color;
        let Some(behind) = face.color else { return Self { tints_image: alpha > 0.0, ..self } };
        let weight = (1.0 - alpha) * behind.alpha;
        let total = if face.is_opaque() { 1.0 } else { alpha + weight };
        let rgb = if alpha > 0.0 { rgb.lerp(behind.rgb, weight / total) } else { behind.rgb };
        Self { color: Color { rgb, alpha: total }, ..self }
    }
}

/// Partitions `region` into cells. Returns `None` if that would exceed the limits above.
pub fn partition(faces: &[BspFace], region: Rect) -> Option<Vec<BspCell>> {
    let tests_left = BASE_FACE_TESTS + EXTRA_TESTS_PER_FACE * faces.len();
    let mut builder = BspBuilder { cells: Vec::new(), tests_left };
    builder.subdivide(region.corners().into(), faces.iter().collect(), 0)?;
    Some(builder.cells)
}

struct BspBuilder {
    cells: Vec<BspCell>,
    tests_left: usize,
}

/// Whether a polygon is a leaf or must be split.
enum BspDecision {
    Uniform(CellAppearance),
    Split(SplitLine),
}

impl BspBuilder {
    /// Appends the cells that tile a convex polygon, given the faces that may overlap it. Returns
    /// `None` if a limit is exceeded.
    fn subdivide(
        &mut self,
        corners: Vec<DVec2>,
        mut faces: Vec<&BspFace>,
        level: usize,
    ) -> Option<()> {
        self.tests_left = self.tests_left.checked_sub(faces.len())?;
        if level > MAX_LEVELS || self.cells.len() > MAX_CELLS {
            return None;
        }
        let appearance = match classify(&corners, &mut faces) {
            BspDecision::Uniform(appearance) => appearance,
            BspDecision::Split(line) => {
                let first = self.cells.len();
                let halves = line.split(&corners).into_iter();
                for (half, opposite) in halves.zip([LineSide::Right, LineSide::Left]) {
                    let overlapping =
                        faces.iter().filter(|face| line.side_of(&face.corners) != opposite);
                    self.subdivide(half, overlapping.copied().collect(), level + 1)?;
                }
                // Merge the halves if each is a single cell and they look the same.
                let appearance = self.cells[first].appearance;
                if self.cells.len() > first + 2 || self.cells[first + 1].appearance != appearance {
                    return Some(());
                }
                self.cells.truncate(first);
                appearance
            }
        };
        self.cells.push(BspCell { corners, appearance });
        Some(())
    }
}

/// Finds the uniform appearance of a convex polygon, or a line to split it along. Removes from
/// `faces` those that are outside the polygon or hidden throughout it.
fn classify(polygon: &[DVec2], faces: &mut Vec<&BspFace>) -> BspDecision {
    let center = polygon.iter().sum::<DVec2>() / polygon.len() as f64;
    let mut covering = Vec::new();
    faces.retain(|&face| {
        let covers = face.covers(polygon);
        covering.extend((covers == Some(true)).then_some(face));
        covers.is_some()
    });
    let occluder = nearest(covering.into_iter().filter(|face| face.is_opaque()), center);
    if let Some(occluder) = occluder {
        faces.retain(|&face| {
            std::ptr::eq(face, occluder)
                || !(face.is_behind(occluder, polygon) || face.is_behind(occluder, &face.corners))
        });
        if faces.iter().all(|face| face.color == occluder.color) {
            return BspDecision::Uniform(CellAppearance::TRANSPARENT.over(occluder));
        }
    }
    if faces.iter().all(|face| face.color.is_none()) {
        return BspDecision::Uniform(CellAppearance::TRANSPARENT);
    }
    match splitting_edge(polygon, center, faces) {
        Some(edge) => BspDecision::Split(edge),
        None => depth_peel(polygon, center, faces),
    }
}

/// Chooses a face edge that crosses the polygon, preferring near faces and edges close to `center`.
/// Returns `None` if every face covers the whole polygon.
fn splitting_edge(polygon: &[DVec2], center: DVec2, faces: &[&BspFace]) -> Option<SplitLine> {
    let groups = faces.chunks(faces.len().div_ceil(SPLIT_CANDIDATES));
    let candidates = groups.filter_map(|group| {
        let (early, late) = group.split_at(group.len() / 2);
        late.iter().chain(early).find(|face| face.covers(polygon) == Some(false))
    });
    let face = candidates.max_by(|a, b| a.nearest_depth.total_cmp(&b.nearest_depth))?;
    let edges = face.edges.into_iter().filter(|edge| edge.side_of(polygon) == LineSide::Both);
    edges.min_by(|a, b| a.signed_distance(center).abs().total_cmp(&b.signed_distance(center).abs()))
}

/// Composites faces that all cover the polygon, from front to back. If two faces intersect within
/// the polygon, their order is not uniform, and it is split along their intersection instead.
fn depth_peel(polygon: &[DVec2], center: DVec2, faces: &[&BspFace]) -> BspDecision {
    /// Faces behind this much accumulated alpha cannot change an 8-bit colour.
    const NEARLY_OPAQUE: f32 = 0.999;
    let (mut appearance, mut remaining) = (CellAppearance::TRANSPARENT, faces.to_vec());
    while let Some(front) = nearest(remaining.iter().copied(), center) {
        remaining.retain(|&face| !std::ptr::eq(face, front));
        if let Some(line) = remaining.iter().find_map(|face| face.intersection_line(front, polygon))
        {
            return BspDecision::Split(line);
        }
        appearance = appearance.over(front);
        if front.is_opaque() || appearance.color.alpha > NEARLY_OPAQUE {
            break;
        }
    }
    BspDecision::Uniform(appearance)
}

/// The face that is nearest to the viewer at the point `at`.
fn nearest<'a>(faces: impl Iterator<Item = &'a BspFace>, at: DVec2) -> Option<&'a BspFace> {
    faces.reduce(|front, face| if front.is_behind(face, &[at]) { face } else { front })
}
