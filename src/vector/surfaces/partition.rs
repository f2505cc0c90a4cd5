//! Cuts the page into convex cells that each look the same throughout.
//!
//! This is Warnock's recursion (1969), but it cuts along the sides of faces and the lines where
//! they meet, so that it ends with exact cells and not at some resolution. A side picked at random
//! gives about n log n cells for n faces side by side (Paterson and Yao, 1990). Halves that turn
//! out to look alike are joined again.

use glam::DVec2;

use super::face::Face;
use super::line::{Line, Side};
use crate::color::Color;
use crate::geometry::Rect;

/// Faces that all cross one another make a number of cells that is cubic in theirs. These bound
/// the time, the size of the file and the stack.
const MOST_TESTS: usize = 20_000_000;
const MORE_TESTS_A_FACE: usize = 200;
const MOST_CELLS: usize = 300_000;
const MOST_LEVELS: usize = 500;

/// A cut follows the nearest of this many faces, since those behind may never be seen.
const CANDIDATES: usize = 5;

pub struct Cell {
    /// Counter-clockwise.
    pub corners: Vec<DVec2>,
    pub look: Look,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Look {
    /// All the coloured faces that are seen, blended.
    pub color: Color,
    /// Whether the image is seen through those faces.
    pub tints_image: bool,
}

impl Look {
    const CLEAR: Self = Self { color: Color::CLEAR, tints_image: false };

    /// With a face behind it.
    fn over(self, face: &Face) -> Self {
        let Color { rgb, alpha } = self.color;
        let Some(behind) = face.color else { return Self { tints_image: alpha > 0.0, ..self } };
        let share = (1.0 - alpha) * behind.alpha;
        let total = if face.is_opaque() { 1.0 } else { alpha + share };
        let rgb = if alpha > 0.0 { rgb.lerp(behind.rgb, share / total) } else { behind.rgb };
        Self { color: Color { rgb, alpha: total }, ..self }
    }
}

/// Cells that tile `region`. Nothing if the faces are too tangled.
pub fn partition(faces: &[Face], region: Rect) -> Option<Vec<Cell>> {
    let tests_left = MOST_TESTS + MORE_TESTS_A_FACE * faces.len();
    let mut partition = Partition { cells: Vec::new(), tests_left };
    partition.add(region.corners().into(), faces.iter().collect(), 0)?;
    Some(partition.cells)
}

struct Partition {
    cells: Vec<Cell>,
    tests_left: usize,
}

enum Verdict {
    Even(Look),
    Cut(Line),
}

impl Partition {
    /// Adds cells that tile a convex polygon.
    fn add(&mut self, corners: Vec<DVec2>, mut faces: Vec<&Face>, level: usize) -> Option<()> {
        self.tests_left = self.tests_left.checked_sub(faces.len())?;
        if level > MOST_LEVELS || self.cells.len() > MOST_CELLS {
            return None;
        }
        let look = match judge(&corners, &mut faces) {
            Verdict::Even(look) => look,
            Verdict::Cut(line) => {
                let first = self.cells.len();
                for (half, beyond) in
                    line.split(&corners).into_iter().zip([Side::Right, Side::Left])
                {
                    let reaching =
                        faces.iter().filter(|face| line.side_of(&face.corners) != beyond);
                    self.add(half, reaching.copied().collect(), level + 1)?;
                }
                let look = self.cells[first].look;
                if self.cells.len() > first + 2 || self.cells[first + 1].look != look {
                    return Some(());
                }
                self.cells.truncate(first);
                look
            }
        };
        self.cells.push(Cell { corners, look });
        Some(())
    }
}

/// How a convex polygon looks, or where to cut it. Drops faces that cannot be seen in it.
fn judge(polygon: &[DVec2], faces: &mut Vec<&Face>) -> Verdict {
    let middle = polygon.iter().sum::<DVec2>() / polygon.len() as f64;
    let mut covering = Vec::new();
    faces.retain(|&face| {
        let covers = face.covers(polygon);
        covering.extend((covers == Some(true)).then_some(face));
        covers.is_some()
    });
    let shield = nearest(covering.into_iter().filter(|face| face.is_opaque()), middle);
    if let Some(shield) = shield {
        faces.retain(|&face| {
            std::ptr::eq(face, shield)
                || !(face.is_behind(shield, polygon) || face.is_behind(shield, &face.corners))
        });
        if faces.iter().all(|face| face.color == shield.color) {
            return Verdict::Even(Look::CLEAR.over(shield));
        }
    }
    if faces.iter().all(|face| face.color.is_none()) {
        return Verdict::Even(Look::CLEAR);
    }
    match side_across(polygon, middle, faces) {
        Some(side) => Verdict::Cut(side),
        None => blend(polygon, middle, faces),
    }
}

/// A side of some face that crosses the polygon, near its middle.
fn side_across(polygon: &[DVec2], middle: DVec2, faces: &[&Face]) -> Option<Line> {
    let shares = faces.chunks(faces.len().div_ceil(CANDIDATES));
    let candidates = shares.filter_map(|share| {
        let (early, late) = share.split_at(share.len() / 2);
        late.iter().chain(early).find(|face| face.covers(polygon) == Some(false))
    });
    let face = candidates.max_by(|a, b| a.nearest.total_cmp(&b.nearest))?;
    let sides = face.sides.into_iter().filter(|side| side.side_of(polygon) == Side::Both);
    sides.min_by(|a, b| a.distance(middle).abs().total_cmp(&b.distance(middle).abs()))
}

/// Peels faces that all cover the polygon from the front, unless two of them meet in it.
fn blend(polygon: &[DVec2], middle: DVec2, faces: &[&Face]) -> Verdict {
    /// What lies behind this much cannot change a byte.
    const NEARLY_OPAQUE: f32 = 0.999;
    let (mut look, mut left) = (Look::CLEAR, faces.to_vec());
    while let Some(front) = nearest(left.iter().copied(), middle) {
        left.retain(|&face| !std::ptr::eq(face, front));
        if let Some(line) = left.iter().find_map(|face| face.crossing(front, polygon)) {
            return Verdict::Cut(line);
        }
        look = look.over(front);
        if front.is_opaque() || look.color.alpha > NEARLY_OPAQUE {
            break;
        }
    }
    Verdict::Even(look)
}

fn nearest<'a>(faces: impl Iterator<Item = &'a Face>, at: DVec2) -> Option<&'a Face> {
    faces.reduce(|front, face| if front.is_behind(face, &[at]) { face } else { front })
}
