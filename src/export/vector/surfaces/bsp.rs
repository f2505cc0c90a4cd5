//! Cuts the page into convex cells that each look the same throughout.
//!
//! This is Warnock's recursion (1969), but it cuts along the sides of faces and the lines where
//! they meet, so that it ends with exact cells and not at some resolution. A side picked at random
//! gives about n log n cells for n faces side by side (Paterson and Yao, 1990). Halves that turn
//! out to look alike are joined again.

use glam::DVec2;

use super::face::BspFace;
use super::line::{LineSide, SplitLine};
use crate::base::Rect;
use crate::base::color::Color;

/// Faces that all cross one another make a number of cells that is cubic in theirs. These bound
/// the time, the size of the file and the stack.
const BASE_FACE_TESTS: usize = 20_000_000;
const EXTRA_TESTS_PER_FACE: usize = 200;
const MAX_CELLS: usize = 300_000;
const MAX_LEVELS: usize = 500;

/// A cut follows the nearest of this many faces, since those behind may never be seen.
const SPLIT_CANDIDATES: usize = 5;

pub struct BspCell {
    /// Counter-clockwise.
    pub corners: Vec<DVec2>,
    pub appearance: CellAppearance,
}

#[derive(Clone, Copy, PartialEq)]
pub struct CellAppearance {
    /// All the coloured faces that are seen, blended.
    pub color: Color,
    /// Whether the image is seen through those faces.
    pub tints_image: bool,
}

impl CellAppearance {
    const CLEAR: Self = Self { color: Color::TRANSPARENT, tints_image: false };

    /// With a face behind it.
    fn over(self, face: &BspFace) -> Self {
        let Color { rgb, alpha } = self.color;
        let Some(behind) = face.color else { return Self { tints_image: alpha > 0.0, ..self } };
        let share = (1.0 - alpha) * behind.alpha;
        let total = if face.is_opaque() { 1.0 } else { alpha + share };
        let rgb = if alpha > 0.0 { rgb.lerp(behind.rgb, share / total) } else { behind.rgb };
        Self { color: Color { rgb, alpha: total }, ..self }
    }
}

/// Cells that tile `region`. Nothing if the faces are too tangled.
pub fn partition(faces: &[BspFace], region: Rect) -> Option<Vec<BspCell>> {
    let tests_left = BASE_FACE_TESTS + EXTRA_TESTS_PER_FACE * faces.len();
    let mut partition = BspBuilder { cells: Vec::new(), tests_left };
    partition.subdivide(region.corners().into(), faces.iter().collect(), 0)?;
    Some(partition.cells)
}

struct BspBuilder {
    cells: Vec<BspCell>,
    tests_left: usize,
}

enum BspDecision {
    Uniform(CellAppearance),
    Split(SplitLine),
}

impl BspBuilder {
    /// Adds cells that tile a convex polygon.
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
                for (half, opposite) in
                    line.split(&corners).into_iter().zip([LineSide::Right, LineSide::Left])
                {
                    let overlapping =
                        faces.iter().filter(|face| line.side_of(&face.corners) != opposite);
                    self.subdivide(half, overlapping.copied().collect(), level + 1)?;
                }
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

/// How a convex polygon looks, or where to cut it. Drops faces that cannot be seen in it.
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
            return BspDecision::Uniform(CellAppearance::CLEAR.over(occluder));
        }
    }
    if faces.iter().all(|face| face.color.is_none()) {
        return BspDecision::Uniform(CellAppearance::CLEAR);
    }
    match splitting_edge(polygon, center, faces) {
        Some(side) => BspDecision::Split(side),
        None => depth_peel(polygon, center, faces),
    }
}

/// A side of some face that crosses the polygon, near its middle.
fn splitting_edge(polygon: &[DVec2], center: DVec2, faces: &[&BspFace]) -> Option<SplitLine> {
    let groups = faces.chunks(faces.len().div_ceil(SPLIT_CANDIDATES));
    let candidates = groups.filter_map(|share| {
        let (early, late) = share.split_at(share.len() / 2);
        late.iter().chain(early).find(|face| face.covers(polygon) == Some(false))
    });
    let face = candidates.max_by(|a, b| a.nearest_depth.total_cmp(&b.nearest_depth))?;
    let sides = face.edges.into_iter().filter(|side| side.side_of(polygon) == LineSide::Both);
    sides.min_by(|a, b| a.signed_distance(center).abs().total_cmp(&b.signed_distance(center).abs()))
}

/// Peels faces that all cover the polygon from the front, unless two of them meet in it.
fn depth_peel(polygon: &[DVec2], center: DVec2, faces: &[&BspFace]) -> BspDecision {
    /// What lies behind this much cannot change a byte.
    const NEARLY_OPAQUE: f32 = 0.999;
    let (mut appearance, mut remaining) = (CellAppearance::CLEAR, faces.to_vec());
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

fn nearest<'a>(faces: impl Iterator<Item = &'a BspFace>, at: DVec2) -> Option<&'a BspFace> {
    faces.reduce(|front, face| if front.is_behind(face, &[at]) { face } else { front })
}
